package org.rethinksql.internal.value;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the values whose text is neither a number nor a time. Each method gives null for text that is not one. */
final class TextInput {
    private static final Pattern UUID_DIGITS = Pattern.compile("(?:\\p{XDigit}{4}-?){7}\\p{XDigit}{4}");
    private static final Pattern BYTE_ESCAPE = Pattern.compile("\\\\(\\\\|[0-3][0-7][0-7])|[^\\\\]+");

    private TextInput() {}

    /** As in PostgreSQL, the start of a word will do if no other word starts so. */
    static @Nullable Boolean bool(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "tr", "tru", "ye" -> true;
            case "fa", "fal", "fals", "of" -> false;
            default -> usualBool(text);
        };
    }

    /** A whole word or its initial. Only these are read as booleans where the text need not be one. */
    static @Nullable Boolean usualBool(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "t", "true", "y", "yes", "on", "1" -> true;
            case "f", "false", "n", "no", "off", "0" -> false;
            default -> null;
        };
    }

    static @Nullable String uuid(String text) {
        String bare = text.startsWith("{") && text.endsWith("}") ? text.substring(1, text.length() - 1) : text;
        if (!UUID_DIGITS.matcher(bare).matches()) {
            return null;
        }
        StringBuilder digits = new StringBuilder(bare.replace("-", "").toLowerCase(Locale.ROOT));
        return digits.insert(20, '-')
                .insert(16, '-')
                .insert(12, '-')
                .insert(8, '-')
                .toString();
    }

    /** PostgreSQL's two notations: {@code \x} and hex digits, or text with octal escapes. */
    static @Nullable Bytes bytes(String text) {
        if (text.startsWith("\\x")) {
            String digits = text.substring(2).replaceAll("\\s", "");
            boolean valid = digits.length() % 2 == 0 && digits.chars().allMatch(HexFormat::isHexDigit);
            return valid ? new Bytes(HexFormat.of().parseHex(digits)) : null;
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Matcher part = BYTE_ESCAPE.matcher(text);
        for (int at = 0; at < text.length(); at = part.end()) {
            if (!part.region(at, text.length()).lookingAt()) {
                return null;
            }
            String escape = part.group(1);
            if (escape == null) {
                bytes.writeBytes(part.group().getBytes(StandardCharsets.UTF_8));
            } else {
                bytes.write(escape.equals("\\") ? '\\' : Integer.parseInt(escape, 8));
            }
        }
        return new Bytes(bytes.toByteArray());
    }
}
