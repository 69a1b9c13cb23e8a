package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.AggregateFunction;
import org.rethinksql.internal.function.DynamicCalls;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.MixedArguments.Resolution;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.WindowSpec;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/** Binds function calls: the conditional ones, aggregates, and those in the registry. */
final class CallBinder {

    private static final Set<String> ORDERED_SET = Set.of("percentile_cont", "percentile_disc", "mode");
    private static final Set<String> PATTERNS = Set.of("like", "ilike");

    private static final Set<String> CONDITIONAL = Set.of("coalesce", "ifnull", "nvl", "isnull", "if", "iif");

    private final Binder binder;

    CallBinder(Binder binder) {
        this.binder = binder;
    }

    Expr bind(Node.Call call, Scope scope) {
        String name = call.lowerName();
        AggregateFunction aggregate = Functions.aggregate(name);
        if (call.modifiers().over() != null) {
            WindowSpec window = call.modifiers().over();
            return SetCalls.refusedIn(
                    "a window function", scope, () -> new WindowBinder(binder, scope).bind(call, window));
        } else if (aggregate != null) {
            return collect(SetCalls.refusedIn("an aggregate", scope, () -> aggregate(aggregate, call, scope)), scope);
        } else if (WindowBinder.builtin(name) != null) {
            throw new SqlError(SqlState.WRONG_OBJECT_TYPE, "The window function " + name + " needs OVER");
        } else if (!call.modifiers().equals(Node.Modifiers.NONE)) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_TYPE,
                    name + " is not an aggregate, so it takes no DISTINCT, ORDER BY or FILTER");
        }
        if (call.arguments().size() == 2 && call.arguments().get(1) instanceof Node.Quantified candidates) {
            return quantified(call, candidates, scope);
        } else if (!CONDITIONAL.contains(name) && SetCalls.isSet(name)) {
            return binder.sets.item(call, null, scope);
        }
        List<Expr> arguments = CONDITIONAL.contains(name)
                ? SetCalls.refusedIn(name.toUpperCase(Locale.ROOT), scope, () -> arguments(call, scope))
                : arguments(call, scope);
        return switch (name) {
            case "coalesce" -> binder.expressions.coalesce(counted(name, arguments, Math.max(1, arguments.size())));
            case "ifnull", "nvl", "isnull" -> binder.expressions.coalesce(counted(name, arguments, 2));
            case "if", "iif" ->
                binder.expressions.cases(
                        List.of(binder.coercions.condition(
                                counted(name, arguments, 3).get(0), name)),
                        List.of(arguments.get(1)),
                        arguments.get(2));
            case "nullif" -> nullIf(counted(name, arguments, 2).get(0), arguments.get(1));
            case "grouping" -> grouping(arguments, scope);
            case "subscript" -> binder.arrays.subscript(arguments);
            case "array" -> binder.arrays.constructor(arguments);
            default -> binder.arrays.call(name, arguments);
        };
    }

    /** {@code value operator ANY (candidates)} for an operator that is no comparison, such as LIKE. */
    private Expr quantified(Node.Call call, Node.Quantified quantified, Scope scope) {
        Expr value = binder.expressions.bind(call.arguments().get(0), scope);
        return binder.singleEvaluation.of(List.of(value), once -> {
            Function<Expr, Expr> test = candidate -> {
                Expr holds = binder.coercions.condition(
                        binder.arrays.call(call.lowerName(), List.of(once.get(0), candidate)), "ANY or ALL");
                return quantified.all() ? Logic.not(holds) : holds;
            };
            Expr any = quantified.candidates() instanceof Node.Subquery subquery
                    ? Comparisons.anyRow(
                            binder.queries.bind(subquery.query(), scope).rel(), test)
                    : binder.arrays.anyElement(quantified.candidates(), test, scope);
            return quantified.all() ? Logic.not(any) : any;
        });
    }

    private Expr nullIf(Expr value, Expr unwanted) {
        if (Trees.isLargerThan(value, ExpressionBinder.MOST_PARTS / 100)) {
            throw ExpressionBinder.tooComplex();
        }
        // PostgreSQL users write a / NULLIF(b, 0.0) to divide as fractions, so a fractional constant widens the type.
        // Otherwise the result has the first argument's type, as in the standard.
        Kind kind = value.type().kind();
        Kind other = unwanted.type().kind();
        boolean widens = unwanted instanceof Expr.Const
                && (kind.isInteger() || kind == Kind.DECIMAL)
                && (other == Kind.DECIMAL || other == Kind.DOUBLE);
        return binder.singleEvaluation.of(
                List.of(widens ? binder.coercions.coerce(value, unwanted.type()) : value),
                operand -> binder.expressions.cases(
                        List.of(binder.comparisons.compare(Comparison.EQ, operand.get(0), unwanted)),
                        List.of(new Expr.Const(null, SqlType.UNKNOWN)),
                        operand.get(0)));
    }

    private List<Expr> arguments(Node.Call call, Scope scope) {
        List<Expr> arguments = new ArrayList<>();
        Name unit = call.unit();
        for (Node node : call.arguments()) {
            if (arguments.isEmpty() && unit != null) {
                arguments.add(new Expr.Const(unit.text(), SqlType.UNKNOWN));
            } else {
                boolean isPattern = !arguments.isEmpty() && PATTERNS.contains(call.lowerName());
                arguments.add(
                        isPattern ? binder.expressions.value(node, scope) : binder.rows.argument(call, node, scope));
            }
        }
        return arguments;
    }

    static <T> List<T> counted(String name, List<T> arguments, int count) {
        if (arguments.size() != count) {
            throw new SqlError(
                    SqlState.UNKNOWN_FUNCTION,
                    "The function " + name + " does not take " + arguments.size() + " arguments");
        }
        return arguments;
    }

    AggregateCall aggregate(AggregateFunction function, Node.Call call, Scope scope) {
        Node.Modifiers modifiers = call.modifiers();
        String name = function.name();
        List<Expr> arguments = Lists.map(aggregated(name, call), node -> binder.rows.argument(call, node, scope));
        List<SortKey> orderBy = binder.expressions.sortKeys(modifiers.orderBy(), scope);
        if (ORDERED_SET.contains(name)) {
            if (!modifiers.withinGroup() || orderBy.size() != 1) {
                throw new SqlError(SqlState.WRONG_OBJECT_TYPE, name + " needs WITHIN GROUP (ORDER BY one value)");
            } else if (!arguments.stream().allMatch(Expr.Const.class::isInstance)) {
                throw SqlError.unsupported("A fraction that is not a constant");
            }
            arguments.add(orderBy.get(0).value());
        } else if (modifiers.withinGroup()
                && !name.equals("string_agg")
                && !call.lowerName().equals("listagg")) {
            throw new SqlError(SqlState.WRONG_OBJECT_TYPE, name + " takes no WITHIN GROUP");
        } else if (name.equals("count") && !modifiers.distinct()) {
            arguments.removeIf(argument ->
                    arguments.size() == 1 && argument instanceof Expr.Const constant && constant.value() != null);
        }
        Resolution resolved = Coercions.resolve(name, function.typeRule(), arguments);
        Expr filter = modifiers.filter() == null
                ? Expr.TRUE
                : binder.coercions.condition(binder.expressions.bind(modifiers.filter(), scope), "FILTER");
        return new AggregateCall(
                resolved.dynamic() ? DynamicCalls.of(function) : function,
                resolved.signature(),
                binder.coercions.coerce(arguments, function.typeRule(), resolved),
                modifiers.distinct(),
                filter,
                orderBy);
    }

    private static List<Node> aggregated(String name, Node.Call call) {
        Node only = call.arguments().size() == 1 ? call.arguments().get(0) : null;
        if (name.equals("count")
                && only instanceof Node.Star star
                && star.qualifier().isEmpty()
                && !call.modifiers().distinct()) {
            return List.of();
        } else if (name.equals("count") && call.arguments().isEmpty()) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "To count rows, write count(*)");
        } else if ((name.equals("sum") || name.equals("avg"))
                && only instanceof Node.Literal literal
                && literal.value() instanceof String column) {
            // A sum of a string literal could only fail, so the literal is read as a column name.
            return List.of(new Node.Identifier(List.of(new Name(column, false, literal.position()))));
        }
        return call.arguments();
    }

    /** An aggregate belongs to the innermost query whose columns it reads. */
    private static Expr collect(AggregateCall call, Scope scope) {
        List<Expr> parts = new ArrayList<>();
        call.map(Trees.collectingInto(parts));
        Set<Slot> slots = new HashSet<>();
        parts.forEach(part -> Trees.addFreeSlots(part, slots));
        Scope owner = scope.outwards().stream()
                .filter(level -> level.defines(slots))
                .findFirst()
                .orElse(scope);
        QueryBlock block = blockOf(owner);
        if (parts.stream().anyMatch(part -> block.usesAggregate(part) || block.usesWindow(part))) {
            throw new SqlError(SqlState.GROUPING_ERROR, "An aggregate cannot contain another, or a window function");
        }
        return block.add(call);
    }

    private Expr grouping(List<Expr> arguments, Scope scope) {
        Slot slot = new Slot("grouping", SqlType.INTEGER);
        counted("grouping", arguments, Math.max(1, Math.min(Integer.SIZE - 1, arguments.size())));
        blockOf(scope).groupings.add(new QueryBlock.GroupingCall(slot, arguments));
        return slot.ref();
    }

    static QueryBlock blockOf(Scope scope) {
        if (scope.block() == null) {
            throw new SqlError(
                    SqlState.GROUPING_ERROR, "Aggregates and window functions are not allowed in " + scope.clause());
        }
        return scope.block();
    }
}
