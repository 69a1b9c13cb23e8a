package org.rethinksql.internal.migration.rethink;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.catalog.StoredTable;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.console.Failure;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.migration.convert.ExportJson;
import org.rethinksql.internal.migration.store.Database;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.ReqlClient;
import org.rethinksql.internal.wire.SplitScan;

public final class ServerDocuments implements Documents {
    /** Below this, two key ranges do not win back the round trip that finds them. */
    private static final int FEWEST_TO_SPLIT = 10_000;

    private final Database connections;
    private final ReqlClient main;
    private final String database;

    public ServerDocuments(Database connections) throws SQLException {
        this.connections = connections;
        main = connections.main().unwrap(ReqlClient.class);
        database = connections.main().unwrap(Settings.class).database();
    }

    public Database connections() {
        return connections;
    }

    @Override
    public String database() {
        return database;
    }

    public Term table(String table) {
        return Reql.table(database, table);
    }

    /** Runs a query on the main connection. */
    synchronized @Nullable Object run(Term query) {
        return main.run(query);
    }

    @Override
    public List<String> tables() {
        return Fields.textsOf(run(DefinitionTerms.tableList(database))).stream()
                .sorted()
                .toList();
    }

    @Override
    public Stored describe(String table) {
        Fields info = Fields.of(run(table(table).call(TermType.INFO)));
        List<Map<?, ?>> indexes = new ArrayList<>();
        Fields.objectsOf(run(table(table).call(TermType.INDEX_STATUS))).forEach(index -> indexes.add(index.map()));
        return new Stored(info.text("id"), info.text("primary_key"), indexes, StoredTable.estimatedRows(info));
    }

    /** The documents that have these keys now. */
    public List<Map<?, ?>> get(String table, List<?> keys) {
        List<Map<?, ?>> found = new ArrayList<>();
        Fields.objectsOf(run(getAll(table(table), keys))).forEach(document -> found.add(document.map()));
        return found;
    }

    static Term getAll(Term table, List<?> keys) {
        return table.call(TermType.GET_ALL, keys.toArray());
    }

    @Override
    public <T> Cursor<T> scan(String table, ReqlClient.Decoder<T> decoder) throws SQLException {
        Fields info = Fields.of(run(table(table).call(TermType.INFO)));
        return open(server -> StoredTable.estimatedRows(info) > FEWEST_TO_SPLIT
                ? SplitScan.open(server, table(table), info.text("primary_key"), decoder)
                : server.open(table(table), decoder));
    }

    @Override
    public Source.Records read(String table, String keyField, @Nullable String position) throws SQLException {
        Term rest = position == null
                ? table(table)
                : table(table)
                        .call(TermType.BETWEEN, ExportJson.read(position), Reql.op(TermType.MAXVAL))
                        .with("left_bound", "open");
        Term ordered = rest.call(TermType.ORDER_BY).with("index", keyField);
        Cursor<Map<?, ?>> cursor = open(server -> server.open(ordered, Documents::decode));
        return new Source.Records() {
            private @Nullable Map<?, ?> last;

            @Override
            public @Nullable Object next() {
                Map<?, ?> document = cursor.next();
                last = document == null ? last : document;
                return document;
            }

            @Override
            public @Nullable String position() {
                return last == null ? position : ExportJson.write(last.get(keyField));
            }

            @Override
            public void close() {
                cursor.close();
            }
        };
    }

    private <T> Cursor<T> open(Function<ReqlClient, Cursor<T>> query) throws SQLException {
        Connection connection = connections.borrow();
        Cursor<T> cursor;
        try {
            cursor = query.apply(connection.unwrap(ReqlClient.class));
        } catch (SqlError e) {
            connection.close();
            throw e;
        }
        return new Cursor<>() {
            @Override
            public @Nullable T next() {
                return cursor.next();
            }

            @Override
            public void close() {
                try (connection) {
                    cursor.close();
                } catch (SQLException e) {
                    throw new Failure("Cannot close a connection", e);
                }
            }
        };
    }

    @Override
    public void close() throws SQLException {
        connections.close();
    }
}
