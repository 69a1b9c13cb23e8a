package org.rethinksql.internal.cli;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.plan.Choices;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.migration.verify.Verifier;
import org.rethinksql.internal.shell.Streams;
import org.rethinksql.internal.shell.TextTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Compare every value of a source with its copy.",
        customSynopsis = "rethinksql verify FROM TO [OPTIONS]")
final class VerifyCommand implements Callable<Integer> {
    private final Streams streams;

    @Mixin
    private RunOptions run = new RunOptions();

    @Mixin
    private MappingOptions mapping = new MappingOptions();

    @Option(
            names = "--examples",
            paramLabel = "N",
            description = "The differences to show for each table; 20 by default.")
    private int examples = 20;

    VerifyCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws SQLException, IOException {
        Choices choices = mapping.choices();
        return run.run("verify", streams, (stores, progress, report) -> {
            try (Source source = stores.source();
                    Target target = stores.target(true)) {
                Verifier.Outcome outcome =
                        new Verifier(source, target, stores.workers(), progress).verify(choices, examples);
                progress.close();
                report.put("tables", outcome.tables());
                report.put("faults", outcome.faults());
                print(outcome);
                return outcome.agrees();
            }
        });
    }

    private void print(Verifier.Outcome outcome) {
        outcome.faults().forEach(fault -> streams.print(Messages.printable(fault)));
        List<List<String>> cells = new ArrayList<>();
        for (Verifier.Result table : outcome.tables()) {
            table.examples().forEach(example -> streams.print(Messages.printable(table.source() + ", " + example)));
            Stream<String> counts = Stream.of(
                            table.sourceRows(), table.targetRows(), table.missing(), table.extra(), table.different())
                    .map(Messages::number);
            cells.add(Stream.concat(Stream.of(table.source(), table.target()), counts)
                    .toList());
        }
        streams.print(TextTable.of(
                List.of("source", "target", "source rows", "target rows", "missing", "extra", "different"),
                column -> column >= 2,
                cells));
        streams.print(outcome.agrees() ? "No differences." : "The source and the target differ.");
    }
}
