package org.rethinksql.internal.embedded;

import java.nio.file.Path;
import org.rethinksql.internal.embedded.datum.Binary;
import org.rethinksql.internal.embedded.datum.DatumJson;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;
import org.rethinksql.internal.embedded.dump.Documents;
import org.rethinksql.internal.embedded.dump.DumpException;
import org.rethinksql.internal.embedded.dump.DumpReader;
import org.rethinksql.internal.embedded.dump.DumpTable;
import org.rethinksql.internal.embedded.query.IndexFunctions;
import org.rethinksql.internal.embedded.store.Database;
import org.rethinksql.internal.embedded.store.IndexDefinition;
import org.rethinksql.internal.embedded.store.Keys;
import org.rethinksql.internal.embedded.store.Store;
import org.rethinksql.internal.embedded.store.Table;

/** Reads a dump into memory. */
final class DumpLoader {
    private static final System.Logger LOG = System.getLogger(DumpLoader.class.getName());

    private DumpLoader() {}

    static Store load(Path dump) {
        try {
            return read(DumpReader.open(dump));
        } catch (ReqlError e) {
            throw new DumpException(dump, e.getMessage(), e);
        } catch (OutOfMemoryError e) {
            throw new DumpException(
                    dump,
                    "it does not fit in this JVM's heap of "
                            + (Runtime.getRuntime().maxMemory() >> 20)
                            + " MB. Raise -Xmx, or copy the dump to a server, which needs little memory.",
                    e);
        }
    }

    private static Store read(DumpReader reader) {
        Store store = new Store();
        reader.forEachTable((source, documents) -> {
            Database database =
                    store.findDatabase(source.database()).orElseGet(() -> store.createDatabase(source.database()));
            Table table = store.createTable(database, source.name(), source.primaryKey());
            Documents.Decoder<Boolean> insert = parser -> {
                insert(table, Datums.object(DatumJson.read(parser)));
                return true;
            };
            while (documents.next(insert) != null) {
                // The decoder inserts the document, so that the reader can name the document in an error.
            }
            source.indexes().forEach(index -> rebuild(store, table, index));
        });
        return store;
    }

    private static void insert(Table table, Obj document) {
        Object key = document.find(table.primaryKey());
        if (key == null) {
            throw ReqlError.logic("it lacks the primary key `" + table.primaryKey() + "`");
        }
        table.replace(Keys.requirePrimary(key), existing -> {
            if (existing != Special.NULL) {
                throw ReqlError.logic("its primary key " + DatumText.compact(key) + " is that of an earlier document");
            }
            return document;
        });
    }

    /**
     * Rebuilds an index from its stored function, if that compiles here and prints as the text in the dump. The text
     * alone cannot be trusted, because it escapes nothing and rounds numbers. If the index is left out, queries scan
     * the table.
     */
    private static void rebuild(Store store, Table table, DumpTable.Index index) {
        try {
            IndexDefinition definition = IndexFunctions.deserialize(Binary.ofBase64(index.function()), store);
            if (unspaced(definition.query(index.name())).equals(unspaced(index.query()))) {
                table.createIndex(index.name(), definition);
                return;
            }
        } catch (ReqlError e) {
            LOG.log(System.Logger.Level.DEBUG, e.getMessage());
        }
        LOG.log(System.Logger.Level.DEBUG, "Left out the index {0} of {1}", index.name(), table.fullName());
    }

    /** Removes white space, because the real server prints a long definition on several lines. */
    private static String unspaced(String definition) {
        return definition.replaceAll("\\s", "");
    }
}
