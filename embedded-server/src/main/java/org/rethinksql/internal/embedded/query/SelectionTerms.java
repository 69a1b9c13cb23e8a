package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;
import org.rethinksql.internal.embedded.store.Index;
import org.rethinksql.internal.embedded.store.Keys;
import org.rethinksql.internal.embedded.store.Range;
import org.rethinksql.internal.embedded.store.Table;

/** Terms that find documents in a table, and those that put them in order. */
final class SelectionTerms {
    private SelectionTerms() {}

    static void define(Terms terms) {
        terms.add(TermType.DB, 1, 1, call -> call.store().database(call.string(0)))
                .effect(Definition.Effect.READS);
        terms.add(TermType.TABLE, 1, 2, call -> new Slice(AdminTerms.namedTable(call)))
                .options("read_mode", "identifier_format")
                .effect(Definition.Effect.READS);
        terms.add(TermType.GET, 2, 2, call -> new Row(call.table(0), Keys.requirePrimary(call.datum(1))));
        terms.add(TermType.GET_ALL, 1, Terms.MANY, SelectionTerms::getAll).options("index");
        terms.add(TermType.BETWEEN, 3, 3, SelectionTerms::between).options("index", "left_bound", "right_bound");
        terms.add(TermType.ORDER_BY, 1, Terms.MANY, SelectionTerms::orderBy).options("index");
        terms.add(TermType.ASC, 1, 1, call -> call.value(0));
        terms.add(TermType.DESC, 1, 1, call -> call.value(0));
    }

    private static Object getAll(Call call) {
        Table table = call.table(0);
        String index = call.text("index", table.primaryKey());
        List<Object> keys = call.datums(1);
        for (Object key : keys) {
            if (key == Special.NULL) {
                throw ReqlError.missing("Keys cannot be NULL.");
            }
        }
        Rows rows = Rows.of(keys).flatMap(key -> lookUp(table, index, key, call.context()));
        return new Seq(
                call.context(),
                Seq.Form.STREAM,
                rows,
                table,
                Slice.watch(table, index, keys.stream().map(Range::only).toList()));
    }

    static Rows lookUp(Table table, String index, Object key, Context context) {
        Range range = Range.only(
                index.equals(table.primaryKey()) ? Keys.requirePrimary(key) : Keys.requireSearchable(key, false));
        return new Slice(table, index, range, Slice.Order.NONE).toSeq(context).rows();
    }

    private static Object between(Call call) {
        Slice slice = slice(call);
        String index = call.text("index", slice.indexName());
        if (!slice.range().equals(Range.ALL)) {
            throw ReqlError.logic("Cannot perform multiple BETWEENs on the same table.");
        } else if (!index.equals(slice.indexName()) && slice.index() != null) {
            throw ReqlError.logic(
                    "Cannot call BETWEEN on index `" + index + "` after ordering on index `" + slice.index() + "`.");
        }
        List<Object> bounds = call.datums(1);
        for (Object bound : bounds) {
            if (bound == Special.NULL) {
                throw ReqlError.logic(
                        "Cannot use `null` in BETWEEN, use `r.minval` or `r.maxval` to denote unboundedness.");
            }
            Keys.requireSearchable(bound, index.equals(slice.table().primaryKey()));
        }
        Range range =
                new Range(bounds.get(0), call.isClosed("left_bound"), bounds.get(1), call.isClosed("right_bound"));
        return new Slice(slice.table(), index, range, slice.order());
    }

    private static Slice slice(Call call) {
        if (call.value(0) instanceof Slice slice) {
            return slice;
        }
        throw Values.mismatch("TABLE_SLICE", call.value(0));
    }

    /** The call's table in the order of its {@code index} option. */
    static Slice sorted(Call call, Slice.Order order) {
        Slice slice = slice(call);
        String index = call.text("index", slice.indexName());
        if (slice.order() != Slice.Order.NONE) {
            throw ReqlError.logic("Cannot perform multiple indexed ORDER_BYs on the same table.");
        } else if (!index.equals(slice.indexName()) && slice.index() != null) {
            throw ReqlError.logic(
                    "Cannot order by index `" + index + "` after calling BETWEEN on index `" + slice.index() + "`.");
        }
        return new Slice(slice.table(), index, slice.range(), order);
    }

    private static Object orderBy(Call call) {
        Term index = call.term().options().get("index");
        if (index == null) {
            if (call.count() == 1) {
                throw ReqlError.logic("Must specify something to order by.");
            }
            Seq source = call.seq(0);
            return source.select(Seq.Form.ARRAY, sort(source.toList(), call));
        } else if (!(call.value(0) instanceof Slice)) {
            throw ReqlError.logic("Indexed order_by can only be performed on a TABLE or TABLE_SLICE. Make sure order_by"
                    + " comes before any transformations (such as map) or filters.");
        }
        Slice slice = sorted(call, index.type() == TermType.DESC ? Slice.Order.DESCENDING : Slice.Order.ASCENDING);
        if (call.count() == 1) {
            return slice;
        }
        // The other arguments order each run of documents that have the same key.
        List<List<Object>> runs = new ArrayList<>();
        Rows entries = slice.entries(call.context());
        Object key = Special.NULL;
        for (Object next = entries.next(); next instanceof Index.Entry entry; next = entries.next()) {
            if (!Datums.equal(key, entry.key())) {
                runs.add(new ArrayList<>());
                key = entry.key();
            }
            runs.get(runs.size() - 1).add(entry.document());
        }
        Rows rows = Rows.of(runs).flatMap(run -> sort(call.context().limited(Datums.array(run)), call));
        return new Seq(call.context(), Seq.Form.STREAM, rows, slice.table(), null);
    }

    /** A stable sort in which a missing value comes first. Keys are computed only when a comparison needs them. */
    private static Rows sort(List<Object> rows, Call call) {
        List<Comparator<Object[]>> orders = new ArrayList<>();
        for (int i = 1; i < call.count(); i++) {
            int slot = i;
            UnaryOperator<Object> selector = call.selector(i);
            Comparator<Object[]> byKey = Comparator.comparing(
                    keyed -> {
                        if (keyed[slot] == null) {
                            keyed[slot] = Objects.requireNonNullElse(
                                    AggregateTerms.unlessMissing(selector, keyed[0]), Special.MINVAL);
                        }
                        return keyed[slot];
                    },
                    Datums::compare);
            orders.add(call.term(i).type() == TermType.DESC ? byKey.reversed() : byKey);
        }
        return Rows.of(rows.stream()
                .map(row -> Arrays.copyOf(new Object[] {row}, call.count()))
                .sorted(orders.stream().reduce(Comparator::thenComparing).orElseThrow())
                .map(keyed -> keyed[0])
                .toList());
    }
}
