package org.rethinksql.internal.write;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableName;

/** A connection's writes that nobody else sees yet. */
public interface Transaction {
    boolean autoCommit();

    /** Turning auto-commit on commits. */
    void setAutoCommit(boolean autoCommit);

    void commit();

    void rollback();

    /** Marks the present state. A later mark with the same name hides this one until it is released. */
    void savepoint(String name);

    void rollbackTo(String savepoint);

    void release(String savepoint);

    /** The documents of a table that are written but not committed, by key; null stands for a deleted one. */
    Map<Object, @Nullable Map<String, @Nullable Object>> pending(TableName table);
}
