package org.rethinksql.internal.catalog.ddl;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.EnumLookup;
import org.rethinksql.internal.catalog.Snapshot;
import org.rethinksql.internal.define.Alteration;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** Creates, changes and drops enums. A column holds its type's labels too, so a change goes to the columns as well. */
final class EnumTypes {
    private static final int MAX_LABEL_BYTES = 63;

    private final DdlContext context;

    EnumTypes(DdlContext context) {
        this.context = context;
    }

    void create(Definition.CreateType create) {
        Name name = create.name().name();
        List<String> labels = checked(create.labels());
        context.catalog()
                .store()
                .change(context.snapshot(create.name()).database(), (byName, tables) -> claim(byName, name, labels));
    }

    private static void claim(Map<String, Declaration> byName, Name name, List<String> labels) {
        if (byName.putIfAbsent(entry(Names.any(name, "type")), new Declaration.Enumeration(labels)) != null) {
            throw DdlContext.error(SqlState.DUPLICATE_OBJECT, "A type " + name + " already exists", name);
        }
    }

    private static String entry(String type) {
        return Declaration.Enumeration.PREFIX + type;
    }

    private static List<String> checked(List<String> labels) {
        Set<String> seen = new HashSet<>();
        for (String label : labels) {
            if (label.getBytes(StandardCharsets.UTF_8).length > MAX_LABEL_BYTES) {
                throw new SqlError(
                        SqlState.INVALID_NAME,
                        "The label '" + label + "' is longer than " + MAX_LABEL_BYTES + " bytes");
            } else if (!seen.add(label)) {
                throw new SqlError(SqlState.DUPLICATE_OBJECT, "The enum already has the label '" + label + "'");
            }
        }
        return List.copyOf(labels);
    }

    EnumLookup.@Nullable Found find(QualifiedName name, boolean ifExists) {
        context.snapshots().expire(context.defaultDatabase());
        EnumLookup.Found found = context.snapshot(name, ifExists) == null
                ? null
                : EnumLookup.find(context.catalog(), context.defaultDatabase(), name);
        if (found == null && !ifExists) {
            throw DdlContext.error(SqlState.UNKNOWN_OBJECT, "There is no type " + name.name(), name.name());
        }
        return found;
    }

    void alter(Definition.AlterType alter) {
        EnumLookup.Found found = Objects.requireNonNull(find(alter.name(), false));
        EnumType old = found.type();
        List<String> labels = new ArrayList<>(old.labels());
        if (alter.change() instanceof Definition.RenameType rename) {
            replace(found, rename.newName(), labels);
            return;
        } else if (alter.change() instanceof Definition.AddLabel add) {
            if (add.ifNotExists() && labels.contains(add.label())) {
                return;
            }
            labels.add(
                    add.neighbour() == null ? labels.size() : indexOf(old, add.neighbour()) + (add.before() ? 0 : 1),
                    add.label());
        } else if (alter.change() instanceof Definition.RenameLabel rename) {
            labels.set(indexOf(old, rename.label()), rename.newLabel());
            // The type changes last. If the client dies before, the same statement converts the remaining tables.
            var relabel = new Alteration.Relabel(
                    new EnumType(old.name(), checked(labels)), rename.label(), rename.newLabel());
            users(found)
                    .keySet()
                    .forEach(table ->
                            new Tables(context).alter(context.idleTable(QualifiedName.exact(table)), List.of(relabel)));
        }
        replace(found, Name.exact(old.name()), checked(labels));
    }

    private static int indexOf(EnumType type, String label) {
        if (!type.labels().contains(label)) {
            throw new SqlError(SqlState.INVALID_ARGUMENT, "'" + label + "' is not a label of the enum " + type.name());
        }
        return type.labels().indexOf(label);
    }

    /** Changes the type and every declaration that uses it, at once. */
    private void replace(EnumLookup.Found found, Name name, List<String> labels) {
        EnumType old = found.type();
        EnumType changed = new EnumType(name.text(), labels);
        for (String database : databases(found)) {
            context.catalog().store().change(database, (byName, tables) -> {
                if (database.equals(found.database())) {
                    if (!new Declaration.Enumeration(old.labels()).equals(byName.remove(entry(old.name())))) {
                        throw new SqlError(
                                SqlState.SERIALIZATION_FAILURE,
                                "Another client changed the type " + old.name() + " meanwhile");
                    }
                    claim(byName, name, labels);
                }
                byName.replaceAll((key, declaration) -> following(declaration, old.name(), changed));
            });
        }
    }

    private List<String> databases(EnumLookup.Found found) {
        boolean temporary =
                context.client().temporaryStore() != null && !found.database().equals(TableName.TEMPORARY);
        return temporary ? List.of(found.database(), TableName.TEMPORARY) : List.of(found.database());
    }

    private static Declaration following(Declaration declaration, String old, EnumType type) {
        UnaryOperator<StoredSql> renamed = sql -> old.equals(type.name()) ? sql : withCastsTo(sql, old, type.name());
        Function<ColumnSchema, ColumnSchema> column = each -> {
            StoredSql value = each.defaultValue();
            return each.with(
                    isOf(each.type(), old) ? each.type().withScalar(type.type()) : each.type(),
                    value == null ? null : renamed.apply(value));
        };
        if (declaration instanceof Declaration.Table table) {
            return table.with(
                    Lists.map(table.columns(), column), Lists.map(table.constraints(), each -> edited(each, renamed)));
        }
        return declaration instanceof Declaration.View view
                ? new Declaration.View(renamed.apply(view.query()), Lists.map(view.columns(), column), view.comment())
                : declaration;
    }

