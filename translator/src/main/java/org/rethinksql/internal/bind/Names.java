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
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.value.Kind;

/** Finds the column that a name means. */
final class Names {
    private final Binder binder;

    Names(Binder binder) {
        this.binder = binder;
    }

    Member resolve(Node.Identifier identifier, Scope scope) {
        Member found = find(identifier, scope);
        if (found == null) {
            throw unknown(identifier.parts(), scope);
        }
        return found;
    }

    /** Null only once the tables have been searched for a field that sampling missed. */
    @Nullable
    Member find(Node.Identifier identifier, Scope scope) {
        List<Name> parts = identifier.parts();
        List<Scope> levels = scope.outwards();
        for (int depth = 0; depth < levels.size(); depth++) {
            Member found = findAt(parts, levels.get(depth));
            if (found != null) {
                // An inner table's field hides an outer one's, whether or not sampling saw it.
                levels.subList(0, parts.size() == 1 ? depth : 0)
                        .forEach(inner -> inner.relations().forEach(relation -> lookForMissed(relation, parts.get(0))));
                return found;
            }
        }
        if (parts.size() == 1) {
            List<Member> aliases = parts.get(0).matches(scope.aliases(), Member::name);
            if (!aliases.isEmpty()) {
                return only(parts.get(0), aliases);
            }
        }
        boolean qualified = parts.size() > 1
                && levels.stream()
                        .anyMatch(
                                level -> !relations(parts.subList(0, 1), level).isEmpty());
        for (Scope level : qualified ? List.<Scope>of() : levels) {
            if (!binder.context().catalog().knowsColumns()
                    && level.relations().stream()
                                    .filter(each -> each.table() != null)
                                    .count()
                            > 1) {
                throw new SqlError(
                                SqlState.AMBIGUOUS_NAME,
                                "Without a connection it is not known which table has " + parts.get(0)
                                        + "; put the table's name before it")
                        .at(identifier.position());
            }
            level.relations().forEach(relation -> lookForMissed(relation, parts.get(0)));
        }
        return null;
    }

    private @Nullable Member findAt(List<Name> parts, Scope level) {
        for (int qualifier = Math.min(2, parts.size() - 1); qualifier > 0; qualifier--) {
            for (Relation relation : relations(parts.subList(0, qualifier), level)) {
                Name name = parts.get(qualifier);
                List<Member> found = name.matches(relation.fields(), Member::name);
                if (!found.isEmpty()) {
                    return descend(relation, only(name, found), parts.subList(qualifier + 1, parts.size()));
                }
                lookForMissed(relation, name);
            }
        }
        List<Member> visible = new ArrayList<>();
        level.relations().forEach(relation -> visible.addAll(relation.fields()));
        visible.removeIf(Member::hidden);
        List<Member> found = parts.get(0).matches(visible, Member::name);
        if (found.isEmpty()) {
            return null;
        }
        Member member = only(parts.get(0), found);
        if (parts.size() == 1) {
            return member;
        }
        Relation owner = level.relations().stream()
                .filter(relation -> relation.fields().contains(member))
                .findFirst()
                .orElseThrow();
        return hasFields(member.value()) ? descend(owner, member, parts.subList(1, parts.size())) : null;
    }

    /** The relations that {@code table} or {@code database.table} can mean. */
    static List<Relation> relations(List<Name> qualifier, Scope level) {
        List<Relation> named = qualifier
                .get(qualifier.size() - 1)
                .matches(
                        Lists.filter(level.relations(), each -> each.name() != null),
                        each -> Objects.requireNonNull(each.name()));
        if (qualifier.size() > 1) {
            named = qualifier
                    .get(0)
                    .matches(
                            Lists.filter(named, each -> each.database() != null),
                            each -> Objects.requireNonNull(each.database()));
        }
        if (named.size() > 1) {
            throw new SqlError(
                            SqlState.AMBIGUOUS_NAME,
                            "Several tables here are called " + qualifier.get(qualifier.size() - 1)
                                    + "; give them aliases")
                    .at(qualifier.get(0).position());
        }
        return named;
    }

    private void lookForMissed(Relation relation, Name name) {
        if (relation.table() != null) {
            binder.lookForMissedColumn(relation.table(), name);
        }
    }

    /** Follows nested fields, to the column that shows them where there is one. */
    private Member descend(Relation relation, Member start, List<Name> path) {
        Member member = start;
        for (Name step : path) {
            ColumnSchema parent = member.column().source();
            List<Member> children = parent == null
                    ? List.of()
                    : Lists.filter(
                            relation.fields(), field -> isChild(field.column().source(), parent));
            Member child = step.find(children, Names::lastField);
            if (child == null && !children.isEmpty()) {
                lookForMissed(relation, new Name(member.name() + "_" + step.text(), step.quoted(), step.position()));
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

    private static boolean isChild(@Nullable ColumnSchema column, ColumnSchema parent) {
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

    private static boolean hasFields(Expr value) {
        return value.type().kind() == Kind.JSON || value.type().kind() == Kind.MIXED;
    }

    static Expr field(Expr value, Name name) {
        if (!hasFields(value)) {
            throw new SqlError(
                            SqlState.TYPE_MISMATCH,
                            ExprText.of(value) + " is " + value.type().name() + ", so it has no field " + name)
                    .at(name.position());
        } else if (value instanceof Expr.Field outer) {
            return new Expr.Field(outer.operand(), Lists.concat(outer.path(), List.of(name.text())));
        }
        return new Expr.Field(value instanceof Expr.Narrow narrow ? narrow.operand() : value, List.of(name.text()));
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
