package org.rethinksql.internal.catalog;

import java.time.Duration;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.config.Target;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.ReqlClient;

/** Reads the snapshots of databases, and shares them for a moment with the account's other connections. */
public final class Snapshots {
    /** How long names, declarations and indexes are trusted, and so how long another JVM's DDL can go unnoticed. */
    static final Duration LIFETIME = Duration.ofSeconds(1);

    private final ReqlClient client;
    private final AccountCache cache;
    private final DeclarationStore store;
    private final long lifetimeNanos;
    private final boolean remote;

    Snapshots(ReqlClient client, AccountCache cache, DeclarationStore store, Settings settings) {
        this.client = client;
        this.cache = cache;
        this.store = store;
        this.lifetimeNanos = lifetimeNanos(settings);
        this.remote = settings.target() instanceof Target.Network;
    }

    static long lifetimeNanos(Settings settings) {
        return settings.schemaCacheSeconds() == 0 ? 0 : LIFETIME.toNanos();
    }

    /** A database as it was at most {@link #LIFETIME} ago. */
    Snapshot recent(String database) {
        Snapshot known = cache.snapshots.get(database);
        return known != null && known.isWithin(lifetimeNanos) ? known : reread(database);
    }

    /** For a caller about to ask for this table. If it was asked for last time, it costs no round trip of its own. */
    Snapshot recent(String database, Name table) {
        Snapshot known = cache.snapshots.get(database);
        String name = known == null || known.isWithin(lifetimeNanos) ? null : known.storedUnder(table);
        if (name == null) {
            return recent(database);
        }
        return TableFinder.ifReadable(() -> share(Snapshot.readWith(store, new TableName(database, name))))
                .orElseGet(() -> reread(database));
    }

    /** A database as it is now. */
    public Snapshot reread(String database) {
        return share(Snapshot.read(store, database));
    }

    private Snapshot share(Snapshot snapshot) {
        cache.snapshots.put(snapshot.database(), snapshot);
        return snapshot;
    }

    /** Lists the names anew, but keeps the cached snapshot, with all it has read, if they are the same. */
    Snapshot relist(String database) {
        Snapshot known = cache.snapshots.get(database);
        Snapshot latest = Snapshot.read(store, database);
        if (known != null
                && known.isWithin(lifetimeNanos)
                && known.names().equals(latest.names())
                && known.declarations().revision().equals(latest.declarations().revision())) {
            return known;
        }
        return share(latest);
    }

    /** A snapshot in which this table is not being created or altered. */
    public Snapshot awaitDdl(Snapshot snapshot, String table) {
        Snapshot current = snapshot;
        PendingDdl work = current.unfinished(table);
        while (work != null && work.blocksUse()) {
            if (!work.isRecent()) {
                current = reread(current.database());
                if (work.equals(current.unfinished(table))) {
                    throw PendingDdl.refusal(new TableName(current.database(), table));
                }
            } else {
                Polling.sleep(LIFETIME.dividedBy(20));
                current = reread(current.database());
            }
            work = current.unfinished(table);
        }
        return current;
    }

    public StoredTable stored(Snapshot snapshot, String table) {
        return snapshot.stored(client, store, table);
    }

    StoredTable stored(TableName table) {
        return stored(recent(table.database()), table.name());
    }

    /** Waits until whatever other processes have cached about the declarations is out of date. */
    public void awaitOtherProcesses() {
        if (remote) {
            Polling.sleep(LIFETIME.plus(LIFETIME.dividedBy(10)));
        }
    }

    /** Makes every connection of this JVM look again, after DDL. */
    public static void expireAll() {
        AccountCache.expireAll();
    }
}
