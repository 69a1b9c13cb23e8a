package org.rethinksql.internal.function;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Values;

/** Translates PostgreSQL's regular expressions into the syntax of RE2, which never backtracks. */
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

    /** The tokens of several characters, apart from bracket expressions. */
    private static final java.util.regex.Pattern LONG_TOKEN = java.util.regex.Pattern.compile(
            "\\\\(?:[pPx]\\{[^}]*}|[pP].|x..|[0-7]{1,3}|.)|\\(\\?:?|\\{\\d{1,4}(?:,\\d{0,4})?}|.",
            java.util.regex.Pattern.DOTALL);

    private Regexes() {}

    static boolean isQuantifier(String token) {
        return token.length() == 1 ? "*+?".contains(token) : token.startsWith("{");
    }

    static Regex compile(String pattern, String given) {
        boolean setsCase = pattern.startsWith("(?i)");
        String flags = setsCase ? given + "i" : given;
        int options = Pattern.DOTALL;
        for (int i = 0; i < flags.length(); i++) {
            options = switch (flags.charAt(i)) {
                case 'i' -> options | Pattern.CASE_INSENSITIVE;
                case 'c' -> options & ~Pattern.CASE_INSENSITIVE;
                case 'n', 'm' -> (options | Pattern.MULTILINE) & ~Pattern.DOTALL;
                case 's' -> (options | Pattern.DOTALL) & ~Pattern.MULTILINE;
                case 'p' -> options & ~Pattern.DOTALL & ~Pattern.MULTILINE;
                case 'w' -> options | Pattern.DOTALL | Pattern.MULTILINE;
                case 'g' -> throw Call.invalid("Only regexp_replace and regexp_matches take the flag g");
                default -> throw Call.invalid("Unknown regular expression flag in " + Values.excerpt(flags));
            };
        }
        // Where a dot does not match a newline, neither does a negated bracket expression.
        String negation = (options & Pattern.DOTALL) == 0 ? "\\n" : "";
        List<String> tokens = new ArrayList<>();
        for (int at = setsCase ? "(?i)".length() : 0; at < pattern.length(); ) {
            String token = token(pattern, at);
            tokens.add(token.startsWith("[") ? brackets(token, negation) : OUTSIDE_BRACKETS.getOrDefault(token, token));
            at += token.length();
        }
        try {
            return new Regex(tokens, options);
        } catch (PatternSyntaxException e) {
            throw new SqlError(
                    SqlState.INVALID_REGULAR_EXPRESSION,
                    "Cannot use the regular expression " + Values.excerpt(pattern) + ": " + e.getDescription(),
                    e);
        }
    }

    /** A SIMILAR TO pattern, which must match the whole text. */
    static Regex similar(String pattern, String escape) {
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

    /** An escape, a whole bracket expression, a bound, the start of a group, or one character. */
    private static String token(String pattern, int start) {
        if (pattern.charAt(start) != '[') {
            java.util.regex.Matcher token = LONG_TOKEN.matcher(pattern).region(start, pattern.length());
            return token.lookingAt() ? token.group() : pattern.substring(start);
        }
        int end = start + (pattern.startsWith("^", start + 1) ? 2 : 1);
        do {
            end += memberLength(pattern, end);
        } while (end < pattern.length() && pattern.charAt(end) != ']');
        return pattern.substring(start, Math.min(end + 1, pattern.length()));
    }

    private static int memberLength(String pattern, int at) {
        int close = pattern.startsWith("[:", at) ? pattern.indexOf(":]", at + 2) : -1;
        return close >= 0 ? close + 2 - at : (pattern.startsWith("\\", at) ? 2 : 1);
    }

    private static String brackets(String token, String alsoNegated) {
        boolean negated = token.startsWith("[^");
        StringBuilder result = new StringBuilder(negated ? "[^" + alsoNegated : "[");
        int first = negated ? 2 : 1;
        int at = first;
        while (at < token.length()) {
            String member = token.substring(at, Math.min(token.length(), at + memberLength(token, at)));
            boolean plainOnlyIfFirst = at == first && (member.equals("]") || member.equals("-"));
            result.append(plainOnlyIfFirst ? "\\" + member : IN_BRACKETS.getOrDefault(member, member));
            at += member.length();
        }
        return result.toString();
    }
}
