package org.rethinksql.internal.jdbc;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.PostgresText;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TimeText;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Values;
import org.rethinksql.internal.value.Variant;

/** Turns a SQL value that is not NULL into the Java class that a getter asks for. */
class Getters {
    private final CastSettings casts;

    Getters(CastSettings casts) {
        this.casts = casts;
    }

    /** The getters of the mode's driver, with its default properties. */
    static Getters of(CastSettings casts) {
        return switch (Product.of(casts.mode())) {
            case RETHINKDB -> new Getters(casts);
            case POSTGRESQL -> new PostgresGetters(casts);
            case MYSQL -> new MySqlGetters(casts, true, null);
        };
    }

    final CastSettings casts() {
        return casts;
    }

    /** A result's column as the driver shows it. */
    ResultColumn shown(ResultColumn column) {
        return column;
    }

    /** A value as the driver holds it for a column of this type. */
    Object held(Object value, SqlType type) {
        return value;
    }

    JdbcType describe(SqlType type, @Nullable ColumnSchema column) {
        return JdbcType.of(type, column, casts.mode());
    }

    String text(Object value, SqlType type) {
        if (type.variant() == Variant.LARGE_OBJECT) {
            return Lobs.text(((Bytes) value).array());
        }
        if (type.variant() != Variant.NONE || casts.mode().has(SqlMode.Choice.POSTGRESQL_TEXT)) {
            return PostgresText.of(value, type, casts.zone());
        }
        return value instanceof String text ? text : (String) cast(value, type, SqlType.VARCHAR);
    }

    boolean truth(Object value, SqlType type) {
        if (value instanceof Boolean truth) {
            return truth;
        } else if (value instanceof Number number && (number.doubleValue() == 0 || number.doubleValue() == 1)) {
            return number.doubleValue() == 1;
        }
        return (Boolean) cast(text(value, type), SqlType.VARCHAR, SqlType.BOOLEAN);
    }

    /**
     * A fraction is dropped where the column's type says that it may have one, as PostgreSQL's driver does. In a column
     * that is listed as BIGINT or VARCHAR, the caller cannot know, so it is an error.
     */
    long whole(Object value, SqlType type, long min, long max) {
        long whole;
        if (value instanceof Long number) {
            whole = number;
        } else if (value instanceof Double number && Numbers.isLong(number)) {
            whole = number.longValue();
        } else {
            BigDecimal exact = decimal(value, type);
            BigDecimal truncated = Numbers.round(exact, 0, RoundingMode.DOWN);
            if (type.kind() != Kind.DECIMAL && type.kind() != Kind.DOUBLE && truncated.compareTo(exact) != 0) {
                throw new SqlError(
                        SqlState.NUMERIC_OUT_OF_RANGE,
                        Values.excerpt(value) + " is not a whole number. Read it with getDouble or getBigDecimal");
            }
            if (truncated.toBigInteger().bitLength() >= Long.SIZE) {
                throw outOfRange(value, min, max);
            }
            whole = truncated.longValue();
        }
        if (whole < min || whole > max) {
            throw outOfRange(value, min, max);
        }
        return whole;
    }

    private static SqlError outOfRange(Object value, Number min, Number max) {
        return new SqlError(
                SqlState.NUMERIC_OUT_OF_RANGE, Values.excerpt(value) + " is not between " + min + " and " + max);
    }

    double real(Object value, SqlType type) {
        if (value instanceof Double number) {
            // A REAL is read from its text, as PostgreSQL's driver does, so that 0.1 stays 0.1.
            return type.variant() == Variant.REAL ? Double.parseDouble(text(value, type)) : number;
        }
        return value instanceof Boolean truth ? (truth ? 1 : 0) : (Double) cast(value, type, SqlType.DOUBLE);
    }

    float single(Object value, SqlType type) {
        double real = real(value, type);
        if (Double.isFinite(real) && Float.isInfinite((float) real)) {
            throw outOfRange(value, -Float.MAX_VALUE, Float.MAX_VALUE);
        }
        return (float) real;
    }

