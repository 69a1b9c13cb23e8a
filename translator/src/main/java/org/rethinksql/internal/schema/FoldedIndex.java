package org.rethinksql.internal.schema;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A RethinkDB index that finds the rows in which {@code lower(column)} or {@code upper(column)} has a value.
 *
 * <p>ReQL changes the case of ASCII only. So the index has ASCII text in the new case, and every other value under the
 * key {@code true}. A lookup asks for both keys, and the client tests the rows that it gets.
 */
public record FoldedIndex(String column, boolean upper) {
    private static final String PREFIX = "_rethinksql_";
    private static final String ASCII = "^[\\x01-\\x7f]*$";

    /** The name says what the index holds, because its function cannot be read back. */
    public String name() {
        return PREFIX + (upper ? "upper_" : "lower_") + column;
    }

    /** Whether a RethinkDB index is one of these or a {@link CollatedIndex}, which listings leave out. */
    public static boolean isOne(IndexSchema index) {
        return index.name().startsWith(PREFIX + "upper_")
                || index.name().startsWith(PREFIX + "lower_")
                || index.name().startsWith(CollatedIndex.PREFIX);
    }

    public boolean isReadyIn(TableSchema table) {
        return table.isDeclared()
                && table.indexes().stream()
                        .anyMatch(index -> index.ready() && index.name().equals(name()));
    }

    /** The regular expression of the text that ReQL folds. */
    public static String ascii() {
        return ASCII;
    }

    /** The keys under which every row is whose folded text is one of these. */
    public static List<Object> keys(Collection<?> texts) {
        Set<Object> keys = new LinkedHashSet<>();
        texts.stream()
                .filter(text -> text instanceof String string && string.indexOf('\0') < 0)
                .forEach(keys::add);
        keys.add(true);
        return List.copyOf(keys);
    }
}
