package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.JsonPath.Context;
import org.rethinksql.internal.function.JsonPath.Items;
import org.rethinksql.internal.function.JsonPath.Mismatch;
import org.rethinksql.internal.function.JsonPath.Step;
import org.rethinksql.internal.function.JsonPath.Test;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.Readings;
import org.rethinksql.internal.value.Values;

/** What each accessor, method and operator of a {@link JsonPath} does. */
final class JsonPathSteps {
    private JsonPathSteps() {}

    /** The field of this name, or every field if it is null. */
    static Step member(@Nullable String name) {
        return (item, context, found) -> {
            for (Object each : context.unwrapped(item)) {
                if (!(each instanceof Map<?, ?> object)) {
                    context.missing(
                            name == null ? SqlState.JSON_PATH_NOT_OBJECT : SqlState.JSON_PATH_NO_MEMBER,
                            shown(each) + " is not an object");
                } else if (name == null) {
                    Json.inJsonbOrder(object).forEach(field -> found.accept(field.getValue()));
                } else if (object.containsKey(name)) {
                    found.accept(object.get(name));
                } else {
                    context.missing(SqlState.JSON_PATH_NO_MEMBER, "an object has no key " + Values.excerpt(name));
                }
            }
        };
    }

    /** {@code .**}: the item and all that is inside it, between two depths. A {@code least} of -1 means the leaves. */
    static void descend(@Nullable Object item, int depth, int least, int most, Consumer<@Nullable Object> found) {
        boolean container = item instanceof Map || item instanceof List;
        if (least < 0 ? depth > 0 && !container : depth >= least) {
            found.accept(item);
        }
        if (container && depth < most) {
            List<?> parts = item instanceof Map<?, ?> object
                    ? Json.inJsonbOrder(object).stream()
                            .map(Map.Entry::getValue)
                            .toList()
                    : JsonEdits.asArray(item);
            parts.forEach(part -> descend(part, depth + 1, least, most, found));
        }
    }

    /** The elements in some ranges, given as pairs of bounds, or all of them if there is no range. */
    static Step elements(List<Items> bounds) {
        return (item, context, found) -> {
            if (!(item instanceof List) && !context.lax()) {
                context.missing(SqlState.JSON_PATH_NOT_ARRAY, shown(item) + " is not an array");
                return;
            }
            List<?> elements = JsonEdits.asArray(item);
            if (bounds.isEmpty()) {
                elements.forEach(found);
            }
            Context inside = context.inArrayOf(elements.size());
            for (int i = 0; i < bounds.size(); i += 2) {
                long from = index(bounds.get(i), inside);
                long to = index(bounds.get(i + 1), inside);
                if (from < 0 || from > to || to >= elements.size()) {
                    context.missing(SqlState.JSON_PATH_SUBSCRIPT, "a subscript is out of bounds");
                }
                for (long at = Math.max(0, from); at <= Math.min(to, elements.size() - 1L); at++) {
                    found.accept(elements.get((int) at));
                }
            }
        };
    }

    private static long index(Items bound, Context context) {
        BigInteger index = single(bound, context, SqlState.JSON_PATH_SUBSCRIPT).toBigInteger();
        if (index.bitLength() >= Integer.SIZE) {
            throw new Mismatch(SqlState.JSON_PATH_SUBSCRIPT, "a subscript is beyond the range of an integer");
        }
        return index.longValue();
    }

    static Step filter(Test test) {
        return (item, context, found) -> {
            for (Object each : context.unwrapped(item)) {
                if (Boolean.TRUE.equals(test.holds(context.at(each)))) {
                    found.accept(each);
                }
            }
        };
    }

    static @Nullable Step method(String name) {
        return switch (name) {
            case "type" ->
                (item, context, found) ->
                        found.accept(item instanceof JsonPathTime time ? time.type() : JsonFunctions.typeOf(item));
            case "keyvalue" -> JsonPathSteps::pairs;
            case "size" ->
                (item, context, found) -> {
                    if (item instanceof List || context.lax()) {
                        found.accept((double) JsonEdits.asArray(item).size());
                    } else {
                        context.missing(SqlState.JSON_PATH_NOT_ARRAY, shown(item) + " is not an array");
                    }
                };
            case "abs" -> numeric(BigDecimal::abs);
            case "floor" -> numeric(number -> number.setScale(0, RoundingMode.FLOOR));
            case "ceiling" -> numeric(number -> number.setScale(0, RoundingMode.CEILING));
            case "double" ->
                (item, context, found) -> context.unwrapped(item).forEach(each -> found.accept(toDouble(each)));
            default -> null;
        };
    }

    /** An object for each field. The id tells which object it is from, and is 0 for the whole document. */
    private static void pairs(@Nullable Object item, Context context, Consumer<@Nullable Object> found) {
        for (Object each : context.unwrapped(item)) {
            if (!(each instanceof Map<?, ?> object)) {
                throw new Mismatch(SqlState.JSON_PATH_NOT_OBJECT, shown(each) + " is not an object");
            }
            double id = context.ids()
                    .computeIfAbsent(object, unseen -> context.ids().size());
            for (Map.Entry<String, @Nullable Object> field : Json.inJsonbOrder(object)) {
                Map<String, @Nullable Object> pair = new HashMap<>(Map.of("id", id, "key", field.getKey()));
                pair.put("value", field.getValue());
                found.accept(pair);
            }
        }
    }

