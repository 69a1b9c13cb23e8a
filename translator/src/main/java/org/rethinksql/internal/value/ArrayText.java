package org.rethinksql.internal.value;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Reads PostgreSQL's notation for an array, such as <code>{a,"b c",NULL}</code>. */
public final class ArrayText {
    private static final String SPACES = " \t\n\r\f\013";

    private static final Pattern BOUND = Pattern.compile("\\s*\\[(?:([-+]?\\d{1,10}):)?([-+]?\\d{1,10})]");
    private static final Pattern BOUNDS = Pattern.compile("(?:" + BOUND + "){1," + SqlType.MAX_DIMENSIONS + "}\\s*=");

    private final String text;
    private int at;

    private ArrayText(String text) {
        this.text = text;
    }

    /** Whether the text is in braces, and is not a JSON object with fields. */
    public static boolean isBraced(String text) {
        String bare = text.strip();
        if (!bare.startsWith("{") || !bare.endsWith("}")) {
            return false;
        }
        ArrayText reader = new ArrayText(bare);
        reader.accept('{');
        if (!reader.accept('"')) {
            return true;
        }
        while (reader.at < bare.length() && bare.charAt(reader.at) != '"') {
            reader.at += bare.charAt(reader.at) == '\\' ? 2 : 1;
        }
        return !(reader.accept('"') && reader.accept(':'));
    }

    /** Whether the text starts with bounds, as <code>[1:2]={a,b}</code> does. */
    static boolean hasBounds(String text) {
        return BOUNDS.matcher(text).lookingAt();
    }

    /** An array of strings. */
    public static SqlArray parse(String text) {
        ArrayText reader = new ArrayText(text);
        Matcher bounds = BOUNDS.matcher(text);
        reader.at = bounds.lookingAt() ? bounds.end() : 0;
        SqlArray array = reader.array(1);
        reader.skipSpaces();
        reader.require(reader.at == text.length(), "more follows the closing brace");
        if (hasBounds(text)) {
            reader.checkBounds(bounds.group(), array);
        }
        return array.elements().isEmpty() ? SqlArray.EMPTY : array;
    }

    private void checkBounds(String written, SqlArray array) {
        Object level = array;
        for (Matcher bound = BOUND.matcher(written); bound.find(); ) {
            if (bound.group(1) != null && Long.parseLong(bound.group(1)) != 1) {
                throw SqlError.unsupported("An array with a lower bound other than 1");
            }
            List<?> items = level instanceof SqlArray inner ? inner.items() : List.of();
            require(
                    !items.isEmpty() && items.size() == Long.parseLong(bound.group(2)),
                    "its bounds do not fit its elements");
            level = items.get(0);
        }
        require(!(level instanceof SqlArray), "its bounds do not fit its elements");
    }

    private SqlArray array(int dimension) {
        require(dimension <= SqlType.MAX_DIMENSIONS, "it has more than " + SqlType.MAX_DIMENSIONS + " dimensions");
        require(accept('{'), "write it like {1,2} or [1,2]");
        List<@Nullable Object> items = new ArrayList<>();
        while (!accept('}')) {
            require(items.isEmpty() || accept(','), "a comma or a closing brace is missing");
            skipSpaces();
            Object item = text.startsWith("{", at) ? array(dimension + 1) : element();
            require(items.isEmpty() || SqlArray.haveSameShape(items.get(0), item), "its inner arrays differ in size");
            items.add(item);
        }
        return new SqlArray(items);
    }

    private @Nullable String element() {
        boolean quoted = accept('"');
        StringBuilder value = new StringBuilder();
        boolean escapes = false;
        int significant = 0;
        while (at < text.length() && (quoted ? "\"" : "\",{}").indexOf(text.charAt(at)) < 0) {
            boolean escaped = text.charAt(at) == '\\' && at + 1 < text.length();
            at += escaped ? 1 : 0;
            escapes |= escaped;
            char c = text.charAt(at++);
            value.append(c);
            significant = quoted || escaped || SPACES.indexOf(c) < 0 ? value.length() : significant;
        }
        require(quoted ? accept('"') : significant > 0, quoted ? "a quote is not closed" : "an element is missing");
        String element = value.substring(0, significant);
        return !quoted && !escapes && element.equalsIgnoreCase("null") ? null : element;
    }

    private boolean accept(char expected) {
        skipSpaces();
        boolean found = at < text.length() && text.charAt(at) == expected;
        at += found ? 1 : 0;
        return found;
    }

    private void skipSpaces() {
        while (at < text.length() && SPACES.indexOf(text.charAt(at)) >= 0) {
            at++;
        }
    }

    private void require(boolean wellFormed, String otherwise) {
        if (!wellFormed) {
            throw new SqlError(SqlState.INVALID_CAST, Values.excerpt(text) + " is not a valid array: " + otherwise);
        }
    }
}
