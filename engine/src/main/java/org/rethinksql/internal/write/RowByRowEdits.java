package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Storage;

/** Applies the changes of IGNORE and REPLACE as MySQL does: one at a time, each with its cascades and its checks. */
final class RowByRowEdits {
    private final TableSchema table;
    private final RelatedConstraints constraints;
    private final PendingWrites pendingWrites;
    private final Function<TableSchema, Documents> documents;
    private final RowLocks locks;
    private final List<KeyColumns> keys = new ArrayList<>();
    private final List<Change> effects = new ArrayList<>();

    RowByRowEdits(
            TableSchema table,
            RelatedConstraints constraints,
            PendingWrites pendingWrites,
            Function<TableSchema, Documents> documents,
            RowLocks locks) {
        this.table = table;
        this.constraints = constraints;
        this.pendingWrites = pendingWrites;
        this.documents = documents;
        this.locks = locks;
        if (!table.primaryKey().isEmpty()) {
            keys.add(KeyColumns.primary(table));
        }
        constraints.uniques(table).forEach(unique -> keys.add(unique.key()));
    }

    /** Applies the changes that break no constraint, and returns them. The errors of the others go to {@code skipped}. */
    List<Change> ignoring(List<Change> changes, Consumer<SqlError> skipped) {
        readAhead(changes);
        List<Change> made = new ArrayList<>();
        for (Change change : changes) {
            int position = pendingWrites.changes().position();
            try {
                apply(change);
                made.add(change);
            } catch (SqlError e) {
                if (!Set.of(SqlState.UNIQUE_VIOLATION, SqlState.FOREIGN_KEY_VIOLATION, SqlState.STILL_REFERENCED)
                        .contains(e.state())) {
                    throw e;
                }
                pendingWrites.changes().rollBackTo(position);
                skipped.accept(e);
            }
        }
        boolean updates = changes.stream().anyMatch(change -> change.before() != null && change.after() != null);
        if (updates && effects.stream().anyMatch(effect -> effect.table().name().equals(table.name()))) {
            throw SqlError.unsupported("An UPDATE IGNORE that cascades to its own table");
        }
        lockEffects();
        return made;
    }

    /** Inserts each row after deleting those that hold its keys, and returns how many deletions MySQL counts. */
    long replacing(List<Change> inserts) {
        readAhead(inserts);
        boolean referenced = !constraints.to(table).isEmpty();
        List<Change> deleted = new ArrayList<>();
        long counted = 0;
        for (Change insert : inserts) {
            for (KeyColumns key : keys) {
                List<Object> value = key.valueIn(insert.after());
                for (Map<String, @Nullable Object> old :
                        value == null ? List.<Map<String, @Nullable Object>>of() : pendingWrites.rows(key, value)) {
                    deleted.add(new Change(table, old, null));
                    apply(deleted.get(deleted.size() - 1));
                    // At the last key MySQL updates the row in place, and does not count it if that changes nothing.
                    counted += !referenced && key.equals(keys.get(keys.size() - 1)) && isSameRow(old, insert.latest())
                            ? 0
                            : 1;
                }
            }
            apply(insert);
        }
        locks.lock(deleted, pendingWrites.changes());
        lockEffects();
        return counted;
    }

    private boolean isSameRow(Map<String, @Nullable Object> first, Map<String, @Nullable Object> second) {
        return table.columns().stream()
                .allMatch(
                        column -> Datums.same(Storage.read(first, column.path()), Storage.read(second, column.path())));
    }

    private void readAhead(List<Change> changes) {
        keys.forEach(key -> pendingWrites.load(key, key.addedValues(changes)));
        constraints
                .from(table)
                .forEach(key -> pendingWrites.load(key.parent(), key.child().addedValues(changes)));
    }

    private void apply(Change change) {
        List<Change> own = List.of(change);
        pendingWrites.apply(own);
        List<Change> cascaded = new Cascades(constraints, pendingWrites, documents).follow(own);
        new IntegrityChecks(constraints, Lists.concat(own, cascaded)).checkStatement(pendingWrites);
        effects.addAll(cascaded);
    }

    private void lockEffects() {
        StatementEdits.lockCascades(effects, locks, pendingWrites);
        pendingWrites.forgetStored();
    }
}
