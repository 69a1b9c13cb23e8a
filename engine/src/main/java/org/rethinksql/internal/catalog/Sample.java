package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;

/** What is known of one inferred table's documents. Connections share it. */
final class Sample {
    /** An answer that is cheap to get again is kept for this many times as long as it took, and a second at least. */
    private static final int COST_FACTOR = 10;

    private static final int MAX_REMEMBERED = 100;

    private record Learnt(long nanos, Map<?, ?> document) {}

    private record Miss(TableName table, String column, boolean quoted) {}

    private record Span(long start, long length) {
        static Span afterWork(long workStart) {
            long now = System.nanoTime();
            return new Span(now, Math.max(Snapshots.LIFETIME.toNanos(), COST_FACTOR * (now - workStart)));
        }

        boolean holds(long limit) {
            return System.nanoTime() - start < Math.min(length, limit);
        }
    }

    private final StoredTable table;
    private final Inference inference;
    private final boolean small;
    private final List<Learnt> learnt = new ArrayList<>();
    private final Map<Miss, Span> misses = new ConcurrentHashMap<>();
    private final Map<TableName, List<Constraint.ForeignKey>> foreignKeys = new ConcurrentHashMap<>();
    private volatile Span span;
    private volatile List<TableSchema> tables;

    /** A small table was read whole, so it is cheap to read again soon. */
    Sample(StoredTable table, Inference inference, boolean small, long workStart) {
        this.table = table;
        this.inference = inference;
        this.small = small;
        this.span = small ? Span.afterWork(workStart) : new Span(System.nanoTime(), Long.MAX_VALUE);
        this.tables = inference.tables(List.of());
    }

    boolean isOf(StoredTable other) {
        return table.id().equals(other.id()) && Objects.equals(table.declaration(), other.declaration());
    }

    boolean isPinned() {
        return table.declaration() != null;
    }

    boolean isFresh(long limitNanos) {
        return isPinned() || span.holds(limitNanos);
    }

    /** After a write whose documents are not known. If it made a new field, that name was first looked for in vain. */
    void doubtMisses() {
        if (small && !misses.isEmpty()) {
            span = new Span(0, Long.MIN_VALUE);
        }
        misses.clear();
    }

    TableSchema root() {
        return tables.get(0);
    }

    /** The child tables, under names that are not in {@code taken}, which must ignore case. */
    List<TableSchema> children(Set<String> taken) {
        List<TableSchema> all = tables;
        if (all.stream().skip(1).anyMatch(child -> taken.contains(child.name().name()))) {
            synchronized (this) {
                all = inference.tables(taken);
            }
        }
        return all.subList(1, all.size());
    }

    /** Takes in documents that sampling did not see. */
    synchronized void learn(Collection<? extends Map<?, ?>> documents) {
        if (!isPinned()) {
            long now = System.nanoTime();
            absorb(documents.stream().map(document -> new Learnt(now, document)).toList());
        }
    }

    /** Keeps what an earlier sample learnt lately: a rare field, or one that a transaction has not committed yet. */
    void inherit(Sample earlier, long limitNanos) {
        List<Learnt> recent;
        synchronized (earlier) {
            recent = earlier.learnt.stream()
                    .filter(each -> System.nanoTime() - each.nanos() < limitNanos)
                    .toList();
        }
        absorb(recent);
    }

    private synchronized void absorb(List<Learnt> documents) {
        boolean changed = false;
        for (Learnt each : documents) {
            if (inference.add(each.document())) {
                changed = true;
                if (learnt.size() == MAX_REMEMBERED) {
                    learnt.remove(0);
                }
                learnt.add(each);
            }
        }
        if (changed) {
            tables = inference.tables(List.of());
            foreignKeys.clear();
        }
    }

    boolean missedLately(TableName within, Name column, long limitNanos) {
        Span miss = misses.get(new Miss(within, column.text(), column.quoted()));
        return miss != null && miss.holds(limitNanos);
    }

    void recordMiss(TableName within, Name column, long workStart) {
        misses.values().removeIf(miss -> !miss.holds(Long.MAX_VALUE));
        misses.put(new Miss(within, column.text(), column.quoted()), Span.afterWork(workStart));
    }

    List<Constraint.ForeignKey> foreignKeys(TableName within, Supplier<List<Constraint.ForeignKey>> find) {
        List<Constraint.ForeignKey> keys = foreignKeys.get(within);
        if (keys == null) {
            keys = find.get();
            foreignKeys.put(within, keys);
        }
        return keys;
    }
}
