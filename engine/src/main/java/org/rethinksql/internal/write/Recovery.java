package org.rethinksql.internal.write;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.schema.TableSchema;

/**
 * Completes or undoes the commits of clients that have died, and waits for those of live clients. There is no
 * coordinator: any writer that finds an intent record applies it if it is committed, and aborts and undoes it if its
 * lease has expired. Every step is idempotent, so several clients may recover one commit at once.
 *
 * <p>Only writers run recovery. After a client's death, readers can see part of its commit until someone writes to that
 * database.
 */
final class Recovery {
    private static final long SWEEP_INTERVAL = TimeUnit.SECONDS.toNanos(1);
    private static final Set<SqlState> NO_ACCESS =
            Set.of(SqlState.PERMISSION_DENIED, SqlState.UNAVAILABLE, SqlState.AMBIGUOUS_NAME);

    private final Intents intents;
    private final Runnable checkCancelled;
    private final ConnectionLog log;
    private final Map<String, Long> lastSweep = new HashMap<>();

    Recovery(Intents intents, Runnable checkCancelled, ConnectionLog log) {
        this.intents = intents;
        this.checkCancelled = checkCancelled;
        this.log = log;
    }

    /**
     * Recovers a database's abandoned commits before a write, at most once a second. On a connection's first write it
     * also waits for each open commit to finish, renew its lease or expire.
     */
    void beforeWrite(String database) {
        Long last = lastSweep.get(database);
        if (last == null || System.nanoTime() - last >= SWEEP_INTERVAL) {
            sweep(database, last == null ? Wait.UNTIL_RENEWED : Wait.NEVER);
            lastSweep.put(database, System.nanoTime());
        }
    }

    /** Waits until every commit now in progress in a database has finished or been undone. */
    void awaitAll(String database) {
        sweep(database, Wait.UNTIL_FINISHED);
    }

    private void sweep(String database, Wait wait) {
        try {
            for (Intents.Status found : intents.all(database)) {
                if (found.state() != Intents.State.ABORTED || found.expired() || wait != Wait.NEVER) {
                    resolve(found, wait);
                }
            }
        } catch (SqlError e) {
            // A client that cannot run recovery may still write other rows, since marked rows stay protected.
            if (!NO_ACCESS.contains(e.state())) {
                throw e;
            }
        }
    }

    /** Waits for the commit that has marked a document, and makes sure that its mark is gone. */
    void awaitRow(TableSchema table, Map<String, @Nullable Object> document) {
        Mark mark = Objects.requireNonNull(Mark.on(document));
        resolve(mark, Wait.UNTIL_FINISHED);
        // A committed record is deleted only after its marks, so a mark that is still here is treated as uncommitted.
        intents.writeIfPresent(table.name(), mark.unmark(table.name(), List.of(Change.keyOf(table, document)), false));
    }

    /** The other commits in progress whose claims conflict with these. */
    List<Intents.Status> conflictingCommits(List<Claim> claims, @Nullable String ownId) {
        return claims.stream()
                .map(claim -> claim.table().database())
                .distinct()
                .flatMap(database -> intents.all(database).stream())
                .filter(other -> other.state() != Intents.State.ABORTED
                        && !other.intent().id().equals(ownId))
                .filter(other -> other.intent().claims().stream()
                        .anyMatch(theirs -> claims.stream().anyMatch(theirs::conflictsWith)))
                .toList();
    }

    void await(Intents.Status commit) {
        resolve(commit, Wait.UNTIL_FINISHED);
    }

    private void resolve(Intents.Status found, Wait wait) {
        Mark mark = found.intent().mark();
        if (resolve(mark, wait) && !found.database().equals(mark.database())) {
            intents.delete(found.database(), mark.commit());
        }
    }

    /** Recovers a commit or waits for it, as {@code wait} says, and returns whether it is over. */
    private boolean resolve(Mark mark, Wait wait) {
        RetryBackoff backoff = new RetryBackoff(checkCancelled, log);
        Intents.Status first = intents.status(mark);
        for (Intents.Status status = first; status != null; status = intents.status(mark)) {
            if (status.state() != Intents.State.OPEN) {
                finish(status);
                return true;
            } else if (status.expired()) {
                intents.abort(mark);
            } else if (wait == Wait.NEVER
                    || (wait == Wait.UNTIL_RENEWED
                            && status.expires() != Objects.requireNonNull(first).expires())) {
                return false;
            } else {
                backoff.pause("another client is in the middle of a commit");
            }
        }
        return true;
    }

    private void finish(Intents.Status status) {
        Intent intent = intents.load(status.intent().mark());
        if (intent != null) {
            boolean committed = status.state() == Intents.State.COMMITTED;
            log.debug(
                    ConnectionLog.Topic.COMMIT,
                    () -> "recovery " + (committed ? "completes" : "undoes") + " commit " + intent.id());
            intents.unmark(intent, committed);
            if (committed || status.expired()) {
                intents.delete(intent);
            }
        }
    }

    private enum Wait {
        NEVER,
        UNTIL_RENEWED,
        UNTIL_FINISHED
    }
}