    BigDecimal decimal(Object value, SqlType type) {
        if (value instanceof Boolean truth) {
            return truth ? BigDecimal.ONE : BigDecimal.ZERO;
        } else if (value instanceof Double number && type.kind() == Kind.WHOLE && Numbers.isLong(number)) {
            return BigDecimal.valueOf(number.longValue());
        }
        if (type.variant() == Variant.REAL) {
            return decimal(real(value, type), SqlType.DOUBLE);
        }
        return value instanceof Number number
                ? Numbers.decimal(number)
                : (BigDecimal) cast(value, type, SqlType.DECIMAL);
    }

    byte[] bytes(Object value, SqlType type) {
        return value instanceof Bytes bytes
                ? bytes.array().clone()
                : text(value, type).getBytes(StandardCharsets.UTF_8);
    }

    Timestamp timestamp(Object value, SqlType type, @Nullable Calendar calendar) {
        Object time = temporal(value, type, calendar);
        return time instanceof OffsetDateTime instant
                ? LegacyTime.moment(instant)
                : LegacyTime.moment(clock(time, calendar), calendar);
    }

    Date date(Object value, SqlType type, @Nullable Calendar calendar) {
        Object time = temporal(value, type, calendar);
        if (time instanceof LocalTime) {
            throw cannotRead(value, type, Date.class);
        }
        return new Date(LegacyTime.moment(clock(time, calendar).toLocalDate().atStartOfDay(), calendar)
                .getTime());
    }

    Time time(Object value, SqlType type, @Nullable Calendar calendar) {
        Object time = value instanceof String || value instanceof Interval
                ? timeText(value, type)
                : temporal(value, type, calendar);

        return new Time(
                LegacyTime.moment(LocalDate.EPOCH.atTime(clock(time, calendar).toLocalTime()), calendar)
                        .getTime());
    }

    private Object temporal(Object value, SqlType type, @Nullable Calendar calendar) {
        if (value instanceof Temporal) {
            return value;
        }
        ZoneId clocks = calendar == null
                ? ZoneId.systemDefault()
                : calendar.getTimeZone().toZoneId();
        return TimeText.parse(text(value, type), Kind.TIMESTAMPTZ, CastSettings.of(clocks));
    }

    private static LocalDateTime clock(Object time, @Nullable Calendar calendar) {
        if (time instanceof OffsetDateTime instant) {
            return LegacyTime.read(LegacyTime.moment(instant), calendar).toLocalDateTime();
        }
        return time instanceof LocalTime ofDay ? LocalDate.EPOCH.atTime(ofDay) : Times.local(time, ZoneOffset.UTC);
    }

    /** The value in the class that {@link JdbcType} names, except that a fraction in a WHOLE column is a Double. */
    Object object(Object value, SqlType type) {
        return switch (type.kind()) {
            case BOOLEAN, BIGINT, DECIMAL -> value;
            case DOUBLE -> type.variant() == Variant.REAL ? (Object) single(value, type) : value;
            case VARCHAR -> text(value, type);
            case ARRAY ->
                casts.mode().has(SqlMode.Choice.POSTGRESQL_TYPES)
                        ? as(value, type, java.sql.Array.class)
                        : text(value, type);
            case SMALLINT, INTEGER -> Math.toIntExact((Long) value);
            case WHOLE -> Numbers.isLong((Double) value) ? (Object) ((Double) value).longValue() : value;
            case UNKNOWN, MIXED, JSON, INTERVAL -> text(value, type);
            case UUID -> UUID.fromString((String) value);
            case VARBINARY -> bytes(value, type);
            case DATE -> date(value, type, null);
            case TIME -> time(value, type, null);
            case TIMESTAMP, TIMESTAMPTZ -> timestamp(value, type, null);
        };
    }

