package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.ModeCalls;
import org.rethinksql.internal.function.RowFunctions;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;

/**
 * Binds rows as values: {@code (a, b)}, a table's name, and their fields.
 *
 * <p>The row of an inferred table is its document as JSON, because only a sample could say which fields it has.
 */
final class RowValues {
    /** The functions that make a JSON object of a row, and that keep a repeated key in PostgreSQL. */
    private static final Pattern KEEPS_REPEATED_KEYS =
            Pattern.compile("row_to_json|to_json|json_(agg|object_agg|build_object|build_array)");

    private final Binder binder;

    RowValues(Binder binder) {
        this.binder = binder;
    }

    /** An argument of a call. Native mode refuses a row of which JSON would lose a field. */
    Expr argument(Node.Call call, Node node, Scope scope) {
        Expr value = binder.expressions.bind(node, scope);
        List<SqlType.Field> fields = value.type().scalar().fields();
        if (fields != null
                && !binder.has(Choice.POSTGRESQL_TEXT)
                && KEEPS_REPEATED_KEYS.matcher(call.lowerName()).matches()) {
            Set<String> names = new HashSet<>();
            for (SqlType.Field field : fields) {
                if (!names.add(field.name())) {
                    throw new SqlError(
                            SqlState.DUPLICATE_COLUMN,
                            "The row has two columns called " + Name.quote(field.name()) + "; give them aliases");
                }
            }
        }
        return value;
    }

    /** {@code ROW(a, t.*)}. */
    Expr bind(Node.Row row, Scope scope) {
        return anonymous(items(row, scope));
    }

    /** A row whose fields are called f1, f2 and so on. */
    Expr anonymous(List<Expr> items) {
        List<Member> fields = new ArrayList<>();
        for (Expr item : items) {
            fields.add(Member.of("f" + (fields.size() + 1), item));
        }
        return row(fields);
    }

    /** The values that a row lists, with each {@code t.*} written out. */
    List<Expr> items(Node.Row row, Scope scope) {
        List<Expr> items = new ArrayList<>();
        for (Node node : row.items()) {
            Expr item = binder.expressions.bind(node, scope);
            Relation starred = node instanceof Node.Star ? relation(node, scope) : null;
            if (starred != null && !isInferred(starred)) {
                starred.fields().forEach(field -> items.add(field.value()));
            } else {
                items.add(item);
            }
        }
        return items;
    }

