package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** GROUP BY and aggregates become {@code group}, {@code map} and {@code reduce}; DISTINCT becomes {@code distinct}. */
final class AggregateRule {
    private static final double SAFE = 0x1p53 - 1;

    /** An aggregate's partial state: its value for one row, how two states combine, and its value for no rows. */
    private record State(Function<ReqlValues, Term> ofRow, BinaryOperator<Term> combine, Term empty) {}

    private final Fragment input;
    private final Rel.Aggregate aggregate;
    private final ReqlValues scope;
    private final Map<String, State> states = new LinkedHashMap<>();

    private AggregateRule(Fragment input, Rel.Aggregate aggregate, ReqlValues scope) {
        this.input = input;
        this.aggregate = aggregate;
        this.scope = scope.blocking();
    }

    static Fragment apply(Fragment input, Rel.Aggregate aggregate, ReqlValues scope) {
        AggregateRule rule = new AggregateRule(input, aggregate, scope);
        if (aggregate.keys().isEmpty() && rule.onlyCounts()) {
            if (input.residualFilter() != null && rule.counted().equals(Expr.TRUE)) {
                throw NotPushable.slower();
            }
            Map<Slot, SlotLocation> locations = new HashMap<>();
            aggregate.outputs().forEach(slot -> locations.put(slot, SlotLocation.computed(List.of(), false)));
            return input.thenSingle(rule.count(input.term()), locations);
        } else if (!CostModel.aggregateOnServer(scope.options(), input)
                || (!scope.options().required()
                        && Trees.expressions(aggregate).stream().anyMatch(Trees::hasSubquery))) {
            throw NotPushable.slower();
        }
        return aggregate.calls().isEmpty() ? rule.distinct() : rule.grouped();
    }

    private boolean onlyCounts() {
        if (aggregate.calls().size() != 1) {
            return aggregate.calls().isEmpty();
        }
        AggregateCall call = aggregate.calls().get(0).call();
        // ReQL's grouped count drops a group in which no row meets its condition, so it needs map-reduce.
        return call.function().name().equals("count")
                && !call.distinct()
                && !Trees.hasSubquery(counted(call))
                && (aggregate.keys().isEmpty() || counted(call).equals(Expr.TRUE));
    }

    /** The condition that a row must meet to be counted. Valid only if {@link #onlyCounts} is true. */
    private Expr counted() {
        return aggregate.calls().isEmpty()
                ? Expr.TRUE
                : counted(aggregate.calls().get(0).call());
    }

    private Term count(Term rows) {
        Expr counted = counted();
        return counted.equals(Expr.TRUE)
                ? rows.call(TermType.COUNT)
                : rows.call(TermType.COUNT, perRow(values -> values.conditions().holds(counted)));
    }

    private static Expr counted(AggregateCall call) {
        return Logic.and(Lists.concat(
                List.of(call.filter()), Lists.map(call.arguments(), argument -> Logic.not(Logic.isNull(argument)))));
    }

    private Term perRow(Function<ReqlValues, Term> body) {
        return Reql.func("row", row -> body.apply(scope.over(input.locations(), row)));
    }

    private static ReqlOperand key(ReqlValues values, Expr key) {
        if (key.type().kind() != Kind.MIXED && !StoredValues.isComparable(key.type())) {
            throw NotPushable.inexact(key);
        }
        return values.stored(key);
    }

    private Fragment distinct() {
        Map<Slot, SlotLocation> locations = new HashMap<>();
        Term keys = perRow(values -> ProjectRule.object(aggregate.keys(), key -> key(values, key), locations));
        return input.then(input.term().call(TermType.MAP, keys).call(TermType.DISTINCT), locations, input.rows());
    }

    private Fragment grouped() {
        List<Binding> keys = aggregate.keys();
        Map<Slot, String> names = Fragment.fieldNames(aggregate.outputs());
        Map<Slot, SlotLocation> locations = new HashMap<>();
        Map<String, UnaryOperator<Term>> results = new LinkedHashMap<>();
        List<Term> keyFunctions = new ArrayList<>();
        for (Binding key : keys) {
            String name = Objects.requireNonNull(names.get(key.slot()));
            int position = keyFunctions.size();
            ProjectRule.refuseLossOfScale(key);
            keyFunctions.add(perRow(values -> {
                ReqlOperand value = key(values, key.value());
                locations.put(key.slot(), value.at(name));
                return value.orNull();
            }));
            results.put(
                    name,
                    group -> keys.size() == 1
                            ? group.field("group")
                            : group.field("group").call(TermType.NTH, position));
        }
        for (Rel.Computed<AggregateCall> each : aggregate.calls()) {
            String name = Objects.requireNonNull(names.get(each.slot()));
            UnaryOperator<Term> result = onlyCounts() ? UnaryOperator.identity() : result(name, each);
            results.put(name, row -> result.apply(keys.isEmpty() ? row : row.field("reduction")));
            locations.put(
                    each.slot(),
                    SlotLocation.computed(
                            List.of(name), !each.call().function().name().equals("count")));
        }
        UnaryOperator<Term> finish = row -> object(results, result -> result.apply(row));
        if (keys.isEmpty()) {
            return input.thenSingle(
                    reduced(input.term()).orElse(object(states, State::empty)).let("total", finish), locations);
        }
        Term groups = input.term().call(TermType.GROUP, keyFunctions.toArray());
        Term exact = (onlyCounts() ? count(groups) : reduced(groups))
                .call(TermType.UNGROUP)
                .call(TermType.MAP, Reql.func("group", finish));
        return input.then(
                LargeSum.fits(input, aggregate) ? LargeSum.term(input, aggregate, scope, exact) : exact,
                locations,
                input.rows());
    }

