package org.rethinksql.internal.write;

/** What a change does about a row that breaks a constraint, where it does not simply fail. */
public sealed interface ConflictHandling permits Upsert, ConflictHandling.RowByRow {
    /** MySQL's ways, in which each row is checked before the next is written. */
    enum RowByRow implements ConflictHandling {
        /** Skips a row that breaks a key, a foreign key or a CHECK. */
        IGNORE,
        /** Deletes the rows that hold the new row's keys. */
        REPLACE
    }
}
