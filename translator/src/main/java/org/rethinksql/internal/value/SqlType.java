package org.rethinksql.internal.value;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A SQL type.
 *
 * @param precision the length of text or binary, the digits of a DECIMAL, or the digits in a fraction of a second
 * @param scale the digits after a DECIMAL's point
 * @param inferred set if the value comes from an inferred field
 * @param element set for an array: the type that one subscript gives
 * @param fields set for a row
 * @param collation set for text that has a collation of its own. A declared column without one compares by code point.
 *     Other text without one takes the collation of what it is compared with, or else the mode's.
 * @param declared set for an enum, and for a column type of MySQL's that the other parts do not describe
 */
public record SqlType(
        Kind kind,
        int precision,
        int scale,
        @Nullable Inferred inferred,
        @Nullable SqlType element,
        Variant variant,
        @Nullable List<Field> fields,
        @Nullable Collation collation,
        @Nullable DeclaredType declared) {
    /** A field of a row. */
    public record Field(String name, SqlType type) {}

    /** A precision or scale that nothing constrains. */
    public static final int ANY = -1;

    /** The most dimensions that an array type has, as in PostgreSQL. */
    public static final int MAX_DIMENSIONS = 6;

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
    public static final SqlType TEXTS = arrayOf(VARCHAR);
    public static final SqlType REAL = DOUBLE.as(Variant.REAL);
    public static final SqlType MONEY = new SqlType(Kind.DECIMAL, 19, 2).as(Variant.MONEY);
    public static final SqlType VARBIT = VARCHAR.as(Variant.VARBIT);
    public static final SqlType CITEXT = VARCHAR.collated(Collation.CITEXT);

    public SqlType {
        // A stored mapping has no variant.
        variant = Objects.requireNonNullElse(variant, Variant.NONE);
    }

    public SqlType(Kind kind, int precision, int scale, @Nullable Inferred inferred) {
        this(kind, precision, scale, inferred, null, Variant.NONE, null, null, null);
    }

    public SqlType(Kind kind, int precision, int scale) {
        this(kind, precision, scale, null);
    }

    public static SqlType of(Kind kind) {
        return new SqlType(kind, ANY, ANY);
    }

    public SqlType as(Variant other) {
        return other == variant
                ? this
                : new SqlType(kind, precision, scale, inferred, element, other, fields, collation, declared);
    }

    public SqlType declaredAs(@Nullable DeclaredType other) {
        return new SqlType(kind, precision, scale, inferred, element, variant, fields, collation, other);
    }

    /** The same type with a collation as a column has it, or with none. */
    public SqlType collated(@Nullable Collation other) {
        return other == collation
                ? this
                : new SqlType(kind, precision, scale, inferred, element, variant, fields, other, declared);
    }

    /** A row, which is held as JSON. It has no fields if they are not known. */
    public static SqlType row(List<Field> fields) {
        return new SqlType(Kind.JSON, ANY, ANY, null, null, Variant.NONE, fields, null, null);
    }

    public boolean isRow() {
        return fields != null;
    }

    public static SqlType arrayOf(SqlType element) {
        return new SqlType(Kind.ARRAY, ANY, ANY, null, element, Variant.NONE, null, null, null);
    }

    /** The type of an array's innermost elements. Any other type is its own. */
    public SqlType scalar() {
        return element == null ? this : element.scalar();
    }

    /** The type with the same dimensions and another {@link #scalar} type. */
    public SqlType withScalar(SqlType scalar) {
        return element == null ? scalar : arrayOf(element.withScalar(scalar));
    }

    /** The dimensions that an array type declares, or 0. */
    public int dimensions() {
        return element == null ? 0 : 1 + element.dimensions();
    }

    /**
     * Whether this is an array type that values can have. Its elements are not inferred, since their type must not
     * depend on a sample. An array of JSON has one dimension, since its elements may be arrays themselves.
     */
    public boolean hasValidElements() {
        SqlType scalar = scalar();
        return element != null
                && scalar.inferred == null
                && scalar.kind != Kind.MIXED
                && scalar.kind != Kind.WHOLE
                && dimensions() <= (scalar.kind == Kind.JSON ? 1 : MAX_DIMENSIONS);
    }

    public SqlType unconstrained() {
        if (element != null) {
            return arrayOf(element.unconstrained());
        } else if (declared instanceof MySqlType) {
            return declaredAs(null).unconstrained();
        }
        return (precision == ANY && scale == ANY) || variant == Variant.MONEY
                ? this
                : of(kind).as(variant).collated(collation);
    }

    /** The type that results and listings show. It differs from this one only for an inferred value. */
    public SqlType shown() {
        return inferred == null ? this : inferred.shown();
    }

    /** The name that users see, without length or precision. */
    public String name() {
        if (inferred != null) {
            return inferred.shown().name();
        } else if (element != null) {
            return element.name() + "[]";
        } else if (isRow()) {
            return "RECORD";
        } else if (declared instanceof EnumType named) {
            return named.name();
        } else if (collation == Collation.CITEXT) {
            return "CITEXT";
        } else if (variant.sqlName() != null) {
            return variant.sqlName();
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
        if (element != null) {
            return element + "[]";
        } else if (declared instanceof MySqlType) {
            return MySqlType.columnType(this);
        } else if (precision == ANY || variant == Variant.MONEY) {
            return name();
        } else if (kind == Kind.INTERVAL) {
            return IntervalRange.text(this);
        }
        String size = "(" + precision + (scale == ANY ? "" : "," + scale) + ")";
        return kind == Kind.TIMESTAMPTZ ? "TIMESTAMP" + size + " WITH TIME ZONE" : name() + size;
    }
}
