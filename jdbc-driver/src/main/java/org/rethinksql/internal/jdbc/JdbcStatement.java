package org.rethinksql.internal.jdbc;

import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.run.Session;
import org.rethinksql.internal.value.TypedValue;

/** Runs statements, and holds the outcome of the latest. */
class JdbcStatement extends StatementBase {
    private static final int NO_COUNT = -1;

    final JdbcConnection connection;
    private final List<String> batch = new ArrayList<>();
    private volatile @Nullable Execution execution;
    private volatile @Nullable JdbcResultSet result;
    private volatile boolean closed;
    private long count = NO_COUNT;
    private UpdateResults tally = new UpdateResults();

    JdbcStatement(JdbcConnection connection, ResultShape shape) {
        super(shape, connection.settings());
        this.connection = connection;
    }

    @Override
    void checkOpen() throws SQLException {
        connection.checkOpen();
        if (closed) {
            throw Exceptions.of(SqlState.INVALID_CURSOR_STATE, "The statement is closed");
        }
    }

    @Override
    boolean execute(String sql, Command.Expected expected, @Nullable List<String> keyColumns) throws SQLException {
        return execute(() -> connection.parse(sql), List::of, expected, keyColumns);
    }

    final boolean execute(
            Supplier<Command> source,
            Supplier<List<TypedValue>> parameters,
            Command.Expected expected,
            @Nullable List<String> keyColumns)
            throws SQLException {
        Session.Request request = new Session.Request(getLargeMaxRows(), keyColumns, warnings::add);
        Execution current = begin();
        Session.Rows rows = null;
        try {
            rows = current.<Session.@Nullable Rows>call(() -> {
                Command command = source.get();
                command.check(expected, keyColumns);
                Session.Outcome outcome = run(command, parameters.get(), request);
                if (outcome instanceof Session.Rows found
                        && (expected == Command.Expected.ROWS || !command.returnsKeys(keyColumns))) {
                    return found;
                }
                tally.add(outcome);
                count = tally.counts()[0];
                return null;
            });
        } finally {
            if (rows == null) {
                end(current);
            }
        }
        if (rows != null) {
            open(rows, current, request.maxRows());
        }
        return rows != null;
    }

    private static Session.Outcome run(Command command, List<TypedValue> parameters, Session.Request request) {
        if (command.prepared().parameterCount() > parameters.size()) {
            throw new SqlError(SqlState.PARAMETER_NOT_SET, "A statement with parameters needs a PreparedStatement");
        }
        return command.prepared().execute(parameters, request);
    }

    private void open(Session.Rows rows, Execution current, long maxRows) throws SQLException {
        RowStream stream = new RowStream(rows.cursor(), current, maxRows);
        JdbcResultSet opened = new JdbcResultSet(this, rows.columns(), stream, shape, connection.zone());
        result = opened;
        try {
            // Another thread may have closed the statement before it had this result to close.
            opened.setFetchSize(getFetchSize());
            opened.limitFieldSize(getMaxFieldSize());
            if (shape.scrollable()) {
                opened.readAll();
            }
        } catch (SQLException e) {
            discardResult();
            throw e;
        }
    }

    private Execution begin() throws SQLException {
        discardResult();
        warnings.clear();
        count = NO_COUNT;
        tally = new UpdateResults();
        Execution current = connection.newExecution(getQueryTimeout());
        execution = current;
        connection.markBusy(this);
        try {
            // From here on, a close by another thread finds the execution.
            checkOpen();
        } catch (SQLException e) {
            end(current);
            throw e;
        }
        return current;
    }

    private void end(Execution finished) {
        finished.finish();
        connection.markIdle(this);
    }

    @Override
    public void addBatch(String sql) throws SQLException {
        checkOpen();
        batch.add(sql);
    }

    @Override
    public void clearBatch() throws SQLException {
        checkOpen();
        forgetBatch();
    }

    @Override
    public long[] executeLargeBatch() throws SQLException {
        return executeBatch(null, (request, outcomes) -> {
            for (String sql : batch) {
                Objects.requireNonNull(execution).throwIfStopRequested();
                Command command = connection.parse(sql);
                command.check(Command.Expected.COUNT, null);
                outcomes.accept(run(command, List.of(), request));
            }
        });
    }

    /** Runs a batch as far as its first failure, and empties it. */
    final long[] executeBatch(
            @Nullable List<String> keyColumns, BiConsumer<Session.Request, Consumer<Session.Outcome>> work)
            throws SQLException {
        Execution current = begin();
        try {
            return current.call(() -> {
                work.accept(new Session.Request(0, keyColumns, warnings::add), tally::add);
                return tally.counts();
            });
        } catch (SQLException e) {
            long[] done = tally.counts();
            BatchUpdateException failure = new BatchUpdateException(
                    "Entry " + (done.length + 1) + " of the batch failed: " + e.getMessage(),
                    e.getSQLState(),
                    0,
                    done,
                    e);
            failure.setNextException(e);
            throw failure;
        } finally {
            forgetBatch();
            end(current);
        }
    }

    void forgetBatch() {
        batch.clear();
    }

    @Override
    public @Nullable ResultSet getResultSet() throws SQLException {
        checkOpen();
        return result;
    }

    @Override
    final ResultSet currentResult() throws SQLException {
        ResultSet current = getResultSet();
        if (current == null) {
            throw Exceptions.of(Execution.resultClosed());
        }
        return current;
    }

    @Override
    final long lastCount() {
        return count;
    }

    @Override
    public long getLargeUpdateCount() throws SQLException {
        checkOpen();
        return count;
    }

    @Override
    public ResultSet getGeneratedKeys() throws SQLException {
        checkOpen();
        return JdbcResultSet.of(this, tally.keyColumns(), tally.keys(), connection.zone());
    }

    @Override
    public boolean getMoreResults(int current) throws SQLException {
        checkOpen();
        if (current == KEEP_CURRENT_RESULT) {
            throw Exceptions.unsupported("Keeping several results of one statement open");
        }
        discardResult();
        count = NO_COUNT;
        return false;
    }

    @Override
    public Connection getConnection() throws SQLException {
        checkOpen();
        return connection;
    }

    @Override
    public void cancel() throws SQLException {
        checkOpen();
        stop(new SqlError(SqlState.CANCELLED, "The statement was cancelled"));
    }

    final void stop(SqlError reason) {
        Execution current = execution;
        if (current != null) {
            current.stop(reason);
        }
    }

    final void endTransaction() {
        if (shape.holdability() == ResultSet.CLOSE_CURSORS_AT_COMMIT) {
            discardResult();
        }
    }

    /** The caller has closed a result. */
    @SuppressWarnings("ReferenceEquality")
    final void closed(JdbcResultSet closedResult) {
        if (closedResult == result) {
            connection.markIdle(this);
            if (closesWithResult()) {
                close();
            }
        }
    }

    private void discardResult() {
        JdbcResultSet open = result;
        result = null;
        if (open != null) {
            open.close();
            connection.markIdle(this);
        }
    }

    @Override
    public void close() {
        closed = true;
        Execution current = execution;
        if (current != null && !current.isFinished() && result == null) {
            current.stop(new SqlError(SqlState.CANCELLED, "The statement was closed"));
        }
        discardResult();
    }

    @Override
    public boolean isClosed() {
        return closed || connection.isClosed();
    }
}
