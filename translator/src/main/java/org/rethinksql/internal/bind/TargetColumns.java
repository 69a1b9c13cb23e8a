package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** Finds the columns that a change sets, and checks the values that it gives them. */
final class TargetColumns {
    private final Binder binder;
    private final ChangeTarget target;
    private final TableSchema table;
    private final Source.@Nullable Alias alias;
    private final List<TableSchema> sampled;

    TargetColumns(Binder binder, ChangeTarget target, Source.@Nullable Alias alias) {
        this.binder = binder;
        this.target = target;
        this.table = target.table();
        this.alias = alias;
        this.sampled = table.isDeclared() ? List.of() : List.of(table);
    }

    /** A column to set. {@code part} is the column with its subscripts, or null if all of it is set. */
    record Target(ColumnSchema column, @Nullable Node part) {}

    /** The columns of an INSERT. With none named, they are the table's first. */
    List<Target> inserted(@Nullable List<Node> named, int valueCount) {
        if (named != null) {
            return of(named, true);
        } else if (target.isView()) {
            return of(
                    target.shown().fields().stream()
                            .limit(valueCount)
                            .<Node>map(field -> new Node.Identifier(List.of(Name.exact(field.name()))))
                            .toList(),
                    true);
        } else if (!table.isDeclared() && valueCount > 0) {
            throw new SqlError(
                    SqlState.SYNTAX_ERROR,
                    "Name the columns to insert: the order of those of " + table.name() + " is only inferred");
        }
        List<ColumnSchema> columns = table.columns();
        if (valueCount > 0 && binder.has(Choice.MYSQL_STATEMENTS)) {
            return Lists.map(columns, column -> new Target(column, null));
        }
        return Lists.map(columns.subList(0, Math.min(valueCount, columns.size())), column -> new Target(column, null));
    }

    List<Target> of(List<Node> named, boolean inserting) {
        List<Target> targets = new ArrayList<>(named.size());
        for (Node node : named) {
            if (!(PartAssignments.whole(node) instanceof Node.Identifier identifier)) {
                throw new SqlError(SqlState.SYNTAX_ERROR, "Only column names, with any subscripts, can be set")
                        .at(node.position());
            }
            Target next = new Target(column(identifier.parts(), inserting), identifier.equals(node) ? null : node);
            for (Target other : targets) {
                if (overlap(next, other)) {
                    throw new SqlError(
                                    inserting ? SqlState.DUPLICATE_COLUMN : SqlState.DUPLICATE_ASSIGNMENT,
                                    "The column \"" + next.column().name() + "\" is set twice")
                            .at(identifier.position());
                }
            }
            targets.add(next);
        }
        return targets;
    }

    /** Parts of one column do not count, because they are set one after the other. */
    private static boolean overlap(Target first, Target second) {
        List<String> a = first.column().path();
        List<String> b = second.column().path();
        int shared = Math.min(a.size(), b.size());
        return a.subList(0, shared).equals(b.subList(0, shared))
                && (first.part() == null || second.part() == null || !a.equals(b));
    }

    /**
     * Resolves a target column. An inferred table gains a new field from an INSERT, or from a quoted name, which is
     * unlikely to be a typing error.
     */
    ColumnSchema column(List<Name> written, boolean inserting) {
        TableSchema named = target.named();
        String tableName = alias == null ? named.name().name() : alias.name().text();
        boolean qualified = written.size() > 1
                && !binder.has(Choice.STRICT_SPELLING)
                && !written.get(0).matches(List.of(tableName), String::valueOf).isEmpty()
                && written.get(0).matches(named.columns(), ColumnSchema::name).isEmpty();
        List<Name> parts = written.subList(qualified ? 1 : 0, written.size());
        Name first = parts.get(0);
        ColumnSchema column = target.isView() ? ofView(first) : first.find(table.columns(), ColumnSchema::name);
        if (column == null) {
            binder.unsampled.search(sampled, first);
            String nearest = Suggestions.nearest(first.text(), Lists.map(table.columns(), ColumnSchema::name));
            if (table.isDeclared() || !(first.quoted() || (inserting && !isLikelyTypo(first)))) {
                String advice = table.isDeclared()
                        ? ""
                        : (nearest.isEmpty() ? "." : "") + " To add a field, put its name in double quotes";
                throw new SqlError(
                                SqlState.UNKNOWN_COLUMN,
                                "Table " + table.name() + " has no column " + first + nearest + advice)
                        .at(first.position());
            }
            binder.warnings().add("Table " + table.name() + " had no field " + first + ", so it is added");
            column = ColumnSchema.of(first.text(), SqlType.MIXED, List.of(first.text()));
        }
        binder.unsampled.readAs(target.shown().sampled(), first, column.name());
        for (Name step : parts.subList(1, parts.size())) {
            column = field(column, step);
        }
        return column;
    }

