package org.rethinksql.internal.jdbc;

import java.sql.Array;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.run.ServerSession;
import org.rethinksql.internal.run.Session;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.WireClient;
import org.rethinksql.internal.write.Transaction;
import org.rethinksql.translator.Language;

/** A connection. Threads may share it, and take turns. */
public final class JdbcConnection extends ConnectionBase {
    private final Settings settings;
    private final ZoneId zone;
    private final WireClient client;
    private final ServerCatalog metadata;
    private final Session session;
    private final ReentrantLock lock = new ReentrantLock();

    /** The statements that are running or have an open result. */
    private final Set<JdbcStatement> busy = ConcurrentHashMap.newKeySet();

    private final AtomicBoolean closed = new AtomicBoolean();
    private final AtomicInteger savepoints = new AtomicInteger();
    private volatile boolean readOnly;

    private JdbcConnection(Settings settings, WireClient client) {
        this.settings = settings;
        this.zone = settings.timeZone();
        this.client = client;
        this.metadata = new ServerCatalog(client, settings);
        this.session = new ServerSession(settings, client, metadata);
        this.readOnly = settings.readOnly();
        session.setReadOnly(readOnly);
    }

    /** Connects. A login timeout above zero applies unless the settings have their own. */
    public static Connection open(Settings given, int loginTimeout) {
        Settings settings = Connector.withDatabase(given);
        if (loginTimeout > 0 && !settings.isSet(Option.LOGIN_TIMEOUT)) {
            settings = settings.with(Option.LOGIN_TIMEOUT, String.valueOf(Math.min(loginTimeout, 999_999_999)));
        }
        WireClient client = Connector.connect(settings);
        try {
            return new JdbcConnection(settings, client);
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
    }

    Settings settings() {
        return settings;
    }

    ZoneId zone() {
        return zone;
    }

    Session session() {
        return session;
    }

    Execution newExecution(int timeoutSeconds) {
        return new Execution(session, client, lock, timeoutSeconds);
    }

    /** Does one step with the session to itself. */
    <T extends @Nullable Object> T call(Supplier<T> step) throws SQLException {
        checkOpen();
        return newExecution(0).call(step);
    }

    private void run(Runnable step) throws SQLException {
        call(() -> {
            step.run();
            return true;
        });
    }

    void markBusy(JdbcStatement statement) {
        busy.add(statement);
    }

    void markIdle(JdbcStatement statement) {
        busy.remove(statement);
    }

    @Override
    void checkOpen() throws SQLException {
        if (closed.get()) {
            throw Exceptions.of(SqlState.CONNECTION_CLOSED, "The connection is closed");
        }
        try {
            client.throwIfClosed();
        } catch (SqlError e) {
            throw Exceptions.of(e);
        }
    }

    @Override
    public Statement createStatement(int type, int concurrency, int holdability) throws SQLException {
        checkOpen();
        return new JdbcStatement(this, ResultShape.of(type, concurrency, holdability, warnings));
    }

    @Override
    PreparedStatement prepare(String sql, ResultShape shape, @Nullable List<String> keyColumns) throws SQLException {
        return new JdbcPreparedStatement(this, shape, call(() -> parse(sql)), keyColumns);
    }

    Command parse(@Nullable String sql) {
        if (sql == null) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "The SQL text is null");
        }
        return new Command(sql, session.prepare(sql));
    }

    /** The statement's ReQL, in JavaScript. */
    @Override
    public String nativeSQL(String sql) throws SQLException {
        return call(() -> parse(sql).prepared().nativeSql(Language.JS));
    }

    @Override
    public DatabaseMetaData getMetaData() throws SQLException {
        checkOpen();
        return new JdbcDatabaseMetaData(this, metadata, client);
    }

    @Override
    public Array createArrayOf(String typeName, Object[] elements) throws SQLException {
        checkOpen();
        return JdbcArray.of(typeName, elements, zone);
    }

    @Override
    public void setAutoCommit(boolean autoCommit) throws SQLException {
        if (autoCommit != getAutoCommit()) {
            run(() -> session.transaction().setAutoCommit(autoCommit));
            if (autoCommit) {
                busy.forEach(JdbcStatement::endTransaction);
            }
        }
    }

    @Override
    public boolean getAutoCommit() throws SQLException {
        checkOpen();
        return session.transaction().autoCommit();
    }

    @Override
    public void commit() throws SQLException {
        inTransaction("commit", Transaction::commit);
        busy.forEach(JdbcStatement::endTransaction);
    }

    @Override
    public void rollback() throws SQLException {
        inTransaction("roll back", Transaction::rollback);
        busy.forEach(JdbcStatement::endTransaction);
    }

    @Override
    public Savepoint setSavepoint() throws SQLException {
        return setSavepoint(null);
    }

    @Override
    public Savepoint setSavepoint(@Nullable String name) throws SQLException {
        JdbcSavepoint savepoint = new JdbcSavepoint(this, savepoints.incrementAndGet(), name);
        inTransaction("set a savepoint", transaction -> transaction.savepoint(savepoint.mark()));
        return savepoint;
    }

    @Override
    public void rollback(Savepoint savepoint) throws SQLException {
        inTransaction("roll back", transaction -> transaction.rollbackTo(markOf(savepoint)));
    }

    @Override
    public void releaseSavepoint(Savepoint savepoint) throws SQLException {
        inTransaction("release a savepoint", transaction -> transaction.release(markOf(savepoint)));
    }

    private String markOf(Savepoint savepoint) {
        if (savepoint instanceof JdbcSavepoint ours && ours.owner().equals(this)) {
            return ours.mark();
        }
        throw new SqlError(SqlState.INVALID_SAVEPOINT, "The savepoint is not one of this connection's");
    }

    private void inTransaction(String action, Consumer<Transaction> step) throws SQLException {
        if (getAutoCommit()) {
            throw Exceptions.of(SqlState.INVALID_TRANSACTION_STATE, "Cannot " + action + " while auto-commit is on");
        }
        run(() -> step.accept(session.transaction()));
    }

    /** Pools switch this off as a matter of course, so on a read-only URL that is a warning and not an error. */
    @Override
    public void setReadOnly(boolean wanted) throws SQLException {
        if (settings.readOnly() && !wanted) {
            warnings.add("The connection stays read-only, as its URL or options demand");
        }
        run(() -> {
            session.setReadOnly(wanted || settings.readOnly());
            readOnly = wanted || settings.readOnly();
        });
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        checkOpen();
        return readOnly;
    }

    @Override
    public void setSchema(@Nullable String schema) throws SQLException {
        run(() -> session.useDatabase(schema == null ? settings.database() : schema));
    }

    @Override
    public String getSchema() throws SQLException {
        checkOpen();
        return session.database();
    }

    @Override
    public boolean isValid(int seconds) throws SQLException {
        Exceptions.requireNotNegative(seconds, "A timeout");
        return !isClosed() && client.answers(Duration.ofSeconds(seconds));
    }

    @Override
    public void setNetworkTimeout(@Nullable Executor executor, int milliseconds) throws SQLException {
        checkOpen();
        Exceptions.requireNotNegative(milliseconds, "A timeout");
        client.setSocketTimeout(Duration.ofMillis(milliseconds));
    }

    @Override
    public int getNetworkTimeout() throws SQLException {
        checkOpen();
        return (int) Math.min(client.socketTimeout().toMillis(), Integer.MAX_VALUE);
    }

    @Override
    public boolean isClosed() {
        return closed.get() || client.isClosed();
    }

    /** Stops what is running, lets a write under way finish, and drops what is not committed. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            release();
        }
    }

    @Override
    public void abort(@Nullable Executor executor) throws SQLException {
        if (executor == null) {
            throw Exceptions.of(SqlState.INVALID_ARGUMENT, "abort needs an executor");
        }
        client.close();
        if (closed.compareAndSet(false, true)) {
            executor.execute(this::release);
        }
    }

    private void release() {
        if (!busy.isEmpty() || lock.isLocked()) {
            SqlError reason = new SqlError(SqlState.CONNECTION_CLOSED, "The connection is closed");
            busy.forEach(statement -> statement.stop(reason));
            client.interrupt(reason);
            busy.forEach(JdbcStatement::close);
        }
        lock.lock();
        try {
            session.close();
        } finally {
            client.close();
            lock.unlock();
        }
    }

    /** Our own tools reach the layers beneath through this. */
    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        for (Object part : List.of(this, client, metadata, session, settings)) {
            if (type.isInstance(part)) {
                return type.cast(part);
            }
        }
        return super.unwrap(type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return Stream.of(this, client, metadata, session, settings).anyMatch(type::isInstance);
    }

    @Override
    public String toString() {
        return "Connection to " + settings.url();
    }
}
