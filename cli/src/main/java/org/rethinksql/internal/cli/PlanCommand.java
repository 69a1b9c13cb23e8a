package org.rethinksql.internal.cli;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.plan.Choices;
import org.rethinksql.internal.migration.plan.Planner;
import org.rethinksql.internal.migration.schema.SchemaScript;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.shell.Streams;
import org.rethinksql.internal.shell.TextTable;
import org.rethinksql.internal.value.Kind;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        description = "Show what copy would do: the mapping, the DDL, row counts and warnings. Writes nothing.",
        customSynopsis = "rethinksql plan FROM TO [OPTIONS]")
final class PlanCommand implements Callable<Integer> {
    private final Streams streams;

    @Mixin
    private RunOptions run = new RunOptions();

    @Mixin
    private MappingOptions mapping = new MappingOptions();

    PlanCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws SQLException, IOException {
        Choices choices = mapping.choices();
        return run.run("plan", streams, (stores, progress, report) -> {
            try (Source source = stores.source();
                    Target target = stores.targetIfPresent()) {
                Dialect dialect = target == null ? Dialect.of(stores.to().secretUrl(), null) : target.dialect();
                List<Mapping> mappings = new Planner(source, dialect, choices, progress)
                        .plan(false)
                        .mappings();
                SchemaScript.skipReasons(dialect, mappings).forEach(progress::warn);
                List<String> existing = target == null ? List.of() : target.tables();
                Mapping.targetTables(mappings).stream()
                        .filter(table -> existing.contains(table.name()))
                        .forEach(table -> progress.warn(
                                "The target already has " + table.name() + ", so copy needs --replace or --append"));
                progress.close();
                mappings.forEach(this::print);
                report.put("tables", mappings);
                if (mappings.get(0).flow() != Mapping.Flow.DOCUMENTS) {
                    Map<String, List<String>> script = SchemaScript.script(dialect, mappings);
                    script.forEach(this::print);
                    report.put("ddl", script);
                }
                return true;
            }
        });
    }

    private void print(Mapping of) {
        for (Mapping.Pair pair : of.pairs()) {
            String rows = !pair.source().equals(of.source())
                    ? ""
                    : (of.estimatedRows() == 0 && of.flow() == Mapping.Flow.DOCUMENTS
                                    ? ""
                                    : ", about " + Messages.count(of.estimatedRows(), "row"))
                            + (of.where() == null ? "" : ", filtered by " + of.where());
            streams.print(Messages.printable(pair.source().name() + " -> " + of.targetName(pair) + rows));
            List<List<String>> lines = new ArrayList<>();
            for (Column column : pair.source().columns()) {
                Column target = pair.target().columns().get(lines.size());
                lines.add(List.of(
                        column.name(),
                        column.kind() == Kind.MIXED ? "mixed" : column.typeName(),
                        target.name(),
                        target.typeName()));
            }
            streams.print(
                    lines.isEmpty()
                            ? "  documents and indexes, unchanged\n"
                            : TextTable.of(
                                            List.of("source column", "type", "target column", "type"),
                                            column -> false,
                                            lines)
                                    .indent(2));
        }
    }

    private void print(String step, List<String> statements) {
        if (!statements.isEmpty()) {
            streams.print("-- " + step + "\n" + String.join(";\n", statements) + ";\n");
        }
    }
}
