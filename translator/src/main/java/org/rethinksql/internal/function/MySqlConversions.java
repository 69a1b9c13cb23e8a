package org.rethinksql.internal.function;

import com.rethinkdb.gen.proto.TermType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlCasts;
import org.rethinksql.internal.value.MySqlNumbers;
import org.rethinksql.internal.value.MySqlTimeText;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/**
 * The conversions that MySQL makes within an expression, as functions. A call's signature says what it converts to.
 *
 * <p>In a query, a text that is no number is read as far as it is one, and an invalid date is NULL. A strict write refuses both.
 */
public final class MySqlConversions {
    /** Holds a bit pattern, or the result of {@code CAST(x AS UNSIGNED)}. */
    public static final SqlType UNSIGNED = new SqlType(Kind.DECIMAL, 20, 0)
            .declaredAs(new MySqlType(MySqlType.Base.BIGINT, true, false, SqlType.ANY, SqlType.ANY, List.of()));

    private static final BigDecimal LEAST = BigDecimal.valueOf(Long.MIN_VALUE);
    private static final BigDecimal MOST = BigDecimal.valueOf(Long.MAX_VALUE);
    private static final BigDecimal MOST_UNSIGNED = MySqlNumbers.unsigned(-1);

    /** Each is made once, because expressions are equal only if their functions are the same object. */
    private static final Map<List<Object>, ScalarFunction> MADE = new ConcurrentHashMap<>();

    private MySqlConversions() {}

    /** Converts to a number, a boolean, a date or a time. An integer beyond 64 bits becomes the nearest within them. */
    public static ScalarFunction convert(boolean strict) {
        return made("convert", strict, MySqlConversions::inReql, (value, signature, zone) -> {
            Kind kind = signature.result().kind();
            if (kind.isTemporal()) {
                return time(value, signature.result(), strict, zone);
            }
            Number number = number(value, kind.isInteger(), strict, zone);
            if (kind == Kind.BOOLEAN) {
                return number.doubleValue() != 0;
            } else if (kind.isFloating()) {
                return number.doubleValue();
            }
            return kind.isInteger() ? clamped(number, kind) : decimal(number, signature.result(), strict);
        });
    }

    /** Converts to 64 bits, which the result shows with or without a sign. */
    public static ScalarFunction bits(boolean strict) {
        return made("bits", strict, null, (value, signature, zone) -> {
            Number number = number(value, true, strict, zone);
            boolean signed = signature.result().kind().isInteger();
            // Text and an unsigned integer wrap around. Any other number that is too large becomes the largest.
            boolean wraps = !signed
                    || value instanceof String
                    || !(number instanceof Double
                            || signature.parameters().get(0).scale() > 0
                            || Numbers.decimal(number).compareTo(MOST_UNSIGNED) > 0);
            long bits = number instanceof Long exact
                    ? exact
                    : MySqlNumbers.whole(number)
                            .max(LEAST)
                            .min(wraps ? MOST_UNSIGNED : MOST)
                            .longValue();
            return signed ? (Object) bits : MySqlNumbers.unsigned(bits);
        });
    }

    /** Checks that an integer fits the type of the column that it is assigned to. */
    public static ScalarFunction inRange() {
        return made("in_range", true, MySqlConversions::inRangeInReql, (value, signature, zone) -> {
            SqlType type = signature.result();
            BigDecimal number = Numbers.decimal((Number) value);
            if (MySqlType.of(type).nearest(number, type).compareTo(number) != 0) {
                throw new SqlError(SqlState.COLUMN_OUT_OF_RANGE, value + " is out of range for " + type);
            }
            return value;
        });
    }

    private static Term inRangeInReql(Signature signature, List<Term> arguments) {
        SqlType type = signature.result();
        // Open bounds, since the server misreads -2147483648 in a function on a table.
        double below = MySqlType.of(type).nearest(LEAST, type).doubleValue() - 1;
        double above = MySqlType.of(type).nearest(MOST, type).doubleValue() + 1;
        Term error = Reql.raise(SqlState.COLUMN_OUT_OF_RANGE, "A value is out of range for " + type);
        return arguments
                .get(0)
                .call(TermType.ADD, 0.0)
                .let("n", n -> Reql.branch(Reql.op(TermType.LT, below, n, above), n, error));
    }

    /** Cuts or pads binary to the length of the result's type. */
    public static ScalarFunction sized() {
        return made(
                "binary",
                false,
                null,
                (value, signature, zone) -> new Bytes(Arrays.copyOf(
                        ((Bytes) value).array(), signature.result().precision())));
    }

    /** Converts between binary and the text that has one character for each of its bytes. */
    public static ScalarFunction byteText() {
        return made(
                "bytes",
                false,
                null,
                (value, signature, zone) ->
                        value instanceof String text ? ByteText.bytes(text) : MySqlCasts.unquoted(value, zone));
    }

