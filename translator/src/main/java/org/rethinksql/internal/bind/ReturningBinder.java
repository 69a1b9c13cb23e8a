package org.rethinksql.internal.bind;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** Binds the RETURNING of a change, or SQL Server's OUTPUT. */
final class ReturningBinder {
    private final Binder binder;
    private final ActionBinder actions;
    private final Statement.Change change;
    private final Scope scope;

    ReturningBinder(Binder binder, ActionBinder actions, Statement.Change change, Scope scope) {
        this.binder = binder;
        this.actions = actions;
        this.change = change;
        this.scope = scope;
    }

    /** {@code before} is the row as it was, and {@code others} are the tables of FROM or USING. */
    BoundChange.@Nullable Returning bind(@Nullable Relation before, List<Relation> others) {
        return bind(before, others, Expr.FALSE);
    }

    /** {@code deletes} tells whether a MERGE deletes the row, and so inserts none. */
    BoundChange.@Nullable Returning bind(@Nullable Relation before, List<Relation> others, Expr deletes) {
        List<Query.Item> items = change.target().returning();
        if (items.isEmpty()) {
            return null;
        }
        TableBinder.Stored written =
                actions.target.document(binder, actions.table.name().name());
        List<Relation> own = List.of(written.relation().aliased(actions.alias));
        Scope rows;
        if (change.target().modifiers().output()) {
            rows = scope.inner(Lists.concat(versions(written.relation(), before, deletes), others), "OUTPUT");
        } else if (binder.has(Choice.STRICT_SPELLING)) {
            // In PostgreSQL, * and a bare name look at all the tables. Otherwise they look at the changed table first.
            rows = scope.inner(Lists.concat(own, others), "RETURNING");
        } else {
            rows = scope.inner(others, "RETURNING").inner(own, "RETURNING");
        }
        List<Member> members = SelectList.bind(binder, items, rows);
        List<Expr> values = Lists.map(members, Member::value);
        return new BoundChange.Returning(
                written.usedBy(values),
                values,
                Lists.map(members, Member::column),
                SelectList.starred(binder, items, rows));
    }

    private List<Relation> versions(Relation written, @Nullable Relation before, Expr deletes) {
        if (change instanceof Statement.Delete) {
            return List.of(named("deleted", written));
        }
        Relation inserted = named(
                "inserted",
                deletes.equals(Expr.FALSE)
                        ? written
                        : written.map(field -> {
                            SqlType type = field.value().type();
                            return new Member(
                                            new Expr.Case(
                                                    List.of(deletes),
                                                    List.of(new Expr.Const(null, type)),
                                                    field.value(),
                                                    type),
                                            field.column(),
                                            false)
                                    .nullable();
                        }));
        return before == null ? List.of(inserted) : List.of(inserted, named("deleted", before));
    }

    private static Relation named(String name, Relation row) {
        return row.aliased(new Source.Alias(Name.exact(name), List.of()));
    }
}
