package org.rethinksql.internal.migration.store;

import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;

/** The database that a copy reads. Nothing here writes. */
public interface Source extends AutoCloseable {
    /** The URL without its options. The target stores it to recognise this source. */
    String label();

    Dialect dialect();

    /** The stored tables, without our own. */
    List<String> tables() throws SQLException;

    /** A warning for each object that is not a table, and so is not copied. */
    List<String> notCopied() throws SQLException;

    /**
     * Describes tables, which for RethinkDB means reading every document.
     *
     * @param showHiddenKeys whether a table with no primary key gets its documents' generated key as one
     */
    List<Description> describe(List<String> tables, boolean showHiddenKeys, ProgressListener listener)
            throws SQLException;

    /** The rows or documents of a mapping that come after a position, or else all of them. */
    Records read(Mapping mapping, @Nullable String position, ProgressListener listener) throws SQLException;

    @Override
    void close() throws SQLException;

    /**
     * A stored table.
     *
     * @param tables the table, then its child tables
     * @param earlier the copy that made this table, if one did, which knows the types it had before
     */
    record Description(
            Mapping.Flow flow,
            String keyField,
            List<Table> tables,
            long estimatedRows,
            @Nullable Entry earlier) {
        public Table root() {
            return tables.get(0);
        }

        public Description withTables(List<Table> newTables) {
            return new Description(flow, keyField, newTables, estimatedRows, earlier);
        }
    }

    /** A table's records. Each is a document, or a list of a row and the rows embedded in it. */
    interface Records extends AutoCloseable {
        @Nullable
        Object next() throws SQLException;

        /** The position after the last item, or null if reading can only start again. */
        @Nullable
        String position();

        @Override
        void close() throws SQLException;
    }
}
