package org.rethinksql.internal.write;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.LockedRead;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.TypedValue;

/** Applies statements' changes, each statement whole or not at all. */
public interface TableWriter {
    /**
     * Checks and applies one statement's edits, or buffers them if a transaction is open.
     *
     * @param edits reads the rows to change. It is called again after a conflict.
     * @param written gets each document as it was stored, or as it was before its deletion, once all has succeeded
     * @return the number of rows inserted, updated or deleted, not counting cascades
     */
    long apply(
            TableSchema table,
            Supplier<Cursor<RowEdit>> edits,
            @Nullable ConflictHandling handling,
            @Nullable Consumer<Map<String, @Nullable Object>> written);

    /** Does as {@link #apply} for a batch of one-row INSERTs. Under auto-commit, a client that dies can leave just some of them. */
    void insertEach(TableSchema table, List<RowEdit> rows, @Nullable Consumer<Map<String, @Nullable Object>> written);

    /**
     * Runs several changes as one statement, with cascades and constraints after the last. Nothing reaches the server
     * before the work returns. It runs again after a conflict.
     */
    <T> T together(Function<Parts, T> work);

    /** What each change of the latest statement has done, in the order in which they ran. A write on the server has none. */
    List<WriteSummary> summaries();

    interface Parts {
        /** Readies a FOR UPDATE or FOR SHARE, before its rows are read. If it may, it takes any lock on the whole table now. */
        void begin(LockedRead read, boolean mayLock);

        /** Locks the rows that it has read since the last call. If one has changed meanwhile, the work runs again. */
        void lock(LockedRead read);

        /** Buffers one change, and returns each document as it will be stored, or as it was before its deletion. */
        List<Map<String, @Nullable Object>> apply(
                TableSchema table, Cursor<RowEdit> edits, @Nullable ConflictHandling handling);
    }

    /**
     * Whether the server may do this write by itself: no transaction is open, and no key, UNIQUE, CHECK or foreign key
     * is involved.
     *
     * @param assigned the columns that an UPDATE sets, or null for a DELETE
     */
    boolean leavesToServer(TableSchema table, @Nullable Collection<ColumnSchema> assigned);

    /**
     * Runs an UPDATE or DELETE that the server computes, and returns the number of rows it matched.
     *
     * @param selection a stream of the documents to change
     * @param condition the whole WHERE clause as a deterministic function of a row, or null if there is none
     * @param change a deterministic function that gives the fields to merge into a row, or null to delete it
     */
    long applyOnServer(TableSchema table, Term selection, @Nullable Term condition, @Nullable Term change);

    /** Turns the SQL of a DEFAULT or a CHECK into a function of a document. */
    @FunctionalInterface
    interface Expressions {
        Function<Map<String, @Nullable Object>, TypedValue> compile(TableSchema table, StoredSql sql);
    }
}
