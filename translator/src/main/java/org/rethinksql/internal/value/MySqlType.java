package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A column type of MySQL's. {@link MySqlValues} has the rules for its values.
 *
 * @param width the bits of a BIT, the digits of a FLOAT(m,d), or the display width of a TINYINT(1) or under ZEROFILL
 * @param decimals the places of a FLOAT(m,d)
 */
public record MySqlType(Base base, boolean unsigned, boolean zerofill, int width, int decimals, List<String> labels)
        implements DeclaredType {
    /** Catalogs store these names. */
    public enum Base {
        TINYINT(1),
        SMALLINT(2),
        MEDIUMINT(3),
        INT(4),
        BIGINT(8),
        DECIMAL(0),
        FLOAT(0),
        DOUBLE(0),
        BIT(0),
        YEAR(0),
        DATE(0),
        TIME(0),
        DATETIME(0),
        TIMESTAMP(0),
        CHAR(0),
        VARCHAR(0),
        TINYTEXT(1),
        TEXT(2),
        MEDIUMTEXT(3),
        LONGTEXT(4),
        BINARY(0),
        VARBINARY(0),
        TINYBLOB(1),
        BLOB(2),
        MEDIUMBLOB(3),
        LONGBLOB(4),
        ENUM(0),
        SET(0),
        JSON(0);

        /** The size of an integer, or of the length of a TEXT or a BLOB. */
        private final int bytes;

        Base(int bytes) {
            this.bytes = bytes;
        }

        public boolean isInteger() {
            return name().endsWith("INT");
        }

        /** Whether this is a size of TEXT or BLOB. */
        public boolean isLarge() {
            return bytes > 0 && !isInteger();
        }

        public int bits() {
            return Byte.SIZE * bytes;
        }

        /** The most bytes that a TEXT or a BLOB holds. */
        public long capacity() {
            return (1L << bits()) - 1;
        }
    }

    public static final MySqlType BOOLEAN = new MySqlType(Base.TINYINT, false, false, 1, SqlType.ANY, List.of());

    private static final int UUID_LENGTH = 36;

    public static MySqlType of(Base base) {
        return new MySqlType(base, false, false, SqlType.ANY, SqlType.ANY, List.of());
    }

    /** The type that a column was declared with, or else the nearest that MySQL has. */
    public static MySqlType of(SqlType given) {
        SqlType type = given.shown();
        if (type.declared() instanceof MySqlType declared) {
            return declared;
        } else if (type.declared() instanceof EnumType declared) {
            return new MySqlType(Base.ENUM, false, false, SqlType.ANY, SqlType.ANY, declared.labels());
        }
        return switch (type.kind()) {
            case BOOLEAN -> BOOLEAN;
            case SMALLINT -> of(Base.SMALLINT);
            case INTEGER -> of(Base.INT);
            case BIGINT, WHOLE -> of(Base.BIGINT);
            case DECIMAL -> of(Base.DECIMAL);
            case DOUBLE -> of(type.variant() == Variant.REAL ? Base.FLOAT : Base.DOUBLE);
            case UNKNOWN, VARCHAR, INTERVAL, MIXED -> of(type.variant() == Variant.CHAR ? Base.CHAR : Base.VARCHAR);
            case UUID -> of(Base.CHAR);
            case VARBINARY -> of(Base.VARBINARY);
            case DATE -> of(Base.DATE);
            case TIME -> of(Base.TIME);
            case TIMESTAMP -> of(Base.DATETIME);
            case TIMESTAMPTZ -> of(Base.TIMESTAMP);
            case JSON, ARRAY -> of(Base.JSON);
        };
    }

    /** The most characters of text or bytes of binary, or {@link SqlType#ANY}. */
    public long maxLength(SqlType type) {
        if (base.isLarge()) {
            return base.capacity();
        } else if (base == Base.ENUM) {
            return labels.stream().mapToInt(MySqlType::length).max().orElse(0);
        } else if (base == Base.SET) {
            return length(String.join(",", labels));
        } else if (type.kind() == Kind.UUID) {
            return UUID_LENGTH;
        }
        return type.kind() == Kind.VARCHAR || type.kind() == Kind.VARBINARY ? type.precision() : SqlType.ANY;
    }

    private static int length(String text) {
        return text.codePointCount(0, text.length());
    }

    /** A type as MySQL 8 lists it, such as {@code int unsigned} or {@code enum('a','b')}. */
    public static String columnType(SqlType given) {
        SqlType type = given.shown();
        MySqlType own = of(type);
        return own.name(type) + (own.unsigned ? " unsigned" : "") + (own.zerofill ? " zerofill" : "");
    }

    private String name(SqlType type) {
        String name = base.name().toLowerCase(Locale.ROOT);
        return switch (base) {
            case CHAR, VARCHAR -> maxLength(type) == SqlType.ANY ? "longtext" : name + "(" + maxLength(type) + ")";
            case BINARY, VARBINARY -> maxLength(type) == SqlType.ANY ? "longblob" : name + "(" + maxLength(type) + ")";
            case DECIMAL ->
                type.precision() == SqlType.ANY
                        ? "decimal(65,30)"
                        : name + "(" + type.precision() + "," + type.scale() + ")";
            case TIME, DATETIME, TIMESTAMP ->
                type.precision() == 0
                        ? name
                        : name + "(" + (type.precision() == SqlType.ANY ? 6 : type.precision()) + ")";
            case ENUM, SET -> labels.stream().map(MySqlType::literal).collect(Collectors.joining(",", name + "(", ")"));
            default ->
                width == SqlType.ANY
                        ? name
                        : name + "(" + width + (decimals == SqlType.ANY ? "" : "," + decimals) + ")";
        };
    }

    /** A string as MySQL writes it in a definition. */
    public static String literal(String text) {
        return "'"
                + text.replace("\\", "\\\\")
                        .replace("'", "''")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                        .replace("\0", "\\0")
                + "'";
    }

    @Override
    public Object fit(Object value, SqlType type) {
        return MySqlValues.fit(value, this, type);
    }

    /** The number that stands for a value: its place in an ENUM, from 1, or a bit for each of its members in a SET. */
    public long position(String text) {
        if (base == Base.ENUM) {
            return labels.indexOf(text) + 1L;
        }
        long bits = 0;
        for (String member : text.split(",", -1)) {
            int index = labels.indexOf(member);
            bits |= index < 0 ? 0 : 1L << index;
        }
        return bits;
    }

    /** What MySQL stores in a NOT NULL column that it has no value for. Null for a date, whose zero we do not have. */
    public @Nullable Object implicitDefault(SqlType type) {
        return switch (type.kind()) {
            case BOOLEAN -> false;
            case SMALLINT, INTEGER, BIGINT -> 0L;
            case DECIMAL -> BigDecimal.ZERO;
            case WHOLE, DOUBLE -> 0.0;
            case VARCHAR -> base == Base.ENUM ? labels.get(0) : "";
            case VARBINARY -> fit(new Bytes(new byte[0]), type);
            case TIME -> LocalTime.MIDNIGHT;
            case JSON -> new Json(null);
            case UNKNOWN, UUID, DATE, TIMESTAMP, TIMESTAMPTZ, INTERVAL, ARRAY, MIXED -> null;
        };
    }

    /** The number in the type's range that is nearest to this one. */
    public BigDecimal nearest(BigDecimal value, SqlType type) {
        return value.max(least(type)).min(greatest(type));
    }

    boolean isInRange(BigDecimal value, SqlType type) {
        return value.compareTo(least(type)) >= 0 && value.compareTo(greatest(type)) <= 0;
    }

    public BigDecimal least(SqlType type) {
        if (unsigned || base == Base.BIT) {
            return BigDecimal.ZERO;
        }
        return greatest(type).negate().subtract(base.isInteger() ? BigDecimal.ONE : BigDecimal.ZERO);
    }

    public BigDecimal greatest(SqlType type) {
        if (base.isInteger() || base == Base.BIT) {
            int bits = base == Base.BIT ? width : base.bits() - (unsigned ? 0 : 1);
            return new BigDecimal(BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE));
        }
        int digits = base == Base.DECIMAL ? type.precision() : (decimals == SqlType.ANY ? SqlType.ANY : width);
        if (digits == SqlType.ANY) {
            return new BigDecimal(base == Base.FLOAT ? Float.MAX_VALUE : Double.MAX_VALUE);
        }
        return BigDecimal.TEN
                .pow(digits)
                .subtract(BigDecimal.ONE)
                .movePointLeft(base == Base.DECIMAL ? type.scale() : decimals);
    }

    /** The year that two digits stand for. */
    public static long fullYear(long digits) {
        return digits + (digits < 70 ? 2000 : 1900);
    }
}
