package org.rethinksql.internal.jdbc;

import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.WireJson;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.TypedValue;

/** Turns the Java objects that an application passes into SQL values. */
final class JavaValues {
    static final TypedValue NULL = new TypedValue(null, SqlType.UNKNOWN);

    private static final int DEEPEST_JSON = WireJson.MAX_DEPTH / 2;

    /** The classes whose Java arrays are typed arrays. */
    private static final Map<Class<?>, SqlType> ELEMENT_TYPES = Map.ofEntries(
            Map.entry(boolean.class, SqlType.BOOLEAN),
            Map.entry(Boolean.class, SqlType.BOOLEAN),
            Map.entry(short.class, SqlType.SMALLINT),
            Map.entry(Short.class, SqlType.SMALLINT),
            Map.entry(int.class, SqlType.INTEGER),
            Map.entry(Integer.class, SqlType.INTEGER),
            Map.entry(long.class, SqlType.BIGINT),
            Map.entry(Long.class, SqlType.BIGINT),
            Map.entry(BigInteger.class, SqlType.DECIMAL),
            Map.entry(BigDecimal.class, SqlType.DECIMAL),
            Map.entry(float.class, SqlType.DOUBLE),
            Map.entry(Float.class, SqlType.DOUBLE),
            Map.entry(double.class, SqlType.DOUBLE),
            Map.entry(Double.class, SqlType.DOUBLE),
            Map.entry(String.class, SqlType.VARCHAR),
            Map.entry(UUID.class, SqlType.UUID),
            Map.entry(byte[].class, SqlType.VARBINARY),
            Map.entry(LocalDate.class, SqlType.DATE),
            Map.entry(Date.class, SqlType.DATE),
            Map.entry(LocalTime.class, SqlType.TIME),
            Map.entry(Time.class, SqlType.TIME),
            Map.entry(LocalDateTime.class, SqlType.TIMESTAMP),
            Map.entry(OffsetDateTime.class, SqlType.TIMESTAMPTZ),
            Map.entry(ZonedDateTime.class, SqlType.TIMESTAMPTZ),
            Map.entry(Instant.class, SqlType.TIMESTAMPTZ),
            Map.entry(Duration.class, SqlType.INTERVAL),
            Map.entry(Period.class, SqlType.INTERVAL));

    private JavaValues() {}

    /** The content of a Clob. An {@code oid} column holds it as UTF-8. */
    private record LargeText(String text) {}

    /** Text takes the type that its context wants, as a literal does. A java.sql time stays a {@link LegacyTime}. */
    static TypedValue of(@Nullable Object value) {
        if (value == null) {
            return NULL;
        } else if (value instanceof CharSequence || value instanceof Character || value instanceof URL) {
            return new TypedValue(value.toString(), SqlType.UNKNOWN);
        } else if (value instanceof Number number) {
            return number(number);
        } else if (value instanceof Boolean) {
            return new TypedValue(value, SqlType.BOOLEAN);
        } else if (value instanceof byte[] bytes) {
            return new TypedValue(new Bytes(bytes.clone()), SqlType.VARBINARY);
        } else if (value instanceof UUID) {
            return new TypedValue(value.toString(), SqlType.UUID);
        } else if (value instanceof Enum<?> constant) {
            return of(constant.name());
        } else if (value instanceof java.util.Date moment) {
            return legacy(moment, null);
        } else if (value instanceof Calendar calendar) {
            return legacy(calendar.getTime(), calendar);
        } else if (value instanceof Map
                || value instanceof Collection
                || value.getClass().isArray()) {
            SqlType type = arrayType(value.getClass());
            return type.hasValidElements()
                    ? new TypedValue(array(value), type)
                    : new TypedValue(new Json(json(value, 0)), SqlType.JSON);
        } else if (value instanceof JdbcArray array) {
            return array.asParameter();
        } else if (PgjdbcObjects.isOne(value.getClass())) {
            return PgjdbcObjects.parameter(value);
        } else if (value instanceof Clob) {
            return new TypedValue(new LargeText((String) contentOf(value)), SqlType.UNKNOWN);
        }
        TypedValue time = time(value);
        return time == null ? of(contentOf(value)) : time;
    }