    private static Object toDouble(@Nullable Object item) {
        Object number = item instanceof String text ? Readings.read(text, Kind.DOUBLE, ZoneOffset.UTC) : item;
        if (number instanceof Number real && Double.isFinite(real.doubleValue())) {
            return item instanceof String ? (Object) real.doubleValue() : real;
        }
        throw new Mismatch(SqlState.JSON_PATH_NOT_NUMERIC, shown(item) + " is not a finite double");
    }

    static Step numeric(UnaryOperator<BigDecimal> operation) {
        return (item, context, found) ->
                context.unwrapped(item).forEach(each -> found.accept(Json.number(operation.apply(number(each)))));
    }

    static Items arithmetic(char operator, Items left, Items right) {
        return (context, found) -> {
            BigDecimal a = single(left, context, SqlState.JSON_PATH_NOT_SINGLE);
            BigDecimal b = single(right, context, SqlState.JSON_PATH_NOT_SINGLE);
            if ((operator == '/' || operator == '%') && b.signum() == 0) {
                throw new Mismatch(SqlState.DIVISION_BY_ZERO, "division by zero");
            }
            found.accept(Json.number(
                    switch (operator) {
                        case '+' -> a.add(b);
                        case '-' -> a.subtract(b);
                        case '*' -> Numbers.checked(a.multiply(b));
                        case '/' -> Arithmetic.divide(a, b);
                        default -> Arithmetic.remainder(a, b);
                    }));
        };
    }

    private static BigDecimal single(Items operand, Context context, SqlState state) {
        List<@Nullable Object> items = context.operand(operand);
        if (items.size() != 1 || !(items.get(0) instanceof Number)) {
            throw new Mismatch(
                    state,
                    "one number is needed where there is "
                            + shown(items.stream().map(JsonPath::datum).toList()));
        }
        return number(items.get(0));
    }

    private static BigDecimal number(@Nullable Object item) {
        if (item instanceof Number number) {
            return Numbers.decimal(number);
        }
        throw new Mismatch(SqlState.JSON_PATH_NOT_NUMERIC, shown(item) + " is not a number");
    }

    /** A predicate on two items. Null is unknown. */
    @FunctionalInterface
    interface PairTest {
        @Nullable
        Boolean holds(@Nullable Object a, @Nullable Object b, Context context);
    }

    /** True if the test holds for any pair of items. In strict mode, one unknown result makes the whole unknown. */
    static Test forAnyPair(Items left, Items right, PairTest test) {
        return context -> {
            boolean any = false;
            boolean unknown = false;
            try {
                List<@Nullable Object> lefts = context.operand(left);
                List<@Nullable Object> rights = context.operand(right);
                for (Object a : lefts) {
                    for (Object b : rights) {
                        Boolean holds = test.holds(a, b, context);
                        unknown |= holds == null;
                        any |= Boolean.TRUE.equals(holds);
                    }
                }
            } catch (Mismatch e) {
                return null;
            }
            return (unknown && !(any && context.lax())) ? null : (Boolean) any;
        };
    }

    /** Only scalars of one type can be compared, except that null is unequal to everything else. */
    static @Nullable Boolean compare(IntPredicate holds, @Nullable Object a, @Nullable Object b, Context context) {
        if (a == null || b == null) {
            return (a == null && b == null) ? holds.test(0) : (holds.test(-1) && holds.test(1));
        } else if (a instanceof JsonPathTime first && b instanceof JsonPathTime second) {
            Integer order = JsonPathTime.compare(first, second, context.zone());
            return order == null ? null : (Boolean) holds.test(order);
        }
        Object x = scalar(a);
        Object y = scalar(b);
        Kind kind = Mixed.kindOf(x);
        return (kind == Kind.JSON || kind != Mixed.kindOf(y)) ? null : (Boolean) holds.test(Values.compare(x, y));
    }

    /** A time or a binary value is the string that JSON shows for it. */
    static Object scalar(Object datum) {
        return datum instanceof OffsetDateTime || datum instanceof Bytes ? JsonText.unquoted(datum) : datum;
    }

    static Test exists(Items items) {
        return context -> {
            List<@Nullable Object> found = new ArrayList<>();
            try {
                items.find(context, found::add);
            } catch (Mismatch e) {
                return (context.lax() && !found.isEmpty()) ? true : null;
            }
            return !found.isEmpty();
        };
    }

    /** {@code &&} or {@code ||}. {@code deciding} is the result of one side that fixes the whole. */
    static Test connective(Test left, Test right, boolean deciding) {
        return context -> {
            Boolean a = left.holds(context);
            if (a != null && a == deciding) {
                return a;
            }
            Boolean b = right.holds(context);
            return (b != null && b != deciding) ? a : b;
        };
    }

    private static String shown(@Nullable Object item) {
        return Values.excerpt(new Json(JsonPath.datum(item)));
    }
}
