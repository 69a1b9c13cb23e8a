package org.rethinksql.internal.jdbc;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.sql.Date;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.temporal.Temporal;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlCasts;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Variants;

/** The getters of MySQL's driver, where they differ from ours. */
final class MySqlGetters extends Getters {
    private final boolean tinyIntIsBoolean;
    private final @Nullable Calendar clock;

    /** {@code clock} has the zone in which a DATETIME is read as a Timestamp. Null means the JVM's. */
    MySqlGetters(CastSettings casts, boolean tinyIntIsBoolean, @Nullable Calendar clock) {
        super(casts);
        this.tinyIntIsBoolean = tinyIntIsBoolean;
        this.clock = clock;
    }

    /** A condition is a number. */
    @Override
    ResultColumn shown(ResultColumn column) {
        return column.source() == null
                        && column.type().kind() == Kind.BOOLEAN
                        && column.type().declared() == null
                ? new ResultColumn(column.label(), SqlType.BIGINT, column.nullable(), null, null)
                : column;
    }

    @Override
    Object held(Object value, SqlType type) {
        return value instanceof Boolean truth && type.kind() == Kind.BIGINT ? (Object) (truth ? 1L : 0L) : value;
    }

    @Override
    JdbcType describe(SqlType type, @Nullable ColumnSchema column) {
        return MySqlJdbcTypes.of(type, tinyIntIsBoolean);
    }

    @Override
    String text(Object value, SqlType type) {
        String own = Variants.text(value, type);
        if (own != null) {
            return own;
        }
        return value instanceof Bytes bytes
                ? new String(bytes.array(), StandardCharsets.UTF_8)
                : MySqlCasts.text(value, type, casts().zone());
    }

    @Override
    boolean truth(Object value, SqlType type) {
        if (value instanceof String text && text.matches("(?i)y|yes|t|true|n|no|f|false")) {
            return text.matches("(?i)[yt].*");
        }
        double number = real(value, type);
        return number > 0 || number == -1;
    }

    @Override
    long whole(Object value, SqlType type, long min, long max) {
        return isText(value)
                ? super.whole(decimal(value, type), SqlType.DECIMAL, min, max)
                : super.whole(value, type, min, max);
    }

    @Override
    double real(Object value, SqlType type) {
        return isText(value) || value instanceof Temporal
                ? decimal(value, type).doubleValue()
                : super.real(value, type);
    }

    /** Empty text is 0, and any other must be a number as a whole. */
    @Override
    BigDecimal decimal(Object value, SqlType type) {
        if (isText(value)) {
            String text = text(value, type);
            return text.isEmpty() ? BigDecimal.ZERO : (BigDecimal) cast(text, SqlType.VARCHAR, SqlType.DECIMAL);
        } else if (value instanceof Temporal) {
            throw cannotRead(value, type, BigDecimal.class);
        }
        return super.decimal(value, type);
    }

    private static boolean isText(Object value) {
        return value instanceof String || value instanceof Bytes;
    }

    /** The bytes of a BIT are its bits. */
    @Override
    byte[] bytes(Object value, SqlType type) {
        if (!(type.declared() instanceof MySqlType own && own.base() == MySqlType.Base.BIT)) {
            return super.bytes(value, type);
        }
        BigInteger bits = decimal(value, type).toBigInteger();
        byte[] bytes = new byte[(Math.max(own.width(), 1) + Byte.SIZE - 1) / Byte.SIZE];
        for (int i = 0; i < bytes.length; i++) {
            bytes[bytes.length - 1 - i] = bits.shiftRight(i * Byte.SIZE).byteValue();
        }
        return bytes;
    }

    @Override
    Timestamp timestamp(Object value, SqlType type, @Nullable Calendar calendar) {
        return super.timestamp(yearAsDate(value, type), type, calendar == null ? clock : calendar);
    }

    @Override
    Date date(Object value, SqlType type, @Nullable Calendar calendar) {
        return super.date(value instanceof LocalTime ? LocalDate.EPOCH : yearAsDate(value, type), type, calendar);
    }

    private static Object yearAsDate(Object value, SqlType type) {
        return value instanceof Long year && MySqlType.of(type).base() == MySqlType.Base.YEAR
                ? LocalDate.of(year.intValue(), 1, 1)
                : value;
    }

    /** A DATETIME is in the connection's zone. */
    @Override
    OffsetDateTime instant(Object value, SqlType type) {
        return Times.forApplication((OffsetDateTime) cast(value, type, SqlType.TIMESTAMPTZ));
    }

    @Override
    Object object(Object value, SqlType type) {
        boolean inferred = type.kind() == Kind.WHOLE || type.kind() == Kind.MIXED;
        return inferred
                ? super.object(value, type)
                : as(value, type, MySqlJdbcTypes.of(type, tinyIntIsBoolean).javaClass());
    }

    /** Any time gives its date or its time of day. */
    @Override
    <T> T as(Object value, SqlType type, Class<T> wanted) {
        if (value instanceof LocalDateTime || value instanceof OffsetDateTime) {
            if (wanted == LocalDate.class) {
                return wanted.cast(cast(value, type, SqlType.DATE));
            } else if (wanted == LocalTime.class) {
                return wanted.cast(cast(value, type, SqlType.TIME));
            }
        }
        return super.as(value, type, wanted);
    }
}
