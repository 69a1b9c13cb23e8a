package org.rethinksql.internal.syntax;

import java.util.List;
import org.rethinksql.internal.schema.Name;

/**
 * FOR UPDATE, FOR SHARE, or a table hint that locks.
 *
 * @param tables those that OF names, or none for all
 * @param seconds the limit that Oracle's {@code WAIT n} sets on the wait, or 0 for none
 */
public record RowLock(boolean exclusive, List<Name> tables, Wait waits, long seconds, Extent extent) {

    /** From the weakest to the one that prevails if two clauses lock one table. */
    public enum Wait {
        WAIT,
        SKIP_LOCKED,
        NOWAIT
    }

    /** What is locked, from least to most. */
    public enum Extent {
        ROWS,
        /** The rows, or the table if the query groups them, so that a count or a maximum stays true. */
        ROWS_OR_TABLE,
        TABLE
    }

    /** The lock that does the work of both. */
    public RowLock with(RowLock other) {
        return new RowLock(
                exclusive || other.exclusive,
                tables,
                waits.compareTo(other.waits) > 0 ? waits : other.waits,
                Math.max(seconds, other.seconds),
                extent.compareTo(other.extent) > 0 ? extent : other.extent);
    }

    public RowLock onWholeTable() {
        return new RowLock(exclusive, tables, waits, seconds, Extent.TABLE);
    }
}
