package org.rethinksql.internal.migration.verify;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.migration.model.Mapping;

/** Reads one of the two databases that are compared. */
interface Side {
    /** Gives every row of a mapping to the sink. */
    void read(Mapping mapping, Sink sink) throws SQLException;

    @FunctionalInterface
    interface Sink {
        /**
         * One row.
         *
         * @param cells the canonical text of each column
         * @param extras what else the row holds, by name
         */
        void accept(int pair, List<String> cells, Map<String, String> extras);
    }
}
