package org.rethinksql.internal.embedded.store;

import java.util.ArrayList;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;

/** The changes that one changefeed has not yet delivered. */
public final class Feed {
    private static final Obj DROPPED = Obj.of("dropped", true);

    private final BlockingQueue<Obj> queue = new LinkedBlockingQueue<>();
    private final AtomicLong skipped = new AtomicLong();
    private final long capacity;
    private final BiFunction<Object, Object, @Nullable Obj> describe;

    /** {@code describe} turns an old and a new document into an item, or into null for a change of no interest. */
    public Feed(long capacity, BiFunction<Object, Object, @Nullable Obj> describe) {
        this.capacity = capacity;
        this.describe = describe;
    }

    void changed(Object before, Object after) {
        Obj item = describe.apply(before, after);
        if (item != null) {
            queue.add(item);
            if (queue.size() > capacity) {
                skipped.addAndGet(queue.drainTo(new ArrayList<>()) - 1L);
                queue.add(item);
            }
        }
    }

    void tableDropped() {
        queue.add(DROPPED);
    }

    /** Waits for the next item. */
    @SuppressWarnings("ReferenceEquality") // DROPPED is a marker.
    public Obj take() {
        long lost = skipped.getAndSet(0);
        if (lost > 0) {
            return Obj.of("error", "Changefeed cache over array size limit, skipped " + lost + " elements.");
        }
        try {
            Obj item = queue.take();
            if (item == DROPPED) {
                throw ReqlError.failed("Changefeed aborted (table unavailable).");
            }
            return item;
        } catch (InterruptedException e) {
            throw new CancellationException();
        }
    }
}
