package org.rethinksql.internal.access;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.embedded.dump.DumpReader;
import org.rethinksql.internal.embedded.dump.DumpTable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Cursor;

/** One database of a dump. Each scan streams a table's file, so the dump may be larger than memory. */
final class DumpDocuments implements DocumentSource {
    private final DumpReader dump;
    private final String database;
    private final Map<String, DumpTable> tables = new TreeMap<>();

    /** {@code wanted} may be null if the dump has only one database. */
    DumpDocuments(Path path, @Nullable String wanted) {
        dump = DumpReader.open(path);
        Set<String> databases =
                dump.tables().stream().map(DumpTable::database).collect(Collectors.toCollection(TreeSet::new));
        if (wanted == null ? databases.size() != 1 : !databases.contains(wanted)) {
            throw new SqlError(
                    SqlState.UNKNOWN_DATABASE,
                    "Choose one of the dump's databases with ?db=NAME: " + String.join(", ", databases));
        }
        database = wanted == null ? databases.iterator().next() : wanted;
        dump.tables().stream()
                .filter(table -> table.database().equals(database))
                .forEach(table -> tables.put(table.name(), table));
    }

    @Override
    public String database() {
        return database;
    }

    @Override
    public List<String> tables() {
        return List.copyOf(tables.keySet());
    }

    @Override
    public TableInfo describe(String name) {
        DumpTable table = table(name);
        List<TableInfo.Index> indexes = new ArrayList<>();
        for (var index : table.indexes()) {
            indexes.add(TableInfo.Index.of(new Fields(Map.of(
                    "index", index.name(),
                    "query", index.query(),
                    "function", new Bytes(Base64.getMimeDecoder().decode(index.function())),
                    "multi", index.multi(),
                    "geo", index.geo(),
                    "ready", true))));
        }
        return new TableInfo(new TableName(database, name), "", table.primaryKey(), indexes, 0);
    }

    private DumpTable table(String name) {
        DumpTable table = tables.get(name);
        if (table == null) {
            throw new SqlError(SqlState.UNKNOWN_TABLE, "The dump has no table " + name);
        }
        return table;
    }

    @Override
    public <T> Cursor<T> scan(String table, Decoder<T> decoder) {
        var documents = dump.documents(table(table));
        return Cursor.from(() -> documents.next(decoder::decode), documents::close);
    }

    @Override
    public @Nullable OrderedScan scanFrom(String table, String keyField, @Nullable String position) {
        OrderedScan scan = new CountingScan(scan(table), keyField);
        if (position != null) {
            long left = Long.parseLong(position.substring(0, position.indexOf(' ')));
            while (left > 0 && scan.next() != null) {
                left--;
            }
            if (!position.equals(scan.position())) {
                scan.close();
                return null;
            }
        }
        return scan;
    }

    /** Its position is the number of documents read, and the last one's key, which shows if the dump has changed. */
    private static final class CountingScan implements OrderedScan {
        private final Cursor<Map<?, ?>> documents;
        private final String keyField;
        private long count;
        private @Nullable Object lastKey;

        CountingScan(Cursor<Map<?, ?>> documents, String keyField) {
            this.documents = documents;
            this.keyField = keyField;
        }

        @Override
        public @Nullable Map<?, ?> next() {
            Map<?, ?> document = documents.next();
            if (document != null) {
                count++;
                lastKey = document.get(keyField);
            }
            return document;
        }

        @Override
        public String position() {
            return count + " " + ExportJson.write(lastKey);
        }

        @Override
        public void close() {
            documents.close();
        }
    }
}
