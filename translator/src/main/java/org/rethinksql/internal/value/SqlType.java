package org.rethinksql.internal.value;

import org.jspecify.annotations.Nullable;

/**
 * A SQL type.
 *
 * @param precision the length of text or binary, the digits of a DECIMAL, or the digits in a fraction of a second
 * @param scale the digits after a DECIMAL's point
 * @param inferred set if the value comes from an inferred field
 */
public record SqlType(
        Kind kind, int precision, int scale, @Nullable Inferred inferred) {
    /** A precision or scale that nothing constrains. */
    public static final int ANY = -1;

    public static final SqlType UNKNOWN = of(Kind.UNKNOWN);
    public static final SqlType BOOLEAN = of(Kind.BOOLEAN);
    public static final SqlType SMALLINT = of(Kind.SMALLINT);
    public static final SqlType INTEGER = of(Kind.INTEGER);
    public static final SqlType BIGINT = of(Kind.BIGINT);
    public static final SqlType DECIMAL = of(Kind.DECIMAL);
    public static final SqlType WHOLE = of(Kind.WHOLE);
    public static final SqlType DOUBLE = of(Kind.DOUBLE);
    public static final SqlType VARCHAR = of(Kind.VARCHAR);
    public static final SqlType UUID = of(Kind.UUID);
    public static final SqlType VARBINARY = of(Kind.VARBINARY);
    public static final SqlType DATE = of(Kind.DATE);
    public static final SqlType TIME = of(Kind.TIME);
    public static final SqlType TIMESTAMP = of(Kind.TIMESTAMP);
    public static final SqlType TIMESTAMPTZ = of(Kind.TIMESTAMPTZ);
    public static final SqlType INTERVAL = of(Kind.INTERVAL);
    public static final SqlType JSON = of(Kind.JSON);
    public static final SqlType MIXED = of(Kind.MIXED);

    public SqlType(Kind kind, int precision, int scale) {
        this(kind, precision, scale, null);
    }

    public static SqlType of(Kind kind) {
        return new SqlType(kind, ANY, ANY);
    }

    public SqlType unconstrained() {
        return precision == ANY && scale == ANY ? this : of(kind);
    }

    /** The type that results and listings show. It differs from this one only for an inferred value. */
    public SqlType shown() {
        return inferred == null ? this : inferred.shown();
    }

    /** The name that users see, without length or precision. */
    public String name() {
        if (inferred != null) {
            return inferred.shown().name();
        }
        return switch (kind) {
            case WHOLE -> "BIGINT";
            case UNKNOWN, MIXED -> "VARCHAR";
            case TIMESTAMPTZ -> "TIMESTAMP WITH TIME ZONE";
            case BOOLEAN,
                    SMALLINT,
                    INTEGER,
                    BIGINT,
                    DECIMAL,
                    DOUBLE,
                    VARCHAR,
                    UUID,
                    VARBINARY,
                    DATE,
                    TIME,
                    TIMESTAMP,
                    INTERVAL,
                    JSON,
                    ARRAY -> kind.name();
        };
    }

    /** The type as it is written in a column definition. */
    @Override
    public String toString() {
        if (precision == ANY) {
            return name();
        }
        String size = "(" + precision + (scale == ANY ? "" : "," + scale) + ")";
        return kind == Kind.TIMESTAMPTZ ? "TIMESTAMP" + size + " WITH TIME ZONE" : name() + size;
    }
}
