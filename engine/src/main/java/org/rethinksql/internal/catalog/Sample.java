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

/**
 * The cached schema of one inferred table, with the column names that were searched for and not found. The account's
 * connections share it. Documents found by a search or written through SQL extend it.
 */
final class Sample {
    /**
     * A small table's sample, or a failed search, is cached for this many times its duration, and at least a second.
     */
    private static final int COST_FACTOR = 10;

    private static final int MAX_REMEMBERED = 100;

    private record AddedDocument(long nanos, Map<?, ?> document) {}

    private record Miss(TableName table, String column, boolean quoted) {}

    private record Validity(long start, long length) {
        static Validity afterWork(long workStart) {
            long now = System.nanoTime();
            return new Validity(now, Math.max(Snapshots.LIFETIME.toNanos(), COST_FACTOR * (now - workStart)));
        }

        boolean isValid(long limit) {
            return System.nanoTime() - start < Math.min(length, limit);
        }
    }

    private final StoredTable table;
    private final Inference inference;
    private final boolean small;
    private final List<AddedDocument> added = new ArrayList<>();
    private final Map<Miss, Validity> misses = new ConcurrentHashMap<>();
    private final Map<TableName, List<Constraint.ForeignKey>> foreignKeys = new ConcurrentHashMap<>();
    private volatile Validity validity;
    private volatile List<TableSchema> tables;

    /** {@code small} means that the table was read whole. That is cheap to repeat, so the sample expires soon. */
    Sample(StoredTable table, Inference inference, boolean small, long workStart) {
        this.table = table;
        this.inference = inference;
        this.small = small;
        this.validity = small ? Validity.afterWork(workStart) : new Validity(System.nanoTime(), Long.MAX_VALUE);
        this.tables = inference.tables(List.of());
    }

    boolean isOf(StoredTable other) {
        return table.id().equals(other.id()) && Objects.equals(table.declaration(), other.declaration());
    }

    boolean isPinned() {
        return table.declaration() != null;
    }

    boolean isFresh(long limitNanos) {
        return isPinned() || validity.isValid(limitNanos);
    }

    /**
     * Call this after a write whose documents are not known, since it may have added a field. Binding a new field's
     * name records a miss first, so the sample of a small table expires only if it has misses.
     */
    void forgetMisses() {
        if (small && !misses.isEmpty()) {
            validity = new Validity(0, Long.MIN_VALUE);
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

    /** Extends the schema with documents that sampling did not see. */
    synchronized void learn(Collection<? extends Map<?, ?>> documents) {
        if (!isPinned()) {
            long now = System.nanoTime();
            addAll(documents.stream()
                    .map(document -> new AddedDocument(now, document))
                    .toList());
        }
    }

    /**
     * Adds the documents that recently extended an earlier sample, since this one may have missed them too. They hold a
     * rare field, or one that a transaction has not committed yet.
     */
    void inherit(Sample earlier, long limitNanos) {
        List<AddedDocument> recent;
        synchronized (earlier) {
            recent = earlier.added.stream()
                    .filter(each -> System.nanoTime() - each.nanos() < limitNanos)
                    .toList();
        }
        addAll(recent);
    }

    private synchronized void addAll(List<AddedDocument> documents) {
        boolean changed = false;
        for (AddedDocument each : documents) {
            if (inference.add(each.document())) {
                changed = true;
                if (added.size() == MAX_REMEMBERED) {
                    added.remove(0);
                }
                added.add(each);
            }
        }
        if (changed) {
            tables = inference.tables(List.of());
            foreignKeys.clear();
        }
    }

    boolean missedLately(TableName within, Name column, long limitNanos) {
        Validity miss = misses.get(new Miss(within, column.text(), column.quoted()));
        return miss != null && miss.isValid(limitNanos);
    }

    void recordMiss(TableName within, Name column, long workStart) {
        misses.values().removeIf(miss -> !miss.isValid(Long.MAX_VALUE));
        misses.put(new Miss(within, column.text(), column.quoted()), Validity.afterWork(workStart));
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
