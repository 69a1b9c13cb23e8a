package org.rethinksql.internal.cli;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.copy.Copier;
import org.rethinksql.internal.migration.copy.CopyOptions;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.migration.model.Checkpoint;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.plan.Choices;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.shell.Streams;
import org.rethinksql.internal.shell.TextTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = "Copy a database into RethinkDB or out of it.",
        customSynopsis = "rethinksql copy FROM TO [OPTIONS]")
final class CopyCommand extends WritingCommand {

    @Option(names = "--append", description = "Add the rows to the target's tables of the same names.")
    private boolean append;

    @Option(names = "--resume", description = "Go on with a copy that was cut short.")
    private boolean resume;

    @Option(names = "--schema-only", description = "Make the tables, indexes and constraints, and copy no rows.")
    private boolean schemaOnly;

    @Option(names = "--data-only", description = "Copy the rows into tables that exist.")
    private boolean dataOnly;

    @Option(
            names = "--no-apply",
            description = "Write the migrations for editing, and stop. The next copy applies them.")
    private boolean noApply;

    /** A line of the summary table. A child table has no source rows of its own. */
    record Line(String source, String target, @Nullable Long read, long written, long rejected, double seconds) {}

    CopyCommand(Streams streams) {
        super(streams);
    }

    @Override
    public Integer call() throws SQLException, IOException {
        if (output.replaces() && (append || dataOnly)) {
            throw new UsageError("--replace cannot be used with --append or --data-only");
        } else if (dataOnly && (schemaOnly || noApply)) {
            throw new UsageError("--data-only cannot be used with --schema-only or --no-apply");
        }
        Choices choices = mapping.choices();
        CopyOptions.Parts parts =
                schemaOnly ? CopyOptions.Parts.SCHEMA : dataOnly ? CopyOptions.Parts.DATA : CopyOptions.Parts.ALL;
        return run.run("copy", streams, (stores, progress, report) -> {
            CopyOptions options = output.options(stores, append, parts, resume);
            try (Source source = stores.source();
                    Target target = stores.target(false)) {
                Copier copier = new Copier(source, target, choices, options, stores.workers(), progress);
                if (noApply) {
                    copier.writeMigrations().forEach(file -> streams.print(file.toString()));
                    return true;
                }
                List<Line> lines = lines(copier.run(), copier);
                progress.close();
                report.put("tables", lines);
                streams.print(table(lines));
                return rejectsNothing(lines.stream().mapToLong(Line::rejected).sum(), options, progress, report);
            }
        });
    }

    private static List<Line> lines(List<Entry> entries, Copier copier) {
        List<Line> lines = new ArrayList<>();
        for (Entry entry : entries) {
            Checkpoint end = entry.checkpoint();
            for (int i = 0; i < entry.mapping().pairs().size(); i++) {
                Mapping.Pair pair = entry.mapping().pairs().get(i);
                lines.add(new Line(
                        pair.source().name(),
                        entry.mapping().targetName(pair),
                        i == 0 ? Long.valueOf(end.read()) : null,
                        end.written(i),
                        i == 0 ? end.rejected() : 0,
                        copier.time(entry).toMillis() / 1000.0));
            }
        }
        return lines;
    }

    private static String table(List<Line> lines) {
        List<List<String>> cells = new ArrayList<>();
        for (Line line : lines) {
            Long read = line.read();
            cells.add(List.of(
                    line.source(),
                    line.target(),
                    read == null ? "" : Messages.number(read),
                    Messages.number(line.written()),
                    read == null ? "" : Messages.number(line.rejected()),
                    read == null ? "" : String.format(Locale.ROOT, "%.1f", line.seconds())));
        }
        return TextTable.of(
                List.of("source", "target", "read", "written", "rejected", "seconds"), column -> column >= 2, cells);
    }
}
