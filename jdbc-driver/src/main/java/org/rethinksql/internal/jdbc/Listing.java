package org.rethinksql.internal.jdbc;

import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** Builds a result set for {@link DatabaseMetaData}. */
final class Listing {
    private final List<ResultColumn> columns = new ArrayList<>();
    private final List<@Nullable Object[]> rows = new ArrayList<>();

    /** Takes the columns' names, each followed by its type after a colon unless it is text. */
    Listing(String header) {
        for (String column : header.strip().split("\\s+", -1)) {
            String[] parts = (column + ":text").split(":", -1);
            SqlType type = switch (parts[1]) {
                case "short" -> SqlType.SMALLINT;
                case "int" -> SqlType.INTEGER;
                case "long" -> SqlType.BIGINT;
                case "boolean" -> SqlType.BOOLEAN;
                default -> SqlType.VARCHAR;
            };
            columns.add(ResultColumn.computed(parts[0], type));
        }
    }

    void add(@Nullable Object... values) {
        if (values.length != columns.size()) {
            throw new IllegalArgumentException(values.length + " values for " + columns.size() + " columns");
        }
        Arrays.setAll(
                values, index -> values[index] instanceof Number number ? (Object) number.longValue() : values[index]);
        rows.add(values);
    }

    /** The rows in the order of the named columns, NULLs first. */
    ResultSet sortedBy(String... names) {
        List<String> labels = columns.stream().map(ResultColumn::label).toList();
        for (int key = names.length - 1; key >= 0; key--) {
            int index = labels.indexOf(names[key]);
            rows.sort((left, right) -> compare(left[index], right[index]));
        }
        return JdbcResultSet.of(null, columns, rows, new Getters(CastSettings.of(ZoneOffset.UTC)));
    }

    static ResultSet empty(String header) {
        return new Listing(header).sortedBy();
    }

    private static int compare(@Nullable Object left, @Nullable Object right) {
        return left == null || right == null
                ? Boolean.compare(left != null, right != null)
                : Values.compare(left, right);
    }
}
