package org.rethinksql.internal.schema;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlMode;

/** Where a table's rows come from, and how far its column types can be trusted. */
public sealed interface Origin {
    /** A RethinkDB table made by CREATE TABLE, whose values are stored as their declared types say. */
    record Declared(TableOptions options) implements Origin {}

    /** A RethinkDB table described by sampling. Any field may hold a value of another type. */
    record Inferred() implements Origin {}

    /**
     * The elements of an array in an inferred table. Its columns are the root document's key, then one position
     * (from 0) for each level, then the element's fields. Their paths start at the element, and the empty path is the
     * element itself.
     *
     * @param arrays the path to each level's array, from the document or from the element one level up
     */
    record Child(TableName root, List<List<String>> arrays) implements Origin {}

    /** A query, whose unqualified names mean tables in the view's own database. */
    record View(String sql, SqlMode mode) implements Origin {}

    /** Rows that the client computes, as for {@code information_schema}. Values are in column order. */
    record Computed(Supplier<List<@Nullable Object[]>> rows) implements Origin {}
}
