package org.rethinksql.internal.catalog;

import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableName;

/** What the connections of one account on one server know about its tables. */
final class AccountCache {
    private static final Map<String, SoftReference<AccountCache>> BY_ACCOUNT = new HashMap<>();
    private static final AtomicLong GENERATION = new AtomicLong();

    /** When something was read. DDL anywhere in the JVM makes it stale. */
    record Moment(long generation, long nanos) {
        static Moment now() {
            return new Moment(GENERATION.get(), System.nanoTime());
        }

        boolean isWithin(long lifetimeNanos) {
            return generation == GENERATION.get() && System.nanoTime() - nanos < lifetimeNanos;
        }
    }

    record Dated<T>(Moment readAt, T value) {}

    /** Connections may sample differently. */
    record SampleKey(TableName table, int sampleSize) {}

    final Map<String, Snapshot> snapshots = new ConcurrentHashMap<>();
    final Map<SampleKey, Sample> samples = new ConcurrentHashMap<>();

    /** The declarations last seen, kept to be revalidated by their revision. */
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

    /** Samples stay, since each belongs to one table id. */
    static void expireAll() {
        GENERATION.incrementAndGet();
    }

    /** Lets go of what is known about databases that are gone. */
    void retainDatabases(List<String> names) {
        snapshots.keySet().retainAll(names);
        declarations.keySet().retainAll(names);
        samples.keySet().removeIf(key -> !names.contains(key.table().database()));
    }
}
