package org.rethinksql.internal.jdbc;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Date;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.SqlType;

/** How MySQL's driver describes a type. */
final class MySqlJdbcTypes {
    /** The type of the column that {@code getGeneratedKeys} gives. */
    static final SqlType GENERATED_KEY = SqlType.DECIMAL.declaredAs(
            new MySqlType(MySqlType.Base.BIGINT, true, false, SqlType.ANY, SqlType.ANY, List.of()));

    /** Tools take the first type that has a JDBC code. */
    private static final Set<MySqlType.Base> PREFERRED =
            EnumSet.of(MySqlType.Base.INT, MySqlType.Base.DATE, MySqlType.Base.LONGTEXT, MySqlType.Base.LONGBLOB);

    private static final int JSON_SIZE = 1 << 30;

    private MySqlJdbcTypes() {}

    /** {@code tinyIntIsBoolean} is the driver's property {@code tinyInt1isBit}. */
    static JdbcType of(SqlType given, boolean tinyIntIsBoolean) {
        SqlType type = given.shown();
        MySqlType own = MySqlType.of(type);
        boolean unsigned = own.unsigned();
        String name = own.base().name() + (unsigned ? " UNSIGNED" : "");
        long length = own.maxLength(type);
        int size = length == SqlType.ANY ? JdbcType.UNLIMITED : (int) Math.min(length, JdbcType.UNLIMITED);
        JdbcType common = JdbcType.of(type);
        return switch (own.base()) {
            case TINYINT ->
                own.width() == 1 && !unsigned && tinyIntIsBoolean
                        ? new JdbcType("BIT", Types.BIT, Boolean.class, 1, 0)
                        : new JdbcType(name, Types.TINYINT, Integer.class, 3, 0);
            case SMALLINT -> new JdbcType(name, Types.SMALLINT, Integer.class, 5, 0);
            case MEDIUMINT -> new JdbcType(name, Types.INTEGER, Integer.class, unsigned ? 8 : 7, 0);
            case INT -> new JdbcType(name, Types.INTEGER, unsigned ? Long.class : Integer.class, 10, 0);
            case BIGINT ->
                new JdbcType(name, Types.BIGINT, unsigned ? BigInteger.class : Long.class, unsigned ? 20 : 19, 0);
            case DECIMAL ->
                type.precision() == SqlType.ANY
                        ? new JdbcType(name, Types.DECIMAL, BigDecimal.class, 65, 30)
                        : common.named(name);
            case FLOAT -> floating(name, Types.REAL, Float.class, 12, own);
            case DOUBLE -> floating(name, Types.DOUBLE, Double.class, 22, own);
            case BIT ->
                new JdbcType(
                        "BIT", Types.BIT, own.width() > 1 ? byte[].class : Boolean.class, Math.max(own.width(), 1), 0);
            case YEAR -> new JdbcType("YEAR", Types.DATE, Date.class, 4, 0);
            case DATE, TIME -> common.named(name);
            case DATETIME -> new JdbcType(name, Types.TIMESTAMP, LocalDateTime.class, common.size(), common.scale());
            case TIMESTAMP ->
                new JdbcType(name, Types.TIMESTAMP, Timestamp.class, common.size() - "+00:00".length(), common.scale());
            case CHAR, ENUM, SET -> new JdbcType(name, Types.CHAR, String.class, size, 0);
            case VARCHAR, TINYTEXT -> new JdbcType(name, Types.VARCHAR, String.class, size, 0);
            case TEXT, MEDIUMTEXT, LONGTEXT -> new JdbcType(name, Types.LONGVARCHAR, String.class, size, 0);
            case JSON -> new JdbcType(name, Types.LONGVARCHAR, String.class, JSON_SIZE, 0);
            case BINARY -> new JdbcType(name, Types.BINARY, byte[].class, size, 0);
            case VARBINARY, TINYBLOB -> new JdbcType(name, Types.VARBINARY, byte[].class, size, 0);
            case BLOB, MEDIUMBLOB, LONGBLOB -> new JdbcType(name, Types.LONGVARBINARY, byte[].class, size, 0);
        };
    }

    private static JdbcType floating(String name, int code, Class<?> javaClass, int digits, MySqlType own) {
        return own.decimals() == SqlType.ANY
                ? new JdbcType(name, code, javaClass, digits, 0)
                : new JdbcType(name, code, javaClass, own.width(), own.decimals());
    }

    /** A type for each name that a column can be declared with. */
    static List<SqlType> all() {
        return Stream.of(MySqlType.Base.values())
                .sorted(Comparator.comparing(base -> !PREFERRED.contains(base)))
                .map(base -> widest(base).declaredAs(MySqlType.of(base)))
                .toList();
    }

    private static SqlType widest(MySqlType.Base base) {
        return switch (base) {
            case TINYINT, SMALLINT, MEDIUMINT, INT, BIGINT, BIT, YEAR -> SqlType.BIGINT;
            case DECIMAL -> SqlType.DECIMAL;
            case FLOAT, DOUBLE -> SqlType.DOUBLE;
            case DATE -> SqlType.DATE;
            case TIME -> SqlType.TIME;
            case DATETIME -> SqlType.TIMESTAMP;
            case TIMESTAMP -> SqlType.TIMESTAMPTZ;
            case CHAR -> new SqlType(Kind.VARCHAR, 255, SqlType.ANY);
            case VARCHAR -> new SqlType(Kind.VARCHAR, 65_535, SqlType.ANY);
            case BINARY -> new SqlType(Kind.VARBINARY, 255, SqlType.ANY);
            case VARBINARY -> new SqlType(Kind.VARBINARY, 65_535, SqlType.ANY);
            case TINYTEXT, TEXT, MEDIUMTEXT, LONGTEXT, ENUM, SET, JSON, TINYBLOB, BLOB, MEDIUMBLOB, LONGBLOB ->
                SqlType.JSON;
        };
    }
}
