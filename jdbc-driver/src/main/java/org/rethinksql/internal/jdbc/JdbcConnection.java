package org.rethinksql.internal.jdbc;

import java.sql.Array;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Time;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.config.Isolation;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.CallEscape;
import org.rethinksql.internal.session.PreparedCommand;
import org.rethinksql.internal.session.Session;
import org.rethinksql.internal.session.TransactionStatus;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.translator.Language;

/** Adapts a {@link Session} to JDBC. Threads may share it, and take turns. */
public final class JdbcConnection extends ConnectionBase {
    private final Session session;

    /** The statements that are running or have an open result. */
    private final Set<JdbcStatement> busy = ConcurrentHashMap.newKeySet();

    private final AtomicInteger savepoints = new AtomicInteger();

    private JdbcConnection(Session session) {
        this.session = session;
    }

    /** Connects. A login timeout above zero applies unless the settings have their own. */
    public static Connection open(Settings settings, int loginTimeout) {
        boolean applies = loginTimeout > 0 && !settings.isSet(Option.LOGIN_TIMEOUT);
        String seconds = String.valueOf(Math.min(loginTimeout, 999_999_999));
        return new JdbcConnection(Session.open(applies ? settings.with(Option.LOGIN_TIMEOUT, seconds) : settings));
    }

    ZoneId zone() {
        return session.timeZone();
    }

    @Override
    SqlMode mode() {
        return session.settings().mode();
    }

    Namespaces namespaces() {
        return new Namespaces(Product.of(mode()), session.database());
    }

    Getters getters() {
        return Product.of(mode()) == Product.MYSQL
                ? new MySqlGetters(
                        casts(), session.settings().driverProperties().tinyIntIsBoolean(), clock())
                : Getters.of(casts());
    }

    /** The zone in which MySQL's driver turns a Timestamp into a DATETIME and back, or null for the JVM's. */
    private @Nullable Calendar clock() {
        Settings settings = session.settings();
        return Product.of(mode()) == Product.MYSQL && settings.isSet(Option.TIME_ZONE)
                ? new GregorianCalendar(TimeZone.getTimeZone(settings.timeZone()))
                : null;
    }

    /** A Java object as the value of a parameter. */
    TypedValue parameter(@Nullable Object value) {
        boolean instant = value instanceof java.util.Date && !(value instanceof Date || value instanceof Time);
        return instant ? JavaValues.legacy((java.util.Date) value, clock()) : JavaValues.of(value);
    }

    CastSettings casts() {
        return session.casts();
    }

    Session session() {
        return session;
    }

    void markBusy(JdbcStatement statement) {
        busy.add(statement);
    }

    void markIdle(JdbcStatement statement) {
        busy.remove(statement);
    }

