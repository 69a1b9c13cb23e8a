package org.rethinksql.internal.jdbc;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.session.CommandKind;
import org.rethinksql.internal.session.Completion;
import org.rethinksql.internal.session.Execution;
import org.rethinksql.internal.session.ExecutionOptions;
import org.rethinksql.internal.session.PreparedCommand;
import org.rethinksql.internal.session.Result;
import org.rethinksql.internal.session.RowEditor;
import org.rethinksql.internal.session.TransactionStatus;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.TypedValue;

/** Runs statements, and holds the results of the latest call. */
class JdbcStatement extends StatementBase {
    private static final int NO_COUNT = -1;

    /** Connector/J long let any result scroll, and older programs call {@code last} on one that is forward-only. */
    private static final long MOST_BYTES_SCROLLED_UNASKED = 2L << 20;

    private static final Set<CommandKind> TRANSACTION_CONTROL =
            EnumSet.of(CommandKind.BEGIN, CommandKind.COMMIT, CommandKind.ROLLBACK);

    final JdbcConnection connection;
    private final List<String> batch = new ArrayList<>();

    /** The results that {@code getMoreResults} has yet to give, and those that it was told to keep open. */
    private final Queue<Answer> later = new ConcurrentLinkedQueue<>();

    private final Queue<JdbcResultSet> kept = new ConcurrentLinkedQueue<>();

    private volatile @Nullable Execution execution;
    private volatile @Nullable JdbcResultSet result;
    private volatile boolean cancelled;
    private volatile boolean closed;
    private long count = NO_COUNT;
    private long startedAt;
    private Duration timeout = Duration.ZERO;
    private int collectedWarnings;
    private UpdateResults updates;

    /** What one statement gave. */
    private record Answer(@Nullable JdbcResultSet rows, long count) {}

    /** Gives the parameters of each statement of a text in turn. */
    interface Parameters {
        List<TypedValue> of(PreparedCommand command, Execution execution);
    }

    JdbcStatement(JdbcConnection connection, ResultShape shape) {
        super(shape, connection.session().settings());
        this.connection = connection;
        this.updates = new UpdateResults(mode);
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
        return execute(() -> parse(sql), (command, current) -> List.of(), expected, keyColumns);
    }

    private List<PreparedCommand> parse(@Nullable String sql) {
        if (sql != null && connection.session().isEmptyText(sql)) {
            return List.of();
        }
        List<PreparedCommand> commands = connection.parseAll(sql);
        commands.forEach(JdbcStatement::refuseParameters);
        return commands;
    }

    static void refuseParameters(PreparedCommand command) {
        if (command.parameterCount() > 0) {
            throw new SqlError(SqlState.PARAMETER_NOT_SET, "A statement with parameters needs a PreparedStatement");
        }
    }

    /** The commands are parsed once the call has begun, so that a cancel meanwhile is not lost. */
    final boolean execute(
            Supplier<List<PreparedCommand>> source,
            Parameters parameters,
            Expected expected,
            @Nullable List<String> keyColumns)
            throws SQLException {
        begin();
        boolean done = false;
        try {
            List<PreparedCommand> commands = source.get();
            expected.require(commands, keyColumns);
            long maxRows = getLargeMaxRows();
            Runnable all = () -> {
                for (PreparedCommand command : commands) {
                    run(
                            command,
                            parameters,
                            nextExecution(maxRows, keyColumns),
                            expected.givesResultSet(command, keyColumns),
                            commands.size() > 1);
                }
            };
            if (isImplicitTransaction(commands)) {
                connection.session().atomically(all);
            } else {
                all.run();
            }
            done = true;
        } catch (RuntimeException e) {
            throw Exceptions.of(e);
        } finally {
            collectWarnings();
            if (!done) {
                stop();
            }
        }
        if (later.isEmpty()) {
            // The text held no statement.
            later.add(new Answer(null, 0));
        }
        boolean rows = advance();
        if (rows && closed) {
            // Another thread closed the statement before it had this result to close.
            discardResults();
            checkOpen();
        }
        return rows;
    }

    /** As in PostgreSQL, the statements of one text succeed or fail together. In MySQL each commits by itself. */
    private boolean isImplicitTransaction(List<PreparedCommand> commands) {
        return commands.size() > 1
                && Product.of(mode) != Product.MYSQL
                && connection.session().transactionStatus() == TransactionStatus.AUTO_COMMIT
                && commands.stream().noneMatch(command -> TRANSACTION_CONTROL.contains(command.kind()));
    }

    private void run(
            PreparedCommand command,
            Parameters parameters,
            Execution current,
            boolean givesRows,
            boolean oneOfSeveral) {
        if (!givesRows) {
            try (current) {
                Completion completion = current.executeUpdate(command, parameters.of(command, current));
                updates.add(completion);
                later.add(new Answer(null, completion.count()));
            }
            return;
        }
        Result source = current.execute(command, parameters.of(command, current));
        Product product = Product.of(mode);
        boolean scrollsAnyway = false;
        if (product != Product.RETHINKDB && fetchSize == 0 && !source.isLive()) {
            ReadAheadResult start = new ReadAheadResult(source);
            scrollsAnyway = product == Product.MYSQL && start.isCompleteWithin(MOST_BYTES_SCROLLED_UNASKED);
            source = start;
        }
        JdbcResultSet rows = open(command, source);
        later.add(new Answer(rows, NO_COUNT));
        if (scrollsAnyway) {
            rows.allowScrolling();
        }
        if (oneOfSeveral || scrollsAnyway || shape.scrollable() || rows instanceof UpdatableResultSet) {
            rows.readAll();
        }
    }