    /** The value as it would be in a column of a {@link Types} type. */
    static TypedValue converted(TypedValue given, int jdbcType, int scale, ZoneId zone) {
        TypedValue natural = given;
        SqlType target = JdbcType.targetOf(jdbcType);
        if (natural.value() == null || target.kind() == Kind.UNKNOWN) {
            return natural;
        }
        if (natural.value() instanceof LargeText) {
            return natural;
        } else if (natural.value() instanceof String text && (jdbcType == Types.CLOB || jdbcType == Types.NCLOB)) {
            return new TypedValue(new LargeText(text), SqlType.UNKNOWN);
        } else if (natural.value() instanceof LegacyTime time) {
            // TIMESTAMP is also the code of TIMESTAMP WITH TIME ZONE, so the column still decides.
            if (target.kind() == Kind.TIMESTAMP) {
                return natural;
            }
            natural = time.as(target.kind());
        }
        Kind kind = natural.type().kind();
        if (target.kind() == Kind.TIMESTAMP && (kind == Kind.TIMESTAMPTZ || kind == Kind.UNKNOWN)) {
            return natural;
        }
        Object converted =
                Casts.cast(Objects.requireNonNull(natural.value()), natural.type(), target, Casts.Mode.EXPLICIT, zone);
        if (scale >= 0 && converted instanceof BigDecimal decimal) {
            converted = Numbers.round(decimal, scale, RoundingMode.HALF_UP);
        }
        return new TypedValue(converted, target.kind() == Kind.VARCHAR ? SqlType.UNKNOWN : target);
    }

    static TypedValue legacy(java.util.@Nullable Date moment, @Nullable Calendar zone) {
        if (moment == null) {
            return NULL;
        }
        OffsetDateTime time = LegacyTime.read(moment, zone);
        if (moment instanceof Time) {
            return new TypedValue(time.toLocalTime(), SqlType.TIME);
        } else if (moment instanceof Date) {
            OffsetDateTime midnight = LegacyTime.read(
                    LegacyTime.moment(Times.checked(time.toLocalDate().atStartOfDay()), zone), zone);
            return new TypedValue(new LegacyTime(midnight, Kind.DATE), SqlType.DATE);
        }
        OffsetDateTime rounded = (OffsetDateTime) Objects.requireNonNull(of(time).value());
        return new TypedValue(new LegacyTime(rounded, Kind.TIMESTAMPTZ), SqlType.TIMESTAMPTZ);
    }

    private static TypedValue number(Number number) {
        if (number instanceof Integer || number instanceof AtomicInteger) {
            return new TypedValue(number.longValue(), SqlType.INTEGER);
        } else if (number instanceof Long || number instanceof AtomicLong) {
            return new TypedValue(number.longValue(), SqlType.BIGINT);
        } else if (number instanceof Short || number instanceof Byte) {
            return new TypedValue(number.longValue(), SqlType.SMALLINT);
        } else if (number instanceof Double) {
            return new TypedValue(number, SqlType.DOUBLE);
        } else if (number instanceof Float) {
            // 0.1f means 0.1, not 0.10000000149011612.
            return new TypedValue(Double.valueOf(number.toString()), SqlType.DOUBLE);
        } else if (number instanceof BigInteger integer) {
            return number(new BigDecimal(integer));
        } else if (number instanceof BigDecimal decimal) {
            BigDecimal checked = Numbers.checked(decimal);
            return new TypedValue(checked.scale() < 0 ? checked.setScale(0) : checked, SqlType.DECIMAL);
        }
        throw unknownClass(number);
    }

    @SuppressWarnings("JavaPeriodGetDays") // Its months are read too.
    private static @Nullable TypedValue time(Object value) {
        try {
            if (value instanceof LocalDate date) {
                Times.checked(date);
                return new TypedValue(date, SqlType.DATE);
            } else if (value instanceof LocalTime) {
                return inMicroseconds(
                        value.equals(LocalTime.MAX) ? LocalTime.MAX.truncatedTo(ChronoUnit.MICROS) : value,
                        SqlType.TIME);
            } else if (value instanceof LocalDateTime time) {
                return inMicroseconds(Times.checked(time), SqlType.TIMESTAMP);
            } else if (value instanceof OffsetDateTime time) {
                Times.checked(time.toLocalDateTime());
                return inMicroseconds(time, SqlType.TIMESTAMPTZ);
            } else if (value instanceof ZonedDateTime time) {
                return time(time.toOffsetDateTime());
            } else if (value instanceof Instant instant) {
                return time(instant.atOffset(ZoneOffset.UTC));
            } else if (value instanceof Duration duration) {
                long micros = Math.addExact(
                        Math.multiplyExact(duration.toSeconds(), 1_000_000L), (duration.toNanosPart() + 500) / 1000);
                return new TypedValue(new Interval(0, 0, micros), SqlType.INTERVAL);
            } else if (value instanceof Period period) {
                return new TypedValue(
                        new Interval(Math.toIntExact(period.toTotalMonths()), period.getDays(), 0), SqlType.INTERVAL);
            }
            return null;
        } catch (ArithmeticException | DateTimeException e) {
            throw new SqlError(SqlState.DATETIME_OUT_OF_RANGE, value + " is out of range", e);
        }
    }