    Expr row(List<Member> fields) {
        List<Expr> values = Lists.map(
                fields,
                field -> field.value().type().kind() == Kind.UNKNOWN
                        ? binder.coercions.coerce(field.value(), SqlType.VARCHAR)
                        : field.value());
        List<SqlType.Field> types = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            types.add(new SqlType.Field(fields.get(i).name(), values.get(i).type()));
        }
        return binder.coercions.fold(new Expr.Call(
                binder.isInOtherMode() ? ModeCalls.of(RowFunctions.ROW, binder.mode()) : RowFunctions.ROW,
                new Signature(Lists.map(values, Expr::type), SqlType.row(types)),
                values));
    }

    /** The value that a name or {@code t.*} stands for. */
    Expr columnOrRow(Node node, Scope scope) {
        if (node instanceof Node.Identifier identifier) {
            return member(identifier, scope).value();
        }
        List<Name> qualifier = ((Node.Star) node).qualifier();
        Relation relation = relation(node, scope);
        if (relation != null) {
            return whole(relation);
        }
        throw qualifier.isEmpty()
                ? new SqlError(SqlState.SYNTAX_ERROR, "* cannot stand here in " + scope.clause())
                : Names.unknownTable(qualifier.get(qualifier.size() - 1), scope);
    }

    /** The column of a name, or else the row of the table of that name. */
    Member member(Node.Identifier identifier, Scope scope) {
        Relation relation = relation(identifier, scope);
        return relation == null || binder.names.find(identifier, scope) != null
                ? binder.names.resolve(identifier, scope)
                : Member.of(identifier.parts().get(0).text(), whole(relation));
    }

    /** {@code NULL::t} or {@code ROW(…)::t}, where {@code t} is a declared table or a view. */
    Expr cast(Node.RowCast cast, Scope scope) {
        List<Name> parts = cast.table();
        Name name = parts.get(parts.size() - 1);
        EnumType named = binder.context()
                .catalog()
                .enumType(scope.database(), new QualifiedName(parts.size() > 1 ? parts.get(0) : null, name));
        if (named != null) {
            binder.noteUnrepeatable();
            SqlType type = named.type();
            for (int i = 0; i < cast.dimensions(); i++) {
                type = SqlType.arrayOf(type);
            }
            return binder.expressions.bind(
                    new Node.Cast(cast.operand(), type, Objects.requireNonNull(name.position())), scope);
        } else if (cast.dimensions() > 0
                || !(cast.operand() instanceof Node.Row
                        || (cast.operand() instanceof Node.Literal literal && literal.value() == null))) {
            throw TypeNames.unknown(name);
        }
        return cast(cast.operand(), parts, scope);
    }

    Expr cast(Node operand, List<Name> table, Scope scope) {
        Name name = table.get(table.size() - 1);
        TableSchema schema;
        try {
            schema = binder.table(scope.database(), new QualifiedName(table.size() > 1 ? table.get(0) : null, name));
        } catch (SqlError e) {
            throw e.state() != SqlState.UNKNOWN_TABLE
                    ? e
                    : new SqlError(SqlState.UNKNOWN_OBJECT, "There is no type " + name, e).at(name.position());
        }
        if (UnsampledFields.isSampled(schema)) {
            throw SqlError.unsupported("The row type of an inferred table").at(name.position());
        }
        List<Member> columns = binder.tableBinder.bind(schema).visible();
        if (!(operand instanceof Node.Row row)) {
            return new Expr.Const(null, row(columns).type());
        }
        List<Expr> items = items(row, scope);
        if (items.size() != columns.size()) {
            throw new SqlError(
                    SqlState.TYPE_MISMATCH,
                    "A row of " + items.size() + " values cannot be cast to " + name + ", which has " + columns.size());
        }
        Iterator<Expr> item = items.iterator();
        return row(Lists.map(
                columns,
                column -> Member.of(
                        column.name(),
                        binder.coercions.cast(item.next(), column.value().type()))));
    }

    /** Listed values as a row to compare with another. A quoted literal takes the type of the other's field. */
    Expr beside(List<Expr> items, SqlType other) {
        List<SqlType.Field> fields = Objects.requireNonNullElse(other.fields(), List.of());
        List<Expr> typed = new ArrayList<>(items);
        for (int i = 0; i < items.size() && i < fields.size(); i++) {
            if (items.get(i).type().kind() == Kind.UNKNOWN) {
                typed.set(i, binder.coercions.coerce(items.get(i), fields.get(i).type()));
            }
        }
        return anonymous(typed);
    }

    /** The table that {@code t.*} or a bare {@code t} names. */
    private static @Nullable Relation relation(Node node, Scope scope) {
        List<Name> name = node instanceof Node.Star star ? star.qualifier() : ((Node.Identifier) node).parts();
        if (name.isEmpty() || name.size() > (node instanceof Node.Star ? 2 : 1)) {
            return null;
        }
        return scope.outwards().stream()
                .flatMap(level -> Names.relations(name, level).stream())
                .findFirst()
                .orElse(null);
    }

    private static boolean isInferred(Relation relation) {
        TableSchema table = relation.table();
        return relation.document() != null && table != null && !table.isDeclared();
    }

    private Expr whole(Relation relation) {
        Slot document = relation.document();
        if (relation.value() != null) {
            return relation.value();
        } else if (document != null && isInferred(relation)) {
            Expr json = binder.coercions.coerce(document.ref(), SqlType.JSON);
            return binder.coercions.call("-", List.of(json, new Expr.Const(Storage.MARK_FIELD, SqlType.VARCHAR)));
        }
        // In PostgreSQL a table's row has the table's own names, whatever aliases its columns have.
        boolean ownNames = document != null && binder.has(Choice.POSTGRESQL_TYPES);
        Expr row = row(Lists.map(
                relation.fields(),
                field -> ownNames && field.column().source() != null
                        ? field.named(field.column().source().name())
                        : field));
        return relation.outerJoined()
                ? nullWith(document == null ? binder.sources.presence(relation) : document.ref(), row)
                : row;
    }

    /** The row, or NULL if the other value is. */
    static Expr nullWith(Expr other, Expr row) {
        return new Expr.Case(List.of(Logic.isNull(other)), List.of(new Expr.Const(null, row.type())), row, row.type());
    }

    /** {@code (row).name}. */
    static Expr field(Expr row, Name name) {
        List<Member> found = name.matches(fields(row), Member::name);
        if (found.isEmpty()) {
            throw new SqlError(SqlState.UNKNOWN_COLUMN, ExprText.of(row) + " has no field " + name).at(name.position());
        }
        return Names.only(name, found).value();
    }

    /** {@code (operand).*}. */
    List<Member> fields(Node operand, Scope scope) {
        return fields(binder.expressions.bind(operand, scope));
    }

    static List<Member> fields(Expr row) {
        List<SqlType.Field> fields = row.type().fields();
        if (fields == null || fields.isEmpty()) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_TYPE,
                    ExprText.of(row) + " is " + row.type().name() + ", and not a row whose fields are known");
        }
        List<Member> members = new ArrayList<>();
        for (SqlType.Field field : fields) {
            Expr value = row instanceof Expr.Call call && call.function().equals(RowFunctions.ROW)
                    ? call.arguments().get(members.size())
                    : call(RowFunctions.FIELD, row, Expr.of(members.size()), field.type());
            members.add(Member.of(field.name(), value));
        }
        return members;
    }

    /** {@code IS NULL}, which for a row is about all its fields, or any one of them. */
    Expr isNull(Node operand, boolean anyField, Scope scope) {
        if (operand instanceof Node.Row row) {
            List<Expr> tests = Lists.map(items(row, scope), Logic::isNull);
            return anyField ? Logic.or(tests) : Logic.and(tests);
        }
        Expr value = binder.expressions.bind(operand, scope);
        return value.type().isRow()
                ? call(RowFunctions.IS_NULL, value, anyField ? Expr.TRUE : Expr.FALSE, SqlType.BOOLEAN)
                : Logic.isNull(value);
    }

    private static Expr call(ScalarFunction function, Expr row, Expr other, SqlType result) {
        return new Expr.Call(function, new Signature(List.of(row.type(), other.type()), result), List.of(row, other));
    }
}
