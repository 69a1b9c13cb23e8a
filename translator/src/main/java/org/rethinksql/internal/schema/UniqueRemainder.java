package org.rethinksql.internal.schema;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/**
 * The part of a unique key that equal stored values do not cover: rows with a NULL under NULLS NOT DISTINCT, and rows with a
 * value that fills its prefix. It is a partial index on expressions, so only those rows pay for it.
 */
public final class UniqueRemainder {
    private UniqueRemainder() {}

    /** Null for an ordinary key. */
    public static Constraint.@Nullable ExpressionIndex of(TableSchema table, Constraint.Unique unique) {
        if (!unique.nullsEqual() && unique.prefixes().isEmpty()) {
            return null;
        }
        List<String> keys = new ArrayList<>();
        List<String> conditions = new ArrayList<>();
        for (int i = 0; i < unique.columns().size(); i++) {
            ColumnSchema column = table.column(unique.columns().get(i));
            String name = Name.quote(column.name());
            int prefix = unique.prefixes().isEmpty() ? 0 : unique.prefixes().get(i);
            if (prefix > 0) {
                keys.add("substring(" + name + ", 1, " + prefix + ")");
                conditions.add("length(" + name + ") >= " + prefix);
            } else if (unique.nullsEqual() && column.nullable()) {
                keys.add(name + " IS NULL");
                keys.add("coalesce(" + name + ", '" + anyValue(column.type()) + "')");
                conditions.add(name + " IS NULL");
            } else {
                keys.add(name);
            }
        }
        return conditions.isEmpty()
                ? null
                : new Constraint.ExpressionIndex(
                        unique.name(),
                        true,
                        Lists.map(keys, UniqueRemainder::sql),
                        sql(String.join(" OR ", conditions)));
    }

    private static StoredSql sql(String text) {
        return new StoredSql(text, SqlMode.NATIVE);
    }

    private static String anyValue(SqlType type) {
        if (type.declared() instanceof EnumType declared && !declared.labels().isEmpty()) {
            return declared.labels().get(0).replace("'", "''");
        }
        return switch (type.kind()) {
            case DATE, TIMESTAMP -> "2000-01-01";
            case TIMESTAMPTZ -> "2000-01-01 00:00:00+00";
            case TIME -> "00:00:00";
            case UUID -> "00000000-0000-0000-0000-000000000000";
            case UNKNOWN,
                    BOOLEAN,
                    SMALLINT,
                    INTEGER,
                    BIGINT,
                    DECIMAL,
                    WHOLE,
                    DOUBLE,
                    VARCHAR,
                    VARBINARY,
                    INTERVAL,
                    JSON,
                    ARRAY,
                    MIXED -> "0";
        };
    }
}
