package org.rethinksql.internal.function;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** Functions between characters, numbers and bytes. */
final class EncodingFunctions {
    private EncodingFunctions() {}

    static void define(Registry registry) {
        registry.scalar("ascii", "unicode")
                .form(
                        "text -> int",
                        c -> c.text(0).isEmpty() ? 0L : (long) c.text(0).codePointAt(0));
        registry.scalar("chr", "char").form("int -> text", c -> {
            int code = (int) c.integer(0);
            if (code <= 0 || !Character.isValidCodePoint(code) || Character.getType(code) == Character.SURROGATE) {
                throw Call.invalid(code + " is not the code of a character");
            }
            return Character.toString(code);
        });
        registry.scalar("to_hex")
                .form("int -> text", c -> Integer.toHexString((int) c.integer(0)))
                .form("bigint -> text", c -> Long.toHexString(c.integer(0)));
        Registry.Computation hex = c -> HexFormat.of().withUpperCase().formatHex(bytes(c.value(0)));
        registry.scalar("hex").form("text -> text", hex).form("bytes -> text", hex);
        Registry.Computation md5 = c -> HexFormat.of().formatHex(digest("MD5", bytes(c.value(0))));
        registry.scalar("md5").form("text -> text", md5).form("bytes -> text", md5);
        for (int bits : List.of(224, 256, 384, 512)) {
            registry.scalar("sha" + bits).form("bytes -> bytes", c -> new Bytes(digest("SHA-" + bits, c.bytes(0))));
        }
        registry.scalar("encode").form("bytes, text -> text", c -> encode(c.bytes(0), c.text(1)));
        registry.scalar("decode").form("text, text -> bytes", EncodingFunctions::decode);
        registry.scalar("convert_to").form("text, text -> bytes", c -> toBytes(c.text(0), c.text(1)));
        registry.scalar("convert_from").form("bytes, text -> text", EncodingFunctions::fromBytes);
        registry.scalar("int4send").form("int -> bytes", c -> bigEndian(c.integer(0), Integer.BYTES));
        registry.scalar("int8send").form("bigint -> bytes", c -> bigEndian(c.integer(0), Long.BYTES));
        registry.scalar("float4send")
                .form("double -> bytes", c -> bigEndian(Float.floatToIntBits((float) c.real(0)), Float.BYTES));
        registry.scalar("float8send")
                .form("double -> bytes", c -> bigEndian(Double.doubleToLongBits(c.real(0)), Double.BYTES));
        parts(registry);
        SizeFunctions.define(registry);
    }

    private static Bytes bigEndian(long bits, int length) {
        byte[] all = ByteBuffer.allocate(Long.BYTES).putLong(bits).array();
        return new Bytes(Arrays.copyOfRange(all, Long.BYTES - length, Long.BYTES));
    }

    /** Bytes and bits count from 0, and a byte's bits from its lowest. */
    private static void parts(Registry registry) {
        registry.scalar("get_byte").form("bytes, int -> int", c ->
                (long) Byte.toUnsignedInt(c.bytes(0)[byteIndex(c, 1)]));
        registry.scalar("set_byte").form("bytes, int, int -> bytes", c -> withByte(c, byteIndex(c, 1), c.integer(2)));
        registry.scalar("get_bit")
                .form("bytes, bigint -> int", c -> (c.bytes(0)[byteIndex(c, 8)] >> (c.integer(1) % 8)) & 1L);
        registry.scalar("set_bit").form("bytes, bigint, int -> bytes", c -> {
            int index = byteIndex(c, 8);
            if (c.integer(2) != 0 && c.integer(2) != 1) {
                throw Call.invalid("A bit must be 0 or 1");
            }
            long shift = c.integer(1) % 8;
            return withByte(c, index, (c.bytes(0)[index] & ~(1L << shift)) | (c.integer(2) << shift));
        });
        registry.scalar("bit_count")
                .form("bytes -> bigint", c -> (long) BitSet.valueOf(c.bytes(0)).cardinality());
    }

    /** The index of the byte that holds the part which the second argument numbers. */
    private static int byteIndex(Call call, int partsPerByte) {
        long parts = (long) call.bytes(0).length * partsPerByte;
        if (call.integer(1) < 0 || call.integer(1) >= parts) {
            throw new SqlError(
                    SqlState.ARRAY_SUBSCRIPT_ERROR,
                    "The index " + call.integer(1) + " is not between 0 and " + (parts - 1));
        }
        return (int) (call.integer(1) / partsPerByte);
    }

