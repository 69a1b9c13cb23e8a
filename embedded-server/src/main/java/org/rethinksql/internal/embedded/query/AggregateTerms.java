package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.ErrorType;
import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.Binary;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;
import org.rethinksql.internal.embedded.datum.Time;
import org.rethinksql.internal.embedded.store.Index;
import org.rethinksql.internal.embedded.store.Range;
import org.rethinksql.internal.embedded.store.Table;

/** Terms that reduce or group a sequence. */
final class AggregateTerms {
    private AggregateTerms() {}

    static void define(Terms terms) {
        terms.add(TermType.COUNT, 1, 2, AggregateTerms::count);
        terms.add(TermType.SUM, 1, 2, call -> total(call, false));
        terms.add(TermType.AVG, 1, 2, call -> total(call, true));
        terms.add(TermType.MIN, 1, 2, call -> extreme(call, "min", Slice.Order.ASCENDING))
                .options("index");
        terms.add(TermType.MAX, 1, 2, call -> extreme(call, "max", Slice.Order.DESCENDING))
                .options("index");
        terms.add(TermType.REDUCE, 2, 2, AggregateTerms::reduce);
        terms.add(TermType.FOLD, 3, 3, AggregateTerms::fold).options("emit", "final_emit");
        terms.add(TermType.CONTAINS, 1, Terms.MANY, AggregateTerms::contains);
        terms.add(TermType.DISTINCT, 1, 1, AggregateTerms::distinct).options("index");
        terms.add(TermType.GROUP, 1, Terms.MANY, AggregateTerms::group)
                .options("index", "multi")
                .notPerGroup();
        terms.add(TermType.UNGROUP, 1, 1, AggregateTerms::ungroup).notPerGroup();
    }

    private static Object count(Call call) {
        Object value = call.value(0) instanceof Row row ? row.document() : call.value(0);
        if (call.count() == 1) {
            if (value instanceof String text) {
                return (double) text.codePointCount(0, text.length());
            } else if (value instanceof Binary binary) {
                return (double) binary.octets().length();
            } else if (value instanceof Time time) {
                return (double) time.toObject().size();
            } else if (value instanceof Obj object) {
                return (double) object.size();
            } else if (value instanceof Slice slice && slice.index() == null) {
                return (double) slice.table().size();
            }
        }
        Rows rows = call.seq(0).all();
        if (call.count() == 2) {
            rows = skippingMissing(rows, SequenceTerms.test(call.value(1)));
        }
        double count = 0;
        while (rows.next() != null) {
            count++;
        }
        return count;
    }

    /** The rows that pass a test. A row fails if it lacks a field that the test reads. */
    private static Rows skippingMissing(Rows rows, Predicate<Object> test) {
        return rows.filter(row -> {
            Object passed = unlessMissing(test::test, row);
            return passed != null && Datums.isTruthy(passed);
        });
    }

    static @Nullable Object unlessMissing(UnaryOperator<Object> function, Object row) {
        try {
            return function.apply(row);
        } catch (ReqlError e) {
            if (e.isMissing()) {
                return null;
            }
            throw e;
        }
    }

    private static UnaryOperator<Object> operand(Call call) {
        return call.count() == 2 ? call.selector(1) : UnaryOperator.identity();
    }

    private static Object total(Call call, boolean average) {
        Seq source = call.seq(0);
        UnaryOperator<Object> operand = operand(call);
        double sum = 0;
        long count = 0;
        for (Object row = source.all().next(); row != null; row = source.rows().next()) {
            if (unlessMissing(item -> Datums.number(operand.apply(item)), row) instanceof Double number) {
                sum += number;
                count++;
            }
        }
        if (count == 0 && (average || source.form() == Seq.Form.GROUP)) {
            return emptyResult(source, "average", "avg");
        }
        return Datums.finite(average ? sum / count : sum);
    }

    private static Object emptyResult(Seq source, String noun, String term) {
        if (source.form() == Seq.Form.GROUP) {
            return Grouped.NO_GROUP;
        }
        throw ReqlError.missing("Cannot take the " + noun + " of an empty stream.  (If you passed `" + term
                + "` a field name, it may be that no elements of the stream had that field.)");
    }

    private static Object extreme(Call call, String name, Slice.Order order) {
        if (call.has("index") || (call.count() == 1 && call.value(0) instanceof Slice slice && slice.index() == null)) {
            Table table = call.table(0);
            Object first = SelectionTerms.sorted(call, order)
                    .toSeq(call.context())
                    .rows()
                    .next();
            if (first == null) {
                throw ReqlError.missing("`" + name + "` found no entries in the specified index.");
            }
            return Row.of(table, first);
        }
        Seq source = call.seq(0);
        UnaryOperator<Object> operand = operand(call);
        int sign = order == Slice.Order.ASCENDING ? 1 : -1;
        Object best = null;
        Object bestKey = Special.NULL;
        for (Object row = source.all().next(); row != null; row = source.rows().next()) {
            Object key = unlessMissing(operand, row);
            if (key != null && (best == null || sign * Datums.compare(key, bestKey) < 0)) {
                best = row;
                bestKey = key;
            }
        }
        return best == null ? emptyResult(source, name, name) : best;
    }

    private static Object reduce(Call call) {
        Rows rows = call.seq(0).all();
        Func function = call.func(1);
        Object first = rows.next();
        if (first == null) {
            throw ReqlError.missing("Cannot reduce over an empty stream.");
        }
        return accumulate(first, rows, function);
    }

