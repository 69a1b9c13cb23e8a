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
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.plan.PlanStatistics;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.Server;

/** Measures the link, and a few documents of each large table, when a plan first depends on them. */
final class MeasuredStatistics implements PlanStatistics {
    private static final Duration LIFETIME = Duration.ofMinutes(10);
    private static final int SAMPLE = 50;
    private static final int PROBES = 3;

    /** Beyond this, in bytes a microsecond, the link is no bottleneck and needs no second look. */
    private static final double FAST = 150;

    private record Sample(double bytes, Map<String, Integer> fields, int documents) {}

    private record Timed<T>(T value, long takenAt) {
        boolean isOld() {
            return System.nanoTime() - takenAt > LIFETIME.toNanos();
        }
    }

    private static final Map<String, Timed<Double>> LINKS = new ConcurrentHashMap<>();
    private static final Map<List<Object>, Timed<Sample>> SAMPLES = new ConcurrentHashMap<>();

    private final Server server;
    private final String account;

    MeasuredStatistics(Server server, String account) {
        this.server = server;
        this.account = account;
    }

    @Override
    public double microsToSend(TableName table) {
        return sample(table).bytes() / cached(LINKS, account, this::bytesPerMicro);
    }

    @Override
    public boolean isSparse(TableName table, String field) {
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
            long before = server.bytesRead();
            List<?> documents = (List<?>) Objects.requireNonNull(
                    server.run(Reql.table(table.database(), table.name()).call(TermType.LIMIT, SAMPLE)));
            Map<String, Integer> fields = new HashMap<>();
            documents.forEach(document ->
                    Changes.document(document).keySet().forEach(field -> fields.merge(field, 1, Integer::sum)));
            return new Sample(
                    (server.bytesRead() - before) / Math.max(1.0, documents.size()), fields, documents.size());
        });
    }

    /** Has the server make a text of 256 kB, and times sending it against sending only its length. */
    private double bytesPerMicro() {
        Term text = Reql.expr("x".repeat(64));
        for (int i = 0; i < 6; i++) {
            text = text.let("part", part -> part.call(TermType.ADD, part, part, part));
        }
        // Noise only adds time, so the least of each is taken before one is subtracted from the other.
        long without = Long.MAX_VALUE;
        long with = Long.MAX_VALUE;
        double speed = 0;
        for (int i = 0; i < PROBES && speed < FAST; i++) {
            without = Math.min(without, nanos(text.eq("")));
            long before = server.bytesRead();
            with = Math.min(with, nanos(text));
            speed = (server.bytesRead() - before) * 1000.0 / (double) Math.max(with - without, with / 4);
        }
        return speed;
    }

    private long nanos(Term query) {
        long start = System.nanoTime();
        server.open(query, parser -> true).toList();
        return System.nanoTime() - start;
    }
}
