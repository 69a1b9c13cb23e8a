package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;

/**
 * Pushes a join down as index lookups for each left row. Without an index the server must try every pair, which only
 * {@code pushdown=require} allows.
 */
final class JoinRule {
    private record Lookup(Expr condition, KeyLookup keys, Fragment.Selection selection) {
        Index index() {
            return keys.index();
        }
    }

    private final Fragment left;
    private final Fragment right;
    private final List<Expr> conjuncts;
    private final ReqlValues scope;
    private final boolean outer;
    private final @Nullable Lookup lookup;

    private JoinRule(Fragment left, Fragment right, Rel.Join join, ReqlValues scope) {
        this.left = left.readAtOnce();
        this.right = right.readAtOnce();
        this.conjuncts = Logic.conjuncts(join.condition());
        this.scope = scope;
        this.outer = join.kind() != JoinKind.INNER;
        this.lookup = right.selection() == null ? null : lookup(right.selection());
    }

    static Fragment apply(Fragment left, Fragment right, Rel.Join join, double rows, ReqlValues scope) {
        List<JoinRule> candidates = new ArrayList<>();
        if (!join.kind().keepsRight()) {
            candidates.add(new JoinRule(left, right, join, scope));
        }
        if (!join.kind().keepsLeft()) {
            candidates.add(new JoinRule(right, left, join, scope));
        }
        JoinRule best = candidates.stream()
                .min(Comparator.<JoinRule, Boolean>comparing(candidate -> candidate.lookup == null)
                        .thenComparing(candidate -> candidate.lookup == null ? 0 : candidate.left.rows()))
                .orElseThrow(() -> new NotPushable("ReQL has no FULL JOIN"));
        if (!scope.options().required()) {
            if (best.lookup == null) {
                throw new NotPushable("no index serves its condition, and the server would try every pair");
            } else if (!CostModel.lookupJoinOnServer(scope.options(), best.left)
                    || Trees.hasSubquery(join.condition())) {
                throw NotPushable.slower();
            }
        }
        Map<Slot, SlotLocation> locations = new HashMap<>();
        best.left.locations().forEach((slot, location) -> locations.put(slot, location.under("left", false)));
        best.right.locations().forEach((slot, location) -> locations.put(slot, location.under("right", best.outer)));
        return best.left
                .then(best.term(), locations, rows)
                .reading(best.left
                        .reads()
                        .and(
                                best.lookup == null
                                        ? best.right.reads()
                                        : ScanSummary.of(best.lookup.index().table(), best.lookup.index())));
    }

    private @Nullable Lookup lookup(Fragment.Selection selection) {
        Lookup best = null;
        for (Expr conjunct : conjuncts) {
            if (conjunct instanceof Expr.Compare compare && compare.operator() == Comparison.EQ) {
                for (Expr.Compare each : List.of(compare, compare.mirrored())) {
                    SlotLocation location = IndexChoice.field(each.left(), right.locations());
                    Index index = location == null ? null : Index.on(selection.table(), location.path());
                    KeyLookup keys = index == null || (best != null && !index.primary())
                            ? null
                            : KeyLookup.of(
                                    index, each, right.locations(), scope.over(left.locations(), Reql.variable("row")));
                    if (keys != null) {
                        best = new Lookup(conjunct, keys, selection);
                    }
                }
            }
        }
        return best;
    }

    private Term term() {
        return outer ? outerJoin() : innerJoin();
    }

    private List<Expr> residual() {
        return Lists.filter(
                conjuncts, each -> lookup == null || !lookup.index().isExact() || !each.equals(lookup.condition()));
    }

    private Term matches(Term leftRow, Term rightRow) {
        return scope.over(left.locations(), leftRow)
                .over(right.locations(), rightRow)
                .conditions()
                .holds(Logic.and(residual()));
    }

    private Term innerJoin() {
        if (lookup == null) {
            return left.term().call(TermType.INNER_JOIN, right.term(), Reql.func("left", "right", this::matches));
        }
        // eqJoin itself skips a key that is null or missing.
        Term key = Reql.func("row", row -> lookup.keys().joinKey(scope.over(left.locations(), row)));
        Term pairs = lookup.index()
                .using(left.term()
                        .call(
                                TermType.EQ_JOIN,
                                key,
                                Index.tableTerm(lookup.selection().table())));
        UnaryOperator<Term> test = lookup.selection().test();
        pairs = Fragment.filtered(pairs, test == null ? null : pair -> test.apply(pair.field("right")));
        return Fragment.filtered(
                pairs, residual().isEmpty() ? null : pair -> matches(pair.field("left"), pair.field("right")));
    }

    private Term outerJoin() {
        if (lookup == null) {
            return left.term().call(TermType.OUTER_JOIN, right.term(), Reql.func("left", "right", this::matches));
        }
        Lookup via = lookup;
        Term pairsOfRow = Reql.func("left", row -> {
            Term partners = Fragment.filtered(
                    via.index().lookUp(via.keys().key(scope.over(left.locations(), row))),
                    via.selection().test());
            return Fragment.filtered(partners, residual().isEmpty() ? null : partner -> matches(row, partner))
                    .call(
                            TermType.MAP,
                            Reql.func(
                                    "right",
                                    partner -> Reql.object(new TreeMap<>(Map.of("left", row, "right", partner)))))
                    .call(TermType.COERCE_TO, "array")
                    .let(
                            "pairs",
                            pairs -> Reql.branch(
                                    pairs.call(TermType.IS_EMPTY),
                                    Reql.array(List.of(Reql.object(Map.of("left", row)))),
                                    pairs));
        });
        if (!scope.options().keepsPairsTogether()) {
            return left.term().call(TermType.CONCAT_MAP, pairsOfRow);
        }
        // The server interleaves what its shards send. After a skip it has one stream, and flattens each array in turn.
        return left.term()
                .call(TermType.MAP, pairsOfRow)
                .call(TermType.SKIP, 0)
                .call(TermType.CONCAT_MAP, Reql.func("pairs", pairs -> pairs));
    }
}
