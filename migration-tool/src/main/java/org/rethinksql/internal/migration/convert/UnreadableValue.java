package org.rethinksql.internal.migration.convert;

/** A placeholder in a source row for a value that none of our types can hold, such as a DECIMAL's NaN. */
public record UnreadableValue(String text) {
    @Override
    public String toString() {
        return text;
    }
}
