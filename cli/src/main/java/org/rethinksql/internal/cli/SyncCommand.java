package org.rethinksql.internal.cli;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.copy.CopyOptions;
import org.rethinksql.internal.migration.copy.Stores;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.migration.plan.Choices;
import org.rethinksql.internal.migration.sync.Syncer;
import org.rethinksql.internal.shell.Streams;
import org.rethinksql.internal.shell.TextTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description =
                "Copy from a RethinkDB server to a relational database, then follow its changes. Ctrl-C finishes.",
        customSynopsis = "rethinksql sync FROM TO [OPTIONS]")
final class SyncCommand extends WritingCommand {
    private final CompletableFuture<Integer> exitStatus = new CompletableFuture<>();

    @Option(
            names = "--until-idle",
            paramLabel = "SECONDS",
            description = "Finish once nothing has changed for this long.")
    private @Nullable Integer untilIdle;

    private volatile boolean stopAsked;
    private boolean following;

    SyncCommand(Streams streams) {
        super(streams);
    }

    @Override
    public Integer call() {
        int status = Main.FAILED;
        try {
            Choices choices = mapping.choices();
            status = run.run("sync", streams, (stores, progress, report) -> sync(stores, choices, progress, report));
        } catch (SQLException | IOException | RuntimeException e) {
            // After a signal, the process halts as soon as the status is set. So the error is reported here.
            status = Main.statusAfter(e, streams);
        } finally {
            exitStatus.complete(status);
        }
        return status;
    }

    private boolean sync(Stores stores, Choices choices, Progress progress, Map<String, Object> report)
            throws SQLException {
        if (stores.to().isRethinkDb() || stores.from().secretUrl().startsWith("jdbc:rethinkdb:dump:")) {
            throw new UsageError("sync goes from a RethinkDB server to a relational database");
        }
        CopyOptions options = output.options(stores, false, CopyOptions.Parts.ALL, !output.replaces());
        List<Syncer.Result> results =
                new Syncer(stores, choices, options, progress).run(status -> shouldStop(status, progress));
        progress.close();
        report.put("tables", results);
        List<List<String>> cells = results.stream()
                .map(table ->
                        List.of(table.target(), Messages.number(table.applied()), Messages.number(table.rejected())))
                .toList();
        streams.print(TextTable.of(List.of("target", "changes applied", "rejected"), column -> column > 0, cells));
        return rejectsNothing(
                results.stream().mapToLong(Syncer.Result::rejected).sum(), options, progress, report);
    }

    private boolean shouldStop(Syncer.Status status, Progress progress) {
        if (!following) {
            following = true;
            if (streams.system()) {
                Runtime.getRuntime().addShutdownHook(new Thread(() -> finishOnSignal(progress)));
            }
            progress.note("Following changes. To cut over, stop the writers and press Ctrl-C.");
        }
        progress.status(String.format(
                Locale.ROOT,
                "Lag %.1f s, %s waiting, %s applied",
                status.lag().toMillis() / 1000.0,
                Messages.count(status.waiting(), "change"),
                Messages.number(status.applied())));
        return stopAsked
                || (untilIdle != null
                        && !status.idle().isZero()
                        && status.idle().toSeconds() >= untilIdle);
    }

    /** Lets the sync finish after Ctrl-C, and exits with its status. Without the halt, Java would exit with 130. */
    private void finishOnSignal(Progress progress) {
        if (!exitStatus.isDone()) {
            stopAsked = true;
            progress.note("Finishing: the last changes, then the constraints.");
            Runtime.getRuntime().halt(exitStatus.join());
        }
    }
}
