package org.rethinksql.internal.value;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * The SQL side of a row as a value, such as {@code (a, b)}. A {@link Json} carries it, so that a row needs no
 * {@link Kind} of its own.
 *
 * @param values each field's value, in its own type
 * @param text the row as PostgreSQL prints a record
 */
public record SqlRow(List<? extends @Nullable Object> values, String text) {
    /** PostgreSQL's order of records: field by field, where NULL equals NULL and comes last. */
    static int compare(SqlRow a, SqlRow b) {
        for (int i = 0; i < a.values.size() && i < b.values.size(); i++) {
            Object x = a.values.get(i);
            Object y = b.values.get(i);
            if (x != null && y != null && x.getClass() != y.getClass() && x instanceof Number && y instanceof Number) {
                throw unlike(a, b);
            }
            int order = x == null || y == null ? Boolean.compare(x == null, y == null) : Values.compare(x, y);
            if (order != 0) {
                return order;
            }
        }
        if (a.values.size() != b.values.size()) {
            throw unlike(a, b);
        }
        return 0;
    }

    private static SqlError unlike(SqlRow a, SqlRow b) {
        return new SqlError(
                SqlState.TYPE_MISMATCH,
                "Cannot compare the rows " + a.text + " and " + b.text + ", whose fields differ in number or type");
    }

    Object key() {
        return new SqlArray(values).map(Values::key);
    }
}
