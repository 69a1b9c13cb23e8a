package org.rethinksql.internal.write;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Storage;

/**
 * A write of one row that is made only if the row is still as expected. So repeating it is harmless, and it leaves alone
 * what a ReQL application has written to the row's other fields.
 *
 * @param before the expected row, or null if there must be none
 * @param after the row to store, or null to delete it. In an update, both hold only the compared fields.
 * @param compared the fields that must be as in {@code before}, or null for the whole row
 */
record RowWrite(
        @Nullable Map<String, @Nullable Object> before,
        @Nullable Map<String, @Nullable Object> after,
        @Nullable List<?> compared) {
    /** The write of a change that expects all that it depends on to be as it was read. */
    static RowWrite ifAsRead(Change change) {
        List<String> known = change.comparedFields();
        return of(
                change.before(),
                change.after(),
                known == null ? null : Lists.concat(known, changedFields(change.before(), change.after())));
    }

    /** The write that takes a row from one state to another. An update expects only the fields that it changes. */
    static RowWrite between(
            String keyField,
            @Nullable Map<String, @Nullable Object> before,
            @Nullable Map<String, @Nullable Object> after) {
        return of(before, after, Lists.concat(List.of(keyField), changedFields(before, after)));
    }

    private static RowWrite of(
            @Nullable Map<String, @Nullable Object> before,
            @Nullable Map<String, @Nullable Object> after,
            @Nullable List<String> compared) {
        List<String> names =
                compared == null ? null : compared.stream().distinct().toList();
        return before == null || after == null || names == null
                ? new RowWrite(before, after, names)
                : new RowWrite(only(names, before), only(names, after), names);
    }

    private static List<String> changedFields(
            @Nullable Map<String, @Nullable Object> before, @Nullable Map<String, @Nullable Object> after) {
        if (before == null || after == null) {
            return List.of();
        }
        return Stream.concat(before.keySet().stream(), after.keySet().stream())
                .filter(name -> before.containsKey(name) != after.containsKey(name)
                        || !Objects.equals(before.get(name), after.get(name)))
                .toList();
    }

    private static Map<String, @Nullable Object> only(List<String> names, Map<String, @Nullable Object> document) {
        Map<String, @Nullable Object> part = new LinkedHashMap<>();
        names.stream().filter(document::containsKey).forEach(name -> part.put(name, document.get(name)));
        return part;
    }

    static boolean isMarked(@Nullable Map<String, @Nullable Object> row) {
        return row != null && row.containsKey(Storage.MARK_FIELD);
    }

    Object key(String keyField) {
        return Datums.canonical(Objects.requireNonNull(
                Objects.requireNonNull(before == null ? after : before).get(keyField)));
    }

    /** Whether a stored row is already as this write would leave it. */
    boolean isDoneIn(@Nullable Map<String, @Nullable Object> stored) {
        if (stored == null || after == null) {
            return stored == null && after == null;
        }
        Collection<?> fields = compared == null ? after.keySet() : compared;
        return fields.stream().allMatch(field -> Datums.same(after.get(field), stored.get(field)));
    }

    RowWrite reversed() {
        return new RowWrite(after, before, before == null && after != null ? List.copyOf(after.keySet()) : compared);
    }

    long heapSize() {
        return HeapSize.of(before) + HeapSize.of(after);
    }

    List<@Nullable Object> toDatum() {
        return Arrays.asList(before, after, compared);
    }

    static RowWrite fromDatum(@Nullable Object datum) {
        List<?> parts = Datums.list(datum);
        return new RowWrite(
                Datums.objectOrNull(parts.get(0)), Datums.objectOrNull(parts.get(1)), (List<?>) parts.get(2));
    }
}
