package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * The part of {@link Casts} that is MySQL's, in which every type converts to every other. These are the conversions of a
 * strict write, so each fails on a value that does not fit. Those of a query are functions.
 */
public final class MySqlCasts {
    private MySqlCasts() {}

    /** Whether both types are among those that MySQL has. */
    public static boolean applies(SqlType from, SqlType to) {
        // An INTERVAL stands for a TIME that may be negative or longer than a day, as TIMEDIFF gives.
        return (isKnown(from) || from.kind() == Kind.INTERVAL)
                && isKnown(to)
                && to.kind() != Kind.MIXED
                && to.kind() != Kind.UNKNOWN;
    }

    private static boolean isKnown(SqlType type) {
        return type.kind() != Kind.ARRAY && type.kind() != Kind.INTERVAL && !type.isRow();
    }

    /** Converts a value to another kind. Returns null to leave it to the common rules. */
    static @Nullable Object convert(Object value, SqlType from, SqlType to, Casts.Mode mode, CastSettings settings) {
        Kind target = to.kind();
        ZoneId zone = settings.zone();
        if (from.kind() == target || !applies(from, to)) {
            return null;
        } else if (target == Kind.VARCHAR) {
            return text(value, from, zone);
        } else if (target == Kind.VARBINARY) {
            return bytes(value, from, zone);
        } else if (target.isTemporal()) {
            return value instanceof Temporal ? null : time(value, to, mode, zone);
        } else if (target == Kind.BOOLEAN && value instanceof Bytes bits) {
            BigInteger number = new BigInteger(1, bits.array());
            return number.bitLength() > 1 ? null : (Object) (number.signum() != 0);
        } else if (target.isNumeric()) {
            Number number = number(value, to, zone);
            return number == null
                    ? null
                    : Casts.cast(number, SqlType.DECIMAL, SqlType.of(target), Casts.Mode.ASSIGNMENT, zone);
        } else if (target == Kind.JSON
                && (value instanceof Number || value instanceof Boolean || value instanceof Temporal)) {
            return new Json(datum(value, from, zone));
        }
        return null;
    }

    /** Null where the common rules serve, which also have the error for a text that is no number. */
    private static @Nullable BigDecimal number(Object value, SqlType to, ZoneId zone) {
        if (value instanceof Number) {
            // MySQL keeps all the digits that a double prints with.
            return value instanceof Double real && to.kind() == Kind.DECIMAL && Double.isFinite(real)
                    ? Numbers.decimal(real)
                    : null;
        }
        Number plain = MySqlNumbers.of(value, zone);
        if (plain != null) {
            return Numbers.decimal(plain);
        }
        MySqlNumbers.Prefix prefix = MySqlNumbers.prefix(unquoted(value, zone), false);
        if (!prefix.complete()) {
            throw new SqlError(SqlState.INVALID_CAST, Values.excerpt(value) + " is not a valid " + to.name());
        }
        return prefix.value();
    }

    private static Object time(Object value, SqlType to, Casts.Mode mode, ZoneId zone) {
        MySqlTimeText.Reading<?> reading =
                to.kind() == Kind.TIME ? MySqlTimeText.readTime(value, zone) : MySqlTimeText.readDateTime(value, zone);
        if (reading == null || !reading.complete()) {
            throw new SqlError(SqlState.INVALID_DATETIME, Values.excerpt(value) + " is not a valid " + to.name());
        }
        return Objects.requireNonNullElse(TimeCasts.convert(reading.value(), to.kind(), mode, zone), reading.value());
    }

    /** A value as MySQL prints it. Binary must be valid UTF-8. */
    public static String text(Object value, SqlType type, ZoneId zone) {
        if (value instanceof Boolean truth) {
            return truth ? "1" : "0";
        } else if (value instanceof Double real) {
            boolean isInteger = type.kind() != Kind.DOUBLE && Numbers.isLong(real);
            return isInteger ? Values.text(real) : MySqlNumbers.text(real);
        } else if (value instanceof Temporal time) {
            return MySqlTimeText.write(time, type.precision(), zone);
        } else if (value instanceof Bytes bytes) {
            return decoded(bytes);
        } else if (value instanceof Json json) {
            return JsonText.jsonb(json.exact());
        }
        return value instanceof List || value instanceof Map ? JsonText.jsonb(Json.datumOf(value)) : Values.text(value);
    }

    /** The text in which a number or a date is looked for. A JSON string has no quotes in it. */
    public static String unquoted(Object value, ZoneId zone) {
        if (value instanceof Bytes bytes) {
            return new String(bytes.array(), StandardCharsets.ISO_8859_1);
        }
        return value instanceof Json json && json.exact() instanceof String text
                ? text
                : text(value, SqlType.MIXED, zone);
    }

    /** Binary as it is, and any other value as its text in UTF-8. */
    public static Bytes bytes(Object value, SqlType type, ZoneId zone) {
        return value instanceof Bytes bytes
                ? bytes
                : new Bytes(text(value, type, zone).getBytes(StandardCharsets.UTF_8));
    }

    /** The {@linkplain Json#exact exact} datum that stands for a value inside JSON. Text is a string, whatever it holds. */
    public static @Nullable Object datum(@Nullable Object value, SqlType type, ZoneId zone) {
        if (value instanceof Json json) {
            return json.exact();
        } else if (value instanceof Temporal time) {
            return MySqlTimeText.write(time, 6, zone);
        } else if (value instanceof BigDecimal number) {
            return Json.number(number);
        } else if (value instanceof Double real && type.kind() == Kind.DOUBLE && Numbers.isLong(real)) {
            return Numbers.decimal(real).setScale(1);
        }
        return Json.datumOf(value);
    }

    private static String decoded(Bytes bytes) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes.array()))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new SqlError(SqlState.INVALID_BYTE_SEQUENCE, Values.excerpt(bytes) + " is not valid UTF-8", e);
        }
    }
}
