package org.rethinksql.internal.migration.sort;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.console.Failure;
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
    private final List<Run> runs = new ArrayList<>();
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
            Run run = new Run();
            if (runs.size() < MOST_OPEN_RUNS) {
                held.forEach(run::write);
            } else {
                merge(run::write);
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
        runs.forEach(run -> sources.add(run.reader()));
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
        runs.forEach(Run::close);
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

    /** Sorted items in a file that has no name once it is open, so that not even a kill leaves it behind. */
    private static final class Run {
        private final FileChannel file;
        private final DataOutputStream out;

        Run() {
            try {
                file = FileChannel.open(
                        Files.createTempFile("rethinksql", ".sort"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            } catch (IOException e) {
                throw failed(e);
            }
            out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file), 1 << 15));
        }

        void write(Item item) {
            try {
                out.writeInt(item.key.length);
                out.write(item.key);
                out.writeBoolean(item.first);
                out.writeInt(item.value.length);
                out.write(item.value);
            } catch (IOException e) {
                throw failed(e);
            }
        }

        Supplier<@Nullable Item> reader() {
            try {
                out.writeInt(-1);
                out.flush();
                DataInputStream in = new DataInputStream(
                        new BufferedInputStream(Channels.newInputStream(file.position(0)), 1 << 15));
                return () -> read(in);
            } catch (IOException e) {
                throw failed(e);
            }
        }

        private static @Nullable Item read(DataInputStream in) {
            try {
                int length = in.readInt();
                return length < 0
                        ? null
                        : new Item(in.readNBytes(length), in.readBoolean(), in.readNBytes(in.readInt()));
            } catch (IOException e) {
                throw failed(e);
            }
        }

        void close() {
            try {
                file.close();
            } catch (IOException e) {
                throw failed(e);
            }
        }

        private static Failure failed(IOException cause) {
            return new Failure("Cannot sort in " + System.getProperty("java.io.tmpdir"), cause);
        }
    }
}
