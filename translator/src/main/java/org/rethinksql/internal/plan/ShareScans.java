package org.rethinksql.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.RemoteQuery;
import org.rethinksql.internal.tree.ResidualFilter;
import org.rethinksql.internal.tree.SharedQuery;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** Rewrites a finished plan so that several full scans of one large table read from a single scan. */
final class ShareScans {
    /** A path in a document and the type it is decoded as. Columns that agree in these have the same values. */
    private record ColumnKey(List<String> path, SqlType type) {
        static ColumnKey of(Rel.Column column) {
            return new ColumnKey(column.path(), column.slot().type());
        }
    }

    private record Scan(SharedQuery query, List<ColumnKey> columnKeys) {}

    private final Map<Term, Scan> scans = new HashMap<>();
    private final IdentityHashMap<Rel, String> reasons;

    private ShareScans(IdentityHashMap<Rel, String> reasons) {
        this.reasons = reasons;
    }

    /** {@code reasons} receives the EXPLAIN reasons of the operators that this rule rebuilds. */
    static Rel apply(Rel plan, IdentityHashMap<Rel, String> reasons) {
        Map<Term, List<Rel.Remote>> byTable = new HashMap<>();
        collect(plan, byTable);
        ShareScans rule = new ShareScans(reasons);
        byTable.forEach((table, readers) -> {
            if (readers.size() > 1) {
                rule.scans.put(table, merged(readers));
            }
        });
        return rule.scans.isEmpty() ? plan : rule.rewritten(plan);
    }

    /**
     * A scan with lookups is not shared, because a join may still narrow it to a few keys. A shared scan decodes every
     * document, so it cannot pass a mistyped value to the server as a residual filter does. Only comparisons of two
     * fields give that up.
     */
    private static boolean isShareable(RemoteQuery query) {
        ResidualFilter filter = query.residualFilter();
        return query.sendsWholeTable()
                && query.lookups().isEmpty()
                && (filter == null
                        ? query.rows() > CostModel.FEW_ROWS
                        : Logic.conjuncts(filter.condition()).stream().allMatch(CostModel::comparesFields));
    }

    /** The columns that a reader needs from the shared scan: its outputs, and those of its residual filter. */
    private static List<Rel.Column> needed(Rel.Remote reader) {
        ResidualFilter filter = reader.query().residualFilter();
        return filter == null
                ? reader.columns()
                : Lists.concat(
                        reader.columns(),
                        Lists.filter(
                                filter.columns(), column -> !reader.outputs().contains(column.slot())));
    }

    private static void collect(Rel rel, Map<Term, List<Rel.Remote>> byTable) {
        if (rel instanceof Rel.Remote remote && isShareable(remote.query())) {
            byTable.computeIfAbsent(remote.query().sent(), table -> new ArrayList<>())
                    .add(remote);
        }
        Lists.concat(Trees.inputs(rel), Trees.subqueries(rel)).forEach(part -> collect(part, byTable));
    }

    private static Scan merged(List<Rel.Remote> readers) {
        Map<ColumnKey, Rel.Column> columns = new LinkedHashMap<>();
        for (Rel.Remote reader : readers) {
            for (Rel.Column column : needed(reader)) {
                columns.putIfAbsent(
                        ColumnKey.of(column), new Rel.Column(column.slot().copy(), column.path()));
            }
        }
        RemoteQuery first = readers.get(0).query();
        Rel.Remote all = new Rel.Remote(
                new RemoteQuery(
                        first.sent(),
                        first.shape(),
                        first.access(),
                        first.rows(),
                        Map.of(),
                        first.splitKey(),
                        null,
                        null),
                List.copyOf(columns.values()));
        return new Scan(new SharedQuery("one " + all.query().access().get(0), all), List.copyOf(columns.keySet()));
    }

    private Rel rewritten(Rel rel) {
        if (rel instanceof Rel.Remote remote) {
            Scan scan = isShareable(remote.query()) ? scans.get(remote.query().sent()) : null;
            return scan == null ? rel : reader(scan, remote);
        }
        Rel result = rel.map(this::rewritten, expr -> Trees.mapSubqueries(expr, this::rewritten));
        reasons.put(result, reasons.get(rel));
        return result;
    }

    private Rel reader(Scan scan, Rel.Remote wanted) {
        List<Slot> slots = Lists.map(scan.query().body().outputs(), Slot::copy);
        Rel rows = new Rel.Project(
                scan.query().read(slots),
                Lists.map(
                        needed(wanted),
                        column -> new Binding(
                                column.slot(),
                                slots.get(scan.columnKeys().indexOf(ColumnKey.of(column)))
                                        .ref())));
        ResidualFilter filter = wanted.query().residualFilter();
        if (filter == null) {
            return rows;
        }
        Rel filtered = rows.filter(filter.condition());
        reasons.put(filtered, NotPushable.slower().reason());
        return new Rel.Project(filtered, Lists.map(wanted.outputs(), Binding::keep));
    }
}
