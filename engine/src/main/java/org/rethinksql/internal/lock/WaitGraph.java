package org.rethinksql.internal.lock;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Who waits for whom. Its nodes are sessions, because a session waits for one request at a time. */
final class WaitGraph {
    private final List<List<LockEntry>> databases;

    /** Takes the entries of each database that could be part of a cycle. */
    WaitGraph(List<List<LockEntry>> databases) {
        this.databases = databases;
    }

    /**
     * Whether the waiter must give way to end a deadlock. Of the sessions in a cycle, that is the last to have begun
     * waiting, so all of them agree on one.
     */
    boolean isVictim(LockEntry waiter) {
        return reaches(waiter, waiter, new HashSet<>(), LockEntry::blocks, other -> !isLater(other, waiter));
    }

    /** Whether the waiter is in a cycle that the order of the queue closes. It can then go ahead of the queue. */
    boolean isStuckInQueue(LockEntry waiter) {
        return reaches(waiter, waiter, new HashSet<>(), (a, b) -> a.blocks(b) || a.isAheadOf(b), other -> true);
    }

    private static boolean isLater(LockEntry a, LockEntry b) {
        int order = Double.compare(
                Objects.requireNonNull(a.waiting()).since(),
                Objects.requireNonNull(b.waiting()).since());
        return (order == 0 ? a.session().compareTo(b.session()) : order) > 0;
    }

    private boolean reaches(
            LockEntry from,
            LockEntry goal,
            Set<String> seen,
            BiPredicate<LockEntry, LockEntry> delays,
            Predicate<LockEntry> follows) {
        for (List<LockEntry> entries : databases) {
            for (LockEntry other : entries.contains(from) ? entries : List.<LockEntry>of()) {
                if (!delays.test(other, from)) {
                    continue;
                } else if (other.session().equals(goal.session())) {
                    return true;
                }
                LockEntry next = seen.add(other.session()) ? waitingEntry(other.session()) : null;
                if (next != null && follows.test(next) && reaches(next, goal, seen, delays, follows)) {
                    return true;
                }
            }
        }
        return false;
    }

    private @Nullable LockEntry waitingEntry(String session) {
        return databases.stream()
                .flatMap(List::stream)
                .filter(entry -> entry.session().equals(session) && entry.waiting() != null)
                .findAny()
                .orElse(null);
    }
}
