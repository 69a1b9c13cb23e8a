package org.rethinksql.internal.access;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.catalog.StoredTable;
import org.rethinksql.internal.catalog.ddl.SqlRunner;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.ReqlClient;
import org.rethinksql.internal.wire.SplitScan;

/** {@link DocumentAccess} as ReQL queries on one connection. */
final class ServerDocuments implements DocumentAccess {
    /** For a smaller table, reading two key ranges saves less than the round trip that finds them costs. */
    private static final int MIN_ROWS_TO_SPLIT = 10_000;

    /** The errors that are about one document's values, and not about the table or the connection. */
    private static final Set<SqlState> VALUE_ERRORS = EnumSet.of(
            SqlState.DATA_EXCEPTION,
            SqlState.LIMIT_EXCEEDED,
            SqlState.NUMERIC_OUT_OF_RANGE,
            SqlState.DATETIME_OUT_OF_RANGE);

    private final ReqlClient client;
    private final ServerCatalog catalog;
    private final String database;
    private final SqlRunner sql;

    ServerDocuments(ReqlClient client, ServerCatalog catalog, String database, SqlRunner sql) {
        this.client = client;
        this.catalog = catalog;
        this.database = database;
        this.sql = sql;
    }

    synchronized @Nullable Object run(Term query) {
        return client.run(query);
    }

    private Term table(String table) {
        return Reql.table(database, table);
    }

    @Override
    public String database() {
        return database;
    }

    @Override
    public boolean databaseExists() {
        return Fields.textsOf(run(Reql.op(TermType.DB_LIST))).contains(database);
    }

    @Override
    public List<String> tables() {
        return Fields.textsOf(run(DefinitionTerms.tableList(database))).stream()
                .sorted()
                .toList();
    }

    @Override
    public TableInfo describe(String table) {
        Fields info = info(table);
        List<TableInfo.Index> indexes = Fields.objectsOf(run(table(table).call(TermType.INDEX_STATUS))).stream()
                .map(TableInfo.Index::of)
                .toList();
        return new TableInfo(
                new TableName(database, table),
                info.text("id"),
                info.text("primary_key"),
                indexes,
                StoredTable.estimatedRows(info));
    }

    private Fields info(String table) {
        return Fields.of(run(table(table).call(TermType.INFO)));
    }

    @Override
    public synchronized TableSchema schema(String table) {
        catalog.refresh(database);
        return catalog.table(database, QualifiedName.exact(new TableName(database, table)));
    }

    @Override
    public void createTable(String table, String keyField) {
        if (!databaseExists()) {
            run(Reql.op(TermType.DB_CREATE, database));
        }
        run(DefinitionTerms.createTable(new TableName(database, table), keyField));
    }

    @Override
    public <T> Cursor<T> scan(String table, Decoder<T> decoder) {
        Fields info = info(table);
        return StoredTable.estimatedRows(info) > MIN_ROWS_TO_SPLIT
                ? SplitScan.open(client, table(table), info.text("primary_key"), decoder::decode)
                : client.open(table(table), decoder::decode);
    }

    /** Reads in primary key order. A position is the last key, as JSON. */
    @Override
    public OrderedScan scanFrom(String table, String keyField, @Nullable String position) {
        Term rest = position == null
                ? table(table)
                : table(table)
                        .call(TermType.BETWEEN, ExportJson.read(position), Reql.op(TermType.MAXVAL))
                        .with("left_bound", "open");
        Cursor<Map<?, ?>> cursor =
                client.open(rest.call(TermType.ORDER_BY).with("index", keyField), ExportJson::readDocument);
        return new OrderedScan() {
            private @Nullable Map<?, ?> last;

            @Override
            public @Nullable Map<?, ?> next() {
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

    @Override
    public List<Map<?, ?>> get(String table, List<?> keys) {
        List<Map<?, ?>> found = new ArrayList<>();
        try {
            Fields.objectsOf(run(table(table).call(TermType.GET_ALL, keys.toArray())))
                    .forEach(document -> found.add(document.map()));
        } catch (SqlError e) {
            // One invalid key fails the whole lookup, so the keys are halved until it stands alone.
            if (!VALUE_ERRORS.contains(e.state())) {
                throw e;
            } else if (keys.size() > 1) {
                found.addAll(get(table, keys.subList(0, keys.size() / 2)));
                found.addAll(get(table, keys.subList(keys.size() / 2, keys.size())));
            } else if (!isInvalidKey(table, keys)) {
                throw e;
            }
        }
        return found;
    }

    /** Counting decodes no document. So if that fails too, the key is at fault, and not a value that it found. */
    private boolean isInvalidKey(String table, List<?> key) {
        try {
            run(table(table).call(TermType.GET_ALL, key.toArray()).call(TermType.COUNT));
            return false;
        } catch (SqlError e) {
            return VALUE_ERRORS.contains(e.state());
        }
    }

    @Override
    public Cursor<Change> changes(String table) {
        return client.open(table(table).call(TermType.CHANGES), parser -> {
            Map<?, ?> change = ExportJson.readDocument(parser);
            return new Change((Map<?, ?>) change.get("old_val"), (Map<?, ?>) change.get("new_val"));
        });
    }

    @Override
    public void cancel() {
        client.interrupt(new SqlError(SqlState.CANCELLED, "The read was cancelled"));
    }

    @Override
    public @Nullable String insert(String table, List<? extends Map<?, ?>> documents) {
        try {
            Fields result =
                    Fields.of(run(table(table).call(TermType.INSERT, documents).with("durability", "soft")));
            return result.has("first_error")
                    ? result.text("first_error").lines().findFirst().orElse("")
                    : null;
        } catch (SqlError e) {
            if (!VALUE_ERRORS.contains(e.state())) {
                throw e;
            }
            return e.reason();
        }
    }

    @Override
    public void flush(String table) {
        run(table(table).call(TermType.SYNC));
    }

    @Override
    public void upsert(String table, List<? extends Map<?, ?>> documents) {
        Fields.ofWrite(run(table(table).call(TermType.INSERT, documents).with("conflict", "replace")));
    }

    @Override
    public void update(String table, Object key, Map<String, ?> fields) {
        Fields.ofWrite(run(table(table).call(TermType.GET, key).call(TermType.UPDATE, fields)));
    }

    @Override
    public void deleteRange(String table, Object from, Object to) {
        Fields.ofWrite(run(table(table).call(TermType.BETWEEN, from, to).call(TermType.DELETE)));
    }

    @Override
    public synchronized void copySchema(
            DeclaredSchema source, List<CopiedTable> tables, boolean withViews, Consumer<String> warnings) {
        new SchemaCopy(this, source, tables, warnings).run(catalog.store(), withViews);
    }

    @Override
    @SuppressWarnings("unchecked") // A document's keys are strings.
    public Predicate<Map<?, ?>> condition(TableSchema table, String condition) {
        // The line break ends any comment at the end of the condition.
        var compiled = sql.expression(
                table,
                new StoredSql(
                        "(" + condition + "\n) IS TRUE", catalog.variables().mode()));
        return document -> Boolean.TRUE.equals(
                compiled.apply((Map<String, @Nullable Object>) document).value());
    }
}
