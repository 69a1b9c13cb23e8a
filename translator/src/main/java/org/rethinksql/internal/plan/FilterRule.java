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
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.ResidualFilter;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;

/** WHERE and HAVING become an index's keys or range and a {@code filter}. */
final class FilterRule {
    private final List<Expr> pushed = new ArrayList<>();
    private final List<Expr> remaining = new ArrayList<>();
    private final Map<Slot, SlotLocation> locations;
    private final ReqlValues scope;
    private String reason = "";

    private FilterRule(Map<Slot, SlotLocation> locations, ReqlValues scope) {
        this.locations = locations;
        this.scope = scope;
    }

    static Map<Slot, SlotLocation> locations(Rel.Leaf leaf, @Nullable TableSchema table) {
        Map<Slot, SlotLocation> locations = new HashMap<>();
        for (Rel.Column column : leaf.columns()) {
            boolean present =
                    table != null && (column.path().isEmpty() || column.path().equals(List.of(table.keyField())));
            locations.put(
                    column.slot(),
                    new SlotLocation(
                            List.of(),
                            column.path(),
                            !present,
                            SlotLocation.Text.of(column.slot().type()),
                            false,
                            table != null
                                    && table.mayHoldHash(column.path())
                                    && column.slot().type().kind() != Kind.MIXED));
        }
        return locations;
    }

    static FilterPushdownResult onTable(Rel.Scan scan, List<Expr> conjuncts, ReqlValues scope) {
        TableSchema table = scan.table();
        FilterRule rule = new FilterRule(locations(scan, table), scope);
        AccessPath access = rule.access(table, conjuncts);
        List<Expr> guaranteed = access.guaranteed();
        List<Expr> open = Lists.filter(conjuncts, each -> !guaranteed.contains(each));
        if (access.index() == null && !conjuncts.isEmpty()) {
            rule.noteSparseFields(table);
        }
        boolean lookedUp = access.rank().compareTo(AccessPath.Rank.KEYS) <= 0;
        rule.partition(open, lookedUp && guaranteed.isEmpty() ? 1 : RowEstimates.filtered(scan, guaranteed));
        rule.addPrefilters(scan);
        return new FilterPushdownResult(rule.selection(scan, access), rule.remaining, rule.reason);
    }

    private AccessPath access(TableSchema table, List<Expr> conjuncts) {
        AccessPath access = new IndexChoice(table, locations, scope).best(conjuncts);
        return CollatedIndexChoice.best(
                table,
                locations,
                conjuncts,
                access.index() == null ? MultiIndexChoice.best(table, locations, conjuncts) : access);
    }

    private void noteSparseFields(TableSchema table) {
        locations.replaceAll((slot, location) -> !location.path().isEmpty()
                        && CostModel.isSparse(
                                scope.options(), table, location.path().get(0))
                ? location.asSparse()
                : location);
    }

    private Fragment selection(Rel.Scan scan, AccessPath access) {
        TableSchema table = scan.table();
        List<Expr> met = Lists.concat(access.guaranteed(), pushed);
        UnaryOperator<Term> remainingTest = test(pushed);
        Term single = access.single();
        if (single != null && remainingTest != null) {
            single = single.let(
                    "row",
                    row -> Reql.branch(
                            row.ne(null)
                                    .call(TermType.AND, remainingTest.apply(row).orElse(false)),
                            row,
                            null));
        }
        Set<String> fields = scope.options().assumesTypes()
                ? Set.of()
                : new HashSet<>(
                        Lists.map(table.columns(), column -> column.path().get(0)));
        List<Expr> inClient = access.index() == null ? fasterInClient(scan) : List.of();
        UnaryOperator<Term> serverTest = test(Lists.filter(met, each -> !inClient.contains(each)));
        return new Fragment(
                Fragment.filtered(access.term(), remainingTest),
                locations,
                RowEstimates.filtered(scan, met),
                ScanSummary.of(table, access.index()),
                single,
                new Fragment.Selection(
                        table,
                        access,
                        test(met),
                        remainingTest,
                        serverTest,
                        inClient.isEmpty() ? null : residualFilter(scan, Logic.and(inClient), serverTest)),
                fields,
                access.mayRepeat() ? scope.options().rowKey(table) : null);
    }

    /** The pushed conditions of a scan that the client should test instead. It cannot test an outer query's row. */
    private List<Expr> fasterInClient(Rel.Scan scan) {
        boolean selfContained = pushed.stream()
                .allMatch(each -> !Trees.hasSubquery(each) && scan.outputs().containsAll(Trees.freeSlots(each)));
        return selfContained ? CostModel.fasterInClient(scope.options(), scan.table(), pushed) : List.of();
    }

    private ResidualFilter residualFilter(Rel.Scan scan, Expr condition, @Nullable UnaryOperator<Term> serverTest) {
        Set<Slot> read = Trees.freeSlots(condition);
        Term table = Index.tableTerm(scan.table());
        UnaryOperator<Term> test = test(pushed);
        return new ResidualFilter(
                Fragment.filtered(table, serverTest),
                scan.table().keyField(),
                condition,
                Lists.filter(scan.columns(), column -> read.contains(column.slot())),
                keys -> Fragment.filtered(table.call(TermType.GET_ALL, keys.toArray()), test));
    }

    static FilterPushdownResult on(Fragment input, List<Expr> conjuncts, ReqlValues scope) {
        FilterRule rule = new FilterRule(input.locations(), scope);
        rule.partition(conjuncts, input.rows());
        Fragment fragment = rule.pushed.isEmpty()
                ? input
                : input.subset(Fragment.filtered(input.term(), rule.test(rule.pushed)), input.rows());
        return new FilterPushdownResult(fragment, rule.remaining, rule.reason);
    }

    /** Adds each condition to {@code pushed} if ReQL can test it, and otherwise to {@code remaining}. */
    private void partition(List<Expr> conjuncts, double rows) {
        for (Expr conjunct : conjuncts) {
            try {
                if (Trees.hasSubquery(conjunct)
                        && MultiIndexChoice.comparedByAny(conjunct) == null
                        && !CostModel.subqueryOnServer(scope.options(), rows)) {
                    throw NotPushable.slower();
                }
                scope.over(locations, Reql.variable("row")).conditions().keeps(conjunct);
                pushed.add(conjunct);
            } catch (NotPushable notPushable) {
                remaining.add(conjunct);
                reason = notPushable.reason();
            }
        }
    }

    /** Lets the server drop the rows that surely fail a test of containment, unless the client would be faster. */
    private void addPrefilters(Rel.Scan scan) {
        for (Expr conjunct : scope.options().required() ? List.<Expr>of() : remaining) {
            Expr prefilter = Trees.hasSubquery(conjunct) ? null : ReqlContainment.prefilter(conjunct);
            if (prefilter != null
                    && !CostModel.fasterInClient(scope.options(), scan.table(), List.of(prefilter))
                            .contains(prefilter)
                    && isExact(prefilter)) {
                pushed.add(prefilter);
            }
        }
    }

    private boolean isExact(Expr condition) {
        try {
            return !Reql.isGuarded(
                    scope.over(locations, Reql.variable("row")).conditions().keeps(condition));
        } catch (NotPushable notPushable) {
            return false;
        }
    }

    private @Nullable UnaryOperator<Term> test(List<Expr> conjuncts) {
        return conjuncts.isEmpty()
                ? null
                : row -> scope.over(locations, row).conditions().keeps(Logic.and(conjuncts));
    }
}
