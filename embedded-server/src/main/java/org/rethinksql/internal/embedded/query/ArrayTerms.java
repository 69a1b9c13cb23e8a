package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.ReqlError;

/** Terms that make one array from another. */
final class ArrayTerms {
    private ArrayTerms() {}

    static void define(Terms terms) {
        edit(terms, TermType.APPEND, 2, (items, call) -> concat(items, List.of(call.datum(1))));
        edit(terms, TermType.PREPEND, 2, (items, call) -> concat(List.of(call.datum(1)), items));
        edit(terms, TermType.DIFFERENCE, 2, (items, call) -> keep(items, call.array(1), false));
        edit(terms, TermType.SET_INSERT, 2, (items, call) -> unique(concat(items, List.of(call.datum(1)))));
        edit(terms, TermType.SET_UNION, 2, (items, call) -> unique(concat(items, call.array(1))));
        edit(terms, TermType.SET_INTERSECTION, 2, (items, call) -> unique(keep(call.array(1), items, true)));
        edit(terms, TermType.SET_DIFFERENCE, 2, (items, call) -> unique(keep(items, call.array(1), false)));
        edit(terms, TermType.INSERT_AT, 3, (items, call) -> insert(items, call.integer(1), List.of(call.datum(2))));
        edit(terms, TermType.SPLICE_AT, 3, (items, call) -> insert(items, call.integer(1), call.array(2)));
        edit(terms, TermType.CHANGE_AT, 3, (items, call) -> {
            int at = position(call.integer(1), items.size());
            return replace(items, at, at + 1, List.of(call.datum(2)));
        });
        terms.add(TermType.DELETE_AT, 2, 3, ArrayTerms::deleteAt);
    }

    private static void edit(
            Terms terms, TermType type, int arguments, BiFunction<List<Object>, Call, List<Object>> edit) {
        terms.add(type, arguments, arguments, call -> call.context().limited(edit.apply(call.array(0), call)));
    }

    static List<Object> concat(List<Object> first, List<Object> second) {
        List<Object> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }

    private static List<Object> keep(List<Object> items, List<Object> others, boolean shared) {
        Set<Object> set = new TreeSet<>(Datums::compare);
        set.addAll(others);
        return items.stream().filter(item -> set.contains(item) == shared).toList();
    }

    private static List<Object> unique(List<Object> items) {
        Set<Object> seen = new TreeSet<>(Datums::compare);
        return items.stream().filter(seen::add).toList();
    }

    private static List<Object> insert(List<Object> items, long index, List<Object> inserted) {
        int at = position(index, items.size() + 1);
        return replace(items, at, at, inserted);
    }

    private static Object deleteAt(Call call) {
        List<Object> items = call.array(0);
        int from = position(call.integer(1), items.size());
        long end = call.count() == 2 ? from + 1L : call.integer(2);
        int to = end == items.size() ? items.size() : position(end, items.size());
        if (from > to) {
            throw ReqlError.logic("Start index `" + from + "` is greater than end index `" + to + "`.");
        }
        return replace(items, from, to, List.of());
    }

    private static List<Object> replace(List<Object> items, int from, int to, List<Object> middle) {
        return concat(concat(items.subList(0, from), middle), items.subList(to, items.size()));
    }

    /** Converts an index to a position. A negative index counts from the end. */
    static int position(long index, int size) {
        if (index < -size || index >= size) {
            throw ReqlError.missing(index < 0 ? "Index out of bounds: " + index : "Index out of bounds.");
        }
        return (int) (index < 0 ? size + index : index);
    }
}