    private JdbcResultSet open(PreparedCommand command, Result rows) {
        String whyReadOnly = null;
        if (shape.updatable()) {
            try {
                return configured(
                        new UpdatableResultSet(
                                this, rows, new RowEditor(connection.session(), command, rows.columns())),
                        command);
            } catch (SqlError e) {
                whyReadOnly = e.reason();
                warnings.add("The result set is CONCUR_READ_ONLY, because " + whyReadOnly);
            }
        }
        JdbcResultSet opened = new JdbcResultSet(this, rows.columns(), rows, shape, connection.getters());
        if (whyReadOnly != null) {
            opened.explainReadOnly(whyReadOnly);
        }
        return configured(opened, command);
    }

    private JdbcResultSet configured(JdbcResultSet opened, PreparedCommand command) {
        opened.configure(command, fetchSize, maxFieldSize);
        return opened;
    }

    /** The options of a write that a result set makes. */
    final ExecutionOptions editOptions() throws SQLException {
        return new ExecutionOptions(Duration.ofSeconds(getQueryTimeout()), 0, null);
    }

    private void begin() throws SQLException {
        discardResults();
        warnings.clear();
        execution = null;
        cancelled = false;
        count = NO_COUNT;
        updates = new UpdateResults(mode);
        timeout = Duration.ofSeconds(getQueryTimeout());
        startedAt = System.nanoTime();
        connection.markBusy(this);
    }

    /** An execution for the next part of the call under way. It has what is left of the call's timeout. */
    final Execution nextExecution(long maxRows, @Nullable List<String> keyColumns) {
        collectWarnings();
        Duration left = timeout;
        if (execution != null && !timeout.isZero()) {
            left = Duration.ofNanos(Math.max(1, timeout.toNanos() - (System.nanoTime() - startedAt)));
        }
        Execution next = connection
                .session()
                .newExecution(new ExecutionOptions(left, maxRows, KeyColumns.inMode(keyColumns, mode)));
        collectedWarnings = 0;
        execution = next;
        // From here on, a cancel or a close by another thread finds the execution.
        if (closed) {
            next.close();
        } else if (cancelled) {
            next.cancel();
        }
        return next;
    }

    @Override
    void collectWarnings() {
        Execution current = execution;
        List<String> all = current == null ? List.of() : List.copyOf(current.warnings());
        all.stream().skip(collectedWarnings).forEach(warnings::add);
        collectedWarnings = all.size();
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
        return executeBatch(new TextBatch(this, batch));
    }

    /** Runs a batch, and empties it. */
    final long[] executeBatch(Batch entries) throws SQLException {
        begin();
        updates = entries.results();
        try {
            return entries.run();
        } finally {
            collectWarnings();
            forgetBatch();
            connection.markIdle(this);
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
        return JdbcResultSet.of(this, updates.keyColumns(), updates.keys(), connection.getters());
    }

    @Override
    public boolean getMoreResults(int current) throws SQLException {
        checkOpen();
        if (current < CLOSE_CURRENT_RESULT || current > CLOSE_ALL_RESULTS) {
            throw Exceptions.of(SqlState.INVALID_ARGUMENT, current + " is not an argument of getMoreResults");
        }
        JdbcResultSet open = result;
        result = null;
        if (open != null && current == KEEP_CURRENT_RESULT) {
            kept.add(open);
        } else if (open != null) {
            open.close();
        }
        if (current == CLOSE_ALL_RESULTS) {
            closeKept();
        }
        return advance();
    }

    /** Makes the next result the current one, and says whether it is a result set. */
    private boolean advance() {
        Answer next = Objects.requireNonNullElse(later.poll(), new Answer(null, NO_COUNT));
        result = next.rows();
        count = next.count();
        if (next.rows() == null && later.isEmpty() && kept.isEmpty()) {
            connection.markIdle(this);
        }
        return next.rows() != null;
    }

    @Override
    public Connection getConnection() throws SQLException {
        checkOpen();
        return connection;
    }

    @Override
    public void cancel() throws SQLException {
        checkOpen();
        cancelled = true;
        Execution current = execution;
        if (current != null) {
            current.cancel();
        }
    }

    /** Closes the result, and puts another or a count of 0 in its place. */
    final void replaceResult(@Nullable JdbcResultSet other) {
        discardResults();
        result = other;
        count = other == null ? 0 : NO_COUNT;
    }

    final void endTransaction() {
        if (shape.holdability() == ResultSet.CLOSE_CURSORS_AT_COMMIT) {
            discardResults();
        }
    }

    /** The caller has closed a result. */
    @SuppressWarnings("ReferenceEquality")
    final void closed(JdbcResultSet closedResult) {
        boolean wasOpen = kept.remove(closedResult) || closedResult == result;
        JdbcResultSet current = result;
        if (wasOpen && later.isEmpty() && kept.isEmpty() && (current == null || current.isClosed())) {
            connection.markIdle(this);
            if (closesWithResult()) {
                close();
            }
        }
    }

    private void closeKept() {
        for (JdbcResultSet open = kept.poll(); open != null; open = kept.poll()) {
            open.close();
        }
    }

    private void discardResults() {
        JdbcResultSet open = result;
        result = null;
        if (open != null) {
            open.close();
        }
        for (Answer answer = later.poll(); answer != null; answer = later.poll()) {
            if (answer.rows() != null) {
                answer.rows().close();
            }
        }
        closeKept();
        connection.markIdle(this);
    }

    private void stop() {
        Execution current = execution;
        if (current != null && result == null) {
            current.close();
        }
        discardResults();
    }

    @Override
    public void close() {
        closed = true;
        stop();
    }

    @Override
    public boolean isClosed() {
        return closed || connection.isClosed();
    }
}
