package org.rethinksql.internal.bind;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.AggregateFunction;
import org.rethinksql.internal.function.ArraySubscript;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/**
 * Binds the syntax of arrays: constructors, subscripts, casts, ANY and UNNEST.
 *
 * <p>An array whose elements have one declared type is a typed array. Any other is JSON, and its elements act by their
 * own types, as the values of an inferred field do.
 */
final class ArrayBinder {
    private final Binder binder;
    final ArrayCalls calls;

    ArrayBinder(Binder binder) {
        this.binder = binder;
        this.calls = new ArrayCalls(binder);
    }

    /** {@code elements} is null unless the array is written out or constant. */
    private record Array(Expr value, @Nullable List<Expr> elements) {}

    private boolean asInPostgres() {
        return binder.has(Choice.POSTGRESQL_ARRAYS);
    }

    /** {@code ARRAY[elements]}. */
    Expr constructor(List<Expr> elements) {
        boolean inferred = elements.stream().anyMatch(ArrayCalls::isInferred);
        if (asInPostgres() && !inferred) {
            return ofOneType(elements);
        }
        SqlType type = elementType(elements);
        if (type != null
                && (type.kind() != Kind.JSON || type.isRow())
                && SqlType.arrayOf(type).hasValidElements()) {
            try {
                return binder.coercions.call("array", Lists.map(elements, each -> binder.coercions.coerce(each, type)));
            } catch (SqlError literalOfAnotherType) {
                return binder.coercions.call("jsonb_build_array", elements);
            }
        }
        return binder.coercions.call("jsonb_build_array", elements);
    }

    private Expr ofOneType(List<Expr> given) {
        List<Expr> elements = Lists.map(given, this::undimensioned);
        SqlType type = binder.coercions.commonType(elements, "ARRAY");
        if (type.kind() != Kind.ARRAY
                && elements.stream().anyMatch(each -> each.type().kind() == Kind.ARRAY)) {
            throw new SqlError(SqlState.TYPE_MISMATCH, "ARRAY cannot mix these types; add a CAST");
        } else if (!SqlType.arrayOf(type).hasValidElements()) {
            throw SqlError.unsupported("An array of JSON or of rows with several dimensions");
        }
        return undimensioned(
                binder.coercions.call("array", Lists.map(elements, each -> binder.coercions.coerce(each, type))));
    }

    /** In PostgreSQL the dimensions of an array are no part of its type, so there every array is given one. */
    Expr undimensioned(Expr value) {
        return asInPostgres() && value.type().dimensions() > 1
                ? binder.coercions.fold(
                        new Expr.Cast(value, SqlType.arrayOf(value.type().scalar()), Casts.Mode.IMPLICIT))
                : value;
    }

    /**
     * The common type of an array's elements, or null if they are mixed. A quoted literal is text unless it stands
     * beside a type that is itself written in quotes, such as a date.
     */
    private static @Nullable SqlType elementType(List<Expr> elements) {
        SqlType common = SqlType.UNKNOWN;
        boolean hasText = false;
        for (Expr element : elements) {
            SqlType type = element.type();
            if (type.kind() == Kind.UNKNOWN) {
                hasText |= !(element instanceof Expr.Const constant && constant.value() == null);
                continue;
            }
            SqlType both = Casts.common(common, type);
            if (both == null || (common.kind() != Kind.UNKNOWN && common.dimensions() != type.dimensions())) {
                return null;
            }
            common = both;
        }
        Kind kind = common.kind();
        if (hasText && (kind.isNumeric() || kind == Kind.BOOLEAN || kind == Kind.VARBINARY || kind == Kind.ARRAY)) {
            return null;
        }
        return hasText && kind == Kind.UNKNOWN ? SqlType.VARCHAR : common;
    }

    /** {@code array[index]}. An element of JSON compares and prints as the value it is, not as JSON. */
    Expr subscript(List<Expr> arguments) {
        Expr array = arguments.isEmpty() ? Expr.UNKNOWN : undimensioned(arguments.get(0));
        List<Expr> earlier = array instanceof Expr.Call call
                        && call.function().equals(ArraySubscript.FUNCTION)
                        && call.type().kind() != Kind.JSON
                ? call.arguments()
                : List.of(array);
        if (arguments.size() != 2 || earlier.get(0).type().kind() != Kind.ARRAY) {
            Expr part = binder.coercions.call("subscript", arguments);
            return asInPostgres() ? part : new Expr.Field(part, List.of());
        }
        Expr index = index(arguments.get(1));
        if (array.type().variant() == Variant.VECTOR) {
            index = binder.coercions.call("+", List.of(index, Expr.of(1L)));
        }
        List<Expr> all = Lists.concat(earlier, List.of(index));
        Expr element =
                new Expr.Call(ArraySubscript.FUNCTION, ArraySubscript.signature(Lists.map(all, Expr::type)), all);
        // Another subscript may follow, which needs the whole array.
        return all.get(0) instanceof Expr.Const constant
                        && constant.value() instanceof SqlArray known
                        && (known.dimensions() > 1 || asInPostgres())
                ? element
                : binder.coercions.fold(element);
    }

