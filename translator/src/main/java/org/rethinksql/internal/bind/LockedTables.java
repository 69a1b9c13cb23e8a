package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.RowLock;
import org.rethinksql.internal.syntax.RowLock.Extent;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** Decides which tables of a SELECT its locking clauses and hints lock, and how. */
final class LockedTables {
    private LockedTables() {}

    /** {@code grouped} says whether the query has grouping or DISTINCT, so that its rows are not those of a table. */
    static Map<Relation, RowLock> of(Binder binder, From from, List<RowLock> locks, boolean grouped) {
        Map<Relation, RowLock> locked = new LinkedHashMap<>();
        for (RowLock lock : locks) {
            for (Relation relation : named(binder, from, lock)) {
                boolean stored = relation.document() != null && relation.table() != null;
                if (relation.table() == null
                        && lock.extent() != Extent.ROWS
                        && lock.tables().isEmpty()) {
                    // MySQL locks nothing that a subquery in FROM reads.
                    continue;
                } else if (!stored || (grouped && lock.extent() == Extent.ROWS)) {
                    throw SqlError.unsupported("FOR UPDATE with grouping, DISTINCT, a view or a subquery in FROM");
                }
                locked.merge(relation, grouped ? lock.onWholeTable() : lock, RowLock::with);
            }
        }
        if (locked.values().stream()
                .anyMatch(lock -> lock.extent() == Extent.TABLE && lock.waits() == RowLock.Wait.SKIP_LOCKED)) {
            throw SqlError.unsupported("SKIP LOCKED or READPAST in a query that locks a whole table");
        }
        return locked;
    }

    private static List<Relation> named(Binder binder, From from, RowLock lock) {
        List<Relation> all = Lists.filter(from.relations(), each -> each.name() != null);
        List<Relation> named = new ArrayList<>(lock.tables().isEmpty() ? all : List.of());
        for (Name name : lock.tables()) {
            List<Relation> found = name.matches(all, each -> Objects.requireNonNull(each.name()));
            if (found.isEmpty() && binder.mode() != SqlMode.NATIVE) {
                throw new SqlError(SqlState.UNKNOWN_TABLE, "FOR UPDATE names " + name + ", which is not in FROM")
                        .at(name.position());
            } else if (found.isEmpty()) {
                // Oracle names a column here. A sample may have missed it, so an inferred table counts as having it.
                found = Lists.filter(
                        all,
                        each -> !each.sampled().isEmpty()
                                || !name.matches(each.fields(), Relation.Member::name)
                                        .isEmpty());
            }
            named.addAll(found.isEmpty() ? all : found);
        }
        return named;
    }
}
