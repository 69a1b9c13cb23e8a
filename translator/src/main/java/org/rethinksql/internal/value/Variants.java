package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** The part of {@link Casts} that concerns a type's {@link Variant}. */
public final class Variants {
    private static final int NAME_BYTES = 63;
    private static final MathContext REAL_DIGITS = new MathContext(6, RoundingMode.HALF_EVEN);
    private static final Pattern MONEY =
            Pattern.compile("\\s*([-+(]?)\\s*\\$?\\s*([-+]?)\\s*(\\d[\\d,]*+(?:\\.\\d*+)?|\\.\\d++)\\s*([-)]?)\\s*");

    private Variants() {}

    /** Whether a cast between two types of one kind can change a value, apart from its length or precision. */
    public static boolean changesValues(SqlType from, SqlType to) {
        if (to.declared() != null && !to.declared().equals(from.declared())) {
            return true;
        } else if (from.variant() == Variant.CHAR && (from.precision() == SqlType.ANY) != mayBePadded(to)) {
            return true;
        }
        return from.variant() != to.variant()
                && switch (to.variant()) {
                    case NONE, VARYING -> from.variant() == Variant.JSON;
                    case LARGE_OBJECT, REGCLASS, REGTYPE, REGNAMESPACE, VECTOR -> false;
                    case VARBIT -> from.variant() != Variant.BIT;
                    case CHAR, NAME, BYTE, BIT, REAL, MONEY, JSON, OID -> true;
                };
    }

    /** Whether a type's values may be {@link PaddedText}. */
    public static boolean mayBePadded(SqlType type) {
        return type.variant() == Variant.CHAR && type.precision() == SqlType.ANY;
    }

    /** The variant in which two types of one kind are united. */
    static Variant common(Variant a, Variant b) {
        if (a == b) {
            return a;
        } else if (a.isBits() && b.isBits()) {
            return Variant.VARBIT;
        }
        return a == Variant.MONEY || b == Variant.MONEY ? Variant.MONEY : Variant.NONE;
    }

    /** Converts a value that its variant reads or writes in a way of its own. Gives null for any other. */
    static @Nullable Object convert(Object value, SqlType from, SqlType to) {
        Object converted =
                from.declared() == null && to.declared() == null ? null : MySqlValues.convert(value, from, to);
        if (converted != null) {
            return converted;
        } else if (from.variant() == Variant.CHAR && mayBePadded(to)) {
            return text(value, from);
        } else if (to.variant().isBits()) {
            return value instanceof Long number ? BitStrings.of(number, to) : BitStrings.parse(Values.text(value));
        } else if (from.variant().isBits() && to.kind().isInteger()) {
            return BitStrings.toInteger((String) value, to.kind());
        } else if (to.variant() == Variant.MONEY && value instanceof String text) {
            return money(text);
        } else if (from.variant() == Variant.REAL && to.kind() == Kind.DECIMAL && Double.isFinite((Double) value)) {
            return Numbers.trimmed(new BigDecimal((Double) value).round(REAL_DIGITS));
        } else if (to.kind() == Kind.VARCHAR && (from.variant() == Variant.REAL || from.variant() == Variant.MONEY)) {
            return text(value, from);
        }
        return null;
    }

    /** Makes a value of the right kind one of the variant too. */
    static Object fit(Object given, SqlType from, SqlType to, Casts.Mode mode) {
        DeclaredType declared = to.declared();
        Object value = declared == null ? given : declared.fit(given, to);
        return switch (to.variant()) {
            case NONE, VARYING, JSON, LARGE_OBJECT, REGCLASS, REGTYPE, REGNAMESPACE, VECTOR -> value;
            case CHAR -> {
                String whole = (String) value;
                String text = withoutPadding(whole);
                yield mayBePadded(to) && text.length() < whole.length()
                        ? new PaddedText(text, whole.length() - text.length())
                        : text;
            }
            case NAME -> firstBytes((String) value);
            case BYTE -> from.variant() == Variant.BYTE ? value : oneByte((String) value);
            case BIT, VARBIT -> BitStrings.fit((String) value, to, mode);
            case REAL -> real((Double) value);
            case OID -> {
                if ((Long) value >>> Integer.SIZE != 0) {
                    throw new SqlError(SqlState.NUMERIC_OUT_OF_RANGE, value + " is out of range for OID");
                }
                yield value;
            }
            case MONEY -> {
                if (!(value instanceof BigDecimal amount)
                        || amount.movePointRight(2).toBigInteger().bitLength() >= Long.SIZE) {
                    throw new SqlError(
                            SqlState.NUMERIC_OUT_OF_RANGE, Values.excerpt(value) + " is out of range for MONEY");
                }
                yield value;
            }
        };
    }

