package org.rethinksql.internal.catalog.pg;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** Collects the rows of a {@link PgTable}. A column that a row does not set is false, 0, an empty "char" or NULL. */
final class Rows {
    private final Map<String, Integer> positions = new HashMap<>();
    private final @Nullable Object[] blank;
    private final List<@Nullable Object[]> rows = new ArrayList<>();

    Rows(List<ColumnSchema> columns) {
        blank = new Object[columns.size()];
        for (int i = 0; i < blank.length; i++) {
            positions.put(columns.get(i).name(), i);
            blank[i] = blank(columns.get(i).type());
        }
    }

    private static @Nullable Object blank(SqlType type) {
        if (type.kind() == Kind.BOOLEAN) {
            return false;
        } else if (type.kind().isInteger()) {
            return 0L;
        }
        return type.variant() == Variant.BYTE ? "" : null;
    }

    /** Starts a row. */
    Rows add() {
        rows.add(blank.clone());
        return this;
    }

    /** Sets a column of the row that was started last. */
    Rows set(String column, @Nullable Object value) {
        rows.get(rows.size() - 1)[Objects.requireNonNull(positions.get(column), column)] =
                value == null ? null : sqlValue(value);
        return this;
    }

    private static Object sqlValue(Object value) {
        if (value instanceof Integer number) {
            return number.longValue();
        } else if (value instanceof Character letter) {
            return letter.toString();
        }
        return value instanceof List<?> items ? new SqlArray(Lists.map(items, Rows::sqlValue)) : value;
    }

    List<@Nullable Object[]> all() {
        return rows;
    }
}
