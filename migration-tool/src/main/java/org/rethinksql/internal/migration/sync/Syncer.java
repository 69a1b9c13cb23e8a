package org.rethinksql.internal.migration.sync;

import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.migration.copy.Copier;
import org.rethinksql.internal.migration.copy.CopyOptions;
import org.rethinksql.internal.migration.copy.Rejects;
import org.rethinksql.internal.migration.copy.Stores;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.plan.Choices;
import org.rethinksql.internal.migration.relational.RelationalTarget;
import org.rethinksql.internal.migration.rethink.RethinkSource;
import org.rethinksql.internal.migration.rethink.ServerDocuments;
import org.rethinksql.internal.migration.schema.FlywaySchema;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.migration.store.WorkerPool;

/**
 * Copies a database and then follows its changes. A changefeed cannot be resumed, so each new connection first compares
 * all rows.
 */
public final class Syncer {
    private static final Duration MAX_PAUSE = Duration.ofSeconds(15);

    private final Stores stores;
    private final Choices choices;
    private final ProgressListener listener;
    private final Map<String, TableSync.Counts> countsByTable = new TreeMap<>();
    private CopyOptions options;
    private boolean hasConnected;
    private Duration pause = Duration.ZERO;

    /**
     * How far behind the target is.
     *
     * @param lag how long the oldest waiting change has waited
     * @param idle how long nothing has changed or waited
     */
    public record Status(long applied, long waiting, Duration lag, Duration idle) {}

    @FunctionalInterface
    public interface Control {
        /** It is called several times a second, once every table has been compared. */
        boolean shouldStop(Status status);
    }

    /** A table's outcome: the documents written or deleted after its copy, and those that were rejected. */
    public record Result(String target, long applied, long rejected) {}

    public Syncer(Stores stores, Choices choices, CopyOptions options, ProgressListener listener) {
        this.stores = stores;
        this.choices = choices;
        this.options = options;
        this.listener = listener;
    }

    /** Follows until the control says to stop, then adds the constraints and sets the counters. */
    public List<Result> run(Control control) throws SQLException {
        while (true) {
            try (Source source = stores.source();
                    Target target = stores.target(false)) {
                hasConnected = true;
                follow((RethinkSource) source, (RelationalTarget) target, control);
                return countsByTable.entrySet().stream()
                        .map(table -> new Result(
                                table.getKey(),
                                table.getValue().applied,
                                table.getValue().rejected.size()))
                        .toList();
            } catch (SQLException | RuntimeException e) {
                if (!hasConnected || !isOutage(e)) {
                    throw e;
                }
                waitAfter(e);
            }
        }
    }

    private void follow(RethinkSource source, RelationalTarget target, Control control) throws SQLException {
        Copier copier = new Copier(source, target, choices, options, stores.workers(), listener);
        List<Entry> entries = copier.begin(true);
        options = new CopyOptions(
                CopyOptions.Existing.REFUSE, options.parts(), true, options.migrations(), options.rejects());
        List<String> available = source.tables();
        for (Entry entry : entries) {
            if (entry.job().appends() || entry.mapping().target().primaryKey().isEmpty()) {
                throw new Failure("sync cannot tell which rows of " + entry.name()
                        + " belong to which documents. Start again with --replace");
            } else if (!available.contains(entry.mapping().source().name())) {
                throw new Failure("The source no longer has the table "
                        + entry.mapping().source().name() + ". Start again with --replace");
            }
        }
        warnOfIgnoredChoices(entries, available);
        FlywaySchema schema =
                new FlywaySchema(target, options.migrations(), entries.get(0).job(), listener);
        entries =
                entries.stream().map(entry -> entry.with(Entry.Stage.FOLLOWING)).toList();
        target.entries().save(entries);
        schema.dropConstraints(Entry.mappings(entries));
        entries = copier.load(entries);
        schema.addIndexes(Entry.mappings(entries), false);
        TableSync.Context context = new TableSync.Context(
                source, (ServerDocuments) source.documents(), target, schema, new Rejects(options.rejects()), listener);
        try (ChangeApplier applier = new ChangeApplier(context, copier, choices, countsByTable)) {
            for (Entry entry : entries) {
                applier.follow(entry);
            }
            entries = applier.run(status -> {
                pause = Duration.ZERO;
                return control.shouldStop(status);
            });
        }
        copier.finish(entries, Entry.Stage.DONE);
    }

    /**
     * Warns of options that have no effect, because the run that created the tables chose the tables and their rows.
     */
    private void warnOfIgnoredChoices(List<Entry> entries, List<String> available) {
        Set<String> leftOut = new TreeSet<>();
        entries.forEach(entry -> leftOut.addAll(entry.job().leftOut()));
        leftOut.retainAll(choices.select(available));
        for (Mapping mapping : Entry.mappings(entries)) {
            String table = mapping.source().name();
            leftOut.remove(table);
            String asked = choices.conditions().get(table);
            if (asked != null && !asked.equals(mapping.where())) {
                listener.warn("--where " + table + " is ignored, since the table was copied without that condition."
                        + " --replace starts again");
            }
        }
        leftOut.forEach(table -> listener.warn(
                table + " was left out of the earlier copy, and is not followed. --replace starts again"));
    }

    private static boolean isOutage(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            String state = cause instanceof SqlError error
                    ? error.state().code()
                    : cause instanceof SQLException error ? String.valueOf(error.getSQLState()) : "";
            if (cause instanceof ChangeReader.FeedFailure
                    || cause instanceof SQLTransientException
                    || state.matches("(08|40|57P|HYT).*")) {
                return true;
            }
        }
        return false;
    }

    private void waitAfter(Exception failure) {
        pause = Collections.min(List.of(MAX_PAUSE, pause.multipliedBy(2).plusMillis(250)));
        listener.note("Interrupted: " + Messages.of(failure).replace(", and can go on with --resume", "")
                + ". Connecting again");
        try {
            Thread.sleep(pause.toMillis());
        } catch (InterruptedException e) {
            throw WorkerPool.interrupted();
        }
    }
}
