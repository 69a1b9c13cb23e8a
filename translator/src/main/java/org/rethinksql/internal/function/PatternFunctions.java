package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlMode;

/** LIKE, SIMILAR TO and regular expressions. */
final class PatternFunctions {
    private static final String DEFAULT_ESCAPE = "\\";

    /** Stands for every match, in place of the number of one. */
    private static final long ALL = 0;

    private PatternFunctions() {}

    /** A pattern with its escape character or its flags. */
    private record Source(String pattern, String option) {}

    static void define(Registry registry) {
        like(registry.scalar("like"), false)
                .binaryForm(
                        "bytes, bytes, bytes? -> bool",
                        c -> c.cached(
                                        new Source(
                                                ByteText.of(c, 1), c.count() > 2 ? ByteText.of(c, 2) : DEFAULT_ESCAPE),
                                        source -> new LikePattern(source.pattern(), source.option(), false))
                                .matches(ByteText.of(c, 0)));
        like(registry.scalar("ilike"), true);
        CollatedCalls.define(registry);
        registry.scalar("similar_to")
                .form(
                        "text, text, text? -> bool",
                        c -> similar(c, isPostgresql(c)).isFoundIn(c.text(0)));
        registry.scalar("substring_similar").form("text, text, text -> text", PatternFunctions::substringSimilar);
        registry.scalar("~", "regexp_like")
                .form("text, text, text? -> bool", c -> regex(c, c.text(2, "")).isFoundIn(c.text(0)));
        registry.scalar("~*").form("text, text -> bool", c -> regex(c, "i").isFoundIn(c.text(0)));
        registry.scalar("regexp_replace")
                .form(
                        "text, text, text, text? -> text",
                        c -> replace(c, 0, c.text(3, "").contains("g") ? ALL : 1, c.text(3, "")))
                .form(
                        "text, text, text, int, int?, text? -> text",
                        c -> replace(c, start(c, 3), atLeast(0, c, 4, 1), c.text(5, "")));
        registry.scalar("regexp_match").form("text, text, text? -> texts", c -> {
            RegexMatcher match = matcher(c, c.text(2, ""));
            return match.find(0) ? groups(match) : null;
        });
        registry.scalar("regexp_count").form("text, text, int?, text? -> int", c -> {
            RegexMatcher match = matcher(c, c.text(3, ""));
            long count = 0;
            for (int at = start(c, 2); find(match, c.text(0), at); at = next(match, c.text(0))) {
                count++;
            }
            return count;
        });
        registry.scalar("regexp_substr").form("text, text, int?, int?, text?, int? -> text", c -> {
            long wanted = atLeast(0, c, 5, 0);
            RegexMatcher match = occurrence(c, c.text(4, ""));
            int group = match == null ? -1 : group(match, wanted);
            return match == null || group < 0 ? null : match.group(group);
        });
        registry.scalar("regexp_instr")
                .form("text, text, int?, int?, int?, text?, int? -> int", PatternFunctions::position);
        registry.scalar("regexp_split_to_array").form("text, text, text? -> texts", PatternFunctions::split);
    }

    private static Registry.Scalar like(Registry.Scalar function, boolean ignoreCase) {
        Function<Source, LikePattern> compile =
                source -> new LikePattern(source.pattern(), source.option(), ignoreCase);
        return function.form("text, text, text? -> bool", c -> isLike(c, compile))
                .reql(likeInReql(compile));
    }

    /** LIKE on text, under a collation. */
    static ScalarFunction like(ScalarFunction plain, Collation collation) {
        Function<Source, LikePattern> compile =
                source -> new LikePattern(source.pattern(), source.option(), false, collation);
        return CollatedCalls.with(
                plain,
                (signature, environment) -> {
                    Call call = new Call(signature, environment);
                    return arguments -> isLike(call.with(arguments), compile);
                },
                likeInReql(compile));
    }

    private static boolean isLike(Call call, Function<Source, LikePattern> compile) {
        return call.cached(new Source(call.text(1), call.text(2, DEFAULT_ESCAPE)), compile)
                .matches(call.text(0));
    }

    private static ScalarFunction.ReqlForm likeInReql(Function<Source, LikePattern> compile) {
        return (signature, arguments) -> {
            Object escape = arguments.size() > 2 ? ReqlForms.constant(arguments.get(2)) : DEFAULT_ESCAPE;
            String regex =
                    ReqlForms.constant(arguments.get(1)) instanceof String pattern && escape instanceof String character
                            ? compile.apply(new Source(pattern, character)).regex()
                            : null;
            return regex == null ? null : ReqlForms.matches(arguments.get(0), regex);
        };
    }

    /** The first group of the first match, or the whole match if the pattern has no group. */
    static @Nullable String substring(Call call) {
        return firstGroup(matcher(call, ""));
    }

    /** The part of the text that matches between the pattern's escaped double quotes. */
    static @Nullable String substringSimilar(Call call) {
        return firstGroup(similar(call, true).matcher(call.text(0)));
    }

    private static Regex similar(Call call, boolean marked) {
        return call.cached(
                new Source(call.text(1), call.text(2, DEFAULT_ESCAPE)),
                source -> Regexes.similar(source.pattern(), source.option(), marked, isPostgresql(call)));
    }

    private static boolean isPostgresql(Call call) {
        return call.environment().has(SqlMode.Choice.POSTGRESQL_REGEX);
    }

