package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange.Action;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.Statement.Match;
import org.rethinksql.internal.syntax.Statement.Verb;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** Binds a MERGE as an outer join of its source and its table, with an action for each branch. */
final class MergeBinder {
    private final Binder binder;
    private final Statement.Merge merge;
    private final Scope scope;
    private final ActionBinder actions;

    MergeBinder(Binder binder, Statement.Merge merge, Scope scope) {
        this.binder = binder;
        this.merge = merge;
        this.scope = scope;
        this.actions = ActionBinder.of(binder, merge.target().table(), scope);
    }

    BoundChange bind() {
        if (actions.target.isView()) {
            throw SqlError.unsupported("MERGE into a view");
        }
        From own = actions.rows();
        From source = binder.sources.bind(merge.using(), scope, List.of());
        own.refuseSameName(source);
        Relation current = own.relations().get(0).inOuterJoin();
        Scope both = scope.inner(Lists.concat(List.of(current), source.relations()), "MERGE");
        Slot document = Objects.requireNonNull(current.document());
        boolean full = merge.whens().stream().anyMatch(when -> when.match() == Match.TARGET_ONLY);
        Binding marker = Binding.of("present", Expr.TRUE);
        Expr noTarget = Logic.isNull(document.ref());
        Expr noSource = full ? Logic.isNull(marker.slot().ref()) : Expr.FALSE;
        Set<Match> closed = EnumSet.noneOf(Match.class);
        List<Action> branches = new ArrayList<>();
        for (Statement.When when : merge.whens()) {
            if (closed.contains(when.match()) && binder.has(Choice.STRICT_SPELLING)) {
                throw new SqlError(
                        SqlState.SYNTAX_ERROR, "This WHEN follows one with no condition, so no row can reach it");
            } else if (when.condition() == null) {
                closed.add(when.match());
            }
            Scope rows = switch (when.match()) {
                case BOTH -> both;
                case SOURCE_ONLY -> scope.inner(source.relations(), "WHEN NOT MATCHED");
                case TARGET_ONLY -> scope.inner(List.of(current), "WHEN NOT MATCHED BY SOURCE");
            };
            Expr sides = switch (when.match()) {
                case BOTH -> full ? Logic.and(Logic.not(noTarget), Logic.not(noSource)) : Logic.not(noTarget);
                case SOURCE_ONLY -> noTarget;
                case TARGET_ONLY -> noSource;
            };
            branches.addAll(branch(
                    when.action(),
                    Logic.and(sides, binder.expressions.condition(when.condition(), rows)),
                    current,
                    rows));
        }
        Rel rows = new Rel.Join(
                full ? JoinKind.FULL : JoinKind.LEFT,
                full ? Trees.extended(source.rel(), List.of(marker)) : source.rel(),
                own.rel(),
                binder.expressions.condition(merge.on(), both));
        return new BoundChange(
                actions.table,
                rows,
                document,
                branches,
                false,
                true,
                null,
                output(branches, current, source),
                Statement.OnViolation.FAIL,
                List.of());
    }

    private List<Action> branch(Statement.MergeAction action, Expr condition, Relation current, Scope rows) {
        if (action instanceof Statement.MergeInsert insert) {
            List<ActionBinder.Value> values = actions.values(insert.values(), rows);
            return List.of(actions.insert(
                    actions.columns.inserted(insert.columns(), values.size()),
                    values,
                    insert.overriding(),
                    condition,
                    rows));
        } else if (action instanceof Statement.MergeUpdate update) {
            Action bound = actions.update(update.assignments(), condition, current, rows);
            if (update.deleteWhere() == null) {
                return List.of(bound);
            } else if (!bound.rowQueries().isEmpty()
                    || bound.values().values().stream().anyMatch(Trees::isVolatile)) {
                throw SqlError.unsupported("DELETE WHERE after a row assignment or a value that changes at each call");
            }
            Expr deletes = binder.expressions.condition(
                    update.deleteWhere(),
                    ActionBinder.showing(rows, current, actions.updated(current, bound.values())));
            return List.of(Action.of(Verb.DELETE, Logic.and(condition, deletes)), bound);
        }
        return List.of(Action.of(action instanceof Statement.MergeDelete ? Verb.DELETE : Verb.NOTHING, condition));
    }

    private BoundChange.@Nullable Returning output(List<Action> branches, Relation current, From source) {
        Expr verb = new Expr.Case(
                Lists.map(branches, Action::condition),
                Lists.map(branches, branch -> new Expr.Const(branch.verb().name(), SqlType.VARCHAR)),
                new Expr.Const(null, SqlType.VARCHAR),
                SqlType.VARCHAR);
        return new ReturningBinder(binder, actions, merge, scope)
                .bind(
                        current,
                        Lists.concat(
                                source.relations(), List.of(Relation.of(null, List.of(Member.of("$action", verb))))),
                        new Expr.Compare(Comparison.EQ, verb, new Expr.Const(Verb.DELETE.name(), SqlType.VARCHAR)));
    }
}
