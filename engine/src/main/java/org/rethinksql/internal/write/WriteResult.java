package org.rethinksql.internal.write;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableName;

/** The server's result for a write. A row that fails is reported here, and does not stop the other rows. */
record WriteResult(Map<String, @Nullable Object> fields) {
    private static final String DUPLICATE = "Duplicate primary key";

    long count(String outcome) {
        return (long) Datums.number(fields.get(outcome));
    }

    long succeeded() {
        return count("inserted") + count("replaced") + count("unchanged") + count("deleted");
    }

    /** What {@code return_changes} gave: objects with {@code old_val}, {@code new_val} and perhaps {@code error}. */
    List<Map<String, @Nullable Object>> changes() {
        return Datums.list(fields.get("changes")).stream().map(Datums::object).toList();
    }

    /** Throws the first error, unless it only says that a row was not as expected. */
    WriteResult checkApartFromConflicts(TableName table) {
        if (fields.get("first_error") instanceof String message && !isConflict(message)) {
            throw error(table, message);
        }
        return this;
    }

    /** The same for each row's own error, since a conflict that comes first would hide it. It needs {@code return_changes}. */
    void checkEachApartFromConflicts(TableName table) {
        checkApartFromConflicts(table);
        for (Map<String, @Nullable Object> outcome : changes()) {
            if (outcome.get("error") instanceof String message && !isConflict(message)) {
                throw error(table, message);
            }
        }
    }

    WriteResult check(TableName table) {
        if (fields.get("first_error") instanceof String message) {
            throw error(table, message);
        }
        return this;
    }

    static boolean isConflict(String message) {
        SqlError raised = Reql.raised(message);
        return raised == null ? message.startsWith(DUPLICATE) : raised.state() == SqlState.SERIALIZATION_FAILURE;
    }

    static SqlError error(TableName table, String message) {
        SqlError raised = Reql.raised(message);
        return raised != null
                ? raised
                : new SqlError(SqlState.DATA_EXCEPTION, "RethinkDB refused a row of table " + table + ": " + message);
    }
}
