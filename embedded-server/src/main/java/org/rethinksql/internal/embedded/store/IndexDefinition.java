package org.rethinksql.internal.embedded.store;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.embedded.datum.Binary;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;

/**
 * What a secondary index is on.
 *
 * @param source the function as {@code indexStatus} prints it
 * @param serialized the function in the form that {@code indexCreate} takes back
 */
public record IndexDefinition(
        UnaryOperator<Object> function, String source, Binary serialized, boolean multi, boolean geo) {

    public String query(String name) {
        List<String> options = new ArrayList<>();
        if (multi) {
            options.add("multi: true");
        }
        if (geo) {
            options.add("geo: true");
        }
        String tail = options.isEmpty() ? "" : ", {" + String.join(", ", options) + "}";
        return "indexCreate('" + name + "', " + source + tail + ")";
    }

    /** A document's keys. It has none if the function fails or gives what cannot be a key. */
    List<Object> keys(Obj document) {
        Object key;
        try {
            key = function.apply(document);
        } catch (ReqlError e) {
            return List.of();
        }
        List<Object> keys = multi && key instanceof List ? Datums.array(key) : List.of(key);
        return keys.stream().filter(Keys::isIndexable).toList();
    }
}
