package org.rethinksql.internal.local;

import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;

/** Chooses how a join runs: by hashing its right side, or, if that is lateral, by opening it for each left row. */
final class Joins {
    private Joins() {}

    static RowSource compile(Rel.Join join, Operators operators) {
        if (join.isLateral()) {
            return lateral(join, operators);
        } else if (operators.repeats()
                && Operators.isIndependent(join.left())
                && !Operators.isIndependent(join.right())) {
            // Hash the side that does not depend on the outer row, so that the table is built only once.
            return operators.compile(new Rel.Project(join.swapped(), Lists.map(join.outputs(), Binding::keep)));
        }
        return new HashJoin(join, operators);
    }

    private static RowSource lateral(Rel.Join join, Operators operators) {
        RowSource left = operators.compile(join.left());
        Correlated right = new Correlated(join.right(), join.left().outputs(), operators);
        Evaluator condition = operators.over(join.outputs()).compile(join.condition());
        @Nullable Object[] absent = new Object[join.right().outputs().size()];
        return () -> {
            Cursor<@Nullable Object[]> rows = left.open();
            return Rows.chain(
                    () -> {
                        @Nullable Object[] row = rows.next();
                        if (row == null) {
                            return null;
                        }
                        Cursor<@Nullable Object[]> pairs = right.open(row)
                                .map(partner -> Rows.concat(row, partner))
                                .map(pair -> condition.holds(pair) ? pair : null);
                        return join.kind().keepsLeft() ? orElse(pairs, Rows.concat(row, absent)) : pairs;
                    },
                    rows::close);
        };
    }

    private static Cursor<@Nullable Object[]> orElse(Cursor<@Nullable Object[]> rows, @Nullable Object[] ifNone) {
        boolean[] any = {false};
        return Cursor.from(
                () -> {
                    @Nullable Object[] row = rows.next();
                    boolean first = !any[0];
                    any[0] = true;
                    return row == null && first ? ifNone : row;
                },
                rows::close);
    }
}
