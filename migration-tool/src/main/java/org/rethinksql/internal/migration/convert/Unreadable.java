package org.rethinksql.internal.migration.convert;

/** Stands in a source row for a value that none of our types can hold, such as a DECIMAL's NaN. */
public record Unreadable(String text) {
    @Override
    public String toString() {
        return text;
    }
}
