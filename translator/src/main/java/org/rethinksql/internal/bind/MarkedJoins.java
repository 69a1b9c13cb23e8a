package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;

/**
 * Binds a FROM clause whose outer joins are written in WHERE, with Oracle's {@code (+)}.
 *
 * <p>A marked table is the optional side of a LEFT JOIN, whose ON is every condition that marks it.
 */
final class MarkedJoins {
    private final Binder binder;
    private final Scope outer;
    private final List<From> tables = new ArrayList<>();
    private final boolean hasJoinClause;
    private Rel rel;

    /** The tables that the condition being bound marks, or null between conditions. */
    private @Nullable Set<Integer> marks;

    MarkedJoins(Binder binder, Source source, Scope outer) {
        this.binder = binder;
        this.outer = outer;
        List<Source> listed = new ArrayList<>();
        list(source, listed);
        hasJoinClause = listed.stream().anyMatch(Source.Join.class::isInstance);
        From all = new From(Rel.unit(), List.of());
        for (Source each : listed) {
            From table = binder.sources.bind(each, outer, all.relations());
            all.refuseSameName(table);
            all = new From(
                    tables.isEmpty() ? table.rel() : cross(all.rel(), table.rel()),
                    Lists.concat(all.relations(), table.relations()));
            tables.add(table);
        }
        rel = all.rel();
    }

    /** Whether a source lists tables with commas. */
    static boolean isList(Source source) {
        return source instanceof Source.Join join && join.equals(Source.Join.cross(join.left(), join.right()));
    }

    private static void list(Source source, List<Source> listed) {
        if (source instanceof Source.Join join && isList(join)) {
            list(join.left(), listed);
            list(join.right(), listed);
        } else {
            listed.add(source);
        }
    }

    private static Rel cross(Rel left, Rel right) {
        return new Rel.Join(JoinKind.INNER, left, right, Expr.TRUE);
    }

    static SqlError misplaced() {
        return SqlError.unsupported(
                "The outer join mark (+) anywhere but after a column of its own query, in the WHERE of a SELECT with no JOIN or CONNECT BY,");
    }

    From from() {
        return new From(
                rel,
                tables.stream().flatMap(table -> table.relations().stream()).toList());
    }

    Expr mark(Expr column) {
        Set<Integer> owners = tablesOf(column);
        if (marks == null || hasJoinClause || owners.size() != 1) {
            throw misplaced();
        }
        marks.addAll(owners);
        return column;
    }

    private Set<Integer> tablesOf(Expr expr) {
        Set<Slot> slots = Trees.freeSlots(expr);
        return IntStream.range(0, tables.size())
                .filter(i -> !Collections.disjoint(tables.get(i).rel().outputs(), slots))
                .boxed()
                .collect(Collectors.toSet());
    }

    /** Joins the tables, and gives what remains of WHERE. */
    Expr join(Node where) {
        Map<Integer, List<Expr>> conditions = new TreeMap<>();
        List<Expr> rest = new ArrayList<>();
        for (Node conjunct : conjuncts(where)) {
            Set<Integer> marked = new HashSet<>();
            marks = marked;
            Expr condition = binder.expressions.condition(conjunct, outer.inner(from().relations(), "WHERE"));
            if (marked.size() > 1
                    || (!marked.isEmpty() && (conjunct instanceof Node.Or || Trees.hasSubquery(condition)))) {
                throw SqlError.unsupported(
                                "The outer join mark (+) on two tables of one condition, under OR, or beside a subquery")
                        .at(conjunct.position());
            }
            (marked.isEmpty()
                            ? rest
                            : conditions.computeIfAbsent(marked.iterator().next(), table -> new ArrayList<>()))
                    .add(condition);
        }
        marks = null;
        // Marks that join a table to no other have no effect in Oracle.
        conditions.values().removeIf(on -> tablesOf(Logic.and(on)).size() < 2 && rest.addAll(on));
        if (!conditions.isEmpty()) {
            joinInOrder(conditions);
        }
        return Logic.and(rest);
    }

    private static List<Node> conjuncts(Node condition) {
        return condition instanceof Node.And and
                ? and.operands().stream()
                        .flatMap(operand -> conjuncts(operand).stream())
                        .toList()
                : List.of(condition);
    }

    /** An optional table is joined after all the tables that its conditions read. */
    private void joinInOrder(Map<Integer, List<Expr>> conditions) {
        List<Integer> joined = new ArrayList<>(IntStream.range(0, tables.size())
                .filter(i -> !conditions.containsKey(i))
                .boxed()
                .toList());
        rel = joined.stream()
                .map(i -> tables.get(i).rel())
                .reduce(MarkedJoins::cross)
                .orElse(Rel.unit());
        while (!conditions.isEmpty()) {
            Map.Entry<Integer, List<Expr>> next = conditions.entrySet().stream()
                    .filter(each -> Lists.concat(joined, List.of(each.getKey()))
                            .containsAll(tablesOf(Logic.and(each.getValue()))))
                    .findFirst()
                    .orElseThrow(() -> new SqlError(
                            SqlState.SYNTAX_ERROR, "Tables cannot be outer-joined to each other with (+)"));
            int index = next.getKey();
            From table = tables.get(index);
            rel = new Rel.Join(JoinKind.LEFT, rel, table.rel(), Logic.and(next.getValue()));
            tables.set(index, new From(table.rel(), Lists.map(table.relations(), Relation::inOuterJoin)));
            joined.add(index);
            conditions.remove(index);
        }
    }
}
