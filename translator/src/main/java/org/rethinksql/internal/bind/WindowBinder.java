package org.rethinksql.internal.bind;

import java.math.BigDecimal;
import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.eval.Compiler;
import org.rethinksql.internal.function.AggregateFunction;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.WindowSpec;
import org.rethinksql.internal.syntax.WindowSpec.Edge;
import org.rethinksql.internal.syntax.WindowSpec.Frame;
import org.rethinksql.internal.syntax.WindowSpec.Side;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.tree.WindowCall;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** Binds one call with OVER. */
final class WindowBinder {
    /** Returns its first argument. The second says whether that is zero or more. */
    private static final ScalarFunction OFFSET = LocalCalls.function("frame_offset", true, arguments -> {
        if (arguments[0] == null) {
            throw new SqlError(SqlState.NULL_FRAME_OFFSET, "A frame's offset must not be NULL");
        } else if (!Boolean.TRUE.equals(arguments[1])) {
            throw new SqlError(SqlState.INVALID_FRAME_OFFSET, "A frame's offset must not be negative or NaN");
        }
        return arguments[0];
    });

    private final Binder binder;
    private final Scope scope;
    private final QueryBlock block;

    WindowBinder(Binder binder, Scope scope) {
        this.binder = binder;
        this.scope = scope;
        if (scope.block() == null) {
            throw new SqlError(
                    SqlState.MISPLACED_WINDOW, "Aggregates and window functions are not allowed in " + scope.clause());
        }
        this.block = scope.block();
    }

    static WindowCall.@Nullable Builtin builtin(String name) {
        for (WindowCall.Builtin builtin : WindowCall.Builtin.values()) {
            if (builtin.name().equalsIgnoreCase(name)) {
                return builtin;
            }
        }
        return null;
    }

    Expr bind(Node.Call call, WindowSpec written) {
        WindowSpec spec = resolved(written);
        List<Expr> partitionBy = binder.expressions.bind(spec.partitionBy(), scope);
        List<SortKey> orderBy = binder.expressions.sortKeys(spec.orderBy(), scope);
        Frame<Expr> frame = spec.frame() == null ? WindowCall.defaultFrame() : frame(spec.frame(), orderBy);
        String name = call.lowerName();
        AggregateFunction function = Functions.aggregate(name, binder.mode());
        WindowCall.Builtin builtin = builtin(name);
        WindowCall bound;
        SqlType type;
        if (call.modifiers().distinct()
                || !call.modifiers().orderBy().isEmpty()
                || (function == null && call.modifiers().filter() != null)) {
            throw SqlError.unsupported("DISTINCT, ORDER BY or FILTER within this window function");
        } else if (function != null) {
            AggregateCall aggregate = binder.calls.aggregate(function, call, scope);
            bound = new WindowCall.Aggregated(aggregate, frame);
            type = aggregate.signature().result();
        } else if (builtin != null) {
            List<Expr> arguments = arguments(builtin, binder.expressions.bind(call.arguments(), scope));
            bound = new WindowCall.Positional(builtin, arguments, frame);
            type = type(builtin, arguments);
        } else {
            throw new SqlError(SqlState.WRONG_OBJECT_TYPE, name + " is neither an aggregate nor a window function");
        }
        List<Expr> parts = Lists.concat(partitionBy, Lists.map(orderBy, SortKey::value));
        bound.map(Trees.collectingInto(parts));
        if (parts.stream().anyMatch(block::usesWindow)) {
            throw new SqlError(SqlState.MISPLACED_WINDOW, "A window function cannot contain another");
        }
        return block.add(name, type, partitionBy, orderBy, bound);
    }

