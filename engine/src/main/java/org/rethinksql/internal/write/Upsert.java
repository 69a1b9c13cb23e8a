package org.rethinksql.internal.write;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an INSERT does with a row whose key is already in use.
 *
 * @param target the columns of the primary or unique key that is meant; empty for any
 */
public record Upsert(List<String> target, Resolver resolver) {
    @FunctionalInterface
    public interface Resolver {
        /** The change to the existing document, or null to leave it. The proposed document has its defaults. */
        RowEdit.@Nullable Update resolve(
                Map<String, @Nullable Object> existing, Map<String, @Nullable Object> proposed);
    }
}
