package org.rethinksql.internal.access;

import java.util.LinkedHashMap;
import java.util.Map;
import org.rethinksql.internal.value.Storage;

/** A document can hold a field that the driver put there, and that is no part of its data. */
public final class CommitMarks {
    public static final String FIELD = Storage.MARK_FIELD;

    private CommitMarks() {}

    /** The document without that field. */
    public static Map<?, ?> strip(Map<?, ?> document) {
        if (!document.containsKey(FIELD)) {
            return document;
        }
        Map<?, ?> plain = new LinkedHashMap<>(document);
        plain.remove(FIELD);
        return plain;
    }
}
