package org.rethinksql.internal.function;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Values;
import org.rethinksql.internal.value.Weights;

/** A LIKE pattern, which is matched here or turned into a regular expression for the server. */
final class LikePattern {
    private static final int ANY_RUN = -1;
    private static final int ANY_ONE = -2;

    /** The pattern's code points and wildcards. Adjacent {@code %} wildcards are merged. */
    private final int[] items;

    private final boolean ignoreCase;
    private final @Nullable Collation collation;

    LikePattern(String pattern, String escape, boolean ignoreCase) {
        this(pattern, escape, ignoreCase, null);
    }

    /** Under a collation, characters are compared one by one, and trailing spaces count. */
    LikePattern(String pattern, String escape, boolean ignoreCase, @Nullable Collation collation) {
        this.collation = collation;
        int escapeCharacter = escapeCharacter(escape);
        int[] source = pattern.codePoints().toArray();
        int[] parsed = new int[source.length];
        int count = 0;
        int at = 0;
        while (at < source.length) {
            int item = source[at++];
            // In MySQL, an escape character at the end stands for itself.
            if (item == escapeCharacter && (at < source.length || collation == null || collation == Collation.CITEXT)) {
                if (at == source.length) {
                    throw new SqlError(SqlState.INVALID_ESCAPE, "A LIKE pattern cannot end with its escape character");
                }
                item = source[at++];
            } else if (item == '%' || item == '_') {
                item = item == '%' ? ANY_RUN : ANY_ONE;
            }
            if (item != ANY_RUN || count == 0 || parsed[count - 1] != ANY_RUN) {
                parsed[count++] = ignoreCase && item >= 0 ? Character.toLowerCase(item) : item;
            }
        }
        this.items = Arrays.copyOf(parsed, count);
        this.ignoreCase = ignoreCase;
    }

    /** The character that an ESCAPE clause names, or -1 for none. */
    static int escapeCharacter(String escape) {
        if (Text.length(escape) > 1) {
            throw new SqlError(SqlState.INVALID_ESCAPE, "ESCAPE takes one character, not " + Values.excerpt(escape));
        }
        return escape.isEmpty() ? -1 : escape.codePointAt(0);
    }

    /** Backtracks only to the latest {@code %}, so the time is at most the pattern's length times the text's. */
    boolean matches(String text) {
        int item = 0;
        int at = 0;
        int itemAfterRun = -1;
        int runEnd = 0;
        while (at < text.length()) {
            int c = text.codePointAt(at);
            if (item < items.length && items[item] == ANY_RUN) {
                itemAfterRun = ++item;
                if (item == items.length) {
                    return true;
                }
                runEnd = at;
            } else if (item < items.length && (items[item] == ANY_ONE || isSame(items[item], c))) {
                item++;
                at += Character.charCount(c);
            } else if (itemAfterRun >= 0) {
                runEnd += Character.charCount(text.codePointAt(runEnd));
                at = runEnd;
                item = itemAfterRun;
            } else {
                return false;
            }
        }
        return item == items.length || (item == items.length - 1 && items[item] == ANY_RUN);
    }

    private boolean isSame(int item, int character) {
        if (collation == null || item == character) {
            return item == (ignoreCase ? Character.toLowerCase(character) : character);
        }
        // LIKE tells apart the characters past U+FFFF under _unicode_ci, although = does not.
        if (collation.sqlName().endsWith("_unicode_ci") && Math.max(item, character) > Character.MAX_VALUE) {
            return false;
        }
        Weights weights = collation.weights();
        return weights.key(item).equals(weights.key(character));
    }

    /** An equivalent RE2 expression, or null if there is none that is sure to match the same texts. */
    @Nullable
    String regex() {
        boolean openStart = items.length > 0 && items[0] == ANY_RUN;
        boolean openEnd = items.length > 0 && items[items.length - 1] == ANY_RUN;
        StringBuilder regex = new StringBuilder(openStart ? "" : "^");
        boolean hasDot = false;
        for (int i = openStart ? 1 : 0; i < items.length - (openEnd ? 1 : 0); i++) {
            int item = items[i];
            if (item < 0) {
                hasDot = true;
                regex.append(item == ANY_RUN ? ".*" : ".");
            } else if (collation != null) {
                if (!collation.weights().isOneToOne()) {
                    return null;
                }
                regex.append(CollatedRegex.character(item, collation));
            } else if (ignoreCase && item > 127) {
                return null;
            } else if (ignoreCase && Character.isLetter(item)) {
                regex.append('[').appendCodePoint(item).appendCodePoint(Character.toUpperCase(item));
                // The dotted capital I and the Kelvin sign are the other characters whose lower case is ASCII.
                regex.append(item == 'i' ? "\\x{130}" : (item == 'k' ? "\\x{212A}" : ""))
                        .append(']');
            } else {
                regex.append(Regexes.quote(Character.toString(item)));
            }
        }
        return (hasDot ? "(?s)" : "") + regex + (openEnd ? "" : "$");
    }
}
