package org.rethinksql.internal.jdbc;

import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.session.ExecutionOptions;
import org.rethinksql.internal.session.Result;
import org.rethinksql.internal.session.RowEditor;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/**
 * A result that changes the rows of its table. It is read whole first, so that it never meets its own changes.
 *
 * <p>As in the drivers of PostgreSQL and MySQL, a deleted row leaves the result and an inserted one is added at its end.
 */
final class UpdatableResultSet extends JdbcResultSet {
    private final JdbcStatement statement;
    private final RowEditor editor;

    /** The values that the updaters have given, by column from 0. */
    private final Map<Integer, TypedValue> pending = new TreeMap<>();

    private boolean onInsertRow;

    UpdatableResultSet(JdbcStatement statement, Result rows, RowEditor editor) {
        super(statement, rows.columns(), rows, statement.shape, statement.connection.getters());
        this.statement = statement;
        this.editor = editor;
    }

    @Override
    public int getConcurrency() throws SQLException {
        checkOpen();
        return CONCUR_UPDATABLE;
    }

    /** The getters show the pending values. */
    @Override
    @Nullable
    Object[] row() throws SQLException {
        checkOpen();
        @Nullable Object[] row = onInsertRow ? new Object[columns.size()] : super.row();
        if (pending.isEmpty()) {
            return row;
        }
        @Nullable Object[] shown = row.clone();
        pending.forEach((column, value) ->
                shown[column] = shown(value, columns.get(column).type()));
        return shown;
    }

    private @Nullable Object shown(TypedValue given, SqlType type) {
        Object value = given.value();
        try {
            return value == null
                            || given.type().kind().isNumeric() != type.kind().isNumeric()
                    ? value
                    : Casts.cast(value, given.type(), type, Casts.Mode.ASSIGNMENT, statement.connection.casts());
        } catch (SqlError e) {
            // The write reports a value that does not fit.
            return value;
        }
    }

    @Override
    void leaveRow() {
        pending.clear();
        onInsertRow = false;
    }

    @Override
    void update(int column, Supplier<@Nullable Object> value) throws SQLException {
        row();
        Exceptions.requireIndex(column, columns.size(), "column");
        SqlType type = columns.get(column - 1).type();
        pending.put(
                column - 1,
                Exceptions.call(() -> JavaValues.resolved(statement.connection.parameter(value.get()), type)));
    }

    private @Nullable Object[] storedRow() throws SQLException {
        if (onInsertRow) {
            throw Exceptions.of(
                    SqlState.INVALID_CURSOR_STATE, "This is the insert row: call insertRow or moveToCurrentRow");
        }
        return super.row();
    }

    @Override
    public void updateRow() throws SQLException {
        @Nullable Object[] row = storedRow();
        ExecutionOptions options = statement.editOptions();
        if (!pending.isEmpty()) {
            replaceRow(Exceptions.call(() -> editor.update(row, pending, options)));
        }
    }

    @Override
    public void refreshRow() throws SQLException {
        @Nullable Object[] row = storedRow();
        ExecutionOptions options = statement.editOptions();
        replaceRow(Exceptions.call(() -> editor.reread(row, options)));
    }

    @Override
    public void deleteRow() throws SQLException {
        @Nullable Object[] row = storedRow();
        ExecutionOptions options = statement.editOptions();
        Exceptions.run(() -> editor.delete(row, options));
        removeRow();
    }

    @Override
    public void insertRow() throws SQLException {
        ExecutionOptions options = statement.editOptions();
        checkOpen();
        if (!onInsertRow) {
            throw Exceptions.of(
                    SqlState.INVALID_CURSOR_STATE, "This is not the insert row: call moveToInsertRow first");
        }
        appendRow(Exceptions.call(() -> editor.insert(pending, options)));
        pending.clear();
    }

    @Override
    public void cancelRowUpdates() throws SQLException {
        storedRow();
        pending.clear();
    }

    @Override
    public void moveToInsertRow() throws SQLException {
        checkOpen();
        pending.clear();
        onInsertRow = true;
    }

    @Override
    public void moveToCurrentRow() throws SQLException {
        checkOpen();
        if (onInsertRow) {
            leaveRow();
        }
    }
}
