package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.value.ArrayText;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Readings;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;
import org.rethinksql.internal.value.Variant;

/**
 * Binds the functions and operators that take both typed arrays and JSON.
 *
 * <p>A quoted literal among their arguments may be an array in braces or JSON. Only its text tells which, and a type
 * rule does not see the text.
 */
final class ArrayCalls {
    private static final Set<String> CONTAINMENT = Set.of("@>", "<@", "&&");

    /** The functions that take one array, and its position among their arguments. */
    private static final Map<String, Integer> ARRAY_POSITIONS = Map.ofEntries(
            Map.entry("cardinality", 0),
            Map.entry("array_length", 0),
            Map.entry("array_lower", 0),
            Map.entry("array_upper", 0),
            Map.entry("array_ndims", 0),
            Map.entry("array_to_string", 0),
            Map.entry("array_contains", 0),
            Map.entry("array_position", 0),
            Map.entry("array_remove", 0),
            Map.entry("array_positions", 0),
            Map.entry("array_replace", 0),
            Map.entry("array_dims", 0),
            Map.entry("array_slice", 0),
            Map.entry("trim_array", 0),
            Map.entry("generate_subscripts", 0),
            Map.entry("width_bucket", 1),
            Map.entry("array_append", 0),
            Map.entry("array_prepend", 1));

    private static final Set<String> TAKING_AN_ELEMENT = Set.of(
            "array_contains",
            "array_position",
            "array_positions",
            "array_replace",
            "width_bucket",
            "array_remove",
            "array_append",
            "array_prepend");

