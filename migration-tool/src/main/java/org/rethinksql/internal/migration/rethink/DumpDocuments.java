package org.rethinksql.internal.migration.rethink;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.console.Failure;
import org.rethinksql.internal.embedded.dump.DumpReader;
import org.rethinksql.internal.embedded.dump.DumpTable;
import org.rethinksql.internal.migration.convert.ExportJson;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.ReqlClient;

/** One database of a dump, which is streamed and never loaded. */
public final class DumpDocuments implements Documents {
    private final DumpReader dump;
    private final String database;
    private final Map<String, DumpTable> tables = new TreeMap<>();

    /** The database may be null where the dump has only one. */
    public DumpDocuments(Path path, @Nullable String wanted) {
        dump = DumpReader.open(path);
        Set<String> databases =
                dump.tables().stream().map(DumpTable::database).collect(Collectors.toCollection(TreeSet::new));
        if (wanted == null ? databases.size() != 1 : !databases.contains(wanted)) {
            throw new Failure("Choose one of the dump's databases with ?db=NAME: " + String.join(", ", databases));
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
    public Stored describe(String name) {
        DumpTable table = table(name);
        List<Map<?, ?>> indexes = new ArrayList<>();
        for (var index : table.indexes()) {
            indexes.add(Map.of(
                    "index", index.name(),
                    "query", index.query(),
                    "function", new Bytes(Base64.getMimeDecoder().decode(index.function())),
                    "multi", index.multi(),
                    "geo", index.geo(),
                    "ready", true));
        }
        return new Stored("", table.primaryKey(), indexes, 0);
    }

    private DumpTable table(String name) {
        DumpTable table = tables.get(name);
        if (table == null) {
            throw new Failure("The dump has no table " + name);
        }
        return table;
    }

    @Override
    public <T> Cursor<T> scan(String table, ReqlClient.Decoder<T> decoder) {
        var documents = dump.documents(table(table));
        return new Cursor<>() {
            @Override
            public @Nullable T next() {
                return documents.next(decoder::decode);
            }

            @Override
            public void close() {
                documents.close();
            }
        };
    }

    /** A position is a count of documents, with the key of the last to show that the dump is still the same. */
    @Override
    public Source.Records read(String table, String keyField, @Nullable String position) throws SQLException {
        Cursor<Map<?, ?>> cursor = scan(table, Documents::decode);
        Source.Records records = new Source.Records() {
            private long count;
            private @Nullable Object key;

            @Override
            public @Nullable Object next() {
                Map<?, ?> document = cursor.next();
                if (document != null) {
                    count++;
                    key = document.get(keyField);
                }
                return document;
            }

            @Override
            public String position() {
                return count + " " + ExportJson.write(key);
            }

            @Override
            public void close() {
                cursor.close();
            }
        };
        if (position != null) {
            long left = Long.parseLong(position.substring(0, position.indexOf(' ')));
            while (left > 0 && records.next() != null) {
                left--;
            }
            if (!position.equals(records.position())) {
                records.close();
                throw new Failure(
                        "The dump has changed since the copy of " + table + " began. Start again with --replace");
            }
        }
        return records;
    }

    @Override
    public void close() {}
}