    /** A subscript of a typed array. */
    Expr index(Expr given) {
        return given.type().kind() == Kind.MIXED || given.type().kind() == Kind.WHOLE
                ? binder.coercions.coerce(given, SqlType.BIGINT)
                : binder.coercions.cast(given, SqlType.BIGINT);
    }

    /** A call of a function or an operator, which may take arrays. */
    Expr call(String name, List<Expr> arguments) {
        return new ObjectIdentifiers(binder).call(name, arguments, given -> calls.bind(name, given));
    }

    /** {@code ARRAY(subquery)}. The aggregate takes the rows in the order that the query gives them. */
    Expr subquery(Node.ArraySubquery subquery, Scope scope) {
        Rel rows = binder.queries.bind(subquery.query(), scope).rel();
        if (rows.outputs().size() != 1) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "The subquery of ARRAY must have one column");
        }
        AggregateFunction collect = Objects.requireNonNull(Functions.aggregate("array_agg", binder.mode()));
        Expr column = undimensioned(rows.outputs().get(0).ref());
        List<Expr> element = List.of(
                column.type().kind() == Kind.UNKNOWN ? binder.coercions.coerce(column, SqlType.VARCHAR) : column);
        Signature signature =
                Coercions.resolve("array", collect.typeRule(), element).signature();
        SqlType type = VariantCalls.aggregateResult("array_agg", element, signature.result());
        AggregateCall call = new AggregateCall(collect, signature, element, false, Expr.TRUE, List.of());
        Rel collected = new Rel.Aggregate(rows, List.of(), List.of(new Rel.Computed<>(new Slot("array", type), call)));
        return binder.expressions.coalesce(
                List.of(new Expr.Scalar(collected), binder.coercions.coerce(constructor(List.of()), type)));
    }

    /** A cast to an array type. As in PostgreSQL, each element of a written array is cast by itself. */
    Expr cast(Node.Cast cast, Scope scope) {
        return cast(cast.operand(), cast.type(), scope);
    }

    private Expr cast(Node operand, SqlType type, Scope scope) {
        List<Node> written = written(operand);
        if (written == null) {
            return binder.coercions.cast(binder.expressions.bind(operand, scope), type);
        }
        SqlType scalar = type.scalar();
        SqlType row = SqlType.arrayOf(scalar);
        List<Expr> elements = Lists.map(written, node -> {
            if (written(node) != null && scalar.kind() != Kind.JSON) {
                return cast(node, row, scope);
            }
            Expr element = binder.expressions.bind(node, scope);
            boolean isRow = element.type().kind() == Kind.ARRAY && scalar.kind() != Kind.JSON;
            return binder.coercions.cast(element, isRow ? row : scalar);
        });
        return binder.coercions.cast(
                scalar.kind() == Kind.JSON ? binder.coercions.call("array", elements) : constructor(elements), type);
    }

    /** The elements of {@code ARRAY[…]}, or null for any other node. */
    private static @Nullable List<Node> written(Node node) {
        return node instanceof Node.Call call
                        && call.lowerName().equals("array")
                        && call.modifiers().equals(Node.Modifiers.NONE)
                ? call.arguments()
                : null;
    }

    /** {@code left operator ANY (array)}. */
    Expr any(List<Expr> given, Comparison operator, Node node, Scope scope) {
        List<Expr> left = given.size() == 1 ? given : List.of(binder.rows.anonymous(given));
        SqlType expected = SqlType.arrayOf(left.get(0).type());
        boolean declared = left.size() == 1 && expected.hasValidElements();
        Array array = bind(node, declared ? expected : SqlType.JSON, scope);
        List<Expr> known = array.elements();
        if (known != null) {
            return binder.singleEvaluation.of(
                    left,
                    operand -> Logic.or(
                            Lists.map(known, each -> binder.comparisons.compare(operator, operand, List.of(each)))));
        }
        // The elements of a subquery's array are better hashed once than searched for each row.
        SqlType both = declared && array.value().type().kind() == Kind.ARRAY && !Trees.hasSubquery(array.value())
                ? Casts.common(left.get(0).type(), elementOf(array.value()))
                : null;
        if (both != null) {
            return AnyElement.call(
                    binder.coercions.coerce(left.get(0), both),
                    operator,
                    binder.coercions.coerce(array.value(), SqlType.arrayOf(both)));
        }
        return overElements(array.value(), elements -> binder.comparisons.any(left, operator, elements));
    }

    /** Whether a test holds for any element of an array. */
    Expr anyElement(Node node, Function<Expr, Expr> test, Scope scope) {
        Array array = bind(node, SqlType.TEXTS, scope);
        List<Expr> known = array.elements();
        if (known != null) {
            return Logic.or(Lists.map(known, test));
        }
        return overElements(array.value(), elements -> Comparisons.anyRow(elements, test));
    }

    /** Applies a test to a query of an array's elements. A NULL array gives NULL. */
    private Expr overElements(Expr array, Function<Rel, Expr> test) {
        Rel.Unnest unnest = unnested(array, "element");
        Rel elements = new Rel.Project(unnest, List.of(Binding.keep(unnest.element())));
        return binder.expressions.cases(List.of(Logic.isNull(array)), List.of(Expr.UNKNOWN), test.apply(elements));
    }

    /** A row for each element, with its position from 1. */
    Rel unnest(Node node, String label, Scope scope) {
        Array array = bind(node, SqlType.JSON, scope);
        List<Expr> known = array.elements();
        SqlType type = known == null ? null : rowType(array.value(), known);
        if (known == null || type == null) {
            return unnested(array.value(), label);
        }
        List<List<Expr>> rows = new ArrayList<>();
        known.forEach(each -> rows.add(List.of(binder.coercions.coerce(each, type), Expr.of(rows.size() + 1L))));
        return new Rel.Values(List.of(new Slot(label, type), position()), rows);
    }

    /** The type of the rows that known elements give. Those of JSON keep theirs if all are numbers, or all text. */
    private static @Nullable SqlType rowType(Expr array, List<Expr> elements) {
        if (array.type().kind() == Kind.ARRAY) {
            return elementOf(array);
        }
        SqlType common = elementType(elements);
        return common != null && (common.kind().isNumeric() || common.kind() == Kind.VARCHAR) ? common : null;
    }

    private static SqlType elementOf(Expr array) {
        SqlType scalar = array.type().scalar();
        if (array.type().kind() != Kind.ARRAY) {
            return SqlType.MIXED;
        }
        return scalar.kind() == Kind.UNKNOWN ? SqlType.VARCHAR : scalar;
    }

    private static Rel.Unnest unnested(Expr array, String label) {
        return new Rel.Unnest(array, new Slot(label, elementOf(array)), position());
    }

    private static Slot position() {
        return new Slot("ordinality", SqlType.BIGINT);
    }

    /** {@code expected} is the type to report for a parameter that stands for the array. */
    private Array bind(Node node, SqlType expected, Scope scope) {
        List<Node> written = written(node);
        if (written != null) {
            List<Expr> elements = binder.expressions.bind(written, scope);
            Expr array = constructor(elements);
            boolean nested = array.type().kind() == Kind.ARRAY
                    && elements.stream().anyMatch(each -> each.type().kind() == Kind.ARRAY);
            if (nested) {
                return new Array(array, constants(array));
            }
            return new Array(
                    array,
                    asInPostgres() && array.type().kind() == Kind.ARRAY
                            ? Lists.map(
                                    elements,
                                    each -> binder.coercions.coerce(
                                            each, array.type().scalar()))
                            : elements);
        }
        Expr given = binder.expressions.bind(node, scope);
        Kind kind = given.type().kind();
        if (kind != Kind.ARRAY && kind != Kind.JSON && kind != Kind.MIXED && kind != Kind.UNKNOWN) {
            throw new SqlError(
                    SqlState.TYPE_MISMATCH,
                    ExprText.of(given) + " is " + given.type().name() + ", not an array");
        }
        binder.noteExpectedType(given, expected);
        // A value of an inferred field that is not an array has no elements, as in its child table.
        Expr value = kind == Kind.UNKNOWN
                ? binder.coercions.coerce(given, ArrayCalls.braced(given) == null ? SqlType.JSON : SqlType.TEXTS)
                : given;
        return new Array(value, constants(value));
    }

    /** The elements of a constant array, or null. Text among them acts as a quoted literal. */
    private static @Nullable List<Expr> constants(Expr array) {
        Object value = array instanceof Expr.Const constant ? constant.value() : null;
        if (value instanceof SqlArray typed) {
            SqlType scalar = array.type().scalar();
            SqlType type = scalar.kind() == Kind.VARCHAR ? SqlType.UNKNOWN : scalar;
            return Lists.map(typed.elements(), element -> new Expr.Const(element, type));
        }
        return value instanceof Json json && json.datum() instanceof List<?> datums
                ? Lists.map(datums, ArrayBinder::element)
                : null;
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
