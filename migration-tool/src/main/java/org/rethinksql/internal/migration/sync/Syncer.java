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
import org.rethinksql.internal.console.Failure;
import org.rethinksql.internal.console.Messages;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.migration.copy.Copier;
import org.rethinksql.internal.migration.copy.CopyOptions;
import org.rethinksql.internal.migration.copy.Rejects;
import org.rethinksql.internal.migration.copy.Stores;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.plan.Choices;
import org.rethinksql.internal.migration.relational.RelationalTarget;
import org.rethinksql.internal.migration.rethink.RethinkSource;
import org.rethinksql.internal.migration.rethink.ServerDocuments;
import org.rethinksql.internal.migration.schema.FlywaySchema;
import org.rethinksql.internal.migration.store.Observer;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.migration.store.Workers;

/** Copies, then follows. A changefeed cannot be resumed, so every new connection begins by comparing all rows. */
public final class Syncer {
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(15);

    private final Stores stores;
    private final Choices choices;
    private final Observer observer;
    private final Map<String, Mirror.Tally> tallies = new TreeMap<>();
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
        /** Asked several times a second, once every table has been compared. */
        boolean shouldStop(Status status);
    }

    /** What was done to a table: the documents written or deleted after its copy, and those that it still lacks. */
    public record Result(String target, long applied, long rejected) {}

    public Syncer(Stores stores, Choices choices, CopyOptions options, Observer observer) {
        this.stores = stores;
        this.choices = choices;
        this.options = options;
        this.observer = observer;
    }

    /** Follows until the control says to stop, then adds the constraints and sets the counters. */
    public List<Result> run(Control control) throws SQLException {
        while (true) {
            try (Source source = stores.source();
                    Target target = stores.target(false)) {
                hasConnected = true;
                follow((RethinkSource) source, (RelationalTarget) target, control);
                return tallies.entrySet().stream()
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
        Copier copier = new Copier(source, target, choices, options, stores.workers(), observer);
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
                new FlywaySchema(target, options.migrations(), entries.get(0).job(), observer);
        entries =
                entries.stream().map(entry -> entry.with(Entry.Stage.FOLLOWING)).toList();
        target.ledger().save(entries);
        schema.relax(Entry.mappings(entries));
        entries = copier.load(entries);
        schema.addIndexes(Entry.mappings(entries), false);
        Mirror.Ends ends = new Mirror.Ends(
                source, (ServerDocuments) source.documents(), target, schema, new Rejects(options.rejects()), observer);
        try (Follower follower = new Follower(ends, copier, choices, tallies)) {
            for (Entry entry : entries) {
                follower.follow(entry);
            }
            entries = follower.run(status -> {
                pause = Duration.ZERO;
                return control.shouldStop(status);
            });
        }
        copier.finish(entries, Entry.Stage.DONE);
    }

    /** The run that made the tables chose them and their rows, whatever this one asks for. */
    private void warnOfIgnoredChoices(List<Entry> entries, List<String> available) {
        Set<String> leftOut = new TreeSet<>();
        entries.forEach(entry -> leftOut.addAll(entry.job().leftOut()));
        leftOut.retainAll(choices.select(available));
        for (Mapping mapping : Entry.mappings(entries)) {
            String table = mapping.source().name();
            leftOut.remove(table);
            String asked = choices.conditions().get(table);
            if (asked != null && !asked.equals(mapping.where())) {
                observer.warn("--where " + table + " is ignored, since the table was copied without that condition."
                        + " --replace starts again");
            }
        }
        leftOut.forEach(table -> observer.warn(
                table + " was left out of the earlier copy, and is not followed. --replace starts again"));
    }

    private static boolean isOutage(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            String state = cause instanceof SqlError error
                    ? error.state().code()
                    : cause instanceof SQLException error ? String.valueOf(error.getSQLState()) : "";
            if (cause instanceof Feed.Gap
                    || cause instanceof SQLTransientException
                    || state.matches("(08|40|57P|HYT).*")) {
                return true;
            }
        }
        return false;
    }

    private void waitAfter(Exception failure) {
        pause = Collections.min(List.of(LONGEST_PAUSE, pause.multipliedBy(2).plusMillis(250)));
        observer.note("Interrupted: " + Messages.of(failure).replace(", and can go on with --resume", "")
                + ". Connecting again");
        try {
            Thread.sleep(pause.toMillis());
        } catch (InterruptedException e) {
            throw Workers.interrupted();
        }
    }
}
