package org.rethinksql.internal.plan;

import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;

/** Statistics about the tables and the link to the server. They may change a plan, but never an answer. */
public interface PlanStatistics {
    /** Statistics for a link that costs nothing, and for tables whose documents all have every field. */
    PlanStatistics NONE = new PlanStatistics() {
        @Override
        public double microsToSend(TableName table) {
            return 0;
        }

        @Override
        public boolean isSparse(TableName table, String field) {
            return false;
        }
    };

    /** An estimate of the table's row count. The default is the server's estimate, which the catalog holds. */
    default long rows(TableSchema table) {
        return table.estimatedRows();
    }

    /** The microseconds that one of the table's documents takes to cross the link. */
    double microsToSend(TableName table);

    /** Whether many of the table's documents lack the field. */
    boolean isSparse(TableName table, String field);
}
