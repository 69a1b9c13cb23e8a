package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Values;

/** Reads an array of text in PostgreSQL's notation, such as <code>{a,"b c",NULL}</code>, for the JSON functions. */
final class TextArrays {
    private static final int MAX_DIMENSIONS = 6;

    private final String text;
    private int at;

    private TextArrays(String text) {
        this.text = text.strip();
    }

    static boolean isBraced(String text) {
        return text.strip().startsWith("{") && text.strip().endsWith("}");
    }

    /** The elements: strings, nulls, and a list for each inner array. */
    static List<@Nullable Object> parse(String text) {
        TextArrays reader = new TextArrays(text);
        List<@Nullable Object> items = reader.array(1);
        reader.require(reader.at == reader.text.length());
        return items;
    }

    private List<@Nullable Object> array(int dimension) {
        require(dimension <= MAX_DIMENSIONS && accept('{'));
        List<@Nullable Object> items = new ArrayList<>();
        while (!accept('}')) {
            require(items.isEmpty() || accept(','));
            skipSpaces();
            items.add(text.startsWith("{", at) ? array(dimension + 1) : element());
        }
        return items;
    }

    private @Nullable String element() {
        int start = at;
        boolean quoted = accept('"');
        StringBuilder value = new StringBuilder();
        while (at < text.length() && (quoted ? "\"" : "\",{}").indexOf(text.charAt(at)) < 0) {
            at += text.charAt(at) == '\\' && at + 1 < text.length() ? 1 : 0;
            value.append(text.charAt(at++));
        }
        require(quoted ? accept('"') : at > start);
        if (text.substring(start, at).strip().equalsIgnoreCase("null")) {
            return null;
        }
        return quoted ? value.toString() : value.toString().strip();
    }

    private boolean accept(char expected) {
        skipSpaces();
        boolean found = at < text.length() && text.charAt(at) == expected;
        at += found ? 1 : 0;
        return found;
    }

    private void skipSpaces() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
    }

    private void require(boolean wellFormed) {
        if (!wellFormed) {
            throw new SqlError(SqlState.INVALID_ARGUMENT, Values.excerpt(text) + " is not an array such as {a,b}");
        }
    }
}
