package org.rethinksql.conformance.logic;

import java.util.List;

/** One record of a sqllogictest file. */
sealed interface LogicRecord {
    /** The line of its {@code statement} or {@code query} header, counted from 1. */
    int line();

    String sql();

    /**
     * {@code statement ok}, {@code statement count N}, or {@code statement error} with the start of a SQLState.
     *
     * @param detail the count or the SQLState's start; empty if any will do
     */
    record Command(int line, String sql, boolean fails, String detail) implements LogicRecord {}

    /**
     * @param types a letter for each column: I, R or T
     * @param label empty, or a name shared by queries that must agree
     * @param expected the values row by row, or the one line that gives their hash
     */
    record Query(int line, String sql, String types, Sort sort, String label, List<String> expected)
            implements LogicRecord {}

    enum Sort {
        NOSORT,
        ROWSORT,
        VALUESORT
    }
}
