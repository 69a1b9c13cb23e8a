package org.rethinksql.internal.embedded.query;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.embedded.datum.Datums;

/** A grouped result: a value for each key. */
record Grouped(SortedMap<Object, Object> groups) {
    /** What an aggregate returns for a group in which it found no value. The real server leaves that group out. */
    static final Object NO_GROUP = new Object();

    Grouped map(UnaryOperator<Object> operation) {
        SortedMap<Object, Object> results = new TreeMap<>(Datums::compare);
        groups.forEach((key, group) -> {
            Object result = operation.apply(group);
            if (result instanceof Seq seq) {
                List<Object> rows = new ArrayList<>();
                seq.all().forEach(rows::add);
                if (!rows.isEmpty()) {
                    results.put(key, new Seq(seq.context(), Seq.Form.GROUP, Rows.of(rows), seq.table(), null));
                }
            } else if (!NO_GROUP.equals(result)) {
                results.put(key, Values.datum(result));
            }
        });
        return new Grouped(results);
    }

    String typeName() {
        return groups.values().stream().allMatch(Seq.class::isInstance) ? "GROUPED_STREAM" : "GROUPED_DATA";
    }

    List<Object> pairs(BinaryOperator<Object> pair) {
        List<Object> pairs = new ArrayList<>();
        groups.forEach((key, group) -> pairs.add(pair.apply(key, Values.datum(group))));
        return pairs;
    }
}
