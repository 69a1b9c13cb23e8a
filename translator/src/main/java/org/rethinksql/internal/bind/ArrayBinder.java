package org.rethinksql.internal.bind;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;

/**
 * Binds ANY and UNNEST over an array. An array is JSON, so its elements are read as text or as doubles. Elements that
 * are known at bind time keep their SQL types.
 */
final class ArrayBinder {
    /** The kinds of element that JSON holds without loss, and that so need no SQL type. */
    private static final Set<Kind> UNTYPED = Set.of(Kind.JSON, Kind.MIXED, Kind.BOOLEAN, Kind.VARBINARY);

    private final Binder binder;

    ArrayBinder(Binder binder) {
        this.binder = binder;
    }

    /** {@code elements} is null unless the array is written out or constant. */
    private record Array(Expr value, @Nullable List<Expr> elements) {}

    /** {@code ARRAY[elements]}. */
    Expr constructor(List<Expr> elements) {
        return binder.coercions.call("array", elements);
    }

    /** {@code array[index]}. An element compares and prints as the value it is, not as JSON. */
    Expr subscript(List<Expr> arguments) {
        return new Expr.Field(binder.coercions.call("subscript", arguments), List.of());
    }

    /** A call of a function or an operator, which may take arrays. */
    Expr call(String name, List<Expr> arguments) {
        return binder.coercions.call(name, arguments);
    }

    /** {@code ARRAY(subquery)}. */
    Expr subquery(Node.ArraySubquery subquery, Scope scope) {
        throw SqlError.unsupported("ARRAY(subquery), unlike array_agg,");
    }

    /** A cast to an array type. */
    Expr cast(Node.Cast cast, Scope scope) {
        return binder.coercions.cast(binder.expressions.bind(cast.operand(), scope), cast.type());
    }

    /** {@code left operator ANY (array)}. */
    Expr any(List<Expr> left, Comparison operator, Node node, Scope scope) {
        Array array = bind(node, scope);
        List<Expr> known = array.elements();
        if (known != null) {
            return binder.singleEvaluation.of(
                    left,
                    operand -> Logic.or(
                            Lists.map(known, each -> binder.comparisons.compare(operator, operand, List.of(each)))));
        }
        Rel.Unnest unnest = unnested(array.value(), "element");
        Rel elements = new Rel.Project(unnest, List.of(Binding.keep(unnest.element())));
        return binder.expressions.cases(
                List.of(Logic.isNull(array.value())),
                List.of(Expr.UNKNOWN),
                binder.comparisons.any(left, operator, elements));
    }

    /** A row for each element, with its position from 1. */
    Rel unnest(Node node, String label, Scope scope) {
        Array array = bind(node, scope);
        List<Expr> known = array.elements();
        SqlType type = known == null ? null : elementType(known);
        if (known == null || type == null) {
            return unnested(array.value(), label);
        }
        List<List<Expr>> rows = new ArrayList<>();
        known.forEach(each -> rows.add(List.of(binder.coercions.coerce(each, type), Expr.of(rows.size() + 1L))));
        return new Rel.Values(List.of(new Slot(label, type), position()), rows);
    }

    private static Rel.Unnest unnested(Expr array, String label) {
        return new Rel.Unnest(array, new Slot(label, SqlType.MIXED), position());
    }

    private static Slot position() {
        return new Slot("ordinality", SqlType.BIGINT);
    }

    /** The common type of the elements if they are all numbers, all times or all text. Otherwise null. */
    private static @Nullable SqlType elementType(List<Expr> elements) {
        SqlType common = SqlType.UNKNOWN;
        boolean hasText = false;
        for (Expr element : elements) {
            if (!(element instanceof Expr.Const constant && constant.value() == null)) {
                Kind kind = element.type().kind();
                SqlType both = UNTYPED.contains(kind) ? null : Casts.common(common, element.type());
                if (both == null) {
                    return null;
                }
                common = both;
                hasText |= kind == Kind.UNKNOWN;
            }
        }
        if (common.kind() == Kind.UNKNOWN) {
            return hasText ? SqlType.VARCHAR : null;
        } else if (hasText && common.kind().isNumeric()) {
            return null;
        }
        return common.kind().isInteger() ? SqlType.BIGINT : common;
    }

    private Array bind(Node node, Scope scope) {
        if (node instanceof Node.Call call
                && call.lowerName().equals("array")
                && call.modifiers().equals(Node.Modifiers.NONE)) {
            List<Expr> elements = binder.expressions.bind(call.arguments(), scope);
            return new Array(binder.coercions.call("array", elements), elements);
        }
        Expr given = binder.expressions.bind(node, scope);
        Kind kind = given.type().kind();
        if (kind != Kind.JSON && kind != Kind.MIXED && kind != Kind.UNKNOWN) {
            throw new SqlError(
                    SqlState.TYPE_MISMATCH,
                    ExprText.of(given) + " is " + given.type().name() + ", not an array");
        }
        // A value of an inferred field that is not an array has no elements, as in its child table.
        Expr value = kind == Kind.MIXED ? given : binder.coercions.coerce(given, SqlType.JSON);
        return value instanceof Expr.Const constant
                        && constant.value() instanceof Json json
                        && json.datum() instanceof List<?> datums
                ? new Array(value, Lists.map(datums, ArrayBinder::element))
                : new Array(value, null);
    }

    private static Expr element(@Nullable Object datum) {
        if (datum instanceof Number number) {
            BigDecimal exact = Numbers.trimmed(Numbers.decimal(number));
            return exact.scale() == 0 && exact.unscaledValue().bitLength() < Long.SIZE
                    ? Expr.of(exact.longValue())
                    : new Expr.Const(exact, SqlType.DECIMAL);
        }
        return new Expr.Const(datum, datum == null || datum instanceof String ? SqlType.UNKNOWN : SqlType.MIXED);
    }
}
