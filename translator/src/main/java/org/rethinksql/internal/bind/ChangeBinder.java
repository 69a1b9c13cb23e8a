package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange.Action;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.Statement.Verb;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;

/** Binds one INSERT, UPDATE, DELETE or MERGE. */
final class ChangeBinder {
    private final Binder binder;
    private final Statement.Change change;
    private final ChangeTarget target;
    private final TableSchema table;
    private final Source.@Nullable Alias alias;
    private final TargetColumns columns;
    private final ActionBinder actions;
    private final Scope scope;

    /** The scope already has the items of the change's WITH. */
    ChangeBinder(Binder binder, Statement.Change change, Scope scope) {
        QualifiedName name = change.target().table().name();
        this.binder = binder;
        this.change = change;
        this.target = ChangeTarget.of(binder, binder.table(scope.database(), name), name.name());
        this.table = target.table();
        this.alias = change.target().table().alias();
        this.columns = new TargetColumns(binder, target, alias);
        this.actions = new ActionBinder(binder, target, columns);
        this.scope = scope;
    }

    BoundChange bind() {
        if (change instanceof Statement.Insert insert) {
            return insert(insert);
        }
        Relation current = target.shown().aliased(alias);
        From own = new From(target.rows(), List.of(current));
        if (change instanceof Statement.Merge merge) {
            return merge(merge, own);
        }
        Source other = change instanceof Statement.Update update ? update.from() : ((Statement.Delete) change).using();
        Node where = change instanceof Statement.Update update ? update.where() : ((Statement.Delete) change).where();
        Rel rel = own.rel();
        List<Relation> others = List.of();
        if (other != null) {
            From joined = binder.sources.bind(other, scope, List.of());
            own.refuseSameName(joined);
            rel = new Rel.Join(JoinKind.INNER, rel, joined.rel(), Expr.TRUE);
            others = joined.relations();
        }
        Scope rows = scope.inner(Lists.concat(own.relations(), others), "WHERE");
        Action action = change instanceof Statement.Update update
                ? actions.update(update.assignments(), Expr.TRUE, current, rows)
                : Action.of(Verb.DELETE, Expr.TRUE);
        return new BoundChange(
                table,
                rel.filter(binder.expressions.condition(where, rows)),
                current.document(),
                List.of(action),
                false,
                false,
                null,
                returning(others));
    }

    private BoundChange insert(Statement.Insert insert) {
        Query query = insert.rows();
        Scope nothing = scope.inner(List.of(), "VALUES");
        Rel rel = Rel.unit();
        List<List<ActionBinder.Value>> rows;
        boolean literal = query.body() instanceof Query.Rows && query.equals(Query.of(query.body()));
        if (literal) {
            List<List<Node>> written = ((Query.Rows) query.body()).rows();
            // A lone row may call functions that return sets, as a select list may.
            QueryBlock block = new QueryBlock(List.of(), false);
            rows = Lists.map(
                    written, row -> actions.values(row, nothing.in("VALUES", written.size() == 1 ? block : null)));
            if (block.hasAggregateOrWindow()) {
                throw new SqlError(
                        SqlState.GROUPING_ERROR, "Aggregates and window functions are not allowed in VALUES");
            }
            literal = block.sets.isEmpty();
            rel = block.sets.expandAll(rel);
        } else {
            rel = binder.queries.bind(query, scope).rel();
            rows = List.of(Lists.map(rel.outputs(), slot -> ActionBinder.Value.of(slot.ref())));
        }
        List<TargetColumns.Target> targets =
                columns.inserted(insert.columns(), rows.get(0).size());
        Statement.OnConflict clause = insert.onConflict();
        return new BoundChange(
                table,
                rel,
                null,
                Lists.map(rows, row -> actions.insert(targets, row, insert.overriding(), Expr.TRUE, nothing)),
                literal,
                false,
                clause == null ? null : conflict(clause),
                returning(List.of()));
    }

