package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.wire.ReqlClient;

/** Infers the schemas of undeclared tables and their child tables, from samples cached for the account. */
final class InferredTables {
    private static final int SMALL_TABLE = 1000;
    private static final int ASSUMED_ARRAY_LENGTH = 3;

    private final Sampler sampler;
    private final AccountCache cache;
    private final int sampleSize;
    private final long lifetimeNanos;

    InferredTables(ReqlClient client, AccountCache cache, Settings settings) {
        this.sampler = new Sampler(client);
        this.cache = cache;
        this.sampleSize = settings.sampleSize();
        this.lifetimeNanos = TimeUnit.SECONDS.toNanos(settings.schemaCacheSeconds());
    }

    TableSchema root(StoredTable table) {
        return sized(sample(table).root(), table.indexes(), table.estimatedRows());
    }

    /** The child tables, whose names are added to {@code taken}. */
    List<TableSchema> children(StoredTable table, Set<String> taken) {
        List<TableSchema> children = new ArrayList<>();
        for (TableSchema child : sample(table).children(taken)) {
            int levels = child.primaryKey().size() - 1;
            children.add(
                    sized(child, List.of(), (long) (table.estimatedRows() * Math.pow(ASSUMED_ARRAY_LENGTH, levels))));
        }
        children.forEach(child -> taken.add(child.name().name()));
        return children;
    }

    private static TableSchema sized(TableSchema table, List<IndexSchema> indexes, long rows) {
        return new TableSchema(
                table.name(),
                table.origin(),
                table.columns(),
                table.keyField(),
                table.primaryKey(),
                indexes,
                table.constraints(),
                rows,
                null);
    }

    private Sample sample(StoredTable table) {
        Sample known = cache.samples.get(key(table.name()));
        boolean sameTable = known != null && known.isOf(table);
        if (known != null && sameTable && known.isFresh(lifetimeNanos)) {
            return known;
        }
        // System tables cannot be read in index order.
        Sample sample = read(table, sampleSize == 0 || table.name().database().equals(DatabaseNames.SYSTEM));
        if (known != null && sameTable) {
            sample.inherit(known, Math.max(lifetimeNanos, Snapshots.LIFETIME.toNanos()));
        }
        cache.samples.put(key(table.name()), sample);
        return sample;
    }

    private Sample read(StoredTable table, boolean whole) {
        long start = System.nanoTime();
        if (table.declaration() instanceof Declaration.Pin pin) {
            return new Sample(table, Inference.of(table.name(), table.keyField(), pin.shape()), false, start);
        }
        Inference inference = new Inference(table.name(), table.keyField());
        boolean small = whole
                ? sampler.scan(table.name(), inference) <= (sampleSize == 0 ? SMALL_TABLE : sampleSize)
                : sampler.sample(table, sampleSize, inference);
        return new Sample(table, inference, small, start);
    }

    void analyze(StoredTable table) {
        Sample sample = read(table, true);
        forget(table.name());
        cache.samples.put(key(table.name()), sample);
    }

    void forget(TableName table) {
        cache.samples.keySet().removeIf(key -> key.table().equals(table));
    }

    void wrote(TableName table, Collection<? extends Map<?, ?>> documents) {
        Sample sample = cache.samples.get(key(table));
        if (sample != null && documents.isEmpty()) {
            sample.forgetMisses();
        } else if (sample != null) {
            sample.learn(documents);
        }
    }

    /**
     * Searches all of {@code root} for a column that sampling missed in {@code table}, which is the root or a child.
     */
    @Nullable
    ColumnSchema find(StoredTable root, TableSchema table, Name column) {
        Sample sample = sample(root);
        ColumnSchema known = columnOf(sample, table, column);
        if (known != null || sample.isPinned() || sample.missedLately(table.name(), column, lifetimeNanos)) {
            return known;
        }
        long start = System.nanoTime();
        List<Map<String, @Nullable Object>> documents = sampler.documentsWith(table, column);
        sample.learn(documents);
        ColumnSchema found = columnOf(sample, table, column);
        if (found == null) {
            sample.recordMiss(table.name(), column, start);
        }
        return found;
    }

    /** Searches all of {@code root} for an array in a column where sampling saw only other values. */
    void findArray(StoredTable root, TableSchema table, ColumnSchema column) {
        Sample sample = sample(root);
        if (!sample.isPinned()) {
            sample.learn(sampler.documentsWithArray(table, column));
        }
    }

    private static @Nullable ColumnSchema columnOf(Sample sample, TableSchema table, Name column) {
        return Stream.concat(Stream.of(sample.root()), sample.children(Set.of()).stream())
                .filter(described -> described.origin().equals(table.origin()))
                .findFirst()
                .map(described -> column.find(described.columns(), ColumnSchema::name))
                .orElse(null);
    }

    List<Constraint.ForeignKey> foreignKeys(
            StoredTable root, TableSchema table, Supplier<List<Constraint.ForeignKey>> suggested) {
        return sample(root).foreignKeys(table.name(), () -> sampler.confirm(table, suggested.get()));
    }

    private AccountCache.SampleKey key(TableName table) {
        return new AccountCache.SampleKey(table, sampleSize);
    }
}
