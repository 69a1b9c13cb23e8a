package org.rethinksql.internal.catalog;

import org.rethinksql.internal.schema.TableName;

/** The caches of one connection: the account's, and a private one for its temporary tables. */
record SessionCaches(AccountCache shared, AccountCache temporary) {
    AccountCache of(String database) {
        return database.equals(TableName.TEMPORARY) ? temporary : shared;
    }

    /** Makes what is cached stale, after DDL in this database. */
    void expire(String database) {
        if (database.equals(TableName.TEMPORARY)) {
            temporary.snapshots.clear();
        } else {
            AccountCache.expireAll();
        }
    }
}