    private Term reduced(Term rows) {
        Term combine = Reql.func("a", "b", (a, b) -> {
            Map<String, Term> fields = new LinkedHashMap<>();
            states.forEach((name, state) -> fields.put(name, state.combine().apply(a.field(name), b.field(name))));
            return Reql.object(fields);
        });
        return rows.call(
                        TermType.MAP,
                        perRow(values -> object(states, state -> state.ofRow().apply(values))))
                .call(TermType.REDUCE, combine);
    }

    private static <T> Term object(Map<String, T> parts, Function<T, Term> term) {
        Map<String, Term> fields = new LinkedHashMap<>();
        parts.forEach((name, part) -> fields.put(name, term.apply(part)));
        return Reql.object(fields);
    }

    /**
     * Adds the states that a call needs. Returns the function that computes the call's result from the final states.
     */
    private UnaryOperator<Term> result(String name, Rel.Computed<AggregateCall> computed) {
        AggregateCall call = computed.call();
        String function = call.function().name();
        if (function.equals("count") && !call.distinct()) {
            addCount(name, call);
            return total -> total.field(name);
        }
        SqlType type =
                call.arguments().size() == 1 ? call.arguments().get(0).type().shown() : SqlType.JSON;
        Function<ReqlValues, Term> value = values -> {
            Term term = values.nativeDatum(call.arguments().get(0)).orNull();
            return call.filter().equals(Expr.TRUE)
                    ? term
                    : Reql.branch(values.conditions().holds(call.filter()), term, null);
        };
        if ((function.equals("min") || function.equals("max"))
                && scope.isOrdered(call.arguments().get(0))) {
            ProjectRule.refuseLossOfScale(
                    new Binding(computed.slot(), call.arguments().get(0)));
            TermType better = function.equals("min") ? TermType.LT : TermType.GT;
            states.put(
                    name,
                    new State(
                            value,
                            (a, b) -> Reql.op(TermType.BRANCH, a.eq(null), b, b.eq(null), a, a.call(better, b), a, b),
                            Reql.NULL));
            return total -> total.field(name);
        }
        // The average of BIGINTs has more digits than a double, and decimals do not add exactly as doubles.
        boolean summable = type.kind().isFloating()
                || (type.kind().isInteger() && (function.equals("sum") || type.kind() != Kind.BIGINT));
        if (call.distinct() || !summable || !(function.equals("sum") || function.equals("avg"))) {
            throw new NotPushable("ReQL has no exact form for " + ExprText.of(call));
        }
        BinaryOperator<Term> add = (a, b) -> type.kind().isFloating()
                ? a.call(TermType.ADD, b)
                : a.call(TermType.ADD, b)
                        .let(
                                "sum",
                                sum -> scope.guard(
                                        Reql.op(TermType.LE, -SAFE, sum, SAFE),
                                        sum,
                                        "a sum is beyond ReQL's precision"));
        String count = name + " rows";
        states.put(name, new State(values -> zeroIfNull(value.apply(values)), add, Reql.expr(0)));
        addCount(count, call);
        return total -> Reql.branch(
                total.field(count).eq(0),
                null,
                function.equals("sum") ? total.field(name) : total.field(name).call(TermType.DIV, total.field(count)));
    }

    private static Term zeroIfNull(Term term) {
        return (term instanceof Term.Op op
                                && op.type() == TermType.DEFAULT
                                && op.args().get(1).equals(Reql.NULL)
                        ? op.args().get(0)
                        : term)
                .orElse(0);
    }

    private void addCount(String name, AggregateCall call) {
        Expr counted = counted(call);
        states.put(
                name,
                new State(
                        values -> counted.equals(Expr.TRUE)
                                ? Reql.expr(1)
                                : Reql.branch(values.conditions().holds(counted), 1, 0),
                        (a, b) -> a.call(TermType.ADD, b),
                        Reql.expr(0)));
    }
}
