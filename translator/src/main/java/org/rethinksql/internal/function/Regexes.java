package org.rethinksql.internal.function;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Values;

/** Compiles PostgreSQL's regular expressions for RE2, which takes linear time whatever the pattern. */
final class Regexes {
    private static final String WORD = "\\pL\\p{Nd}_";

    /** Unicode replacements, for use inside brackets, of the classes that RE2 limits to ASCII. */
    private static final Map<String, String> IN_BRACKETS = Map.of(
            "\\w",
            WORD,
            "[:word:]",
            WORD,
            "[:alpha:]",
            "\\pL",
            "[:alnum:]",
            "\\pL\\p{Nd}",
            "[:upper:]",
            "\\p{Lu}",
            "[:lower:]",
            "\\p{Ll}");

    private static final Map<String, String> OUTSIDE_BRACKETS =
            Map.of("\\w", "[" + WORD + "]", "\\W", "[^" + WORD + "]", "\\y", "\\b", "\\Y", "\\B", "\\Z", "\\z");

    private Regexes() {}

    static Pattern compile(String pattern, String flags) {
        int options = Pattern.DOTALL;
        for (int i = 0; i < flags.length(); i++) {
            options = switch (flags.charAt(i)) {
                case 'i' -> options | Pattern.CASE_INSENSITIVE;
                case 'c' -> options & ~Pattern.CASE_INSENSITIVE;
                case 'n', 'm' -> (options | Pattern.MULTILINE) & ~Pattern.DOTALL;
                case 's' -> (options | Pattern.DOTALL) & ~Pattern.MULTILINE;
                case 'g' -> options;
                default -> throw Call.invalid("Unknown regular expression flag in " + Values.excerpt(flags));
            };
        }
        StringBuilder regex = new StringBuilder();
        boolean lazy = false;
        String previous = "";
        for (int at = 0; at < pattern.length(); at += previous.length()) {
            String token = token(pattern, at);
            lazy |= token.equals("?") && List.of("*", "+", "?", "}").contains(previous);
            regex.append(token.startsWith("[") ? brackets(token) : OUTSIDE_BRACKETS.getOrDefault(token, token));
            previous = token;
        }
        try {
            // PostgreSQL takes the longest alternative, unless the pattern asks for short matches.
            return Pattern.compile(regex.toString(), lazy ? options : options | Pattern.LONGEST_MATCH);
        } catch (PatternSyntaxException e) {
            throw new SqlError(
                    SqlState.INVALID_REGULAR_EXPRESSION,
                    "Cannot use the regular expression " + Values.excerpt(pattern) + ": " + e.getDescription(),
                    e);
        }
    }

    /** A SIMILAR TO pattern, which must match the whole text. */
    static Pattern similar(String pattern, String escape) {
        int escapeCharacter = LikePattern.escapeCharacter(escape);
        StringBuilder regex = new StringBuilder("^(?:");
        int at = 0;
        while (at < pattern.length()) {
            int c = pattern.codePointAt(at);
            String token = c == '[' ? token(pattern, at) : Character.toString(c);
            at += token.length();
            if (c == escapeCharacter && at < pattern.length()) {
                String escaped = Character.toString(pattern.codePointAt(at));
                regex.append("dDsSwW".contains(escaped) ? "\\" + escaped : quote(escaped));
                at += escaped.length();
            } else {
                regex.append(
                        switch (token) {
                            case "%" -> ".*";
                            case "_" -> ".";
                            case ".", "^", "$", "\\" -> quote(token);
                            default -> token;
                        });
            }
        }
        return compile(regex + ")$", "");
    }

    /** A regular expression for exactly this text. */
    static String quote(String text) {
        return Pattern.quote(text).replace("\0", "\\x00");
    }

    /** An escape, a whole bracket expression, or one character. */
    private static String token(String pattern, int start) {
        int end = start + 1;
        if (pattern.charAt(start) == '\\') {
            end++;
        } else if (pattern.charAt(start) == '[') {
            end += pattern.startsWith("^", end) ? 1 : 0;
            do {
                end += memberLength(pattern, end);
            } while (end < pattern.length() && pattern.charAt(end) != ']');
            end++;
        }
        return pattern.substring(start, Math.min(end, pattern.length()));
    }

    private static int memberLength(String pattern, int at) {
        int close = pattern.startsWith("[:", at) ? pattern.indexOf(":]", at + 2) : -1;
        return close >= 0 ? close + 2 - at : (pattern.startsWith("\\", at) ? 2 : 1);
    }

    private static String brackets(String token) {
        StringBuilder result = new StringBuilder("[");
        int at = 1;
        while (at < token.length()) {
            String member = token.substring(at, Math.min(token.length(), at + memberLength(token, at)));
            result.append(IN_BRACKETS.getOrDefault(member, member));
            at += member.length();
        }
        return result.toString();
    }
}