    /** Converts to the JSON scalar that a value is compared with. */
    public static ScalarFunction jsonScalar() {
        return made(
                "json",
                false,
                null,
                (value, signature, zone) ->
                        new Json(MySqlCasts.datum(value, signature.parameters().get(0), zone)));
    }

    /** The function as a strict write has it: where it would give NULL for arguments that are not, it fails. */
    public static ScalarFunction failingOnNull(ScalarFunction function, SqlState state, String reason) {
        return MADE.computeIfAbsent(
                List.of(function),
                key -> new ScalarFunction(
                        function.name(),
                        function.aliases(),
                        function.typeRule(),
                        (signature, environment) -> {
                            ScalarFunction.Body body = function.local().bind(signature, environment);
                            return arguments -> {
                                Object result = body.apply(arguments);
                                if (result == null) {
                                    throw new SqlError(state, reason);
                                }
                                return result;
                            };
                        },
                        null,
                        true,
                        true));
    }

    @FunctionalInterface
    private interface Conversion {
        @Nullable
        Object apply(Object value, Signature signature, ZoneId zone);
    }

    private static ScalarFunction made(
            String name, boolean strict, ScalarFunction.@Nullable ReqlForm reql, Conversion conversion) {
        return MADE.computeIfAbsent(
                List.of(name, strict),
                key -> new ScalarFunction(
                        name,
                        List.of(),
                        types -> null,
                        (signature, environment) -> arguments ->
                                conversion.apply(Objects.requireNonNull(arguments[0]), signature, environment.zone()),
                        reql,
                        true,
                        true));
    }

    /** The planner guards an inferred argument to be of the type that it is shown as. */
    private static @Nullable Term inReql(Signature signature, List<Term> arguments) {
        Kind from = signature.parameters().get(0).shown().kind();
        Kind to = signature.result().kind();
        Term value = arguments.get(0);
        if ((from == Kind.BOOLEAN && to == Kind.BOOLEAN) || (from.isFloating() && to.isFloating())) {
            return value;
        } else if (from == Kind.BOOLEAN && to.isNumeric()) {
            return value.let("truth", truth -> Reql.op(TermType.BRANCH, truth.eq(null), null, truth, 1.0, 0.0));
        }
        return from.isNumeric() && to == Kind.BOOLEAN
                ? value.call(TermType.ADD, 0.0).ne(0.0)
                : null;
    }

    private static Number number(Object value, boolean onlyInteger, boolean strict, ZoneId zone) {
        Number number = MySqlNumbers.of(value, zone);
        if (number != null) {
            return number;
        }
        String text = MySqlCasts.unquoted(value, zone);
        MySqlNumbers.Prefix prefix = MySqlNumbers.prefix(text, onlyInteger);
        if (strict && !prefix.complete() && !text.isBlank()) {
            throw new SqlError(
                    SqlState.INVALID_DATETIME,
                    "Truncated incorrect " + (onlyInteger ? "INTEGER" : "DOUBLE") + " value: " + Values.excerpt(text));
        }
        return prefix.value();
    }

    private static Object clamped(Number number, Kind kind) {
        long whole = number instanceof Long exact
                ? exact
                : MySqlNumbers.whole(number).max(LEAST).min(MOST).longValue();
        return kind == Kind.BIGINT ? whole : Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, whole));
    }

    /** In a query, a number that is too large for a DECIMAL becomes the largest that fits. */
    private static Object decimal(Number number, SqlType type, boolean strict) {
        if (type.precision() == SqlType.ANY) {
            return Numbers.decimal(number);
        }
        BigDecimal rounded = Numbers.decimal(number).setScale(type.scale(), RoundingMode.HALF_UP);
        BigDecimal most = new BigDecimal(BigInteger.TEN.pow(type.precision()).subtract(BigInteger.ONE), type.scale());
        if (strict && rounded.abs().compareTo(most) > 0) {
            throw new SqlError(SqlState.NUMERIC_OUT_OF_RANGE, Values.excerpt(number) + " is out of range for " + type);
        }
        return rounded.min(most).max(most.negate());
    }

    private static @Nullable Object time(Object value, SqlType type, boolean strict, ZoneId zone) {
        boolean isClock = type.kind() == Kind.TIME;
        MySqlTimeText.Reading<?> reading =
                isClock ? MySqlTimeText.readTime(value, zone) : MySqlTimeText.readDateTime(value, zone);
        if (strict && (reading == null || !reading.complete())) {
            throw new SqlError(
                    SqlState.INVALID_DATETIME, "Incorrect " + type.name() + " value: " + Values.excerpt(value));
        }
        return reading == null
                ? null
                : Casts.cast(
                        reading.value(), isClock ? SqlType.TIME : SqlType.TIMESTAMP, type, Casts.Mode.EXPLICIT, zone);
    }
}
