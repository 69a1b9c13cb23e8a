package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlArray;

/** LIKE, SIMILAR TO and regular expressions. */
final class PatternFunctions {
    private static final String DEFAULT_ESCAPE = "\\";

    private PatternFunctions() {}

    /** A pattern with its escape character or its flags. */
    private record Source(String pattern, String option) {}

    static void define(Registry registry) {
        like(registry.scalar("like"), false);
        like(registry.scalar("ilike"), true);
        registry.scalar("similar_to")
                .form(
                        "text, text, text? -> bool",
                        c -> c.cached(
                                        new Source(c.text(1), c.text(2, DEFAULT_ESCAPE)),
                                        source -> Regexes.similar(source.pattern(), source.option()))
                                .isFoundIn(c.text(0)));
        registry.scalar("~", "regexp_like")
                .form("text, text, text? -> bool", c -> regex(c, c.text(2, "")).isFoundIn(c.text(0)));
        registry.scalar("~*").form("text, text -> bool", c -> regex(c, "i").isFoundIn(c.text(0)));
        registry.scalar("regexp_replace").form("text, text, text, text? -> text", PatternFunctions::replace);
        registry.scalar("regexp_match").form("text, text, text? -> texts", c -> {
            RegexMatcher match = matcher(c, c.text(2, ""));
            return match.find(0) ? groups(match) : null;
        });
        registry.scalar("regexp_count").form("text, text, int?, text? -> int", c -> {
            RegexMatcher match = matcher(c, c.text(3, ""));
            long count = 0;
            for (int at = start(c); find(match, c.text(0), at); at = next(match, c.text(0))) {
                count++;
            }
            return count;
        });
        registry.scalar("regexp_substr").form("text, text, int?, int?, text? -> text", c -> {
            RegexMatcher match = occurrence(c, c.text(4, ""));
            return match == null ? null : match.group(0);
        });
        registry.scalar("regexp_instr").form("text, text, int?, int? -> int", c -> {
            RegexMatcher match = occurrence(c, "");
            return match == null ? 0L : c.text(0).codePointCount(0, match.start()) + 1L;
        });
        registry.scalar("regexp_split_to_array").form("text, text, text? -> texts", PatternFunctions::split);
    }

    private static void like(Registry.Scalar function, boolean ignoreCase) {
        Function<Source, LikePattern> compile =
                source -> new LikePattern(source.pattern(), source.option(), ignoreCase);
        function.form(
                        "text, text, text? -> bool",
                        c -> c.cached(new Source(c.text(1), c.text(2, DEFAULT_ESCAPE)), compile)
                                .matches(c.text(0)))
                .reql((signature, arguments) -> {
                    Object escape = arguments.size() > 2 ? ReqlForms.constant(arguments.get(2)) : DEFAULT_ESCAPE;
                    String regex = ReqlForms.constant(arguments.get(1)) instanceof String pattern
                                    && escape instanceof String character
                            ? compile.apply(new Source(pattern, character)).regex()
                            : null;
                    return regex == null ? null : ReqlForms.matches(arguments.get(0), regex);
                });
    }

    /** The first group of the first match, or the whole match if the pattern has no group. */
    static @Nullable String substring(Call call) {
        RegexMatcher match = matcher(call, "");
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
                new Source(call.text(1), flags), source -> Regexes.compile(source.pattern(), source.option()));
    }

    private static RegexMatcher matcher(Call call, String flags) {
        return regex(call, flags).matcher(call.text(0));
    }

    /** The index at which the third argument says to start, which may be past the end. */
    private static int start(Call call) {
        long position = call.integer(2, 1);
        if (position < 1) {
            throw Call.invalid("Positions in text start at 1");
        }
        return position > Text.length(call.text(0)) + 1 ? Integer.MAX_VALUE : Text.index(call.text(0), position - 1);
    }

    private static boolean find(RegexMatcher match, String text, int at) {
        return at <= text.length() && match.find(at);
    }

    /** Where to look after a match. One that is empty is stepped over by a whole character. */
    private static int next(RegexMatcher match, String text) {
        int end = match.end();
        return end > match.start() ? end : (end < text.length() ? text.offsetByCodePoints(end, 1) : end + 1);
    }

    private static @Nullable RegexMatcher occurrence(Call call, String flags) {
        long remaining = call.integer(3, 1);
        if (remaining < 1) {
            throw Call.invalid("Matches are counted from 1");
        }
        RegexMatcher match = matcher(call, flags);
        for (int at = start(call); find(match, call.text(0), at); at = next(match, call.text(0))) {
            if (--remaining == 0) {
                return match;
            }
        }
        return null;
    }

    private static String replace(Call call) {
        String text = call.text(0);
        String flags = call.text(3, "");
        RegexMatcher match = matcher(call, flags.replace("g", ""));
        StringBuilder result = new StringBuilder();
        int copied = 0;
        for (int at = 0; find(match, text, at); at = flags.contains("g") ? next(match, text) : Integer.MAX_VALUE) {
            expand(result.append(text, copied, match.start()), call.text(2), match);
            copied = match.end();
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
            if (match.end() > start && match.start() < text.length()) {
                parts.add(text.substring(start, match.start()));
                start = match.end();
            }
        }
        parts.add(text.substring(start));
        return new SqlArray(parts);
    }
}
