package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.MySqlType.Base;

/** Converts values to and from a {@link MySqlType}, as MySQL does in its strict mode. */
final class MySqlValues {
    private static final MathContext FLOAT_DIGITS = new MathContext(6, RoundingMode.HALF_EVEN);
    private static final long FIRST_YEAR = 1901;
    private static final long LAST_YEAR = 2155;

    private MySqlValues() {}

    /** Converts a value that one of the two types reads or writes in a way of its own. Gives null for any other. */
    static @Nullable Object convert(Object value, SqlType from, SqlType to) {
        if (to.declared() instanceof MySqlType target) {
            Object converted = switch (target.base()) {
                case ENUM, SET ->
                    value instanceof Number number
                            ? labelled(Numbers.decimal(number).toBigInteger(), target, to)
                            : (value instanceof Boolean truth
                                    ? labelled(BigInteger.valueOf(truth ? 1 : 0), target, to)
                                    : null);
                case BIT -> bits(value, target, to);
                case YEAR -> year(value);
                default -> null;
            };
            if (converted != null) {
                return converted;
            }
        }
        if (!(from.declared() instanceof MySqlType source)) {
            return null;
        } else if (!source.labels().isEmpty() && to.kind().isNumeric()) {
            return plain(unsigned(source.position((String) value)), to);
        }
        return to.kind() == Kind.VARCHAR ? text(value, source) : null;
    }

    private static BigDecimal unsigned(long bits) {
        return new BigDecimal(Long.toUnsignedString(bits));
    }

    private static Object plain(BigDecimal number, SqlType to) {
        return Casts.cast(number, SqlType.DECIMAL, to.unconstrained(), Casts.Mode.ASSIGNMENT, ZoneOffset.UTC);
    }

    /** A BIT takes a string as the bytes of a number. */
    private static @Nullable Object bits(Object value, MySqlType bit, SqlType to) {
        BigDecimal number;
        if (value instanceof Bytes bytes) {
            number = new BigDecimal(new BigInteger(1, bytes.array()));
        } else if (value instanceof String text && (to.kind() != Kind.BOOLEAN || TextInput.bool(text) == null)) {
            number = new BigDecimal(new BigInteger(1, text.getBytes(StandardCharsets.UTF_8)));
        } else if (value instanceof Number given && Numbers.isFinite(given)) {
            number = value instanceof Long whole
                    ? unsigned(whole)
                    : Numbers.decimal(given).setScale(0, RoundingMode.HALF_UP);
        } else {
            return null;
        }
        if (!bit.isInRange(number, to)) {
            throw tooLong(value, to);
        }
        return to.kind() == Kind.BOOLEAN ? (Object) (number.signum() != 0) : plain(number, to);
    }

    private static @Nullable Object year(Object value) {
        if (value instanceof Temporal time && !(time instanceof LocalTime)) {
            return (long) LocalDate.from(time).getYear();
        }
        return value.equals("0") || value.equals("00") ? (Object) 2000L : null;
    }

    static Object fit(Object value, MySqlType own, SqlType type) {
        return switch (own.base()) {
            case TINYINT, SMALLINT, MEDIUMINT, INT, BIGINT, DECIMAL -> inRange(value, own, type);
            case FLOAT, DOUBLE -> rounded((Double) value, own, type);
            case YEAR -> fullYear((Long) value, type);
            case TIMESTAMP -> {
                long second = ((OffsetDateTime) value).toEpochSecond();
                if (second < 1 || second > Integer.MAX_VALUE) {
                    throw new SqlError(
                            SqlState.INVALID_DATETIME,
                            Values.excerpt(value) + " is not in the range of a TIMESTAMP, 1970 to 2038. Use DATETIME");
                }
                yield value;
            }
            case CHAR -> Variants.withoutPadding((String) value);
            case BINARY -> new Bytes(Arrays.copyOf(((Bytes) value).array(), type.precision()));
            case TINYTEXT, TEXT, MEDIUMTEXT, LONGTEXT -> {
                if (!fits((String) value, own.base().capacity(), type.collation())) {
                    throw tooLong(value, type);
                }
                yield value;
            }
            case TINYBLOB, BLOB, MEDIUMBLOB, LONGBLOB -> {
                if (((Bytes) value).array().length > own.base().capacity()) {
                    throw tooLong(value, type);
                }
                yield value;
            }
            case ENUM, SET -> labelled((String) value, own, type);
            case BIT, DATE, TIME, DATETIME, VARCHAR, VARBINARY, JSON -> value;
        };
    }

    private static boolean fits(String text, long bytes, @Nullable Collation collation) {
        boolean utf8 = collation == null || collation.characterSet().startsWith("utf8");
        return text.length() <= bytes / 3
                || (utf8 ? text.getBytes(StandardCharsets.UTF_8).length : text.length()) <= bytes;
    }

