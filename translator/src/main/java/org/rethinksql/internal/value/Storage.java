package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** How documents hold SQL values. This is a released format, described in docs/storage.md. */
public final class Storage {
    /** The field with which release 1 locked a document, and which makes a row differ while only its offsets change. SQL never shows it. */
    public static final String MARK_FIELD = "_rethinksql_commit";

    /** A JSON value that RethinkDB cannot hold is stored as text, in an object with only this key. */
    private static final String JSON_TEXT = "$rethinksql_json$";

    private static final DateTimeFormatter TIME_TEXT = DateTimeFormatter.ofPattern("HH:mm:ss.SSSSSS", Locale.ROOT);
    private static final DateTimeFormatter TIMESTAMP_TEXT =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS'Z'", Locale.ROOT);

    private Storage() {}

    /** Encodes a value of a declared column. Equal values give datums that ReQL finds equal, except for INTERVAL. */
    public static Object encode(Object value, SqlType type) {
        return switch (type.kind()) {
            case SMALLINT, INTEGER, BIGINT -> {
                long number = (Long) value;
                yield Numbers.isSafe(number) ? (Object) (double) number : Long.toString(number);
            }
            case DECIMAL -> {
                if (!Numbers.isFinite(value)) {
                    yield Values.text(value);
                }
                Double held = Numbers.heldAsDouble((BigDecimal) value);
                yield held != null ? held : Numbers.trimmed((BigDecimal) value).toPlainString();
            }
            case WHOLE, DOUBLE -> {
                double number = (Double) value;
                yield Double.isFinite(number) ? (Object) (number + 0.0) : Numbers.text(number);
            }
            case DATE, TIMESTAMP ->
                encodeTime(Times.local(value, ZoneOffset.UTC).atOffset(ZoneOffset.UTC), type);
            case TIMESTAMPTZ -> encodeTime((OffsetDateTime) value, type);
            case TIME -> value.equals(LocalTime.MAX) ? "24:00:00.000000" : TIME_TEXT.format((LocalTime) value);
            case INTERVAL -> IntervalText.write((Interval) value);
            case ARRAY -> ArrayStorage.encode((SqlArray) value, type);
            case JSON -> {
                Object datum = ((Json) value).datum();
                yield datum != null && isNative(datum) ? datum : Map.of(JSON_TEXT, JsonText.write(datum));
            }
            case VARCHAR -> {
                Object text = PaddedText.strip(value);
                Collation collation = type.collation();
                if (collation != null) {
                    collation.requireCharacters(text.toString());
                }
                yield text;
            }
            case UNKNOWN, BOOLEAN, UUID, VARBINARY, MIXED -> PaddedText.strip(value);
        };
    }

    private static Object encodeTime(OffsetDateTime time, SqlType type) {
        if (PseudoTypes.isExact(time)) {
            return time.getOffset().getTotalSeconds() % 60 == 0 ? time : time.withOffsetSameInstant(ZoneOffset.UTC);
        } else if (Times.isDistant(time) && !mayBeText(type)) {
            throw new SqlError(
                    SqlState.DATETIME_OUT_OF_RANGE,
                    "RethinkDB cannot keep the fraction of a second in " + Values.excerpt(time) + ". Use TIMESTAMP(6)");
        }
        return TimeText.writeIso(Times.local(time, ZoneOffset.UTC), TIMESTAMP_TEXT);
    }

    /** Whether the server would give this JSON back as it is. */
    private static boolean isNative(Object datum) {
        return wrappedText(datum) == null && !Json.any(datum, Storage::wouldChange);
    }

    private static boolean wouldChange(Object part) {
        if (part instanceof Map<?, ?> object) {
            // The server cuts a key at its first NUL.
            return Json.isPseudoType(object) || object.keySet().stream().anyMatch(key -> ((String) key).contains("\0"));
        }
        return part instanceof BigDecimal || (part instanceof OffsetDateTime time && !PseudoTypes.isExact(time));
    }

    private static @Nullable String wrappedText(Object datum) {
        return datum instanceof Map<?, ?> map && map.size() == 1 && map.get(JSON_TEXT) instanceof String text
                ? text
                : null;
    }

    /** Whether some values of the type are stored as text, because a ReQL number or time cannot hold them. */
    public static boolean mayBeText(SqlType type) {
        return switch (type.kind()) {
            case BIGINT, DOUBLE -> true;
            case DECIMAL -> type.precision() == SqlType.ANY || type.precision() > 15;
            case TIMESTAMP, TIMESTAMPTZ -> type.precision() == SqlType.ANY || type.precision() > 3;
            case UNKNOWN,
                    BOOLEAN,
                    SMALLINT,
                    INTEGER,
                    WHOLE,
                    VARCHAR,
                    UUID,
                    VARBINARY,
                    DATE,
                    TIME,
                    INTERVAL,
                    JSON,
                    ARRAY,
                    MIXED -> false;
        };
    }

