package org.rethinksql.internal.catalog.ddl;

import com.rethinkdb.gen.proto.TermType;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.catalog.PendingDdl;
import org.rethinksql.internal.catalog.Sampler;
import org.rethinksql.internal.catalog.StoredTable;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.LongKeys;

/**
 * Computes and checks the rows that ALTER TABLE produces, and stores them without changing the old values: in a hidden
 * field of each row, or in a copy of the table.
 */
final class RowRewriter {
    private static final int BATCH_ROWS = 500;
    private static final long BATCH_BYTES = 4L << 20;

    private final DdlContext context;
    private final StoredTable table;
    private final TableDefinitionBuilder builder;
    private final List<String> oldFields;
    private final RowChecker checker;
    private final List<TableDefinitionBuilder.Column> filled;
    private boolean madeLongKeys;

    RowRewriter(
            DdlContext context,
            StoredTable table,
            TableDefinitionBuilder builder,
            List<String> oldFields,
            RowChecker checker) {
        this.context = context;
        this.table = table;
        this.builder = builder;
        this.oldFields = oldFields;
        this.checker = checker;
        this.filled =
                builder.columns.stream().filter(column -> column.fill != null).toList();
    }

    /** Writes each row's new values into a field of that row that SQL does not see. */
    void stage() {
        Term rows = DefinitionTerms.table(table.name());
        inBatches(
                document -> {
                    Map<String, @Nullable Object> values = rewritten(document);
                    values.keySet()
                            .retainAll(
                                    filled.stream().map(column -> column.name).toList());
                    return List.of(Objects.requireNonNull(document.get(table.keyField())), values);
                },
                batch -> stage(rows, batch));
        context.write(rows.call(TermType.SYNC));
    }

    /** One update for a batch of [key, values] pairs, which the server does far faster than one for each row. */
    private Term stage(Term rows, List<Object> batch) {
        Object[] keys = batch.stream().map(pair -> ((List<?>) pair).get(0)).toArray();
        Term entry = Reql.func(
                "pair",
                pair -> Reql.array(
                        List.of(pair.call(TermType.NTH, 0).call(TermType.TO_JSON_STRING), pair.call(TermType.NTH, 1))));
        return Reql.expr(batch)
                .call(TermType.MAP, entry)
                .call(TermType.COERCE_TO, "OBJECT")
                .let("byKey", byKey -> {
                    Term staged = Reql.func("row", row -> {
                        Term key = row.field(table.keyField()).call(TermType.TO_JSON_STRING);
                        return Reql.object(Map.of(PendingDdl.STAGED_FIELD, byKey.call(TermType.GET_FIELD, key)));
                    });
                    return rows.call(TermType.GET_ALL, keys)
                            .call(TermType.UPDATE, staged)
                            .with("durability", "soft");
                });
    }

    /** Makes a new table, with the old one's settings and indexes, that holds the new rows. Returns its id. */
    String copyTo(TableName copy) {
        Term target = DefinitionTerms.table(copy);
        context.write(DefinitionTerms.createTable(copy, builder.keyField()));
        copySettings(copy);
        long before = inBatches(
                this::rekeyed, batch -> target.call(TermType.INSERT, batch).with("durability", "soft"));
        context.write(target.call(TermType.SYNC));
        copyIndexes(copy);
        AtomicLong now = new AtomicLong();
        documents().drain(document -> now.addAndGet(fingerprint(document)));
        if (now.get() != before) {
            throw new SqlError(
                    SqlState.SERIALIZATION_FAILURE,
                    "Another client wrote to " + table.name() + " while it was being copied");
        }
        return StoredTable.read(context.client(), copy).id();
    }

    private void copySettings(TableName copy) {
        Fields old = Fields.of(
                context.client().run(DefinitionTerms.table(table.name()).call(TermType.CONFIG)));
        if (old.has("write_hook")) {
            throw SqlError.unsupported("Changing the primary key of a table with a write hook");
        }
        Term config = DefinitionTerms.table(copy).call(TermType.CONFIG);
        Fields made = Fields.of(context.client().run(config));
        Map<String, @Nullable Object> differences = new HashMap<>();
        for (String setting : List.of("shards", "durability", "write_acks")) {
            if (!Objects.equals(old.get(setting), made.get(setting))) {
                differences.put(setting, old.get(setting));
            }
        }
        if (!differences.isEmpty()) {
            context.write(config.call(TermType.UPDATE, differences));
            context.client().run(DefinitionTerms.table(copy).call(TermType.WAIT));
        }
    }

