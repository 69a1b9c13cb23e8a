package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.tree.WindowCall;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/**
 * The rows of a SELECT after FROM and WHERE.
 *
 * <p>Later clauses can add columns to them, such as Oracle's ROWNUM. So their tree is built only once those are bound.
 */
final class SelectedRows {
    private final Binder binder;
    private final Slot rowNumber = new Slot("rownum", SqlType.BIGINT);
    private final @Nullable HierarchyBinder hierarchy;
    private final @Nullable MarkedJoins marked;
    private From from;
    private Expr where = Expr.TRUE;
    private boolean numbered;
    private boolean built;

    /** Binds FROM. */
    SelectedRows(Binder binder, @Nullable Source source, Scope outer) {
        this.binder = binder;
        hierarchy = source instanceof Source.Hierarchy tree ? new HierarchyBinder(binder, tree, outer) : null;
        marked = source instanceof Source.Marked joins ? new MarkedJoins(binder, joins.source(), outer) : null;
        if (hierarchy != null) {
            from = hierarchy.from();
        } else if (marked != null) {
            from = marked.from();
        } else {
            from = source == null ? new From(Rel.unit(), List.of()) : binder.sources.bind(source, outer, List.of());
        }
    }

    /** The rows of a change, whose tables are bound already. */
    SelectedRows(Binder binder, From from) {
        this.binder = binder;
        this.hierarchy = null;
        this.marked = null;
        this.from = from;
    }

    /** Binds WHERE, and gives the scope of the later clauses. */
    Scope filter(@Nullable Node condition, Scope outer) {
        if (marked != null && condition != null) {
            where = marked.join(condition);
            from = marked.from();
        } else {
            where = binder.expressions.condition(condition, outer.inner(from.relations(), "WHERE"));
        }
        if (hierarchy != null) {
            hierarchy.bindLinks();
        }
        // Only the uses after WHERE need the number as a column.
        numbered = false;
        return outer.inner(from.relations(), "WHERE");
    }

    From from() {
        return from;
    }

    @Nullable
    HierarchyBinder hierarchy() {
        return hierarchy;
    }

    /** Notes that {@code (+)} follows a column. */
    Expr mark(Expr column) {
        if (marked == null) {
            throw MarkedJoins.misplaced();
        }
        return marked.mark(column);
    }

    Expr rowNumber() {
        if (hierarchy != null && hierarchy.isBindingLinks()) {
            return hierarchy.rowNumber();
        } else if (built && !numbered) {
            throw SqlError.unsupported("ROWNUM only in GROUP BY");
        }
        numbered = true;
        return rowNumber.ref();
    }

    boolean isRowNumber(Expr value) {
        return value instanceof Expr.Ref ref && ref.slot() == rowNumber;
    }

    /** ROWNUM counts the rows that pass WHERE, before they are grouped or sorted. */
    Rel build() {
        built = true;
        Rel rel = hierarchy == null ? from.rel() : hierarchy.build();
        List<Expr> others = new ArrayList<>();
        long count = Rel.Limit.ALL;
        List<Expr> conjuncts = Logic.conjuncts(where);
        for (Expr conjunct : conjuncts) {
            if (binder.mode() == SqlMode.NATIVE && Trees.freeSlots(conjunct).contains(rowNumber)) {
                count = Math.min(count, rowsPassing(conjunct));
            } else {
                others.add(conjunct);
            }
        }
        rel = rel.filter(others.size() == conjuncts.size() ? where : Logic.and(others));
        rel = count == Rel.Limit.ALL ? rel : new Rel.Limit(rel, 0, count);
        return numbered ? numbered(rel, List.of(), rowNumber) : rel;
    }

    static Rel numbered(Rel rows, List<SortKey> order, Slot number) {
        WindowCall call =
                new WindowCall.Positional(WindowCall.Builtin.ROW_NUMBER, List.of(), WindowCall.defaultFrame());
        return new Rel.Window(rows, List.of(), order, List.of(new Rel.Computed<>(number, call)));
    }

    /** A row that fails leaves its number to the next. So rows pass only until the first number that fails, and none pass {@code ROWNUM > 1}. */
    private long rowsPassing(Expr condition) {
        Expr.Compare compare = condition instanceof Expr.Compare written
                ? (written.left() instanceof Expr.Const ? written.mirrored() : written)
                : null;
        if (compare == null
                || !isRowNumber(
                        compare.left() instanceof Expr.Cast cast && cast.mode() == Casts.Mode.IMPLICIT
                                ? cast.operand()
                                : compare.left())
                || !(compare.right() instanceof Expr.Const constant)) {
            throw SqlError.unsupported(
                    "A condition on ROWNUM other than its comparison with a constant, joined to the others by AND,");
        }
        return constant.value() instanceof Number bound ? rowsPassing(compare.operator(), bound.doubleValue()) : 0;
    }

    private static long rowsPassing(Comparison operator, double bound) {
        double passing = switch (operator) {
            case LE -> Math.floor(bound);
            case LT -> Math.ceil(bound) - 1;
            case EQ, SAME -> bound == 1 ? 1 : 0;
            case NE -> bound >= 1 && bound == Math.floor(bound) ? bound - 1 : Double.MAX_VALUE;
            case GE -> bound <= 1 ? Double.MAX_VALUE : 0;
            case GT -> bound < 1 ? Double.MAX_VALUE : 0;
        };
        return (long) Math.max(0, passing);
    }
}
