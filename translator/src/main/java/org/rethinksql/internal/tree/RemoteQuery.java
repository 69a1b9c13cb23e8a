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
 * @param rows the estimated number of rows
 * @param lookups for each indexed slot, a way to fetch only the rows that have given values in it
 * @param splitKey the table's primary key if the scan should read two key ranges at once, else null
 * @param residualFilter if set, its scan is sent in place of {@code term},  and the client finishes the filter
 * @param rowKey set if the query can send a document twice
 */
public record RemoteQuery(
        Term term,
        Shape shape,
        List<String> access,
        double rows,
        Map<Slot, Lookup> lookups,
        @Nullable String splitKey,
        @Nullable ResidualFilter residualFilter,
        @Nullable RowKey rowKey) {
    public RemoteQuery(Term term, Shape shape, List<String> access, double rows, Map<Slot, Lookup> lookups) {
        this(term, shape, access, rows, lookups, null, null, null);
    }

    /** The query that is sent, unless a lookup narrows it. */
    public Term sent() {
        return residualFilter == null ? term : residualFilter.scan();
    }

    /** Whether the server sends every document of one table unchanged. */
    public boolean sendsWholeTable() {
        return sent() instanceof Term.Op op && op.type() == TermType.TABLE;
    }

    /**
     * Where each row has its document's primary key. The server reads a secondary index in batches, so it meets a
     * document again if another client moves it along the index in between.
     *
     * @param counted whether the server counts the rows for a LIMIT or an OFFSET, so that a repeat displaces another row
     */
    public record RowKey(String field, boolean counted) {}

    public enum Shape {
        SEQUENCE,
        /** One row, or null for none. */
        SINGLE,
        /** A changefeed, which never ends. */
        FEED
    }

    /**
     * The same query, narrowed through an index. It does not test the residual filter's condition.
     *
     * @param tableRows the estimated number of rows that the query reads without the lookup
     * @param term makes the query from the wanted values of an expression over the slot, or gives null if the index
     *     cannot find them all
     */
    public record Lookup(boolean unique, String keyField, double tableRows, Function<Expr.In, @Nullable Term> term) {}
}