    private static Object accumulate(Object start, Rows rows, Func function) {
        Object result = start;
        for (Object row = rows.next(); row != null; row = rows.next()) {
            result = function.datum(result, row);
        }
        return result;
    }

    private static Object fold(Call call) {
        Seq source = call.seq(0);
        Object base = call.datum(1);
        Func step = call.func(2);
        Object emit = call.optionValue("emit");
        Object finalEmit = call.optionValue("final_emit");
        if (emit == null) {
            Object result = accumulate(base, source.all(), step);
            return finalEmit == null ? result : Values.func(finalEmit).datum(result);
        }
        AtomicReference<Object> state = new AtomicReference<>(base);
        Rows emitted = source.rows().flatMap(row -> {
            Object before = Objects.requireNonNull(state.get());
            Object after = step.datum(before, row);
            state.set(after);
            return Rows.of(Datums.array(Values.func(emit).datum(before, row, after)));
        });
        List<Object> parts = finalEmit == null ? List.of(emitted) : List.of(emitted, finalEmit);
        return source.derive(Rows.of(parts)
                .flatMap(part -> part instanceof Rows rows
                        ? rows
                        : Rows.of(Datums.array(Values.func(part).datum(Objects.requireNonNull(state.get()))))));
    }

    private static Object contains(Call call) {
        Rows rows = call.seq(0).rows();
        List<Predicate<Object>> wanted = new ArrayList<>();
        for (int i = 1; i < call.count(); i++) {
            wanted.add(SequenceTerms.test(call.value(i)));
        }
        // Each row satisfies one argument at most, so contains(1, 1) needs two rows.
        while (!wanted.isEmpty()) {
            Object row = rows.next();
            if (row == null) {
                return false;
            }
            wanted.stream().filter(test -> test.test(row)).findFirst().ifPresent(wanted::remove);
        }
        return true;
    }

    private static Object distinct(Call call) {
        Set<Object> seen = new TreeSet<>(Datums::compare);
        if (call.value(0) instanceof Slice slice && (call.has("index") || slice.index() == null)) {
            Slice sorted =
                    slice.order() == Slice.Order.NONE ? SelectionTerms.sorted(call, Slice.Order.ASCENDING) : slice;
            Rows rows = call.has("index")
                    ? sorted.entries(call.context())
                            .map(entry -> ((Index.Entry) entry).key())
                            .filter(seen::add)
                    : sorted.toSeq(call.context()).rows();
            return new Seq(call.context(), Seq.Form.STREAM, rows);
        } else if (call.has("index")) {
            throw ReqlError.logic("Can only perform an indexed distinct on a TABLE.");
        }
        call.seq(0).all().forEach(row -> {
            seen.add(row);
            call.context().requireArraySize(seen.size());
        });
        return List.copyOf(seen);
    }

    private static Object group(Call call) {
        Object value = call.value(0);
        if (value instanceof Grouped) {
            throw ReqlError.logic("Cannot call `group` on the output of `group` (did you mean to call `ungroup`?).");
        } else if (call.count() == 1 && !call.has("index")) {
            throw ReqlError.logic("Cannot group by nothing.");
        }
        List<UnaryOperator<Object>> selectors =
                IntStream.range(1, call.count()).mapToObj(call::selector).toList();
        boolean multi = call.flag("multi");
        Context context = call.context();
        Rows rows = call.has("index")
                ? new Slice(Values.table(value), call.text("index", ""), Range.ALL, Slice.Order.NONE).entries(context)
                : Values.seq(value, context).all();
        SortedMap<Object, List<Object>> members = new TreeMap<>(Datums::compare);
        rows.forEach(item -> {
            Object row = item instanceof Index.Entry entry ? entry.document() : item;
            List<Object> parts = new ArrayList<>();
            selectors.forEach(
                    selector -> parts.add(Objects.requireNonNullElse(unlessMissing(selector, row), Special.NULL)));
            if (item instanceof Index.Entry entry) {
                parts.add(entry.key());
            }
            for (List<Object> key : multi ? combinations(parts) : List.of(parts)) {
                members.computeIfAbsent(key.size() == 1 ? key.get(0) : key, unused -> new ArrayList<>())
                        .add(row);
            }
            if (members.size() > context.arrayLimit()) {
                throw ReqlError.of(ErrorType.RESOURCE_LIMIT, "Too many groups (> " + context.arrayLimit() + ").");
            }
        });
        SortedMap<Object, Object> groups = new TreeMap<>(Datums::compare);
        members.forEach((key, group) -> groups.put(key, Seq.of(context, Seq.Form.GROUP, group)));
        return new Grouped(groups);
    }

    /** The keys for a multi group: the Cartesian product of the parts that are arrays. */
    private static List<List<Object>> combinations(List<Object> parts) {
        List<List<Object>> keys = List.of(List.of());
        for (Object part : parts) {
            List<Object> choices = part instanceof List<?> items
                    ? items.isEmpty() ? List.of(Special.NULL) : Datums.array(items)
                    : List.of(part);
            keys = keys.stream()
                    .flatMap(key -> choices.stream().map(choice -> ArrayTerms.concat(key, List.of(choice))))
                    .toList();
        }
        return keys;
    }

    private static Object ungroup(Call call) {
        Object value = call.value(0);
        if (value instanceof Grouped groups) {
            return groups.pairs((key, reduction) -> Obj.of("group", key, "reduction", reduction));
        }
        throw Values.mismatch("GROUPED_DATA", value);
    }
}
