package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.AggregateFunction;
import org.rethinksql.internal.function.CollatedCalls;
import org.rethinksql.internal.function.DynamicCalls;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.MixedArguments.Resolution;
import org.rethinksql.internal.function.ModeCalls;
import org.rethinksql.internal.function.MySqlJsonOrder;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.function.VariadicCalls;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.WindowSpec;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Binds function calls: the conditional ones, aggregates, and those in the registry. */
final class CallBinder {

    private static final Set<String> ORDERED_SET = Set.of("percentile_cont", "percentile_disc", "mode");
    private static final Set<String> PATTERNS = Set.of("like", "ilike");

    private static final Set<String> CONDITIONAL = Set.of("coalesce", "ifnull", "nvl", "isnull", "if", "iif");

    /** The types whose names PostgreSQL also takes as functions of one argument. */
    private static final Set<String> CASTS = Set.of(
            "bool",
            "int2",
            "int4",
            "int8",
            "float4",
            "float8",
            "text",
            "name",
            "bpchar",
            "money",
            "uuid",
            "timestamptz",
            "jsonb",
            "numeric",
            "varchar",
            "timestamp",
            "time",
            "interval");

    private final Binder binder;

    CallBinder(Binder binder) {
        this.binder = binder;
    }

    Expr bind(Node.Call call, Scope scope) {
        Expr foreign = new DialectCalls(binder).bind(call, scope);
        if (foreign != null) {
            return foreign;
        }
        String name = call.lowerName();
        AggregateFunction aggregate = Functions.aggregate(name, binder.mode());
        if (call.modifiers().over() != null) {
            WindowSpec window = call.modifiers().over();
            return SetCalls.refusedIn(
                    "a window function", scope, () -> new WindowBinder(binder, scope).bind(call, window));
        } else if (aggregate != null) {
            return parts(scope)
                    .collect(SetCalls.refusedIn("an aggregate", scope, () -> aggregate(aggregate, call, scope)));
        } else if (AggregateParts.isHypothetical(call)) {
            return SetCalls.refusedIn("an aggregate", scope, () -> parts(scope).hypothetical(call));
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
        } else if (call.arguments().size() == 1
                && CASTS.contains(name)
                && !(isMySql() && Functions.scalar(name, binder.mode()) != null)) {
            return binder.expressions.cast(
                    binder.expressions.bind(call.arguments().get(0), scope), TypeNames.parse(name, binder.mode()));
        } else if (!call.arguments().isEmpty()
                && call.arguments().get(call.arguments().size() - 1) instanceof Node.Call last
                && last.name().text().equals(Node.Call.VARIADIC)) {
            return variadic(call, last, scope);
        } else if (name.equals(Node.Call.VARIADIC)) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "VARIADIC can stand only before a function's last argument");
        }
        List<Expr> arguments = CONDITIONAL.contains(name)
                ? SetCalls.refusedIn(name.toUpperCase(Locale.ROOT), scope, () -> arguments(call, scope))
                : arguments(call, scope);
        Expr own = isMySql()
                ? new MySqlCalls(binder).bind(name, arguments)
                : EnumOrder.call(name, arguments, binder.coercions);
        if (own != null) {
            return own;
        }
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
            case CollatedCalls.COLLATE -> collated(counted(name, arguments, 2).get(0), arguments.get(1));
            case "grouping" -> grouping(arguments, scope);
            case "subscript" -> binder.arrays.subscript(arguments);
            case "array" -> binder.arrays.constructor(arguments);
            default -> binder.arrays.call(name, arguments);
        };
    }

    private boolean isMySql() {
        return binder.coercions.mysql.apply();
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

    private Expr variadic(Node.Call call, Node.Call array, Scope scope) {
        List<Expr> arguments = binder.expressions.bind(
                call.arguments().subList(0, call.arguments().size() - 1), scope);
        Expr last = binder.expressions.bind(
                counted("VARIADIC", array.arguments(), 1).get(0), scope);
        arguments.add(last.type().kind() == Kind.UNKNOWN ? binder.coercions.coerce(last, SqlType.TEXTS) : last);
        return binder.coercions.call(VariadicCalls.of(binder.coercions.function(call.lowerName())), arguments);
    }

    /** {@code value COLLATE collation}. Asking for the order of code points changes nothing in a statement that has no other. */
    Expr collated(Expr value, Expr collation) {
        boolean needless = !binder.has(SqlMode.Choice.MYSQL_COLLATION)
                && collation instanceof Expr.Const name
                && name.value() instanceof String text
                && Collation.named(text) == Collation.CODE_POINTS
                && binder.tables().stream()
                        .flatMap(table -> table.columns().stream())
                        .allMatch(column -> column.type().scalar().collation() == null);
        return needless ? value : binder.arrays.call(CollatedCalls.COLLATE, List.of(value, collation));
    }

    private Expr nullIf(Expr value, Expr unwanted) {
        if (Trees.isLargerThan(value, ExpressionBinder.MOST_PARTS / 100)) {
            throw ExpressionBinder.tooComplex();
        }
        // PostgreSQL users write a / NULLIF(b, 0.0) to divide as fractions, so a fractional constant widens the type.
        // With PostgreSQL's types any fractional value does. Otherwise the result has the first argument's type.
        Kind kind = value.type().kind();
        Kind other = unwanted.type().kind();
        boolean widens = !isMySql()
                && (unwanted instanceof Expr.Const || binder.has(SqlMode.Choice.POSTGRESQL_TYPES))
                && (kind.isInteger() || kind == Kind.DECIMAL)
                && (other == Kind.DECIMAL || other == Kind.DOUBLE);
        return binder.singleEvaluation.of(
                List.of(widens ? binder.coercions.coerce(value, SqlType.of(other)) : value),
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

    AggregateCall aggregate(AggregateFunction named, Node.Call call, Scope outer) {
        AggregateFunction function = isMySql()
                ? Objects.requireNonNull(Functions.aggregate(MySqlAggregateCalls.name(call.lowerName()), binder.mode()))
                : named;
        Scope scope = isMySql() ? outer.in("an aggregate in " + outer.clause(), outer.block()) : outer;
        Node.Modifiers modifiers = call.modifiers();
        String name = function.name();
        List<Expr> arguments = Lists.map(
                aggregated(name, call),
                node -> binder.coercions.variants.argument(name, binder.rows.argument(call, node, scope)));
        if (isMySql()) {
            arguments.replaceAll(argument -> new MySqlAggregateCalls(binder).argument(name, argument));
        }
        List<SortKey> orderBy =
                binder.expressions.sortKeys(isMySql() ? MySqlAggregateCalls.order(call) : modifiers.orderBy(), scope);
        if (ORDERED_SET.contains(name)) {
            if (!modifiers.withinGroup() || orderBy.size() != 1) {
                throw new SqlError(SqlState.WRONG_OBJECT_TYPE, name + " needs WITHIN GROUP (ORDER BY one value)");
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
        AggregateFunction chosen =
                resolved.dynamic() ? DynamicCalls.of(function) : EnumOrder.aggregate(function, arguments);
        if (isMySql() && arguments.size() == 1 && arguments.get(0).type().kind() == Kind.JSON) {
            chosen = MySqlJsonOrder.aggregate(chosen);
        }
        Signature signature = resolved.signature();
        SqlType result = VariantCalls.aggregateResult(name, arguments, signature.result());
        return new AggregateCall(
                binder.isInOtherMode() ? ModeCalls.of(chosen, binder.mode()) : chosen,
                new Signature(
                        signature.parameters(),
                        isMySql() ? MySqlAggregateCalls.result(name, arguments, result) : result),
                binder.coercions.coerce(arguments, function.typeRule(), resolved),
                modifiers.distinct(),
                filter,
                orderBy);
    }

    private List<Node> aggregated(String name, Node.Call call) {
        Node only = call.arguments().size() == 1 ? call.arguments().get(0) : null;
        if (name.equals("count")
                && only instanceof Node.Star star
                && star.qualifier().isEmpty()
                && !call.modifiers().distinct()) {
            return List.of();
        } else if (name.equals("count") && call.arguments().isEmpty()) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "To count rows, write count(*)");
        } else if ((name.equals("sum") || name.equals("avg"))
                && !isMySql()
                && !binder.has(SqlMode.Choice.STRICT_SPELLING)
                && only instanceof Node.Literal literal
                && literal.value() instanceof String column) {
            // A sum of a string literal could only fail, so the literal is read as a column name.
            return List.of(new Node.Identifier(List.of(new Name(column, false, literal.position()))));
        }
        return call.arguments();
    }

    /** An aggregate or GROUPING belongs to the innermost query whose columns it reads. */
    private static QueryBlock ownerOf(List<Expr> parts, Scope scope) {
        Set<Slot> slots = new HashSet<>();
        parts.forEach(part -> Trees.addFreeSlots(part, slots));
        return blockOf(scope.outwards().stream()
                .filter(level -> level.defines(slots))
                .findFirst()
                .orElse(scope));
    }

    private AggregateParts parts(Scope scope) {
        return new AggregateParts(binder, scope, call -> collect(call, scope));
    }

    private static Expr collect(AggregateCall call, Scope scope) {
        List<Expr> parts = new ArrayList<>();
        call.map(Trees.collectingInto(parts));
        QueryBlock block = ownerOf(parts, scope);
        if (parts.stream().anyMatch(part -> block.usesAggregate(part) || block.usesWindow(part))) {
            throw new SqlError(SqlState.GROUPING_ERROR, "An aggregate cannot contain another, or a window function");
        }
        return block.add(call);
    }

    private Expr grouping(List<Expr> arguments, Scope scope) {
        Slot slot = new Slot("grouping", SqlType.INTEGER);
        counted("grouping", arguments, Math.max(1, Math.min(Integer.SIZE - 1, arguments.size())));
        ownerOf(arguments, scope).groupings.add(new QueryBlock.GroupingCall(slot, arguments));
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
