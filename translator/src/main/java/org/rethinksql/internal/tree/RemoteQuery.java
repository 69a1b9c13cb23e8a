package org.rethinksql.internal.tree;

import com.rethinkdb.gen.proto.TermType;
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
 * @param splitKey the primary key of the table that is sent for, if it savesTime to read that as several key ranges at once
 * @param residualFilter a faster way to the same rows, which is taken in place of the term
 */
public record RemoteQuery(
        Term term,
        Shape shape,
        List<String> access,
        double rows,
        Map<Slot, Lookup> lookups,
        @Nullable String splitKey,
        @Nullable ResidualFilter residualFilter) {
    public RemoteQuery(Term term, Shape shape, List<String> access, double rows, Map<Slot, Lookup> lookups) {
        this(term, shape, access, rows, lookups, null, null);
    }

    /** What is sent, unless a lookup narrows it. */
    public Term sent() {
        return residualFilter == null ? term : residualFilter.scan();
    }

    /** Whether the server sends every document of one table unchanged. */
    public boolean sendsWholeTable() {
        return sent() instanceof Term.Op op && op.type() == TermType.TABLE;
    }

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