    @SuppressWarnings("unchecked") // Class.cast refuses the box of a primitive class.
    <T> T as(Object value, SqlType type, Class<T> wanted) {
        Object converted = switch (wanted.getName()) {
            case "java.lang.String" -> text(value, type);
            case "java.lang.Boolean", "boolean" -> truth(value, type);
            case "java.lang.Byte", "byte" -> (byte) exact(value, type, Byte.MIN_VALUE, Byte.MAX_VALUE);
            case "java.lang.Short", "short" -> (short) exact(value, type, Short.MIN_VALUE, Short.MAX_VALUE);
            case "java.lang.Integer", "int" -> (int) exact(value, type, Integer.MIN_VALUE, Integer.MAX_VALUE);
            case "java.lang.Long", "long" -> exact(value, type, Long.MIN_VALUE, Long.MAX_VALUE);
            case "java.lang.Float", "float" -> single(value, type);
            case "java.lang.Double", "double" -> real(value, type);
            case "java.math.BigDecimal" -> decimal(value, type);
            case "java.math.BigInteger" -> bigInteger(value, type);
            case "[B" -> bytes(value, type);
            case "java.util.UUID" -> UUID.fromString((String) cast(value, type, SqlType.UUID));
            case "java.sql.Date" -> date(value, type, null);
            case "java.sql.Time" -> time(value, type, null);
            case "java.sql.Timestamp" -> timestamp(value, type, null);
            case "java.util.Date" ->
                java.util.Date.from(timestamp(value, type, null).toInstant());
            case "java.util.Calendar" ->
                new Calendar.Builder().setInstant(timestamp(value, type, null)).build();
            case "java.time.LocalDate" -> day(value, type);
            case "java.time.LocalTime" -> timeOfDay(value, type);
            case "java.time.LocalDateTime" -> cast(value, type, SqlType.TIMESTAMP);
            case "java.time.OffsetDateTime" -> instant(value, type);
            case "java.time.ZonedDateTime" -> instant(value, type).toZonedDateTime();
            case "java.time.OffsetTime" -> instant(value, type).toOffsetTime();
            case "java.time.Instant" -> instant(value, type).toInstant();
            case "java.time.Duration", "java.time.Period" -> span(value, type, wanted);
            case "java.sql.Blob" -> new MemoryBlob(bytes(value, type));
            case "java.sql.Clob", "java.sql.NClob" -> new MemoryClob(text(value, type));
            case "java.sql.Array" ->
                value instanceof SqlArray array
                        ? new JdbcArray(type.scalar(), array, casts)
                        : JdbcArray.of(as(value, type, List.class), casts);
            case "java.io.InputStream" -> new ByteArrayInputStream(bytes(value, type));
            case "java.io.Reader" -> new StringReader(text(value, type));
            case "java.util.Map", "java.util.List" -> plain(((Json) cast(value, type, SqlType.JSON)).datum());
            default -> wanted.isArray() ? array(value, type, wanted) : object(value, type);
        };
        if (converted == null || (!wanted.isPrimitive() && !wanted.isInstance(converted)) || wanted == char.class) {
            throw cannotRead(value, type, wanted);
        }
        return (T) converted;
    }

    private long exact(Object value, SqlType type, long min, long max) {
        return whole(value instanceof Long ? value : decimal(value, type), SqlType.WHOLE, min, max);
    }

    private BigInteger bigInteger(Object value, SqlType type) {
        try {
            return decimal(value, type).toBigIntegerExact();
        } catch (ArithmeticException e) {
            throw new SqlError(SqlState.NUMERIC_OUT_OF_RANGE, Values.excerpt(value) + " is not a whole number", e);
        }
    }

    /** RethinkDB has no dates, so applications store midnight for one. Any other time of day would be lost. */
    private @Nullable LocalDate day(Object value, SqlType type) {
        if (value instanceof LocalDate date) {
            return date;
        } else if (value instanceof LocalDateTime time) {
            return time.toLocalDate();
        }
        LocalDateTime time =
                value instanceof OffsetDateTime stored && stored.toLocalTime().equals(LocalTime.MIDNIGHT)
                        ? stored.toLocalDateTime()
                        : (LocalDateTime) cast(value, type, SqlType.TIMESTAMP);
        return time.toLocalTime().equals(LocalTime.MIDNIGHT) ? time.toLocalDate() : null;
    }

