package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange.Action;
import org.rethinksql.internal.error.SqlError;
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
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;

/** Binds one change. UPDATE and DELETE are here, and the others in {@link InsertBinder} and {@link MergeBinder}. */
final class ChangeBinder {
    private final Binder binder;
    private final Statement.Change change;
    private final Statement.Modifiers modifiers;
    private final Scope scope;

    /** The scope already has the items of the change's WITH. */
    ChangeBinder(Binder binder, Statement.Change change, Scope scope) {
        this.binder = binder;
        this.change = change;
        this.modifiers = change.target().modifiers();
        this.scope = scope;
    }

    BoundChange bind() {
        boolean ignores = modifiers.onViolation() == Statement.OnViolation.IGNORE;
        binder.coercions.mysql.setStrict(!ignores);
        if (change instanceof Statement.Insert insert) {
            return new InsertBinder(binder, insert, scope).bind();
        } else if (change instanceof Statement.InsertAll insert) {
            return InsertBinder.all(binder, insert, scope);
        } else if (change instanceof Statement.Merge merge) {
            return new MergeBinder(binder, merge, scope).bind();
        } else if (ignores && !change.target().returning().isEmpty()) {
            throw SqlError.unsupported("RETURNING after UPDATE IGNORE or DELETE IGNORE");
        }
        Source other = change instanceof Statement.Update update ? update.from() : ((Statement.Delete) change).using();
        List<QualifiedName> names = other == null ? null : JoinedTargets.named(binder, change.target(), other);
        if (other == null || names == null) {
            return beside(change.target().table(), other);
        }
        From from = binder.sources.bind(other, scope, List.of());
        JoinedTargets targets = new JoinedTargets(binder, from, scope);
        return targets.lacksOnly(names)
                ? beside(new Source.Table(names.get(0), null), other)
                : within(from, targets, names);
    }

    /** Changes one table, which is joined to those of FROM or USING if there are any. */
    private BoundChange beside(Source.Table named, @Nullable Source other) {
        ActionBinder actions = ActionBinder.of(binder, named, scope);
        From own = actions.rows();
        Relation current = own.relations().get(0);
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
                ? actions.updateInOrder(update.assignments(), Expr.TRUE, current, rows)
                : Action.of(Verb.DELETE, Expr.TRUE);
        SelectedRows selected = new SelectedRows(binder, new From(rel, rows.relations()));
        binder.names.pseudo.within(selected, () -> selected.filter(where(), scope));
        Rel matching = selected.build();
        if (other != null && named.alias() == null) {
            List<Expr> read = new ArrayList<>(action.values().values());
            read.addAll(matching instanceof Rel.Filter filter ? List.of(filter.condition()) : List.of());
            JoinedTargets.refuseTwoReadings(binder, current, others, read);
        }
        Rel chosen = limited(matching, actions.table, current, rows, assignsVariables(action));
        return BoundChange.together(
                List.of(BoundChange.of(
                        actions.table, chosen, current.document(), List.of(action), modifiers.onViolation())),
                new ReturningBinder(binder, actions, change, scope).bind(current, others));
    }

    /** Changes some of the tables of a join. */
    private BoundChange within(From from, JoinedTargets targets, List<QualifiedName> names) {
        Scope rows = scope.inner(from.relations(), "WHERE");
        Map<Relation, List<Statement.Assignment>> changed =
                targets.find(names, change instanceof Statement.Update update ? update.assignments() : List.of());
        Relation first = changed.keySet().iterator().next();
        Rel rel = limited(
                from.rel().filter(binder.expressions.condition(where(), rows)),
                targets.actions(first).table,
                first,
                rows,
                false);
        List<BoundChange> parts = new ArrayList<>();
        changed.forEach((current, assignments) -> {
            ActionBinder actions = targets.actions(current);
            // An outer join may have found no row of this table.
            Expr present = Logic.not(
                    Logic.isNull(Objects.requireNonNull(current.document()).ref()));
            Action action = change instanceof Statement.Update
                    ? actions.update(assignments, present, current, rows)
                    : Action.of(Verb.DELETE, present);
            parts.add(BoundChange.of(actions.table, rel, current.document(), List.of(action), modifiers.onViolation()));
        });
        if (parts.size() > 1 && !change.target().returning().isEmpty()) {
            throw SqlError.unsupported("RETURNING in a change of several tables");
        }
        return BoundChange.together(
                parts,
                new ReturningBinder(binder, targets.actions(first), change, scope)
                        .bind(first, Lists.filter(from.relations(), each -> !each.equals(first))));
    }

    private static boolean assignsVariables(Action action) {
        List<Expr> values = new ArrayList<>();
        action.map(Trees.collectingInto(values));
        return values.stream().anyMatch(VariableBinder::assigns);
    }

    private @Nullable Node where() {
        return change instanceof Statement.Update update ? update.where() : ((Statement.Delete) change).where();
    }

    /** Applies ORDER BY and LIMIT. Where order can change the outcome, rows that tie come in that of their key, as in InnoDB. */
    private Rel limited(Rel rel, TableSchema table, Relation current, Scope rows, boolean inOrder) {
        if (!inOrder
                && modifiers.orderBy().isEmpty()
                && modifiers.limit() == null
                && modifiers.onViolation() == Statement.OnViolation.FAIL) {
            return rel;
        }
        Ordering ordering = new Ordering(binder);
        List<SortKey> keys = new ArrayList<>(ordering.keys(modifiers.orderBy(), List.of(), rows.in("ORDER BY", null)));
        List<Expr> key = new ArrayList<>();
        for (String column : table.primaryKey()) {
            current.fields().stream()
                    .filter(field -> table.column(column).equals(field.column().source()))
                    .limit(1)
                    .forEach(field -> key.add(field.value()));
        }
        key.stream()
                .filter(value -> keys.stream().noneMatch(each -> each.value().equals(value)))
                .toList()
                .forEach(value -> keys.add(SortKey.ascending(value)));
        Rel distinct = rows.relations().size() == 1 || modifiers.limit() == null
                ? rel
                : Ordering.firstOfEach(
                        rel,
                        List.of(new Expr.Field(
                                Objects.requireNonNull(current.document()).ref(), List.of(table.keyField()))),
                        List.of());
        return ordering.apply(distinct, keys, new Query.Paging(modifiers.limit(), null, false), scope);
    }
}
