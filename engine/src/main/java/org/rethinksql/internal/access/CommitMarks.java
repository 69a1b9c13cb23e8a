package org.rethinksql.internal.access;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.write.Mark;

/** A commit marks each document that it is changing. A reader that is outside SQL must look past the mark. */
public final class CommitMarks {
    /** The field that holds the mark. */
    public static final String FIELD = Mark.FIELD;

    private CommitMarks() {}

    /** The document as it was before the commit that marked it, or null if that commit is inserting it. */
    public static @Nullable Map<?, ?> before(Map<?, ?> document) {
        if (!(document.get(FIELD) instanceof Map<?, ?> mark)) {
            return document;
        }
        Map<?, ?> plain = new LinkedHashMap<>(document);
        plain.remove(FIELD);
        return "insert".equals(mark.get("op")) ? null : plain;
    }
}
