package org.rethinksql.internal.jdbc;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Metadata;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.session.Session;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlMode;

/** What one connection can say about its server. {@link Namespaces} says what its catalogs and schemas are. */
final class JdbcDatabaseMetaData extends EmptyListings {
    private final JdbcConnection connection;
    private final Session session;

    JdbcDatabaseMetaData(JdbcConnection connection) {
        super(Product.of(connection.mode()));
        this.connection = connection;
        this.session = connection.session();
    }

    private <T> T read(Function<Metadata, T> reader) throws SQLException {
        return Exceptions.call(() -> session.readMetadata(reader));
    }

    private List<TableSchema> like(
            Metadata metadata, @Nullable String catalog, @Nullable String schema, @Nullable String table) {
        return new TableSelector(metadata).tables(select(catalog, NameFilter.like(schema)), NameFilter.like(table));
    }

    private List<TableSchema> named(
            Metadata metadata, @Nullable String catalog, @Nullable String schema, @Nullable String table) {
        return new TableSelector(metadata).tables(select(catalog, NameFilter.exact(schema)), NameFilter.exact(table));
    }

    /**
     * Selects the databases whose tables are listed. A program for PostgreSQL that names no schema expects to see nothing of
     * other applications, so it gets the current database and those on the search path.
     */
    private NameFilter select(@Nullable String catalog, NameFilter schema) {
        if (product == Product.POSTGRESQL && schema.equals(NameFilter.ALL)) {
            List<String> path = Lists.concat(session.searchPath(), List.of(session.database(), TableName.TEMPORARY));
            return names().select(catalog, new NameFilter("", true, false, path::contains));
        }
        boolean current =
                catalog == null && session.settings().driverProperties().nullCatalogMeansCurrent();
        return names().select(current ? session.database() : catalog, schema);
    }

    private Namespaces names() {
        return connection.namespaces();
    }

    private List<String> databases(NameFilter wanted) throws SQLException {
        return read(metadata -> new TableSelector(metadata).databases(wanted));
    }

    private Version serverVersion() throws SQLException {
        String version = product.version();
        return Version.in(version == null ? Exceptions.call(session::serverVersion) : version);
    }

    @Override
    public Connection getConnection() {
        return connection;
    }

    @Override
    public String getURL() {
        return session.settings().url();
    }

    @Override
    public String getUserName() {
        return session.settings().user();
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
    public boolean storesLowerCaseIdentifiers() {
        return connection.mode().has(SqlMode.Choice.LOWER_CASE_NAMES);
    }

    @Override
    public boolean storesMixedCaseIdentifiers() {
        return !storesLowerCaseIdentifiers();
    }

    @Override
    public ResultSet getSchemas() throws SQLException {
        return getSchemas(null, null);
    }

    @Override
    public ResultSet getSchemas(@Nullable String catalog, @Nullable String schema) throws SQLException {
        Listing listing = new Listing("TABLE_SCHEM TABLE_CATALOG");
        if (product != Product.MYSQL) {
            databases(names().select(catalog, NameFilter.like(schema)))
                    .forEach(name -> listing.add(names().schema(name), names().catalog(name)));
        }
        return listing.sortedBy("TABLE_SCHEM");
    }

    @Override
    public ResultSet getCatalogs() throws SQLException {
        Listing listing = new Listing("TABLE_CAT");
        if (product == Product.MYSQL) {
            databases(new NameFilter("", true, false, name -> !name.equals(TableName.TEMPORARY)))
                    .forEach(listing::add);
        } else if (product == Product.POSTGRESQL) {
            listing.add(session.database());
        }
        return listing.sortedBy("TABLE_CAT");
    }

    @Override
    public ResultSet getTableTypes() {
        Listing listing = new Listing("TABLE_TYPE");
        TableListings.TYPES.forEach(listing::add);
        return listing.sortedBy("TABLE_TYPE");
    }

    @Override
    public ResultSet getTypeInfo() {
        return TypeListing.all(connection.mode());
    }

    @Override
    public ResultSet getTables(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, String @Nullable [] types)
            throws SQLException {
        return read(metadata -> TableListings.tables(names(), like(metadata, catalog, schema, table), types));
    }

    @Override
    public ResultSet getColumns(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, @Nullable String column)
            throws SQLException {
        return read(metadata -> TableListings.columns(
                names(),
                like(metadata, catalog, schema, table),
                product == Product.MYSQL ? NameFilter.likeInAnyCase(column) : NameFilter.like(column),
                connection.getters()));
    }

    @Override
    public ResultSet getIndexInfo(
            @Nullable String catalog,
            @Nullable String schema,
            @Nullable String table,
            boolean unique,
            boolean approximate)
            throws SQLException {
        return read(
                metadata -> TableListings.indexes(names(), metadata, named(metadata, catalog, schema, table), unique));
    }

    @Override
    public ResultSet getBestRowIdentifier(
            @Nullable String catalog, @Nullable String schema, @Nullable String table, int scope, boolean nullable)
            throws SQLException {
        return read(metadata ->
                TableListings.bestRowIdentifier(named(metadata, catalog, schema, table), connection.mode()));
    }

    @Override
    public ResultSet getPrimaryKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return read(metadata -> KeyListings.primaryKeys(names(), metadata, named(metadata, catalog, schema, table)));
    }

    @Override
    public ResultSet getImportedKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return read(metadata -> KeyListings.imported(names(), metadata, named(metadata, catalog, schema, table)));
    }

    @Override
    public ResultSet getExportedKeys(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return read(metadata -> KeyListings.exported(names(), metadata, named(metadata, catalog, schema, table)));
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
        return read(metadata -> KeyListings.between(
                names(),
                metadata,
                named(metadata, parentCatalog, parentSchema, parentTable),
                named(metadata, catalog, schema, table)));
    }

    @Override
    public ResultSet getTablePrivileges(@Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return PrivilegeListing.of(
                names(),
                read(metadata -> like(metadata, catalog, schema, table)),
                Exceptions.call(session::writableTables),
                getUserName());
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
