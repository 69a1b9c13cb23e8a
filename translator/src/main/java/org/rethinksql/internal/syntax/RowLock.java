package org.rethinksql.internal.syntax;

import java.util.List;
import org.rethinksql.internal.schema.Name;

/**
 * FOR UPDATE or FOR SHARE.
 *
 * @param tables those that OF names, or none for all
 */
public record RowLock(boolean exclusive, List<Name> tables, Wait waits) {
    public enum Wait {
        WAIT,
        NOWAIT,
        SKIP_LOCKED
    }
}