    private static Bytes withByte(Call call, int index, long value) {
        byte[] changed = call.bytes(0).clone();
        changed[index] = (byte) value;
        return new Bytes(changed);
    }

    /** Binary as it is, or text in UTF-8. */
    static byte[] bytes(Object value) {
        return value instanceof Bytes bytes ? bytes.array() : ((String) value).getBytes(StandardCharsets.UTF_8);
    }

    private static String encode(byte[] bytes, String format) {
        return switch (format.toLowerCase(Locale.ROOT)) {
            case "hex" -> HexFormat.of().formatHex(bytes);
            // A full last line ends with a line break too.
            case "base64" ->
                Base64.getMimeEncoder(76, new byte[] {'\n'}).encodeToString(bytes)
                        + (bytes.length > 0 && bytes.length % 57 == 0 ? "\n" : "");
            case "escape" -> escape(bytes);
            default -> throw unknownFormat(format);
        };
    }

    private static String escape(byte[] bytes) {
        StringBuilder text = new StringBuilder();
        for (byte each : bytes) {
            if (each <= 0) {
                text.append(each == 0 ? "\\00" : "\\").append(Integer.toOctalString(Byte.toUnsignedInt(each)));
            } else {
                text.append(each == '\\' ? "\\" : "").append((char) each);
            }
        }
        return text.toString();
    }

    private static Object decode(Call call) {
        String text = call.text(0);
        String format = call.text(1);
        try {
            return switch (format.toLowerCase(Locale.ROOT)) {
                case "hex" -> new Bytes(HexFormat.of().parseHex(text.replaceAll("\\s", "")));
                case "base64" -> new Bytes(Base64.getDecoder().decode(text.replaceAll("\\s", "")));
                case "escape" -> unescape(call);
                default -> throw unknownFormat(format);
            };
        } catch (IllegalArgumentException e) {
            throw new SqlError(SqlState.INVALID_ARGUMENT, Values.excerpt(text) + " is not valid " + format, e);
        }
    }

    /** A cast reads these escapes, and also the hex notation, which is an error here. */
    private static Object unescape(Call call) {
        if (call.text(0).startsWith("\\x")) {
            throw new SqlError(SqlState.INVALID_CAST, Values.excerpt(call.text(0)) + " is not in the escape format");
        }
        return Casts.cast(call.text(0), SqlType.VARCHAR, SqlType.VARBINARY, Casts.Mode.EXPLICIT, call.zone());
    }

    private static SqlError unknownFormat(String format) {
        return Call.invalid("The format must be hex, base64 or escape, not " + Values.excerpt(format));
    }

    private static Bytes toBytes(String text, String encoding) {
        Charset charset = charset(encoding);
        if (!charset.equals(StandardCharsets.UTF_8) && !charset.newEncoder().canEncode(text)) {
            throw new SqlError(
                    SqlState.UNTRANSLATABLE_CHARACTER,
                    Values.excerpt(text) + " has a character that " + encoding + " lacks");
        }
        return new Bytes(text.getBytes(charset));
    }

    static String fromBytes(Call call) {
        Charset charset = charset(call.text(1));
        try {
            return charset.newDecoder().decode(ByteBuffer.wrap(call.bytes(0))).toString();
        } catch (CharacterCodingException e) {
            throw new SqlError(
                    SqlState.INVALID_BYTE_SEQUENCE, Values.excerpt(call.value(0)) + " is not valid " + charset, e);
        }
    }

    private static Charset charset(String encoding) {
        String name = encoding.replaceAll("[-_]", "").toLowerCase(Locale.ROOT);
        return switch (name) {
            case "utf8", "unicode" -> StandardCharsets.UTF_8;
            case "latin1", "iso88591" -> StandardCharsets.ISO_8859_1;
            case "latin2", "iso88592" -> Charset.forName("ISO-8859-2");
            case "latin9", "iso885915" -> Charset.forName("ISO-8859-15");
            case "win1250", "win1251", "win1252" -> Charset.forName("windows-" + name.substring("win".length()));
            default ->
                throw Call.invalid("The encoding must be UTF8, LATIN1, LATIN2, LATIN9 or WIN1250 to WIN1252, not "
                        + Values.excerpt(encoding));
        };
    }

    static byte[] digest(String algorithm, byte[] bytes) {
        try {
            return MessageDigest.getInstance(algorithm).digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new SqlError(SqlState.UNSUPPORTED, "This Java runtime has no " + algorithm, e);
        }
    }
}
