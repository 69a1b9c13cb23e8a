package org.rethinksql.internal.access;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.catalog.ddl.SqlRunner;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * Reads and writes the documents of a connection's database. The writes bypass SQL: they check no constraint, fill in
 * no default, and are not part of the connection's transaction.
 *
 * <p>Several threads may call one instance, but a cursor needs a connection that no other thread is using.
 */
public interface DocumentAccess extends DocumentSource {
    /** The primary key field of a declared table whose SQL key has several columns, or none. */
    String HIDDEN_KEY = DefinitionTerms.HIDDEN_KEY;

    /** One event of a changefeed. If both documents are null, the server's queue overflowed and changes were lost. */
    record Change(@Nullable Map<?, ?> before, @Nullable Map<?, ?> after) {}

    /**
     * A table that was copied from another RethinkDB database.
     *
     * @param target its name in this database
     * @param allRows false if the copy was filtered, so that foreign keys to it might not hold
     */
    record CopiedTable(TableInfo source, String target, boolean allRows) {}

    static DocumentAccess of(ReqlClient client, ServerCatalog catalog, Settings settings, SqlRunner sql) {
        return new ServerDocuments(client, catalog, settings.database(), sql);
    }

    boolean databaseExists();

    /** Creates a table, and first the database if that is missing. */
    void createTable(String table, String keyField);

    /** The table as SQL sees it now. An undeclared table's columns come from a sample. */
    TableSchema schema(String table);

    /** The documents that have these keys. A key that no document could have, such as a very long one, finds none. */
    List<Map<?, ?>> get(String table, List<?> keys);

    /** Every change to the table from now on. The cursor waits for the next one until {@link #cancel} is called. */
    Cursor<Change> changes(String table);

    /** From any thread: makes the connection's open cursors fail. */
    void cancel();

    /**
     * Inserts documents in bulk. They are not safely on disk until {@link #flush}.
     *
     * @return null, or the first reason why a document was rejected. Some of the others may then have been written.
     */
    @Nullable
    String insert(String table, List<? extends Map<?, ?>> documents);

    /** Waits until all that was inserted is on disk. */
    void flush(String table);

    /** Durably inserts documents, replacing those that have the same keys. */
    void upsert(String table, List<? extends Map<?, ?>> documents);

    /** Durably sets fields of one document, if it exists. */
    void update(String table, Object key, Map<String, ?> fields);

    /** Durably deletes the documents whose keys are at least {@code from} and less than {@code to}. */
    void deleteRange(String table, Object from, Object to);

    /**
     * Gives copied tables the indexes, declarations and identity counters that they have in their source.
     *
     * @param withViews whether to copy the views and the standalone sequences too
     * @param warnings is told of each index and foreign key that is left out
     */
    void copySchema(DeclaredSchema source, List<CopiedTable> tables, boolean withViews, Consumer<String> warnings);

    /** Compiles a SQL condition on a table's columns. The table need not exist here. One thread may use the result. */
    Predicate<Map<?, ?>> condition(TableSchema table, String sql);
}
