package org.rethinksql.internal.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;

/**
 * What a fragment reads.
 *
 * @param access how it reaches each table, for EXPLAIN
 * @param scans whether it reads some table whole
 */
record ScanSummary(List<String> access, List<TableName> tables, boolean scans) {
    static final ScanSummary NOTHING = new ScanSummary(List.of(), List.of(), false);

    static ScanSummary of(TableSchema table, @Nullable Index index) {
        return new ScanSummary(
                List.of(index == null ? "scan of " + table.name() : index.toString()),
                List.of(table.name()),
                index == null);
    }

    ScanSummary and(ScanSummary other) {
        return new ScanSummary(
                Lists.concat(access, Lists.filter(other.access, each -> !access.contains(each))),
                Lists.concat(tables, other.tables),
                scans || other.scans);
    }
}
