package org.rethinksql.internal.write;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an INSERT does with a row whose key is already in use.
 *
 * @param target the columns of the primary or unique key that is meant
 * @param indexes the unique indexes on expressions, and partial ones, that are meant too. If both are empty, any key is.
 */
public record Upsert(List<String> target, List<String> indexes, Resolver resolver) implements ConflictHandling {

    @FunctionalInterface
    public interface Resolver {
        /** The change to the existing document, or null to leave it. The proposed document has its defaults, and {@code index} is its place among the statement's rows. */
        RowEdit.@Nullable Update resolve(
                Map<String, @Nullable Object> existing, Map<String, @Nullable Object> proposed, int index);
    }
}
