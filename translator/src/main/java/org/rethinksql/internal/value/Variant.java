package org.rethinksql.internal.value;

/** Tells apart the PostgreSQL types that share a {@link Kind}. {@link Variants} has their behaviour. */
public enum Variant {
    NONE,
    /** A VARCHAR with no length, which PostgreSQL tells from TEXT by name alone. */
    VARYING,
    /** Text that is held without trailing spaces, and is shown padded to its length. */
    CHAR,
    /** Text of at most 63 bytes. */
    NAME,
    /** PostgreSQL's {@code "char"}: text of one byte. */
    BYTE,
    /** A bit string of a fixed length, held as the digits 0 and 1. */
    BIT,
    /** A bit string of any length up to a limit. */
    VARBIT,
    /** A DOUBLE whose values have 32 bits. */
    REAL,
    /** A DECIMAL with two places, shown with a dollar sign. */
    MONEY,
    /** JSON that was asked for as {@code json}, not {@code jsonb}. */
    JSON
}
