package org.rethinksql.benchmarks;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** The loaded databases of a run. They are dropped at its end, unless they are kept for the next. */
final class Databases implements AutoCloseable {
    interface Loader {
        void load(String database) throws Exception;
    }

    /** This table is created last, so a database without it is an interrupted load. */
    private static final String MARKER_TABLE = "benchmark_loaded";

    private final boolean keep;
    private final List<String> toDrop = new ArrayList<>();

    Databases(boolean keep) {
        this.keep = keep;
    }

    /** The name of a database that holds what the loader makes. */
    String loaded(String contents, Loader loader) throws Exception {
        String name = keep ? "benchmark_" + contents : TestServer.uniqueName("benchmark");
        if (holds(Reql.op(TermType.DB_LIST), name)) {
            if (!holds(Reql.db(name).call(TermType.TABLE_LIST), MARKER_TABLE)) {
                throw new IllegalStateException("The database " + name + " is not a finished load. Drop it first");
            }
            return name;
        }
        System.err.println("Loading " + name);
        TestServer.REAL.run(Reql.op(TermType.DB_CREATE, name));
        toDrop.add(name);
        loader.load(name);
        TestServer.REAL.run(Reql.db(name).call(TermType.TABLE_CREATE, MARKER_TABLE));
        if (keep) {
            toDrop.remove(name);
        }
        return name;
    }

    private static boolean holds(Term list, String name) {
        return ((List<?>) TestServer.REAL.run(list)).contains(name);
    }

    @Override
    public void close() {
        toDrop.forEach(name -> TestServer.REAL.run(Reql.op(TermType.DB_DROP, name)));
    }
}
