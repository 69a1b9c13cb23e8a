package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;

/** The difference between two documents, as {@code {unset: [names], set: {fields}}}. */
final class Patch {
    private Patch() {}

    static Map<String, @Nullable Object> between(
            Map<String, @Nullable Object> before, Map<String, @Nullable Object> after) {
        List<String> unset = new ArrayList<>(before.keySet());
        unset.removeAll(after.keySet());
        Map<String, @Nullable Object> set = new LinkedHashMap<>();
        after.forEach((name, value) -> {
            if (!before.containsKey(name) || !Objects.equals(before.get(name), value)) {
                set.put(name, value);
            }
        });
        return Map.of("unset", unset, "set", set);
    }

    /**
     * Applies a patch. The old fields are removed first, because {@code merge} would blend an object with the old one.
     */
    static Term apply(Term row, Term patch) {
        Term set = patch.field("set");
        return row.call(TermType.WITHOUT, patch.field("unset"), set.call(TermType.KEYS))
                .call(TermType.MERGE, set);
    }
}
