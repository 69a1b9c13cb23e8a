package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Finds the column that a name means. */
final class Names {
    private final Binder binder;
    final PseudoColumns pseudo;
    final VariableBinder variables;

    Names(Binder binder) {
        this.binder = binder;
        this.pseudo = new PseudoColumns(binder);
        this.variables = new VariableBinder(binder);
    }

    Member resolve(Node.Identifier identifier, Scope scope) {
        Member found = pseudo.orColumn(identifier, scope, find(identifier, scope));
        found = found != null ? found : RowIdentifiers.find(binder, identifier, scope);
        if (found == null) {
            throw unknown(identifier.parts(), scope);
        }
        return found;
    }

    /** Finds a column. Returns null only after searching the tables for a field that the sample missed. */
    @Nullable
    Member find(Node.Identifier identifier, Scope scope) {
        List<Name> parts = withoutSchema(identifier.parts());
        Name first = parts.get(0);
        List<Scope> levels = scope.outwards();
        Member qualified = parts.size() == 1 ? null : findQualified(parts, levels);
        if (qualified != null) {
            return qualified;
        }
        List<TableSchema> passed = new ArrayList<>(0);
        for (Scope level : levels) {
            Member found = findUnqualified(parts, level);
            if (found != null) {
                // An inner table's field hides an outer one's, whether or not sampling saw it.
                binder.unsampled.search(passed, first);
                return found;
            }
            level.relations().forEach(relation -> passed.addAll(relation.sampled()));
        }
        for (Scope level : parts.size() == 1 ? levels : List.<Scope>of()) {
            for (Relation function :
                    Lists.filter(level.relations(), each -> each.value() != null && each.name() != null)) {
                if (!first.matches(List.of(Objects.requireNonNull(function.name())), String::valueOf)
                        .isEmpty()) {
                    return Member.of(first.text(), Objects.requireNonNull(function.value()));
                }
            }
        }
        List<Member> aliases = parts.size() == 1 ? first.matches(scope.aliases(), Member::name) : List.of();
        if (!aliases.isEmpty()) {
            binder.unsampled.readAsAlias(passed, first);
            return only(first, aliases);
        } else if (parts.size() == 1
                || levels.stream()
                        .allMatch(level -> relations(List.of(first), level).isEmpty())) {
            levels.forEach(level -> searchLevel(first, level));
        }
        return null;
    }

    /** Reads {@code db.public.t.a} as {@code db.t.a}. */
    private List<Name> withoutSchema(List<Name> parts) {
        boolean hasSchema = parts.size() == 4
                && isPublic(parts.get(1))
                && (binder.has(SqlMode.Choice.PUBLIC_SCHEMA) || isDbo(parts.get(1)));
        return hasSchema ? List.of(parts.get(0), parts.get(2), parts.get(3)) : parts;
    }

    private void searchLevel(Name name, Scope level) {
        List<TableSchema> sampled = Relation.sampledIn(level.relations());
        if (sampled.size() > 1 && !binder.context().catalog().knowsColumns()) {
            throw new SqlError(
                            SqlState.AMBIGUOUS_NAME,
                            "Without a connection it is not known which table has " + name
                                    + "; put the table's name before it")
                    .at(name.position());
        }
        binder.unsampled.search(sampled, name);
    }

    /** Finds {@code table.column}. A table, even an outer one, takes precedence over a JSON column of the same name. */
    private @Nullable Member findQualified(List<Name> parts, List<Scope> levels) {
        for (Scope level : levels) {
            for (int qualifier = Math.min(2, parts.size() - 1); qualifier > 0; qualifier--) {
                for (Relation relation : relations(parts.subList(0, qualifier), level)) {
                    Name name = parts.get(qualifier);
                    List<Member> found = name.matches(relation.fields(), Member::name);
                    if (!found.isEmpty()) {
                        Member member = only(name, found);
                        binder.unsampled.readAs(relation.sampled(), name, member.name());
                        return descend(relation, member, parts.subList(qualifier + 1, parts.size()));
                    }
                    binder.unsampled.search(relation.sampled(), name);
                }
            }
        }
        return null;
    }

    private @Nullable Member findUnqualified(List<Name> parts, Scope level) {
        List<Member> visible = new ArrayList<>();
        level.relations().forEach(relation -> visible.addAll(relation.fields()));
        visible.removeIf(Member::hidden);
        List<Member> found = parts.get(0).matches(visible, Member::name);
        if (found.isEmpty()) {
            return null;
        }
        Member member = only(parts.get(0), found);
        level.relations().forEach(relation -> binder.unsampled.readAs(relation.sampled(), parts.get(0), member.name()));
        if (parts.size() == 1) {
            return member;
        }
        Relation owner = level.relations().stream()
                .filter(relation -> relation.fields().contains(member))
                .findFirst()
                .orElseThrow();
        return hasFields(member.value().type()) ? descend(owner, member, parts.subList(1, parts.size())) : null;
    }

