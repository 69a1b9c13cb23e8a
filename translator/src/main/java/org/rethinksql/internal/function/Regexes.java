package org.rethinksql.internal.function;

import com.google.re2j.PatternSyntaxException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Values;

/** Compiles PostgreSQL's regular expressions and SIMILAR TO patterns. Neither ever backtracks. */
final class Regexes {
    private static final Pattern OPTIONS = Pattern.compile("\\(\\?([a-z]+)\\)");

    /** Options that RE2 has too, and so keep its meaning. The flag i alone is read here, as it means the same. */
    private static final Pattern RE2_OPTIONS = Pattern.compile("(?!i$)[ims]+");

    private Regexes() {}

    static boolean isQuantifier(String token) {
        return token.length() == 1 ? "*+?".contains(token) : token.startsWith("{");
    }

    static Regex compile(String pattern, String flags) {
        return compile(pattern, flags, false);
    }

    /** See {@link RegexLexer} for the meaning of {@code postgresql}. */
    static Regex compile(String pattern, String flags, boolean postgresql) {
        RegexOptions options = RegexOptions.of(flags);
        String body = pattern;
        if (!options.literal() && (body.startsWith("***=") || body.startsWith("***:"))) {
            options = body.startsWith("***=") ? RegexOptions.of(flags + "q") : options;
            body = body.substring("***:".length());
        }
        Matcher embedded = OPTIONS.matcher(body);
        if (!options.literal()
                && embedded.lookingAt()
                && (postgresql || !RE2_OPTIONS.matcher(embedded.group(1)).matches())) {
            if (!embedded.group(1).matches("[bceimnpqstwx]+")) {
                throw invalid(pattern, "unknown option", null);
            }
            options = RegexOptions.of(flags + embedded.group(1));
            body = body.substring(embedded.end());
        }
        try {
            return new Regex(new RegexLexer(body, options, postgresql).tokens(), options.re2());
        } catch (PatternSyntaxException e) {
            throw invalid(pattern, e.getDescription(), e);
        }
    }

    static SqlError invalid(String pattern, String fault, @Nullable Throwable cause) {
        return new SqlError(
                SqlState.INVALID_REGULAR_EXPRESSION,
                "Cannot use the regular expression " + Values.excerpt(pattern) + ": " + fault,
                cause);
    }

    /**
     * A SIMILAR TO pattern, which must match the whole text.
     *
     * @param marked whether escaped double quotes enclose a part, which becomes the only group
     */
    static Regex similar(String pattern, String escape, boolean marked, boolean postgresql) {
        int escapeCharacter = LikePattern.escapeCharacter(escape);
        Deque<String> marks = new ArrayDeque<>(List.of("){1,1}?(", "){1,1}(?:"));
        StringBuilder regex = new StringBuilder("^(?:");
        int bracketsEnd = 0;
        int at = 0;
        while (at < pattern.length()) {
            String token = Character.toString(pattern.codePointAt(at));
            boolean inBrackets = at < bracketsEnd;
            at += token.length();
            if (token.codePointAt(0) == escapeCharacter && at < pattern.length() && (postgresql || !inBrackets)) {
                String escaped = Character.toString(pattern.codePointAt(at));
                at += escaped.length();
                if (!escaped.equals("\"") || !marked || inBrackets) {
                    regex.append(postgresql || "dDsSwW".contains(escaped) ? "\\" + escaped : quote(escaped));
                } else if (marks.isEmpty()) {
                    throw new SqlError(
                            SqlState.INVALID_USE_OF_ESCAPE, "A pattern may have at most two escaped double quotes");
                } else {
                    regex.append(marks.remove());
                }
            } else if (inBrackets) {
                regex.append(postgresql && token.equals("\\") ? "\\\\" : token);
            } else if (token.equals("[")) {
                bracketsEnd = bracketsEnd(pattern, at, postgresql ? escapeCharacter : '\\');
                regex.append(token);
            } else {
                regex.append(
                        switch (token) {
                            case "%" -> ".*";
                            case "_" -> ".";
                            case "(" -> marked ? "(?:" : token;
                            case ".", "^", "$", "\\" -> quote(token);
                            default -> token;
                        });
            }
        }
        return compile(regex + ")$", "", postgresql);
    }

    /** The index after a bracket expression, given the index after its opening bracket. */
    private static int bracketsEnd(String pattern, int start, int escapeCharacter) {
        int at = start + (pattern.startsWith("^", start) ? 1 : 0);
        for (int first = at; at < pattern.length() && (at == first || pattern.charAt(at) != ']'); ) {
            int classEnd = pattern.startsWith("[:", at) ? pattern.indexOf(":]", at) : -1;
            at = classEnd > at ? classEnd + 2 : at + (pattern.codePointAt(at) == escapeCharacter ? 2 : 1);
        }
        return at + 1;
    }

    /** A regular expression for exactly this text. */
    static String quote(String text) {
        return com.google.re2j.Pattern.quote(text).replace("\0", "\\x00");
    }
}
