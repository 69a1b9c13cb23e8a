package org.rethinksql.internal.function;

import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Values;

/** Unicode's normal forms and escapes. */
final class UnicodeFunctions {
    private static final Pattern ESCAPE =
            Pattern.compile("\\\\(?:\\\\|u?\\p{XDigit}{4}|\\+\\p{XDigit}{6}|U\\p{XDigit}{8})?");

    private UnicodeFunctions() {}

    static void define(Registry registry) {
        registry.scalar("normalize").form("text, text? -> text", c -> Normalizer.normalize(c.text(0), form(c)));
        registry.scalar("is_normalized").form("text, text? -> bool", c -> Normalizer.isNormalized(c.text(0), form(c)));
        registry.scalar("unistr").form("text -> text", c -> unescape(c.text(0)));
    }

    private static Normalizer.Form form(Call call) {
        String name = call.text(1, "NFC");
        return Stream.of(Normalizer.Form.values())
                .filter(form -> form.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() ->
                        Call.invalid("The normal form must be NFC, NFD, NFKC or NFKD, not " + Values.excerpt(name)));
    }

    private static String unescape(String text) {
        String result = ESCAPE.matcher(text).replaceAll(escape -> {
            if (escape.group().length() == 1) {
                throw new SqlError(
                        SqlState.SYNTAX_ERROR, "unistr knows \\XXXX, \\+XXXXXX, \\uXXXX, \\UXXXXXXXX and \\\\");
            }
            long code = escape.group().equals("\\\\")
                    ? '\\'
                    : Long.parseLong(escape.group().replaceFirst("^.[uU+]?", ""), 16);
            if (code == 0 || code > Character.MAX_CODE_POINT) {
                throw Call.invalid(escape.group() + " is not the code of a character");
            }
            return Matcher.quoteReplacement(Character.toString((int) code));
        });
        if (result.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
            throw new SqlError(SqlState.SYNTAX_ERROR, Values.excerpt(text) + " has half of a surrogate pair");
        }
        return result;
    }
}
