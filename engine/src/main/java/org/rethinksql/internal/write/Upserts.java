package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;

/** Applies an upsert row by row: a row whose key is already in use becomes the update that the statement asks for. */
final class Upserts {
    private Upserts() {}

    /** Adds the changes to the pending writes, and returns them. */
    static List<Change> apply(
            TableSchema table,
            List<RelatedConstraints.Unique> uniques,
            List<Map<String, @Nullable Object>> proposals,
            Upsert upsert,
            Documents documents,
            PendingWrites pendingWrites) {
        List<KeyColumns> keys = new ArrayList<>();
        if (!table.primaryKey().isEmpty()) {
            keys.add(KeyColumns.primary(table));
        }
        uniques.forEach(unique -> keys.add(unique.key()));
        boolean anyKey = upsert.target().isEmpty() && upsert.indexes().isEmpty();
        List<KeyColumns> arbiters =
                new ArrayList<>(Lists.filter(keys, key -> anyKey || key.hasExactly(upsert.target())));
        uniques.stream()
                .filter(unique -> upsert.indexes().contains(unique.name())
                        // NULLS NOT DISTINCT gives a constraint a second key, for its rows with a NULL.
                        || (unique.key() instanceof ExpressionKey
                                && unique.declaration() instanceof Constraint.Unique declared
                                && Set.copyOf(declared.columns()).equals(Set.copyOf(upsert.target()))))
                .forEach(unique -> arbiters.add(unique.key()));
        if (arbiters.isEmpty() && !anyKey) {
            throw new SqlError(
                    SqlState.NO_CONFLICT_TARGET,
                    "Table " + table.name() + " has no primary key or UNIQUE constraint on ("
                            + String.join(", ", upsert.target()) + ")");
        }
        // Read the conflict target's keys (the arbiters) last. A row that another client inserts meanwhile is then
        // resolved by the upsert, rather than reported as a violation of another key.
        List<Change> inserts =
                proposals.stream().map(row -> new Change(table, null, row)).toList();
        keys.stream()
                .filter(key -> !arbiters.contains(key))
                .forEach(key -> pendingWrites.load(key, key.addedValues(inserts)));
        arbiters.forEach(key -> pendingWrites.load(key, key.addedValues(inserts)));

        List<Change> made = new ArrayList<>();
        Set<Object> changed = new HashSet<>();
        for (int index = 0; index < inserts.size(); index++) {
            Change insert = inserts.get(index);
            Map<String, @Nullable Object> proposed = Datums.object(insert.after());
            Map<String, @Nullable Object> existing = existing(arbiters, proposed, pendingWrites);
            RowEdit.Update update = existing == null ? null : upsert.resolver().resolve(existing, proposed, index);
            if (existing == null) {
                made.add(insert);
            } else if (update != null
                    && documents.followsPostgresql()
                    && changed.contains(Change.keyOf(table, existing))) {
                throw new SqlError(
                        SqlState.CARDINALITY_VIOLATION,
                        "ON CONFLICT DO UPDATE cannot change a row of " + table.name()
                                + " twice. Remove the duplicates from the rows to insert");
            } else if (update != null) {
                made.add(new Change(table, existing, documents.update(existing, update.values())));
            } else {
                continue;
            }
            Change last = made.get(made.size() - 1);
            changed.add(Change.keyOf(table, Datums.object(last.after())));
            pendingWrites.apply(List.of(last));
        }
        return made;
    }

    private static @Nullable Map<String, @Nullable Object> existing(
            List<KeyColumns> arbiters, Map<String, @Nullable Object> proposed, PendingWrites pendingWrites) {
        for (KeyColumns key : arbiters) {
            List<Object> value = key.valueIn(proposed);
            List<Map<String, @Nullable Object>> rows = value == null ? List.of() : pendingWrites.rows(key, value);
            if (!rows.isEmpty()) {
                return rows.get(0);
            }
        }
        return null;
    }
}
