package org.rethinksql.internal.write;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableName;

/** A connection's transaction: its writes are buffered, and nobody else sees them before the commit. */
public interface Transaction {
    boolean autoCommit();

    /** Turning auto-commit on commits the open transaction. */
    void setAutoCommit(boolean autoCommit);

    void commit();

    void rollback();

    /** Sets a savepoint. A later one with the same name hides this one until it is released. */
    void savepoint(String name);

    void rollbackTo(String savepoint);

    void release(String savepoint);

    /** The documents of a table that are written but not committed, by key; null stands for a deleted one. */
    Map<Object, @Nullable Map<String, @Nullable Object>> pending(TableName table);
}
