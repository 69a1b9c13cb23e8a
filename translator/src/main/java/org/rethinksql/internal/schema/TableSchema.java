package org.rethinksql.internal.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * A table as SQL sees it.
 *
 * @param keyField the field that is RethinkDB's primary key. If the SQL primary key has one column, this is that
 *     column's field. Otherwise no column shows it, and it holds a composite key as an array, or a generated key.
 * @param primaryKey the names of the SQL primary key's columns, if there is one
 * @param estimatedRows an estimate, which may change a plan but never an answer
 */
public record TableSchema(
        TableName name,
        Origin origin,
        List<ColumnSchema> columns,
        String keyField,
        List<String> primaryKey,
        List<IndexSchema> indexes,
        List<Constraint> constraints,
        long estimatedRows,
        @Nullable String comment) {

    public boolean isDeclared() {
        return origin instanceof Origin.Declared;
    }

    /** Whether its rows are the documents of a RethinkDB table of this name. */
    public boolean isStored() {
        return isDeclared() || origin instanceof Origin.Inferred;
    }

    /** Whether a row has had a {@linkplain LongKeys long key}. */
    public boolean hasLongKeys() {
        return origin instanceof Origin.Declared declared && declared.options().longKeys();
    }

    /** Whether this field may hold the hash of a long key in place of its column's value. */
    public boolean mayHoldHash(List<String> path) {
        return hasLongKeys() && primaryKey.size() == 1 && path.equals(List.of(keyField));
    }

    public TableSchema withEstimatedRows(long rows) {
        return new TableSchema(name, origin, columns, keyField, primaryKey, indexes, constraints, rows, comment);
    }

    /** The column with exactly this name, which must exist. */
    public ColumnSchema column(String columnName) {
        for (ColumnSchema column : columns) {
            if (column.name().equals(columnName)) {
                return column;
            }
        }
        throw new SqlError(SqlState.UNKNOWN_COLUMN, "Table " + name + " has no column \"" + columnName + "\"");
    }
}
