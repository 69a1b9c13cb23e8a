package org.rethinksql.internal.migration.input;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.jdbc.RethinkDriver;

/** A JDBC URL with the driver and the password that open it. It prints without the password. */
public final class Endpoint {
    private static final Pattern DATABASE_OPTION =
            Pattern.compile("(?i)[?&;]((?:db|currentSchema|schema|databaseName)=[^&;]*)");

    private final String url;
    private final Properties properties = new Properties();
    private final Driver driver;

    /** Finds the driver in the given jars, or else among the bundled ones. */
    public Endpoint(String url, @Nullable String password, List<Path> driverJars) {
        this.url = url;
        if (password != null) {
            properties.setProperty("password", password);
        }
        driver = isRethinkDb() ? new RethinkDriver() : findDriver(driverJars);
    }

    public boolean isRethinkDb() {
        return url.startsWith("jdbc:rethinkdb:");
    }

    /** The URL with any password that it holds. It must never be printed. */
    public String secretUrl() {
        return url;
    }

    /** A copy of the properties that go with the URL. */
    public Properties properties() {
        Properties copy = new Properties();
        copy.putAll(properties);
        return copy;
    }

    public Connection connect() throws SQLException {
        return connect(Map.of());
    }

    public Connection connect(Map<String, String> options) throws SQLException {
        Properties all = properties();
        all.putAll(options);
        Connection connection = driver.connect(urlFor(driver), all);
        if (connection == null) {
            throw new Failure("The driver does not understand the URL " + this);
        }
        return connection;
    }

    private String urlFor(Driver candidate) {
        boolean mariaDb = candidate.getClass().getName().startsWith("org.mariadb.");
        return mariaDb ? url.replaceFirst("^jdbc:mysql:", "jdbc:mariadb:") : url;
    }

    private Driver findDriver(List<Path> jars) {
        if (!url.startsWith("jdbc:")) {
            throw new Failure("Expected a JDBC URL such as jdbc:rethinkdb://localhost/test, not " + this);
        }
        try {
            URL[] locations = new URL[jars.size()];
            for (int i = 0; i < locations.length; i++) {
                locations[i] = jars.get(i).toRealPath().toUri().toURL();
            }
            ClassLoader given = new URLClassLoader(locations, ClassLoader.getPlatformClassLoader());
            for (ClassLoader loader : List.of(given, Endpoint.class.getClassLoader())) {
                for (Driver candidate : ServiceLoader.load(Driver.class, loader)) {
                    if (candidate.acceptsURL(urlFor(candidate))) {
                        return candidate;
                    }
                }
            }
        } catch (IOException | SQLException e) {
            throw new Failure("Cannot load a JDBC driver", e);
        }
        throw new Failure("No JDBC driver takes this URL. Check it, or name a driver with --driver JAR: " + this);
    }

    /** The URL with only the options that say which database it means. */
    @Override
    public String toString() {
        String shown = Messages.withoutPasswords(url);
        Matcher database = DATABASE_OPTION.matcher(shown);
        return shown.replaceFirst("(?s)[?;].*", "") + (database.find() ? "?" + database.group(1) : "");
    }
}
