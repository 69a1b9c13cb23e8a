package org.rethinksql.internal.jdbc;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.session.Completion;

/** The counts and the generated keys of one statement, or of one batch. */
final class UpdateResults {
    private final List<Long> counts = new ArrayList<>();
    private final List<@Nullable Object[]> keys = new ArrayList<>();
    private List<ResultColumn> keyColumns = List.of();

    void add(Completion completion) {
        counts.add(completion.count());
        keys.addAll(completion.keys());
        if (!completion.keyColumns().isEmpty()) {
            keyColumns = completion.keyColumns();
        }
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
