package org.rethinksql.internal.jdbc;

import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.StatementDescription;
import org.rethinksql.internal.session.Completion;
import org.rethinksql.internal.session.Execution;
import org.rethinksql.internal.session.PreparedCommand;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** A statement that is parsed once, and run with parameters. */
class JdbcPreparedStatement extends ParameterSetters {
    final List<PreparedCommand> commands;
    private final @Nullable List<String> keyColumns;
    private final @Nullable TypedValue[] parameters;
    private final List<List<TypedValue>> batch = new ArrayList<>();

    JdbcPreparedStatement(
            JdbcConnection connection,
            ResultShape shape,
            List<PreparedCommand> commands,
            @Nullable List<String> keyColumns) {
        super(connection, shape);
        this.commands = commands;
        this.keyColumns = keyColumns;
        this.parameters = new TypedValue
                [commands.stream().mapToInt(PreparedCommand::parameterCount).sum()];
    }

    @Override
    void set(int index, Supplier<TypedValue> value) throws SQLException {
        checkOpen();
        Exceptions.requireIndex(index, parameters.length, "parameter");
        // Clear the old value first, so that it is not sent if the new one is refused.
        parameters[index - 1] = null;
        try {
            parameters[index - 1] =
                    Product.of(connection.mode()) == Product.MYSQL ? JavaValues.asLiteral(value.get()) : value.get();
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

    /** Settles each value whose form depends on its parameter's type. */
    private static List<List<TypedValue>> resolve(
            List<List<TypedValue>> rows, PreparedCommand command, Execution execution) {
        List<SqlType> wanted = null;
        for (List<TypedValue> row : rows) {
            for (int index = 0; index < row.size(); index++) {
                if (JavaValues.needsType(row.get(index))) {
                    wanted = wanted == null ? wantedTypes(command, execution) : wanted;
                    row.set(index, JavaValues.resolved(row.get(index), wanted.get(index)));
                }
            }
        }
        return rows;
    }

    private static List<SqlType> wantedTypes(PreparedCommand command, Execution execution) {
        try {
            return execution.describe(command).parameters();
        } catch (SqlError e) {
            // Some statements cannot be bound without their parameters' types. Running it will report a real mistake.
            if (!e.state().code().startsWith("42")) {
                throw e;
            }
            return Collections.nCopies(command.parameterCount(), SqlType.UNKNOWN);
        }
    }

    boolean execute(Expected expected) throws SQLException {
        List<TypedValue> values = currentParameters();
        Iterator<TypedValue> unused = values.iterator();
        return execute(
                () -> commands,
                (command, execution) -> {
                    List<TypedValue> own = new ArrayList<>(command.parameterCount());
                    while (own.size() < command.parameterCount()) {
                        own.add(unused.next());
                    }
                    return resolve(List.of(own), command, execution).get(0);
                },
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
        if (commands.size() > 1) {
            throw Exceptions.unsupported("Several statements in one entry of a batch");
        }
        batch.add(currentParameters());
    }

    @Override
    void forgetBatch() {
        batch.clear();
    }

    @Override
    public long[] executeLargeBatch() throws SQLException {
        PreparedCommand command = commands.get(0);
        return executeBatch(new Batch(this, batch.size(), keyColumns) {
            @Override
            void run(Execution execution, int from, int to, Consumer<Completion> completions) {
                if (from < to) {
                    Expected.COUNT.require(commands, keyColumns);
                    execution.executeBatch(command, resolve(batch.subList(from, to), command, execution), completions);
                }
            }

            @Override
            boolean onlyChangesRows() {
                return command.kind().changesRows();
            }
        });
    }

    @Override
    public @Nullable ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        PreparedCommand command = commands.get(0);
        return command.returnsRows()
                ? new JdbcResultSetMetaData(describe(command).columns(), connection.getters())
                : null;
    }

    @Override
    public ParameterMetaData getParameterMetaData() throws SQLException {
        checkOpen();
        return new JdbcParameterMetaData(parameterTypes(), false, mode);
    }

    final List<SqlType> parameterTypes() throws SQLException {
        List<SqlType> types = new ArrayList<>();
        for (PreparedCommand command : commands) {
            types.addAll(describe(command).parameters());
        }
        return types;
    }

    final StatementDescription describe(PreparedCommand command) throws SQLException {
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
        return commands.stream().map(PreparedCommand::sql).collect(Collectors.joining(";"));
    }
}
