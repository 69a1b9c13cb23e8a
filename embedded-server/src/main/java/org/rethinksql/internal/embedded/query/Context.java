package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.ErrorType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Time;
import org.rethinksql.internal.embedded.store.Database;
import org.rethinksql.internal.embedded.store.Store;
import org.rethinksql.internal.embedded.store.Table;

/** What all the terms of one query share: its options, its clock and its changefeeds. */
final class Context {
    static final int DEFAULT_ARRAY_LIMIT = 100_000;

    private final Store store;
    private final Obj options;
    private final Time now = new Time(System.currentTimeMillis() / 1000.0, Time.UTC);
    private final List<Runnable> closers = new ArrayList<>();
    private long arrayLimit = DEFAULT_ARRAY_LIMIT;

    Context(Store store, Obj options) {
        this.store = store;
        this.options = options;
        arrayLimit = positiveOption("array_limit", DEFAULT_ARRAY_LIMIT);
    }

    Store store() {
        return store;
    }

    Time now() {
        return now;
    }

    Database defaultDatabase() {
        Object term = options.find("db");
        return term == null ? store.database("test") : Values.database(evaluate(term));
    }

    long positiveOption(String name, long fallback) {
        Object term = options.find(name);
        long value = term == null ? fallback : Datums.integer(Values.datum(evaluate(term)));
        if (value < 1) {
            throw ReqlError.logic("Illegal " + name.replace("array_limit", "array size limit") + " `" + value
                    + "`.  (Must be >= 1.)");
        }
        return value;
    }

    Object evaluate(Object json) {
        return TermCompiler.compile(json).evaluate(new Scope(this));
    }

    long arrayLimit() {
        return arrayLimit;
    }

    void requireArraySize(int size) {
        if (size > arrayLimit) {
            throw ReqlError.of(ErrorType.RESOURCE_LIMIT, "Array over size limit `" + arrayLimit + "`.");
        }
    }

    List<Object> limited(List<Object> array) {
        requireArraySize(array.size());
        return array;
    }

    /**
     * Throws if the query was cancelled: STOP and a closed connection interrupt its thread. Every source of rows calls
     * this. It never throws while a document is being stored, so that no write is left half done.
     */
    static void checkStopped() {
        if (Thread.currentThread().isInterrupted() && !Table.isWriting()) {
            throw new CancellationException();
        }
    }

    void onClose(Runnable closer) {
        closers.add(closer);
    }

    void close() {
        closers.forEach(Runnable::run);
        closers.clear();
    }
}
