package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** Binds FROM clauses. */
final class SourceBinder {
    private final Binder binder;

    /** For the first column of a subquery on the optional side of an outer join, a slot that is NULL only for no row. */
    private final Map<Expr, Slot> markers = new HashMap<>();

    private final IdentityHashMap<Rel, Relation> scans = new IdentityHashMap<>(4);
    private boolean marksRows;

    SourceBinder(Binder binder) {
        this.binder = binder;
    }

    /** {@code preceding} are the relations to its left, which a lateral source can see. */
    From bind(Source source, Scope outer, List<Relation> preceding) {
        if (source instanceof Source.Table table) {
            return table(table.name(), outer).aliased(table.alias());
        } else if (source instanceof Source.Sampled sampled) {
            return TableSamples.bind(
                            binder,
                            table(sampled.table().name(), outer),
                            sampled.sample(),
                            outer.inner(preceding, "TABLESAMPLE"))
                    .aliased(sampled.table().alias());
        } else if (source instanceof Source.Derived derived) {
            if (derived.alias() == null && binder.has(Choice.STRICT_SPELLING)) {
                throw new SqlError(SqlState.SYNTAX_ERROR, "A subquery in FROM needs an alias");
            }
            BoundQuery query =
                    binder.queries.table(derived.query(), derived.lateral() ? outer.inner(preceding, "FROM") : outer);
            return new From(query.rel(), List.of(Relation.of(null, query).aliased(derived.alias())));
        } else if (source instanceof Source.TableFunction function) {
            try {
                return binder.tableFunctions
                        .bind(function, outer.inner(preceding, "FROM"))
                        .aliased(function.alias());
            } catch (SqlError e) {
                throw e.at(function.call().position());
            }
        } else if (source instanceof Source.Renamed renamed) {
            From inner = bind(renamed.source(), outer, preceding);
            Relation whole =
                    new Relation(null, null, inner.visible(), null, null, Relation.sampledIn(inner.relations()));
            return new From(inner.rel(), List.of(whole.aliased(renamed.alias())));
        }
        return join((Source.Join) source, outer, preceding);
    }

    private From table(QualifiedName name, Scope outer) {
        for (Scope level : name.database() == null ? outer.outwards() : List.<Scope>of()) {
            Scope.Named named = name.name().find(level.named(), Scope.Named::name);
            if (named != null) {
                BoundQuery query = named.read().get();
                return new From(query.rel(), List.of(Relation.of(named.name(), query)));
            }
        }
        TableSchema schema = unlessDual(name, outer);
        if (schema == null) {
            Slot dummy = new Slot("dummy", SqlType.VARCHAR);
            Rel row = new Rel.Values(List.of(dummy), List.of(List.of(new Expr.Const("X", SqlType.VARCHAR))));
            return new From(row, List.of(Relation.of("dual", List.of(Member.of("dummy", dummy.ref())))));
        }
        From table = binder.tableBinder.bind(schema);
        if (table.relations().get(0).document() != null) {
            scans.put(table.rel(), table.relations().get(0));
        }
        return table;
    }

    /** Whether no table, view or item of WITH has this name. */
    boolean isUnknown(Name name, Scope outer) {
        try {
            table(new QualifiedName(null, name), outer);
            return false;
        } catch (SqlError e) {
            if (e.state() != SqlState.UNKNOWN_TABLE) {
                throw e;
            }
            return true;
        }
    }

    /** The table of this name, or null for DUAL, which has one row. Outside MySQL's mode, a table of that name comes first. */
    private @Nullable TableSchema unlessDual(QualifiedName name, Scope outer) {
        Name database = name.database();
        boolean dual = !binder.has(Choice.STRICT_SPELLING)
                && !name.name().quoted()
                && name.name().text().equalsIgnoreCase("dual")
                && (database == null || database.text().equalsIgnoreCase("sys"));
        if (dual
                && (binder.has(Choice.MYSQL_SPELLING)
                        || !binder.context().catalog().knowsColumns())) {
            return null;
        }
        try {
            return binder.table(outer.database(), name);
        } catch (SqlError e) {
            if (dual && (e.state() == SqlState.UNKNOWN_TABLE || e.state() == SqlState.UNKNOWN_DATABASE)) {
                return null;
            }
            throw e;
        }
    }

    /** The stored table that exactly this operator reads, or null if it is any other. */
    @Nullable
    Relation scannedBy(Rel rel) {
        return scans.get(rel);
    }

