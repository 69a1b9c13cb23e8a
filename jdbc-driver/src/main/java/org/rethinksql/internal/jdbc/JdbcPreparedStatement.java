package org.rethinksql.internal.jdbc;

import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.run.Session;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** A statement that is parsed once, and run with parameters. */
final class JdbcPreparedStatement extends ParameterSetters {
    private final Command command;
    private final @Nullable List<String> keyColumns;
    private final @Nullable TypedValue[] parameters;
    private final List<List<TypedValue>> batch = new ArrayList<>();

    JdbcPreparedStatement(
            JdbcConnection connection, ResultShape shape, Command command, @Nullable List<String> keyColumns) {
        super(connection, shape);
        this.command = command;
        this.keyColumns = keyColumns;
        this.parameters = new TypedValue[command.prepared().parameterCount()];
    }

    @Override
    void set(int index, Supplier<TypedValue> value) throws SQLException {
        checkOpen();
        Exceptions.requireIndex(index, parameters.length, "parameter");
        // A value that is refused must not leave the one before it to be sent.
        parameters[index - 1] = null;
        try {
            parameters[index - 1] = value.get();
        } catch (SqlError e) {
            throw Exceptions.of(e);
        }
    }

    @Override
    public void clearParameters() throws SQLException {
        checkOpen();
        Arrays.fill(parameters, null);
    }

    private List<TypedValue> currentParameters() throws SQLException {
        checkOpen();
        List<TypedValue> values = new ArrayList<>(parameters.length);
        for (TypedValue parameter : parameters) {
            if (parameter == null) {
                throw Exceptions.of(SqlState.PARAMETER_NOT_SET, "Parameter " + (values.size() + 1) + " is not set");
            }
            values.add(parameter);
        }
        return values;
    }

    /** Settles what each {@link LegacyTime} means, now that the type it meets can be known. */
    private List<List<TypedValue>> settled(List<List<TypedValue>> rows) {
        List<SqlType> wanted = null;
        for (List<TypedValue> row : rows) {
            for (int index = 0; index < row.size(); index++) {
                if (row.get(index).value() instanceof LegacyTime time) {
                    wanted = wanted == null ? wantedTypes() : wanted;
                    row.set(index, time.as(wanted.get(index).kind()));
                }
            }
        }
        return rows;
    }

    private List<SqlType> wantedTypes() {
        try {
            return command.prepared().describe().parameters();
        } catch (SqlError e) {
            // The statement may need its parameters' types to make sense. If it is wrong, running it says so.
            if (!e.state().code().startsWith("42")) {
                throw e;
            }
            return Collections.nCopies(parameters.length, SqlType.UNKNOWN);
        }
    }

    private boolean execute(Command.Expected expected) throws SQLException {
        List<TypedValue> values = currentParameters();
        return execute(() -> command, () -> settled(List.of(values)).get(0), expected, keyColumns);
    }

    @Override
    public boolean execute() throws SQLException {
        return execute(Command.Expected.EITHER);
    }

    @Override
    public ResultSet executeQuery() throws SQLException {
        execute(Command.Expected.ROWS);
        return currentResult();
    }

    @Override
    public long executeLargeUpdate() throws SQLException {
        execute(Command.Expected.COUNT);
        return lastCount();
    }

    @Override
    public int executeUpdate() throws SQLException {
        return narrow(executeLargeUpdate());
    }

    @Override
    public void addBatch() throws SQLException {
        batch.add(currentParameters());
    }

    @Override
    void forgetBatch() {
        batch.clear();
    }

    @Override
    public long[] executeLargeBatch() throws SQLException {
        return executeBatch(keyColumns, (request, outcomes) -> {
            if (!batch.isEmpty()) {
                command.check(Command.Expected.COUNT, keyColumns);
                command.prepared().executeBatch(settled(batch), request, outcomes);
            }
        });
    }

    @Override
    public @Nullable ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        return command.prepared().returnsRows()
                ? new JdbcResultSetMetaData(describe().columns())
                : null;
    }

    @Override
    public ParameterMetaData getParameterMetaData() throws SQLException {
        checkOpen();
        return new JdbcParameterMetaData(describe().parameters());
    }

    private Session.Description describe() throws SQLException {
        return connection.call(command.prepared()::describe);
    }

    @Override
    boolean execute(String sql, Command.Expected expected, @Nullable List<String> keys) throws SQLException {
        throw takesNoText();
    }

    @Override
    public void addBatch(String sql) throws SQLException {
        throw takesNoText();
    }

    private static SQLException takesNoText() {
        return Exceptions.of(SqlState.WRONG_OBJECT_TYPE, "A PreparedStatement runs only the SQL it was prepared with");
    }

    @Override
    public String toString() {
        return command.sql();
    }
}