    private BoundChange merge(Statement.Merge merge, From own) {
        if (target.isView()) {
            throw SqlError.unsupported("MERGE into a view");
        }
        From source = binder.sources.bind(merge.using(), scope, List.of());
        own.refuseSameName(source);
        Relation current = own.relations().get(0).inOuterJoin();
        Scope both = scope.inner(Lists.concat(List.of(current), source.relations()), "MERGE");
        Scope sourceOnly = scope.inner(source.relations(), "WHEN NOT MATCHED");
        Slot document = Objects.requireNonNull(current.document());
        Expr unmatched = Logic.isNull(document.ref());
        Set<Boolean> closed = new HashSet<>();
        List<Action> branches = Lists.map(merge.whens(), when -> {
            if (closed.contains(when.matched()) && binder.has(Choice.STRICT_SPELLING)) {
                throw new SqlError(
                        SqlState.SYNTAX_ERROR, "This WHEN follows one with no condition, so no row can reach it");
            } else if (when.condition() == null) {
                closed.add(when.matched());
            }
            Scope rows = when.matched() ? both : sourceOnly;
            Expr condition = Logic.and(
                    when.matched() ? Logic.not(unmatched) : unmatched,
                    binder.expressions.condition(when.condition(), rows));
            return branch(when.action(), condition, current, rows);
        });
        Rel rows = new Rel.Join(JoinKind.LEFT, source.rel(), own.rel(), binder.expressions.condition(merge.on(), both));
        return new BoundChange(table, rows, document, branches, false, true, null, null);
    }

    private Action branch(Statement.MergeAction action, Expr condition, Relation current, Scope rows) {
        if (action instanceof Statement.MergeInsert insert) {
            List<ActionBinder.Value> values = actions.values(insert.values(), rows);
            return actions.insert(
                    columns.inserted(insert.columns(), values.size()), values, insert.overriding(), condition, rows);
        } else if (action instanceof Statement.MergeUpdate update) {
            return actions.update(update.assignments(), condition, current, rows);
        }
        return Action.of(action instanceof Statement.MergeDelete ? Verb.DELETE : Verb.NOTHING, condition);
    }

    private BoundChange.Conflict conflict(Statement.OnConflict clause) {
        TableBinder.Stored existing = target.document(binder, table.name().name());
        TableBinder.Stored proposed = target.document(binder, "excluded");
        Relation current = existing.relation().aliased(alias);
        // A bare name means the existing row, as in MySQL. PostgreSQL finds it ambiguous.
        boolean hidden = !binder.has(Choice.STRICT_SPELLING);
        Relation excluded = proposed.relation()
                .aliased(new Source.Alias(Name.exact("excluded"), List.of()))
                .map(field -> new Member(field.value(), field.column(), hidden));
        Scope rows = scope.inner(List.of(current, excluded), "ON CONFLICT");
        Action update = actions.update(
                clause.assignments(),
                clause.assignments().isEmpty() ? Expr.FALSE : binder.expressions.condition(clause.where(), rows),
                current,
                rows);
        List<Expr> used = new ArrayList<>();
        update.map(Trees.collectingInto(used));
        // A view shows its columns as expressions over the table's, so one row serves both.
        ConflictTargets keys = new ConflictTargets(
                binder,
                table,
                columns,
                scope.inner(List.of(target.shown().aliased(alias)), "ON CONFLICT"),
                Scope.root(table.name().database()).inner(List.of(target.base()), "an index"));
        return new BoundChange.Conflict(keys.of(clause), existing.usedBy(used), proposed.usedBy(used), update);
    }

    /** {@code others} are the tables of FROM or USING. */
    private BoundChange.@Nullable Returning returning(List<Relation> others) {
        List<Query.Item> items = change.target().returning();
        if (items.isEmpty()) {
            return null;
        }
        TableBinder.Stored written = target.document(binder, table.name().name());
        List<Relation> own = List.of(written.relation().aliased(alias));
        // In PostgreSQL, * and a bare name look at all the tables. Otherwise they look at the changed table first.
        Scope rows = binder.has(Choice.STRICT_SPELLING)
                ? scope.inner(Lists.concat(own, others), "RETURNING")
                : scope.inner(others, "RETURNING").inner(own, "RETURNING");
        List<Member> members = SelectList.bind(binder, items, rows);
        List<Expr> values = Lists.map(members, Member::value);
        return new BoundChange.Returning(
                written.usedBy(values),
                values,
                Lists.map(members, Member::column),
                SelectList.starred(binder, items, rows));
    }
}
