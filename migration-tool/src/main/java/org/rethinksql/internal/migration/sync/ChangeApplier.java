package org.rethinksql.internal.migration.sync;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.rethinksql.internal.migration.copy.Copier;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.plan.Choices;

/** Applies a database's changes over one set of connections, until it is told to stop or a connection fails. */
final class ChangeApplier implements AutoCloseable {
    private static final Duration SCHEMA_CHECKS = Duration.ofSeconds(5);
    private static final Duration TICK = Duration.ofMillis(200);
    /** After the request to stop, the source must be quiet this long. A busy source gets {@link #MAX_DRAIN} at most. */
    private static final Duration QUIET_PERIOD = Duration.ofSeconds(1);

    private static final Duration MAX_DRAIN = Duration.ofSeconds(10);

    private final TableSync.Context context;
    private final Copier copier;
    private final Choices choices;
    private final Map<String, TableSync.Counts> countsByTable;
    private final ChangeQueue queue = new ChangeQueue();
    private final Map<String, TableSync> tableSyncs = new TreeMap<>();
    private final List<ChangeReader> feeds = new ArrayList<>();
    private final Set<String> ignored = new HashSet<>();

    ChangeApplier(
            TableSync.Context context, Copier copier, Choices choices, Map<String, TableSync.Counts> countsByTable) {
        this.context = context;
        this.copier = copier;
        this.choices = choices;
        this.countsByTable = countsByTable;
    }

    /** Starts to follow a table. The feed opens before the table is compared, so no change falls between the two. */
    void follow(Entry entry) throws SQLException {
        String table = entry.mapping().source().name();
        tableSyncs.put(
                table,
                new TableSync(
                        context, entry, countsByTable.computeIfAbsent(entry.name(), name -> new TableSync.Counts())));
        ignored.addAll(entry.job().leftOut());
        feeds.add(new ChangeReader(context.documents(), entry.mapping(), queue));
        queue.markStale(table);
    }

    /** Applies changes until the control says to stop, and returns the final entries. */
    List<Entry> run(Syncer.Control control) throws SQLException {
        long lastSchemaCheck = System.nanoTime() - SCHEMA_CHECKS.toNanos();
        Long stopAskedAt = null;
        while (true) {
            if (since(lastSchemaCheck).compareTo(SCHEMA_CHECKS) >= 0) {
                checkSchema();
                lastSchemaCheck = System.nanoTime();
            }
            ChangeQueue.Work work = queue.take(TableSync.BATCH_KEYS, TICK);
            if (work != null) {
                TableSync tableSync = Objects.requireNonNull(tableSyncs.get(work.table()));
                if (!(work.keys().isEmpty() ? tableSync.reconcile() : tableSync.apply(work.keys()))) {
                    queue.markStale(work.table());
                }
            }
            if (queue.hasStaleTables()) {
                continue;
            }
            long applied = countsByTable.values().stream()
                    .mapToLong(counts -> counts.applied)
                    .sum();
            Syncer.Status status = new Syncer.Status(
                    applied, queue.waiting(), queue.lag(), work == null ? queue.sinceLastChange() : Duration.ZERO);
            if (control.shouldStop(status) && stopAskedAt == null) {
                stopAskedAt = System.nanoTime();
            }
            if (stopAskedAt != null && since(stopAskedAt).compareTo(QUIET_PERIOD) > 0) {
                boolean quiet = status.idle().compareTo(QUIET_PERIOD) > 0;
                if ((quiet && !checkSchema())
                        || (!quiet
                                && since(stopAskedAt).compareTo(MAX_DRAIN) > 0
                                && status.lag().compareTo(since(stopAskedAt)) < 0)) {
                    if (!quiet) {
                        context.listener()
                                .warn("The source is still being written to, so the target is already behind it");
                    }
                    return tableSyncs.values().stream().map(TableSync::entry).toList();
                }
            }
        }
    }

    private static Duration since(long nanoTime) {
        return Duration.ofNanos(System.nanoTime() - nanoTime);
    }

    /** Notices new tables and changed declarations, and tells whether there were any. */
    private boolean checkSchema() throws SQLException {
        for (String table : context.source().refreshDeclarations()) {
            queue.markStale(table);
        }
        for (String table : context.source().tables()) {
            if (!tableSyncs.containsKey(table) && !ignored.contains(table) && choices.selects(table)) {
                context.listener().note("The source has a new table, " + table);
                follow(copier.add(
                        table, tableSyncs.values().iterator().next().entry().job()));
            }
        }
        return queue.hasStaleTables();
    }

    @Override
    public void close() throws SQLException {
        for (ChangeReader feed : feeds) {
            feed.close();
        }
    }
}
