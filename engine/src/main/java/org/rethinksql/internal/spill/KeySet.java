package org.rethinksql.internal.spill;

import static org.rethinksql.internal.value.Hashes.mix;

import java.io.IOException;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Bytes;

/**
 * A set of primary keys of any size. It keeps 16 bytes of hash for each, and a part that outgrows 256 KB moves to a
 * mapped temporary file.
 */
public final class KeySet {
    private static final int PARTS = 16;
    private static final int HEAP_LONGS = 32 * 1024;
    private static final int MOST_LONGS = 1 << 27;

    /** Each part is a table of pairs with open addressing. A pair's first half is odd, so 0 marks a free place. */
    private final LongBuffer[] parts = new LongBuffer[PARTS];

    private final int[] sizes = new int[PARTS];

    public KeySet() {
        Arrays.fill(parts, LongBuffer.allocate(0));
    }

    /** Adds a key, and returns whether it was new. */
    public boolean add(@Nullable Object key) {
        long first = hash(key, 1) | 1;
        long second = hash(key, 2);
        int part = (int) (first >>> 60);
        if (4L * sizes[part] >= parts[part].capacity()) {
            parts[part] = grown(parts[part]);
        }
        boolean added = put(parts[part], first, second);
        sizes[part] += added ? 1 : 0;
        return added;
    }

    private static boolean put(LongBuffer table, long first, long second) {
        int mask = table.capacity() - 2;
        int at = (int) second & mask;
        for (; table.get(at) != 0; at = (at + 2) & mask) {
            if (table.get(at) == first && table.get(at + 1) == second) {
                return false;
            }
        }
        table.put(at, first).put(at + 1, second);
        return true;
    }

    private static LongBuffer grown(LongBuffer old) {
        int longs = Math.max(16, 2 * old.capacity());
        if (longs > MOST_LONGS) {
            throw new SqlError(
                    SqlState.LIMIT_EXCEEDED, "A query can read at most 500 million rows through a secondary index");
        }
        LongBuffer table = longs <= HEAP_LONGS ? LongBuffer.allocate(longs) : mapped(longs);
        for (int at = 0; at < old.capacity(); at += 2) {
            if (old.get(at) != 0) {
                put(table, old.get(at), old.get(at + 1));
            }
        }
        return table;
    }

    /** The mapping outlives its file, and ends when it is collected. */
    private static LongBuffer mapped(int longs) {
        try (FileChannel file = FileChannel.open(
                Files.createTempFile("rethinksql", ".keys"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            return file.map(FileChannel.MapMode.READ_WRITE, 0, (long) longs * Long.BYTES)
                    .asLongBuffer();
        } catch (IOException e) {
            throw SpillFile.failure(e);
        }
    }

    private static long hash(@Nullable Object key, long seed) {
        if (key instanceof Number number) {
            return mix(mix(seed) + Double.doubleToLongBits(number.doubleValue()));
        }
        long hash = mix(key instanceof String ? -seed : seed + 2);
        if (key instanceof List<?> items) {
            for (Object item : items) {
                hash = mix(hash + hash(item, seed));
            }
            return ~hash;
        }
        String text = key instanceof Bytes bytes ? HexFormat.of().formatHex(bytes.array()) : String.valueOf(key);
        for (int i = 0; i < text.length(); i++) {
            hash = mix(hash + text.charAt(i));
        }
        return hash;
    }
}
