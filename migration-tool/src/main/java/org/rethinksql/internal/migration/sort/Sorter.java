package org.rethinksql.internal.migration.sort;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.spill.SpillFile;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Cursor;

/** Brings together what two sides say about each key, in bounded memory. Keys are compared as bytes. */
public final class Sorter implements AutoCloseable {
    private static final int MOST_OPEN_RUNS = 100;
    private static final int BYTES_PER_ITEM = 80;
    private static final Comparator<Item> ORDER = (a, b) -> {
        int order = Arrays.compareUnsigned(a.key, b.key);
        return order != 0 ? order : Boolean.compare(b.first, a.first);
    };

    private final long memory;
    private final List<Item> held = new ArrayList<>();
    private final List<SpillFile> runs = new ArrayList<>();
    private long heldBytes;

    private static final class Item {
        private final byte[] key;
        private final boolean first;
        private final byte[] value;

        private Item(byte[] key, boolean first, byte[] value) {
            this.key = key;
            this.first = first;
            this.value = value;
        }

        static Item of(@Nullable Object[] row) {
            return new Item(bytes(row[0]), Boolean.TRUE.equals(row[1]), bytes(row[2]));
        }

        private static byte[] bytes(@Nullable Object value) {
            return ((Bytes) Objects.requireNonNull(value)).array();
        }

        @Nullable
        Object[] toRow() {
            return new Object[] {new Bytes(key), first, new Bytes(value)};
        }

        String key() {
            return new String(key, StandardCharsets.UTF_8);
        }

        String value() {
            return new String(value, StandardCharsets.UTF_8);
        }
    }

    /** The items of one key: how many each side has, and the value of one of each. */
    public record Group(String key, long firsts, String firstValue, long seconds, String secondValue) {}

    /** Holds about this many bytes, and the rest in temporary files. */
    public Sorter(long memory) {
        this.memory = memory;
    }

    /** A sorter that can work beside this many others. */
    public static Sorter oneOf(int sorters) {
        return new Sorter(Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 4 / sorters));
    }

    /** Adds a value under a key, for the first side or the second. */
    public void add(String key, boolean first, String value) {
        Item item = new Item(key.getBytes(StandardCharsets.UTF_8), first, value.getBytes(StandardCharsets.UTF_8));
        held.add(item);
        heldBytes += item.key.length + item.value.length + BYTES_PER_ITEM;
        if (heldBytes > memory) {
            held.sort(ORDER);
            SpillFile run = new SpillFile();
            if (runs.size() < MOST_OPEN_RUNS) {
                held.forEach(each -> run.append(each.toRow()));
            } else {
                merge(each -> run.append(each.toRow()));
                close();
            }
            runs.add(run);
            held.clear();
            heldBytes = 0;
        }
    }

    /** Hands over each key's group, in order of key. */
    public void forEachGroup(Consumer<Group> consumer) {
        Grouper grouper = new Grouper(consumer);
        held.sort(ORDER);
        merge(grouper::add);
        grouper.end();
    }

    private void merge(Consumer<Item> consumer) {
        record Head(Item item, Supplier<@Nullable Item> rest) {}
        List<Supplier<@Nullable Item>> sources = new ArrayList<>();
        sources.add(Cursor.of(held)::next);
        runs.forEach(run -> sources.add(run.rows(0, run.size()).map(Item::of)::next));
        PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::item, ORDER));
        Consumer<Supplier<@Nullable Item>> advance = source -> {
            Item item = source.get();
            if (item != null) {
                heads.add(new Head(item, source));
            }
        };
        sources.forEach(advance);
        for (Head head = heads.poll(); head != null; head = heads.poll()) {
            consumer.accept(head.item());
            advance.accept(head.rest());
        }
    }

    @Override
    public void close() {
        runs.forEach(SpillFile::close);
        runs.clear();
    }

    private static final class Grouper {
        private final Consumer<Group> consumer;
        private @Nullable Item leader;
        private @Nullable Item second;
        private long firsts;
        private long seconds;

        Grouper(Consumer<Group> consumer) {
            this.consumer = consumer;
        }

        void add(Item item) {
            if (leader == null || !Arrays.equals(leader.key, item.key)) {
                end();
                leader = item;
            }
            if (item.first) {
                firsts++;
            } else {
                seconds++;
                second = item;
            }
        }

        void end() {
            if (leader != null) {
                consumer.accept(new Group(
                        leader.key(),
                        firsts,
                        leader.first ? leader.value() : "",
                        seconds,
                        second == null ? "" : second.value()));
            }
            second = null;
            firsts = 0;
            seconds = 0;
        }
    }
}
