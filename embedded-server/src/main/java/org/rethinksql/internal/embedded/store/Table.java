package org.rethinksql.internal.embedded.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;

/** A table with its indexes and changefeeds. One lock guards them all, which makes each write atomic. */
public final class Table {
    private record Secondary(IndexDefinition definition, Index index) {}

    private static final ThreadLocal<Boolean> WRITING = ThreadLocal.withInitial(() -> false);

    private final String id = UUID.randomUUID().toString();
    private final String primaryKey;
    private final Index primary;
    private final Map<String, Secondary> secondaries = new TreeMap<>(Datums::compareText);
    private final List<Feed> feeds = new ArrayList<>();
    private volatile Database database;
    private volatile String name;
    private volatile String durability = "hard";
    private BiConsumer<Object, Object> beforeWrite = (before, after) -> {};
    private boolean dropped;
    private @Nullable Journal journal;
    private long bytes;

    Table(Database database, String name, String primaryKey) {
        this.database = database;
        this.name = name;
        this.primaryKey = primaryKey;
        this.primary = new Index(document -> List.of(document.get(primaryKey)));
    }

    public String id() {
        return id;
    }

    public Database database() {
        return database;
    }

    public String name() {
        return name;
    }

    public String fullName() {
        return database.name() + "." + name;
    }

    public String primaryKey() {
        return primaryKey;
    }

    String durability() {
        return durability;
    }

    /** Durability is only reported: nothing is ever written to disk. */
    public void setDurability(String durability) {
        this.durability = durability;
    }

    void move(Database newDatabase, String newName) {
        database = newDatabase;
        name = newName;
    }

    synchronized void beforeWrite(BiConsumer<Object, Object> action) {
        beforeWrite = action;
    }

    synchronized void drop() {
        dropped = true;
        feeds.forEach(Feed::tableDropped);
        if (journal != null) {
            journal.grew(-bytes);
        }
    }

    synchronized void undrop() {
        dropped = false;
        Objects.requireNonNull(journal).grew(bytes);
    }

    synchronized void setJournal(@Nullable Journal journal) {
        this.journal = journal;
    }

    /** The size of the documents, if there is a journal. */
    synchronized long bytes() {
        return bytes;
    }

    private static long sizeOf(Object document) {
        return document instanceof Obj ? Journal.sizeOf(document) : 0;
    }

    private void recordIndexes() {
        if (journal != null) {
            Map<String, Secondary> before = Map.copyOf(secondaries);
            journal.record(() -> restoreIndexes(before), 0);
        }
    }

    private synchronized void restoreIndexes(Map<String, Secondary> earlier) {
        secondaries.clear();
        secondaries.putAll(earlier);
    }

    public synchronized int size() {
        return primary.size();
    }

    /** The document with this key, or ReQL's null. */
    public Object get(Object key) {
        List<Index.Entry> found = read(primary, Range.only(key), false, null, 1);
        return found.isEmpty() ? Special.NULL : found.get(0).document();
    }

    /** Up to {@code limit} entries of a range, as they are at one moment. */
    public synchronized List<Index.Entry> read(
            Index index, Range range, boolean descending, Index.@Nullable Entry after, int limit) {
        if (dropped) {
            throw ReqlError.failed("Table `" + fullName() + "` does not exist.");
        }
        return index.read(range, descending, after, limit);
    }

    /** Atomically replaces a document with the result of {@code change}. ReQL's null stands for no document. */
    public synchronized void replace(Object key, UnaryOperator<Object> change) {
        Object before = get(key);
        Object after = change.apply(before);
        if (Datums.equal(before, after)) {
            return;
        }
        beforeWrite.accept(before, after);
        if (journal != null) {
            journal.record(() -> store(key, after, before), sizeOf(before));
        }
        WRITING.set(true);
        try {
            store(key, before, after);
        } finally {
            WRITING.remove();
        }
    }

    /** Whether this thread is updating indexes and changefeeds for a write. It must not be cancelled meanwhile. */
    public static boolean isWriting() {
        return WRITING.get();
    }

    private synchronized void store(Object key, Object before, Object after) {
        if (journal != null) {
            long more = sizeOf(after) - sizeOf(before);
            bytes += more;
            journal.grew(more);
        }
        if (before instanceof Obj document) {
            primary.remove(key, document);
            secondaries.values().forEach(secondary -> secondary.index.remove(key, document));
        }
        if (after instanceof Obj document) {
            primary.add(key, document);
            secondaries.values().forEach(secondary -> secondary.index.add(key, document));
        }
        feeds.forEach(feed -> feed.changed(before, after));
    }

    /** Sends every later change to {@code feed}. With {@code initial}, it returns the documents as they are now. */
    public synchronized List<Obj> subscribe(Feed feed, boolean initial) {
        List<Index.Entry> entries = read(primary, Range.ALL, false, null, initial ? Integer.MAX_VALUE : 0);
        feeds.add(feed);
        return entries.stream().map(Index.Entry::document).toList();
    }

    public synchronized void unsubscribe(Feed feed) {
        feeds.remove(feed);
    }

    /** The primary index or a secondary one. */
    public synchronized Index index(String indexName) {
        if (indexName.equals(primaryKey)) {
            return primary;
        }
        if (indexDefinition(indexName).geo()) {
            throw ReqlError.logic("Index `" + indexName + "` is a geospatial index.  Only get_nearest and"
                    + " get_intersecting can use a geospatial index.");
        }
        return Objects.requireNonNull(secondaries.get(indexName)).index;
    }

    public synchronized IndexDefinition indexDefinition(String indexName) {
        Secondary secondary = secondaries.get(indexName);
        if (secondary == null) {
            throw ReqlError.failed("Index `" + indexName + "` was not found on table `" + fullName() + "`.");
        }
        return secondary.definition;
    }

    public synchronized List<Object> indexNames() {
        return List.copyOf(secondaries.keySet());
    }

    public synchronized void createIndex(String indexName, IndexDefinition definition) {
        requireSecondaryName(indexName);
        if (secondaries.containsKey(indexName)) {
            throw ReqlError.failed("Index `" + indexName + "` already exists on table `" + fullName() + "`.");
        }
        Index index = new Index(definition::keys);
        for (Index.Entry entry : read(primary, Range.ALL, false, null, Integer.MAX_VALUE)) {
            index.add(entry.key(), entry.document());
        }
        recordIndexes();
        secondaries.put(indexName, new Secondary(definition, index));
    }

    public synchronized void dropIndex(String indexName) {
        recordIndexes();
        if (secondaries.remove(indexName) == null) {
            throw ReqlError.failed("Index `" + indexName + "` does not exist on table `" + fullName() + "`.");
        }
    }

    public synchronized void renameIndex(String from, String to, boolean overwrite) {
        requireSecondaryName(to);
        if (!secondaries.containsKey(from) || (secondaries.containsKey(to) && !overwrite && !from.equals(to))) {
            throw ReqlError.failed("Index `" + from + "` does not exist or index `" + to + "` already exists on table `"
                    + fullName() + "`.");
        }
        recordIndexes();
        secondaries.put(to, secondaries.remove(from));
    }

    private void requireSecondaryName(String indexName) {
        if (indexName.equals(primaryKey)) {
            throw ReqlError.logic("Index name conflict: `" + indexName + "` is the name of the primary key.");
        }
    }
}
