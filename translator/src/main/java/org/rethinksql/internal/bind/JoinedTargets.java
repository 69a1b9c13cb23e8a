package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;

/** Finds the tables to change among those of a join, where MySQL and SQL Server name them. */
final class JoinedTargets {
    private final Binder binder;
    private final From from;
    private final Scope scope;

    JoinedTargets(Binder binder, From from, Scope outer) {
        this.binder = binder;
        this.from = from;
        this.scope = Scope.root(outer.database()).inner(from.relations(), "FROM");
    }

    /** The names of the tables to change, if they are among those of FROM or USING, and otherwise null. */
    static @Nullable List<QualifiedName> named(Binder binder, Statement.Target target, Source from) {
        if (target.modifiers().inFrom() != null
                || binder.has(Choice.STRICT_SPELLING)
                || target.table().alias() != null) {
            return target.modifiers().inFrom();
        }
        // PostgreSQL refuses a second table of the same name, so this can only be the other dialects' meaning.
        return hasName(from, target.table().name()) ? List.of(target.table().name()) : null;
    }

    private static boolean hasName(Source source, QualifiedName name) {
        if (source instanceof Source.Join join) {
            return hasName(join.left(), name) || hasName(join.right(), name);
        }
        Source.Alias alias = source instanceof Source.Table table
                ? table.alias()
                : source instanceof Source.Derived derived ? derived.alias() : null;
        QualifiedName shown = alias != null
                ? new QualifiedName(null, alias.name())
                : source instanceof Source.Table table ? table.name() : null;
        return shown != null && same(shown.name(), name.name()) && same(shown.database(), name.database());
    }

    private static boolean same(@Nullable Name first, @Nullable Name second) {
        if (first == null || second == null) {
            return first == null && second == null;
        }
        return first.text().equals(second.text())
                || (!(first.quoted() && second.quoted()) && first.text().equalsIgnoreCase(second.text()));
    }

    /**
     * Refuses {@code UPDATE t SET … FROM t a JOIN …} if it never reads {@code t}. To SQL Server that changes the rows of {@code a}, and to
     * PostgreSQL every row.
     */
    static void refuseTwoReadings(Binder binder, Relation current, List<Relation> others, List<Expr> expressions) {
        Set<Slot> read = new HashSet<>();
        expressions.forEach(expr -> Trees.addFreeSlots(expr, read));
        List<Relation> again = Lists.filter(others, other -> isSameTable(other, current));
        if (!binder.has(Choice.STRICT_SPELLING)
                && again.size() == 1
                && !read.contains(current.document())
                && !Scope.root("").seeing(List.of(current)).defines(read)) {
            throw new SqlError(
                    SqlState.UNSUPPORTED,
                    "This changes every row of " + current.name() + " in PostgreSQL, but only those of "
                            + again.get(0).name() + " in SQL Server. For the second meaning, name "
                            + again.get(0).name() + " as the table to change. For the first, give that table an alias");
        }
    }

    private static boolean isSameTable(Relation first, Relation second) {
        return first.table() != null
                && second.table() != null
                && first.table().name().equals(second.table().name());
    }

    /** Whether the one table to change is not in the join. SQL Server then adds it. */
    boolean lacksOnly(List<QualifiedName> names) {
        return names.size() == 1
                && !binder.has(Choice.MYSQL_STATEMENTS)
                && candidates(names.get(0)).isEmpty();
    }

    private List<Relation> candidates(QualifiedName name) {
        Name database = name.database();
        List<Relation> named =
                Names.relations(database == null ? List.of(name.name()) : List.of(database, name.name()), scope);
        if (!named.isEmpty() || database != null || binder.has(Choice.MYSQL_STATEMENTS)) {
            return named;
        }
        // SQL Server also finds a table that has an alias by its own name.
        return name.name()
                .matches(
                        Lists.filter(from.relations(), each -> each.table() != null),
                        each -> Objects.requireNonNull(each.table()).name().name());
    }

    /** Each table to change, with its own assignments. If none is named, the assignments' columns tell. */
    Map<Relation, List<Statement.Assignment>> find(List<QualifiedName> names, List<Statement.Assignment> assignments) {
        Map<Relation, List<Statement.Assignment>> found = new LinkedHashMap<>();
        for (QualifiedName name : names) {
            List<Relation> candidates = candidates(name);
            if (candidates.size() != 1) {
                throw new SqlError(SqlState.UNKNOWN_TARGET, name.name() + " must name exactly one table of the join")
                        .at(name.name().position());
            }
            found.put(candidates.get(0), assignments);
        }
        for (Statement.Assignment assignment : names.isEmpty() ? assignments : List.<Statement.Assignment>of()) {
            if (assignment.row() || !(assignment.columns().get(0) instanceof Node.Identifier column)) {
                throw SqlError.unsupported("Setting anything but a whole column in an UPDATE of a join");
            }
            List<Name> parts = column.parts();
            Node bare = new Node.Identifier(parts.subList(parts.size() - 1, parts.size()));
            found.computeIfAbsent(ownerOf(column), unused -> new ArrayList<>())
                    .add(new Statement.Assignment(List.of(bare), false, assignment.value()));
        }
        return found;
    }

    private Relation ownerOf(Node.Identifier column) {
        List<Name> parts = column.parts();
        if (parts.size() > 1) {
            List<Relation> named =
                    parts.size() > 3 ? List.of() : Names.relations(parts.subList(0, parts.size() - 1), scope);
            if (named.isEmpty()) {
                throw Names.unknownTable(parts.get(0), scope);
            }
            return named.get(0);
        }
        Expr value = binder.names.resolve(column, scope).value();
        // The columns of USING come first, as a relation of their own.
        return from.relations().stream()
                .filter(relation -> relation.fields().stream()
                        .anyMatch(field -> field.value().equals(value)))
                .reduce((first, last) -> last)
                .orElseThrow();
    }

    ActionBinder actions(Relation relation) {
        TableSchema table = relation.table();
        if (table == null || relation.document() == null) {
            throw new SqlError(
                    SqlState.VIEW_NOT_UPDATABLE,
                    "Only a stored table can be changed through a join, which " + relation.name() + " is not");
        }
        return new ActionBinder(
                binder,
                new ChangeTarget(table, table, from.rel(), relation, relation),
                new Source.Alias(Name.exact(Objects.requireNonNull(relation.name())), List.of()));
    }
}
