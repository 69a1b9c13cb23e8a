package org.rethinksql.internal.define;

import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnOptions;
import org.rethinksql.internal.schema.Name;

/** A column as CREATE TABLE or ALTER TABLE defines it. If it is {@code computed}, {@code defaultValue} is its expression. */
public record ColumnDefinition(
        Name name,
        WrittenType type,
        boolean notNull,
        @Nullable SqlText defaultValue,
        @Nullable Identity identity,
        @Nullable String comment,
        boolean computed,
        ColumnOptions options) {

    /** How a column numbers its rows. With {@code always}, a statement may not give the value. PostgreSQL's {@code serial} is only a default. */
    public record Identity(
            boolean always,
            SequenceOptions options,
            boolean serial,
            @Nullable Name sequence) {
        public Identity(boolean always, SequenceOptions options) {
            this(always, options, false, null);
        }
    }
}
