package org.rethinksql.internal.plan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.bind.BoundQuery;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;

/**
 * Finds the top-level fields of a table that a statement's outcome depends on. A ReQL application may write the others while a
 * transaction has the row. Each method gives null if the statement may depend on all.
 */
public final class FieldsRead {
    private FieldsRead() {}

    /** The fields of its target that a change reads, before it is planned. */
    public static @Nullable Set<String> by(BoundChange change) {
        if (change.document() == null || change.returning() != null) {
            return null;
        }
        Set<Slot> used = new HashSet<>();
        change.map(change.rows(), expr -> {
            Trees.addFreeSlots(expr, used);
            return expr;
        });
        return of(
                change.table().name(), change.rows(), Lists.filter(change.rows().outputs(), used::contains));
    }

    /** The fields of a table that a query reads, before it is planned. */
    public static @Nullable Set<String> by(BoundQuery query, TableName table) {
        return of(
                table,
                query.rel(),
                query.rel().outputs().subList(0, query.columns().size()));
    }

    private static @Nullable Set<String> of(TableName table, Rel rel, List<Slot> wanted) {
        List<Rel.Scan> scans = new ArrayList<>();
        addScans(PruneColumns.exactly(rel, wanted), table, scans);
        List<Rel.Column> columns =
                scans.stream().flatMap(scan -> scan.columns().stream()).toList();
        return scans.isEmpty()
                        || columns.stream().anyMatch(column -> column.path().isEmpty())
                ? null
                : columns.stream().map(column -> column.path().get(0)).collect(Collectors.toSet());
    }

    private static void addScans(Rel rel, TableName table, List<Rel.Scan> scans) {
        if (rel instanceof Rel.Scan scan && scan.table().name().equals(table)) {
            scans.add(scan);
        }
        Trees.inputs(rel).forEach(input -> addScans(input, table, scans));
    }
}
