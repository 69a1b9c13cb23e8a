package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.Collated;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.value.Kind;

/** ORDER BY follows an index where one has that order, and else becomes an {@code orderBy} of the whole input. */
final class SortRule {

    private SortRule() {}

    /** {@code limited} is true if a small LIMIT follows the sort. */
    static Fragment apply(Fragment input, List<SortKey> keys, boolean limited, ReqlValues scope) {
        if (input.single() != null) {
            return input;
        }
        Fragment indexed = input.selection() == null ? null : byIndex(input, input.selection(), keys, scope);
        if (indexed != null) {
            return indexed;
        } else if (!CostModel.sortOnServer(scope.options(), input, limited)) {
            throw new NotPushable("no index has this order, and the server sorts slowly without one");
        }
        List<Term> orderings = new ArrayList<>();
        for (SortKey key : keys) {
            if (!scope.isOrdered(key.value())) {
                throw NotPushable.inexact(key.value());
            }
            Function<Term, ReqlOperand> value =
                    row -> scope.blocking().over(input.locations(), row).nativeDatum(key.value());
            // ReQL puts null before every type but booleans.
            if (value.apply(Reql.variable("row")).nullable()
                    && (key.nullsFirst() == key.descending()
                            || key.value().type().shown().kind() == Kind.BOOLEAN)) {
                orderings.add(directed(
                        Reql.func("row", row -> value.apply(row).orNull().eq(null)), key.nullsFirst()));
            }
            orderings.add(directed(Reql.func("row", row -> value.apply(row).orNull()), key.descending()));
        }
        return input.subset(input.term().call(TermType.ORDER_BY, orderings.toArray()), input.rows());
    }

    private static Term directed(Term ordering, boolean descending) {
        return descending ? Reql.op(TermType.DESC, ordering) : ordering;
    }

    private static @Nullable Fragment byIndex(
            Fragment input, Fragment.Selection selection, List<SortKey> keys, ReqlValues scope) {
        // A guard below makes sure that the index holds no text.
        SortKey key = keys.get(0).map(value -> {
            Collated collated = Collated.in(value);
            return collated != null
                            && collated.isUnlikelyText()
                            && !scope.options().assumesTypes()
                    ? collated.operand()
                    : value;
        });
        boolean mixed = key.value().type().kind() == Kind.MIXED;
        Kind kind = mixed && scope.options().assumesTypes()
                ? Kind.VARCHAR
                : key.value().type().shown().kind();
        SlotLocation location = IndexChoice.field(key.value(), input.locations());
        Index index = location == null ? null : Index.on(selection.table(), location.path());
        boolean byText =
                StoredValues.isTextOfMixed(key.value()) && !scope.options().assumesTypes();
        boolean lenient = key.value() instanceof Expr.Narrow narrow && narrow.lenient();
        if (location == null
                || index == null
                || location.longKey()
                || !index.isExact()
                || byText
                || lenient
                || (keys.size() > 1 && !index.primary())
                || !(kind.isNumeric() || kind.hasDate() || kind == Kind.VARCHAR || kind == Kind.UUID)) {
            return null;
        }
        AccessPath via = selection.via();
        Term direction = directed(Reql.expr(index.name()), key.descending());
        Term ordered;
        if (via.ordered() && index.equals(via.index())) {
            ordered = Fragment.filtered(
                    via.term().call(TermType.ORDER_BY).with("index", direction), selection.remainingTest());
        } else if (via.index() == null
                || (index.equals(via.index()) && via.rank().isRange())) {
            Term range = via.index() == null
                    ? Index.tableTerm(selection.table())
                    : ((Term.Op) via.term()).args().get(0);
            Term all = range.call(TermType.ORDER_BY).with("index", direction);
            boolean omitsRows = !index.primary() && via.index() == null;
            boolean checksKeys = (mixed || location.text() != SlotLocation.Text.NEVER)
                    && !scope.options().assumesTypes();
            // Arrays and objects are above all else. If they would come first, the scan for them saves nothing.
            if (((checksKeys || omitsRows) && !scope.options().guarded())
                    || (omitsRows && mixed && key.descending() && !key.nullsFirst())) {
                return null;
            }
            ordered = Fragment.filtered(
                    omitsRows ? withUnindexed(all, index, location, key, scope) : all, selection.test());
            if (checksKeys) {

                ordered = scope.guard(
                        index.holdsOnly(kind), ordered, "the index holds values that it does not order as SQL does");
            }
        } else {
            return null;
        }
        return new Fragment(
                ordered,
                input.locations(),
                input.rows(),
                new ScanSummary(List.of(index + ", in order"), input.reads().tables(), via.index() == null),
                null,
                null,
                input.fields(),
                index.primary() ? null : scope.options().rowKey(selection.table()));
    }

    /**
     * Adds the rows whose value is null, which a secondary index omits. It can omit arrays and objects too, so those
     * fail the query. The scan for them runs only if the reader gets that far.
     */
    private static Term withUnindexed(Term indexed, Index index, SlotLocation location, SortKey key, ReqlValues scope) {
        Term rest = Fragment.filtered(
                Index.tableTerm(index.table()),
                row -> location.read(row)
                        .orNull()
                        .let(
                                "value",
                                value -> Reql.branch(
                                        Reql.expr(List.of("ARRAY", "OBJECT", "PTYPE<GEOMETRY>"))
                                                .call(TermType.CONTAINS, value.call(TermType.TYPE_OF)),
                                        scope.failure("the index does not order a stored value", value),
                                        value.eq(null))));

        boolean mayBeNull = !index.table().isDeclared()
                || index.table().columns().stream()
                        .anyMatch(column -> column.path().equals(location.path()) && column.nullable());
        return (key.nullsFirst() && mayBeNull ? rest.call(TermType.UNION, indexed) : indexed.call(TermType.UNION, rest))
                .with("interleave", false);
    }
}
