package org.rethinksql.internal.migration.rethink;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.access.DocumentAccess;
import org.rethinksql.internal.access.ExportJson;
import org.rethinksql.internal.migration.convert.DocumentBuilder;
import org.rethinksql.internal.migration.convert.Row;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.model.Checkpoint;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.value.LongKeys;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.Values;

/**
 * Writes documents in bulk. RethinkDB cannot commit them with their checkpoint, so a resumed run writes some again:
 * a document that is refused because it is there already, unchanged, counts as written.
 */
final class DocumentLoader implements Target.Loader<Map<?, ?>> {
    private static final long NANOS_BETWEEN_CHECKPOINTS = TimeUnit.SECONDS.toNanos(2);

    private final Connection connection;
    private final DocumentAccess access;
    private final Dialect dialect;
    private final Mapping mapping;
    private final String table;
    private final DocumentBuilder builder;
    /** The prefix of generated keys. A restart uses it to delete the rows that the previous attempt wrote. */
    private final String keyPrefix;

    private final boolean keyless;
    private final boolean throughSql;
    private long lastCheckpoint = System.nanoTime();

    /** With {@code throughSql}, the driver inserts the rows, and so applies the table's constraints and defaults. */
    DocumentLoader(ServerDocuments documents, Entry entry, boolean throughSql) throws SQLException {
        this.throughSql = throughSql;
        mapping = entry.mapping();
        dialect = documents.connections().dialect();
        table = entry.name();
        builder = new DocumentBuilder(mapping);
        keyPrefix = entry.job().id() + "-";
        keyless = mapping.flow() == Mapping.Flow.FROM_ROWS
                && mapping.target().primaryKey().isEmpty();
        if (keyless && throughSql && entry.checkpoint().position() != null) {
            throw new Failure(
                    "The copy into " + entry.name() + " cannot be resumed: it has no key to tell which rows are there");
        }
        connection = documents.connections().borrow();
        access = connection.unwrap(DocumentAccess.class);
        if (keyless && throughSql) {
            save(new Checkpoint("begun", 0, List.of(), 0, false));
        } else if (keyless) {
            access.deleteRange(table, keyPrefix, keyPrefix + "~");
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
        Map<Integer, String> rejections = new HashMap<>();
        // Rows with no key go in one by one, because nothing would tell which of a failed batch were written.
        if ((keyless && throughSql) || insert(items) != null) {
            Map<Object, Map<?, ?>> present = keyless && throughSql ? Map.of() : present(items);
            for (int i = 0; i < items.size(); i++) {
                Map<?, ?> stored = present.get(Values.key(key(items.get(i))));
                String rejection = stored == null
                        ? insert(List.of(items.get(i)))
                        : holds(stored, items.get(i)) ? null : "The target has another row with this primary key";
                if (rejection != null) {
                    rejections.put(i, rejection);
                }
            }
        }
        return rejections;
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
        access.get(table, items.stream().map(this::key).toList())
                .forEach(document -> found.put(Values.key(key(document)), document));
        return found;
    }

    /** Returns the reason if any document was rejected. The others may have been written. */
    private @Nullable String insert(List<Map<?, ?>> documents) throws SQLException {
        // The driver records in the catalog that the table has long keys.
        boolean anyLong = mapping.flow() == Mapping.Flow.FROM_ROWS
                && documents.stream()
                        .anyMatch(document -> LongKeys.isHash(
                                key(document), mapping.target().primaryKey().size()));
        if (!throughSql && !anyLong) {
            return access.insert(table, documents);
        }
        try {
            dialect.insert(
                    connection,
                    mapping.target(),
                    documents.stream().map(this::parameters).toList());
            return null;
        } catch (SQLException e) {
            if (!dialect.isRowError(e)) {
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
            // The inserts were not durable yet, and the checkpoint must not reach the disk before they do.
            access.flush(table);
            save(checkpoint);
            lastCheckpoint = System.nanoTime();
        }
    }

    private void save(Checkpoint checkpoint) {
        EntryDocuments.saveCheckpoint(access, table, checkpoint);
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
