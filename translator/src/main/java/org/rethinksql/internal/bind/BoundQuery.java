package org.rethinksql.internal.bind;

import java.util.List;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Rel;

/**
 * A query's tree, whose first outputs are its columns.
 *
 * @param watched under FOR UPDATE, the tables whose documents are the remaining outputs
 * @param starred the sampled tables whose columns it takes with {@code *}
 */
public record BoundQuery(Rel rel, List<ResultColumn> columns, List<TableSchema> watched, List<TableSchema> starred) {
    public BoundQuery(Rel rel, List<ResultColumn> columns, List<TableSchema> watched) {
        this(rel, columns, watched, List.of());
    }

    static BoundQuery of(Rel rel) {
        return new BoundQuery(
                rel, Lists.map(rel.outputs(), slot -> ResultColumn.computed(slot.name(), slot.type())), List.of());
    }

    /** This query, as one that takes its column names from another. */
    BoundQuery namedBy(BoundQuery other) {
        return new BoundQuery(rel, columns, watched, other.starred());
    }

    public BoundQuery with(Rel other) {
        return new BoundQuery(other, columns, watched, starred);
    }
}