    private static TypedValue inMicroseconds(Object time, SqlType type) {
        return new TypedValue(Casts.cast(time, type, type, Casts.Mode.ASSIGNMENT, ZoneOffset.UTC), type);
    }

    /** What a large object, a stream or an array holds. */
    private static Object contentOf(Object holder) {
        try {
            if (holder instanceof Blob blob) {
                return Streams.bytes(blob.getBinaryStream(), Streams.ALL);
            } else if (holder instanceof Clob clob) {
                return Streams.text(clob.getCharacterStream(), Streams.ALL);
            } else if (holder instanceof InputStream stream) {
                return Streams.bytes(stream, Streams.ALL);
            } else if (holder instanceof Reader reader) {
                return Streams.text(reader, Streams.ALL);
            } else if (holder instanceof Array array) {
                return array.getArray();
            }
        } catch (SQLException e) {
            throw new SqlError(SqlState.IO_ERROR, "Cannot read a parameter: " + e.getMessage(), e);
        }
        throw unknownClass(holder);
    }

    /** The array type for a class such as {@code long[][]}. It is not valid unless the class fixes the elements' type. */
    private static SqlType arrayType(Class<?> javaClass) {
        return javaClass.isArray() && javaClass != byte[].class
                ? SqlType.arrayOf(arrayType(javaClass.getComponentType()))
                : ELEMENT_TYPES.getOrDefault(javaClass, SqlType.MIXED);
    }

    private static SqlArray array(Object javaArray) {
        boolean nested = arrayType(javaArray.getClass()).dimensions() > 1;
        List<@Nullable Object> items = new ArrayList<>();
        for (int index = 0; index < java.lang.reflect.Array.getLength(javaArray); index++) {
            Object item = java.lang.reflect.Array.get(javaArray, index);
            items.add(nested && item != null ? array(item) : settled(of(item)).value());
        }
        return new SqlArray(items);
    }

    private static @Nullable Object json(@Nullable Object value, int depth) {
        if (depth > DEEPEST_JSON) {
            throw new SqlError(SqlState.LIMIT_EXCEEDED, "A parameter is nested more than " + DEEPEST_JSON + " deep");
        }
        if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            for (Map.Entry<?, ?> field : map.entrySet()) {
                if (!(field.getKey() instanceof String name)) {
                    throw new SqlError(SqlState.INVALID_CAST, "The keys of a Map parameter must be Strings");
                }
                fields.put(name, json(field.getValue(), depth + 1));
            }
            return fields;
        }
        Object array = value instanceof Collection<?> items ? items.toArray() : value;
        if (array != null && array.getClass().isArray() && !(array instanceof byte[])) {
            List<@Nullable Object> items = new ArrayList<>();
            for (int index = 0; index < java.lang.reflect.Array.getLength(array); index++) {
                items.add(json(java.lang.reflect.Array.get(array, index), depth + 1));
            }
            return items;
        }
        return Json.datumOf(settled(of(value)).value());
    }

    /** Connector/J writes a double into the SQL as Java prints it. With no exponent, that is an exact DECIMAL. */
    static TypedValue asLiteral(TypedValue value) {
        if (!(value.value() instanceof Double number)
                || !(number == 0 || (Math.abs(number) >= 1e-3 && Math.abs(number) < 1e7))) {
            return value;
        }
        BigDecimal digits = Numbers.decimal(number);
        return new TypedValue(digits.setScale(Math.max(1, digits.scale())), SqlType.DECIMAL);
    }

    /** Whether a value's form depends on the type of the column that it meets. */
    static boolean needsType(TypedValue value) {
        return value.value() instanceof LegacyTime || value.value() instanceof LargeText;
    }

    static TypedValue resolved(TypedValue value, SqlType wanted) {
        if (value.value() instanceof LargeText large) {
            return of(wanted.kind() == Kind.VARBINARY ? large.text().getBytes(StandardCharsets.UTF_8) : large.text());
        }
        return value.value() instanceof LegacyTime time ? time.as(wanted.kind()) : value;
    }

    /** The value, with a {@link LegacyTime} converted to its default type. */
    static TypedValue settled(TypedValue value) {
        return resolved(value, SqlType.UNKNOWN);
    }

    private static SqlError unknownClass(Object value) {
        return new SqlError(
                SqlState.INVALID_CAST,
                "There is no SQL type for a " + value.getClass().getName());
    }
}
