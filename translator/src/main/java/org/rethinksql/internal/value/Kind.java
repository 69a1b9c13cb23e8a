package org.rethinksql.internal.value;

/** A SQL type without its length or precision. Each constant names the Java class of its values. */
public enum Kind {
    /** A NULL, or a String from a literal or a parameter, that takes the type its context wants. */
    UNKNOWN,
    /** Boolean. */
    BOOLEAN,
    /** Long. */
    SMALLINT,
    /** Long. */
    INTEGER,
    /** Long. */
    BIGINT,
    /** BigDecimal. */
    DECIMAL,
    /** Double. A number from an inferred field: listed as BIGINT unless a fraction was seen, computed as DOUBLE. */
    WHOLE,
    /** Double. */
    DOUBLE,
    /** String. */
    VARCHAR,
    /** String, in lower case with hyphens. */
    UUID,
    /** {@link Bytes}. */
    VARBINARY,
    /** LocalDate. */
    DATE,
    /** LocalTime. */
    TIME,
    /** LocalDateTime. */
    TIMESTAMP,
    /** OffsetDateTime. */
    TIMESTAMPTZ,
    /** {@link Interval}. */
    INTERVAL,
    /** {@link Json}. */
    JSON,
    /** {@link SqlArray}. {@link SqlType#element} gives the type of its elements. */
    ARRAY,
    /** A value that acts by its own type, as those of an inferred field do. See {@link Mixed}. */
    MIXED;

    public boolean isInteger() {
        return this == SMALLINT || this == INTEGER || this == BIGINT;
    }

    public boolean isFloating() {
        return this == WHOLE || this == DOUBLE;
    }

    public boolean isNumeric() {
        return isInteger() || isFloating() || this == DECIMAL;
    }

    public boolean isTemporal() {
        return hasDate() || this == TIME || this == INTERVAL;
    }

    public boolean hasDate() {
        return this == DATE || this == TIMESTAMP || this == TIMESTAMPTZ;
    }
}
