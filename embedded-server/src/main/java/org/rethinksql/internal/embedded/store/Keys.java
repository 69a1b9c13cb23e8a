package org.rethinksql.internal.embedded.store;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.rethinksql.internal.embedded.datum.Binary;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;
import org.rethinksql.internal.embedded.datum.Time;

/** Which datums can be keys. */
public final class Keys {
    private static final int MAX_PRIMARY_BYTES = 128;

    private Keys() {}

    public static Object requirePrimary(Object key) {
        if (storedBytes(key, true) > MAX_PRIMARY_BYTES) {
            throw ReqlError.logic("Primary key too long (max 127 characters): " + DatumText.pretty(key));
        }
        return key;
    }

    /** Checks a key or a bound that a query looks for. Unlike a stored key, it may be long. */
    public static Object requireSearchable(Object key, boolean primary) {
        storedBytes(key, primary);
        return key;
    }

    /** Whether a secondary index holds an entry for this value. */
    static boolean isIndexable(Object key) {
        return key instanceof List<?> parts
                ? parts.stream().allMatch(Keys::isIndexable)
                : !(key instanceof Special || key instanceof Obj);
    }

    /** The length of the key in the real server's B-tree, which is what its limit applies to. */
    private static int storedBytes(Object key, boolean primary) {
        if (key instanceof String text) {
            if (primary && text.indexOf(0) >= 0) {
                throw ReqlError.logic("String " + DatumText.compact(text.substring(0, Math.min(20, text.length())))
                        + " (truncated) contains NULL byte at offset " + text.indexOf(0) + " in index key.");
            }
            return 1 + text.getBytes(StandardCharsets.UTF_8).length;
        } else if (key instanceof Double number) {
            return numberBytes(number);
        } else if (key instanceof Time time) {
            return "PTIME:".length() + numberBytes(time.epochSeconds());
        } else if (key instanceof Binary binary) {
            return "PBINARY:".length()
                    + binary.octets().chars().map(octet -> octet < 2 ? 2 : 1).sum();
        } else if (key instanceof List<?> parts) {
            int bytes = 1;
            for (Object part : parts) {
                if (part == Special.NULL || part instanceof Obj) {
                    throw ReqlError.wrongType(
                            part,
                            "Array keys can only contain numbers, strings, bools,  pseudotypes," + " or arrays (got "
                                    + DatumText.pretty(part) + " of type " + Datums.typeName(part) + ").");
                }
                bytes += storedBytes(part, primary) + 1;
            }
            return bytes;
        } else if (key == Special.NULL || key instanceof Obj) {
            String rule = primary
                    ? "Primary keys must be either a number, string, bool, pseudotype or array"
                    : "Secondary keys must be a number, string, bool, pseudotype, or array";
            throw ReqlError.wrongType(
                    key, rule + " (got type " + Datums.typeName(key) + "):\n" + DatumText.pretty(key));
        }
        return 2;
    }

    /** The stored length of a number: a type tag, 16 hexadecimal digits, a separator, and up to 20 decimal digits. */
    private static int numberBytes(double number) {
        BigDecimal digits = new BigDecimal(number).round(new MathContext(20));
        return 18
                + (digits.scale() > 0 ? digits.stripTrailingZeros() : digits)
                        .toString()
                        .length();
    }
}
