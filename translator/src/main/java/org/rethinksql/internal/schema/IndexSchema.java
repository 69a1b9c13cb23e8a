package org.rethinksql.internal.schema;

import java.util.List;

/**
 * A secondary index.
 *
 * @param paths the fields it is on; empty where its definition is not understood
 * @param compound whether its key is the array of those fields
 * @param multi whether each element of an array gets an entry
 */
public record IndexSchema(String name, List<List<String>> paths, boolean compound, boolean multi, boolean ready) {
    public boolean usable() {
        return ready && !paths.isEmpty();
    }
}
