package org.rethinksql.jdbc;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.Properties;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.jdbc.Exceptions;
import org.rethinksql.internal.jdbc.JdbcConnection;
import org.rethinksql.internal.jdbc.Version;

/**
 * The JDBC driver for URLs of these forms.
 *
 * <ul>
 *   <li>{@code jdbc:rethinkdb://host[:port][,host2[:port]]/database?user=...&password=...}
 *   <li>{@code jdbc:rethinkdb:mem:NAME}, an in-memory server that is shared by name inside the JVM
 *   <li>{@code jdbc:rethinkdb:dump:PATH}, a {@code rethinkdb dump} archive or folder, read-only
 * </ul>
 */
public final class RethinkDriver implements Driver {
    static {
        try {
            DriverManager.registerDriver(new RethinkDriver());
        } catch (SQLException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    /** Makes a driver. {@link DriverManager} finds one by itself. */
    public RethinkDriver() {}

    @Override
    public @Nullable Connection connect(String url, @Nullable Properties properties) throws SQLException {
        if (!acceptsURL(url)) {
            return null;
        }
        try {
            return JdbcConnection.open(settings(url, properties), DriverManager.getLoginTimeout());
        } catch (RuntimeException e) {
            throw Exceptions.of(e);
        }
    }

    @Override
    public boolean acceptsURL(@Nullable String url) throws SQLException {
        if (url == null) {
            throw Exceptions.of(new SqlError(SqlState.CANNOT_CONNECT, "The URL is null"));
        }
        return Settings.accepts(url);
    }

    /** Every option, with its present value unless that is a password. */
    @Override
    public DriverPropertyInfo[] getPropertyInfo(@Nullable String url, @Nullable Properties properties) {
        Settings settings = draft(url, properties);
        return Stream.of(Option.values())
                .map(option -> {
                    String value = option.isSecret() ? "" : settings.get(option);
                    DriverPropertyInfo info = new DriverPropertyInfo(option.key(), value.isEmpty() ? null : value);
                    info.description = option.description();
                    info.choices =
                            option.choices().isEmpty() ? null : option.choices().toArray(String[]::new);
                    return info;
                })
                .toArray(DriverPropertyInfo[]::new);
    }

    /** Tools ask for the options while the URL is still being typed. */
    private static Settings draft(@Nullable String url, @Nullable Properties properties) {
        try {
            return settings(String.valueOf(url), properties);
        } catch (SqlError e) {
            return settings("jdbc:rethinkdb://localhost", null);
        }
    }

    private static Settings settings(String url, @Nullable Properties properties) {
        return Settings.parse(url, properties == null ? new Properties() : properties);
    }

    @Override
    public int getMajorVersion() {
        return Version.DRIVER.major();
    }

    @Override
    public int getMinorVersion() {
        return Version.DRIVER.minor();
    }

    @Override
    public boolean jdbcCompliant() {
        return false;
    }

    @Override
    public Logger getParentLogger() {
        return Logger.getLogger("org.rethinksql");
    }
}
