package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * One connection's entry point for writes. Each statement takes the cheapest path that enforces its constraints:
 * {@link ServerWrite}, {@link DirectWrites}, or the full protocol of {@link Committer}.
 */
public final class Writes {
    private final ServerCatalog catalog;
    private final Runnable checkCancelled;
    private final WriteQueries queries;
    private final RelatedConstraints constraints;
    private final Sequences sequences;
    private final Function<TableSchema, Documents> builders;
    private final Recovery recovery;
    private final TemporaryWrites temporary;
    private final Hooks hooks;
    private final DirectWrites direct;
    private final Committer committer;
    private final BufferedTransaction transaction;
    private final TableWriter writer = new Writer();

    /**
     * What the writer needs of its session.
     *
     * @param checkCancelled is called between writes, and throws if the running statement has been cancelled
     * @param checkWritable throws if the session may not write to a database
     */
    public record Hooks(Runnable checkCancelled, Consumer<String> checkWritable, Runnable afterCommit) {}

    public Writes(
            ReqlClient client,
            ServerCatalog catalog,
            TableWriter.Expressions expressions,
            Supplier<CastSettings> casts,
            Hooks hooks) {
        this.catalog = catalog;
        this.hooks = hooks;
        this.checkCancelled = hooks.checkCancelled();
        queries = new WriteQueries(client);
        constraints = new RelatedConstraints(catalog, expressions);
        sequences = new Sequences(queries);
        builders = table -> new Documents(table, expressions, sequences, casts);
        Intents intents = new Intents(queries, catalog::ensureSystemTable);
        recovery = new Recovery(intents, checkCancelled, queries.log());
        temporary = new TemporaryWrites(client, catalog, queries);
        direct = new DirectWrites(queries, constraints, recovery, temporary, checkCancelled);
        committer = new Committer(queries, constraints, intents, recovery, direct, checkCancelled);
        transaction = new BufferedTransaction(queries, committer, constraints, temporary, hooks.afterCommit());
    }

    public TableWriter writer() {
        return writer;
    }

    public Sequences sequences() {
        return sequences;
    }

    public Transaction transaction() {
        return transaction;
    }

    /** Runs DDL, and commits nothing. A rollback undoes what it does to temporary tables. */
    public <T> T defineWithin(Supplier<T> work) {
        return transaction.defineWithin(work);
    }

    /** Runs work under auto-commit, while the transaction's writes stay buffered. */
    public <T> T aside(Supplier<T> work) {
        return transaction.aside(work);
    }

    /** Whether the open transaction has changed a table that is not temporary. */
    public boolean changesStoredTables() {
        return transaction.changesStoredTables();
    }

    /** Waits for a database's commits in progress, or recovers them, so that DDL does not change a table during one. */
    public void recover(String database) {
        recovery.awaitAll(database);
    }

    private final class Writer implements TableWriter {
        @Override
        public long apply(
                TableSchema table,
                Supplier<Cursor<RowEdit>> edits,
                @Nullable Upsert upsert,
                @Nullable Consumer<Map<String, @Nullable Object>> written) {
            begin(table);
            RetryBackoff backoff = new RetryBackoff(checkCancelled, queries.log());
            while (true) {
                try (StatementEdits statement = new StatementEdits(table, builders)) {
                    statement.read(edits.get(), checkCancelled);
                    if (transaction.autoCommit()
                            && upsert == null
                            && statement.onlyInserts()
                            && direct.canInsert(table)) {
                        direct.insert(table, statement.inserts());
                        report(table, statement.inserts().read().map(Datums::object), written);
                        return statement.inserts().size();
                    }
                    List<Change> own =
                            atomically(changes -> statement.applyTo(pendingWrites(changes), constraints, upsert));
                    report(table, Cursor.of(own).map(Change::latest), written);
                    return own.size();
                } catch (SerializationFailure conflict) {
                    backoff.pause(String.valueOf(conflict.getMessage()));
                }
            }
        }

        @Override
        public <T> T together(Function<Parts, T> work) {
            RetryBackoff backoff = new RetryBackoff(checkCancelled, queries.log());
            while (true) {
                List<T> result = new ArrayList<>(1);
                try {
                    List<Change> own = atomically(changes -> {
                        StatementParts parts = new StatementParts(
                                pendingWrites(changes),
                                constraints,
                                table -> {
                                    begin(table);
                                    return new StatementEdits(table, builders);
                                },
                                checkCancelled);
                        result.add(work.apply(parts));
                        return parts.finish();
                    });
                    for (List<Change> ofTable : Change.byTable(own)) {
                        report(ofTable.get(0).table(), Cursor.of(ofTable).map(Change::latest), null);
                    }
                    return result.get(0);
                } catch (SerializationFailure conflict) {
                    backoff.pause(String.valueOf(conflict.getMessage()));
                }
            }
        }

        private void report(
                TableSchema table,
                Cursor<Map<String, @Nullable Object>> documents,
                @Nullable Consumer<Map<String, @Nullable Object>> written) {
            if (table.isDeclared() && written == null) {
                documents.close();
                return;
            }
            Chunks.each(documents, HeapSize::of, chunk -> {
                if (!table.isDeclared()) {
                    catalog.wrote(table, chunk);
                }
                if (written != null) {
                    chunk.forEach(written);
                }
            });
        }

        /** Runs a statement against the open transaction's write set, or else against a new one, which it commits. */
        private List<Change> atomically(Function<WriteSet, List<Change>> statement) {
            if (!transaction.autoCommit()) {
                return transaction.statement(statement);
            }
            Reservation memory = MemoryBudget.PROCESS.pinned();
            try {
                WriteSet changes = new WriteSet(memory);
                List<Change> own = statement.apply(changes);
                if (!own.isEmpty()) {
                    temporary.commit(changes, committer);
                }
                return own;
            } finally {
                memory.release();
            }
        }

        private PendingWrites pendingWrites(WriteSet changes) {
            return new PendingWrites(queries, changes, recovery::awaitRow);
        }

        @Override
        public boolean leavesToServer(TableSchema table, @Nullable Collection<ColumnSchema> assigned) {
            return transaction.autoCommit()
                    && table.isStored()
                    && (assigned == null
                            ? constraints.to(table).isEmpty()
                            : assigned.stream().noneMatch(column -> constraints.involve(table, column)));
        }

        @Override
        public long applyOnServer(TableSchema table, Term selection, @Nullable Term condition, @Nullable Term change) {
            begin(table);
            if (table.name().isTemporary() && change != null) {
                temporary.requireRoom(0);
            }
            long matched = new ServerWrite(queries, recovery, committer, checkCancelled, table, condition, change)
                    .run(selection);
            if (!table.isDeclared() && change != null) {
                catalog.wrote(table, List.of());
            }
            return matched;
        }

        private void begin(TableSchema table) {
            if (!table.isStored()) {
                throw new SqlError(
                        SqlState.WRONG_OBJECT_TYPE,
                        "Cannot change " + table.name() + ": it is derived from other data");
            }
            hooks.checkWritable().accept(table.name().database());
            recovery.beforeWrite(table.name().database());
        }
    }
}
