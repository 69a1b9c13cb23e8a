package org.rethinksql.internal.migration.model;

import java.util.List;

/**
 * One copy, which may take several runs if it is resumed.
 *
 * @param source the source's URL, without options or password
 * @param dialect the source's dialect
 * @param leftOut the source tables that the user chose not to copy
 * @param appends whether the target's table was there before, with rows, indexes and constraints of its own
 * @param history the table of Flyway's history
 */
public record Job(
        String id, String source, String dialect, Style style, List<String> leftOut, boolean appends, String history) {}
