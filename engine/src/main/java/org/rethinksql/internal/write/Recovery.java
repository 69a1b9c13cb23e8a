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
import org.rethinksql.internal.schema.TableSchema;

/** Waits for other clients' commits, and completes or undoes those whose client has gone quiet. */
final class Recovery {
    private static final long SWEEP_INTERVAL = TimeUnit.SECONDS.toNanos(1);
    private static final Set<SqlState> NO_ACCESS =
            Set.of(SqlState.PERMISSION_DENIED, SqlState.UNAVAILABLE, SqlState.AMBIGUOUS_NAME);

    private final Intents intents;
    private final Runnable checkCancelled;
    private final Map<String, Long> lastSweep = new HashMap<>();

    Recovery(Intents intents, Runnable checkCancelled) {
        this.intents = intents;
        this.checkCancelled = checkCancelled;
    }

    /** Clears up in a database before a write. Only a connection's first write waits to see who is alive. */
    void beforeWrite(String database) {
        Long last = lastSweep.get(database);
        if (last == null || System.nanoTime() - last >= SWEEP_INTERVAL) {
            sweep(database, last == null ? Wait.FOR_SIGN_OF_LIFE : Wait.NOT);
            lastSweep.put(database, System.nanoTime());
        }
    }

    /** Returns once every commit that is under way in a database is over. */
    void awaitAll(String database) {
        sweep(database, Wait.FOR_END);
    }

    private void sweep(String database, Wait wait) {
        try {
            for (Intents.Status found : intents.all(database)) {
                if (found.state() != Intents.State.ABORTED || found.expired() || wait != Wait.NOT) {
                    settle(found, wait);
                }
            }
        } catch (SqlError e) {
            // Marks protect their rows regardless, so a client that cannot clear up may still write others.
            if (!NO_ACCESS.contains(e.state())) {
                throw e;
            }
        }
    }

    /** Returns once a document no longer has the mark that it was read with. */
    void awaitRow(TableSchema table, Map<String, @Nullable Object> document) {
        Mark mark = Objects.requireNonNull(Mark.on(document));
        settle(mark, Wait.FOR_END);
        // A commit's record outlives its marks, so a mark that is still here was never committed.
        intents.writeIfPresent(table.name(), mark.lift(table.name(), List.of(Change.keyOf(table, document)), false));
    }

    /** The commits under way whose claims clash with these. */
    List<Intents.Status> rivals(List<Claim> claims, @Nullable String ownId) {
        return claims.stream()
                .map(claim -> claim.table().database())
                .distinct()
                .flatMap(database -> intents.all(database).stream())
                .filter(other -> other.state() != Intents.State.ABORTED
                        && !other.intent().id().equals(ownId))
                .filter(other -> other.intent().claims().stream()
                        .anyMatch(theirs -> claims.stream().anyMatch(theirs::clashesWith)))
                .toList();
    }

    void await(Intents.Status commit) {
        settle(commit, Wait.FOR_END);
    }

    private void settle(Intents.Status found, Wait wait) {
        Mark mark = found.intent().mark();
        if (settle(mark, wait) && !found.database().equals(mark.database())) {
            intents.delete(found.database(), mark.commit());
        }
    }

    /** Returns whether the commit is over. */
    private boolean settle(Mark mark, Wait wait) {
        RetryBackoff backoff = new RetryBackoff(checkCancelled);
        Intents.Status first = intents.status(mark);
        for (Intents.Status status = first; status != null; status = intents.status(mark)) {
            if (status.state() != Intents.State.OPEN) {
                finish(status);
                return true;
            } else if (status.expired()) {
                intents.abort(mark);
            } else if (wait == Wait.NOT
                    || (wait == Wait.FOR_SIGN_OF_LIFE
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
            intents.lift(intent, committed);
            if (committed || status.expired()) {
                intents.delete(intent);
            }
        }
    }

    private enum Wait {
        NOT,
        FOR_SIGN_OF_LIFE,
        FOR_END
    }
}
