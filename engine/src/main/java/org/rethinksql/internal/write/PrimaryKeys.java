package org.rethinksql.internal.write;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.LongKeys;
import org.rethinksql.internal.value.Storage;

/** Gives a document's primary key the form in which RethinkDB can store it. */
final class PrimaryKeys {
    private final ServerCatalog catalog;
    private boolean recorded;

    /** It serves one table in one statement. */
    PrimaryKeys(ServerCatalog catalog) {
        this.catalog = catalog;
    }

    /** Fails if the key has no such form, and then names its columns. */
    void store(TableSchema table, Map<String, @Nullable Object> document) {
        Object key = Storage.read(document, List.of(table.keyField()));
        if (LongKeys.isShort(key)) {
            document.remove(LongKeys.FIELD);
        } else if (key == null || !table.isDeclared() || !LongKeys.isLong(key)) {
            throw refusal(
                    table,
                    document,
                    LongKeys.isLong(key) ? SqlState.STRING_TOO_LONG : SqlState.DATA_EXCEPTION,
                    "a RethinkDB key takes at most " + LongKeys.MOST_SHORT_BYTES
                            + " bytes, and holds no object, null or NUL character");
        } else if (LongKeys.size(key) > LongKeys.MOST_BYTES) {
            throw refusal(
                    table, document, SqlState.STRING_TOO_LONG, "a key takes at most " + LongKeys.MOST_BYTES + " bytes");
        } else {
            LongKeys.store(document, table.keyField());
            recordLongKeys(table);
        }
    }

    /** Before a table's first long key is written, every client must know to look for one, or refuse the catalog. */
    private void recordLongKeys(TableSchema table) {
        if (recorded || table.hasLongKeys()) {
            return;
        }
        TableName name = table.name();
        catalog.store().change(name.database(), (byName, tables) -> {
            if (byName.get(name.name()) instanceof Declaration.Table declared) {
                byName.put(name.name(), declared.withLongKeys());
            }
        });
        catalog.snapshots().awaitOtherProcesses(name);
        recorded = true;
    }

    private static SqlError refusal(
            TableSchema table, Map<String, @Nullable Object> document, SqlState state, String rule) {
        KeyColumns columns = KeyColumns.primary(table);
        return new SqlError(
                state,
                "Table " + table.name() + " cannot have the primary key "
                        + columns.show(Objects.requireNonNull(columns.valueIn(document))) + ": " + rule);
    }
}