    private ColumnSchema ofView(Name name) {
        List<Member> fields = target.shown().fields();
        Member field = name.find(fields, Member::name);
        if (field == null) {
            throw new SqlError(
                            SqlState.UNKNOWN_COLUMN,
                            "View " + target.named().name() + " has no column " + name
                                    + Suggestions.nearest(name.text(), Lists.map(fields, Member::name)))
                    .at(name.position());
        }
        return behind(field);
    }

    /** The stored column that a column of the view shows. */
    private ColumnSchema behind(Member field) {
        ColumnSchema column = field.column().source();
        if (column == null) {
            throw SqlError.unsupported("Setting the computed column " + Name.quote(field.name()) + " of view "
                    + target.named().name());
        }
        return column;
    }

    private ColumnSchema field(ColumnSchema column, Name name) {
        if (table.isDeclared() && column.type().kind() != Kind.JSON) {
            throw new SqlError(SqlState.TYPE_MISMATCH, "\"" + column.name() + "\" has no fields").at(name.position());
        } else if (table.isDeclared()) {
            throw SqlError.unsupported("Setting a part of a declared JSON column")
                    .at(name.position());
        }
        int depth = column.path().size();
        List<ColumnSchema> children = Lists.filter(table.columns(), each -> Names.isChild(each, column));
        ColumnSchema child = name.find(children, each -> each.path().get(depth));
        if (child != null) {
            binder.unsampled.readAs(sampled, name, child.path().get(depth));
            return child;
        }
        Name nested = Names.nested(column.name(), name);
        if (!name.quoted()
                && (!children.isEmpty() || column.type().kind() != Kind.JSON)
                && binder.context().catalog().knowsColumns()) {
            // If the sample missed a field that differs only in case, set that field and do not add a second.
            binder.unsampled.search(sampled, nested);
        }
        return ColumnSchema.of(nested.text(), SqlType.MIXED, Lists.concat(column.path(), List.of(name.text())));
    }

    /** Whether a new name is so near a known one that it is more likely a typing error. */
    private boolean isLikelyTypo(Name name) {
        return name.text().length() > 3
                && binder.context().catalog().knowsColumns()
                && table.columns().stream().anyMatch(column -> Suggestions.isSlipOf(name.text(), column.name()));
    }

    /**
     * Checks a value that is assigned to a column. A constant is converted now if it fits; if not, the write reports
     * it.
     */
    Expr assigned(ColumnSchema column, Expr given) {
        SqlType type = column.type();
        binder.noteExpectedType(given, type);
        Expr value = table.isDeclared() ? binder.coercions.assignable(given, type) : given;
        if (!table.isDeclared()) {
            return assignedToField(column, value);
        } else if (!Casts.isAssignable(value.type(), type, binder.mode())) {
            throw new SqlError(
                    SqlState.TYPE_MISMATCH,
                    "Column \"" + column.name() + "\" of table " + table.name() + " is " + type + ", but "
                            + ExprText.of(value) + " is " + value.type().name());
        } else if (value instanceof Expr.Const
                && !value.type().equals(type)
                && binder.coercions.fold(new Expr.Cast(value, type, Casts.Mode.ASSIGNMENT))
                        instanceof Expr.Const converted) {
            return converted;
        }
        return value;
    }

    /** A field has no type of its own, so a quoted literal takes the field's usual type, and so does a date. */
    private Expr assignedToField(ColumnSchema column, Expr value) {
        if (value instanceof Expr.Const constant
                && BoundChange.isStoredAsGiven(
                        new TypedValue(constant.value(), value.type()),
                        table,
                        column,
                        binder.context().catalog(),
                        field -> binder.usualType(table, field))) {
            return value;
        } else if (value.type().kind().hasDate()) {
            boolean takesZone = value.type().kind() != Kind.DATE
                    || binder.usualType(table, column).kind() == Kind.TIMESTAMPTZ;
            return takesZone ? binder.coercions.coerce(value, SqlType.TIMESTAMPTZ) : value;
        } else if (value.type().kind() != Kind.UNKNOWN) {
            return value;
        }
        SqlType usual = binder.usualType(table, column);
        if (usual.kind() == Kind.ARRAY) {
            return binder.coercions.coerce(
                    ArrayCalls.braced(value) == null ? value : binder.coercions.coerce(value, usual), SqlType.JSON);
        }
        return usual.kind() == Kind.VARCHAR || usual.kind() == Kind.MIXED
                ? value
                : binder.coercions.coerce(value, usual.kind().isNumeric() ? SqlType.DECIMAL : usual);
    }
}
