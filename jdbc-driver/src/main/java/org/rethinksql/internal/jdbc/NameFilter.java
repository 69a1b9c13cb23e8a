package org.rethinksql.internal.jdbc;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The names that an argument of {@link DatabaseMetaData} selects.
 *
 * @param only the one name it can select, if it has no wildcard
 */
record NameFilter(@Nullable String only, Predicate<String> test) {
    static final NameFilter ALL = new NameFilter(null, name -> true);

    /** Null selects all. */
    static NameFilter exact(@Nullable String name) {
        return name == null ? ALL : new NameFilter(name, name::equals);
    }

    /** A pattern with {@code %} and {@code _}, in which a backslash escapes the next character. Null selects all. */
    static NameFilter like(@Nullable String pattern) {
        if (pattern == null) {
            return ALL;
        }
        StringBuilder regex = new StringBuilder("(?s)");
        StringBuilder literal = new StringBuilder();
        boolean wild = false;
        int[] characters = pattern.codePoints().toArray();
        int index = 0;
        while (index < characters.length) {
            int character = characters[index++];
            if (character == '%' || character == '_') {
                regex.append(character == '%' ? ".*" : ".");
                wild = true;
            } else {
                String text = Character.toString(
                        character == '\\' && index < characters.length ? characters[index++] : character);
                regex.append(com.google.re2j.Pattern.quote(text));
                literal.append(text);
            }
        }
        return wild
                ? new NameFilter(null, com.google.re2j.Pattern.compile(regex.toString())::matches)
                : exact(literal.toString());
    }

    boolean matches(String name) {
        return test.test(name);
    }
}
