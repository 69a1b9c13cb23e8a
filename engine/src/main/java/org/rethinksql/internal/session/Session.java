package org.rethinksql.internal.session;

import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.access.DocumentAccess;
import org.rethinksql.internal.access.SchemaAccess;
import org.rethinksql.internal.catalog.Metadata;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.config.Isolation;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.JacksonVersion;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.lex.CallEscape;
import org.rethinksql.internal.log.ConnectionLog.Topic;
import org.rethinksql.internal.plan.PlanStatistics;
import org.rethinksql.internal.run.SessionState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.StatementDescription;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.WireClient;
import org.rethinksql.internal.write.Transaction;
import org.rethinksql.translator.Language;

/**
 * One connection to RethinkDB that runs SQL. It is all that a front end needs:
 *
 * <pre>{@code
 * try (Session session = Session.open(Settings.parse(url, properties));
 *         Execution execution = session.newExecution(ExecutionOptions.DEFAULT)) {
 *     PreparedCommand query = session.prepare("SELECT name FROM users WHERE age > ?");
 *     Result result = execution.execute(query, List.of(new TypedValue(17L, SqlType.INTEGER)));
 *     List<Object[]> firstPage = result.fetch(100);
 * }
 * }</pre>
 *
 * <p>Threads may share a session, and take turns. Several results may be open at once. Failures are {@link SqlError}s.
 */
public final class Session implements AutoCloseable {
    private final Settings settings;

    private final WireClient client;
    private final ServerCatalog catalog;
    private final SessionState state;
    private final CommandParser parser;
    private final DocumentAccess documents;
    private final SchemaAccess schemas;
    private final ReentrantLock lock = new ReentrantLock();

    /** The tasks that are running or have an open result. */
    private final Set<SessionTask> tasks = ConcurrentHashMap.newKeySet();

    private volatile boolean closed;

    private Session(Settings settings, WireClient client) {
        this.settings = settings;

        this.client = client;
        this.catalog = new ServerCatalog(client, settings);
        this.state = new SessionState(settings, client, catalog);
        this.parser = new CommandParser(state, client);
        this.documents = DocumentAccess.of(client, catalog, settings, state.sql());
        this.schemas = SchemaAccess.of(client, catalog);
    }

