package org.rethinksql.internal.bind;

import java.util.List;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.value.Lists;

/**
 * A query's tree, whose first outputs are its columns.
 *
 * @param watched the tables of FOR UPDATE; their documents are the outputs after the columns
 * @param starred the inferred tables whose columns the query selects with {@code *}
 */
public record BoundQuery(Rel rel, List<ResultColumn> columns, List<LockedRead> watched, List<TableSchema> starred) {
    public BoundQuery(Rel rel, List<ResultColumn> columns, List<LockedRead> watched) {
        this(rel, columns, watched, List.of());
    }

    static BoundQuery of(Rel rel) {
        return new BoundQuery(
                rel, Lists.map(rel.outputs(), slot -> ResultColumn.computed(slot.name(), slot.type())), List.of());
    }

    /** This query, with the starred tables of the query that supplies its column names. */
    BoundQuery namedBy(BoundQuery other) {
        return new BoundQuery(rel, columns, watched, other.starred());
    }

    public BoundQuery with(Rel other) {
        return new BoundQuery(other, columns, watched, starred);
    }
}