    /** Creates the indexes on the copy. One whose definition we cannot parse is copied in the server's binary form. */
    private void copyIndexes(TableName copy) {
        Indexes indexes = new Indexes(context);
        indexes.build(copy, builder.indexes.stream().filter(IndexSchema::usable).toList());
        for (IndexSchema index : builder.indexes) {
            if (!index.usable()) {
                Term query = DefinitionTerms.table(table.name()).call(TermType.INDEX_STATUS, index.name());
                Fields status = Fields.objectsOf(context.client().run(query)).get(0);
                context.write(DefinitionTerms.table(copy)
                        .call(TermType.INDEX_CREATE, index.name(), status.get("function"))
                        .with("multi", status.flag("multi"))
                        .with("geo", status.flag("geo")));
                indexes.await(copy, List.of(index.name()));
            }
        }
    }

    /** Converts every row and writes the results. Returns a fingerprint of the rows read. */
    private long inBatches(
            Function<Map<String, @Nullable Object>, Object> convert, Function<List<Object>, Term> write) {
        long fingerprint = 0;
        List<Object> batch = new ArrayList<>();
        try (Cursor<Map<String, @Nullable Object>> documents = documents()) {
            long batchStart = context.client().bytesRead();
            for (var document = documents.next(); document != null; document = documents.next()) {
                fingerprint += fingerprint(document);
                batch.add(convert.apply(document));
                if (batch.size() == BATCH_ROWS || context.client().bytesRead() - batchStart > BATCH_BYTES) {
                    context.write(write.apply(List.copyOf(batch)));
                    batch.clear();
                    batchStart = context.client().bytesRead();
                }
            }
        }
        if (!batch.isEmpty()) {
            context.write(write.apply(batch));
        }
        checker.finish();
        return fingerprint;
    }

    private Cursor<Map<String, @Nullable Object>> documents() {
        Term rows = DefinitionTerms.table(table.name());
        // A new identity column numbers the rows in the order of their keys.
        return new Sampler(context.client())
                .documents(
                        builder.newSequences.isEmpty()
                                ? rows
                                : rows.call(TermType.ORDER_BY).with("index", table.keyField()));
    }

    private static long fingerprint(Map<String, @Nullable Object> document) {
        return UUID.nameUUIDFromBytes(JsonText.write(document).getBytes(StandardCharsets.UTF_8))
                .getMostSignificantBits();
    }

    private Map<String, @Nullable Object> rewritten(Map<String, @Nullable Object> stored) {
        Map<String, @Nullable Object> document = LongKeys.whole(stored);
        if (document.keySet().stream().anyMatch(field -> field.startsWith(Inference.RESERVED_PREFIX))) {
            throw new SqlError(
                    SqlState.SERIALIZATION_FAILURE, "A commit to " + table.name() + " is under way. Try again later");
        }
        Map<String, @Nullable Object> row = new HashMap<>(document);
        oldFields.forEach(row::remove);
        for (TableDefinitionBuilder.Column column : filled) {
            try {
                Object datum = column.source().apply(document);
                row.compute(column.name, (field, old) -> datum);
            } catch (SqlError e) {
                throw RowChecker.inColumn(table.name(), column.name, e);
            }
        }
        checker.check(row);
        return row;
    }

    private Map<String, @Nullable Object> rekeyed(Map<String, @Nullable Object> document) {
        Map<String, @Nullable Object> row = rewritten(document);
        String hidden = DefinitionTerms.HIDDEN_KEY;
        if (builder.primaryKey.isEmpty()) {
            row.put(hidden, UUID.randomUUID().toString());
        } else if (builder.primaryKey.size() > 1) {
            row.put(hidden, builder.primaryKey.stream().map(row::get).toList());
        } else if (!builder.keyField().equals(hidden) && table.keyField().equals(hidden)) {
            row.remove(hidden);
        }
        madeLongKeys |= LongKeys.store(row, builder.keyField());
        return row;
    }

    /** Whether a row of the copy has a long key. */
    boolean madeLongKeys() {
        return madeLongKeys;
    }
}
