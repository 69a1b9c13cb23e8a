package org.rethinksql.internal.function;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HexFormat;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Bytes;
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
        registry.scalar("sha256").form("bytes -> bytes", c -> new Bytes(digest("SHA-256", c.bytes(0))));
        registry.scalar("sha512").form("bytes -> bytes", c -> new Bytes(digest("SHA-512", c.bytes(0))));
        registry.scalar("encode")
                .form(
                        "bytes, text -> text",
                        c -> isHex(c.text(1))
                                ? HexFormat.of().formatHex(c.bytes(0))
                                : Base64.getMimeEncoder(76, new byte[] {'\n'}).encodeToString(c.bytes(0)));
        registry.scalar("decode").form("text, text -> bytes", c -> decode(c.text(0), c.text(1)));
        registry.scalar("convert_to").form("text, text -> bytes", c -> {
            requireUtf8(c.text(1));
            return new Bytes(bytes(c.value(0)));
        });
        registry.scalar("convert_from").form("bytes, text -> text", c -> {
            requireUtf8(c.text(1));
            try {
                return StandardCharsets.UTF_8
                        .newDecoder()
                        .decode(ByteBuffer.wrap(c.bytes(0)))
                        .toString();
            } catch (CharacterCodingException e) {
                throw new SqlError(SqlState.INVALID_ARGUMENT, Values.excerpt(c.value(0)) + " is not valid UTF-8", e);
            }
        });
    }

    /** Binary as it is, or text in UTF-8. */
    static byte[] bytes(Object value) {
        return value instanceof Bytes bytes ? bytes.array() : ((String) value).getBytes(StandardCharsets.UTF_8);
    }

    private static Bytes decode(String text, String format) {
        String digits = text.replaceAll("\\s", "");
        try {
            return new Bytes(
                    isHex(format)
                            ? HexFormat.of().parseHex(digits)
                            : Base64.getDecoder().decode(digits));
        } catch (IllegalArgumentException e) {
            throw new SqlError(SqlState.INVALID_ARGUMENT, Values.excerpt(text) + " is not valid " + format, e);
        }
    }

    private static boolean isHex(String format) {
        if (!format.equalsIgnoreCase("hex") && !format.equalsIgnoreCase("base64")) {
            throw Call.invalid("The format must be hex or base64, not " + Values.excerpt(format));
        }
        return format.equalsIgnoreCase("hex");
    }

    private static void requireUtf8(String encoding) {
        if (!encoding.replace("-", "").equalsIgnoreCase("utf8")) {
            throw Call.invalid("The encoding must be UTF8, not " + Values.excerpt(encoding));
        }
    }

    private static byte[] digest(String algorithm, byte[] bytes) {
        try {
            return MessageDigest.getInstance(algorithm).digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new SqlError(SqlState.UNSUPPORTED, "This Java runtime has no " + algorithm, e);
        }
    }
}
