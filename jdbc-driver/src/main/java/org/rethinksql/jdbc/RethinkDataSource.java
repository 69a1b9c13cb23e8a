package org.rethinksql.jdbc;

import java.io.PrintWriter;
import java.io.Serializable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Properties;
import java.util.function.UnaryOperator;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.jdbc.BaseWrapper;
import org.rethinksql.internal.jdbc.Exceptions;
import org.rethinksql.internal.jdbc.JdbcConnection;

/**
 * Makes connections from a URL and bean properties, one for each connection option. A property that is set wins over
 * the same option in the URL. Connections are not pooled.
 */
public final class RethinkDataSource implements DataSource, Serializable {
    private static final long serialVersionUID = 1;

    /** The options that are set, by name. */
    private final Properties options = new Properties();

    /** The JDBC URL. */
    private @Nullable String url;

    private transient @Nullable PrintWriter logWriter;

    /** Makes a data source that still needs its URL. */
    public RethinkDataSource() {}

    @Override
    public Connection getConnection() throws SQLException {
        return connect(UnaryOperator.identity());
    }

    @Override
    public Connection getConnection(@Nullable String user, @Nullable String password) throws SQLException {
        return connect(settings -> settings.with(Option.USER, Objects.requireNonNullElse(user, ""))
                .with(Option.PASSWORD, Objects.requireNonNullElse(password, "")));
    }

    private Connection connect(UnaryOperator<Settings> adjust) throws SQLException {
        try {
            if (url == null) {
                throw new SqlError(SqlState.CANNOT_CONNECT, "The data source has no URL: call setUrl");
            }
            Settings settings = Settings.parse(url, options);
            for (Option option : Option.values()) {
                String value = options.getProperty(option.key());
                settings = value == null ? settings : settings.with(option, value);
            }
            return JdbcConnection.open(adjust.apply(settings), 0);
        } catch (RuntimeException e) {
            throw Exceptions.of(e);
        }
    }

    private @Nullable String get(Option option) {
        return options.getProperty(option.key(), option.defaultValue());
    }

    private void set(Option option, @Nullable Object value) {
        options.compute(option.key(), (key, old) -> value == null ? null : value.toString());
    }

    /** The URL as it was set, without any password in it. */
    public @Nullable String getUrl() {
        return url == null ? null : Settings.withoutSecrets(url);
    }

    /** Sets the URL, in any form that {@link RethinkDriver} takes. */
    public void setUrl(@Nullable String url) {
        this.url = url;
    }

    /** The {@code user} option. */
    public @Nullable String getUser() {
        return get(Option.USER);
    }

    /** Sets the {@code user} option. */
    public void setUser(@Nullable String user) {
        set(Option.USER, user);
    }

    /** Sets the {@code password} option. */
    public void setPassword(@Nullable String password) {
        set(Option.PASSWORD, password);
    }

    /** The {@code db} option. */
    public @Nullable String getDb() {
        return get(Option.DB);
    }

    /** Sets the {@code db} option. */
    public void setDb(@Nullable String db) {
        set(Option.DB, db);
    }

    /** The {@code mode} option. */
    public @Nullable String getMode() {
        return get(Option.MODE);
    }

    /** Sets the {@code mode} option. */
    public void setMode(@Nullable String mode) {
        set(Option.MODE, mode);
    }

    /** The {@code pushdown} option. */
    public @Nullable String getPushdown() {
        return get(Option.PUSHDOWN);
    }

    /** Sets the {@code pushdown} option. */
    public void setPushdown(@Nullable String pushdown) {
        set(Option.PUSHDOWN, pushdown);
    }

    /** The {@code readOnly} option. */
    public boolean isReadOnly() {
        return Boolean.parseBoolean(get(Option.READ_ONLY));
    }

    /** Sets the {@code readOnly} option. */
    public void setReadOnly(boolean readOnly) {
        set(Option.READ_ONLY, readOnly);
    }

    /** The {@code timeZone} option. */
    public @Nullable String getTimeZone() {
        return get(Option.TIME_ZONE);
    }

    /** Sets the {@code timeZone} option. */
    public void setTimeZone(@Nullable String timeZone) {
        set(Option.TIME_ZONE, timeZone);
    }

    /** The {@code sampleSize} option. */
    public int getSampleSize() {
        return Integer.parseInt(get(Option.SAMPLE_SIZE));
    }

    /** Sets the {@code sampleSize} option. */
    public void setSampleSize(int sampleSize) {
        set(Option.SAMPLE_SIZE, sampleSize);
    }

    /** The {@code schemaCacheSeconds} option. */
    public int getSchemaCacheSeconds() {
        return Integer.parseInt(get(Option.SCHEMA_CACHE_SECONDS));
    }

