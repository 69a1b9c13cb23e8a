package org.rethinksql.internal.access;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.catalog.IndexDefinitions;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.TableName;

/**
 * A RethinkDB table as the server, or a dump, describes it.
 *
 * @param id the server's id for the table, or "" in a dump
 * @param estimatedRows 0 if it is not known
 */
public record TableInfo(TableName name, String id, String keyField, List<Index> indexes, long estimatedRows) {
    /**
     * A secondary index.
     *
     * @param function the server's own encoding of its definition, from which any index can be created again
     */
    public record Index(IndexSchema schema, @Nullable Object function, boolean geo) {
        /** From one item of {@code indexStatus()}. */
        static Index of(Fields status) {
            return new Index(IndexDefinitions.parse(status.map()), status.get("function"), status.flag("geo"));
        }
    }
}
