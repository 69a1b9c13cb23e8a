package org.rethinksql.internal.migration.copy;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.convert.Refused;
import org.rethinksql.internal.migration.convert.Row;
import org.rethinksql.internal.migration.model.Checkpoint;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.store.Observer;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.migration.store.Workers;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Json;

/** Moves one mapping's rows: this thread reads and converts a batch while another writes the one before it. */
final class Pipeline<T> {
    /** Roughly the memory of one batch's source records. */
    private static final long BATCH_BYTES =
            Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 64);

    private final Mapping mapping;
    private final Target.Loader<T> loader;
    private final Rejects rejects;
    private final long[] written;
    private long read;
    private long rejected;

    private final class Batch {
        private final long first = read + 1;
        private final List<Object> records = new ArrayList<>();
        private final List<T> items = new ArrayList<>();
        /** For each item, the index of its record. */
        private final List<Integer> origins = new ArrayList<>();

        private final List<Rejects.Reject> refused = new ArrayList<>();
        private @Nullable String position;
        private boolean last;
    }

    Pipeline(Mapping mapping, Checkpoint start, Target.Loader<T> loader, Rejects rejects) {
        this.mapping = mapping;
        this.loader = loader;
        this.rejects = rejects;
        written = IntStream.range(0, mapping.pairs().size())
                .mapToLong(start::written)
                .toArray();
        read = start.read();
        rejected = start.rejected();
    }

    /** Copies the records, and gives the last checkpoint. */
    Checkpoint run(Source.Records records, Observer.Meter meter) throws SQLException {
        ExecutorService writer = Workers.threads(1);
        try {
            Future<Checkpoint> writing = null;
            while (true) {
                Batch batch = read(records);
                if (writing != null) {
                    Workers.await(writing);
                }
                writing = writer.submit(() -> write(batch, meter));
                if (batch.last) {
                    return Workers.await(writing);
                }
            }
        } finally {
            Workers.stop(writer);
        }
    }

    private Batch read(Source.Records records) throws SQLException {
        Batch batch = new Batch();
        long bytes = 0;
        while (batch.records.size() < loader.batchSize() && bytes < BATCH_BYTES) {
            Object record = records.next();
            if (record == null) {
                batch.last = true;
                break;
            }
            read++;
            try {
                batch.items.add(loader.convert(record, read));
                batch.origins.add(batch.records.size());
            } catch (Refused e) {
                batch.refused.add(new Rejects.Reject(read, record, e.reason()));
            }
            batch.records.add(record);
            bytes += weight(record);
        }
        batch.position = records.position();
        return batch;
    }

    private Checkpoint write(Batch batch, Observer.Meter meter) throws SQLException {
        Map<Integer, String> refusals = batch.items.isEmpty() ? Map.of() : loader.write(batch.items);
        for (int i = 0; i < batch.items.size(); i++) {
            String reason = refusals.isEmpty() ? null : refusals.get(i);
            if (reason == null) {
                loader.count(batch.items.get(i), written);
            } else {
                int origin = batch.origins.get(i);
                batch.refused.add(new Rejects.Reject(batch.first + origin, batch.records.get(origin), reason));
            }
        }
        rejects.add(mapping, batch.refused);
        rejected += batch.refused.size();
        Checkpoint checkpoint = new Checkpoint(
                batch.position,
                batch.first - 1 + batch.records.size(),
                Arrays.stream(written).boxed().toList(),
                rejected,
                batch.last);
        loader.checkpoint(checkpoint);
        meter.add(batch.records.size());
        return checkpoint;
    }

    private static long weight(@Nullable Object value) {
        long weight = 48;
        if (value instanceof String text) {
            weight += text.length();
        } else if (value instanceof Map<?, ?> object) {
            for (Object field : object.values()) {
                weight += weight(field);
            }
        } else if (value instanceof Bytes bytes) {
            weight += bytes.array().length;
        } else if (value instanceof Json json) {
            weight += weight(json.datum());
        } else if (value instanceof Row row) {
            weight += weight(Arrays.asList(row.values()));
        } else if (value instanceof List<?> items) {
            for (Object item : items) {
                weight += weight(item);
            }
        }
        return weight;
    }
}
