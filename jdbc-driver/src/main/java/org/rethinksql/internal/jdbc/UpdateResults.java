package org.rethinksql.internal.jdbc;

import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.session.Completion;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** The counts and the generated keys of one statement, or of one batch. */
final class UpdateResults {
    private static final String GENERATED_KEY = "GENERATED_KEY";

    private final List<Long> counts = new ArrayList<>();
    private final List<@Nullable Object[]> keys = new ArrayList<>();
    private List<ResultColumn> keyColumns = List.of();
    private final boolean mysql;

    UpdateResults(SqlMode mode) {
        this.mysql = Product.of(mode) == Product.MYSQL;
        if (mysql) {
            keyColumns = List.of(generatedKey(MySqlJdbcTypes.GENERATED_KEY));
        }
    }

    private static ResultColumn generatedKey(SqlType type) {
        return ResultColumn.computed(GENERATED_KEY, type);
    }

    void add(Completion completion) {
        counts.add(completion.count());
        if (completion.keyColumns().isEmpty()) {
            return;
        } else if (!mysql) {
            keys.addAll(completion.keys());
            keyColumns = completion.keyColumns();
        } else {
            addAutoIncrement(completion);
        }
    }

    /** MySQL's driver reports only the AUTO_INCREMENT column. In a table that was not declared, the key stands for it. */
    private void addAutoIncrement(Completion completion) {
        ResultColumn first = completion.keyColumns().get(0);
        if (first.table() != null && !first.table().isDeclared()) {
            keyColumns = List.of(generatedKey(first.type()));
            completion.keys().forEach(row -> keys.add(Arrays.copyOf(row, 1)));
        } else if (first.label().equals(GENERATED_KEY)
                || (first.source() != null && first.source().sequence() != null)) {
            completion
                    .keys()
                    .forEach(row -> keys.add(new Object[] {Numbers.decimal((Number) Objects.requireNonNull(row[0]))}));
        }
    }

    /** Notes an entry of a batch that failed. */
    void addFailure() {
        counts.add((long) Statement.EXECUTE_FAILED);
    }

    /** Notes that a rollback has undone the entries so far. */
    void undo() {
        Collections.fill(counts, (long) Statement.EXECUTE_FAILED);
        keys.clear();
    }

    int size() {
        return counts.size();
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