    private From join(Source.Join join, Scope outer, List<Relation> preceding) {
        JoinKind kind = join.kind();
        From left = markedIf(kind.keepsRight(), bind(join.left(), outer, preceding));
        From right = markedIf(kind.keepsLeft(), bind(join.right(), outer, Lists.concat(preceding, left.relations())));
        if (kind.keepsRight() && new Rel.Join(kind, left.rel(), right.rel(), Expr.TRUE).isLateral()) {
            throw new SqlError(
                    SqlState.INVALID_COLUMN_REFERENCE,
                    "The right side of a RIGHT or FULL JOIN cannot refer to its left");
        }
        left.refuseSameName(right);
        List<Relation> relations =
                Lists.concat(nullableIf(kind.keepsRight(), left), nullableIf(kind.keepsLeft(), right));
        if (join.natural()) {
            binder.unsampled.warn(
                    Relation.sampledIn(relations),
                    "NATURAL JOIN compares only the fields that sampling saw. Name the columns with USING");
        }
        List<Name> using = join.natural() ? commonNames(left, right) : join.using();
        if (using.isEmpty()) {
            Expr on = binder.expressions.condition(join.on(), outer.inner(relations, "ON"));
            return new From(new Rel.Join(kind, left.rel(), right.rel(), on), relations);
        }
        List<Expr> conditions = new ArrayList<>();
        List<Binding> computed = new ArrayList<>();
        List<Member> merged = new ArrayList<>();
        Set<Expr> replaced = new HashSet<>();
        for (Name name : using) {
            Member a = usingColumn(name, left, outer);
            Member b = usingColumn(name, right, outer);
            conditions.add(binder.comparisons.compare(Comparison.EQ, a.value(), b.value()));
            if (!replaced.add(a.value()) || !replaced.add(b.value())) {
                throw new SqlError(SqlState.DUPLICATE_COLUMN, "USING names " + name + " twice").at(name.position());
            }
            if (kind == JoinKind.FULL) {
                computed.add(Binding.of(a.name(), binder.expressions.coalesce(List.of(a.value(), b.value()))));
            }
            merged.add(
                    kind == JoinKind.FULL
                            ? Member.of(
                                    a.name(),
                                    computed.get(computed.size() - 1).slot().ref())
                            : kind == JoinKind.RIGHT ? b : a);
        }
        relations.replaceAll(relation -> relation.map(field ->
                new Member(field.value(), field.column(), field.hidden() || replaced.contains(field.value()))));
        Name alias = join.usingAlias();
        Relation usingColumns = Relation.of(alias == null ? null : alias.text(), merged);
        new From(left.rel(), relations).refuseSameName(new From(right.rel(), List.of(usingColumns)));
        relations.add(0, usingColumns);
        return new From(
                Trees.extended(new Rel.Join(kind, left.rel(), right.rel(), Logic.and(conditions)), computed),
                relations);
    }

    private From markedIf(boolean optional, From side) {
        if (!optional || !marksRows) {
            return side;
        }
        Binding marker = Binding.of("present", Expr.TRUE);
        for (Relation relation : side.relations()) {
            relation.fields().stream().limit(1).forEach(first -> markers.putIfAbsent(first.value(), marker.slot()));
        }
        return new From(Trees.extended(side.rel(), List.of(marker)), side.relations());
    }

    /** A value that is NULL only where an outer join found no row of this relation, which is not a stored table. */
    Expr presence(Relation relation) {
        if (!marksRows) {
            marksRows = true;
            throw new BindAgain();
        }
        Slot marker = relation.fields().isEmpty()
                ? null
                : markers.get(relation.fields().get(0).value());
        if (marker == null) {
            throw SqlError.unsupported("The whole row of " + relation.name() + " here");
        }
        return marker.ref();
    }

    private static List<Relation> nullableIf(boolean nullable, From side) {
        return nullable ? Lists.map(side.relations(), Relation::inOuterJoin) : side.relations();
    }

    private static List<Name> commonNames(From left, From right) {
        return left.visible().stream()
                .map(field -> new Name(field.name(), false, null))
                .filter(name -> !name.matches(right.visible(), Member::name).isEmpty())
                .toList();
    }

    private Member usingColumn(Name name, From side, Scope outer) {
        return binder.names.resolve(
                new Node.Identifier(List.of(name)), Scope.root(outer.database()).inner(side.relations(), "USING"));
    }
}
