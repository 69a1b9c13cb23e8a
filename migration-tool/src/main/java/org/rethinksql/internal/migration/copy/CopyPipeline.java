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
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.migration.convert.RejectedRow;
import org.rethinksql.internal.migration.convert.Row;
import org.rethinksql.internal.migration.model.Checkpoint;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.migration.store.WorkerPool;

/** Moves one mapping's rows: this thread reads and converts a batch while another writes the one before it. */
final class CopyPipeline<T> {
    /** A batch ends once its source records take about this much heap. */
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

    CopyPipeline(Mapping mapping, Checkpoint start, Target.Loader<T> loader, Rejects rejects) {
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
    Checkpoint run(Source.Records records, ProgressListener.Meter meter) throws SQLException {
        ExecutorService writer = WorkerPool.threads(1);
        try {
            Future<Checkpoint> writing = null;
            while (true) {
                Batch batch = read(records);
                if (writing != null) {
                    WorkerPool.await(writing);
                }
                writing = writer.submit(() -> write(batch, meter));
                if (batch.last) {
                    return WorkerPool.await(writing);
                }
            }
        } finally {
            WorkerPool.stop(writer);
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
            } catch (RejectedRow e) {
                batch.refused.add(new Rejects.Reject(read, record, e.reason()));
            }
            batch.records.add(record);
            bytes += heapSize(record);
        }
        batch.position = records.position();
        return batch;
    }

    private Checkpoint write(Batch batch, ProgressListener.Meter meter) throws SQLException {
        Map<Integer, String> rejections = batch.items.isEmpty() ? Map.of() : loader.write(batch.items);
        for (int i = 0; i < batch.items.size(); i++) {
            String reason = rejections.isEmpty() ? null : rejections.get(i);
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

    /** A record is a document, or a list of rows. */
    private static long heapSize(Object record) {
        if (!(record instanceof List<?> rows)) {
            return HeapSize.of(record);
        }
        long bytes = 0;
        for (Object row : rows) {
            bytes += HeapSize.of(((Row) row).values());
        }
        return bytes;
    }
}
