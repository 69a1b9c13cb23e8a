package org.rethinksql.internal.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.value.Lists;

/** An operator that gives rows. Its expressions refer to its inputs' slots, or to those of an enclosing query. */
public sealed interface Rel {
    /** One row with no columns. */
    static Rel unit() {
        return new Values(List.of(), List.of(List.of()));
    }

    List<Slot> outputs();

    /** This operator with each direct input and each of its own expressions changed. */
    default Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
        return this;
    }

    default Rel mapInputs(UnaryOperator<Rel> rels) {
        return map(rels, UnaryOperator.identity());
    }

    default Rel filter(Expr condition) {
        return condition.equals(Expr.TRUE) ? this : new Filter(this, condition);
    }

    /** An operator with one input, whose columns it passes on. */
    sealed interface SameColumns extends Rel {
        Rel input();

        @Override
        default List<Slot> outputs() {
            return input().outputs();
        }
    }

    /** An operator that reads its columns out of documents. */
    sealed interface Leaf extends Rel {
        List<Column> columns();

        @Override
        default List<Slot> outputs() {
            return Lists.map(columns(), Column::slot);
        }
    }

    /** A slot that is read from a path in a document; the empty path is the document. */
    record Column(Slot slot, List<String> path) {}

    record Scan(TableSchema table, @Override List<Column> columns) implements Leaf {}

    /** Documents that the client holds, which are a transaction's uncommitted writes. */
    record Documents(
            List<Map<String, @Nullable Object>> documents,
            @Override List<Column> columns) implements Leaf {}

    /** What the server gives for one ReQL query. */
    record Remote(RemoteQuery query, @Override List<Column> columns) implements Leaf {}

    record Values(@Override List<Slot> outputs, List<List<Expr>> rows) implements Rel {
        @Override
        public Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
            return new Values(outputs, Lists.map(rows, row -> Lists.map(row, exprs)));
        }
    }

    /** An array's elements, each with its position from 1. */
    record Unnest(Expr array, Slot element, Slot position) implements Rel {
        @Override
        public List<Slot> outputs() {
            return List.of(element, position);
        }

        @Override
        public Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
            return new Unnest(exprs.apply(array), element, position);
        }
    }

    /** The rows of a set-returning function. The call gives a cursor of them, or NULL for none. */
    record SetCall(Expr call, @Override List<Slot> outputs) implements Rel {
        @Override
        public Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
            return new SetCall(exprs.apply(call), outputs);
        }
    }

    /**
     * Repeats each input row for the rows of some sets, which may refer to it. The sets are read in step, and one that
     * has ended gives NULLs. {@code position} counts the steps from 1.
     */
    record ProjectSet(Rel input, List<Rel> sets, Slot position) implements Rel {
        @Override
        public List<Slot> outputs() {
            List<Slot> outputs = new ArrayList<>(input.outputs());
            sets.forEach(set -> outputs.addAll(set.outputs()));
            outputs.add(position);
            return outputs;
        }

        @Override
        public Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
            return new ProjectSet(rels.apply(input), Lists.map(sets, rels), position);
        }
    }

    record Filter(@Override Rel input, Expr condition) implements SameColumns {
        @Override
        public Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
            return new Filter(rels.apply(input), exprs.apply(condition));
        }
    }

    record Project(Rel input, List<Binding> bindings) implements Rel {
        @Override
        public List<Slot> outputs() {
            return Binding.slots(bindings);
        }

        @Override
        public Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
            return new Project(rels.apply(input), Lists.map(bindings, binding -> binding.map(exprs)));
        }
    }

    /** A join. Its right side is lateral if it refers to slots of its left. */
    record Join(JoinKind kind, Rel left, Rel right, Expr condition) implements Rel {
        @Override
        public List<Slot> outputs() {
            return Lists.concat(left.outputs(), right.outputs());
        }

        @Override
        public Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
            return new Join(kind, rels.apply(left), rels.apply(right), exprs.apply(condition));
        }

        public boolean isLateral() {
            Set<Slot> wanted = Trees.freeSlots(right);
            return !wanted.isEmpty() && left.outputs().stream().anyMatch(wanted::contains);
        }

        public Join swapped() {
            return new Join(JoinKind.keeping(kind.keepsRight(), kind.keepsLeft()), right, left, condition);
        }
    }

    /** A result and the call that gives it. */
    record Computed<T>(Slot slot, T call) {}

    /** Groups rows. With no keys it gives one row even for none; with no calls it is DISTINCT. */
    record Aggregate(Rel input, List<Binding> keys, List<Computed<AggregateCall>> calls) implements Rel {
        public static Aggregate distinct(Rel input) {
            return new Aggregate(
                    input, Lists.map(input.outputs(), slot -> new Binding(slot.copy(), slot.ref())), List.of());
        }

        @Override
        public List<Slot> outputs() {
            return Lists.concat(Binding.slots(keys), Lists.map(calls, Computed::slot));
        }

        @Override
        public Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
            return new Aggregate(
                    rels.apply(input),
                    Lists.map(keys, key -> key.map(exprs)),
                    Lists.map(
                            calls,
                            each -> new Computed<>(each.slot(), each.call().map(exprs))));
        }
    }

    record Window(Rel input, List<Expr> partitionBy, List<SortKey> orderBy, List<Computed<WindowCall>> calls)
            implements Rel {
        @Override
        public List<Slot> outputs() {
            return Lists.concat(input.outputs(), Lists.map(calls, Computed::slot));
        }

        @Override
        public Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
            return new Window(
                    rels.apply(input),
                    Lists.map(partitionBy, exprs),
                    Lists.map(orderBy, key -> key.map(exprs)),
                    Lists.map(
                            calls,
                            each -> new Computed<>(each.slot(), each.call().map(exprs))));
        }
    }

    record Sort(@Override Rel input, List<SortKey> keys) implements SameColumns {
        @Override
        public Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
            return new Sort(rels.apply(input), Lists.map(keys, key -> key.map(exprs)));
        }
    }

    record Limit(@Override Rel input, long offset, long count) implements SameColumns {
        public static final long ALL = Long.MAX_VALUE;

        @Override
        public Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
            return new Limit(rels.apply(input), offset, count);
        }

        /** How many rows of the input it reads at most. */
        public long end() {
            return count > ALL - offset ? ALL : offset + count;
        }
    }

    /** UNION ALL. Inputs match its outputs by position. */
    record Union(@Override List<Slot> outputs, List<Rel> inputs) implements Rel {
        @Override
        public Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
            return new Union(outputs, Lists.map(inputs, rels));
        }
    }

    /** A recursive query. {@code step} reads the last round's rows through a {@link Previous} with its handle. */
    record Recursive(@Override List<Slot> outputs, Slot handle, Rel seed, Rel step, boolean distinct) implements Rel {
        @Override
        public Rel map(UnaryOperator<Rel> rels, UnaryOperator<Expr> exprs) {
            return new Recursive(outputs, handle, rels.apply(seed), rels.apply(step), distinct);
        }
    }

    record Previous(@Override List<Slot> outputs, Slot handle) implements Rel {}

    /** The RETURNING rows of a change in WITH. The change runs before its readers, and is known by its handle. */
    record Returned(@Override List<Slot> outputs, Slot handle) implements Rel {}

    /** One of several readers of an uncorrelated query, which runs only once. */
    record Shared(@Override List<Slot> outputs, SharedQuery query) implements Rel {}
}
