package org.rethinksql.internal.lock;

import static org.rethinksql.internal.value.Hashes.mix;

import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableName;

/**
 * A wanted lock on a scope, or on some of its keys. A scope is a table's rows, the values of one of its unique keys, or
 * the advisory locks. Keys are known by 64-bit hashes, so a collision can cause a needless wait, and hides no conflict.
 */
public final class Lock {
    final String database;
    final String scope;
    final LockMode mode;

    /** Sorted, or null for the whole scope. */
    final long @Nullable [] keys;

    final Overflow overflow;

    /** What becomes of a lock on keys once its owner would have more than {@link LockOwner#MOST_KEYS} in the scope. */
    public enum Overflow {
        /** One lock stands for all the keys. */
        MERGE,
        /** The whole scope is locked. */
        WHOLE_SCOPE,
        /** The keys stay unlocked until the commit. */
        SKIP
    }

    private Lock(String database, String scope, LockMode mode, long @Nullable [] keys) {
        this(database, scope, mode, keys, Overflow.MERGE);
    }

    private Lock(String database, String scope, LockMode mode, long @Nullable [] keys, Overflow overflow) {
        this.overflow = overflow;
        this.database = database;
        this.scope = scope;
        this.mode = mode;
        this.keys = keys;
    }

    public static Lock onTable(TableName table, LockMode mode) {
        return new Lock(table.database(), table.name(), mode, null);
    }

    public static Lock onRows(TableName table, boolean exclusive, LongStream keys) {
        return onKeys(table.database(), table.name(), exclusive, keys);
    }

    /** No table's name has a bracket, so these scopes are apart from those of rows. */
    public static Lock onValues(TableName table, List<?> columns, boolean exclusive, LongStream values) {
        return onKeys(table.database(), table.name() + columns, exclusive, values);
    }

    /** Each key is a scope of its own, so that no number of them is ever merged into a lock on all. */
    public static Lock advisory(String database, String key, boolean exclusive) {
        return new Lock(database, "[advisory " + key + "]", exclusive ? LockMode.EXCLUSIVE : LockMode.SHARED, null);
    }

    private static Lock onKeys(String database, String scope, boolean exclusive, LongStream keys) {
        long[] sorted = keys.toArray();
        Arrays.sort(sorted);
        return new Lock(database, scope, exclusive ? LockMode.EXCLUSIVE : LockMode.SHARED, sorted);
    }

    /** A hash of a stored value that is the same in every JVM, and for all values that ReQL finds equal. */
    public static long hash(@Nullable Object datum) {
        if (datum instanceof Number number) {
            return mix(Double.doubleToLongBits(number.doubleValue() + 0.0));
        } else if (datum instanceof OffsetDateTime time) {
            return mix(time.toEpochSecond() * 1000 + time.getNano() / 1_000_000);
        } else if (datum instanceof Map<?, ?> fields) {
            return fields.entrySet().stream()
                    .mapToLong(field -> mix(hash(field.getKey()) + 31 * hash(field.getValue())))
                    .sum();
        }
        LongStream parts = datum instanceof List<?> items
                ? items.stream().mapToLong(Lock::hash)
                : String.valueOf(datum).chars().asLongStream();
        return parts.reduce(1, (hash, part) -> mix(hash + part));
    }

    /** Temporary tables need no locks, and the server's own database can have no lock table. */
    boolean isStored() {
        return !database.equals(TableName.TEMPORARY) && !database.equals("rethinkdb");
    }

    public String database() {
        return database;
    }

    boolean isExclusive() {
        return mode == LockMode.EXCLUSIVE;
    }

    LockMode intent() {
        return isExclusive() ? LockMode.INTENT_EXCLUSIVE : LockMode.INTENT_SHARED;
    }

    LockMode many() {
        return isExclusive() ? LockMode.MANY_EXCLUSIVE : LockMode.MANY_SHARED;
    }

    public Lock onOverflow(Overflow other) {
        return new Lock(database, scope, mode, keys, other);
    }

    Lock withKeys(LongStream others) {
        return onKeys(database, scope, isExclusive(), others).onOverflow(overflow);
    }

    LongStream keys() {
        return keys == null ? LongStream.empty() : Arrays.stream(keys);
    }

    /** The keys of this lock on which any of these tokens is a conflicting lock. */
    LongStream keysTakenBy(Stream<String> tokens) {
        String end = " " + scope;
        return tokens.filter(token -> token.startsWith("X:") || (isExclusive() && token.startsWith("S:")))
                .filter(token -> token.substring(token.indexOf(' ')).equals(end))
                .mapToLong(token -> Long.parseUnsignedLong(token, 2, token.indexOf(' '), Character.MAX_RADIX))
                .filter(key -> keys != null && Arrays.binarySearch(keys, key) >= 0);
    }

    @Override
    public String toString() {
        return (keys == null ? "" : "a key of ") + scope;
    }
}
