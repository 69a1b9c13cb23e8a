package org.rethinksql.conformance;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.plan.Pushdown;

/** A throw-away RethinkDB database on one server, which {@link #close} drops. */
public final class TestDatabase implements AutoCloseable {
    private final TestServer server;
    private final String name;
    private final Map<Pushdown, Connection> connections = new EnumMap<>(Pushdown.class);

    public TestDatabase(TestServer server, String purpose) {
        this.server = server;
        this.name = TestServer.uniqueName(purpose);
        server.run(Reql.op(TermType.DB_CREATE, name));
    }

    public TestServer server() {
        return server;
    }

    public String name() {
        return name;
    }

    /** The JDBC URL, with options written as {@code name=value}. */
    public String url(String... options) {
        return server.url(name, options);
    }

    /** A new connection, which the caller closes. */
    public Connection connect(String... options) throws SQLException {
        return DriverManager.getConnection(url(options));
    }

    /** The connection under {@code pushdown=auto}. */
    public Connection connection() throws SQLException {
        return connection(Pushdown.AUTO);
    }

    /** A connection in UTC that closes with this database. */
    public Connection connection(Pushdown mode) throws SQLException {
        if (!connections.containsKey(mode)) {
            connections.put(
                    mode, connect("timeZone=UTC", "pushdown=" + mode.name().toLowerCase(Locale.ROOT)));
        }
        return connections.get(mode);
    }

    public void execute(String... statements) throws SQLException {
        try (Statement statement = connection().createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    /** Runs one statement and returns its update count. */
    public int update(String sql) throws SQLException {
        try (Statement statement = connection().createStatement()) {
            return statement.executeUpdate(sql);
        }
    }

    public QueryAssert query(String sql, Object... parameters) {
        return new QueryAssert(List.of(this), null, sql, parameters);
    }

    /** A table of this database, as the start of a term for {@link TestServer#run}. */
    public Term table(String table) {
        return Reql.table(name, table);
    }

    /** Makes an inferred table as a ReQL application would, from a JSON array, with an index on each named field. */
    public void createDocuments(String table, String jsonArray, String... indexedFields) {
        server.run(Reql.db(name).call(TermType.TABLE_CREATE, table));
        for (String field : indexedFields) {
            server.run(table(table).call(TermType.INDEX_CREATE, field));
        }
        insertDocuments(table, jsonArray);
        server.run(table(table).call(TermType.INDEX_WAIT));
    }

    public void insertDocuments(String table, String jsonArray) {
        write(table(table).call(TermType.INSERT, Reql.op(TermType.JSON, jsonArray)));
    }

    /** Makes these the table's only documents. */
    public void replaceDocuments(String table, Term documents) {
        write(table(table).call(TermType.DELETE));
        write(table(table).call(TermType.INSERT, documents));
    }

    private void write(Term write) {
        Map<?, ?> result = (Map<?, ?>) server.run(write.with("durability", "soft"));
        if (result.containsKey("first_error")) {
            throw new IllegalStateException("Cannot write the documents: " + result.get("first_error"));
        }
    }

    @Override
    public void close() throws SQLException {
        for (Connection connection : connections.values()) {
            connection.close();
        }
        server.run(Reql.op(TermType.DB_DROP, name));
    }

    @Override
    public String toString() {
        return server.name().toLowerCase(Locale.ROOT) + " server";
    }
}
