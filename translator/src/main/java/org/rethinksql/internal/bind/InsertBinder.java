package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.rethinksql.internal.bind.BoundChange.Action;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.Statement.Verb;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;

/** Binds an INSERT, with what it does on a conflict. */
final class InsertBinder {
    private final Binder binder;
    private final Statement.Insert insert;
    private final Scope scope;
    private final ActionBinder actions;
    private final TableSchema table;

    InsertBinder(Binder binder, Statement.Insert insert, Scope scope) {
        this.binder = binder;
        this.insert = insert;
        this.scope = scope;
        this.actions = ActionBinder.of(binder, insert.target().table(), scope);
        this.table = actions.table;
    }

    BoundChange bind() {
        Query query = insert.rows();
        if (insert.target().modifiers().limit() != null) {
            throw SqlError.unsupported("TOP in an INSERT, in place of TOP in its query,");
        } else if (query.body() instanceof Query.Rows written && query.equals(Query.of(written))) {
            // A lone row may call functions that return sets, as a select list may.
            QueryBlock block = new QueryBlock(List.of(), false);
            Scope nothing =
                    scope.inner(List.of(), "VALUES").in("VALUES", written.rows().size() == 1 ? block : null);
            List<List<ActionBinder.Value>> rows = Lists.map(written.rows(), row -> values(row, nothing));
            if (block.hasAggregateOrWindow()) {
                throw new SqlError(
                        SqlState.GROUPING_ERROR, "Aggregates and window functions are not allowed in VALUES");
            }
            boolean literal = block.sets.isEmpty();
            return bind(block.sets.expandAll(Rel.unit()), rows, literal, List.of());
        }
        Rel rel = binder.queries.bind(query, scope).rel();
        try {
            return bind(rel, values(rel.outputs()), false, List.of());
        } catch (SqlError e) {
            boolean unknown = e.state() == SqlState.UNKNOWN_COLUMN || e.state() == SqlState.UNKNOWN_TABLE;
            if (unknown
                    && insert.onConflict() != null
                    && !binder.has(Choice.STRICT_SPELLING)
                    && query.body() instanceof Query.Select select
                    && select.from() != null
                    && select.groupBy() == null
                    && select.distinctOn() == null) {
                return withSourceColumns(query, select, rel.outputs().size());
            }
            throw e;
        }
    }

    /** In MySQL, a value may read the columns that were set before it. */
    private List<ActionBinder.Value> values(List<Node> row, Scope nothing) {
        boolean plain =
                row.stream().allMatch(value -> value instanceof Node.Literal || value instanceof Node.Parameter);
        if (plain || !binder.has(Choice.MYSQL_STATEMENTS) || !table.isDeclared() || actions.target.isView()) {
            return actions.values(row, nothing);
        }
        List<TargetColumns.Target> targets = actions.columns.inserted(insert.columns(), row.size());
        List<Member> earlier = new ArrayList<>();
        List<ActionBinder.Value> values = new ArrayList<>();
        for (Node node : row) {
            values.addAll(actions.values(
                    List.of(node),
                    nothing.seeing(List.of(Relation.of(table.name().name(), earlier)))));
            Expr value = values.get(values.size() - 1).expr();
            ColumnSchema column = values.size() > targets.size()
                    ? null
                    : targets.get(values.size() - 1).column();
            // A value that is read is computed again, so it must be one that stays the same.
            if (value != null && column != null && column.sequence() == null && !Trees.isVolatile(value)) {
                earlier.add(Member.of(column.name(), new Expr.Cast(value, column.type(), Casts.Mode.ASSIGNMENT)));
            }
        }
        return values;
    }

    private static List<List<ActionBinder.Value>> values(List<Slot> slots) {
        return List.of(Lists.map(slots, slot -> ActionBinder.Value.of(slot.ref())));
    }

    /** MySQL's ON DUPLICATE KEY UPDATE may read the tables of the SELECT, so all their columns are selected too. */
    private BoundChange withSourceColumns(Query query, Query.Select select, int width) {
        From from = binder.sources.bind(
                Objects.requireNonNull(select.from()), binder.queries.with(query.with(), scope), List.of());
        List<Relation> sources = Lists.filter(from.relations(), relation -> relation.name() != null);
        List<Query.Item> items = new ArrayList<>(select.items());
        for (Relation source : sources) {
            Name name = Name.exact(Objects.requireNonNull(source.name()));
            source.fields()
                    .forEach(field -> items.add(new Query.Item(
                            new Node.Identifier(List.of(name, Name.exact(field.name()))),
                            Name.exact("source column"))));
        }
        Query.Select wider =
                new Query.Select(null, items, select.from(), select.where(), null, select.having(), select.windows());
        Rel rel = binder.queries
                .bind(new Query(query.with(), wider, query.orderBy(), query.paging(), query.rowLocks()), scope)
                .rel();
        Iterator<Slot> next = rel.outputs().listIterator(width);
        return bind(
                rel,
                values(rel.outputs().subList(0, width)),
                false,
                Lists.map(
                        sources,
                        source -> Relation.of(
                                source.name(),
                                Lists.map(
                                        source.fields(),
                                        field -> Member.of(
                                                field.name(), next.next().ref())))));
    }

