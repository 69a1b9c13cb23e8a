package org.rethinksql.internal.tree;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;

/**
 * A ReQL query in a plan.
 *
 * @param access how it reaches its tables, for EXPLAIN
 * @param rows an estimate
 * @param lookups ways to ask for only the rows with certain values in a slot
 */
public record RemoteQuery(Term term, Shape shape, List<String> access, double rows, Map<Slot, Lookup> lookups) {
    public enum Shape {
        SEQUENCE,
        /** One row, or null for none. */
        SINGLE,
        /** A changefeed, which never ends. */
        FEED
    }

    /**
     * The same request, narrowed through an index.
     *
     * @param tableRows an estimate of what the request reads without it
     * @param term makes the query from the wanted values of an expression over the slot, or gives null if the index
     *     cannot find them all
     */
    public record Lookup(boolean unique, double tableRows, Function<Expr.In, @Nullable Term> term) {}
}
