package org.rethinksql.internal.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlType;

/**
 * A column, and where a document keeps it.
 *
 * @param path the field, or the fields that lead to it through nested objects
 * @param defaultValue the DEFAULT expression, or the expression of a computed column
 * @param sequence the sequence, in the table's database, that numbers an identity or SERIAL column
 * @param generatedAlways whether a statement may not give its value
 */
public record ColumnSchema(
        String name,
        SqlType type,
        List<String> path,
        boolean nullable,
        @Nullable StoredSql defaultValue,
        @Nullable String sequence,
        @Nullable String comment,
        boolean generatedAlways,
        ColumnOptions options) {
    /** A column that takes any value. */
    public ColumnSchema(
            String name,
            SqlType type,
            List<String> path,
            boolean nullable,
            @Nullable StoredSql defaultValue,
            @Nullable String sequence,
            @Nullable String comment) {
        this(name, type, path, nullable, defaultValue, sequence, comment, false, ColumnOptions.NONE);
    }

    /** A nullable column with no default. */
    public static ColumnSchema of(String name, SqlType type, List<String> path) {
        return new ColumnSchema(name, type, path, true, null, null, null);
    }

    /** The text of its DEFAULT. */
    public @Nullable String defaultSql() {
        return defaultValue == null || isComputed() ? null : defaultValue.text();
    }

    /** False for PostgreSQL's SERIAL, which has a default that draws from its sequence. */
    public boolean isIdentity() {
        return sequence != null && defaultValue == null;
    }

    /** Whether each write computes it from the other columns. */
    public boolean isComputed() {
        return generatedAlways && sequence == null;
    }

    /** The column as the target of a value that it must take, although it is GENERATED ALWAYS. */
    public ColumnSchema overridden() {
        return new ColumnSchema(name, type, path, nullable, defaultValue, sequence, comment, false, options);
    }

    public ColumnSchema with(SqlType otherType, @Nullable StoredSql otherDefault) {
        return new ColumnSchema(
                name, otherType, path, nullable, otherDefault, sequence, comment, generatedAlways, options);
    }

    public @Nullable StoredSql onUpdate() {
        return options.onUpdate();
    }

    public boolean virtual() {
        return options.virtual();
    }
}
