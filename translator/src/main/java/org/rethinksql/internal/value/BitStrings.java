package org.rethinksql.internal.value;

import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Values of BIT and BIT VARYING. Each is held as text, with the digit 0 or 1 for each bit. */
public final class BitStrings {
    /** PostgreSQL's limit on a declared length. */
    public static final int MAX_LENGTH = 83_886_080;

    private BitStrings() {}

    /** Reads binary digits, or hexadecimal ones after an x. */
    public static String parse(String text) {
        boolean hex = text.regionMatches(true, 0, "x", 0, 1);
        StringBuilder bits = new StringBuilder();
        for (int i = hex || text.regionMatches(true, 0, "b", 0, 1) ? 1 : 0; i < text.length(); i++) {
            int digit = text.charAt(i) < 0x80 ? Character.digit(text.charAt(i), hex ? 16 : 2) : -1;
            if (digit < 0) {
                throw new SqlError(SqlState.INVALID_CAST, Values.excerpt(text) + " is not a valid bit string");
            }
            bits.append(hex ? Integer.toBinaryString(16 + digit).substring(1) : digit);
        }
        return bits.toString();
    }

    /** The lowest bits of an integer. Its sign fills any beyond 64. */
    static String of(long number, SqlType type) {
        StringBuilder bits = new StringBuilder();
        for (int bit = Math.max(type.precision(), 1) - 1; bit >= 0; bit--) {
            bits.append((number >> Math.min(bit, Long.SIZE - 1)) & 1);
        }
        return bits.toString();
    }

    /** The bits are the integer's two's complement, so a full width can give a negative number. */
    static long toInteger(String bits, Kind kind) {
        if (bits.length() > (kind == Kind.BIGINT ? Long.SIZE : Integer.SIZE)) {
            throw Numbers.outOfRange(kind);
        }
        long number = bits.isEmpty() ? 0 : Long.parseUnsignedLong(bits, 2);
        return Numbers.checked(kind == Kind.BIGINT ? number : (int) number, kind);
    }

    /** Only an explicit cast cuts a string, or pads it with zeros, to the type's length. */
    static String fit(String bits, SqlType type, Casts.Mode mode) {
        int length = type.precision();
        if (length == SqlType.ANY
                || bits.length() == length
                || (bits.length() < length && type.variant() == Variant.VARBIT)) {
            return bits;
        } else if (mode != Casts.Mode.EXPLICIT) {
            throw new SqlError(
                    type.variant() == Variant.BIT ? SqlState.BIT_LENGTH_MISMATCH : SqlState.STRING_TOO_LONG,
                    "A string of " + bits.length() + " bits does not fit " + type);
        }
        return bits.length() > length ? bits.substring(0, length) : bits + "0".repeat(length - bits.length());
    }
}