    private WindowSpec resolved(WindowSpec spec) {
        if (spec.base() == null) {
            return spec;
        }
        Query.NamedWindow named =
                spec.base().find(block.namedWindows, window -> window.name().text());
        if (named == null) {
            throw new SqlError(SqlState.UNKNOWN_OBJECT, "There is no window " + spec.base())
                    .at(spec.base().position());
        }
        WindowSpec base = resolved(named.spec());
        if (!spec.partitionBy().isEmpty()
                || (!spec.orderBy().isEmpty() && !base.orderBy().isEmpty())
                || (spec.frame() != null && base.frame() != null)) {
            throw new SqlError(SqlState.WINDOWING_ERROR, "A window cannot override what " + spec.base() + " defines");
        }
        return new WindowSpec(
                null,
                base.partitionBy(),
                Lists.concat(base.orderBy(), spec.orderBy()),
                spec.frame() == null ? base.frame() : spec.frame());
    }

    private List<Expr> arguments(WindowCall.Builtin function, List<Expr> given) {
        String name = function.name().toLowerCase(Locale.ROOT);
        return switch (function) {
            case ROW_NUMBER, RANK, DENSE_RANK, PERCENT_RANK, CUME_DIST -> CallBinder.counted(name, given, 0);
            case FIRST_VALUE, LAST_VALUE -> CallBinder.counted(name, given, 1);
            case NTILE -> List.of(count(CallBinder.counted(name, given, 1).get(0)));
            case NTH_VALUE -> List.of(CallBinder.counted(name, given, 2).get(0), count(given.get(1)));
            case LAG, LEAD -> {
                Expr value = CallBinder.counted(name, given, Math.max(1, given.size()))
                        .get(0);
                Expr fallback = given.size() > 2 ? given.get(2) : new Expr.Const(null, SqlType.UNKNOWN);
                SqlType type = binder.coercions.commonType(List.of(value, fallback), name);
                yield List.of(
                        binder.coercions.coerce(value, type),
                        given.size() > 1 ? count(given.get(1)) : Expr.of(1),
                        binder.coercions.coerce(fallback, type));
            }
        };
    }

    private Expr count(Expr expr) {
        Kind kind = expr.type().kind();
        if (!kind.isInteger() && kind != Kind.WHOLE && kind != Kind.UNKNOWN && kind != Kind.MIXED) {
            throw new SqlError(SqlState.TYPE_MISMATCH, ExprText.of(expr) + " must be an integer");
        }
        return kind == Kind.MIXED
                ? binder.coercions.coerce(expr, SqlType.BIGINT)
                : binder.coercions.cast(expr, SqlType.BIGINT);
    }

    private static SqlType type(WindowCall.Builtin function, List<Expr> arguments) {
        return switch (function) {
            case ROW_NUMBER, RANK, DENSE_RANK -> SqlType.BIGINT;
            case NTILE -> SqlType.INTEGER;
            case PERCENT_RANK, CUME_DIST -> SqlType.DOUBLE;
            default -> {
                SqlType given = arguments.get(0).type();
                // A CHAR's padding is in its type.
                yield given.scalar().variant() == Variant.CHAR ? given : given.unconstrained();
            }
        };
    }

    /** Under RANGE with offsets, the sort key is widened in place to the type of the edges' values. */
    private Frame<Expr> frame(Frame<Node> frame, List<SortKey> orderBy) {
        Edge<Node> start = frame.start();
        Edge<Node> end = frame.end();
        if (start.side().compareTo(end.side()) > 0
                || (start.side() == Side.FOLLOWING && start.offset() == null)
                || (end.side() == Side.PRECEDING && end.offset() == null)) {
            throw new SqlError(SqlState.WINDOWING_ERROR, "This frame ends before it starts");
        } else if (frame.unit() == WindowSpec.Unit.GROUPS && orderBy.isEmpty()) {
            throw new SqlError(SqlState.WINDOWING_ERROR, "A GROUPS frame needs ORDER BY");
        }
        if (frame.unit() == WindowSpec.Unit.RANGE && (start.offset() != null || end.offset() != null)) {
            if (orderBy.size() != 1) {
                throw new SqlError(SqlState.WINDOWING_ERROR, "A RANGE frame with an offset needs ORDER BY one value");
            }
            Node offset = Objects.requireNonNull(start.offset() != null ? start.offset() : end.offset());
            orderBy.replaceAll(key -> key.map(
                    value -> widened(binder.coercions.steppedBy(value, binder.expressions.bind(offset, scope)))));
        }
        return new Frame<>(
                frame.unit(),
                edge(start, true, frame.unit(), orderBy),
                edge(end, false, frame.unit(), orderBy),
                frame.exclusion());
    }

