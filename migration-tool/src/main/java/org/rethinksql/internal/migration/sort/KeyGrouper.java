package org.rethinksql.internal.migration.sort;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.spill.ExternalSorter;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Cursor;

/**
 * Groups the items of two inputs by key, as a sort-merge join does, for inputs that may not fit in memory. Keys are
 * compared as UTF-8 bytes, so no database's collation affects the result.
 */
public final class KeyGrouper implements AutoCloseable {
    private static final long MAX_MEMORY = 64 << 20;

    /** An item is sorted as the row {key, whether it is from the first input, value}. */
    private static final int KEY = 0;

    private static final int IS_FIRST = 1;
    private static final int VALUE = 2;

    private final ExternalSorter sorter;

    /** The items of one key: how many each input has, and one value from each, or "" if it has none. */
    public record Group(String key, long firsts, String firstValue, long seconds, String secondValue) {}

    /** Holds about this many bytes in memory, and the rest in a temporary file. */
    public KeyGrouper(long memory) {
        sorter = new ExternalSorter(
                (a, b) -> Arrays.compareUnsigned(bytes(a, KEY), bytes(b, KEY)), MemoryBudget.PROCESS.spillable(memory));
    }

    /** One of this many that are in use at once. Together they take at most a quarter of the heap. */
    public static KeyGrouper oneOf(int count) {
        return new KeyGrouper(Math.min(MAX_MEMORY, Runtime.getRuntime().maxMemory() / 4 / count));
    }

    /** Adds a value under a key, to the first input or the second. */
    public void add(String key, boolean first, String value) {
        sorter.add(new Object[] {utf8(key), first, utf8(value)});
    }

    /** Gives each key's group, in key order. It can be called once. */
    public void forEachGroup(Consumer<Group> consumer) {
        try (Cursor<@Nullable Object[]> items = sorter.sorted()) {
            @Nullable Object[] item = items.next();
            while (item != null) {
                byte[] key = bytes(item, KEY);
                long firsts = 0;
                long seconds = 0;
                String firstValue = "";
                String secondValue = "";
                for (; item != null && Arrays.equals(key, bytes(item, KEY)); item = items.next()) {
                    if (Boolean.TRUE.equals(item[IS_FIRST])) {
                        firstValue = firsts++ == 0 ? text(bytes(item, VALUE)) : firstValue;
                    } else {
                        seconds++;
                        secondValue = text(bytes(item, VALUE));
                    }
                }
                consumer.accept(new Group(text(key), firsts, firstValue, seconds, secondValue));
            }
        }
    }

    private static Bytes utf8(String text) {
        return new Bytes(text.getBytes(StandardCharsets.UTF_8));
    }

    private static String text(byte[] utf8) {
        return new String(utf8, StandardCharsets.UTF_8);
    }

    private static byte[] bytes(@Nullable Object[] item, int column) {
        return ((Bytes) Objects.requireNonNull(item[column])).array();
    }

    @Override
    public void close() {
        sorter.close();
    }
}