    /** Connects and logs in. The settings' database need not exist yet. */
    public static Session open(Settings given) {
        JacksonVersion.require();
        Settings settings = Connector.withDatabase(given);
        WireClient client = connect(settings);
        try {
            client.log().debug(Topic.SQL, () -> "connected to " + settings.url() + " as " + settings.user());
            Session session = new Session(settings, client);
            settings.driverProperties().startStatements(settings.database()).forEach(session::runAtStart);
            return session;
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
    }

    private static WireClient connect(Settings settings) {
        try {
            return Connector.connect(settings);
        } catch (SqlError e) {
            throw ErrorForms.reported(e, settings.mode());
        }
    }

    private void runAtStart(String sql) {
        newExecution(ExecutionOptions.DEFAULT).executeUpdate(prepare(sql), List.of());
    }

    // Statements

    /** Parses one statement. This does not reach the server. */
    public PreparedCommand prepare(String sql) {
        checkOpen();
        return parser.one(sql);
    }

    /** Parses statements that semicolons separate. */
    public List<PreparedCommand> prepareAll(String sql) {
        checkOpen();
        return settings.driverProperties().allowsSeveralStatements() ? parser.several(sql) : List.of(parser.one(sql));
    }

    /** Whether a text has only comments and semicolons, and the mode's database runs such a text without an error. */
    public boolean isEmptyText(String sql) {
        return Product.of(state.mode()) != Product.RETHINKDB && parser.isEmpty(sql);
    }

    /** Reads JDBC's escape for a call. Returns null for any other statement. */
    public @Nullable CallEscape readCall(String sql) {
        checkOpen();
        return parser.call(sql).orElse(null);
    }

    /** Parses the call of a function. Any other name would be a stored procedure's, and is refused. */
    public PreparedCommand prepareCall(CallEscape escape) {
        if (!Functions.names().contains(escape.function().toLowerCase(Locale.ROOT))) {
            try {
                describe(prepare(escape.query()));
            } catch (SqlError e) {
                // Other errors may go away once the parameters have types.
                if (e.state() == SqlState.UNKNOWN_FUNCTION || e.state() == SqlState.UNSUPPORTED) {
                    String reason =
                            escape.function() + " is not a built-in function, and stored procedures are not supported";
                    throw ErrorForms.reported(new SqlError(SqlState.UNSUPPORTED, reason, e), state.mode());
                }
            }
        }
        return prepare(escape.query());
    }

    /** The types of a command's parameters, and its columns. It changes nothing. */
    public StatementDescription describe(PreparedCommand command) {
        return call(command.prepared()::describe);
    }

    /** The ReQL that an execution of the command would send, as source text. */
    public String toReql(PreparedCommand command, Language language) {
        return call(() -> command.prepared().nativeSql(language));
    }

    /** An execution that has not begun. Its timeout is the shorter of the one given and the session's. */
    public Execution newExecution(ExecutionOptions options) {
        Duration limit = state.variables().state().statementTimeout();
        boolean asked = limit.isZero()
                || (!options.timeout().isZero() && options.timeout().compareTo(limit) < 0);
        return new Execution(
                state, catalog, newTask(asked ? options.timeout() : limit), new StatementLog(client), options);
    }

    /** From any thread: cancels whatever is running now. Results that no thread is reading stay open. */
    public void cancel() {
        tasks.forEach(task -> task.stopIfRunning(cancelled()));
    }

    static SqlError cancelled() {
        return new SqlError(SqlState.CANCELLED, "The statement was cancelled");
    }

    // Transactions

    public TransactionStatus transactionStatus() {
        if (state.transaction().isAborted()) {
            return TransactionStatus.FAILED;
        }
        return state.transaction().autoCommit() ? TransactionStatus.AUTO_COMMIT : TransactionStatus.IN_TRANSACTION;
    }

    /** Turning auto-commit on commits the open transaction. */
    public void setAutoCommit(boolean autoCommit) {
        run(() -> state.transaction().setAutoCommit(autoCommit));
    }

    /** Runs executions as one transaction, which a failure rolls back. Auto-commit must be on. Other threads wait. */
    public void atomically(Runnable executions) {
        lock.lock();
        try {
            setAutoCommit(false);
            try {
                executions.run();
            } catch (RuntimeException | Error e) {
                if (!isClosed()) {
                    run(() -> {
                        state.transaction().discard();
                        state.transaction().setAutoCommit(true);
                    });
                }
                throw e;
            }
            setAutoCommit(true);
        } finally {
            lock.unlock();
        }
    }

    public void commit() {
        inTransaction("commit", Transaction::commit);
    }

    public void rollback() {
        inTransaction("roll back", Transaction::rollback);
    }

    public void setSavepoint(String name) {
        inTransaction("set a savepoint", transaction -> transaction.savepoint(name));
    }

    public void rollbackTo(String savepoint) {
        inTransaction("roll back", transaction -> transaction.rollbackTo(savepoint));
    }

    public void releaseSavepoint(String name) {
        inTransaction("release a savepoint", transaction -> transaction.release(name));
    }

    private void inTransaction(String action, Consumer<Transaction> step) {
        checkOpen();
        if (transactionStatus() == TransactionStatus.AUTO_COMMIT) {
            throw new SqlError(SqlState.INVALID_TRANSACTION_STATE, "Cannot " + action + " while auto-commit is on");
        }
        client.log().debug(Topic.SQL, () -> action);
        run(() -> step.accept(state.transaction()));
    }

    // Settings

    /** The URL and options that the session was opened with. */
    public Settings settings() {
        return settings;
    }

    /** How values are converted to and from text at this moment. */
    public CastSettings casts() {
        return state.variables().casts();
    }

    public ZoneId timeZone() {
        return state.variables().state().zone();
    }

    /** The database in which names without one are looked up. */
    public String database() {
        return state.database();
    }

    public void useDatabase(String database) {
        run(() -> state.useDatabase(database));
    }

    /** Like {@link #useDatabase}, but fails if there is no such database. */
    public void useExistingDatabase(String database) {
        run(() -> state.useDatabase(catalog.database(Name.exact(database))));
    }

    /** The databases on the search path that exist. */
    public List<String> searchPath() {
        return call(() -> catalog.searchPath().listed(state.database()));
    }

    /** Makes one schema the whole search path. Null restores the default. */
    public void setSearchPath(@Nullable String schema) {
        run(() -> state.variables().set("search_path", schema == null ? null : Name.quote(schema), false));
    }

    public boolean isReadOnly() {
        return state.isReadOnly();
    }

    /** A session that was opened read-only stays so. */
    public void setReadOnly(boolean readOnly) {
        run(() -> state.setReadOnly(readOnly));
    }

    public Isolation isolation() {
        return state.variables().isolation();
    }

    /** Sets the level of the transactions that have not yet read or written. */
    public void setIsolation(Isolation level) {
        run(() -> state.variables().setDefaultIsolation(level));
    }

    /** How long the server may give no sign of life, or zero for no limit. */
    public Duration socketTimeout() {
        return client.socketTimeout();
    }

    public void setSocketTimeout(Duration timeout) {
        client.setSocketTimeout(timeout);
    }

    /** Plans later statements with these statistics in place of measured ones. Tests reach any plan this way. */
    public void setStatistics(PlanStatistics statistics) {
        run(() -> state.setStatistics(statistics));
    }

    // What the server holds

    /** Reads the databases, tables and keys. The reader must not keep the {@link Metadata}. */
    public <T> T readMetadata(Function<Metadata, T> reader) {
        return call(() -> reader.apply(catalog));
    }

    /** What the server calls its version, or "" if this account may not see it. */
    public String serverVersion() {
        return call(() -> SystemTables.version(client));
    }

    /** Tells which tables this session's URL and account allow it to change, as far as the account can see. */
    public Predicate<TableSchema> writableTables() {
        Predicate<TableName> granted = call(() -> SystemTables.writeGrants(client, settings.user()));
        return table -> table.isStored()
                && (table.name().isTemporary() || (!settings.readOnly() && granted.test(table.name())));
    }

    /** The part of the engine that has this type, or null. It serves our own tools and tests, and takes no lock. */
    public <T> @Nullable T unwrap(Class<T> type) {
        return Stream.of(this, documents, schemas, client, catalog, state, settings)
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst()
                .orElse(null);
    }

    // Life cycle

    /** Whether the server answers within the timeout, of which zero sets no limit. If not, the session is closed. */
    public boolean isValid(Duration timeout) {
        return !isClosed() && client.answers(timeout);
    }

    /** Whether the session is closed or its connection is lost. */
    public boolean isClosed() {
        return closed || client.isClosed();
    }

    /** Throws what closed the session, if anything has. */
    public void checkOpen() {
        if (closed) {
            throw closedError();
        }
        client.throwIfClosed();
    }

    private static SqlError closedError() {
        return new SqlError(SqlState.CONNECTION_CLOSED, "The connection is closed");
    }

    /** From any thread: stops what is running, waits for a write under way, and drops what is not committed. */
    @Override
    public void close() {
        closed = true;
        if (!tasks.isEmpty()) {
            SqlError reason = closedError();
            tasks.forEach(task -> task.stop(reason));
            client.interrupt(reason);
            tasks.forEach(SessionTask::finish);
        }
        lock.lock();
        try {
            state.close();
        } finally {
            client.close();
            lock.unlock();
        }
    }

    /** From any thread: cuts the connection at once, even during a write. {@link #close} must still follow. */
    public void abort() {
        closed = true;
        client.close();
    }

    private SessionTask newTask(Duration timeout) {
        SessionTask task = new SessionTask(state, catalog, client, lock, timeout, tasks::remove);
        tasks.add(task);
        try {
            // Checked after the task is listed, so that a close by another thread cannot miss it.
            checkOpen();
            return task;
        } catch (SqlError e) {
            task.finish();
            throw e;
        }
    }

    private <T> T call(Supplier<T> step) {
        SessionTask task = newTask(Duration.ZERO);
        try {
            return task.step(step);
        } finally {
            task.finish();
        }
    }

    private void run(Runnable step) {
        call(() -> {
            step.run();
            return true;
        });
    }
}
