package org.rethinksql.internal.value;

import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * The SQL side of a row as a value, such as {@code (a, b)}. A {@link Json} carries it, so that a row needs no
 * {@link Kind} of its own.
 */
public final class SqlRow {
    private static final Pattern NEEDS_QUOTES = Pattern.compile("^$|[\"\\\\(),\\s]");

    private final List<? extends @Nullable Object> values;
    private final Supplier<String> text;

    SqlRow(List<? extends @Nullable Object> values, Supplier<String> text) {
        this.values = values;
        this.text = text;
    }

    public static SqlRow of(
            List<SqlType.Field> fields, List<? extends @Nullable Object> values, CastSettings settings) {
        return new SqlRow(values, () -> {
            StringJoiner text = new StringJoiner(",", "(", ")");
            for (int i = 0; i < values.size(); i++) {
                Object value = values.get(i);
                text.add(
                        value == null
                                ? ""
                                : quoted(JsonCasts.output(value, fields.get(i).type(), settings)));
            }
            return text.toString();
        });
    }

    private static String quoted(String field) {
        return NEEDS_QUOTES.matcher(field).find()
                ? '"' + field.replace("\\", "\\\\").replace("\"", "\"\"") + '"'
                : field;
    }

    /** Each field's value, in its own type. */
    public List<? extends @Nullable Object> values() {
        return values;
    }

    /** The row as PostgreSQL prints a record. */
    String text() {
        return text.get();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SqlRow that && values.equals(that.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    /** PostgreSQL's order of records: field by field, where NULL equals NULL and comes last. */
    static int compare(SqlRow a, SqlRow b) {
        for (int i = 0; i < a.values.size() && i < b.values.size(); i++) {
            Object x = a.values.get(i);
            Object y = b.values.get(i);
            if (x != null && y != null && !areComparable(x, y)) {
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

    /** The values of inferred fields have an order whatever their types are. */
    private static boolean areComparable(Object a, Object b) {
        boolean typed =
                (a instanceof Temporal && b instanceof Temporal) || a instanceof SqlArray || b instanceof SqlArray;
        return !typed || a.getClass() == b.getClass();
    }

    private static SqlError unlike(SqlRow a, SqlRow b) {
        return new SqlError(
                SqlState.TYPE_MISMATCH,
                "Cannot compare the rows " + a.text() + " and " + b.text() + ", whose fields differ in number or type");
    }

    /** Two rows may have numbers of different types in one field. */
    Object key() {
        List<@Nullable Object> keys = new ArrayList<>();
        for (Object value : values) {
            boolean exact = value instanceof Long || (value instanceof Double number && Double.isFinite(number));
            keys.add(value == null ? null : Values.key(exact ? Numbers.decimal((Number) value) : value));
        }
        return keys;
    }
}
