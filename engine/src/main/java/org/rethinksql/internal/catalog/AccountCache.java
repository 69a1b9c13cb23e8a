package org.rethinksql.internal.catalog;

import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableName;

/** The catalog cache that all connections of one account on one server share. */
final class AccountCache {
    private static final Map<String, SoftReference<AccountCache>> BY_ACCOUNT = new HashMap<>();
    private static final AtomicLong GENERATION = new AtomicLong();

    /** When a cached value was read. Any DDL in this JVM starts a new generation, which makes it stale. */
    record Moment(long generation, long nanos) {
        static Moment now() {
            return new Moment(GENERATION.get(), System.nanoTime());
        }

        boolean isWithin(long lifetimeNanos) {
            return generation == GENERATION.get() && System.nanoTime() - nanos < lifetimeNanos;
        }
    }

    record Dated<T>(Moment readAt, T value) {}

    /** The sample size is part of the key, because each connection sets its own. */
    record SampleKey(TableName table, int sampleSize) {}

    final Map<String, Snapshot> snapshots = new ConcurrentHashMap<>();
    final Map<SampleKey, Sample> samples = new ConcurrentHashMap<>();

    /** The declarations last read, by database. The server sends them again only if their revision has changed. */
    final Map<String, Declarations> declarations = new ConcurrentHashMap<>();

    volatile @Nullable Dated<List<String>> databases;

    static synchronized AccountCache of(String accountKey) {
        BY_ACCOUNT.values().removeIf(reference -> reference.get() == null);
        SoftReference<AccountCache> reference = BY_ACCOUNT.get(accountKey);
        AccountCache cache = reference == null ? null : reference.get();
        if (cache == null) {
            cache = new AccountCache();
            BY_ACCOUNT.put(accountKey, new SoftReference<>(cache));
        }
        return cache;
    }

    /** Makes every dated entry stale. Samples stay valid, because each is checked against its table's id when used. */
    static void expireAll() {
        GENERATION.incrementAndGet();
    }

    /** Drops the entries of all other databases, which no longer exist. */
    void retainDatabases(List<String> names) {
        snapshots.keySet().retainAll(names);
        declarations.keySet().retainAll(names);
        samples.keySet().removeIf(key -> !names.contains(key.table().database()));
    }
}