    @Override
    void checkOpen() throws SQLException {
        try {
            session.checkOpen();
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
        return new JdbcPreparedStatement(this, shape, Exceptions.call(() -> parseAll(sql)), keyColumns);
    }

    @Override
    public CallableStatement prepareCall(String sql, int type, int concurrency, int holdability) throws SQLException {
        ResultShape shape = ResultShape.of(type, concurrency, holdability, warnings);
        CallEscape call = Exceptions.call(() -> session.readCall(text(sql)));
        return new JdbcCallableStatement(
                this,
                shape,
                Exceptions.call(() -> call == null ? parseAll(sql) : List.of(session.prepareCall(call))),
                call);
    }

    List<PreparedCommand> parseAll(@Nullable String sql) {
        return session.prepareAll(text(sql));
    }

    private static String text(@Nullable String sql) {
        if (sql == null) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "The SQL text is null");
        }
        return sql;
    }

    PreparedCommand parse(@Nullable String sql) {
        return session.prepare(text(sql));
    }

    /** The statement's ReQL, in JavaScript. Another product's programs run what this returns, so they get their text back. */
    @Override
    public String nativeSQL(String sql) throws SQLException {
        checkOpen();
        if (Product.of(mode()) != Product.RETHINKDB) {
            return sql;
        }
        return Exceptions.call(() -> session.toReql(parse(sql), Language.JS));
    }

    @Override
    public DatabaseMetaData getMetaData() throws SQLException {
        checkOpen();
        return new JdbcDatabaseMetaData(this);
    }

    @Override
    public Array createArrayOf(String typeName, Object[] elements) throws SQLException {
        checkOpen();
        return JdbcArray.of(typeName, elements, casts());
    }

    @Override
    public void setAutoCommit(boolean autoCommit) throws SQLException {
        if (autoCommit != getAutoCommit()) {
            Exceptions.run(() -> session.setAutoCommit(autoCommit));
            if (autoCommit) {
                busy.forEach(JdbcStatement::endTransaction);
            }
        }
    }

    @Override
    public boolean getAutoCommit() throws SQLException {
        checkOpen();
        return session.transactionStatus() == TransactionStatus.AUTO_COMMIT;
    }

    @Override
    public void commit() throws SQLException {
        Exceptions.run(session::commit);
        busy.forEach(JdbcStatement::endTransaction);
    }

    @Override
    public void rollback() throws SQLException {
        Exceptions.run(session::rollback);
        busy.forEach(JdbcStatement::endTransaction);
    }

    @Override
    public Savepoint setSavepoint() throws SQLException {
        return setSavepoint(null);
    }

    @Override
    public Savepoint setSavepoint(@Nullable String name) throws SQLException {
        JdbcSavepoint savepoint = new JdbcSavepoint(this, savepoints.incrementAndGet(), name);
        Exceptions.run(() -> session.setSavepoint(savepoint.mark()));
        return savepoint;
    }

    @Override
    public void rollback(Savepoint savepoint) throws SQLException {
        Exceptions.run(() -> session.rollbackTo(markOf(savepoint)));
    }

    @Override
    public void releaseSavepoint(Savepoint savepoint) throws SQLException {
        Exceptions.run(() -> session.releaseSavepoint(markOf(savepoint)));
    }

    private String markOf(Savepoint savepoint) {
        if (savepoint instanceof JdbcSavepoint ours && ours.owner().equals(this)) {
            return ours.mark();
        }
        throw new SqlError(SqlState.INVALID_SAVEPOINT, "The savepoint is not one of this connection's");
    }

    /** Pools switch this off as a matter of course, so on a read-only URL that is a warning and not an error. */
    @Override
    public void setReadOnly(boolean wanted) throws SQLException {
        if (session.settings().readOnly() && !wanted) {
            warnings.add("The connection stays read-only, as its URL or options demand");
        }
        Exceptions.run(() -> session.setReadOnly(wanted));
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        checkOpen();
        return session.isReadOnly();
    }

    @Override
    public void setSchema(@Nullable String schema) throws SQLException {
        checkOpen();
        Product product = Product.of(mode());
        if (product == Product.POSTGRESQL) {
            Exceptions.run(() -> session.setSearchPath(schema));
        } else if (product == Product.RETHINKDB) {
            Exceptions.run(() ->
                    session.useDatabase(schema == null ? session.settings().database() : schema));
        }
    }

    /** Only MySQL's catalogs can be chosen. JDBC asks other drivers to ignore this. */
    @Override
    public void setCatalog(@Nullable String catalog) throws SQLException {
        checkOpen();
        if (Product.of(mode()) == Product.MYSQL && !session.database().equals(catalog)) {
            if (catalog == null) {
                throw Exceptions.of(SqlState.INVALID_ARGUMENT, "The catalog cannot be null");
            }
            Exceptions.run(() -> session.useExistingDatabase(catalog));
        }
    }

    @Override
    public @Nullable String getCatalog() throws SQLException {
        checkOpen();
        return namespaces().catalog(session.database());
    }

    @Override
    public void setTransactionIsolation(int level) throws SQLException {
        checkOpen();
        Isolation isolation = switch (level) {
            case TRANSACTION_READ_UNCOMMITTED, TRANSACTION_READ_COMMITTED -> Isolation.READ_COMMITTED;
            case TRANSACTION_REPEATABLE_READ -> Isolation.REPEATABLE_READ;
            case TRANSACTION_SERIALIZABLE -> Isolation.SERIALIZABLE;
            default -> throw Exceptions.unsupported("The isolation level " + level);
        };
        Exceptions.run(() -> session.setIsolation(isolation));
    }

    @Override
    public int getTransactionIsolation() throws SQLException {
        checkOpen();
        return switch (session.isolation()) {
            case READ_COMMITTED -> TRANSACTION_READ_COMMITTED;
            case REPEATABLE_READ -> TRANSACTION_REPEATABLE_READ;
            case SERIALIZABLE -> TRANSACTION_SERIALIZABLE;
        };
    }

    @Override
    public @Nullable String getSchema() throws SQLException {
        checkOpen();
        List<String> path = Product.of(mode()) == Product.POSTGRESQL
                ? Exceptions.call(session::searchPath)
                : List.of(session.database());
        return path.isEmpty() ? null : namespaces().schema(path.get(0));
    }

    @Override
    public boolean isValid(int seconds) throws SQLException {
        Exceptions.requireNotNegative(seconds, "A timeout");
        return session.isValid(Duration.ofSeconds(seconds));
    }

    @Override
    public void setNetworkTimeout(@Nullable Executor executor, int milliseconds) throws SQLException {
        checkOpen();
        Exceptions.requireNotNegative(milliseconds, "A timeout");
        session.setSocketTimeout(Duration.ofMillis(milliseconds));
    }

    @Override
    public int getNetworkTimeout() throws SQLException {
        checkOpen();
        return (int) Math.min(session.socketTimeout().toMillis(), Integer.MAX_VALUE);
    }

    @Override
    public boolean isClosed() {
        return session.isClosed();
    }

    /** Stops what is running, lets a write under way finish, and drops what is not committed. */
    @Override
    public void close() {
        session.close();
        busy.forEach(JdbcStatement::close);
    }

    @Override
    public void abort(@Nullable Executor executor) throws SQLException {
        if (executor == null) {
            throw Exceptions.of(SqlState.INVALID_ARGUMENT, "abort needs an executor");
        }
        session.abort();
        executor.execute(this::close);
    }

    /** Our own tools and tests reach the engine through this. */
    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        T part = type.isInstance(this) ? null : session.unwrap(type);
        return part != null ? part : super.unwrap(type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this) || session.unwrap(type) != null;
    }

    @Override
    public String toString() {
        return "Connection to " + session.settings().url();
    }
}
