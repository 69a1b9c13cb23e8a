package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange.Action;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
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
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** Binds one INSERT, UPDATE, DELETE or MERGE. */
final class ChangeBinder {
    private final Binder binder;
    private final Statement.Change change;
    private final TableSchema table;
    private final List<TableSchema> sampled;
    private final Scope scope;

    ChangeBinder(Binder binder, Statement.Change change, Scope root) {
        QualifiedName name = change.target().table().name();
        this.binder = binder;
        this.change = change;
        this.table = binder.table(root.database(), name);
        this.sampled = table.isDeclared() ? List.of() : List.of(table);
        this.scope = binder.queries.with(change.target().with(), root);
        if (!table.isStored()) {
            throw new SqlError(
                            SqlState.WRONG_OBJECT_TYPE,
                            table.name() + " is read-only: it is a view, a child table or a system table")
                    .at(name.name().position());
        }
    }

    BoundChange bind() {
        if (change instanceof Statement.Insert insert) {
            return insert(insert);
        }
        From target =
                binder.tableBinder.bind(table).aliased(change.target().table().alias());
        Slot document = target.relations().get(0).document();
        if (change instanceof Statement.Merge merge) {
            return merge(merge, target);
        }
        Source other = change instanceof Statement.Update update ? update.from() : ((Statement.Delete) change).using();
        Node where = change instanceof Statement.Update update ? update.where() : ((Statement.Delete) change).where();
        From from = target;
        if (other != null) {
            From joined = binder.sources.bind(other, scope, List.of());
            target.refuseSameName(joined);
            from = new From(
                    new Rel.Join(JoinKind.INNER, target.rel(), joined.rel(), Expr.TRUE),
                    Lists.concat(target.relations(), joined.relations()));
        }
        Scope rows = scope.inner(from.relations(), "WHERE");
        Action action = change instanceof Statement.Update update
                ? update(update.assignments(), Expr.TRUE, rows)
                : new Action(Verb.DELETE, Expr.TRUE, Map.of());
        return new BoundChange(
                table,
                from.rel().filter(binder.expressions.condition(where, rows)),
                document,
                List.of(action),
                false,
                false,
                null,
                returning());
    }

    private BoundChange insert(Statement.Insert insert) {
        Query query = insert.rows();
        if (query.body() instanceof Query.Rows rows && query.equals(Query.of(rows))) {
            Scope nothing = scope.inner(List.of(), "VALUES");
            List<ColumnSchema> columns =
                    inserted(insert.columns(), rows.rows().get(0).size());
            List<Action> actions = Lists.map(rows.rows(), row -> action(Verb.INSERT, Expr.TRUE, columns, row, nothing));
            return new BoundChange(
                    table, Rel.unit(), null, actions, true, false, conflict(insert.onConflict()), returning());
        }
        Rel rows = binder.queries.bind(query, scope).rel();
        List<Slot> slots = rows.outputs();
        List<ColumnSchema> columns = inserted(insert.columns(), slots.size());
        Map<ColumnSchema, Expr> values = new LinkedHashMap<>();
        for (int i = 0; i < columns.size(); i++) {
            values.put(columns.get(i), assigned(columns.get(i), slots.get(i).ref()));
        }
        return new BoundChange(
                table,
                rows,
                null,
                List.of(new Action(Verb.INSERT, Expr.TRUE, values)),
                false,
                false,
                conflict(insert.onConflict()),
                returning());
    }

    private List<ColumnSchema> inserted(@Nullable List<Node.Identifier> named, int valueCount) {
        if (named == null && !table.isDeclared()) {
            throw new SqlError(
                    SqlState.SYNTAX_ERROR,
                    "Name the columns to insert: the order of those of " + table.name() + " is only inferred");
        }
        List<ColumnSchema> columns = named == null
                ? table.columns()
                        .subList(0, Math.min(valueCount, table.columns().size()))
                : columns(named, true);
        checkCount(columns, valueCount);
        return columns;
    }

    private static void checkCount(List<ColumnSchema> columns, int valueCount) {
        if (columns.size() != valueCount) {
            throw new SqlError(
                    SqlState.SYNTAX_ERROR, "There are " + valueCount + " values for " + columns.size() + " columns");
        }
    }

    private List<ColumnSchema> columns(List<Node.Identifier> named, boolean inserting) {
        List<ColumnSchema> columns = new ArrayList<>(named.size());
        for (Node.Identifier identifier : named) {
            ColumnSchema column = column(identifier.parts(), inserting);
            for (ColumnSchema other : columns) {
                int shared = Math.min(column.path().size(), other.path().size());
                if (column.path().subList(0, shared).equals(other.path().subList(0, shared))) {
                    throw new SqlError(SqlState.DUPLICATE_COLUMN, "The column \"" + column.name() + "\" is set twice")
                            .at(identifier.position());
                }
            }
            columns.add(column);
        }
        return columns;
    }

