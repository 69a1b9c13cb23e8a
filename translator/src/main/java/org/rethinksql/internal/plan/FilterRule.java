package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.ResidualFilter;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;

/** WHERE and HAVING become an index's keys or range and a {@code filter}. */
final class FilterRule {
    private final List<Expr> pushed = new ArrayList<>();
    private final List<Expr> remaining = new ArrayList<>();
    private final Map<Slot, SlotLocation> cells;
    private final ReqlValues scope;
    private String reason = "";

    private FilterRule(Map<Slot, SlotLocation> cells, ReqlValues scope) {
        this.cells = cells;
        this.scope = scope;
    }

    static Map<Slot, SlotLocation> cells(Rel.Leaf leaf, @Nullable TableSchema table) {
        Map<Slot, SlotLocation> cells = new HashMap<>();
        for (Rel.Column column : leaf.columns()) {
            boolean present =
                    table != null && (column.path().isEmpty() || column.path().equals(List.of(table.keyField())));
            cells.put(
                    column.slot(),
                    new SlotLocation(
                            List.of(),
                            column.path(),
                            !present,
                            SlotLocation.Text.of(column.slot().type()),
                            column.sampled()));
        }
        return cells;
    }

    static FilterPushdownResult onTable(Rel.Scan scan, List<Expr> conjuncts, ReqlValues scope) {
        TableSchema table = scan.table();
        FilterRule rule = new FilterRule(cells(scan, table), scope);
        AccessPath access = rule.access(table, conjuncts);
        List<Expr> settled = access.settled();
        List<Expr> open = Lists.filter(conjuncts, each -> !settled.contains(each));
        if (access.index() == null && !conjuncts.isEmpty()) {
            rule.noteSparseFields(table);
            open = rule.worthSending(table, open);
        }
        boolean lookedUp = access.grade().compareTo(AccessPath.Grade.KEYS) <= 0;
        rule.sort(open, lookedUp && settled.isEmpty() ? 1 : RowEstimates.filtered(scan, settled));
        return new FilterPushdownResult(rule.selection(scan, access), rule.remaining, rule.reason);
    }

    private AccessPath access(TableSchema table, List<Expr> conjuncts) {
        AccessPath access = new IndexChoice(table, cells, scope).best(conjuncts);
        return access.index() == null ? MultiIndexChoice.best(table, cells, conjuncts) : access;
    }

    private void noteSparseFields(TableSchema table) {
        cells.replaceAll((slot, cell) -> !cell.path().isEmpty()
                        && CostModel.isSparse(
                                scope.strategy(), table, cell.path().get(0))
                ? cell.asSparse()
                : cell);
    }

    /** Keeps back the conditions that the client tests sooner, unless the caller needs them all on the server. */
    private List<Expr> worthSending(TableSchema table, List<Expr> conjuncts) {
        List<Expr> sent = new ArrayList<>();
        for (Expr conjunct : conjuncts) {
            if (scope.isBlocking() || CostModel.filterOnServer(scope.strategy(), table, conjunct)) {
                sent.add(conjunct);
            } else {
                leave(conjunct, NotPushable.slower());
            }
        }
        return sent;
    }

    private Fragment selection(Rel.Scan scan, AccessPath access) {
        TableSchema table = scan.table();
        List<Expr> met = Lists.concat(access.settled(), pushed);
        UnaryOperator<Term> residual = test(pushed);
        Term single = access.single();
        if (single != null && residual != null) {
            single = single.let(
                    "row",
                    row -> Reql.branch(
                            row.ne(null).call(TermType.AND, residual.apply(row).orElse(false)), row, null));
        }
        Set<String> fields = scope.strategy().trusting()
                ? Set.of()
                : new HashSet<>(
                        Lists.map(table.columns(), column -> column.path().get(0)));
        return new Fragment(
                Fragment.filtered(access.term(), residual),
                cells,
                RowEstimates.filtered(scan, met),
                ScanSummary.of(table, access.index()),
                single,
                new Fragment.Selection(table, access, test(met), residual, access.index() == null ? sieve(scan) : null),
                fields);
    }

    private @Nullable ResidualFilter sieve(Rel.Scan scan) {
        TableSchema table = scan.table();
        if (pushed.isEmpty()
                || pushed.stream().anyMatch(Trees::hasSubquery)
                || !CostModel.sieveInClient(scope.strategy(), table, pushed.get(0))) {
            return null;
        }
        Expr condition = Logic.and(pushed);
        Set<Slot> read = Trees.freeSlots(condition);
        Term whole = Index.whole(table);
        UnaryOperator<Term> test = test(pushed);
        return scan.outputs().containsAll(read)
                ? new ResidualFilter(
                        whole,
                        table.keyField(),
                        condition,
                        Lists.filter(scan.columns(), column -> read.contains(column.slot())),
                        keys -> Fragment.filtered(whole.call(TermType.GET_ALL, keys.toArray()), test))
                : null;
    }

    static FilterPushdownResult on(Fragment input, List<Expr> conjuncts, ReqlValues scope) {
        FilterRule rule = new FilterRule(input.cells(), scope);
        rule.sort(conjuncts, input.rows());
        Fragment fragment = rule.pushed.isEmpty()
                ? input
                : input.some(Fragment.filtered(input.term(), rule.test(rule.pushed)), input.rows());
        return new FilterPushdownResult(fragment, rule.remaining, rule.reason);
    }

    /** Sorts conditions into those that ReQL takes and the rest. */
    private void sort(List<Expr> conjuncts, double rows) {
        for (Expr conjunct : conjuncts) {
            try {
                if (Trees.hasSubquery(conjunct) && !CostModel.subqueryOnServer(scope.strategy(), rows)) {
                    throw NotPushable.slower();
                }
                scope.over(cells, Reql.variable("row")).conditions().keeps(conjunct);
                pushed.add(conjunct);
            } catch (NotPushable refusal) {
                leave(conjunct, refusal);
            }
        }
    }

    private void leave(Expr conjunct, NotPushable why) {
        remaining.add(conjunct);
        reason = why.reason();
    }

    private @Nullable UnaryOperator<Term> test(List<Expr> conjuncts) {
        return conjuncts.isEmpty()
                ? null
                : row -> scope.over(cells, row).conditions().keeps(Logic.and(conjuncts));
    }
}
