package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.emit.Changefeeds;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.RemoteQuery;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Inferred;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** Turns each kind of table into a tree and the names it offers. */
final class TableBinder {
    private static final int MAX_VIEW_DEPTH = 50;

    private final Binder binder;
    private final Set<Slot> keys = new HashSet<>();
    private int viewDepth;

    TableBinder(Binder binder) {
        this.binder = binder;
    }

    /** A stored table's columns, and the path of each in its documents. */
    record Stored(List<Rel.Column> columns, Relation relation) {
        List<Rel.Column> usedBy(List<Expr> exprs) {
            Set<Slot> used = new HashSet<>();
            exprs.forEach(expr -> Trees.addFreeSlots(expr, used));
            return Lists.filter(columns, column -> used.contains(column.slot()));
        }
    }

    From bind(TableSchema table) {
        Origin origin = table.origin();
        if (origin instanceof Origin.View view) {
            return view(table, view);
        } else if (origin instanceof Origin.Child child) {
            return child(table, child);
        } else if (origin instanceof Origin.Computed computed) {
            List<Slot> slots = Lists.map(table.columns(), column -> new Slot(column.name(), column.type()));
            List<List<Expr>> rows = Lists.map(
                    computed.rows().get(),
                    row -> IntStream.range(0, row.length)
                            .<Expr>mapToObj(
                                    i -> new Expr.Const(row[i], slots.get(i).type()))
                            .toList());
            return new From(new Rel.Values(slots, rows), List.of(relation(table, Lists.map(slots, Slot::ref), null)));
        }
        Stored stored = stored(table, table.name().name());
        return new From(scan(table, stored.columns()), List.of(stored.relation()));
    }

    Stored stored(TableSchema table, String name) {
        Slot document = new Slot(name, SqlType.MIXED);
        List<Rel.Column> columns = new ArrayList<>(List.of(new Rel.Column(document, List.of())));
        List<Expr> values = Lists.map(table.columns(), column -> read(table, column, column.path(), columns));
        return new Stored(columns, relation(table, values, document));
    }

    /** Adds the slot that holds a column, and gives the column's value. */
    private Expr read(TableSchema table, ColumnSchema column, List<String> path, List<Rel.Column> columns) {
        Slot slot = new Slot(column.name(), type(table, column));
        columns.add(new Rel.Column(slot, path));
        if (path.equals(List.of(table.keyField()))) {
            keys.add(slot);
        }
        return slot.ref();
    }

    /** Whether a slot holds a stored table's primary key. */
    boolean isKey(Slot slot) {
        return keys.contains(slot);
    }

    /** A column's type in expressions. An inferred one is MIXED, whatever the sample held. */
    SqlType type(TableSchema table, ColumnSchema column) {
        return table.isDeclared()
                ? column.type()
                : new SqlType(
                        Kind.MIXED,
                        SqlType.ANY,
                        SqlType.ANY,
                        new Inferred(
                                Mixed.STORED,
                                column.type(),
                                () -> binder.usualType(table, column),
                                () -> binder.recentType(table, column)));
    }

    private static Relation relation(TableSchema table, List<Expr> values, @Nullable Slot document) {
        List<Member> fields = new ArrayList<>(values.size());
        for (int i = 0; i < values.size(); i++) {
            ColumnSchema column = table.columns().get(i);
            fields.add(new Member(
                    values.get(i),
                    new ResultColumn(column.name(), values.get(i).type(), column.nullable(), table, column),
                    false));
        }
        return Relation.of(table, fields, document);
    }

    /** Scans the table as this transaction sees it: its uncommitted writes replace the stored documents. */
    private Rel scan(TableSchema table, List<Rel.Column> columns) {
        Map<Object, @Nullable Map<String, @Nullable Object>> pending =
                binder.context().pending().apply(table.name());
        if (pending.isEmpty()) {
            return new Rel.Scan(table, columns);
        }
        Slot key = new Slot(table.keyField(), SqlType.MIXED);
        List<Rel.Column> stored = copies(columns);
        Set<Object> written = new HashSet<>(Lists.map(pending.keySet(), Values::key));
        Signature signature = new Signature(List.of(SqlType.MIXED), SqlType.BOOLEAN);
        ScalarFunction untouched = new ScalarFunction(
                "not_written_in_this_transaction",
                List.of(),
                types -> signature,
                (bound, environment) ->
                        arguments -> !written.contains(Values.key(Objects.requireNonNull(arguments[0]))),
                null,
                true,
                true);
        Rel committed = new Rel.Scan(
                        table, Lists.concat(stored, List.of(new Rel.Column(key, List.of(table.keyField())))))
                .filter(new Expr.Call(untouched, signature, List.of(key.ref())));
        return new Rel.Union(
                Lists.map(columns, Rel.Column::slot),
                List.of(
                        new Rel.Project(committed, Lists.map(stored, column -> Binding.keep(column.slot()))),
                        new Rel.Documents(Lists.filter(pending.values(), Objects::nonNull), copies(columns))));
    }

    private static List<Rel.Column> copies(List<Rel.Column> columns) {
        return Lists.map(columns, column -> new Rel.Column(column.slot().copy(), column.path()));
    }

