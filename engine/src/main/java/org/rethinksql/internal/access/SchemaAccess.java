package org.rethinksql.internal.access;

import java.time.Duration;
import java.util.List;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * What a schema migration tool such as Flyway needs besides SQL: uncached listings, and a lock between applications.
 *
 * <p>No signature here may name a third-party type. The all-in-one jar relocates those, and the Flyway plug-in is not
 * part of that jar.
 */
public interface SchemaAccess {
    /** The names of a database's objects. Child tables and the driver's own tables are left out. */
    record Contents(List<String> tables, List<String> views, List<String> sequences, List<String> types) {}

    static SchemaAccess of(ReqlClient client, ServerCatalog catalog) {
        return new ServerSchemas(client, catalog);
    }

    /** Drops what the connection has cached about a database, because another application may have changed it. */
    void refresh(String database);

    boolean databaseExists(String database);

    /** If another application is still creating the table, this waits for it. */
    boolean tableExists(TableName table);

    /** Empty if the database does not exist. */
    Contents contents(String database);

    /**
     * Takes the lock on a table if nobody holds it or its lease has expired, by the server's clock. The lock is
     * advisory: it keeps out only those who ask for it.
     *
     * @param holder identifies the caller, and must be unique
     * @return whether the caller now holds the lock
     */
    boolean tryLock(TableName table, String holder, Duration lease);

    /** Starts the lease again. Returns false if another holder has taken the lock meanwhile. */
    boolean renewLock(TableName table, String holder, Duration lease);

    /** Releases the lock, unless another holder has taken it. */
    void unlock(TableName table, String holder);
}
