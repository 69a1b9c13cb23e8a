package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Operations on text that count code points, from 1 as SQL does. */
final class Text {
    /** The longest text that a function builds by repeating another. */
    private static final int MAX_LENGTH = 1 << 27;

    private Text() {}

    static long length(String text) {
        return text.codePointCount(0, text.length());
    }

    /** The string index that follows {@code count} code points, clamped to the string's bounds. */
    static int index(String text, long count) {
        long length = length(text);
        int within = (int) Math.max(0, Math.min(length, count));
        return length == text.length() ? within : text.offsetByCodePoints(0, within);
    }

    static String from(String text, long position) {
        return text.substring(index(text, position - 1));
    }

    static String substring(String text, long position, long count) {
        if (count < 0) {
            throw new SqlError(SqlState.INVALID_SUBSTRING, "A substring's length cannot be negative");
        }
        return text.substring(index(text, position - 1), index(text, position - 1 + count));
    }

    /** The first characters, or for a negative count all but the last. */
    static String left(String text, long count) {
        return text.substring(0, index(text, count < 0 ? length(text) + count : count));
    }

    static String right(String text, long count) {
        return text.substring(index(text, count < 0 ? -count : length(text) - count));
    }

    /** The position of the first occurrence of {@code part} at or after {@code start}, or 0. */
    static long position(String text, String part, long start) {
        int found = start < 1 || start > length(text) + 1 ? -1 : text.indexOf(part, index(text, start - 1));
        return found < 0 ? 0 : text.codePointCount(0, found) + 1L;
    }

    static String overlay(String text, String part, long position, long count) {
        if (position < 1) {
            throw new SqlError(SqlState.INVALID_SUBSTRING, "Positions in text start at 1");
        }
        return left(text, position - 1) + part + from(text, position + count);
    }

    static String trim(String text, String characters, boolean leading, boolean trailing) {
        int start = 0;
        int end = text.length();
        while (leading && start < end && characters.indexOf(text.codePointAt(start)) >= 0) {
            start = text.offsetByCodePoints(start, 1);
        }
        while (trailing && start < end && characters.indexOf(text.codePointBefore(end)) >= 0) {
            end = text.offsetByCodePoints(end, -1);
        }
        return text.substring(start, end);
    }

    static String repeat(String text, long times) {
        if (times * text.length() > MAX_LENGTH) {
            throw new SqlError(SqlState.LIMIT_EXCEEDED, "The text would be longer than " + MAX_LENGTH + " characters");
        }
        return text.repeat((int) Math.max(0, times));
    }

    static String pad(String text, long length, String fill, boolean before) {
        long missing = length - length(text);
        if (missing <= 0 || fill.isEmpty()) {
            return left(text, Math.max(0, length));
        }
        String padding = left(repeat(fill, missing / length(fill) + 1), missing);
        return before ? padding + text : text + padding;
    }

    /** Maps each character to one other, as PostgreSQL does: "ß" stays where Java's own would give "SS". */
    static String map(String text, IntUnaryOperator mapping) {
        StringBuilder mapped = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            mapped.appendCodePoint(mapping.applyAsInt(c));
            i += Character.charCount(c);
        }
        return mapped.toString();
    }

    static String lower(String text) {
        return map(text, Character::toLowerCase);
    }

    static List<String> split(String text, String separator) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        for (int end = separator.isEmpty() ? -1 : text.indexOf(separator);
                end >= 0;
                end = text.indexOf(separator, start)) {
            parts.add(text.substring(start, end));
            start = end + separator.length();
        }
        parts.add(text.substring(start));
        return parts;
    }
}
