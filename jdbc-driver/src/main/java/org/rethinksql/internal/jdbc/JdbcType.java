package org.rethinksql.internal.jdbc;

import java.math.BigDecimal;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/**
 * How JDBC describes a SQL type. As in PostgreSQL's driver, TIMESTAMP WITH TIME ZONE has the code of TIMESTAMP, since
 * Spark and other tools refuse the newer code.
 *
 * @param size digits, characters or bytes
 * @param scale the digits after the point
 */
record JdbcType(String name, int code, Class<?> javaClass, int size, int scale) {
    /** The size of text or binary that has no declared length. */
    static final int UNLIMITED = Integer.MAX_VALUE;

    static JdbcType of(SqlType type, SqlMode mode) {
        return of(type, null, mode);
    }

    /** The type of a column, as the mode's driver describes it. */
    static JdbcType of(SqlType type, @Nullable ColumnSchema column, SqlMode mode) {
        return switch (Product.of(mode)) {
            case RETHINKDB -> of(type);
            case POSTGRESQL -> PostgresJdbcTypes.of(type, column != null && column.sequence() != null);
            case MYSQL -> MySqlJdbcTypes.of(type, true);
        };
    }

    JdbcType named(String other) {
        return new JdbcType(other, code, javaClass, size, scale);
    }

    static JdbcType of(SqlType type) {
        String name = type.name();
        boolean free = type.precision() == SqlType.ANY;
        int length = free ? UNLIMITED : type.precision();
        int digits = free ? 6 : type.precision();
        int fraction = digits == 0 ? 0 : digits + 1;
        return switch (type.kind()) {
            case BOOLEAN -> new JdbcType(name, Types.BOOLEAN, Boolean.class, 1, 0);
            case SMALLINT -> new JdbcType(name, Types.SMALLINT, Integer.class, 5, 0);
            case INTEGER -> new JdbcType(name, Types.INTEGER, Integer.class, 10, 0);
            case BIGINT, WHOLE -> new JdbcType(name, Types.BIGINT, Long.class, 19, 0);
            // Tools read a precision of 0 as "any".
            case DECIMAL ->
                new JdbcType(name, Types.DECIMAL, BigDecimal.class, free ? 0 : length, Math.max(type.scale(), 0));
            case DOUBLE ->
                type.variant() == Variant.REAL
                        ? new JdbcType(name, Types.REAL, Float.class, 8, 0)
                        : new JdbcType(name, Types.DOUBLE, Double.class, 17, 0);
            // getObject gives an array as JSON text, and Spark refuses a result that has the code ARRAY.
            case UNKNOWN, VARCHAR, MIXED, JSON, ARRAY ->
                new JdbcType(
                        name, type.variant() == Variant.CHAR ? Types.CHAR : Types.VARCHAR, String.class, length, 0);
            case INTERVAL -> new JdbcType(name, Types.VARCHAR, String.class, 80, 0);
            case UUID -> new JdbcType(name, Types.OTHER, UUID.class, 36, 0);
            case VARBINARY -> new JdbcType(name, Types.VARBINARY, byte[].class, length, 0);
            case DATE -> new JdbcType(name, Types.DATE, Date.class, 10, 0);
            case TIME -> new JdbcType(name, Types.TIME, Time.class, 8 + fraction, digits);
            case TIMESTAMP -> new JdbcType(name, Types.TIMESTAMP, Timestamp.class, 19 + fraction, digits);
            case TIMESTAMPTZ -> new JdbcType(name, Types.TIMESTAMP, Timestamp.class, 25 + fraction, digits);
        };
    }

    /** The type that {@code setObject} converts to for a {@link Types} code, or UNKNOWN to leave the value as it is. */
    static SqlType targetOf(int code) {
        return switch (code) {
            case Types.BIT, Types.BOOLEAN -> SqlType.BOOLEAN;
            case Types.TINYINT, Types.SMALLINT -> SqlType.SMALLINT;
            case Types.INTEGER -> SqlType.INTEGER;
            case Types.BIGINT -> SqlType.BIGINT;
            case Types.DECIMAL, Types.NUMERIC -> SqlType.DECIMAL;
            case Types.REAL, Types.FLOAT, Types.DOUBLE -> SqlType.DOUBLE;
            case Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR, Types.CLOB -> SqlType.VARCHAR;
            case Types.NCHAR, Types.NVARCHAR, Types.LONGNVARCHAR, Types.NCLOB -> SqlType.VARCHAR;
            case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> SqlType.VARBINARY;
            case Types.DATE -> SqlType.DATE;
            case Types.TIME -> SqlType.TIME;
            case Types.TIMESTAMP -> SqlType.TIMESTAMP;
            case Types.TIMESTAMP_WITH_TIMEZONE -> SqlType.TIMESTAMPTZ;
            default -> SqlType.UNKNOWN;
        };
    }

    boolean isNumeric() {
        return Number.class.isAssignableFrom(javaClass);
    }

    boolean isText() {
        return javaClass == String.class;
    }

    int displaySize() {
        return switch (code) {
            case Types.BOOLEAN -> "false".length();
            case Types.DOUBLE, Types.REAL -> "-1.2345678901234567e-308".length();
            case Types.DECIMAL, Types.NUMERIC -> size == 0 ? UNLIMITED : size + 2;
            case Types.VARBINARY, Types.BINARY -> (int) Math.min(2L * size + 2, UNLIMITED);
            default -> isNumeric() ? size + 1 : size;
        };
    }
}
