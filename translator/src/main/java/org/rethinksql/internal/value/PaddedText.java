package org.rethinksql.internal.value;

/**
 * A value with trailing spaces in a CHAR that has no length, as {@code COALESCE(code, 'none')} gives. The spaces are
 * shown, and mean nothing in a comparison. A CHAR with a length needs no such value, since its type tells the padding.
 *
 * @param text the value without those spaces
 */
public record PaddedText(String text, int spaces) {
    /** A CHAR value without its padding. Any other value is returned as it is. */
    public static Object strip(Object value) {
        return value instanceof PaddedText padded ? padded.text : value;
    }

    @Override
    public String toString() {
        return text + " ".repeat(spaces);
    }
}
