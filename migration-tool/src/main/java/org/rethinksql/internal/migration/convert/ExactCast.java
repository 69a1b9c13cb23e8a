package org.rethinksql.internal.migration.convert;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.access.ExportJson;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Values;

/** Converts a value to a type only where nothing is rounded, cut or reinterpreted. A time with no zone is UTC. */
public final class ExactCast {
    private static final DateTimeFormatter ISO_MOMENT = new DateTimeFormatterBuilder()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .appendPattern("[[' ']['T']")
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .appendPattern("[XXXXX][X]]")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);
    private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");
    private static final int[] NANOS_PER_DIGIT = {
        1_000_000_000, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000
    };

    private ExactCast() {}

    /**
     * The value as one of the type {@code to}.
     *
     * @param from the kind of its column, which tells JSON text from a string
     * @throws Refused if it would change
     */
    public static Object cast(Object value, Kind from, SqlType to) {
        Object converted;
        try {
            converted = value instanceof UnreadableValue ? null : convert(value, from, to);
        } catch (SqlError | ArithmeticException | IllegalArgumentException | DateTimeException e) {
            converted = null;
        }
        if (converted == null) {
            throw new RejectedRow(
                    Values.excerpt(value) + " does not fit " + (to.equals(Column.SINGLE) ? "REAL" : to) + " unchanged");
        }
        return converted;
    }

    private static @Nullable Object convert(Object value, Kind from, SqlType to) {
        return switch (to.kind()) {
            case VARCHAR, UNKNOWN -> text(value, from, to.precision());
            case SMALLINT, INTEGER, BIGINT -> Numbers.checked(integer(value), to.kind());
            case DOUBLE, WHOLE -> real(value, to.equals(Column.SINGLE));
            case DECIMAL -> sized(decimal(value), to);
            case BOOLEAN -> truth(value);
            case UUID ->
                value instanceof String text && UUID.fromString(text).toString().equals(text) ? text : null;
            case VARBINARY ->
                value instanceof Bytes bytes && within(bytes.array().length, to.precision()) ? bytes : null;
            case DATE, TIMESTAMP, TIMESTAMPTZ -> moment(value, to);
            case TIME -> {
                Object time = value instanceof String text ? LocalTime.parse(text) : value;
                yield time instanceof LocalTime clock && hasDigits(clock, to.precision()) ? clock : null;
            }
            case INTERVAL -> {
                Object span = value instanceof String
                        ? Casts.cast(value, SqlType.VARCHAR, to, Casts.Mode.EXPLICIT, ZoneOffset.UTC)
                        : value;
                yield span instanceof Interval && Values.text(span).equals(Values.text(value)) ? span : null;
            }
            case ARRAY -> array(value, from, to.scalar());
            case JSON, MIXED ->
                from == Kind.VARCHAR && value instanceof String text
                        ? JsonText.parseValue(text)
                        : new Json(ExportJson.plain(value instanceof Long ? Json.datumOf(value) : value));
        };
    }

    private static @Nullable SqlArray array(Object value, Kind from, SqlType element) {
        Object datum = from == Kind.VARCHAR && value instanceof String text ? JsonText.parseValue(text) : value;
        return Json.datumOf(datum) instanceof List<?> items
                ? SqlArray.of(items, element, item -> element(item, element))
                : null;
    }

    /** PostgreSQL writes binary in JSON as text in hexadecimal. */
    private static Object element(Object datum, SqlType to) {
        boolean hexadecimal = to.kind() == Kind.VARBINARY && datum instanceof String text && text.startsWith("\\x");
        return cast(
                hexadecimal
                        ? Casts.cast(datum, SqlType.VARCHAR, SqlType.VARBINARY, Casts.Mode.EXPLICIT, ZoneOffset.UTC)
                        : datum,
                Kind.JSON,
                to);
    }

    private static @Nullable String text(Object value, Kind from, int length) {
        String text = value instanceof String string
                ? string
                : from == Kind.MIXED || from == Kind.JSON || from == Kind.ARRAY
                        ? ExportJson.write(value)
                        : Values.text(value);
        return within(text.length(), length) || within(text.codePointCount(0, text.length()), length) ? text : null;
    }

    private static boolean within(int size, int limit) {
        return limit == SqlType.ANY || size <= limit;
    }

    private static long integer(Object value) {
        if (value instanceof Long number) {
            return number;
        }
        return value instanceof Double real && Numbers.isLong(real)
                ? real.longValue()
                : decimal(value).longValueExact();
    }

    private static BigDecimal decimal(Object value) {
        if (value instanceof Number number) {
            return Numbers.decimal(number);
        } else if (value instanceof Boolean truth) {
            return truth ? BigDecimal.ONE : BigDecimal.ZERO;
        } else if (value instanceof String text) {
            BigDecimal number = Numbers.checked(new BigDecimal(text));
            // The zeros of a postcode such as 01234 are part of it.
            if (number.toPlainString().equals(text)) {
                return number;
            }
        }
        throw new NumberFormatException();
    }

    private static @Nullable BigDecimal sized(BigDecimal number, SqlType type) {
        if (type.precision() == SqlType.ANY) {
            return number;
        }
        BigDecimal scaled = number.setScale(Math.max(0, type.scale()), RoundingMode.UNNECESSARY);
        return scaled.signum() == 0 || scaled.precision() <= type.precision() ? scaled : null;
    }

    private static @Nullable Double real(Object value, boolean single) {
        Double real = value instanceof Double same
                ? same
                : value instanceof String text && NOT_FINITE.contains(text)
                        ? Double.valueOf(text)
                        : Numbers.heldAsDouble(decimal(value));
        return real == null || !single || real.equals(widen(real.floatValue())) ? real : null;
    }

    /** The double with the same shortest decimal form as the float: 0.1, not 0.10000000149. */
    public static Double widen(float single) {
        return Double.valueOf(NumberOutput.toString(single, true));
    }

    private static @Nullable Boolean truth(Object value) {
        if (value instanceof Boolean truth) {
            return truth;
        } else if (value.equals("true") || value.equals("false")) {
            return value.equals("true");
        }
        long number = integer(value);
        return (number == 0 || number == 1) ? Boolean.valueOf(number == 1) : null;
    }

    private static @Nullable Object moment(Object value, SqlType to) {
        TemporalAccessor given = value instanceof String text
                ? ISO_MOMENT.parseBest(text, OffsetDateTime::from, LocalDateTime::from, LocalDate::from)
                : value instanceof TemporalAccessor temporal ? temporal : null;
        OffsetDateTime time;
        if (given instanceof OffsetDateTime zoned) {
            // A type without a time zone would lose the text's offset.
            if (value instanceof String && to.kind() != Kind.TIMESTAMPTZ) {
                return null;
            }
            time = zoned;
        } else if (given instanceof LocalDateTime local) {
            time = local.atOffset(ZoneOffset.UTC);
        } else if (given instanceof LocalDate date) {
            time = date.atStartOfDay().atOffset(ZoneOffset.UTC);
        } else {
            return null;
        }
        if (Times.isInfinite(time) || !hasDigits(time, to.precision())) {
            return null;
        } else if (to.kind() == Kind.TIMESTAMPTZ) {
            return time;
        }
        LocalDateTime utc = time.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime();
        return to.kind() == Kind.TIMESTAMP
                ? utc
                : utc.toLocalTime().equals(LocalTime.MIDNIGHT) ? utc.toLocalDate() : null;
    }

    private static boolean hasDigits(TemporalAccessor time, int precision) {
        int digits = precision == SqlType.ANY ? 6 : Math.min(precision, 6);
        return time.get(ChronoField.NANO_OF_SECOND) % NANOS_PER_DIGIT[digits] == 0;
    }
}
