package org.rethinksql.internal.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Lists;

/**
 * What a fragment reads.
 *
 * @param access how it reaches each table, for EXPLAIN
 * @param scans whether it reads some table whole
 */
record Reads(List<String> access, List<TableName> tables, boolean scans) {
    static final Reads NOTHING = new Reads(List.of(), List.of(), false);

    static Reads of(TableSchema table, @Nullable Index index) {
        return new Reads(
                List.of(index == null ? "scan of " + table.name() : index.toString()),
                List.of(table.name()),
                index == null);
    }

    Reads and(Reads other) {
        return new Reads(
                Lists.concat(access, Lists.filter(other.access, each -> !access.contains(each))),
                Lists.concat(tables, other.tables),
                scans || other.scans);
    }
}
