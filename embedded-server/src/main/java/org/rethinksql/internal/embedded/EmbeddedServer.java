package org.rethinksql.internal.embedded;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.dump.DumpException;
import org.rethinksql.internal.embedded.dump.DumpReader;
import org.rethinksql.internal.embedded.store.Database;
import org.rethinksql.internal.embedded.store.Journal;
import org.rethinksql.internal.embedded.store.Store;

/** A RethinkDB server in memory. It has no threads until something connects. */
public final class EmbeddedServer {
    private record LoadedDump(String fingerprint, SoftReference<Store> store) {}

    private static final Map<String, EmbeddedServer> NAMED = new ConcurrentHashMap<>();
    private static final Map<Path, LoadedDump> DUMPS = new HashMap<>();

    private final Store store;

    private EmbeddedServer(Store store) {
        this.store = store;
    }

    /** A new server with one empty database, {@code test}. */
    public static EmbeddedServer create() {
        Store store = new Store();
        store.createDatabase("test");
        return new EmbeddedServer(store);
    }

    /** The server of this name, which lives as long as the JVM. */
    public static EmbeddedServer named(String name) {
        return NAMED.computeIfAbsent(name, unused -> create());
    }

    /**
     * A read-only server that holds a dump. Callers share one copy until the dump's files change.
     *
     * @throws DumpException if the dump cannot be read whole
     */
    public static EmbeddedServer ofDump(Path dump) {
        Path key = dump.toAbsolutePath().normalize();
        String fingerprint = DumpReader.fingerprint(dump);
        synchronized (DUMPS) {
            LoadedDump loaded = DUMPS.get(key);
            Store store = loaded != null && loaded.fingerprint.equals(fingerprint) ? loaded.store.get() : null;
            if (store == null) {
                store = DumpLoader.load(dump);
                store.makeReadOnly();
                DUMPS.put(key, new LoadedDump(fingerprint, new SoftReference<>(store)));
            }
            return new EmbeddedServer(store);
        }
    }

    /**
     * Adds the tables of a dump: all of them, or none.
     *
     * @throws DumpException if the dump cannot be read whole, or one of its tables exists already
     */
    public void load(Path dump) {
        try {
            store.adopt(DumpLoader.load(dump));
        } catch (ReqlError e) {
            throw new DumpException(dump, e.getMessage(), e);
        }
    }

    /** A new server that holds one empty database, measures its documents, and can undo changes. */
    public static EmbeddedServer withJournal(String database) {
        Store store = new Store();
        store.createDatabase(database);
        store.journal();
        return new EmbeddedServer(store);
    }

    /** Like the three methods below, this needs a server {@link #withJournal}. See {@link Journal}. */
    public int mark() {
        return store.journal().mark();
    }

    public void undoTo(int mark) {
        store.journal().undoTo(mark);
    }

    public void forgetMarks() {
        store.journal().forget();
    }

    public long storedBytes() {
        return store.journal().bytes();
    }

    public Link connect() {
        return Link.to(store);
    }

    /** Listens on a loopback port, or on any free one if {@code port} is 0. */
    public Listener listen(int port) throws IOException {
        return Listener.open(store, port);
    }

    /** The names of the databases, in order, without the system's own. */
    public List<String> databases() {
        return store.databases().stream().map(Database::name).toList();
    }
}