    private Expr widened(Expr key) {
        Kind kind = key.type().kind();
        if (kind == Kind.TIME) {
            // A frame does not wrap around at midnight.
            return binder.coercions.call("-", List.of(key, new Expr.Const(LocalTime.MIDNIGHT, key.type())));
        } else if (!kind.isNumeric() && !kind.hasDate() && kind != Kind.INTERVAL) {
            throw SqlError.unsupported("A RANGE offset on " + key.type().name());
        }
        return binder.coercions.coerce(
                key, kind.isInteger() ? SqlType.DECIMAL : kind == Kind.DATE ? SqlType.TIMESTAMP : key.type());
    }

    private Edge<Expr> edge(Edge<Node> edge, boolean isStart, WindowSpec.Unit unit, List<SortKey> orderBy) {
        if (edge.offset() == null) {
            return new Edge<>(edge.side(), null);
        }
        Expr given = binder.expressions.bind(edge.offset(), scope);
        Expr key = unit == WindowSpec.Unit.RANGE ? orderBy.get(0).value() : null;
        Expr offset = key == null
                ? count(given)
                : binder.coercions.cast(
                        given,
                        key.type().kind().hasDate()
                                ? SqlType.INTERVAL
                                : key.type().unconstrained());
        offset = binder.isPlaceholder(given) ? offset : checked(offset);
        if (key == null) {
            return new Edge<>(edge.side(), offset);
        }
        boolean below = (edge.side() == Side.PRECEDING) != orderBy.get(0).descending();
        Expr value = binder.coercions.call(below ? "-" : "+", List.of(key, offset));
        if (mayBeInfinite(offset)) {
            // Infinity less infinity is NaN. As in PostgreSQL, every number is then within the edge.
            Expr outermost =
                    new Expr.Const(isStart != orderBy.get(0).descending() ? "-Infinity" : "Infinity", SqlType.UNKNOWN);
            value = binder.expressions.cases(
                    List.of(Logic.and(isNaN(value), Logic.not(isNaN(key)))), List.of(outermost), value);
        }
        return new Edge<>(edge.side(), value);
    }

    private boolean mayBeInfinite(Expr offset) {
        Kind kind = offset.type().kind();
        return (kind == Kind.DOUBLE || (kind == Kind.DECIMAL && binder.has(Choice.POSTGRESQL_NUMBERS)))
                && !(offset instanceof Expr.Const constant
                        && (constant.value() instanceof BigDecimal
                                || (constant.value() instanceof Double number && Double.isFinite(number))));
    }

    private Expr isNaN(Expr number) {
        return binder.comparisons.compare(Comparison.EQ, number, new Expr.Const("NaN", SqlType.UNKNOWN));
    }

    /** An offset is the same for all the rows. It may come from a subquery, or from an enclosing query. */
    private Expr checked(Expr given) {
        if (scope.defines(Trees.freeSlots(given)) || block.usesAggregate(given) || block.usesWindow(given)) {
            throw new SqlError(
                    SqlState.INVALID_COLUMN_REFERENCE, "A frame's offset must be a constant, not a value of the row");
        }
        Binding once = Binding.of("offset", given);
        boolean constant = given instanceof Expr.Const;
        Expr offset = constant ? given : once.slot().ref();
        Expr valid = Logic.and(
                binder.comparisons.compare(Comparison.GE, offset, new Expr.Const("0", SqlType.UNKNOWN)),
                mayBeInfinite(offset) ? Logic.not(isNaN(offset)) : Expr.TRUE);
        Expr checked = LocalCalls.call(OFFSET, given.type(), offset, valid);
        if (constant) {
            Compiler.constant(checked, binder.context().environment());
            return given;
        }
        return new Expr.Scalar(
                new Rel.Project(new Rel.Project(Rel.unit(), List.of(once)), List.of(Binding.of("offset", checked))));
    }
}