    private BoundChange bind(Rel rel, List<List<ActionBinder.Value>> rows, boolean literal, List<Relation> sources) {
        List<TargetColumns.Target> targets =
                actions.columns.inserted(insert.columns(), rows.get(0).size());
        Scope nothing = scope.inner(List.of(), "VALUES");
        Statement.OnConflict clause = insert.onConflict();
        return new BoundChange(
                table,
                rel,
                null,
                Lists.map(rows, row -> actions.insert(targets, row, insert.overriding(), Expr.TRUE, nothing)),
                literal,
                false,
                clause == null ? null : conflict(clause, targets, sources),
                new ReturningBinder(binder, actions, insert, scope).bind(null, List.of()),
                insert.target().modifiers().onViolation(),
                List.of());
    }

    private BoundChange.Conflict conflict(
            Statement.OnConflict clause, List<TargetColumns.Target> targets, List<Relation> sources) {
        ChangeTarget target = actions.target;
        TableBinder.Stored existing = target.document(binder, table.name().name());
        TableBinder.Stored proposed = target.document(binder, "excluded");
        Relation current = existing.relation().aliased(actions.alias);
        // A bare name means the existing row, as in MySQL. PostgreSQL finds it ambiguous.
        boolean hidden = !binder.has(Choice.STRICT_SPELLING);
        Relation excluded = proposed.relation()
                .aliased(new Source.Alias(Name.exact("excluded"), List.of()))
                .map(field -> new Member(field.value(), field.column(), hidden));
        Source.Alias alias = clause.alias();
        Scope outer = scope.inner(
                alias == null ? sources : List.of(rowAlias(alias, proposed.relation(), targets)), "ON CONFLICT");
        Scope rows = outer.inner(List.of(current, excluded), "ON CONFLICT");
        Action update = actions.updateInOrder(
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
                actions.columns,
                scope.inner(List.of(target.shown().aliased(actions.alias)), "ON CONFLICT"),
                Scope.root(table.name().database()).inner(List.of(target.base()), "an index"));
        return new BoundChange.Conflict(keys.of(clause), existing.usedBy(used), proposed.usedBy(used), update);
    }

    /** The new row under MySQL's alias for it. The alias's columns are the inserted ones, in the statement's order. */
    private Relation rowAlias(Source.Alias alias, Relation proposed, List<TargetColumns.Target> targets) {
        if (!alias.name().matches(List.of(table.name().name()), String::valueOf).isEmpty()) {
            throw new SqlError(SqlState.DUPLICATE_ALIAS, "The new row cannot have the name of its table")
                    .at(alias.name().position());
        } else if (alias.columns().isEmpty()) {
            return proposed.aliased(alias);
        }
        List<Member> inserted = new ArrayList<>();
        targets.forEach(each -> inserted.addAll(Lists.filter(
                proposed.fields(), field -> each.column().equals(field.column().source()))));
        return Relation.of(null, inserted).aliased(alias);
    }

    /** Binds Oracle's INSERT ALL or INSERT FIRST. */
    static BoundChange all(Binder binder, Statement.InsertAll statement, Scope scope) {
        BoundQuery query = binder.queries.table(statement.rows(), scope);
        Scope rows = scope.inner(List.of(Relation.of(null, query)), "INSERT ALL");
        List<Action> earlier = new ArrayList<>();
        List<BoundChange> parts = new ArrayList<>();
        int draws = 0;
        for (Statement.Into branch : statement.branches()) {
            Expr condition = binder.expressions.condition(branch.condition(), rows);
            List<Action> skipped = statement.first() || branch.condition() == null ? List.copyOf(earlier) : List.of();
            for (Statement.Insert each : branch.inserts()) {
                ActionBinder actions = ActionBinder.of(binder, each.target().table(), scope);
                List<ActionBinder.Value> values =
                        actions.values(((Query.Rows) each.rows().body()).rows().get(0), rows);
                Action action = actions.insert(
                        actions.columns.inserted(each.columns(), values.size()),
                        values,
                        each.overriding(),
                        condition,
                        rows);
                draws += action.values().values().stream().anyMatch(InsertBinder::usesSequence) ? 1 : 0;
                parts.add(BoundChange.of(
                        actions.table,
                        query.rel(),
                        null,
                        Lists.concat(skipped, List.of(action)),
                        Statement.OnViolation.FAIL));
            }
            earlier.add(Action.of(Verb.NOTHING, condition));
        }
        if (draws > 1) {
            throw SqlError.unsupported(
                    "A sequence in several branches of INSERT ALL, which Oracle advances once for all,");
        }
        return BoundChange.together(parts, null);
    }

    private static boolean usesSequence(Expr value) {
        return Trees.contains(
                value,
                part -> part instanceof Expr.Call call
                        && Set.of("nextval", "currval").contains(call.function().name()));
    }
}
