package org.rethinksql.internal.write;

import java.time.ZoneId;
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
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.ReqlClient;

/** One connection's way to change data. It picks, for each statement, the cheapest path that keeps the rules. */
public final class Writes {
    private final ServerCatalog catalog;
    private final Runnable checkCancelled;
    private final WriteQueries store;
    private final RelatedConstraints rules;
    private final Sequences sequences;
    private final Function<TableSchema, Documents> builders;
    private final Recovery recovery;
    private final DirectWrites direct;
    private final Committer committer;
    private final BufferedTransaction transaction;
    private final TableWriter writer = new Writer();

    /** {@code checkCancelled} throws if the statement under way is cancelled. It is asked between writes. */
    public Writes(
            ReqlClient client,
            ServerCatalog catalog,
            TableWriter.Expressions expressions,
            ZoneId zone,
            Runnable checkCancelled) {
        this.catalog = catalog;
        this.checkCancelled = checkCancelled;
        store = new WriteQueries(client);
        rules = new RelatedConstraints(catalog);
        sequences = new Sequences(store);
        builders = table ->
                new Documents(table, expressions, sequences, zone, column -> catalog.isGeneratedAlways(table, column));
        Intents intents = new Intents(store, catalog::ensureSystemTable);
        recovery = new Recovery(intents, checkCancelled);
        direct = new DirectWrites(store, rules, recovery, checkCancelled);
        committer = new Committer(store, rules, intents, recovery, direct, checkCancelled);
        transaction = new BufferedTransaction(store, committer, rules);
    }

    public TableWriter writer() {
        return writer;
    }

    public Transaction transaction() {
        return transaction;
    }

    /** Sees the commits under way in a database to their end, so that DDL does not pull a table from under one. */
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
            RetryBackoff backoff = new RetryBackoff(checkCancelled);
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
                    List<Change> own = transaction.autoCommit()
                            ? commit(statement, upsert)
                            : transaction.statement(held -> statement.applyTo(pendingWrites(held), rules, upsert));
                    report(table, Cursor.of(own).map(row -> row.after() == null ? row.before() : row.after()), written);
                    return own.size();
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

        private List<Change> commit(StatementEdits statement, @Nullable Upsert upsert) {
            Reservation memory = MemoryBudget.PROCESS.pinned();
            try {
                WriteSet changes = new WriteSet(memory);
                List<Change> own = statement.applyTo(pendingWrites(changes), rules, upsert);
                if (!own.isEmpty()) {
                    committer.commit(changes);
                }
                return own;
            } finally {
                memory.release();
            }
        }

        private PendingWrites pendingWrites(WriteSet changes) {
            return new PendingWrites(store, changes, recovery::awaitRow);
        }

        @Override
        public boolean leavesToServer(TableSchema table, @Nullable Collection<ColumnSchema> assigned) {
            return transaction.autoCommit()
                    && table.isStored()
                    && (assigned == null
                            ? rules.to(table).isEmpty()
                            : assigned.stream().noneMatch(column -> rules.involve(table, column)));
        }

        @Override
        public long applyOnServer(TableSchema table, Term selection, @Nullable Term condition, @Nullable Term change) {
            begin(table);
            long matched = new ServerWrite(store, recovery, checkCancelled, table, condition, change).run(selection);
            if (!table.isDeclared() && change != null) {
                catalog.wrote(table, List.of());
            }
            return matched;
        }

        @Override
        public long nextValue(String database, String sequence) {
            return sequences.draw(database, sequence, 1)[0];
        }

        private void begin(TableSchema table) {
            if (!table.isStored()) {
                throw new SqlError(
                        SqlState.WRONG_OBJECT_TYPE,
                        "Cannot change " + table.name() + ": it is derived from other data");
            }
            recovery.beforeWrite(table.name().database());
        }
    }
}
