package org.rethinksql.internal.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An index or a key of a table, as listings show it.
 *
 * @param parts the name of a column, the text of an expression, or null where the definition is not understood
 */
public record TableIndex(
        String name,
        boolean unique,
        List<@Nullable String> parts,
        @Nullable StoredSql where) {}