    /**
     * Resolves a target column. An inferred table gains a new field from an INSERT, or from a quoted name, which is
     * unlikely to be a typing error.
     */
    private ColumnSchema column(List<Name> written, boolean inserting) {
        Source.Alias alias = change.target().table().alias();
        String tableName = alias == null ? table.name().name() : alias.name().text();
        boolean qualified = written.size() > 1
                && !written.get(0).matches(List.of(tableName), String::valueOf).isEmpty()
                && written.get(0).matches(table.columns(), ColumnSchema::name).isEmpty();
        List<Name> parts = written.subList(qualified ? 1 : 0, written.size());
        Name first = parts.get(0);
        ColumnSchema column = first.find(table.columns(), ColumnSchema::name);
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
        binder.unsampled.readAs(sampled, first, column.name());
        for (Name step : parts.subList(1, parts.size())) {
            column = field(column, step);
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

    private Action update(List<Statement.Assignment> assignments, Expr condition, Scope rows) {
        List<ColumnSchema> columns = columns(Lists.map(assignments, Statement.Assignment::column), false);
        return action(
                Verb.UPDATE,
                condition,
                columns,
                Lists.map(assignments, Statement.Assignment::value),
                rows.in("SET", null));
    }

    private Action action(Verb verb, Expr condition, List<ColumnSchema> columns, List<Node> nodes, Scope rows) {
        checkCount(columns, nodes.size());
        Map<ColumnSchema, Expr> values = new LinkedHashMap<>();
        for (int i = 0; i < columns.size(); i++) {
            ColumnSchema column = columns.get(i);
            Node node = nodes.get(i);
            if (node instanceof Node.Default && verb == Verb.INSERT) {
                continue;
            } else if (node instanceof Node.Default) {
                String sql = column.sequence() == null
                        ? column.defaultSql()
                        : "nextval('" + column.sequence().replace("'", "''") + "')";
                node = Parser.expression(sql == null ? "NULL" : sql, binder.mode());
            }
            try {
                values.put(column, assigned(column, binder.expressions.value(node, rows)));
            } catch (SqlError e) {
                throw e.at(node.position());
            }
        }
        return new Action(verb, condition, values);
    }

    /**
     * Checks a value that is assigned to a column. A constant is converted now if it fits; if not, the write reports
     * it.
     */
    private Expr assigned(ColumnSchema column, Expr value) {
        SqlType type = column.type();
        binder.noteExpectedType(value, type);
        if (!table.isDeclared()) {
            return assignedToField(column, value);
        } else if (!Casts.allowed(value.type(), type, Casts.Mode.ASSIGNMENT)) {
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

    private BoundChange merge(Statement.Merge merge, From target) {
        From source = binder.sources.bind(merge.using(), scope, List.of());
        target.refuseSameName(source);
        Scope both = scope.inner(
                Lists.concat(Lists.map(target.relations(), Relation::inOuterJoin), source.relations()), "MERGE");
        Scope sourceOnly = scope.inner(source.relations(), "WHEN NOT MATCHED");
        Slot document = Objects.requireNonNull(target.relations().get(0).document());
        Expr unmatched = Logic.isNull(document.ref());
        List<Action> actions = Lists.map(merge.whens(), when -> {
            boolean inserts = when.verb() == Verb.INSERT;
            Scope rows = inserts ? sourceOnly : both;
            Expr condition = Logic.and(
                    inserts ? unmatched : Logic.not(unmatched), binder.expressions.condition(when.condition(), rows));
            List<ColumnSchema> columns = inserts
                    ? inserted(when.columns(), when.values().size())
                    : columns(Objects.requireNonNull(when.columns()), false);
            return action(when.verb(), condition, columns, when.values(), rows);
        });
        Rel rows =
                new Rel.Join(JoinKind.LEFT, source.rel(), target.rel(), binder.expressions.condition(merge.on(), both));
        return new BoundChange(table, rows, document, actions, false, true, null, null);
    }

    private BoundChange.@Nullable Conflict conflict(Statement.@Nullable OnConflict clause) {
        if (clause == null) {
            return null;
        }
        TableBinder.Stored existing =
                binder.tableBinder.stored(table, table.name().name());
        TableBinder.Stored proposed = binder.tableBinder.stored(table, "excluded");
        Relation excluded = proposed.relation()
                .aliased(new Source.Alias(Name.exact("excluded"), List.of()))
                .map(field -> new Member(field.value(), field.column(), true));
        Scope rows = scope.inner(
                List.of(existing.relation().aliased(change.target().table().alias()), excluded), "ON CONFLICT");
        Action update = update(
                clause.assignments(),
                clause.assignments().isEmpty() ? Expr.FALSE : binder.expressions.condition(clause.where(), rows),
                rows);
        List<Expr> used = Lists.concat(update.values().values(), List.of(update.condition()));
        return new BoundChange.Conflict(conflictTarget(clause), existing.usedBy(used), proposed.usedBy(used), update);
    }

    private List<String> conflictTarget(Statement.OnConflict clause) {
        Name constraint = clause.constraint();
        if (constraint == null) {
            return Lists.map(
                    clause.columns(), name -> column(List.of(name), false).name());
        } else if (constraint.find(table.constraints(), Constraint::name) instanceof Constraint.Unique unique) {
            return unique.columns();
        } else if (!constraint
                .matches(List.of(table.name().name() + "_pkey"), String::valueOf)
                .isEmpty()) {
            return table.primaryKey();
        }
        throw new SqlError(SqlState.UNKNOWN_OBJECT, "Table " + table.name() + " has no unique constraint " + constraint)
                .at(constraint.position());
    }

    private BoundChange.@Nullable Returning returning() {
        if (change.target().returning().isEmpty()) {
            return null;
        }
        TableBinder.Stored written =
                binder.tableBinder.stored(table, table.name().name());
        List<Member> items = SelectList.bind(
                binder,
                change.target().returning(),
                scope.inner(
                        List.of(written.relation()
                                .aliased(change.target().table().alias())),
                        "RETURNING"));
        List<Expr> values = Lists.map(items, Member::value);
        return new BoundChange.Returning(
                written.usedBy(values), values, Lists.map(items, item -> Binder.shown(item.column())));
    }
}
