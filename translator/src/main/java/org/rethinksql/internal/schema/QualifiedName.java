package org.rethinksql.internal.schema;

import org.jspecify.annotations.Nullable;

/** A table, view or sequence as a statement names it. */
public record QualifiedName(@Nullable Name database, Name name) {
    public static QualifiedName exact(TableName table) {
        return new QualifiedName(Name.exact(table.database()), Name.exact(table.name()));
    }
}
