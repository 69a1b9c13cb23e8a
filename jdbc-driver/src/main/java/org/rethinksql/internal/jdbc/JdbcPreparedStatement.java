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
import org.rethinksql.internal.schema.StatementDescription;
import org.rethinksql.internal.session.Execution;
import org.rethinksql.internal.session.PreparedCommand;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** A statement that is parsed once, and run with parameters. */
class JdbcPreparedStatement extends ParameterSetters {
    private final PreparedCommand command;
    private final @Nullable List<String> keyColumns;
    private final @Nullable TypedValue[] parameters;
    private final List<List<TypedValue>> batch = new ArrayList<>();

    JdbcPreparedStatement(
            JdbcConnection connection, ResultShape shape, PreparedCommand command, @Nullable List<String> keyColumns) {
        super(connection, shape);
        this.command = command;
        this.keyColumns = keyColumns;
        this.parameters = new TypedValue[command.parameterCount()];
    }

    @Override
    void set(int index, Supplier<TypedValue> value) throws SQLException {
        checkOpen();
        Exceptions.requireIndex(index, parameters.length, "parameter");
        // Clear the old value first, so that it is not sent if the new one is refused.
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

    /** Turns each {@link LegacyTime} into a local time or an instant, whichever its parameter's type needs. */
    private List<List<TypedValue>> resolveTimes(List<List<TypedValue>> rows, Execution execution) {
        List<SqlType> wanted = null;
        for (List<TypedValue> row : rows) {
            for (int index = 0; index < row.size(); index++) {
                if (row.get(index).value() instanceof LegacyTime time) {
                    wanted = wanted == null ? wantedTypes(execution) : wanted;
                    row.set(index, time.as(wanted.get(index).kind()));
                }
            }
        }
        return rows;
    }

    private List<SqlType> wantedTypes(Execution execution) {
        try {
            return execution.describe(command).parameters();
        } catch (SqlError e) {
            // Some statements cannot be bound without their parameters' types. Running it will report a real mistake.
            if (!e.state().code().startsWith("42")) {
                throw e;
            }
            return Collections.nCopies(parameters.length, SqlType.UNKNOWN);
        }
    }

    boolean execute(Expected expected) throws SQLException {
        List<TypedValue> values = currentParameters();
        return execute(
                () -> command,
                execution -> resolveTimes(List.of(values), execution).get(0),
                expected,
                keyColumns);
    }

    @Override
    public boolean execute() throws SQLException {
        return execute(Expected.EITHER);
    }

    @Override
    public ResultSet executeQuery() throws SQLException {
        execute(Expected.ROWS);
        return currentResult();
    }

    @Override
    public long executeLargeUpdate() throws SQLException {
        execute(Expected.COUNT);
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
        return executeBatch(keyColumns, (execution, completions) -> {
            if (!batch.isEmpty()) {
                Expected.COUNT.require(command, keyColumns);
                execution.executeBatch(command, resolveTimes(batch, execution), completions);
            }
        });
    }

    @Override
    public @Nullable ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        return command.returnsRows() ? new JdbcResultSetMetaData(describe().columns(), connection.mode()) : null;
    }

    @Override
    public ParameterMetaData getParameterMetaData() throws SQLException {
        checkOpen();
        return new JdbcParameterMetaData(describe().parameters(), connection.mode());
    }

    private StatementDescription describe() throws SQLException {
        return Exceptions.call(() -> connection.session().describe(command));
    }

    @Override
    boolean execute(String sql, Expected expected, @Nullable List<String> keys) throws SQLException {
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
