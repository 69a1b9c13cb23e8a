package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.OffsetDateTime;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * How a declared table stores a primary key that is too long for RethinkDB. The key's field then holds a hash. This is a
 * released format, described in docs/storage.md.
 */
public final class LongKeys {
    /** The most bytes of text and binary in a key, as in InnoDB. */
    public static final int MOST_BYTES = 3072;

    /** The most bytes that RethinkDB takes. */
    public static final int MOST_SHORT_BYTES = 127;

    /** Holds the value of a long key of one column. The columns of a composite key have fields of their own. */
    public static final String FIELD = "_rethinksql_long_key";

    /** Starts each hash. */
    public static final String MARK = "long:";

    /** Sorts after each character of a hash. */
    public static final String END = "~";

    /** The hash of a composite key starts with short hashes of this many of its parts, by which a range finds it. */
    private static final int LEADING_PARTS = 6;

    private static final int SHORT_HASH = 11;
    private static final int HASH = 43;

    /** The fixed part of a number's encoding. Its digits follow. */
    private static final int NUMBER_BYTES = 18;

    private static final MathContext NUMBER_DIGITS = new MathContext(20, RoundingMode.HALF_EVEN);

    private LongKeys() {}

    /** Whether RethinkDB takes a datum as a primary key. */
    public static boolean isShort(@Nullable Object key) {
        int bytes = encodedBytes(key);
        return 0 <= bytes && bytes <= 1 + MOST_SHORT_BYTES;
    }

    /** Whether RethinkDB refuses a datum as a primary key only for its length. */
    public static boolean isLong(@Nullable Object key) {
        return encodedBytes(key) > 1 + MOST_SHORT_BYTES;
    }

    /** The length of the server's encoding of a primary key, or a negative number for what it cannot encode. */
    private static int encodedBytes(@Nullable Object key) {
        if (key instanceof String text) {
            return text.indexOf(0) >= 0 ? -1 : 1 + text.getBytes(StandardCharsets.UTF_8).length;
        } else if (key instanceof Bytes binary) {
            int bytes = "PBINARY:".length();
            for (byte each : binary.array()) {
                bytes += each == 0 || each == 1 ? 2 : 1;
            }
            return bytes;
        } else if (key instanceof Double number) {
            return NUMBER_BYTES + printedLength(number);
        } else if (key instanceof OffsetDateTime time) {
            return "PTIME:".length() + NUMBER_BYTES + printedLength(seconds(time));
        } else if (key instanceof List<?> parts) {
            int sum = 1;
            for (Object part : parts) {
                int bytes = encodedBytes(part);
                if (bytes < 0) {
                    return bytes;
                }
                sum += bytes + 1;
            }
            return sum;
        }
        return key instanceof Boolean ? 2 : -1;
    }

    private static double seconds(OffsetDateTime time) {
        return (time.toEpochSecond() * 1000.0 + Math.floorDiv(time.getNano(), 1_000_000)) / 1000;
    }

    /** The length of a number under C's {@code %.20g}. */
    private static int printedLength(double number) {
        if (Numbers.isLong(number)) {
            return Long.toString((long) number).length();
        }
        BigDecimal digits = new BigDecimal(number).round(NUMBER_DIGITS).stripTrailingZeros();
        int exponent = digits.precision() - digits.scale() - 1;
        return exponent >= -4 && exponent < NUMBER_DIGITS.getPrecision()
                ? digits.toPlainString().length()
                : digits.scaleByPowerOfTen(-exponent).toPlainString().length() + (Math.abs(exponent) < 100 ? 4 : 5);
    }

    /** The size of a key, as {@link #MOST_BYTES} counts it. */
    public static int size(Object key) {
        return key instanceof List<?> parts
                ? parts.stream().mapToInt(LongKeys::size).sum()
                : bytes(key).length;
    }

    /** What the key's field holds for a declared table's key, which is a list if it is composite. */
    public static Object stored(Object key) {
        if (!isLong(key)) {
            return key;
        }
        // Neither form has the type of a short key of its table, so the two never meet in a range.
        return key instanceof List<?> parts
                ? prefix(parts.subList(0, parts.size() - 1)) + hash(parts)
                : List.of(MARK + hash(List.of(key)));
    }

    /** The start of the hash of each composite key that has these first parts, and more. */
    public static String prefix(List<?> parts) {
        return parts.stream()
                .limit(LEADING_PARTS)
                .map(part -> hash(List.of(part)).substring(0, SHORT_HASH))
                .collect(Collectors.joining("", MARK, ""));
    }

    /** Whether a datum stands for a long key of one column. */
    public static boolean isHash(@Nullable Object datum) {
        return datum instanceof List<?> items
                && items.size() == 1
                && items.get(0) instanceof String text
                && text.startsWith(MARK)
                && text.length() == MARK.length() + HASH;
    }

    /** Whether the key field of a table with these many key columns holds a hash. */
    public static boolean isHash(@Nullable Object datum, int keyColumns) {
        return keyColumns > 1 ? datum instanceof String text && text.startsWith(MARK) : isHash(datum);
    }

    /** Puts a document's key into the form in which it is stored, and returns whether it is long. */
    public static boolean store(Map<String, @Nullable Object> document, String keyField) {
        Object key = Storage.read(document, List.of(keyField));
        if (key == null || !isLong(key)) {
            return false;
        } else if (size(key) > MOST_BYTES) {
            throw new SqlError(
                    SqlState.STRING_TOO_LONG,
                    "A primary key takes at most " + MOST_BYTES + " bytes, and this one has " + size(key));
        } else if (!(key instanceof List)) {
            document.put(FIELD, key);
        }
        document.put(keyField, stored(key));
        return true;
    }

    /** A document with its long key in the key's own field. Any other document is returned as it is. */
    public static Map<String, @Nullable Object> whole(Map<String, @Nullable Object> document) {
        if (!document.containsKey(FIELD)) {
            return document;
        }
        Map<String, @Nullable Object> whole = new LinkedHashMap<>(document);
        Object key = whole.remove(FIELD);
        whole.replaceAll((field, datum) -> isHash(datum) ? key : datum);
        return whole;
    }

    private static String hash(List<?> parts) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            for (Object part : parts) {
                byte[] bytes = bytes(part);
                digest.update(
                        ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
                digest.update(bytes);
            }
            return Base64.getUrlEncoder().withoutPadding().encodeToString(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private static byte[] bytes(Object part) {
        if (part instanceof Bytes binary) {
            return binary.array();
        } else if (part instanceof Double || part instanceof OffsetDateTime) {
            double number = part instanceof OffsetDateTime time ? seconds(time) : (Double) part + 0.0;
            return ByteBuffer.allocate(Double.BYTES).putDouble(number).array();
        }
        return part.toString().getBytes(StandardCharsets.UTF_8);
    }
}
