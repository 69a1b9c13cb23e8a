package org.rethinksql.internal.jdbc;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.wire.ReqlClient;

/** What one connection can say about its server. A RethinkDB database is a schema, and there are no catalogs. */
final class JdbcDatabaseMetaData extends EmptyListings {
    private final JdbcConnection connection;
    private final ServerCatalog metadata;
    private final ReqlClient client;
    private final TableSelector selector;

    JdbcDatabaseMetaData(JdbcConnection connection, ServerCatalog metadata, ReqlClient client) {
        this.connection = connection;
        this.metadata = metadata;
        this.client = client;
        this.selector = new TableSelector(metadata);
    }

    private List<TableSchema> like(@Nullable String catalog, @Nullable String schema, @Nullable String table) {
        return selector.tables(catalog, NameFilter.like(schema), NameFilter.like(table));
    }

    private List<TableSchema> named(@Nullable String catalog, @Nullable String schema, @Nullable String table) {
        return selector.tables(catalog, NameFilter.exact(schema), NameFilter.exact(table));
    }

    /** Only an account that may read the system tables can see the version. */
    private Version serverVersion() throws SQLException {
        Term status = Reql.table("rethinkdb", "server_status").call(TermType.NTH, 0);
        return connection.call(() -> {
            try {
                return Version.in(
                        String.valueOf(client.run(status.field("process").field("version"))));
            } catch (SqlError e) {
                if (e.state() != SqlState.PERMISSION_DENIED) {
                    throw e;
                }
                return Version.in("");
            }
        });
    }

    @Override
    public Connection getConnection() {
        return connection;
    }

    @Override
    public String getURL() {
        return connection.settings().url();
    }

    @Override
    public String getUserName() {
        return connection.settings().user();
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        return connection.isReadOnly();
    }

    @Override
    public String getDatabaseProductVersion() throws SQLException {
        return serverVersion().text();
    }

    @Override
    public int getDatabaseMajorVersion() throws SQLException {
        return serverVersion().major();
    }

    @Override
    public int getDatabaseMinorVersion() throws SQLException {
        return serverVersion().minor();
    }

    @Override
    public ResultSet getSchemas() throws SQLException {
        return getSchemas(null, null);
    }

    @Override
    public ResultSet getSchemas(@Nullable String catalog, @Nullable String schema) throws SQLException {
        Listing listing = new Listing("TABLE_SCHEM TABLE_CATALOG");
        connection
                .call(() -> selector.databases(catalog, NameFilter.like(schema)))
                .forEach(name -> listing.add(name, null));
        return listing.sortedBy("TABLE_SCHEM");
    }

    @Override
    public ResultSet getTableTypes() {
        Listing listing = new Listing("TABLE_TYPE");
        TableListings.TYPES.forEach(listing::add);
        return listing.sortedBy("TABLE_TYPE");
    }

    @Override
    public ResultSet getTypeInfo() {
        return TypeListing.all();
    }

    @Override
    public ResultSet getTables(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, String @Nullable [] types)
            throws SQLException {
        return connection.call(() -> TableListings.tables(like(catalog, schema, table), types));
    }

    @Override
    public ResultSet getColumns(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, @Nullable String column)
            throws SQLException {
        return connection.call(() -> TableListings.columns(like(catalog, schema, table), NameFilter.like(column)));
    }

    @Override
    public ResultSet getIndexInfo(
            @Nullable String catalog,
            @Nullable String schema,
            @Nullable String table,
            boolean unique,
            boolean approximate)
            throws SQLException {
        return connection.call(() -> TableListings.indexes(metadata, named(catalog, schema, table), unique));
    }

    @Override
    public ResultSet getBestRowIdentifier(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, int scope, boolean nullable)
            throws SQLException {
        return connection.call(() -> TableListings.bestRowIdentifier(named(catalog, schema, table)));
    }

    @Override
    public ResultSet getPrimaryKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return connection.call(() -> KeyListings.primaryKeys(metadata, named(catalog, schema, table)));
    }

    @Override
    public ResultSet getImportedKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return connection.call(() -> KeyListings.imported(metadata, named(catalog, schema, table)));
    }

    @Override
    public ResultSet getExportedKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return connection.call(() -> KeyListings.exported(metadata, named(catalog, schema, table)));
    }

    @Override
    public ResultSet getCrossReference(
            @Nullable String parentCatalog,
            @Nullable String parentSchema,
            @Nullable String parentTable,
            @Nullable String catalog,
            @Nullable String schema,
            @Nullable String table)
            throws SQLException {
        return connection.call(() -> KeyListings.between(
                metadata, named(parentCatalog, parentSchema, parentTable), named(catalog, schema, table)));
    }

    @Override
    public ResultSet getTablePrivileges(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return connection.call(() -> PrivilegeListing.of(
                like(catalog, schema, table),
                client,
                getUserName(),
                connection.settings().readOnly()));
    }

    @Override
    public ResultSet getFunctions(@Nullable String catalog, @Nullable String schema, @Nullable String function) {
        Listing listing =
                new Listing("FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS FUNCTION_TYPE:short SPECIFIC_NAME");
        // All functions are built in, and belong to no schema.
        if ((catalog == null || catalog.isEmpty()) && NameFilter.like(schema).matches("")) {
            NameFilter wanted = NameFilter.like(function);
            for (String name : Functions.names()) {
                if (Character.isLetter(name.charAt(0)) && wanted.matches(name)) {
                    listing.add(null, null, name, null, functionNoTable, name);
                }
            }
        }
        return listing.sortedBy("FUNCTION_NAME");
    }
}
