package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;

/**
 * A fast form of {@code SUM} of an inferred number, grouped by one key.
 *
 * <p>ReQL's own {@code sum} takes a third of the time of a map-reduce. But it gives 0 for a group of NULLs. So it runs
 * first, and the exact form runs only if some group's sum is 0.
 */
final class LargeSum {
    private LargeSum() {}

    static boolean fits(Fragment input, Rel.Aggregate aggregate) {
        AggregateCall call = aggregate.calls().get(0).call();
        return aggregate.calls().size() == 1
                && aggregate.keys().size() == 1
                && input.rows() > CostModel.FEW_ROWS
                && call.function().name().equals("sum")
                && call.filter().equals(Expr.TRUE)
                && !call.distinct()
                && call.arguments().get(0) instanceof Expr.Narrow narrow
                && narrow.type().kind().isFloating();
    }

    static Term term(Fragment input, Rel.Aggregate aggregate, ReqlValues scope, Term exact) {
        Expr key = aggregate.keys().get(0).value();
        // The sum itself fails on a value that is not a number, so it needs no guard.
        Expr summed = ((Expr.Narrow) aggregate.calls().get(0).call().arguments().get(0)).operand();
        Term keyOf = Reql.func(
                "row", row -> scope.over(input.locations(), row).stored(key).orNull());
        Term amountOf = Reql.func(
                "row",
                row -> scope.over(input.locations(), row).stored(summed).term().orElse(0));
        Term suspect = Reql.func("group", group -> group.field("reduction").eq(0));
        List<String> names =
                List.copyOf(Fragment.fieldNames(aggregate.outputs()).values());
        Term named = Reql.func(
                "group",
                group -> Reql.object(new TreeMap<>(
                        Map.of(names.get(0), group.field("group"), names.get(1), group.field("reduction")))));
        return input.term()
                .call(TermType.GROUP, keyOf)
                .call(TermType.SUM, amountOf)
                .call(TermType.UNGROUP)
                .let(
                        "groups",
                        all -> Reql.branch(all.call(TermType.CONTAINS, suspect), exact, all.call(TermType.MAP, named)));
    }
}
