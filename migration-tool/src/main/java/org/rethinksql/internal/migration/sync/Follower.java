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

/** Follows a database over one set of connections, until it is told to stop or one of them fails. */
final class Follower implements AutoCloseable {
    private static final Duration SCHEMA_CHECKS = Duration.ofSeconds(5);
    private static final Duration TICK = Duration.ofMillis(200);
    /** Time for the last changes to arrive after the order to stop, and the most that a busy source may delay it. */
    private static final Duration SETTLING = Duration.ofSeconds(1);

    private static final Duration LONGEST_DRAIN = Duration.ofSeconds(10);

    private final Mirror.Ends ends;
    private final Copier copier;
    private final Choices choices;
    private final Map<String, Mirror.Tally> tallies;
    private final Backlog backlog = new Backlog();
    private final Map<String, Mirror> mirrors = new TreeMap<>();
    private final List<Feed> feeds = new ArrayList<>();
    private final Set<String> ignored = new HashSet<>();

    Follower(Mirror.Ends ends, Copier copier, Choices choices, Map<String, Mirror.Tally> tallies) {
        this.ends = ends;
        this.copier = copier;
        this.choices = choices;
        this.tallies = tallies;
    }

    /** The feed opens before the table is compared, so no change can fall between the two. */
    void follow(Entry entry) throws SQLException {
        String table = entry.mapping().source().name();
        mirrors.put(table, new Mirror(ends, entry, tallies.computeIfAbsent(entry.name(), name -> new Mirror.Tally())));
        ignored.addAll(entry.job().leftOut());
        feeds.add(new Feed(ends.documents(), entry.mapping(), backlog));
        backlog.markStale(table);
    }

    /** Applies changes until the control says to stop, and gives the entries as they are then. */
    List<Entry> run(Syncer.Control control) throws SQLException {
        long lastSchemaCheck = System.nanoTime() - SCHEMA_CHECKS.toNanos();
        Long stopAskedAt = null;
        while (true) {
            if (since(lastSchemaCheck).compareTo(SCHEMA_CHECKS) >= 0) {
                checkSchema();
                lastSchemaCheck = System.nanoTime();
            }
            Backlog.Work work = backlog.take(Mirror.BATCH_KEYS, TICK);
            if (work != null) {
                Mirror mirror = Objects.requireNonNull(mirrors.get(work.table()));
                if (!(work.keys().isEmpty() ? mirror.reconcile() : mirror.apply(work.keys()))) {
                    backlog.markStale(work.table());
                }
            }
            if (backlog.hasStaleTables()) {
                continue;
            }
            long applied =
                    tallies.values().stream().mapToLong(tally -> tally.applied).sum();
            Syncer.Status status = new Syncer.Status(
                    applied,
                    backlog.waiting(),
                    backlog.lag(),
                    work == null ? backlog.sinceLastChange() : Duration.ZERO);
            if (control.shouldStop(status) && stopAskedAt == null) {
                stopAskedAt = System.nanoTime();
            }
            if (stopAskedAt != null && since(stopAskedAt).compareTo(SETTLING) > 0) {
                boolean quiet = status.idle().compareTo(SETTLING) > 0;
                if ((quiet && !checkSchema())
                        || (!quiet
                                && since(stopAskedAt).compareTo(LONGEST_DRAIN) > 0
                                && status.lag().compareTo(since(stopAskedAt)) < 0)) {
                    if (!quiet) {
                        ends.observer()
                                .warn("The source is still being written to, so the target is already behind it");
                    }
                    return mirrors.values().stream().map(Mirror::entry).toList();
                }
            }
        }
    }

    private static Duration since(long nanoTime) {
        return Duration.ofNanos(System.nanoTime() - nanoTime);
    }

    /** Notices new tables and changed declarations, and tells whether there were any. */
    private boolean checkSchema() throws SQLException {
        for (String table : ends.source().refreshDeclarations()) {
            backlog.markStale(table);
        }
        for (String table : ends.source().tables()) {
            if (!mirrors.containsKey(table) && !ignored.contains(table) && choices.selects(table)) {
                ends.observer().note("The source has a new table, " + table);
                follow(copier.add(
                        table, mirrors.values().iterator().next().entry().job()));
            }
        }
        return backlog.hasStaleTables();
    }

    @Override
    public void close() throws SQLException {
        for (Feed feed : feeds) {
            feed.close();
        }
    }
}