    private From child(TableSchema table, Origin.Child child) {
        TableSchema root = binder.table(child.root().database(), QualifiedName.exact(child.root()));
        List<ColumnSchema> columns = table.columns();
        Slot key = new Slot(columns.get(0).name(), type(root, root.columns().get(0)));
        Slot outermost = new Slot(String.join(".", child.arrays().get(0)), SqlType.MIXED);
        Rel rel = scan(
                root,
                List.of(
                        new Rel.Column(key, List.of(root.keyField())),
                        new Rel.Column(outermost, child.arrays().get(0))));
        List<Expr> values = new ArrayList<>(List.of(key.ref()));
        Slot element = null;
        for (List<String> path : child.arrays()) {
            Expr array = element == null ? outermost.ref() : new Expr.Field(element.ref(), path);
            element = new Slot(table.name().name(), SqlType.MIXED);
            Slot position = new Slot(columns.get(values.size()).name(), SqlType.INTEGER);
            rel = new Rel.Join(JoinKind.INNER, rel, new Rel.Unnest(array, element, position), Expr.TRUE);
            values.add(binder.coercions.call("-", List.of(position.ref(), new Expr.Const(1L, SqlType.INTEGER))));
        }
        for (ColumnSchema column : columns.subList(values.size(), columns.size())) {
            values.add(new Expr.Field(Objects.requireNonNull(element).ref(), column.path(), type(table, column)));
        }
        return From.computed(rel, relation(table, values, null));
    }

    /** In a view, a name with no database means the view's own, whatever the search path and the temporary tables. */
    QualifiedName qualified(String database, QualifiedName name) {
        Name written = name.database();
        if (viewDepth == 0 || (written != null && written.text().equalsIgnoreCase("dbo"))) {
            return name;
        }
        boolean own = written == null || (written.text().equals("public") && binder.has(SqlMode.Choice.PUBLIC_SCHEMA));
        return new QualifiedName(
                written == null || own ? Name.exact(database) : new Name(written.text(), written.quoted(), null),
                name.name());
    }

    private From view(TableSchema table, Origin.View view) {
        BoundQuery query;
        try {
            if (++viewDepth > MAX_VIEW_DEPTH) {
                throw new SqlError(
                        SqlState.LIMIT_EXCEEDED,
                        "Views refer to each other in a circle, or more than " + MAX_VIEW_DEPTH + " deep");
            }
            query = binder.inMode(
                    view.mode(),
                    () -> binder.queries.bind(
                            Parser.query(view.sql(), view.mode()),
                            Scope.root(table.name().database())));
        } catch (SqlError e) {
            throw new SqlError(
                    e.state(), viewDepth > 1 ? e.reason() : "In view " + table.name() + ": " + e.reason(), e);
        } finally {
            viewDepth--;
        }
        List<Member> outputs = Relation.of(null, query).fields();
        List<Expr> values = new ArrayList<>();
        for (ColumnSchema column : table.columns()) {
            // Columns are matched by label first, because a * in the view's query can gain columns.
            List<Member> labelled =
                    Lists.filter(outputs, output -> column.path().equals(List.of(output.name())));
            if (labelled.isEmpty() || values.size() >= outputs.size()) {
                throw new SqlError(
                        SqlState.UNKNOWN_COLUMN,
                        "The query of view " + table.name() + " no longer gives its column \"" + column.name() + "\"");
            }
            values.add((labelled.size() == 1 ? labelled.get(0) : outputs.get(values.size())).value());
        }
        return new From(query.rel(), List.of(relation(table, values, null)));
    }

    /** A changefeed: the kind of change, the row as it is (or was, if deleted), and the row before as old_ columns. */
    From changes(TableSchema table, boolean includeInitial) {
        if (!table.isStored()) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_TYPE, "CHANGES needs a RethinkDB table, which " + table.name() + " is not");
        }
        Slot type = new Slot("change_type", SqlType.VARCHAR);
        List<Rel.Column> columns = new ArrayList<>(List.of(new Rel.Column(type, List.of("type"))));
        List<Member> fields = relation(
                        table,
                        Lists.map(
                                table.columns(),
                                column -> read(table, column, Lists.concat(List.of("row"), column.path()), columns)),
                        null)
                .fields();
        Set<String> inUse = new HashSet<>(Lists.map(fields, Member::name));
        fields.add(0, Member.of(unused(type.name(), inUse), type.ref()));
        for (ColumnSchema column : table.columns()) {
            fields.add(Member.of(
                    unused("old_" + column.name(), inUse),
                    read(table, column, Lists.concat(List.of("old"), column.path()), columns)));
        }
        RemoteQuery feed = new RemoteQuery(
                Changefeeds.of(table.name(), includeInitial),
                RemoteQuery.Shape.FEED,
                List.of("changefeed on " + table.name()),
                Double.MAX_VALUE,
                Map.of());
        return new From(new Rel.Remote(feed, columns), List.of(Relation.of(table, fields, null)));
    }

    private static String unused(String name, Set<String> inUse) {
        String candidate = name;
        while (!inUse.add(candidate)) {
            candidate += "_";
        }
        return candidate;
    }
}
