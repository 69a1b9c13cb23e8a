package org.rethinksql.internal.value;

import org.jspecify.annotations.Nullable;

/** Tells apart the PostgreSQL types that share a {@link Kind}. {@link Variants} has their behaviour. */
public enum Variant {
    NONE(null),
    /** A VARCHAR with no length, which PostgreSQL tells from TEXT by name alone. */
    VARYING(null),
    /** Text that is held without trailing spaces, and is shown padded to its length. */
    CHAR("CHAR"),
    /** Text of at most 63 bytes. */
    NAME(null),
    /** PostgreSQL's {@code "char"}: text of one byte. */
    BYTE(null),
    /** A bit string of a fixed length, held as the digits 0 and 1. */
    BIT("BIT"),
    /** A bit string of any length up to a limit. */
    VARBIT("BIT VARYING"),
    /** A DOUBLE whose values have 32 bits. */
    REAL("REAL"),
    /** A DECIMAL with two places, shown with a dollar sign. */
    MONEY("MONEY"),
    /** JSON that was asked for as {@code json}, not {@code jsonb}. */
    JSON(null),
    /** PostgreSQL's {@code oid}: a BIGINT of 32 bits with no sign. It and those after it need catalog format 4. */
    OID("OID"),
    /** A column that was declared {@code oid}. The row holds the large object's bytes, so the object is written and deleted with it. */
    LARGE_OBJECT("OID"),
    /** The name of a table, which a cast to {@code oid} looks up. So do the next two. */
    REGCLASS(null),
    REGTYPE(null),
    REGNAMESPACE(null),
    /** PostgreSQL's {@code int2vector}: an array that is shown with spaces between its elements. */
    VECTOR(null);

    private final @Nullable String sqlName;

    Variant(@Nullable String sqlName) {
        this.sqlName = sqlName;
    }

    /** The type's name, or null if the name of its kind serves. */
    @Nullable
    String sqlName() {
        return sqlName;
    }

    public boolean isBits() {
        return this == BIT || this == VARBIT;
    }
}
