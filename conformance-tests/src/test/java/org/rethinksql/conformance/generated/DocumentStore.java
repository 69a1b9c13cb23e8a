package org.rethinksql.conformance.generated;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.session.Session;
import org.rethinksql.internal.value.Bytes;

/** The tables that hold generated documents, read and written with ReQL, and a connection for each route. */
final class DocumentStore implements AutoCloseable {
    static final List<String> TABLES = List.of("t", "u");
    static final String MULTI_INDEX = "by_tag";
    static final Map<String, UnaryOperator<Term>> INDEXES = Map.of(
            "by_a",
            row -> row.field("a"),
            "by_b_c",
            row -> Reql.array(List.of(row.field("b"), row.field("c"))),
            "by_o_p",
            row -> row.field("o").field("p"),
            MULTI_INDEX,
            row -> row.field("tags"));

    private final TestDatabase database;
    private final Map<List<Object>, Connection> connections = new HashMap<>();
    private final Set<String> pinned = new HashSet<>();

    /** Tables are slow to create, so each set of documents reuses these. */
    DocumentStore(TestServer server) {
        database = new TestDatabase(server, "inferred");
        for (String table : TABLES) {
            server.run(Reql.db(database.name()).call(TermType.TABLE_CREATE, table));
            INDEXES.forEach((name, value) -> server.run(database.table(table)
                    .call(TermType.INDEX_CREATE, name, Reql.func("row", value))
                    .with("multi", name.equals(MULTI_INDEX))));
        }
        TABLES.forEach(table -> server.run(database.table(table).call(TermType.INDEX_WAIT)));
    }

    /** Replaces all documents, and forgets their samples. If {@code pinFrom} gives any documents, their schema is pinned. */
    void load(List<Documents> collections, Function<Documents, List<?>> pinFrom) throws SQLException {
        // No route has this sample size, so none gets the full sample that ANALYZE leaves.
        try (Connection connection = database.connect("sampleSize=3", "durability=soft")) {
            for (Documents documents : collections) {
                String table = documents.table();
                if (pinned.remove(table)) {
                    Sql.execute(connection, "ANALYZE " + table + " UNPIN");
                }
                List<?> earlier = pinFrom.apply(documents);
                if (!earlier.isEmpty()) {
                    database.replaceDocuments(table, term(earlier));
                    Sql.execute(connection, "ANALYZE " + table + " PIN");
                    pinned.add(table);
                }
                database.replaceDocuments(table, term(documents.all()));
                if (earlier.isEmpty()) {
                    Sql.execute(connection, "ANALYZE " + table);
                }
            }
        }
    }

    Connection connection(Route route) throws SQLException {
        List<Object> key = List.of(route.options(), route.statistics() == null);
        if (!connections.containsKey(key)) {
            connections.put(key, database.connect(route.options().toArray(String[]::new)));
        }
        Connection connection = connections.get(key);
        if (route.statistics() != null) {
            connection.unwrap(Session.class).setStatistics(route.statistics());
        }
        return connection;
    }

    /** Gives what a table holds, and puts its generated documents back. */
    List<?> readAndRestore(Documents documents) {
        Term table = database.table(documents.table());
        List<?> found = (List<?>) inModel(database.server().run(table));
        Set<Object> original = new HashSet<>(documents.all());
        List<Object> staleKeys = new ArrayList<>();
        for (Object document : found) {
            if (!original.remove(document)) {
                staleKeys.add(Documents.field(document, "id"));
            }
        }
        if (!staleKeys.isEmpty()) {
            write(table.call(TermType.GET_ALL, Reql.op(TermType.ARGS, term(staleKeys)))
                    .call(TermType.DELETE));
        }
        if (!original.isEmpty()) {
            write(table.call(TermType.INSERT, term(List.copyOf(original))));
        }
        return found;
    }

    private void write(Term write) {
        Object error = Documents.field(database.server().run(write.with("durability", "soft")), "first_error");
        if (error != null) {
            throw new IllegalStateException("Cannot restore the documents: " + error);
        }
    }

    private static Term term(Object value) {
        return Reql.op(TermType.JSON, ValueText.stored(value));
    }

    private static Object inModel(Object datum) {
        if (datum instanceof List<?> elements) {
            return elements.stream().map(DocumentStore::inModel).toList();
        } else if (datum instanceof Map<?, ?> fields) {
            Map<Object, Object> object = new TreeMap<>();
            fields.forEach((name, value) -> object.put(name, inModel(value)));
            return object;
        }
        return datum instanceof Bytes bytes
                ? new ValueRule.Binary(HexFormat.of().formatHex(bytes.array()))
                : datum;
    }

    @Override
    public void close() throws SQLException {
        try (database) {
            for (Connection connection : connections.values()) {
                connection.close();
            }
        }
    }
}
