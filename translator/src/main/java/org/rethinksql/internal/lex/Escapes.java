package org.rethinksql.internal.lex;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Decodes the escapes in PostgreSQL's {@code E'…'} and {@code U&'…'} strings. */
final class Escapes {
    private static final Pattern BACKSLASH = Pattern.compile(
            "(?s)((?:\\\\(?:[0-7]{1,3}|x\\p{XDigit}{1,2}))++)|\\\\(?:u(\\p{XDigit}{4})|U(\\p{XDigit}{8})|(.))");

    private Escapes() {}

    static String backslashes(String text) {
        return paired(BACKSLASH.matcher(text).replaceAll(escape -> Matcher.quoteReplacement(decode(escape))));
    }

    private static String decode(MatchResult escape) {
        String other = escape.group(4);
        if (escape.group(1) != null) {
            return bytes(escape.group(1));
        } else if (other == null) {
            return character(escape.group(escape.group(2) == null ? 3 : 2));
        } else if (other.equalsIgnoreCase("u")) {
            throw new SqlError(SqlState.INVALID_ESCAPE, "A Unicode escape is \\uXXXX or \\UXXXXXXXX");
        }
        int simple = "bfnrt".indexOf(other);
        return simple < 0 ? other : "\b\f\n\r\t".substring(simple, simple + 1);
    }

    /** Octal and hexadecimal escapes give bytes, which together must be UTF-8. */
    private static String bytes(String escapes) {
        String[] digits = escapes.substring(1).split("\\\\", -1);
        byte[] bytes = new byte[digits.length];
        for (int i = 0; i < bytes.length; i++) {
            boolean hex = digits[i].startsWith("x");
            bytes[i] = (byte) Integer.parseInt(digits[i].substring(hex ? 1 : 0), hex ? 16 : 8);
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new SqlError(
                    SqlState.INVALID_ENCODING, "This string has an invalid escape: its bytes are not UTF-8", e);
        }
    }

    static String unicode(String text, String escape) {
        if (!escape.matches("[^\\p{XDigit}+'\"\\s]")) {
            throw invalid("UESCAPE takes one character that is no digit, plus sign, quote or space");
        }
        String quoted = Pattern.quote(escape);
        Pattern escapes = Pattern.compile(quoted + "(" + quoted + "|\\p{XDigit}{4}|\\+\\p{XDigit}{6}|)");
        return paired(escapes.matcher(text).replaceAll(found -> {
            if (found.group(1).isEmpty()) {
                throw invalid("A Unicode escape is " + escape + "XXXX or " + escape + "+XXXXXX");
            }
            return Matcher.quoteReplacement(found.group(1).equals(escape) ? escape : character(found.group(1)));
        }));
    }

    private static String character(String hex) {
        long code = Long.parseLong(hex, 16);
        if (code > Character.MAX_CODE_POINT) {
            throw invalid("This string has an invalid escape: Unicode has no character " + hex);
        }
        return Character.toString((int) code);
    }

    private static String paired(String text) {
        if (text.codePoints().anyMatch(code -> Character.getType(code) == Character.SURROGATE)) {
            throw invalid("This string has an invalid escape: it gives half of a surrogate pair");
        }
        return text;
    }

    private static SqlError invalid(String message) {
        return new SqlError(SqlState.SYNTAX_ERROR, message);
    }
}
