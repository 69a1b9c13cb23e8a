package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;

/** One row before and after a write. Null means no row. A row that was only read FOR UPDATE is the same in both.
 *
 * @param dependsOn the top-level fields that must still be as in {@code before}, or null for all that SQL can see */
record Change(
        TableSchema table,
        @Nullable Map<String, @Nullable Object> before,
        @Nullable Map<String, @Nullable Object> after,
        @Nullable Set<String> dependsOn) {
    Change(
            TableSchema table,
            @Nullable Map<String, @Nullable Object> before,
            @Nullable Map<String, @Nullable Object> after) {
        this(table, before, after, null);
    }

    /** This change followed by another one of the same row. */
    Change then(Change next) {
        return new Change(
                next.table,
                before,
                next.after,
                dependsOn == null || next.dependsOn == null || next.after == null
                        ? null
                        : Stream.concat(dependsOn.stream(), next.dependsOn.stream())
                                .collect(Collectors.toSet()));
    }

    static Object keyOf(TableSchema table, Map<String, @Nullable Object> document) {
        return Datums.canonical(Objects.requireNonNull(document.get(table.keyField())));
    }

    static Collection<List<Change>> byTable(Collection<Change> changes) {
        Map<TableName, List<Change>> groups = new LinkedHashMap<>();
        for (Change change : changes) {
            groups.computeIfAbsent(change.table.name(), name -> new ArrayList<>())
                    .add(change);
        }
        return groups.values();
    }

    /** The row's old key, or its new key if it is being inserted. */
    Object key() {
        return keyOf(table, Objects.requireNonNull(before == null ? after : before));
    }

    /** The row as it will be stored, or as it was before its deletion. */
    Map<String, @Nullable Object> latest() {
        return Objects.requireNonNull(after == null ? before : after);
    }

    boolean movesKey() {
        return before != null && after != null && !key().equals(keyOf(table, after));
    }

    boolean writes() {
        return !Objects.equals(before, after);
    }

    /**
     * Whether it changes nothing but the offsets of times. RethinkDB finds the two documents equal, and would store
     * nothing. Such a change takes two writes, between which the row differs.
     */
    boolean changesOnlyOffsets() {
        return writes() && Datums.same(before, after);
    }

    /** The fields that must be as they were read, or null if the whole document must. */
    @Nullable
    List<String> comparedFields() {
        if (dependsOn != null) {
            return Lists.concat(List.of(table.keyField()), List.copyOf(dependsOn));
        }
        return table.isDeclared()
                ? Lists.concat(
                        List.of(table.keyField()),
                        Lists.map(table.columns(), column -> column.path().get(0)))
                : null;
    }

    /** Whether a stored row is the one that was read. Only a row that is being removed must be so in every field. */
    boolean isAsRead(@Nullable Map<String, @Nullable Object> stored) {
        List<String> known = comparedFields();
        if (before == null || after == null || stored == null || known == null) {
            return Datums.same(before, stored);
        }
        return known.stream().allMatch(field -> Datums.same(before.get(field), stored.get(field)));
    }

    long heapSize() {
        return HeapSize.of(before) + HeapSize.of(after);
    }
}
