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
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;

/** WHERE and HAVING become an index's keys or range and a {@code filter}. */
final class FilterRule {
    private final List<Expr> pushed = new ArrayList<>();
    private final List<Expr> remaining = new ArrayList<>();
    private final Map<Slot, Cell> cells;
    private final ReqlValues scope;
    private String reason = "";

    private FilterRule(Map<Slot, Cell> cells, ReqlValues scope) {
        this.cells = cells;
        this.scope = scope;
    }

    static Map<Slot, Cell> cells(Rel.Leaf leaf, @Nullable TableSchema table) {
        Map<Slot, Cell> cells = new HashMap<>();
        for (Rel.Column column : leaf.columns()) {
            boolean present =
                    table != null && (column.path().isEmpty() || column.path().equals(List.of(table.keyField())));
            cells.put(
                    column.slot(),
                    new Cell(
                            List.of(),
                            column.path(),
                            !present,
                            Cell.Text.of(column.slot().type()),
                            column.sampled()));
        }
        return cells;
    }

    static Taken onTable(Rel.Scan scan, List<Expr> conjuncts, ReqlValues scope) {
        TableSchema table = scan.table();
        FilterRule rule = new FilterRule(cells(scan, table), scope);
        Access access = new IndexChoice(table, rule.cells, scope).best(conjuncts);
        if (access.index() == null) {
            access = MultiIndexChoice.best(table, rule.cells, conjuncts);
        }
        if (access.index() == null && !conjuncts.isEmpty() && table.estimatedRows() > Costs.FEW_ROWS) {
            PlanStatistics statistics = scope.strategy().statistics();
            rule.cells.replaceAll((slot, cell) -> !cell.path().isEmpty()
                            && statistics.isSparse(table.name(), cell.path().get(0))
                    ? cell.asSparse()
                    : cell);
        }
        List<Expr> settled = access.settled();
        double reached = Estimates.filtered(scan, settled);
        boolean lookedUp = access.grade().compareTo(Access.Grade.KEYS) <= 0;
        List<Expr> open = Lists.filter(conjuncts, each -> !settled.contains(each));
        if (access.index() == null
                && !scope.isBlocking()
                && open.stream().anyMatch(FilterRule::comparesFields)
                && !Costs.compareFieldsOnServer(scope.strategy(), table)) {
            open.removeIf(each -> comparesFields(each) && rule.remaining.add(each));
            rule.reason = Refusal.slower().reason();
        }
        rule.sort(open, lookedUp && settled.isEmpty() ? 1 : reached);
        UnaryOperator<Term> residual = rule.test(rule.pushed);
        Fragment.Selection selection =
                new Fragment.Selection(table, access, rule.test(Lists.concat(settled, rule.pushed)), residual);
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
        Fragment fragment = new Fragment(
                Fragment.filtered(access.term(), residual),
                rule.cells,
                Estimates.filtered(scan, Lists.concat(settled, rule.pushed)),
                Reads.of(table, access.index()),
                single,
                selection,
                fields);
        return new Taken(fragment, rule.remaining, rule.reason);
    }

    private static boolean comparesFields(Expr conjunct) {
        return conjunct instanceof Expr.Compare && Trees.freeSlots(conjunct).size() > 1;
    }

    static Taken on(Fragment input, List<Expr> conjuncts, ReqlValues scope) {
        FilterRule rule = new FilterRule(input.cells(), scope);
        rule.sort(conjuncts, input.rows());
        Fragment fragment = rule.pushed.isEmpty()
                ? input
                : input.some(Fragment.filtered(input.term(), rule.test(rule.pushed)), input.rows());
        return new Taken(fragment, rule.remaining, rule.reason);
    }

    /** Sorts conditions into those that ReQL takes and the rest. */
    private void sort(List<Expr> conjuncts, double rows) {
        for (Expr conjunct : conjuncts) {
            try {
                if (Trees.hasSubquery(conjunct) && !Costs.subqueryOnServer(scope.strategy(), rows)) {
                    throw Refusal.slower();
                }
                scope.over(cells, Reql.variable("row")).conditions().keeps(conjunct);
                pushed.add(conjunct);
            } catch (Refusal refusal) {
                remaining.add(conjunct);
                reason = refusal.reason();
            }
        }
    }

    private @Nullable UnaryOperator<Term> test(List<Expr> conjuncts) {
        return conjuncts.isEmpty()
                ? null
                : row -> scope.over(cells, row).conditions().keeps(Logic.and(conjuncts));
    }
}
