package org.rethinksql.internal.local;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Collated;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Cursor;

/**
 * Evaluates subqueries without running them anew for each row. What does not depend on the outer row is computed once,
 * and hashed by the columns that are compared with that row.
 */
final class Subqueries {
    private static final int MOST_REMEMBERED = 10_000;
    private static final int MOST_LOOKUPS = 100;
    private static final @Nullable Object[] NO_COLUMNS = new Object[0];

    private Subqueries() {}

    static Evaluator compile(Expr.Subquery subquery, List<Slot> columns, Operators operators) {
        Correlated query = new Correlated(subquery.query(), columns, operators);
        if (subquery instanceof Expr.Any any) {
            Evaluator[] operands = operators.over(columns).compile(any.operands());
            if (Operators.isIndependent(any.query())) {
                Supplier<SemiJoinSet> candidates = Operators.lazily(
                        () -> new SemiJoinSet(query.open(NO_COLUMNS), any.operator(), operators.stage()));
                return row -> candidates.get().test(Evaluator.all(operands, row));
            }
            return row -> SemiJoinSet.test(Evaluator.all(operands, row), any.operator(), query.open(row));
        }
        return once(subquery.query(), columns, query, row -> {
            try (Cursor<@Nullable Object[]> rows = query.open(row)) {
                if (subquery instanceof Expr.Exists) {
                    return rows.next() != null;
                }
                @Nullable Object[] only = only(rows);
                return only == null ? null : only[0];
            }
        });
    }

    /** Evaluates a subquery that gives a whole row, or NULLs if it has none. */
    static UnaryOperator<@Nullable Object[]> row(Rel subquery, List<Slot> columns, Operators operators) {
        Correlated query = new Correlated(subquery, columns, operators);
        @Nullable Object[] nulls = new Object[subquery.outputs().size()];
        Evaluator evaluator = once(subquery, columns, query, row -> {
            try (Cursor<@Nullable Object[]> rows = query.open(row)) {
                return only(rows);
            }
        });
        return row -> evaluator.evaluate(row) instanceof Object[] values ? values : nulls;
    }

    private static @Nullable Object @Nullable [] only(Cursor<@Nullable Object[]> rows) {
        @Nullable Object[] first = rows.next();
        if (first != null && rows.next() != null) {
            throw new SqlError(
                    SqlState.CARDINALITY_VIOLATION, "A subquery that stands for a value gave more than one row");
        }
        return first;
    }

    /** Runs a subquery once for equal arguments, where that cannot change the answer. */
    private static Evaluator once(Rel subquery, List<Slot> columns, Correlated query, Evaluator evaluator) {
        Set<Slot> free = Trees.freeSlots(subquery);
        return columns.containsAll(free) && (free.isEmpty() || !Trees.isVolatile(subquery))
                ? remembering(evaluator, query)
                : evaluator;
    }

    private static Evaluator remembering(Evaluator evaluator, Correlated query) {
        Map<List<@Nullable Object>, @Nullable Object> results = new HashMap<>();
        return row -> {
            List<@Nullable Object> arguments = query.arguments(row);
            Object result = results.get(arguments);
            if (result == null && !results.containsKey(arguments)) {
                result = evaluator.evaluate(row);
                if (results.size() < MOST_REMEMBERED) {
                    results.put(arguments, result);
                }
            }
            return result;
        };
    }

    /** Hashes an uncorrelated input once, and gives the rows whose keys equal the outer row's. The server cannot run a subquery on a collated key, so the first outer rows fetch their own matches if an index has them. */
    static RowSource lookUp(Rel input, JoinKeys keys, Operators operators) {
        int collated = IntStream.range(0, keys.right().size())
                .filter(i -> isCollatedColumn(keys.equalities().get(i)))
                .findFirst()
                .orElse(-1);
        DynamicFilter filter = new DynamicFilter(keys.right().get(Math.max(0, collated)));
        RowSource rows = operators
                .once()
                .withDynamicFilters(
                        collated < 0
                                ? Map.of()
                                : Map.of(
                                        Trees.freeSlots(keys.right().get(collated))
                                                .iterator()
                                                .next(),
                                        filter))
                .compile(input);
        Evaluator[] stored = operators.over(input.outputs()).compile(keys.right());
        Evaluator[] wanted = operators.over(List.of()).compile(keys.left());
        @Nullable RowHashTable[] all = {null};
        int[] lookups = {0};
        int width = input.outputs().size();
        return () -> {
            @Nullable Object[] key = Evaluator.all(wanted, NO_COLUMNS);
            if (!keys.canMatch(key)) {
                return Cursor.of(List.of());
            }
            RowHashTable table = all[0];
            if (table == null) {
                filter.offer(collated >= 0 && lookups[0]++ < MOST_LOOKUPS ? key[collated] : null);
                table = RowHashTable.of(rows.open(), stored, operators.stage());
                all[0] = filter.wasUsed() ? null : table;
            }
            return Cursor.from(table.find(key)::next, all[0] == null ? table::close : () -> {})
                    .map(row -> Arrays.copyOf(row, width));
        };
    }

    private static boolean isCollatedColumn(Expr.Compare equality) {
        Collated collated = Collated.in(equality.right());
        return equality.operator() == Comparison.EQ && collated != null && collated.operand() instanceof Expr.Ref;
    }
}
