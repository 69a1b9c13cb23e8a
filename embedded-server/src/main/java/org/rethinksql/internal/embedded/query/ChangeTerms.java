package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;
import org.rethinksql.internal.embedded.store.Feed;
import org.rethinksql.internal.embedded.store.Range;

/** Changefeeds on a table, a document, or a selection that is filtered or mapped row by row. */
final class ChangeTerms {
    private static final Set<TermType> SOURCES =
            Set.of(TermType.TABLE, TermType.GET, TermType.GET_ALL, TermType.BETWEEN);

    private ChangeTerms() {}

    static void define(Terms terms) {
        terms.add(TermType.CHANGES, 1, 1, ChangeTerms::changes)
                .options("include_initial", "include_states", "include_types", "squash", "changefeed_queue_size")
                .effect(Definition.Effect.READS);
    }

    private static Object changes(Call call) {
        Seq.Watch watch = call.value(0) instanceof Row row
                ? Slice.watch(row.table(), row.table().primaryKey(), List.of(Range.only(row.key())))
                : call.seq(0).watch();
        if (watch == null || call.store().isSystem(watch.table().database())) {
            throw ReqlError.unsupported(
                    "`changes` on anything but a stored table, `get`, `getAll`, `between`, `filter` and `map`");
        } else if (!isDeterministic(call.term(0))) {
            throw ReqlError.logic("Cannot call `changes` after a non-deterministic function.");
        } else if (call.flag("squash")) {
            throw ReqlError.unsupported("`changes` with `squash`");
        }
        boolean initial = call.flag("include_initial");
        boolean states = call.flag("include_states");
        boolean types = call.flag("include_types");
        BiFunction<Obj, String, Obj> typed = (item, type) -> types ? item.with("type", type) : item;
        long capacity = Datums.integer(call.option("changefeed_queue_size", (double)
                call.context().positiveOption("changefeed_queue_size", Context.DEFAULT_ARRAY_LIMIT)));
        Feed feed = new Feed(capacity, (oldDocument, newDocument) -> {
            Object before = view(watch, oldDocument);
            Object after = view(watch, newDocument);
            String type = before == Special.NULL ? "add" : after == Special.NULL ? "remove" : "change";
            return Datums.equal(before, after) ? null : typed.apply(Obj.of("old_val", before, "new_val", after), type);
        });
        call.context().onClose(() -> watch.table().unsubscribe(feed));
        List<Object> initialItems = new ArrayList<>();
        for (Obj document : watch.table().subscribe(feed, initial)) {
            Object seen = watch.view().apply(document);
            if (seen != Special.NULL) {
                initialItems.add(typed.apply(Obj.of("new_val", seen), "initial"));
            }
        }
        if (initial && initialItems.isEmpty() && call.value(0) instanceof Row) {
            initialItems.add(typed.apply(Obj.of("new_val", Special.NULL), "initial"));
        }
        if (states) {
            if (initial) {
                initialItems.add(0, typed.apply(Obj.of("state", "initializing"), "state"));
            }
            initialItems.add(typed.apply(Obj.of("state", "ready"), "state"));
        }
        Rows later = feed::take;
        return new Seq(
                call.context(),
                Seq.Form.FEED,
                Rows.of(List.of(Rows.of(initialItems), later)).flatMap(Rows.class::cast));
    }

    /** Whether the steps between the table and the feed are deterministic. They must be, as they run under its lock. */
    private static boolean isDeterministic(Term selection) {
        if (selection.args().isEmpty() || SOURCES.contains(selection.type())) {
            return true;
        }
        return Stream.concat(selection.args().stream().skip(1), selection.options().values().stream())
                        .allMatch(argument -> argument.isAtMost(Definition.Effect.CLOCK))
                && isDeterministic(selection.args().get(0));
    }

    /** Applies the feed's selection to a document. As on the real server, an error leaves the document out. */
    private static Object view(Seq.Watch watch, Object document) {
        try {
            return watch.view().apply(document);
        } catch (ReqlError e) {
            return Special.NULL;
        }
    }
}
