package org.rethinksql.internal.embedded.store;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.Special;

/** Documents in the order of a key. Its table's lock guards it. */
public final class Index {
    /** One document under one key. The position tells apart equal keys in a multi index. */
    public record Entry(Object key, Object primaryKey, int position, Obj document) {}

    private final NavigableSet<Entry> entries = new TreeSet<>(Index::compare);
    private final Function<Obj, List<Object>> keys;

    Index(Function<Obj, List<Object>> keys) {
        this.keys = keys;
    }

    private static int compare(Entry a, Entry b) {
        int order = Datums.compare(a.key, b.key);
        if (order == 0) {
            order = Datums.compare(a.primaryKey, b.primaryKey);
        }
        return order == 0 ? Integer.compare(a.position, b.position) : order;
    }

    public List<Object> keysOf(Obj document) {
        return keys.apply(document);
    }

    int size() {
        return entries.size();
    }

    void add(Object primaryKey, Obj document) {
        forEachEntry(primaryKey, document, entries::add);
    }

    void remove(Object primaryKey, Obj document) {
        forEachEntry(primaryKey, document, entries::remove);
    }

    private void forEachEntry(Object primaryKey, Obj document, Consumer<Entry> action) {
        int position = 0;
        for (Object key : keysOf(document)) {
            action.accept(new Entry(key, primaryKey, position++, document));
        }
    }

    /** Up to {@code limit} entries of a range, following the entry {@code after} if there is one. */
    List<Entry> read(Range range, boolean descending, @Nullable Entry after, int limit) {
        Entry start = after != null
                ? after
                : descending ? edge(range.high(), range.highClosed()) : edge(range.low(), !range.lowClosed());
        List<Entry> found = new ArrayList<>();
        for (Entry entry : (descending ? entries.descendingSet() : entries).tailSet(start, false)) {
            if (found.size() == limit || !range.contains(entry.key)) {
                break;
            }
            found.add(entry);
        }
        return found;
    }

    /** A search bound that sorts just above, or just below, every entry with this key. */
    private static Entry edge(Object key, boolean above) {
        return new Entry(key, above ? Special.MAXVAL : Special.MINVAL, 0, Obj.EMPTY);
    }
}
