package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/**
 * The columns that SEARCH and CYCLE add to a recursive query: first the sequence, then the mark and the path. Each row
 * computes them from its own columns and from those of the row that it came from.
 */
final class SearchAndCycle {
    private final Binder binder;
    private final Query.@Nullable Search search;
    private final Query.@Nullable Cycle cycle;
    private final List<Member> columns;
    private final Expr marked;
    private final Expr unmarked;

    /** {@code columns} are the query's own, under the names that its alias gives them. */
    SearchAndCycle(Binder binder, Query.Definition definition, List<Member> columns, String database) {
        this.binder = binder;
        this.search = definition.search();
        this.cycle = definition.cycle();
        this.columns = columns;
        List<Expr> marks = cycle == null
                ? List.of(Expr.TRUE, Expr.FALSE)
                : binder.expressions.bind(List.of(cycle.marked(), cycle.unmarked()), Scope.root(database));
        SqlType common = binder.coercions.commonType(marks, "CYCLE");
        SqlType type = common.kind() == Kind.UNKNOWN ? SqlType.VARCHAR : common;
        this.marked = binder.coercions.coerce(marks.get(0), type);
        this.unmarked = binder.coercions.coerce(marks.get(1), type);
    }

    /** The first rows, with the added columns. */
    Rel first(Rel rows) {
        List<Binding> added = new ArrayList<>();
        if (search != null) {
            add(
                    added,
                    search.sequence(),
                    search.breadthFirst()
                            ? breadth(Expr.of(0), search, rows)
                            : binder.arrays.constructor(List.of(row(search.columns(), rows))));
        }
        if (cycle != null) {
            add(added, cycle.mark(), unmarked);
            add(added, cycle.path(), binder.arrays.constructor(List.of(row(cycle.columns(), rows))));
        }
        return Trees.extended(rows, added);
    }

    private void add(List<Binding> added, Name name, Expr value) {
        List<String> taken = Lists.concat(
                Lists.map(columns, Member::name),
                Lists.map(added, each -> each.slot().name()));
        if (taken.contains(name.text())) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "The recursive query already has a column " + name)
                    .at(name.position());
        }
        added.add(Binding.of(name.text(), value));
    }

    /** The rows of the last round that lead on. One that closed a cycle does not. */
    Rel leadingOn(Rel previous) {
        if (cycle == null) {
            return previous;
        }
        Slot mark = previous.outputs().get(previous.outputs().size() - 2);
        return previous.filter(binder.comparisons.compare(Comparison.NE, mark.ref(), marked));
    }

    /** Takes the rows of the step, which end with the added columns of their parents, and gives them their own. */
    Rel next(Rel rows) {
        if (search == null && cycle == null) {
            return rows;
        }
        List<Slot> slots = rows.outputs();
        List<Binding> outputs = Lists.map(slots.subList(0, columns.size()), Binding::keep);
        if (search != null) {
            Expr before = slots.get(columns.size()).ref();
            outputs.add(Binding.of(
                    search.sequence().text(),
                    search.breadthFirst()
                            ? breadth(
                                    binder.coercions.call(
                                            "+",
                                            List.of(
                                                    RowValues.fields(before)
                                                            .get(0)
                                                            .value(),
                                                    Expr.of(1))),
                                    search,
                                    rows)
                            : appended(before, row(search.columns(), rows))));
        }
        if (cycle != null) {
            Expr path = slots.get(slots.size() - 1).ref();
            Expr row = row(cycle.columns(), rows);
            outputs.add(Binding.of(
                    cycle.mark().text(),
                    binder.expressions.cases(
                            List.of(AnyElement.call(row, Comparison.EQ, path)), List.of(marked), unmarked)));
            outputs.add(Binding.of(cycle.path().text(), appended(path, row)));
        }
        return new Rel.Project(rows, outputs);
    }

    private Expr appended(Expr array, Expr row) {
        return binder.arrays.call("array_append", List.of(array, row));
    }

    private Expr breadth(Expr depth, Query.Search by, Rel rows) {
        return binder.rows.row(Lists.concat(List.of(Member.of("*DEPTH*", depth)), fields(by.columns(), rows)));
    }

    private Expr row(List<Name> names, Rel rows) {
        return binder.rows.row(fields(names, rows));
    }

    private List<Member> fields(List<Name> names, Rel rows) {
        Set<Member> seen = new HashSet<>();
        return Lists.map(names, name -> {
            Member column = name.find(columns, Member::name);
            if (column == null) {
                throw new SqlError(SqlState.SYNTAX_ERROR, "The recursive query has no column " + name)
                        .at(name.position());
            } else if (!seen.add(column)) {
                throw new SqlError(SqlState.DUPLICATE_COLUMN, name + " is listed twice").at(name.position());
            }
            return Member.of(
                    column.name(), rows.outputs().get(columns.indexOf(column)).ref());
        });
    }
}
