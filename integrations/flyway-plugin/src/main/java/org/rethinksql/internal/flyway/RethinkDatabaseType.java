package org.rethinksql.internal.flyway;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;
import org.flywaydb.core.api.ResourceProvider;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.internal.database.base.BaseDatabaseType;
import org.flywaydb.core.internal.database.base.Database;
import org.flywaydb.core.internal.exception.FlywaySqlException;
import org.flywaydb.core.internal.jdbc.JdbcConnectionFactory;
import org.flywaydb.core.internal.jdbc.StatementInterceptor;
import org.flywaydb.core.internal.parser.Parser;
import org.flywaydb.core.internal.parser.ParsingContext;

/** The plug-in's entry point. */
public final class RethinkDatabaseType extends BaseDatabaseType {
    @Override
    public String getName() {
        return "RethinkDB";
    }

    @Override
    public int getNullType() {
        return Types.NULL;
    }

    @Override
    public boolean handlesJDBCUrl(String url) {
        return url.startsWith("jdbc:rethinkdb:");
    }

    @Override
    public String getDriverClass(String url, ClassLoader classLoader) {
        return "org.rethinksql.jdbc.RethinkDriver";
    }

    @Override
    public boolean handlesDatabaseProductNameAndVersion(String name, String version, Connection connection) {
        try {
            return "rethinksql".equals(connection.getMetaData().getDriverName());
        } catch (SQLException e) {
            throw new FlywaySqlException("Cannot ask which driver a connection has", e);
        }
    }

    /** In their modes the driver names PostgreSQL or MySQL, whose plug-ins would otherwise claim it. */
    @Override
    public int getPriority() {
        return Integer.MAX_VALUE;
    }

    @Override
    public Database<?> createDatabase(
            Configuration configuration, JdbcConnectionFactory connections, StatementInterceptor interceptor) {
        return new RethinkDatabase(configuration, connections, interceptor);
    }

    @Override
    public Parser createParser(Configuration configuration, ResourceProvider resources, ParsingContext context) {
        return context.getDatabase() instanceof RethinkDatabase database && database.isMySql()
                ? new MySqlScriptParser(configuration, context)
                : new ScriptParser(configuration, context);
    }
}
