package org.rethinksql.internal.jdbc;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.run.Session;
import org.rethinksql.internal.schema.ResultColumn;

/** The counts and the generated keys of one statement, or of one batch. */
final class UpdateResults {
    private final List<Long> counts = new ArrayList<>();
    private final List<@Nullable Object[]> keys = new ArrayList<>();
    private List<ResultColumn> keyColumns = List.of();

    /** Rows count as the keys of as many changes. */
    void add(Session.Outcome outcome) {
        int before = keys.size();
        Session.Rows rows = outcome instanceof Session.Count count ? count.keys() : (Session.Rows) outcome;
        if (rows != null) {
            keyColumns = rows.columns();
            rows.cursor().drain(keys::add);
        }
        counts.add(outcome instanceof Session.Count count ? count.rows() : (long) keys.size() - before);
    }

    long[] counts() {
        return counts.stream().mapToLong(Long::longValue).toArray();
    }

    List<ResultColumn> keyColumns() {
        return keyColumns;
    }

    List<@Nullable Object[]> keys() {
        return keys;
    }
}