    private static @Nullable String firstGroup(RegexMatcher match) {
        return match.find(0) ? match.group(Math.min(1, match.groupCount())) : null;
    }

    /** The groups of the first match, or with the flag {@code g} of every match. */
    static List<SqlArray> matches(Call call) {
        String text = call.text(0);
        String flags = call.text(2, "");
        RegexMatcher match = matcher(call, flags.replace("g", ""));
        List<SqlArray> found = new ArrayList<>();
        for (int at = 0; find(match, text, at); at = flags.contains("g") ? next(match, text) : Integer.MAX_VALUE) {
            found.add(groups(match));
        }
        return found;
    }

    /** A match's groups, or the whole match if the pattern has none. */
    private static SqlArray groups(RegexMatcher match) {
        return new SqlArray(IntStream.rangeClosed(Math.min(1, match.groupCount()), match.groupCount())
                .mapToObj(match::group)
                .toList());
    }

    private static Regex regex(Call call, String flags) {
        return call.cached(
                new Source(call.text(1), flags),
                source -> Regexes.compile(source.pattern(), source.option(), isPostgresql(call)));
    }

    private static RegexMatcher matcher(Call call, String flags) {
        return regex(call, flags).matcher(call.text(0));
    }

    /** An optional argument that has a lower limit. */
    private static long atLeast(long least, Call call, int index, long ifAbsent) {
        long value = call.integer(index, ifAbsent);
        if (value < least) {
            throw Call.invalid("Argument " + (index + 1) + " must be at least " + least + ", not " + value);
        }
        return value;
    }

    /** The index at which an argument says to start, which may be past the end. */
    private static int start(Call call, int index) {
        long position = atLeast(1, call, index, 1);
        return position > Text.length(call.text(0)) + 1 ? Integer.MAX_VALUE : Text.index(call.text(0), position - 1);
    }

    /** The group with this number, or -1. In a pattern that has none, group 1 is the whole match. */
    private static int group(RegexMatcher match, long number) {
        return number > Math.max(1, match.groupCount()) ? -1 : (int) Math.min(number, match.groupCount());
    }

    private static long position(Call call) {
        long atEnd = atLeast(0, call, 4, 0);
        if (atEnd > 1) {
            throw Call.invalid("Argument 5 must be 0 for the start of the match, or 1 for its end");
        }
        long wanted = atLeast(0, call, 6, 0);
        RegexMatcher match = occurrence(call, call.text(5, ""));
        int group = match == null ? -1 : group(match, wanted);
        int index = match == null || group < 0 ? -1 : (atEnd == 1 ? match.end(group) : match.start(group));
        return index < 0 ? 0 : call.text(0).codePointCount(0, index) + 1L;
    }

    private static boolean find(RegexMatcher match, String text, int at) {
        return at <= text.length() && match.find(at);
    }

    /** Where to look after a match. One that is empty is stepped over by a whole character. */
    private static int next(RegexMatcher match, String text) {
        int end = match.end(0);
        return end > match.start(0) ? end : (end < text.length() ? text.offsetByCodePoints(end, 1) : end + 1);
    }

    private static @Nullable RegexMatcher occurrence(Call call, String flags) {
        long remaining = atLeast(1, call, 3, 1);
        RegexMatcher match = matcher(call, flags);
        for (int at = start(call, 2); find(match, call.text(0), at); at = next(match, call.text(0))) {
            if (--remaining == 0) {
                return match;
            }
        }
        return null;
    }

    /** Replaces one of the matches from an index on, or {@link #ALL}. */
    private static String replace(Call call, int from, long which, String flags) {
        String text = call.text(0);
        RegexMatcher match = matcher(call, flags.replace("g", ""));
        StringBuilder result = new StringBuilder();
        int copied = 0;
        long count = 0;
        for (int at = from; find(match, text, at); at = count == which ? Integer.MAX_VALUE : next(match, text)) {
            if (++count == which || which == ALL) {
                expand(result.append(text, copied, match.start(0)), call.text(2), match);
                copied = match.end(0);
            }
        }
        return result.append(text, copied, text.length()).toString();
    }

    /** Appends a replacement, in which {@code \1} is a group and {@code \&} the whole match. */
    private static void expand(StringBuilder result, String replacement, RegexMatcher match) {
        int at = 0;
        while (at < replacement.length()) {
            char c = replacement.charAt(at++);
            int group = c == '\\' && at < replacement.length() ? "&123456789".indexOf(replacement.charAt(at)) : -1;
            if (group >= 0) {
                result.append(group > match.groupCount() ? "" : Objects.requireNonNullElse(match.group(group), ""));
            } else {
                result.append(c);
            }
            at += group >= 0 || (c == '\\' && replacement.startsWith("\\", at)) ? 1 : 0;
        }
    }

    static SqlArray split(Call call) {
        String text = call.text(0);
        RegexMatcher match = matcher(call, call.text(2, ""));
        List<String> parts = new ArrayList<>();
        int start = 0;
        for (int at = 0; find(match, text, at); at = next(match, text)) {
            if (match.end(0) > start && match.start(0) < text.length()) {
                parts.add(text.substring(start, match.start(0)));
                start = match.end(0);
            }
        }
        parts.add(text.substring(start));
        return new SqlArray(parts);
    }
}