    private static Object inRange(Object value, MySqlType own, SqlType type) {
        if (value instanceof Long number && own.base().isInteger() && own.base() != Base.BIGINT) {
            long size = 1L << own.base().bits();
            long least = own.unsigned() ? 0 : -size / 2;
            if (number >= least && number < least + size) {
                return value;
            }
        } else if (Numbers.isFinite(value)) {
            BigDecimal number = Numbers.decimal((Number) value);
            if (own.isInRange(number, type)) {
                return value;
            }
        }
        throw outOfRange(value, type);
    }

    private static Object rounded(double value, MySqlType own, SqlType type) {
        boolean limited = own.decimals() != SqlType.ANY && Double.isFinite(value);
        double unit = Math.pow(10, own.decimals());
        double result = limited ? Math.floor(value) + Math.rint((value - Math.floor(value)) * unit) / unit : value;
        if (limited || own.unsigned()) {
            inRange(result, own, type);
        }
        return result;
    }

    private static long fullYear(long year, SqlType type) {
        long full = year < 1 || year > 99 ? year : MySqlType.fullYear(year);
        if (full != 0 && (full < FIRST_YEAR || full > LAST_YEAR)) {
            throw outOfRange(year, type);
        }
        return full;
    }

    /** The value of an ENUM or a SET as its declaration spells and orders it. Digits that are no label are a position. */
    private static String labelled(String text, MySqlType own, SqlType type) {
        if (own.labels().contains(text) || (text.isEmpty() && own.base() == Base.SET)) {
            return text;
        }
        BigInteger position = BigInteger.ZERO;
        for (String part : own.base() == Base.SET ? text.split(",", -1) : new String[] {text}) {
            int index = find(Variants.withoutPadding(part), own.labels(), type.collation());
            if (index < 0 && text.matches("\\d{1,20}")) {
                return labelled(new BigInteger(text), own, type);
            } else if (index < 0) {
                throw noLabel(text, type);
            }
            position = own.base() == Base.SET ? position.setBit(index) : BigInteger.valueOf(index + 1L);
        }
        return labelled(position, own, type);
    }

    private static int find(String text, List<String> labels, @Nullable Collation collation) {
        Object wanted = CollatedText.of(text, collation);
        return IntStream.range(0, labels.size())
                .filter(i -> CollatedText.of(labels.get(i), collation).equals(wanted))
                .findFirst()
                .orElse(-1);
    }

    private static String labelled(BigInteger position, MySqlType own, SqlType type) {
        List<String> labels = own.labels();
        if (own.base() == Base.SET && position.signum() >= 0 && position.bitLength() <= labels.size()) {
            return IntStream.range(0, labels.size())
                    .filter(position::testBit)
                    .mapToObj(labels::get)
                    .collect(Collectors.joining(","));
        } else if (own.base() == Base.ENUM
                && position.signum() > 0
                && position.compareTo(BigInteger.valueOf(labels.size())) <= 0) {
            return labels.get(position.intValue() - 1);
        }
        throw noLabel(new BigDecimal(position), type);
    }

    /** The text of a value whose type has a form of its own, or null. */
    static @Nullable String text(Object value, MySqlType own) {
        String text = null;
        if (own.base() == Base.YEAR) {
            return String.format(Locale.ROOT, "%04d", (Long) value);
        } else if (value instanceof Double number && Double.isFinite(number) && own.decimals() != SqlType.ANY) {
            text = new BigDecimal(number)
                    .setScale(own.decimals(), RoundingMode.HALF_EVEN)
                    .toPlainString();
        } else if (value instanceof Double number && Double.isFinite(number) && own.base() == Base.FLOAT) {
            BigDecimal digits = new BigDecimal(number).round(FLOAT_DIGITS).stripTrailingZeros();
            int exponent = digits.precision() - digits.scale() - 1;
            text = exponent >= -15 && exponent < 15
                    ? digits.toPlainString()
                    : digits.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
        }
        if (!own.zerofill()) {
            return text;
        }
        String digits = text != null ? text : Values.text(value);
        return "0".repeat(Math.max(0, own.width() - digits.length())) + digits;
    }

    private static SqlError noLabel(Object value, SqlType type) {
        return new SqlError(SqlState.INVALID_LABEL, Values.excerpt(value) + " is not a value of " + type);
    }

    private static SqlError tooLong(Object value, SqlType type) {
        return new SqlError(SqlState.STRING_TOO_LONG, Values.excerpt(value) + " is too long for " + type);
    }

    private static SqlError outOfRange(Object value, SqlType type) {
        return new SqlError(SqlState.COLUMN_OUT_OF_RANGE, Values.excerpt(value) + " is out of range for " + type);
    }
}
