package org.rethinksql.internal.plan;

import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;

/** What has been measured about the link to the server and about its tables. It guides a plan, never an answer. */
public interface PlanStatistics {
    /** A link so fast that sending costs nothing, to tables whose documents all have every field. */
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
