package org.rethinksql.internal.jdbc;

import java.sql.DatabaseMetaData;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The names that an argument of {@link DatabaseMetaData} selects.
 *
 * @param start the text before any {@code %}, without escapes
 * @param open whether a {@code %} follows that
 * @param exact whether it has no wildcard, so that it selects one name at most
 */
record NameFilter(String start, boolean open, boolean exact, Predicate<String> test) {
    static final NameFilter ALL = new NameFilter("", true, false, name -> true);
    static final NameFilter NONE = new NameFilter("", false, true, name -> false);

    /** Null selects all. */
    static NameFilter exact(@Nullable String name) {
        return name == null ? ALL : new NameFilter(name, false, true, name::equals);
    }

    /** A pattern with {@code %} and {@code _}, in which a backslash escapes the next character. Null selects all. */
    static NameFilter like(@Nullable String pattern) {
        if (pattern == null) {
            return ALL;
        }
        StringBuilder regex = new StringBuilder("(?s)");
        StringBuilder start = new StringBuilder();
        boolean wild = false;
        boolean open = false;
        int[] characters = pattern.codePoints().toArray();
        int index = 0;
        while (index < characters.length) {
            int character = characters[index++];
            String text = Character.toString(
                    character == '\\' && index < characters.length ? characters[index++] : character);
            if (character == '%' || character == '_') {
                regex.append(character == '%' ? ".*" : ".");
                wild = true;
            } else {
                regex.append(com.google.re2j.Pattern.quote(text));
            }
            open |= character == '%';
            start.append(open ? "" : text);
        }
        return wild
                ? new NameFilter(
                        start.toString(), open, false, com.google.re2j.Pattern.compile(regex.toString())::matches)
                : exact(start.toString());
    }

    static NameFilter likeInAnyCase(@Nullable String pattern) {
        NameFilter lower = like(pattern == null ? null : pattern.toLowerCase(Locale.ROOT));
        return new NameFilter(lower.start, lower.open, false, name -> lower.matches(name.toLowerCase(Locale.ROOT)));
    }

    boolean matches(String name) {
        return test.test(name);
    }

    /** Whether it is this name, with its underscores escaped or not. */
    boolean spells(String name) {
        return !open && start.equals(name);
    }

    /** Whether it could select a name with this prefix, ignoring case. Child tables begin with their parent's name. */
    boolean mayBeginWith(String name) {
        int[] wanted = start.codePoints().toArray();
        int[] given = name.codePoints().toArray();
        return (open || given.length <= wanted.length)
                && IntStream.range(0, Math.min(wanted.length, given.length))
                        .allMatch(i -> wanted[i] == '_'
                                || Character.toLowerCase(wanted[i]) == Character.toLowerCase(given[i]));
    }
}
