package org.rethinksql.internal.migration.sync;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.store.WorkerPool;

/**
 * The keys of the documents that have changed since they were last written to the target. Only keys are kept: each
 * document is read again when its turn comes, so the order of changes does not matter, and repeats cost nothing.
 */
final class ChangeQueue {
    /** With more keys than this waiting, a table's keys are dropped and the whole table is compared instead. */
    private static final long MAX_KEYS = Runtime.getRuntime().maxMemory() / 2000;

    private final Map<String, Map<String, Long>> changedAt = new HashMap<>();
    private final Set<String> stale = new LinkedHashSet<>();
    private long keys;
    private long lastChange = System.nanoTime();
    private @Nullable RuntimeException failure;

    /** Some of a table's keys, as JSON, or none if the whole table must be compared. */
    record Work(String table, List<String> keys) {}

    synchronized void add(String table, String key) {
        lastChange = System.nanoTime();
        if (!stale.contains(table)
                && changedAt
                                .computeIfAbsent(table, name -> new LinkedHashMap<>())
                                .putIfAbsent(key, lastChange)
                        == null) {
            keys++;
        }
        if (keys > MAX_KEYS) {
            markStale(table);
        }
        notifyAll();
    }

    /** Schedules a comparison of the whole table, because some of its changes may have been missed. */
    synchronized void markStale(String table) {
        stale.add(table);
        keys -= changedAt.getOrDefault(table, Map.of()).size();
        changedAt.remove(table);
        notifyAll();
    }

    /** Records that a changefeed has failed. The next {@link #take} throws the cause. */
    synchronized void fail(RuntimeException cause) {
        failure = failure == null ? cause : failure;
        notifyAll();
    }

    /** Takes the oldest work, or returns null after the timeout. A key that changes again is queued again. */
    synchronized @Nullable Work take(int maxKeys, Duration timeout) {
        long deadline = System.nanoTime() + timeout.toNanos();
        try {
            while (failure == null && stale.isEmpty() && keys == 0 && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            throw WorkerPool.interrupted();
        }
        if (failure != null) {
            throw failure;
        } else if (!stale.isEmpty()) {
            String table = stale.iterator().next();
            stale.remove(table);
            return new Work(table, List.of());
        }
        String table = oldest().map(Map.Entry::getKey).orElse(null);
        if (table == null) {
            return null;
        }
        Map<String, Long> waiting = changedAt.getOrDefault(table, new HashMap<>());
        List<String> taken = waiting.keySet().stream().limit(maxKeys).toList();
        taken.forEach(waiting::remove);
        keys -= taken.size();
        return new Work(table, taken);
    }

    /** The table with the oldest waiting change, and the time of that change. */
    private Optional<Map.Entry<String, Long>> oldest() {
        return changedAt.entrySet().stream()
                .filter(table -> !table.getValue().isEmpty())
                .map(table -> Map.entry(
                        table.getKey(), table.getValue().values().iterator().next()))
                .min(Map.Entry.comparingByValue());
    }

    synchronized long waiting() {
        return keys;
    }

    synchronized boolean hasStaleTables() {
        return !stale.isEmpty();
    }

    /** How long the oldest change has waited. */
    synchronized Duration lag() {
        return oldest().map(table -> Duration.ofNanos(System.nanoTime() - table.getValue()))
                .orElse(Duration.ZERO);
    }

    synchronized Duration sinceLastChange() {
        return Duration.ofNanos(System.nanoTime() - lastChange);
    }
}
