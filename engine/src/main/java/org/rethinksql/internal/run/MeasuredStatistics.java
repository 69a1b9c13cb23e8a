package org.rethinksql.internal.run;

import com.rethinkdb.gen.proto.TermType;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.plan.PlanStatistics;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.ReqlClient;

/** Measures the link's speed and samples a large table when a plan first needs them. Results are cached for the JVM. */
final class MeasuredStatistics implements PlanStatistics {
    private static final Duration LIFETIME = Duration.ofMinutes(10);
    private static final int SAMPLE = 50;

    private record Sample(double bytes, Map<String, Integer> fields, int documents) {}

    private record Timed<T>(T value, long measuredAt) {
        boolean isOld() {
            return System.nanoTime() - measuredAt > LIFETIME.toNanos();
        }
    }

    private static final Map<String, Timed<Double>> LINKS = new ConcurrentHashMap<>();
    private static final Map<List<Object>, Timed<Sample>> SAMPLES = new ConcurrentHashMap<>();

    private final ReqlClient client;
    private final String account;

    MeasuredStatistics(ReqlClient client, String account) {
        this.client = client;
        this.account = account;
    }

    @Override
    public double microsToSend(TableName table) {
        if (table.isTemporary()) {
            return 0;
        }
        return sample(table).bytes()
                / cached(LINKS, account, () -> new LinkSpeed(client, System::nanoTime).bytesPerMicro());
    }

    @Override
    public boolean isSparse(TableName table, String field) {
        if (table.isTemporary()) {
            return false;
        }
        Sample sample = sample(table);
        return sample.fields().getOrDefault(field, 0) < 0.9 * sample.documents();
    }

    private static <K, V> V cached(Map<K, Timed<V>> cache, K key, Supplier<V> measure) {
        Timed<V> known = cache.get(key);
        if (known == null || known.isOld()) {
            cache.values().removeIf(Timed::isOld);
            known = new Timed<>(measure.get(), System.nanoTime());
            cache.put(key, known);
        }
        return known.value();
    }

    private Sample sample(TableName table) {
        return cached(SAMPLES, List.of(account, table), () -> {
            long before = client.bytesRead();
            List<?> documents = (List<?>) Objects.requireNonNull(
                    client.run(Reql.table(table.database(), table.name()).call(TermType.LIMIT, SAMPLE)));
            Map<String, Integer> fields = new HashMap<>();
            documents.forEach(document ->
                    RowEdits.document(document).keySet().forEach(field -> fields.merge(field, 1, Integer::sum)));
            return new Sample(
                    (client.bytesRead() - before) / Math.max(1.0, documents.size()), fields, documents.size());
        });
    }
}
