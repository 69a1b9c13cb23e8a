package org.rethinksql.internal.write;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableName;

/**
 * A short-lived lock on the key values that a commit's constraint checks depend on. It is stored in the intent record.
 * Row marks cannot do this job, because a check may depend on a row that does not exist.
 *
 * <p>A commit stores its claims first, and reads the other commits' claims afterwards. So of two commits that conflict,
 * at least one sees the other and backs off. Values are compared by hash, and a claim of over 1,000 values covers the
 * whole key. That can cause a needless retry, but never hides a conflict.
 *
 * @param exclusive true when adding a UNIQUE value or removing a referenced key; false for a shared claim on a parent
 *     key that must continue to exist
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

    boolean conflictsWith(Claim other) {
        return (exclusive || other.exclusive)
                && table.equals(other.table)
                && columns.equals(other.columns)
                && (fingerprints.isEmpty()
                        || other.fingerprints.isEmpty()
                        || !Collections.disjoint(fingerprints, other.fingerprints));
    }
}
