package org.rethinksql.internal.migration.rethink;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.console.Failure;
import org.rethinksql.internal.console.Messages;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.migration.convert.DocumentBuilder;
import org.rethinksql.internal.migration.convert.ExportJson;
import org.rethinksql.internal.migration.convert.Row;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.model.Checkpoint;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.StoredJson;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.Values;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * Writes documents in bulk. RethinkDB cannot commit them with their checkpoint, so writing one again is made harmless:
 * a document that is refused because it is there already, unchanged, counts as written.
 */
final class DocumentLoader implements Target.Loader<Map<?, ?>> {
    private static final long NANOS_BETWEEN_CHECKPOINTS = TimeUnit.SECONDS.toNanos(2);
    private static final Set<SqlState> REFUSALS = EnumSet.of(
            SqlState.DATA_EXCEPTION,
            SqlState.LIMIT_EXCEEDED,
            SqlState.NUMERIC_OUT_OF_RANGE,
            SqlState.DATETIME_OUT_OF_RANGE);

    private final Connection connection;
    private final ReqlClient client;
    private final Dialect dialect;
    private final Mapping mapping;
    private final Term table;
    private final Term entryRow;
    private final DocumentBuilder builder;
    /** Begins the generated keys, so that a new start can find the rows of the last one. */
    private final String keyPrefix;

    private final boolean keyless;
    private final boolean throughSql;
    private long lastCheckpoint = System.nanoTime();

    /** With {@code throughSql}, the driver inserts the rows, and so applies the table's constraints and defaults. */
    DocumentLoader(ServerDocuments documents, Entry entry, boolean throughSql) throws SQLException {
        this.throughSql = throughSql;
        mapping = entry.mapping();
        dialect = documents.connections().dialect();
        table = documents.table(entry.name());
        entryRow = documents.table(StoredJson.TABLE).call(TermType.GET, entry.name());
        builder = new DocumentBuilder(mapping);
        keyPrefix = entry.job().id() + "-";
        keyless = mapping.flow() == Mapping.Flow.FROM_ROWS
                && mapping.target().primaryKey().isEmpty();
        if (keyless && throughSql && entry.checkpoint().position() != null) {
            throw new Failure(
                    "The copy into " + entry.name() + " cannot be resumed: it has no key to tell which rows are there");
        }
        connection = documents.connections().borrow();
        client = connection.unwrap(ReqlClient.class);
        if (keyless && throughSql) {
            save(new Checkpoint("begun", 0, List.of(), 0, false));
        } else if (keyless) {
            Fields.ofWrite(client.run(
                    table.call(TermType.BETWEEN, keyPrefix, keyPrefix + "~").call(TermType.DELETE)));
        }
    }

    @Override
    public int batchSize() {
        return 1000;
    }

    @Override
    @SuppressWarnings("unchecked") // As Source.Records says.
    public Map<?, ?> convert(Object record, long number) {
        return record instanceof Map<?, ?> document
                ? document
                : builder.document(
                        (List<Row>) record, () -> keyPrefix + HexFormat.of().toHexDigits(number, 12));
    }

    @Override
    public Map<Integer, String> write(List<Map<?, ?>> items) throws SQLException {
        Map<Integer, String> refusals = new HashMap<>();
        // Rows with no key cannot be looked for after a batch has failed half-way.
        if ((keyless && throughSql) || insert(items) != null) {
            Map<Object, Map<?, ?>> present = keyless && throughSql ? Map.of() : present(items);
            for (int i = 0; i < items.size(); i++) {
                Map<?, ?> stored = present.get(Values.key(key(items.get(i))));
                String refusal = stored == null
                        ? insert(List.of(items.get(i)))
                        : holds(stored, items.get(i)) ? null : "The target has another row with this primary key";
                if (refusal != null) {
                    refusals.put(i, refusal);
                }
            }
        }
        return refusals;
    }

    private Object key(Map<?, ?> document) {
        return Objects.requireNonNullElse(document.get(mapping.keyField()), Map.of());
    }

    private static boolean holds(Map<?, ?> stored, Map<?, ?> document) {
        return document.entrySet().stream()
                .allMatch(field ->
                        ExportJson.write(field.getValue()).equals(ExportJson.write(stored.get(field.getKey()))));
    }

    private Map<Object, Map<?, ?>> present(List<Map<?, ?>> items) {
        Map<Object, Map<?, ?>> found = new HashMap<>();
        try {
            Object stored = client.run(
                    ServerDocuments.getAll(table, items.stream().map(this::key).toList()));
            Fields.objectsOf(stored).forEach(document -> found.put(Values.key(key(document.map())), document.map()));
        } catch (SqlError e) {
            if (!REFUSALS.contains(e.state())) {
                throw e;
            }
            // A key that the server refuses fails the whole lookup.
            if (items.size() > 1) {
                found.putAll(present(items.subList(0, items.size() / 2)));
                found.putAll(present(items.subList(items.size() / 2, items.size())));
            }
        }
        return found;
    }

    /** Gives the reason if any document was refused. Others may have been written. */
    private @Nullable String insert(List<Map<?, ?>> documents) throws SQLException {
        try {
            if (throughSql) {
                dialect.insert(
                        connection,
                        mapping.target(),
                        documents.stream().map(this::parameters).toList());
                return null;
            }
            Fields result =
                    Fields.of(client.run(table.call(TermType.INSERT, documents).with("durability", "soft")));
            return result.has("first_error")
                    ? result.text("first_error").lines().findFirst().orElse("")
                    : null;
        } catch (SqlError e) {
            if (!REFUSALS.contains(e.state())) {
                throw e;
            }
            return e.reason();
        } catch (SQLException e) {
            if (!dialect.isRefusal(e)) {
                throw e;
            }
            return Messages.of(e);
        }
    }

    private @Nullable Object[] parameters(Map<?, ?> document) {
        return mapping.target().columns().stream()
                .map(column -> Storage.decode(Storage.read(document, column.path()), column.type()))
                .map(value -> value == null ? null : Values.text(value))
                .toArray();
    }

    @Override
    public void count(Map<?, ?> item, long[] written) {
        written[0]++;
        for (int pair = 1; pair < written.length; pair++) {
            if (Storage.read(item, mapping.pairs().get(pair).target().arrays().get(0)) instanceof List<?> rows) {
                written[pair] += rows.size();
            }
        }
    }

    @Override
    public void checkpoint(Checkpoint checkpoint) {
        boolean due = checkpoint.position() != null && System.nanoTime() - lastCheckpoint > NANOS_BETWEEN_CHECKPOINTS;
        if (due || checkpoint.complete()) {
            // The inserts were not waited for on disk, and the checkpoint must not get there before them.
            client.run(table.call(TermType.SYNC));
            save(checkpoint);
            lastCheckpoint = System.nanoTime();
        }
    }

    private void save(Checkpoint checkpoint) {
        Fields.ofWrite(
                client.run(entryRow.call(TermType.UPDATE, Map.of("checkpoint", StoredJson.checkpoint(checkpoint)))));
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
