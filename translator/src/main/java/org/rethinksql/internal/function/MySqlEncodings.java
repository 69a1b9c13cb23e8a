package org.rethinksql.internal.function;

import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.MySqlNumbers;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** MySQL's functions of a value's bytes, which for anything but binary are those of its text in UTF-8. */
final class MySqlEncodings {
    private static final Pattern UUID_TEXT =
            Pattern.compile("\\p{XDigit}{32}|(\\{)?\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}(\\})?");
    private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(?:\\.\\d{1,3}){0,3}");
    private static final BigInteger MOST_BITS = MySqlNumbers.unsigned(-1).toBigInteger();
    private static final int BASE64_LINE = 76;
    private static final int UUID_BYTES = 16;

    private MySqlEncodings() {}

    static void define(Registry registry) {
        registry.scalar("length", "octet_length").form("any -> bigint", c -> (long) bytes(c).length);
        registry.scalar("bit_length").form("any -> bigint", c -> 8L * bytes(c).length);
        registry.scalar("ascii")
                .form("any -> bigint", c -> bytes(c).length == 0 ? 0L : Byte.toUnsignedLong(bytes(c)[0]));
        registry.scalar("ord").form("any -> bigint", c -> {
            byte[] first = c.value(0) instanceof String text
                    ? Text.left(text, 1).getBytes(StandardCharsets.UTF_8)
                    : Arrays.copyOf(bytes(c), 1);
            return new BigInteger(1, first).longValue();
        });
        registry.scalar("char").takesNull().form("bigint, bigint... -> bytes", MySqlEncodings::characters);
        notations(registry);
        digests(registry);
        identifiers(registry);
    }

    private static byte[] bytes(Call call) {
        Object value = call.value(0);
        return value instanceof Bytes bytes
                ? bytes.array()
                : ((Bytes) Casts.cast(
                                value,
                                call.type(0),
                                SqlType.VARBINARY,
                                Casts.Mode.EXPLICIT,
                                call.environment().casts()))
                        .array();
    }

    private static Bytes characters(Call call) {
        StringBuilder hex = new StringBuilder();
        for (Object code : call.from(0)) {
            String digits = code == null ? "" : Integer.toHexString(((Long) code).intValue());
            hex.append("0".repeat(digits.length() % 2)).append(digits);
        }
        return new Bytes(HexFormat.of().parseHex(hex));
    }

    private static void notations(Registry registry) {
        registry.scalar("hex")
                .form(
                        "any -> text",
                        c -> c.value(0) instanceof Number || c.value(0) instanceof Boolean
                                ? digits(
                                        Numbers.decimal(Objects.requireNonNull(MySqlNumbers.of(c.value(0), c.zone())))
                                                .setScale(0, RoundingMode.HALF_UP)
                                                .toBigInteger(),
                                        16)
                                : HexFormat.of().withUpperCase().formatHex(bytes(c)));
        registry.scalar("unhex")
                .form(
                        "text -> bytes",
                        c -> c.text(0).chars().allMatch(HexFormat::isHexDigit)
                                ? new Bytes(HexFormat.of()
                                        .parseHex("0".repeat(c.text(0).length() % 2) + c.text(0)))
                                : null);
        registry.scalar("conv").form("text, int, int -> text", c -> converted(c.text(0), c.integer(1), c.integer(2)));
        registry.scalar("bin").form("text -> text", c -> converted(c.text(0), 10, 2));
        registry.scalar("oct").form("text -> text", c -> converted(c.text(0), 10, 8));
        registry.scalar("to_base64")
                .form(
                        "any -> text",
                        c -> Base64.getMimeEncoder(BASE64_LINE, new byte[] {'\n'})
                                .encodeToString(bytes(c)));
        registry.scalar("from_base64").form("text -> bytes", c -> {
            String digits = c.text(0).replaceAll("\\s", "");
            return digits.length() % 4 == 0 && digits.matches("[A-Za-z0-9+/]*+={0,2}")
                    ? new Bytes(Base64.getDecoder().decode(digits))
                    : null;
        });
    }

