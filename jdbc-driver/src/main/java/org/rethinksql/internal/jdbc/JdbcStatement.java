package org.rethinksql.internal.jdbc;

import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.session.Completion;
import org.rethinksql.internal.session.Execution;
import org.rethinksql.internal.session.ExecutionOptions;
import org.rethinksql.internal.session.PreparedCommand;
import org.rethinksql.internal.session.Result;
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
    private int collectedWarnings;
    private UpdateResults updates = new UpdateResults();

    JdbcStatement(JdbcConnection connection, ResultShape shape) {
        super(shape, connection.session().settings());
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
    boolean execute(String sql, Expected expected, @Nullable List<String> keyColumns) throws SQLException {
        return execute(() -> parse(sql), execution -> List.of(), expected, keyColumns);
    }

    private PreparedCommand parse(String sql) {
        PreparedCommand command = connection.parse(sql);
        if (command.parameterCount() > 0) {
            throw new SqlError(SqlState.PARAMETER_NOT_SET, "A statement with parameters needs a PreparedStatement");
        }
        return command;
    }

    /** The command and its parameters are made once the execution exists, so that a cancel meanwhile is not lost. */
    final boolean execute(
            Supplier<PreparedCommand> source,
            Function<Execution, List<TypedValue>> parameters,
            Expected expected,
            @Nullable List<String> keyColumns)
            throws SQLException {
        Execution current = begin(getLargeMaxRows(), keyColumns);
        Result rows = null;
        try {
            PreparedCommand command = source.get();
            expected.require(command, keyColumns);
            if (expected.givesResultSet(command, keyColumns)) {
                rows = current.execute(command, parameters.apply(current));
            } else {
                Completion completion = current.executeUpdate(command, parameters.apply(current));
                updates.add(completion);
                count = completion.count();
            }
        } catch (RuntimeException e) {
            throw Exceptions.of(e);
        } finally {
            collectWarnings();
            if (rows == null) {
                end(current);
            }
        }
        if (rows != null) {
            open(rows);
        }
        return rows != null;
    }

    private void open(Result rows) throws SQLException {
        JdbcResultSet opened = new JdbcResultSet(this, rows.columns(), rows, shape, connection.casts());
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

    private Execution begin(long maxRows, @Nullable List<String> keyColumns) throws SQLException {
        discardResult();
        warnings.clear();
        collectedWarnings = 0;
        execution = null;
        count = NO_COUNT;
        updates = new UpdateResults();
        ExecutionOptions options = new ExecutionOptions(Duration.ofSeconds(getQueryTimeout()), maxRows, keyColumns);
        Execution current = Exceptions.call(() -> connection.session().newExecution(options));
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

    @Override
    void collectWarnings() {
        Execution current = execution;
        List<String> all = current == null ? List.of() : List.copyOf(current.warnings());
        all.stream().skip(collectedWarnings).forEach(warnings::add);
        collectedWarnings = all.size();
    }

    private void end(Execution finished) {
        finished.close();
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
        return executeBatch(
                null,
                (current, completions) -> current.executeEach(
                        batch.stream().map(this::parseBatchEntry).iterator(), completions));
    }

    private PreparedCommand parseBatchEntry(String sql) {
        PreparedCommand command = parse(sql);
        Expected.COUNT.require(command, null);
        return command;
    }

    /** Runs a batch as far as its first failure, and empties it. */
    final long[] executeBatch(@Nullable List<String> keyColumns, BiConsumer<Execution, Consumer<Completion>> work)
            throws SQLException {
        Execution current = begin(0, keyColumns);
        try {
            Exceptions.run(() -> work.accept(current, updates::add));
            return updates.counts();
        } catch (SQLException e) {
            long[] done = updates.counts();
            BatchUpdateException failure = new BatchUpdateException(
                    "Entry " + (done.length + 1) + " of the batch failed: " + e.getMessage(),
                    e.getSQLState(),
                    e.getErrorCode(),
                    done,
                    e);
            failure.setNextException(e);
            throw failure;
        } finally {
            collectWarnings();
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
    final JdbcResultSet currentResult() throws SQLException {
        checkOpen();
        JdbcResultSet current = result;
        if (current == null) {
            throw Exceptions.of(SqlState.CANCELLED, "The result set was closed");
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
        return JdbcResultSet.of(this, updates.keyColumns(), updates.keys(), connection.casts());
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
        Execution current = execution;
        if (current != null) {
            current.cancel();
        }
    }

    /** Closes the result, and puts another or a count of 0 in its place. */
    final void replaceResult(@Nullable JdbcResultSet other) {
        discardResult();
        result = other;
        count = other == null ? 0 : NO_COUNT;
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
        if (current != null && result == null) {
            current.close();
        }
        discardResult();
    }

    @Override
    public boolean isClosed() {
        return closed || connection.isClosed();
    }
}