    private static Constraint edited(Constraint constraint, UnaryOperator<StoredSql> edit) {
        if (constraint instanceof Constraint.Check check) {
            return new Constraint.Check(check.name(), edit.apply(check.condition()));
        }
        return constraint instanceof Constraint.ExpressionIndex index ? index.map(edit) : constraint;
    }

    private static boolean isOf(SqlType type, String name) {
        EnumType own = EnumType.of(type);
        return own != null && own.name().equals(name);
    }

    /** Renames a type after {@code ::}, and where it ends a CAST. */
    private static StoredSql withCastsTo(StoredSql sql, String old, String name) {
        return replaced(sql, StoredSql.quoted(name, sql.mode()), in -> {
            Token before = in.peek(in.peek(-1).is(".") ? -3 : -1);
            return in.peek().isName()
                    && !in.peek()
                            .toName()
                            .matches(List.of(old), Function.identity())
                            .isEmpty()
                    && (before.is("::") || (before.is("AS") && in.fork(1).atAny(")", "[")));
        });
    }

    private static StoredSql replaced(StoredSql sql, String replacement, Predicate<TokenCursor> wanted) {
        StringBuilder text = new StringBuilder();
        int copied = 0;
        for (TokenCursor in = new TokenCursor(Lexer.tokenize(sql.text(), sql.mode())); !in.atEnd(); in.next()) {
            if (wanted.test(in)) {
                text.append(sql.text(), copied, in.peek().start()).append(replacement);
                copied = in.peek().end();
            }
        }
        return sql.withText(text.append(sql.text().substring(copied)).toString());
    }

    /** Converts the columns of one table. An expression that names the old label would stop working, so only a default may. */
    static void relabel(TableDefinitionBuilder table, Alteration.Relabel relabel) {
        Predicate<TokenCursor> atLabel =
                in -> in.peek().type() == Token.Type.STRING && in.peek().text().equals(relabel.label());
        for (TableDefinitionBuilder.Column column : Lists.filter(
                table.columns, each -> isOf(each.type, relabel.type().name()))) {
            List<StoredSql> readers = new ArrayList<>(
                    Lists.map(table.computedFrom(column), each -> Objects.requireNonNull(each.defaultValue)));
            for (Constraint constraint : Lists.filter(
                    table.constraints, each -> table.columnsOf(each).contains(column.name))) {
                edited(constraint, Trees.collectingInto(readers));
            }
            if (readers.stream().anyMatch(sql -> !replaced(sql, "", atLabel).equals(sql))) {
                throw SqlError.unsupported(
                        "Renaming a label that a check, an index or a computed column of " + table.name + " names");
            }
            table.editReferences((other, key) -> {
                if (key.parentColumns().contains(column.name)) {
                    throw SqlError.unsupported(
                            "Renaming a label of a column that the foreign key " + key.name() + " refers to");
                }
                return key;
            });
            var source = column.source();
            column.type = column.type.withScalar(relabel.type().type());
            column.fill = document -> relabelled(source.apply(document), relabel);
            if (column.defaultValue != null) {
                column.defaultValue =
                        replaced(column.defaultValue, "'" + relabel.newLabel().replace("'", "''") + "'", atLabel);
            }
        }
    }

    private static @Nullable Object relabelled(@Nullable Object datum, Alteration.Relabel relabel) {
        if (datum instanceof List<?> elements) {
            return elements.stream()
                    .map(element -> relabelled(element, relabel))
                    .toList();
        }
        return relabel.label().equals(datum) ? relabel.newLabel() : datum;
    }

    /** The columns of a type, by their table. */
    private Map<TableName, List<String>> users(EnumLookup.Found found) {
        Map<TableName, List<String>> users = new LinkedHashMap<>();
        for (String database : databases(found)) {
            Snapshot snapshot = context.snapshots().reread(database);
            snapshot.declarations().tables().forEach((name, table) -> {
                List<ColumnSchema> columns = Lists.filter(
                        table.columns(),
                        column -> isOf(column.type(), found.type().name()));
                if (!columns.isEmpty() && snapshot.names().contains(name)) {
                    users.put(new TableName(database, name), Lists.map(columns, ColumnSchema::name));
                }
            });
        }
        return users;
    }

    void drop(Definition.DropType drop) {
        List<EnumLookup.Found> types = drop.names().stream()
                .map(name -> find(name, drop.ifExists()))
                .filter(Objects::nonNull)
                .toList();
        for (EnumLookup.Found found : types) {
            users(found).forEach((table, columns) -> {
                if (!drop.cascade()) {
                    throw new SqlError(
                            SqlState.DEPENDENT_OBJECTS_EXIST,
                            "Column \"" + columns.get(0) + "\" of " + table + " is of the type "
                                    + found.type().name() + ". Drop it first, or add CASCADE");
                }
                new Tables(context)
                        .alter(
                                context.idleTable(QualifiedName.exact(table)),
                                Lists.map(
                                        columns, column -> new Alteration.DropColumn(Name.exact(column), true, true)));
            });
        }
        for (EnumLookup.Found found : types) {
            context.catalog()
                    .store()
                    .change(
                            found.database(),
                            (byName, tables) -> byName.remove(entry(found.type().name())));
        }
    }
}
