package org.rethinksql.internal.embedded.query;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;
import org.rethinksql.internal.embedded.store.Table;

/**
 * A sequence that can be read once.
 *
 * @param table the table that the rows belong to if this is a selection, otherwise null
 * @param watch what {@code changes} needs to follow it, or null if it cannot
 */
record Seq(
        Context context,
        Form form,
        Rows rows,
        @Nullable Table table,
        @Nullable Watch watch) {
    enum Form {
        ARRAY,
        /** The rows of one group. The array limit applies only once they are used as an array. */
        GROUP,
        STREAM,
        ENDLESS,
        FEED
    }

    /** What a changefeed needs: the table, and a function from a document to its row, or to ReQL's null if left out. */
    record Watch(Table table, UnaryOperator<Object> view) {
        Watch then(UnaryOperator<Object> step) {
            return new Watch(table, document -> {
                Object seen = view.apply(document);
                return seen == Special.NULL ? seen : step.apply(seen);
            });
        }
    }

    Seq(Context context, Form form, Rows rows) {
        this(context, form, rows, null, null);
    }

    static Seq of(Context context, Form form, List<Object> items) {
        return new Seq(context, form, Rows.of(items));
    }

    boolean isArray() {
        return form == Form.ARRAY || form == Form.GROUP;
    }

    Object map(UnaryOperator<Object> function) {
        return new Seq(context, form, rows.map(function), null, watch == null ? null : watch.then(function))
                .materializeArray();
    }

    Object filter(Predicate<Object> test) {
        Watch narrowed = watch == null ? null : watch.then(row -> test.test(row) ? row : Special.NULL);
        return new Seq(context, form, rows.filter(test), table, narrowed).materializeArray();
    }

    /** A sequence of the same form with other rows. */
    Object derive(Rows newRows) {
        return new Seq(context, form, newRows).materializeArray();
    }

    /** Some of the same rows, which remain a selection. */
    Object select(Form newForm, Rows newRows) {
        return new Seq(context, newForm, newRows, table, null).materializeArray();
    }

    /** Computes an array at once, so that an enclosing {@code default} can catch its errors. A stream stays lazy. */
    Object materializeArray() {
        return form == Form.ARRAY && table == null ? toList() : this;
    }

    /** The rows, for a term that must read them all. It fails on an infinite stream. */
    Rows all() {
        if (form == Form.FEED) {
            throw ReqlError.logic(
                    "Cannot call a terminal (`reduce`, `count`, etc.) on an infinite stream (such as a changefeed).");
        } else if (form == Form.ENDLESS) {
            throw ReqlError.logic(
                    "Cannot use an infinite stream with an aggregation function (`reduce`, `count`, etc.) or coerce it to an array.");
        }
        return rows;
    }

    List<Object> toList() {
        List<Object> items = new ArrayList<>();
        all().forEach(item -> {
            items.add(item);
            context.requireArraySize(items.size());
        });
        return items;
    }
}