    /** The relations that {@code table} or {@code database.table} can mean. */
    static List<Relation> relations(List<Name> qualifier, Scope level) {
        List<Relation> named = qualifier
                .get(qualifier.size() - 1)
                .matches(
                        Lists.filter(level.relations(), each -> each.name() != null),
                        each -> Objects.requireNonNull(each.name()));
        // Every table that has a database can be in the schema public, since the current one is not known here.
        if (qualifier.size() > 1
                && !(isPublic(qualifier.get(0))
                        && named.size() == 1
                        && named.get(0).database() != null)) {
            named = qualifier
                    .get(0)
                    .matches(
                            Lists.filter(named, each -> each.database() != null),
                            each -> Objects.requireNonNull(each.database()));
        }
        if (named.size() > 1) {
            throw new SqlError(
                            SqlState.AMBIGUOUS_TABLE,
                            "Several tables here are called " + qualifier.get(qualifier.size() - 1)
                                    + "; give them aliases")
                    .at(qualifier.get(0).position());
        }
        return named;
    }

    private static boolean isPublic(Name schema) {
        return schema.text().equals("public") || isDbo(schema);
    }

    private static boolean isDbo(Name schema) {
        return schema.text().equalsIgnoreCase("dbo");
    }

    /** Follows a path of nested fields. If the table lists the nested field as a column, that column is used. */
    private Member descend(Relation relation, Member start, List<Name> path) {
        Member member = start;
        for (Name step : path) {
            ColumnSchema parent = member.column().source();
            List<Member> children = parent == null
                    ? List.of()
                    : Lists.filter(
                            relation.fields(), field -> isChild(field.column().source(), parent));
            Member child = step.find(children, Names::lastField);
            if (child != null) {
                binder.unsampled.readAs(relation.sampled(), step, lastField(child));
            } else if (!children.isEmpty()
                    || (parent != null
                            && !relation.sampled().isEmpty()
                            && parent.type().kind() != Kind.JSON
                            && binder.context().catalog().knowsColumns())) {
                binder.unsampled.search(relation.sampled(), nested(member.name(), step));
            }
            // An object whose fields have no columns is a map, so any name may follow it.
            if (child == null && (!children.isEmpty() || (parent != null && !hasFields(parent.type())))) {
                throw new SqlError(
                                SqlState.UNKNOWN_COLUMN,
                                "\"" + member.name() + "\" has no field " + step
                                        + Suggestions.nearest(step.text(), Lists.map(children, Names::lastField)))
                        .at(step.position());
            }
            member = child != null ? child : Member.of(step.text(), field(member.value(), step));
        }
        return member;
    }

    /** The name of the column that would show a field of another column. */
    static Name nested(String parent, Name field) {
        return new Name(parent + "_" + field.text(), field.quoted(), field.position(), parent + "_" + field.written());
    }

    static boolean isChild(@Nullable ColumnSchema column, ColumnSchema parent) {
        int depth = parent.path().size();
        return column != null
                && depth > 0
                && column.path().size() == depth + 1
                && column.path().subList(0, depth).equals(parent.path());
    }

    private static String lastField(Member member) {
        List<String> path = Objects.requireNonNull(member.column().source()).path();
        return path.get(path.size() - 1);
    }

    private static boolean hasFields(SqlType type) {
        return type.kind() == Kind.JSON || type.kind() == Kind.MIXED;
    }

    static Expr field(Expr value, Name name) {
        if (value.type().isRow()) {
            return RowValues.field(value, name);
        } else if (!hasFields(value.type())) {
            throw new SqlError(
                            SqlState.TYPE_MISMATCH,
                            ExprText.of(value) + " is " + value.type().name() + ", so it has no field " + name)
                    .at(name.position());
        } else if (value instanceof Expr.Field outer) {
            return new Expr.Field(outer.operand(), Lists.concat(outer.path(), List.of(name.written())));
        }
        // A key of JSON is data, so it keeps its case in every mode.
        return new Expr.Field(value, List.of(name.written()));
    }

    static Member only(Name name, List<Member> found) {
        if (found.size() > 1) {
            throw new SqlError(
                            SqlState.AMBIGUOUS_NAME,
                            "The column name " + name
                                    + " is ambiguous; put its table's name before it, or quote its exact spelling")
                    .at(name.position());
        }
        return found.get(0);
    }

    static SqlError unknownTable(Name name, Scope scope) {
        List<String> tables = scope.outwards().stream()
                .flatMap(level -> level.relations().stream())
                .map(Relation::name)
                .filter(Objects::nonNull)
                .toList();
        return new SqlError(
                        SqlState.UNKNOWN_TABLE,
                        "There is no table " + name + " in the FROM clause" + Suggestions.nearest(name.text(), tables))
                .at(name.position());
    }

    private static SqlError unknown(List<Name> parts, Scope scope) {
        List<Relation> candidates = new ArrayList<>();
        int qualifier = Math.min(2, parts.size() - 1);
        for (; qualifier >= 0 && candidates.isEmpty(); qualifier--) {
            if (qualifier == 0 && parts.size() > 1) {
                return unknownTable(parts.get(0), scope);
            }
            for (Scope level : scope.outwards()) {
                candidates.addAll(qualifier == 0 ? level.relations() : relations(parts.subList(0, qualifier), level));
            }
        }
        Name name = parts.get(qualifier + 1);
        List<String> columns = candidates.stream()
                .flatMap(relation -> relation.fields().stream())
                .map(Member::name)
                .toList();
        String advice = candidates.isEmpty()
                ? ". If it is meant as text, write '" + name.text() + "'"
                : Suggestions.nearest(name.text(), columns);
        return new SqlError(SqlState.UNKNOWN_COLUMN, "There is no column " + name + advice).at(name.position());
    }
}
