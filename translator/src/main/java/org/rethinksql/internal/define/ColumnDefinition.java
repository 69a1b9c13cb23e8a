package org.rethinksql.internal.define;

import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.SqlType;

/** A column as CREATE TABLE or ALTER TABLE defines it. */
public record ColumnDefinition(
        Name name,
        SqlType type,
        boolean notNull,
        @Nullable SqlText defaultValue,
        @Nullable Identity identity,
        @Nullable String comment) {

    /** How a column numbers its rows. With {@code always}, a statement may not give the value. */
    public record Identity(boolean always, SequenceOptions options) {}
}