    /** Sets the {@code schemaCacheSeconds} option. */
    public void setSchemaCacheSeconds(int schemaCacheSeconds) {
        set(Option.SCHEMA_CACHE_SECONDS, schemaCacheSeconds);
    }

    /** The {@code localMemory} option. */
    public @Nullable String getLocalMemory() {
        return get(Option.LOCAL_MEMORY);
    }

    /** Sets the {@code localMemory} option. */
    public void setLocalMemory(@Nullable String localMemory) {
        set(Option.LOCAL_MEMORY, localMemory);
    }

    /** The {@code socketTimeout} option. */
    public int getSocketTimeout() {
        return Integer.parseInt(get(Option.SOCKET_TIMEOUT));
    }

    /** Sets the {@code socketTimeout} option. */
    public void setSocketTimeout(int socketTimeout) {
        set(Option.SOCKET_TIMEOUT, socketTimeout);
    }

    /** The {@code queryTimeout} option. */
    public int getQueryTimeout() {
        return Integer.parseInt(get(Option.QUERY_TIMEOUT));
    }

    /** Sets the {@code queryTimeout} option. */
    public void setQueryTimeout(int queryTimeout) {
        set(Option.QUERY_TIMEOUT, queryTimeout);
    }

    /** The {@code locking} option. */
    public @Nullable String getLocking() {
        return get(Option.LOCKING);
    }

    /** Sets the {@code locking} option. */
    public void setLocking(@Nullable String locking) {
        set(Option.LOCKING, locking);
    }

    /** The {@code lockTimeout} option. */
    public int getLockTimeout() {
        return Integer.parseInt(Objects.requireNonNull(get(Option.LOCK_TIMEOUT)));
    }

    /** Sets the {@code lockTimeout} option. */
    public void setLockTimeout(int seconds) {
        set(Option.LOCK_TIMEOUT, String.valueOf(seconds));
    }

    /** The {@code readMode} option. */
    public @Nullable String getReadMode() {
        return get(Option.READ_MODE);
    }

    /** Sets the {@code readMode} option. */
    public void setReadMode(@Nullable String readMode) {
        set(Option.READ_MODE, readMode);
    }

    /** The {@code durability} option. */
    public @Nullable String getDurability() {
        return get(Option.DURABILITY);
    }

    /** Sets the {@code durability} option. */
    public void setDurability(@Nullable String durability) {
        set(Option.DURABILITY, durability);
    }

    /** The {@code ssl} option. */
    public boolean isSsl() {
        return Boolean.parseBoolean(get(Option.SSL));
    }

    /** Sets the {@code ssl} option. */
    public void setSsl(boolean ssl) {
        set(Option.SSL, ssl);
    }

    /** The {@code sslCaFile} option. */
    public @Nullable String getSslCaFile() {
        return get(Option.SSL_CA_FILE);
    }

    /** Sets the {@code sslCaFile} option. */
    public void setSslCaFile(@Nullable String sslCaFile) {
        set(Option.SSL_CA_FILE, sslCaFile);
    }

    /** The {@code sslCertFile} option. */
    public @Nullable String getSslCertFile() {
        return get(Option.SSL_CERT_FILE);
    }

    /** Sets the {@code sslCertFile} option. */
    public void setSslCertFile(@Nullable String sslCertFile) {
        set(Option.SSL_CERT_FILE, sslCertFile);
    }

    /** The {@code sslKeyFile} option. */
    public @Nullable String getSslKeyFile() {
        return get(Option.SSL_KEY_FILE);
    }

    /** Sets the {@code sslKeyFile} option. */
    public void setSslKeyFile(@Nullable String sslKeyFile) {
        set(Option.SSL_KEY_FILE, sslKeyFile);
    }

    /** Sets the {@code sslPassword} option. */
    public void setSslPassword(@Nullable String sslPassword) {
        set(Option.SSL_PASSWORD, sslPassword);
    }

    @Override
    public int getLoginTimeout() {
        return Integer.parseInt(options.getProperty(Option.LOGIN_TIMEOUT.key(), "0"));
    }

    /** Sets the {@code loginTimeout} option. Zero leaves it to the URL or the default. */
    @Override
    public void setLoginTimeout(int seconds) {
        set(Option.LOGIN_TIMEOUT, seconds == 0 ? null : seconds);
    }

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return logWriter;
    }

    @Override
    public void setLogWriter(@Nullable PrintWriter logWriter) {
        this.logWriter = logWriter;
    }

    @Override
    public Logger getParentLogger() {
        return Logger.getLogger("org.rethinksql");
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return BaseWrapper.cast(this, type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }
}
