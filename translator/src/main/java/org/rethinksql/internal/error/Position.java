package org.rethinksql.internal.error;

/** A place in SQL text, counted from 1. */
public record Position(int line, int column) {
    @Override
    public String toString() {
        return "line " + line + ", column " + column;
    }
}
