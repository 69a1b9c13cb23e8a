package org.rethinksql.internal.function;

import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Values;

/** MySQL's regular expressions. They have ICU's syntax, which is close to Java's, and like ICU's they backtrack up to a limit. */
final class MySqlRegexes {
    /** The most characters that one call may look at. */
    private static final long MOST_STEPS = 100_000_000;

    private static final Pattern POSIX_CLASS = Pattern.compile("\\\\.|\\[\\[:([<>]):]]|\\[:([a-z]+):]");

    private MySqlRegexes() {}

    static void define(Registry registry) {
        registry.scalar("~", "regexp_like").form("text, text, text? -> bool", c -> matching(c, 2, Matcher::find));
        registry.scalar("regexp_substr")
                .form(
                        "text, text, int?, int?, text? -> text",
                        c -> matching(c, 4, match -> advance(c, match, 2) ? match.group() : null));
        registry.scalar("regexp_instr")
                .form(
                        "text, text, int?, int?, int?, text? -> bigint",
                        c -> matching(
                                c,
                                5,
                                match -> advance(c, match, 2)
                                        ? c.text(0)
                                                        .codePointCount(
                                                                0, c.integer(4, 0) == 0 ? match.start() : match.end())
                                                + 1L
                                        : 0L));
        registry.scalar("regexp_replace")
                .form("text, text, text, int?, int?, text? -> text", c -> matching(c, 5, match -> replace(c, match)));
    }

    private static @Nullable Object matching(Call call, int options, Function<Matcher, @Nullable Object> use) {
        Pattern pattern = call.cached(
                List.of(call.text(1), call.text(options, "")), source -> compile(source.get(0), source.get(1)));
        try {
            return use.apply(pattern.matcher(new Counted(call.text(0))));
        } catch (StackOverflowError e) {
            throw tooCostly();
        }
    }

    private static SqlError tooCostly() {
        return new SqlError(
                SqlState.LIMIT_EXCEEDED, "The regular expression needs too much backtracking for this text");
    }

    private static Pattern compile(String source, String options) {
        int flags = Pattern.UNICODE_CHARACTER_CLASS;
        for (int i = 0; i < options.length(); i++) {
            flags = switch (options.charAt(i)) {
                case 'c' -> flags & ~Pattern.CASE_INSENSITIVE;
                case 'i' -> flags | Pattern.CASE_INSENSITIVE;
                case 'm' -> flags | Pattern.MULTILINE;
                case 'n' -> flags | Pattern.DOTALL;
                case 'u' -> flags | Pattern.UNIX_LINES;
                default ->
                    throw Call.invalid(
                            "A match type has only the letters c, i, m, n and u, unlike " + Values.excerpt(options));
            };
        }
        String java = POSIX_CLASS
                .matcher(source)
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group(1) != null
                                ? (found.group(1).equals("<") ? "\\b(?=\\w)" : "\\b(?<=\\w)")
                                : (found.group(2) != null ? "\\p{Is" + found.group(2) + "}" : found.group())));
        try {
            return Pattern.compile(java, flags);
        } catch (PatternSyntaxException e) {
            throw Regexes.invalid(source, e.getDescription(), e);
        }
    }

    /** Starts the search at the position that an argument gives. */
    private static void start(Call call, Matcher match, int argument) {
        String text = call.text(0);
        long position = call.integer(argument, 1);
        if (position < 1 || position > Text.length(text) + 1) {
            throw Call.invalid("The position " + position + " is outside the text that is searched");
        }
        match.region(Text.index(text, position - 1), text.length())
                .useAnchoringBounds(false)
                .useTransparentBounds(true);
    }

    /** Finds the occurrence that the argument after the position asks for. */
    private static boolean advance(Call call, Matcher match, int position) {
        start(call, match, position);
        boolean found = match.find();
        for (long count = 1; found && count < call.integer(position + 1, 1); count++) {
            found = match.find();
        }
        return found;
    }

    private static String replace(Call call, Matcher match) {
        start(call, match, 3);
        long wanted = call.integer(4, 0);
        StringBuilder result = new StringBuilder();
        try {
            for (long count = 1; match.find(); count++) {
                if (wanted == 0 || count == Math.max(1, wanted)) {
                    match.appendReplacement(result, call.text(2));
                }
            }
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new SqlError(
                    SqlState.INVALID_REGULAR_EXPRESSION,
                    Values.excerpt(call.text(2)) + " is not a valid replacement for this pattern",
                    e);
        }
        return match.appendTail(result).toString();
    }

    /** A text that fails once too many of its characters have been read. */
    private static final class Counted implements CharSequence {
        private final String text;
        private long steps;

        Counted(String text) {
            this.text = text;
        }

        @Override
        public char charAt(int index) {
            if (++steps > MOST_STEPS) {
                throw tooCostly();
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.substring(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