    /** The text of a value whose variant has a form of its own, or null. */
    public static @Nullable String text(Object value, SqlType type) {
        if (type.declared() instanceof MySqlType declared) {
            return MySqlValues.text(value, declared);
        }
        return switch (type.variant()) {
            case NONE, VARYING, NAME, BYTE, BIT, VARBIT, JSON, OID, LARGE_OBJECT, REGCLASS, REGTYPE, REGNAMESPACE ->
                null;
            case VECTOR ->
                ((SqlArray) value).elements().stream().map(String::valueOf).collect(Collectors.joining(" "));
            case CHAR -> {
                String text = value.toString();
                yield text + " ".repeat(Math.max(0, type.precision() - text.codePointCount(0, text.length())));
            }
            case REAL -> realText((float) (double) (Double) value);
            case MONEY -> {
                BigDecimal amount = (BigDecimal) value;
                yield String.format(Locale.US, amount.signum() < 0 ? "-$%,.2f" : "$%,.2f", amount.abs());
            }
        };
    }

    static String withoutPadding(String text) {
        int end = text.length();
        while (end > 0 && text.charAt(end - 1) == ' ') {
            end--;
        }
        return text.substring(0, end);
    }

    private static String firstBytes(String text) {
        CharBuffer characters = CharBuffer.wrap(text);
        StandardCharsets.UTF_8.newEncoder().encode(characters, ByteBuffer.allocate(NAME_BYTES), true);
        return text.substring(0, characters.position());
    }

    /** A byte beyond ASCII is written as a backslash and three octal digits. */
    private static String oneByte(String text) {
        int code = text.matches("\\\\[0-3][0-7][0-7]")
                ? Integer.parseInt(text.substring(1), 8)
                : (text.isEmpty() ? 0 : text.getBytes(StandardCharsets.UTF_8)[0] & 0xff);
        return code == 0 ? "" : (code < 0x80 ? Character.toString(code) : "\\" + Integer.toOctalString(code));
    }

    private static double real(double value) {
        float single = (float) value;
        if ((Float.isInfinite(single) && Double.isFinite(value)) || (single == 0 && value != 0)) {
            throw new SqlError(SqlState.NUMERIC_OUT_OF_RANGE, Numbers.text(value) + " is out of range for REAL");
        }
        return single;
    }

    /** The fewest digits that give the value back, with an exponent from a million on. */
    private static String realText(float value) {
        if (!Float.isFinite(value) || value == 0) {
            return Numbers.text((double) value);
        }
        BigDecimal exact = new BigDecimal(value);
        BigDecimal digits = exact.round(new MathContext(1, RoundingMode.HALF_EVEN));
        for (int count = 2; Float.parseFloat(digits.toString()) != value; count++) {
            digits = exact.round(new MathContext(count, RoundingMode.HALF_EVEN));
        }
        digits = digits.stripTrailingZeros();
        int exponent = digits.precision() - digits.scale() - 1;
        return exponent >= -4 && exponent < 6
                ? digits.toPlainString()
                : digits.scaleByPowerOfTen(-exponent).toPlainString() + String.format(Locale.ROOT, "e%+03d", exponent);
    }

    private static BigDecimal money(String text) {
        Matcher parts = MONEY.matcher(text);
        if (text.length() > Numbers.MAX_SCALE || !parts.matches()) {
            throw new SqlError(SqlState.INVALID_CAST, Values.excerpt(text) + " is not a valid MONEY");
        }
        BigDecimal amount = new BigDecimal(parts.group(3).replace(",", ""));
        return (parts.group(1) + parts.group(2) + parts.group(4)).matches(".*[-(].*") ? amount.negate() : amount;
    }
}
