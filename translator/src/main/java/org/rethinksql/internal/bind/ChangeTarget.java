package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;

/**
 * The table that a change names. For a view, this is the one stored table that the view filters and selects from,
 * under the view's columns.
 *
 * @param named the table or view that the statement names
 * @param table the stored table that is written
 * @param rows the rows of {@code table} that the statement sees
 * @param base the columns of those rows
 * @param shown the columns of {@code named}, as expressions over those of {@code base}
 */
record ChangeTarget(TableSchema named, TableSchema table, Rel rows, Relation base, Relation shown) {
    static ChangeTarget of(Binder binder, TableSchema named, Name written) {
        if (!named.isStored() && !(named.origin() instanceof Origin.View)) {
            throw new SqlError(
                            SqlState.WRONG_OBJECT_TYPE,
                            named.name() + " is read-only: it is a child table or a system table")
                    .at(written.position());
        }
        From from = binder.tableBinder.bind(named);
        Relation relation = from.relations().get(0);
        return named.isStored()
                ? new ChangeTarget(named, named, from.rel(), relation, relation)
                : ofView(binder, named, from, written);
    }

    /** Walks down from the view's columns to its table, and puts each projection's values in the place of its slots. */
    private static ChangeTarget ofView(Binder binder, TableSchema view, From from, Name written) {
        List<Member> columns = from.relations().get(0).fields();
        List<Expr> values = Lists.map(columns, Member::value);
        List<Expr> conditions = new ArrayList<>();
        Rel rel = from.rel();
        for (; binder.sources.scannedBy(rel) == null; rel = Trees.inputs(rel).get(0)) {
            if (rel instanceof Rel.Project project) {
                values.replaceAll(value -> Trees.substitute(value, project.bindings()));
                conditions.replaceAll(condition -> Trees.substitute(condition, project.bindings()));
            } else if (rel instanceof Rel.Filter filter) {
                conditions.add(0, filter.condition());
            } else if (!(rel instanceof Rel.Sort)) {
                throw new SqlError(
                                SqlState.VIEW_NOT_UPDATABLE,
                                view.name()
                                        + " is read-only: a view can be changed only if it just filters and selects from one table")
                        .at(written.position());
            }
        }
        Relation base = Objects.requireNonNull(binder.sources.scannedBy(rel));
        List<Member> fields = new ArrayList<>();
        for (Member column : columns) {
            Expr value = values.get(fields.size());
            fields.add(base.fields().stream()
                    .filter(field -> field.value().equals(value))
                    .findFirst()
                    .map(field -> field.named(column.name()))
                    .orElse(Member.of(column.name(), value)));
        }
        return new ChangeTarget(
                view,
                Objects.requireNonNull(base.table()),
                rel.filter(Logic.and(conditions)),
                base,
                new Relation(view.name().name(), view.name().database(), fields, null, base.document(), List.of()));
    }

    boolean isView() {
        return !named.isStored();
    }

    /** The same columns, read from one document that the client holds. */
    TableBinder.Stored document(Binder binder, String name) {
        TableBinder.Stored stored = binder.tableBinder.stored(table, name);
        if (!isView()) {
            return stored;
        }
        Slot document = Objects.requireNonNull(stored.relation().document());
        List<Binding> same =
                new ArrayList<>(List.of(new Binding(Objects.requireNonNull(base.document()), document.ref())));
        for (int i = 0; i < base.fields().size(); i++) {
            same.add(new Binding(
                    ((Expr.Ref) base.fields().get(i).value()).slot(),
                    stored.relation().fields().get(i).value()));
        }
        List<Member> fields = Lists.map(
                shown.fields(), field -> new Member(Trees.substitute(field.value(), same), field.column(), false));
        return new TableBinder.Stored(
                stored.columns(), new Relation(shown.name(), shown.database(), fields, null, document, List.of()));
    }
}
