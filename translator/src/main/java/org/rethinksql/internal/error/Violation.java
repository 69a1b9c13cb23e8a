package org.rethinksql.internal.error;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The constraint that a change broke. Hibernate and others read these names from the message of an error.
 *
 * @param table the table that has the constraint
 * @param constraint its name, or null for the primary key and for NOT NULL
 * @param values the columns' values as text, if they are known
 * @param parent the table that a foreign key refers to
 */
public record Violation(
        String database,
        String table,
        @Nullable String constraint,
        List<String> columns,
        List<String> values,
        @Nullable String parent,
        List<String> parentColumns) {
    /** A null {@code constraint} means the primary key. */
    public static Violation ofKey(
            String database, String table, @Nullable String constraint, List<String> columns, List<String> values) {
        return new Violation(database, table, constraint, columns, values, null, List.of());
    }

    public static Violation ofForeignKey(
            String database,
            String table,
            String constraint,
            List<String> columns,
            String parent,
            List<String> parentColumns) {
        return new Violation(database, table, constraint, columns, List.of(), parent, parentColumns);
    }

    public static Violation ofCheck(String database, String table, String constraint) {
        return ofKey(database, table, constraint, List.of(), List.of());
    }

    public static Violation ofNull(String database, String table, String column) {
        return ofKey(database, table, null, List.of(column), List.of());
    }
}
