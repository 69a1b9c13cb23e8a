package org.rethinksql.internal.catalog;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.config.Target;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.ReqlClient;

/** Reads snapshots of databases, and caches each briefly for all of the account's connections. */
public final class Snapshots {
    /** How long names, declarations and indexes are trusted, and so how long another JVM's DDL can go unnoticed. */
    static final Duration LIFETIME = Duration.ofSeconds(1);

    private final ReqlClient client;
    private final SessionCaches caches;
    private final DeclarationStore store;
    private final long lifetimeNanos;
    private final long sampleLifetimeNanos;
    private final boolean remote;

    Snapshots(ReqlClient client, SessionCaches caches, DeclarationStore store, Settings settings) {
        this.client = client;
        this.caches = caches;
        this.store = store;
        this.lifetimeNanos = lifetimeNanos(settings);
        this.sampleLifetimeNanos = TimeUnit.SECONDS.toNanos(settings.schemaCacheSeconds());
        this.remote = settings.target() instanceof Target.Network;
    }

    static long lifetimeNanos(Settings settings) {
        return settings.schemaCacheSeconds() == 0 ? 0 : LIFETIME.toNanos();
    }

    /** A database as it was at most {@link #LIFETIME} ago. */
    public Snapshot recent(String database) {
        Snapshot known = caches.of(database).snapshots.get(database);
        return known != null && known.isWithin(lifetimeNanos) ? known : reread(database);
    }

    /** Like {@link #recent(String)}. If the expired snapshot had read this table, one round trip refreshes both. */
    Snapshot recent(String database, Name table) {
        Snapshot known = caches.of(database).snapshots.get(database);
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
        caches.of(snapshot.database()).snapshots.put(snapshot.database(), snapshot);
        return snapshot;
    }

    /** Reads the names again. If nothing has changed, it keeps the cached snapshot and the indexes that it has read. */
    Snapshot relist(String database) {
        return relist(database, lifetimeNanos);
    }

    /** For a listing of a database that the session does not use, in which indexes may be as old as a sample. */
    Snapshot relistUnused(String database) {
        return relist(database, sampleLifetimeNanos);
    }

    private Snapshot relist(String database, long keptNanos) {
        Snapshot known = caches.of(database).snapshots.get(database);
        Snapshot latest = Snapshot.read(store, database);
        if (known != null
                && known.isWithin(keptNanos)
                && known.names().equals(latest.names())
                && known.declarations().revision().equals(latest.declarations().revision())) {
            return known;
        }
        return share(latest);
    }

    /**
     * Waits until this table is not being created or altered, and returns a snapshot from then. It fails if the DDL is
     * too old to wait for.
     */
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

    /** Waits until other processes' cached declarations have expired. */
    public void awaitOtherProcesses(TableName table) {
        if (remote && !table.isTemporary()) {
            Polling.sleep(LIFETIME.plus(LIFETIME.dividedBy(10)));
        }
    }

    /** Expires the snapshots of a database, for every connection in this JVM. DDL calls this. */
    public void expire(String database) {
        caches.expire(database);
    }
}
