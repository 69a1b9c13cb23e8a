package org.rethinksql.internal.write;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableName;

/**
 * Key values that a commit relies on while it runs. A commit stores its claims and only then reads everyone else's,
 * so of two that clash, at least one sees the other and gives way.
 *
 * @param exclusive true for a UNIQUE value being taken or a referenced key being removed; false for a parent that must
 *     stay
 * @param fingerprints hashes of the values, or none to claim them all
 */
record Claim(TableName table, List<?> columns, boolean exclusive, Set<?> fingerprints) {
    private static final int MOST_VALUES = 1000;

    static Claim of(KeyColumns key, boolean exclusive, Set<List<Object>> values) {
        Set<Double> fingerprints = new HashSet<>();
        if (values.size() <= MOST_VALUES) {
            values.forEach(value -> fingerprints.add((double) Datums.fingerprint(value)));
        }
        return new Claim(key.table().name(), key.names(), exclusive, fingerprints);
    }

    static Claim fromDatum(@Nullable Object datum) {
        Map<String, @Nullable Object> fields = Datums.object(datum);
        return new Claim(
                Intent.tableIn(fields),
                Datums.list(fields.get("columns")),
                Boolean.TRUE.equals(fields.get("exclusive")),
                Set.copyOf(Datums.list(fields.get("values"))));
    }

    Map<String, Object> toDatum() {
        return Map.of(
                "database", table.database(),
                "table", table.name(),
                "columns", columns,
                "exclusive", exclusive,
                "values", List.copyOf(fingerprints));
    }

    boolean clashesWith(Claim other) {
        return (exclusive || other.exclusive)
                && table.equals(other.table)
                && columns.equals(other.columns)
                && (fingerprints.isEmpty()
                        || other.fingerprints.isEmpty()
                        || !Collections.disjoint(fingerprints, other.fingerprints));
    }
}
