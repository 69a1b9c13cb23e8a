package org.rethinksql.internal.migration.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.schema.Constraint;

/**
 * A table of a source or a target.
 *
 * @param arrays for rows that are the elements of an array, the path to each level's array; otherwise empty
 */
public record Table(
        String name,
        List<List<String>> arrays,
        List<Column> columns,
        List<String> primaryKey,
        List<Index> indexes,
        List<ForeignKey> foreignKeys,
        List<Check> checks,
        @Nullable String comment) {
    public record Index(String name, List<String> columns, boolean unique) {}

    public record Check(String name, String sql) {}

    /** A foreign key. An inferred one was guessed from column names, and has to be checked against the rows. */
    public record ForeignKey(
            String name,
            List<String> columns,
            String parent,
            List<String> parentColumns,
            Constraint.Action onDelete,
            Constraint.Action onUpdate,
            boolean inferred) {
        /** The warning that some rows have no parent under this key. */
        public String brokenBy(String table, long orphans, boolean kept) {
            return table + "." + String.join(", ", columns) + " has no parent in " + parent + " for "
                    + Messages.count(orphans, "row") + ". The rows are kept, and the foreign key "
                    + (kept ? "holds for new rows only" : "is left out");
        }
    }

    /** A table of which only the name matters. */
    public static Table named(String name) {
        return new Table(name, List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), null);
    }

    public List<String> columnNames() {
        return columns.stream().map(Column::name).toList();
    }

    public Column column(String columnName) {
        return columns.get(columnNames().indexOf(columnName));
    }

    public Table withColumns(List<Column> newColumns) {
        return new Table(name, arrays, newColumns, primaryKey, indexes, foreignKeys, checks, comment);
    }

    public Table withConstraints(List<Index> newIndexes, List<ForeignKey> newForeignKeys, List<Check> newChecks) {
        return new Table(name, arrays, columns, primaryKey, newIndexes, newForeignKeys, newChecks, comment);
    }

    public Table withForeignKeys(List<ForeignKey> newForeignKeys) {
        return withConstraints(indexes, newForeignKeys, checks);
    }

    public Table withArrays(List<List<String>> newArrays) {
        return new Table(name, newArrays, columns, primaryKey, indexes, foreignKeys, checks, comment);
    }
}