    /** Reads as many digits as the text starts with. A negative base is that of a number with a sign. */
    private static @Nullable String converted(String text, long from, long to) {
        if (text.isEmpty()
                || LongStream.of(from, to).map(Math::abs).anyMatch(base -> base < 2 || base > Character.MAX_RADIX)) {
            return null;
        }
        int base = (int) Math.abs(from);
        String bare = text.stripLeading();
        BigInteger number = BigInteger.ZERO;
        for (int i = bare.startsWith("-") || bare.startsWith("+") ? 1 : 0;
                i < bare.length() && Character.digit(bare.charAt(i), base) >= 0;
                i++) {
            number = number.multiply(BigInteger.valueOf(base))
                    .add(BigInteger.valueOf(Character.digit(bare.charAt(i), base)))
                    .min(MOST_BITS);
        }
        return digits(bare.startsWith("-") ? number.negate() : number, (int) to);
    }

    private static String digits(BigInteger number, int base) {
        long bits = number.bitLength() > Long.SIZE ? -1 : number.longValue();
        return (base < 0 ? Long.toString(bits, -base) : Long.toUnsignedString(bits, base)).toUpperCase(Locale.ROOT);
    }

    private static void digests(Registry registry) {
        registry.scalar("md5").form("any -> text", c -> digest("MD5", c));
        registry.scalar("sha1", "sha").form("any -> text", c -> digest("SHA-1", c));
        registry.scalar("sha2").form("any, int -> text", c -> {
            long bits = c.integer(1) == 0 ? 256 : c.integer(1);
            return List.of(224L, 256L, 384L, 512L).contains(bits) ? digest("SHA-" + bits, c) : null;
        });
        registry.scalar("crc32").form("any -> bigint", c -> {
            CRC32 sum = new CRC32();
            sum.update(bytes(c));
            return sum.getValue();
        });
    }

    private static String digest(String algorithm, Call call) {
        return HexFormat.of().formatHex(EncodingFunctions.digest(algorithm, bytes(call)));
    }

    private static void identifiers(Registry registry) {
        registry.scalar("uuid")
                .nonDeterministic()
                .form("-> text", c -> UUID.randomUUID().toString());
        registry.scalar("is_uuid").form("text -> bool", c -> isUuid(c.text(0)));
        registry.scalar("uuid_to_bin").form("text, bool? -> bytes", c -> {
            if (!isUuid(c.text(0))) {
                throw Call.invalid(Values.excerpt(c.text(0)) + " is not a UUID");
            }
            String hex = c.text(0).replaceAll("[-{}]", "");
            return new Bytes(HexFormat.of()
                    .parseHex(
                            Objects.equals(c.orNull(1), true)
                                    ? hex.replaceFirst("(.{8})(.{4})(.{4})", "$3$2$1")
                                    : hex));
        });
        registry.scalar("bin_to_uuid").form("bytes, bool? -> text", c -> {
            if (c.bytes(0).length != UUID_BYTES) {
                throw Call.invalid(Values.excerpt(c.value(0)) + " is not the 16 bytes of a UUID");
            }
            String hex = HexFormat.of().formatHex(c.bytes(0));
            return (Objects.equals(c.orNull(1), true) ? hex.replaceFirst("(.{4})(.{4})(.{8})", "$3$2$1") : hex)
                    .replaceFirst("(.{8})(.{4})(.{4})(.{4})", "$1-$2-$3-$4-");
        });
        registry.scalar("inet_aton").form("text -> bigint", c -> address(c.text(0)));
        registry.scalar("inet_ntoa")
                .form(
                        "bigint -> text",
                        c -> c.integer(0) >>> Integer.SIZE != 0
                                ? null
                                : IntStream.of(24, 16, 8, 0)
                                        .mapToObj(shift -> Long.toString(c.integer(0) >> shift & 0xFF))
                                        .collect(Collectors.joining(".")));
    }

    private static boolean isUuid(String text) {
        Matcher uuid = UUID_TEXT.matcher(text);
        return uuid.matches() && (uuid.group(1) == null) == (uuid.group(2) == null);
    }

    /** In a short form such as 127.1, the last part is the last byte. */
    private static @Nullable Long address(String text) {
        if (!ADDRESS.matcher(text).matches()) {
            return null;
        }
        String[] parts = text.split("\\.", -1);
        long address = 0;
        for (int i = 0; i < parts.length; i++) {
            long part = Long.parseLong(parts[i]);
            if (part > 0xFF) {
                return null;
            }
            address |= i == parts.length - 1 ? part : part << (24 - 8 * i);
        }
        return address;
    }
}
