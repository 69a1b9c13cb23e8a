package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.MySqlNumbers;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** Binds an item of WITH RECURSIVE that reads itself. */
final class RecursiveQueries {
    private final Binder binder;
    private final Query.Definition definition;
    private final Name name;
    private final Slot handle;

    RecursiveQueries(Binder binder, Query.Definition definition) {
        this.binder = binder;
        this.definition = definition;
        this.name = definition.alias().name();
        this.handle = new Slot(name.text(), SqlType.UNKNOWN);
    }

    static SqlError invalid(Name name, String problem) {
        return new SqlError(SqlState.INVALID_RECURSION, "The recursive query " + name + " " + problem)
                .at(name.position());
    }

    /** The bound query, or null if it is not a UNION whose last operand reads it. */
    @Nullable
    BoundQuery bind(Query query, Scope outer) {
        if (!(query.body() instanceof Query.Combined union) || union.combination() != Query.Combination.UNION) {
            return null;
        }
        QueryBinder queries = binder.queries;
        Scope scope = queries.with(query.with(), outer);
        int last = union.operands().size() - 1;
        BoundQuery first = queries.combine(union, union.operands().subList(0, last), scope);
        List<SqlType> types = Lists.map(
                first.columns(),
                column -> column.type().kind() == Kind.UNKNOWN
                        ? SqlType.VARCHAR
                        : column.type().unconstrained());
        types = withFixedNumbers(types, first);
        // An item of the query's own WITH hides the query, if it has the same name.
        if (query.with().definitions().stream()
                .anyMatch(inner -> inner.alias().name().text().equals(name.text()))) {
            return null;
        }
        // The recursive step may widen a column's type. It is then bound again, until the types stop changing.
        while (true) {
            BoundQuery own = BoundQuery.of(queries.castTo(first, types));
            SearchAndCycle added = new SearchAndCycle(
                    binder,
                    definition,
                    Relation.of(null, own).aliased(definition.alias()).fields(),
                    scope.database());
            BoundQuery seed = BoundQuery.of(added.first(own.rel())).namedBy(first);
            List<Rel> readers = new ArrayList<>();
            Supplier<BoundQuery> previous = WithBinder.readers(
                    definition.alias(),
                    seed,
                    slots -> added.leadingOn(Trees.collectingInto(readers).apply(new Rel.Previous(slots, handle))));
            BoundQuery step =
                    step(union, scope.with(List.of(new Scope.Named(name.text(), previous))), readers, types.size());
            if (readers.isEmpty()) {
                return null;
            }
            check(query, step.rel(), readers.size());
            List<SqlType> all = Lists.map(seed.columns(), ResultColumn::type);
            List<SqlType> united = withFixedNumbers(
                    Lists.map(
                            queries.commonTypes(List.of(seed, step), "UNION").subList(0, types.size()),
                            SqlType::unconstrained),
                    first);
            if (united.equals(types)) {
                Rel next = added.next(queries.castTo(step, all));
                return BoundQuery.of(new Rel.Recursive(
                                Lists.map(seed.rel().outputs(), Slot::copy), handle, seed.rel(), next, !union.all()))
                        .namedBy(first);
            }
            checkWidening(types, united);
            types = united;
        }
    }

    /** In MySQL the first operand alone gives an exact number its type, and the later values are rounded to that. */
    private List<SqlType> withFixedNumbers(List<SqlType> types, BoundQuery first) {
        List<SqlType> fixed = new ArrayList<>(types);
        for (int i = 0; i < types.size() && binder.coercions.mysql.apply(); i++) {
            SqlType type = first.columns().get(i).type();
            if (type.kind().isInteger()) {
                fixed.set(i, SqlType.BIGINT);
            } else if (type.kind() == Kind.DECIMAL) {
                fixed.set(i, MySqlNumbers.decimal(type.scale()));
            }
        }
        return fixed;
    }

    /** Binds the last operand. It passes on the columns of SEARCH and CYCLE, which come after {@code width} others. */
    private BoundQuery step(Query.Combined union, Scope scope, List<Rel> readers, int width) {
        Query step = union.operands().get(union.operands().size() - 1);
        if (definition.search() == null && definition.cycle() == null) {
            return binder.queries.bind(step, scope);
        } else if (union.operands().size() > 2 || !(step.body() instanceof Query.Select select) || step.forUpdate()) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "SEARCH and CYCLE need a UNION of two plain SELECTs")
                    .at(name.position());
        } else {
            Supplier<List<Slot>> carried = () -> readers.isEmpty()
                    ? List.of()
                    : readers.get(0).outputs().stream().skip(width).toList();
            return new SelectBinder(binder, select, step, carried).bind(binder.queries.with(step.with(), scope));
        }
    }

    private void check(Query query, Rel step, int readers) {
        if (readers > 1) {
            throw invalid(name, "may refer to itself only once");
        } else if (!query.orderBy().isEmpty() || !query.paging().equals(Query.Paging.NONE) || query.forUpdate()) {
            throw SqlError.unsupported("ORDER BY, LIMIT or FOR UPDATE on a recursive query itself");
        } else if (binder.has(Choice.STRICT_SPELLING)) {
            checkPlace(step);
        }
    }

    /** PostgreSQL refuses a reference in a place where more rows in one round could give fewer in the next. */
    private void checkPlace(Rel rel) {
        if (Trees.subqueries(rel).stream().anyMatch(this::readsItself)) {
            throw invalid(name, "cannot read itself in a subquery");
        } else if (rel instanceof Rel.Join join
                && ((join.kind().keepsLeft() && readsItself(join.right()))
                        || (join.kind().keepsRight() && readsItself(join.left())))) {
            throw invalid(name, "cannot read itself on the optional side of an outer join");
        } else if (rel instanceof Rel.Aggregate aggregate
                && !aggregate.calls().isEmpty()
                && isDirect(aggregate.input())) {
            throw invalid(name, "cannot aggregate its own rows");
        }
        Trees.inputs(rel).forEach(this::checkPlace);
    }

    private boolean readsItself(Rel rel) {
        return Trees.freeSlots(rel).contains(handle);
    }

    /** Whether a FROM clause names the query itself, and not through a subquery. */
    private boolean isDirect(Rel from) {
        return from instanceof Rel.Previous previous
                ? previous.handle() == handle
                : (from instanceof Rel.Join || from instanceof Rel.Filter)
                        && Trees.inputs(from).stream().anyMatch(this::isDirect);
    }

    /** In PostgreSQL the first operand alone decides the types. An inferred field has none to decide with. */
    private void checkWidening(List<SqlType> first, List<SqlType> united) {
        for (int i = 0; i < first.size() && binder.has(Choice.STRICT_SPELLING); i++) {
            Kind kind = united.get(i).kind();
            if (kind != first.get(i).kind()
                    && kind != Kind.MIXED
                    && first.get(i).kind() != Kind.MIXED) {
                throw new SqlError(
                                SqlState.TYPE_MISMATCH,
                                "Column " + (i + 1) + " of the recursive query " + name + " starts as "
                                        + first.get(i).name() + " but becomes "
                                        + united.get(i).name()
                                        + "; cast it in the first operand")
                        .at(name.position());
            }
        }
    }
}