    /** Encodes a value for a field that has no declared type. Fails if the datum would lose any information. */
    public static Object encodeInferred(Object value, SqlType valueType) {
        if (value instanceof SqlArray) {
            return encodeInferred(new Json(Json.datumOf(value)), SqlType.JSON);
        }
        Object datum = encode(value, valueType);
        Kind kind = valueType.kind();
        if (kind.hasDate() && !Times.isOrdinary(LocalDate.from((Temporal) value))) {
            throw new SqlError(
                    SqlState.DATETIME_OUT_OF_RANGE,
                    "Only a declared column can hold " + Values.excerpt(value)
                            + ": other RethinkDB drivers read only the years 1 to 9999");
        } else if (datum instanceof String && kind.isNumeric()) {
            if (value instanceof Long number && Numbers.isLong((double) number) && (long) (double) number == number) {
                return (double) number;
            }
            throw wouldRound(value);
        } else if (datum instanceof String && kind.hasDate()) {
            throw new SqlError(
                    SqlState.DATETIME_OUT_OF_RANGE,
                    "RethinkDB keeps only milliseconds of " + Values.excerpt(value)
                            + ". Cast it to TIMESTAMP(3) WITH TIME ZONE");
        } else if (kind == Kind.JSON && wrappedText(datum) != null) {
            throw new SqlError(
                    SqlState.DATA_EXCEPTION,
                    "Only a declared JSON column can hold " + Values.excerpt(value)
                            + ": RethinkDB has no form for a bare null, a $reql_type$ or NUL key, or a number beyond a double");
        }
        return datum;
    }

    static SqlError wouldRound(Object number) {
        return new SqlError(
                SqlState.NUMERIC_OUT_OF_RANGE,
                "RethinkDB's numbers cannot hold " + Values.excerpt(number)
                        + " exactly. Use text, or a declared column");
    }

    /** The value that a datum stands for in a column of this type. */
    public static @Nullable Object decode(@Nullable Object datum, SqlType type) {
        if (datum == null) {
            return null;
        }
        Object value;
        try {
            value = switch (type.kind()) {
                case UNKNOWN, MIXED -> datum;
                case VARCHAR -> datum instanceof String ? datum : null;
                case UUID -> datum instanceof String text && text.equals(TextInput.uuid(text)) ? datum : null;
                case BOOLEAN -> datum instanceof Boolean ? datum : null;
                case VARBINARY -> datum instanceof Bytes ? datum : null;
                case WHOLE -> datum instanceof Double ? datum : null;
                case DOUBLE -> datum instanceof Double ? datum : decodeText(datum, type);
                case SMALLINT, INTEGER, BIGINT ->
                    datum instanceof Double number && Numbers.isLong(number)
                            ? (Object) Numbers.checked(number.longValue(), type.kind())
                            : decodeText(datum, type);
                case DECIMAL -> decodeDecimal(datum, type);
                case DATE, TIMESTAMP, TIMESTAMPTZ ->
                    datum instanceof OffsetDateTime time ? decodeTime(time, type.kind()) : decodeText(datum, type);
                case TIME, INTERVAL -> decodeText(datum, type);
                case ARRAY -> ArrayStorage.decode(datum, type);
                case JSON -> {
                    String text = wrappedText(datum);
                    yield text == null ? Json.ofStored(datum) : JsonText.parseValue(text);
                }
            };
        } catch (SqlError e) {
            throw mismatch(datum, type, e);
        }
        if (value == null) {
            throw mismatch(datum, type, null);
        }
        return value;
    }

    private static @Nullable Object decodeDecimal(Object datum, SqlType type) {
        boolean scaled = type.precision() != SqlType.ANY;
        int scale = Math.max(type.scale(), 0);
        if (datum instanceof Double number) {
            return scaled ? Numbers.decimal(number, scale) : Numbers.decimal(number);
        }
        Object value = decodeText(datum, type);
        if (value instanceof BigDecimal number) {
            return scaled ? Numbers.rescaled(number, scale) : number;
        }
        return !scaled || (mayBeText(type) && "NaN".equals(datum)) ? value : null;
    }

    private static @Nullable Object decodeTime(OffsetDateTime time, Kind kind) {
        if (kind == Kind.TIMESTAMPTZ) {
            return time;
        } else if (Times.isInfinite(time)) {
            return Times.infinite(Times.infinity(time), kind);
        }
        LocalDateTime utc = time.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime();
        return kind == Kind.TIMESTAMP ? utc : (utc.toLocalTime().equals(LocalTime.MIDNIGHT) ? utc.toLocalDate() : null);
    }

    /**
     * Accepts only the exact text that {@link #encode} writes, because the server would not find any other spelling
     * equal.
     */
    private static @Nullable Object decodeText(Object datum, SqlType type) {
        if (!(datum instanceof String)) {
            return null;
        }
        Object value = Casts.cast(datum, SqlType.VARCHAR, type.unconstrained(), Casts.Mode.EXPLICIT, ZoneOffset.UTC);
        return encode(value, type).equals(datum) ? value : null;
    }

    private static SqlError mismatch(Object datum, SqlType type, @Nullable SqlError cause) {
        String what = datum instanceof String ? "text " : "value ";
        return new SqlError(
                SqlState.STORED_TYPE_MISMATCH,
                "The stored " + what + Values.excerpt(datum) + " does not fit the type " + type,
                cause);
    }

    /** The datum at a path of fields, or null if anything on the way is missing or not an object. A long key is read whole. */
    public static @Nullable Object read(@Nullable Object document, List<String> path) {
        Object datum = document;
        for (int i = 0; i < path.size(); i++) {
            Map<?, ?> object = datum instanceof Map<?, ?> fields ? fields : Map.of();
            datum = object.get(path.get(i));
            if (LongKeys.isHash(datum) && object.containsKey(LongKeys.FIELD)) {
                datum = object.get(LongKeys.FIELD);
            }
        }
        return datum;
    }
}
