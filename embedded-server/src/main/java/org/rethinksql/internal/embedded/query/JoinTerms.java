package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;
import org.rethinksql.internal.embedded.store.Table;

/** Joins. */
final class JoinTerms {
    private JoinTerms() {}

    static void define(Terms terms) {
        terms.add(TermType.INNER_JOIN, 3, 3, call -> nestedLoops(call, false));
        terms.add(TermType.OUTER_JOIN, 3, 3, call -> nestedLoops(call, true));
        terms.add(TermType.EQ_JOIN, 3, 3, JoinTerms::byIndex).options("index", "ordered");
        terms.add(TermType.ZIP, 1, 1, call -> call.seq(0).map(JoinTerms::zip));
    }

    private static Object nestedLoops(Call call, boolean keepUnmatched) {
        Seq source = call.seq(0);
        Func condition = call.func(2);
        return source.derive(source.rows().flatMap(left -> {
            List<Object> pairs = new ArrayList<>();
            call.seq(1)
                    .all()
                    .filter(right -> Datums.isTruthy(condition.datum(left, right)))
                    .forEach(right -> pairs.add(pair(left, right)));
            return Rows.of(pairs.isEmpty() && keepUnmatched ? List.of(Obj.of("left", left)) : pairs);
        }));
    }

    private static Object byIndex(Call call) {
        Seq source = call.seq(0);
        UnaryOperator<Object> selector = call.selector(1);
        Table table = call.table(2);
        String index = call.text("index", table.primaryKey());
        return source.derive(source.rows().flatMap(left -> {
            Object key = AggregateTerms.unlessMissing(selector, left);
            return key == null || key == Special.NULL
                    ? Rows.of(List.of())
                    : SelectionTerms.lookUp(table, index, key, call.context()).map(right -> pair(left, right));
        }));
    }

    private static Obj pair(Object left, Object right) {
        return Obj.of("left", left, "right", right);
    }

    private static Object zip(Object pair) {
        Object left = Datums.object(pair).find("left");
        Object right = Datums.object(pair).find("right");
        if (left == null) {
            throw ReqlError.logic("ZIP can only be called on the result of a join.");
        }
        return right == null ? left : ObjectTerms.mergeWhole(left, right);
    }
}
