package org.rethinksql.internal.embedded.store;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.Binary;
import org.rethinksql.internal.embedded.datum.Obj;

/** Measures the documents of a store, and records changes so that they can be undone. It suits a store with one client. */
public final class Journal {
    private record Entry(Runnable undo, long keptBytes) {}

    private final List<Entry> entries = new ArrayList<>();
    private boolean recording;
    private long bytes;

    /** Starts recording if need be, and returns the position that {@link #undoTo} comes back to. */
    public synchronized int mark() {
        recording = true;
        return entries.size();
    }

    /** Undoes the changes since a mark, newest first. No query may write meanwhile. */
    public void undoTo(int mark) {
        for (Entry last = removeAfter(mark); last != null; last = removeAfter(mark)) {
            last.undo().run();
        }
    }

    private synchronized @Nullable Entry removeAfter(int mark) {
        Entry last = entries.size() > mark ? entries.remove(entries.size() - 1) : null;
        bytes -= last == null ? 0 : last.keptBytes();
        return last;
    }

    /** Stops recording, and keeps the changes. */
    public synchronized void forget() {
        entries.forEach(entry -> bytes -= entry.keptBytes());
        entries.clear();
        recording = false;
    }

    /** An estimate of the heap that the documents take, with those that are kept only for undoing. */
    public synchronized long bytes() {
        return bytes;
    }

    synchronized void grew(long more) {
        bytes += more;
    }

    synchronized void record(Runnable undo, long keptBytes) {
        if (recording) {
            entries.add(new Entry(undo, keptBytes));
            bytes += keptBytes;
        }
    }

    static long sizeOf(Object datum) {
        if (datum instanceof Obj object) {
            return 120 + sizeOf(object.values());
        } else if (datum instanceof List<?> items) {
            return 24 + items.stream().mapToLong(item -> 8 + sizeOf(item)).sum();
        } else if (datum instanceof Binary binary) {
            return sizeOf(binary.octets());
        }
        return datum instanceof String text ? 40 + 2L * text.length() : 24;
    }
}