    private @Nullable Object timeOfDay(Object value, SqlType type) {
        boolean dateless =
                value instanceof LocalTime || (value instanceof String text && text.matches("\\s*\\d\\d?:.*"));
        return dateless || value instanceof Interval ? timeText(value, type) : null;
    }

    /** Reads a value's text as a time of day. MySQL's TIMEDIFF gives an interval, which may be one. */
    private Object timeText(Object value, SqlType type) {
        return cast(value instanceof Interval ? Values.text(value) : value, type, SqlType.TIME);
    }

    /** A time without a zone is taken to be in UTC, as PostgreSQL's driver does. */
    OffsetDateTime instant(Object value, SqlType type) {
        return Times.forApplication(
                value instanceof LocalDateTime || value instanceof LocalDate
                        ? Times.local(value, casts.zone()).atOffset(ZoneOffset.UTC)
                        : (OffsetDateTime) cast(value, type, SqlType.TIMESTAMPTZ));
    }

    private @Nullable Object span(Object value, SqlType type, Class<?> wanted) {
        Interval span = (Interval) cast(value, type, SqlType.INTERVAL);
        if (wanted == Period.class) {
            return span.micros() == 0 ? Period.of(span.months() / 12, span.months() % 12, span.days()) : null;
        }
        return span.months() == 0 ? Duration.ofDays(span.days()).plus(span.micros(), ChronoUnit.MICROS) : null;
    }

    private Object array(Object value, SqlType type, Class<?> wanted) {
        Class<?> element = wanted.getComponentType();
        // Object[] and String[] hold an array's elements as its JSON has them.
        boolean typed = value instanceof SqlArray && element != Object.class && element != String.class;
        Object datum = typed ? ((SqlArray) value).items() : ((Json) cast(value, type, SqlType.JSON)).datum();
        if (!(datum instanceof List<?> items)) {
            throw cannotRead(value, type, wanted);
        }
        Object array = java.lang.reflect.Array.newInstance(element, items.size());
        for (int index = 0; index < items.size(); index++) {
            Object item = items.get(index);
            if (item != null) {
                SqlType itemType = !typed ? SqlType.MIXED : (item instanceof SqlArray ? type : type.scalar());
                java.lang.reflect.Array.set(
                        array, index, element == Object.class ? plain(item) : as(item, itemType, element));
            } else if (element.isPrimitive()) {
                throw cannotRead(value, type, wanted);
            }
        }
        return array;
    }

    /** A copy of a datum in everyday classes: a whole number is a Long, and binary is a byte array. */
    private static @Nullable Object plain(@Nullable Object datum) {
        if (datum instanceof Map<?, ?> object) {
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            object.forEach((name, field) -> fields.put((String) name, plain(field)));
            return fields;
        } else if (datum instanceof List<?> items) {
            List<@Nullable Object> copy = new ArrayList<>();
            items.forEach(item -> copy.add(plain(item)));
            return copy;
        } else if (datum instanceof Double number && Numbers.isLong(number)) {
            return number.longValue();
        }
        return datum instanceof Bytes bytes ? bytes.array().clone() : datum;
    }

    final Object cast(Object value, SqlType from, SqlType to) {
        // Text in a mixed column is shown as it is, so it is parsed as it is shown.
        return Casts.cast(value, value instanceof String ? SqlType.VARCHAR : from, to, Casts.Mode.EXPLICIT, casts);
    }

    static SqlError cannotRead(Object value, SqlType type, Class<?> wanted) {
        return new SqlError(
                SqlState.INVALID_CAST,
                "The " + type.name() + " " + Values.excerpt(value) + " cannot be read as " + wanted.getTypeName());
    }
}