    private static final Set<String> GIVING_SUBSCRIPTS =
            Set.of("array_positions", "array_dims", "array_slice", "generate_subscripts");
    private static final Pattern QUOTED = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"");

    private static final Expr EMPTY_JSON = new Expr.Const(new Json(List.of()), SqlType.JSON);

    private final Binder binder;

    ArrayCalls(Binder binder) {
        this.binder = binder;
    }

    Expr bind(String written, List<Expr> given) {
        List<Expr> arguments = Lists.map(given, binder.arrays::undimensioned);
        ScalarFunction function = Functions.scalar(written, binder.mode());
        String name = function == null ? written : function.name();
        Integer position = ARRAY_POSITIONS.get(name);
        if (name.equals("array_slice") && asInPostgres() && !arguments.isEmpty() && isJson(arguments.get(0))) {
            throw new SqlError(
                    SqlState.TYPE_MISMATCH,
                    "JSON takes no slice. Cast it to an array first, as in (tags::text[])[1:2]");
        } else if (function != null && written.endsWith("_to_record")) {
            throw SqlError.unsupported(written + " outside FROM");
        } else if (position != null
                && position < arguments.size()
                && !(name.equals("width_bucket") && arguments.size() != 2)) {
            Expr call = call(name, withOneArray(name, arguments));
            return arguments.get(position).type().variant() == Variant.VECTOR ? fromZero(name, call) : call;
        } else if (arguments.size() == 2 && CONTAINMENT.contains(name)) {
            return containment(name, arguments.get(0), arguments.get(1));
        } else if (arguments.size() == 2 && name.equals("array_cat")) {
            return call(name, beside(arguments.get(0), arguments.get(1)), beside(arguments.get(1), arguments.get(0)));
        } else if (name.equals("||") && arguments.stream().anyMatch(ArrayCalls::isArray)) {
            return concatenation(arguments.get(0), arguments.get(1));
        } else if (name.equals("||")
                && arguments.stream().anyMatch(ArrayCalls::isJson)
                && arguments.stream().anyMatch(ArrayCalls::hasNoFields)) {
            return concatenationWithLiteral(arguments.get(0), arguments.get(1));
        }
        return binder.coercions.call(written, arguments);
    }

    /** The subscripts of a vector, such as {@code pg_index.indkey}, count from 0. */
    private Expr fromZero(String name, Expr call) {
        return switch (name) {
            case "array_lower", "array_upper", "array_position" ->
                binder.coercions.call("-", List.of(call, new Expr.Const(1L, SqlType.INTEGER)));

            default -> call;
        };
    }

    private boolean asInPostgres() {
        return binder.has(Choice.POSTGRESQL_ARRAYS);
    }

    private Expr call(String name, Expr first, Expr second) {
        return call(name, List.of(first, second));
    }

    /** Where arrays have one type, declared types that do not fit together are an error, and do not become JSON. */
    private Expr call(String name, List<Expr> arguments) {
        ScalarFunction function = Functions.scalar(name, binder.mode());
        if (function != null
                && asInPostgres()
                && arguments.stream().anyMatch(ArrayCalls::isArray)
                && arguments.stream().noneMatch(ArrayCalls::isInferred)) {
            List<SqlType> parameters = Coercions.resolve(name, function.typeRule(), arguments)
                    .signature()
                    .parameters();
            if (parameters.stream().anyMatch(type -> type.kind() == Kind.JSON)
                    && arguments.stream().noneMatch(each -> each.type().scalar().kind() == Kind.JSON)) {
                throw new SqlError(
                        SqlState.UNKNOWN_FUNCTION, name + " needs arrays and elements of one type; add a CAST");
            }
        }
        return binder.coercions.call(name, arguments);
    }

    /** The arguments of a function, with a type for a literal in braces that stands for its one array. */
    List<Expr> withOneArray(String name, List<Expr> written) {
        if (GIVING_SUBSCRIPTS.contains(name)
                && !written.isEmpty()
                && written.get(0).type().variant() == Variant.VECTOR) {
            throw SqlError.unsupported(name + " of an int2vector or oidvector");
        }
        Integer position = ARRAY_POSITIONS.get(name);
        if (position == null || position >= written.size() || braced(written.get(position)) == null) {
            return written;
        }
        Expr element = TAKING_AN_ELEMENT.contains(name) && written.size() >= 2 ? written.get(1 - position) : null;
        SqlType type = element == null || element.type().kind() == Kind.UNKNOWN
                ? SqlType.TEXTS
                : SqlType.arrayOf(element.type());
        List<Expr> arguments = new ArrayList<>(written);
        arguments.set(
                position,
                binder.coercions.coerce(written.get(position), type.hasValidElements() ? type : SqlType.TEXTS));
        return arguments;
    }

    /** {@code ||} beside an array. As in PostgreSQL, a NULL array counts as empty. */
    private Expr concatenation(Expr first, Expr second) {
        Expr left = beside(first, second);
        Expr right = beside(second, first);
        if (isArray(left) && isArray(right)) {
            return call("array_cat", left, right);
        } else if ((isJson(left) || isJson(right))
                && !(asInPostgres()
                        && left.type().scalar().kind() == right.type().scalar().kind())) {
            return binder.singleEvaluation.of(
                    List.of(left),
                    a -> binder.singleEvaluation.of(List.of(right), b -> joinedAsJson(a.get(0), b.get(0))));
        }
        return call(isArray(left) ? "array_append" : "array_prepend", left, right);
    }

    /** {@code ||} between JSON or an inferred value and a literal in braces, which is an array only beside an array. */
    private Expr concatenationWithLiteral(Expr left, Expr right) {
        Expr value = isJson(left) ? left : right;
        if (value.type().kind() == Kind.JSON) {
            return isEmpty(value == left ? right : left)
                    ? call("||", left, right)
                    : joinedAsJson(beside(left, right), beside(right, left));
        }
        Expr otherwise = call("||", left, right);
        if (otherwise.type().kind() != Kind.MIXED) {
            return otherwise;
        }
        Expr type = binder.coercions.call("json_typeof", List.of(binder.coercions.call("to_jsonb", List.of(value))));
        Expr joined = call("array_cat", beside(left, right), beside(right, left));
        return binder.expressions.cases(
                List.of(binder.comparisons.compare(Comparison.EQ, type, new Expr.Const("array", SqlType.VARCHAR))),
                List.of(binder.coercions.coerce(joined, otherwise.type())),
                otherwise);
    }

    /**
     * A literal in braces as a JSON array of text. Nothing says whether an element such as 1 is a number or text, so a
     * row that evaluates such a literal fails, because it is not JSON.
     */
    private static Expr asJsonArray(Expr literal) {
        SqlArray array = ArrayText.parse(Objects.requireNonNull(braced(literal)));
        return array.elements().stream().allMatch(each -> each == null || Readings.isOnlyText((String) each))
                ? new Expr.Const(new Json(Json.datumOf(array)), SqlType.JSON)
                : new Expr.Cast(literal, SqlType.JSON, Casts.Mode.IMPLICIT);
    }

    private Expr joinedAsJson(Expr left, Expr right) {
        return binder.expressions.cases(
                List.of(Logic.and(Logic.isNull(left), Logic.isNull(right))),
                List.of(new Expr.Const(null, SqlType.JSON)),
                call(
                        "||",
                        binder.expressions.coalesce(List.of(left, EMPTY_JSON)),
                        binder.expressions.coalesce(List.of(right, EMPTY_JSON))));
    }

    private Expr containment(String name, Expr left, Expr right) {
        if (isJson(left) && hasNoFields(right)) {
            return withJson(name, left, right, false);
        } else if (isJson(right) && hasNoFields(left)) {
            return withJson(name, right, left, true);
        }
        Expr first = beside(left, right);
        Expr second = beside(right, left);
        SqlType both = Casts.common(first.type(), second.type());
        if (name.equals("&&") || both == null || both.kind() != Kind.ARRAY) {
            return call(name, first, second);
        }
        return name.equals("@>") ? call("arraycontains", first, second) : call("arraycontains", second, first);
    }

    /**
     * Tests a JSON or an inferred array against a literal in braces. Each element of the literal is a quoted literal
     * itself, so it matches a stored element of any type that it can be read as.
     */
    private Expr withJson(String name, Expr json, Expr literal, boolean literalFirst) {
        SqlArray array = ArrayText.parse(Objects.requireNonNull(braced(literal)));
        List<List<Object>> wanted = Lists.map(array.elements(), this::readings);
        String operator = literalFirst && !name.equals("&&") ? (name.equals("@>") ? "<@" : "@>") : name;
        if (wanted.isEmpty()) {
            // The literal is also an empty object, and only that in a JSON value.
            Expr asObject = call(operator, json, literal);
            return json.type().kind() == Kind.JSON
                    ? asObject
                    : Logic.or(List.of(asObject, call(operator, json, EMPTY_JSON)));
        } else if (!operator.equals("@>")) {
            return call(
                    operator,
                    json,
                    constant(wanted.stream().flatMap(List::stream).toList()));
        }
        return binder.singleEvaluation.of(
                List.of(json),
                once -> Logic.and(Lists.concat(
                        Lists.map(wanted, readings -> call("&&", once.get(0), constant(readings))),
                        // && takes any other value for an array of one.
                        List.of(call("@>", once.get(0), EMPTY_JSON)))));
    }

    private List<Object> readings(@Nullable Object element) {
        return element instanceof String text
                ? List.copyOf(Readings.of(
                                text,
                                Readings.SCALARS,
                                binder.context().environment().zone())
                        .byKind()
                        .values())
                : List.of();
    }

    private static Expr constant(List<Object> datums) {
        return new Expr.Const(new Json(datums), SqlType.JSON);
    }

    /** Gives a type to a quoted literal, a NULL or a text parameter that stands for an array beside another. */
    private Expr beside(Expr given, Expr other) {
        if (given.type().kind() != Kind.UNKNOWN) {
            return given;
        } else if (!isArray(other)) {
            if (isJson(other) && hasNoFields(given)) {
                return asJsonArray(given);
            }
            return hasNoFields(given) && hasNoFields(other) ? binder.coercions.coerce(given, SqlType.TEXTS) : given;
        } else if (!(given instanceof Expr.Const constant && constant.value() instanceof String text)
                || asInPostgres()
                || ArrayText.isBraced(text)) {
            return binder.coercions.coerce(given, other.type());
        } else {
            Json json = JsonText.parseValue(text);
            Expr typed = exactly(given, json, other.type());
            return typed != null ? typed : new Expr.Const(json, SqlType.JSON);
        }
    }

    /** JSON text as an array of the type, or null if that would change what it says. */
    private @Nullable Expr exactly(Expr literal, Json json, SqlType type) {
        try {
            Expr typed = binder.coercions.coerce(literal, type);
            boolean same = type.scalar().kind().isTemporal()
                    || (typed instanceof Expr.Const constant
                            && Values.compare(json, new Json(Json.datumOf(constant.value()))) == 0);
            return same ? typed : null;
        } catch (SqlError notOfThatType) {
            return null;
        }
    }

    /** The text of a quoted literal in braces, or null for any other expression. */
    static @Nullable String braced(Expr expr) {
        return expr instanceof Expr.Const constant
                        && expr.type().kind() == Kind.UNKNOWN
                        && constant.value() instanceof String text
                        && ArrayText.isBraced(text)
                ? text
                : null;
    }

    /** Whether this is a literal in braces that is not a mistyped JSON object, such as <code>{a: 1}</code>. */
    private static boolean hasNoFields(Expr expr) {
        String text = braced(expr);
        return text != null && !QUOTED.matcher(text).replaceAll("").contains(":");
    }

    private static boolean isEmpty(Expr literal) {
        return ArrayText.parse(Objects.requireNonNull(braced(literal))).items().isEmpty();
    }

    private static boolean isArray(Expr expr) {
        return expr.type().kind() == Kind.ARRAY;
    }

    private static boolean isJson(Expr expr) {
        return (expr.type().kind() == Kind.JSON && !expr.type().isRow())
                || expr.type().kind() == Kind.MIXED;
    }

    static boolean isInferred(Expr expr) {
        return expr.type().kind() == Kind.MIXED || expr.type().kind() == Kind.WHOLE;
    }
}
