package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Values;

/**
 * Under a collation, the prefix of a long text can equal a shorter text: {@code 'ab '} equals {@code 'ab'}, and {@code 'ss'}
 * can equal {@code 'ß'}. So a {@link UniqueRemainder} must also hold the texts that come near the prefix. Nearness is counted
 * in weights, which equal texts share. A long text whose prefix is not near is refused.
 */
public final class ShortPrefixes {
    /** How many spaces a long prefix can end in. */
    private static final int MARGIN = 16;

    private record Part(String column, int length, Collation collation) {
        boolean isNear(String text) {
            int least = collation.weights().isOneToOne() ? Math.max(length / 2, length - MARGIN) : length / 2;
            return new CollatedText(text, collation).toString().length() >= least;
        }

        boolean hidesItsEqual(String text) {
            if (text.codePointCount(0, text.length()) <= length) {
                return false;
            }
            String prefix = text.substring(0, text.offsetByCodePoints(0, length));
            return !isNear(prefix) && !new CollatedText(prefix, collation).equals(new CollatedText(text, collation));
        }
    }

    private final String name;
    private final List<Part> parts = new ArrayList<>();

    /** Only a unique key that has a prefix of a collated column has such texts. */
    public ShortPrefixes(TableSchema table, Constraint key) {
        this.name = key.name();
        if (key instanceof Constraint.Unique unique) {
            for (int i = 0; i < unique.prefixes().size(); i++) {
                ColumnSchema column = table.column(unique.columns().get(i));
                Collation collation = column.type().collation();
                if (unique.prefixes().get(i) > 0 && collation != null && collation != Collation.CODE_POINTS) {
                    parts.add(new Part(column.name(), unique.prefixes().get(i), collation));
                }
            }
        }
    }

    boolean areIn(Map<String, @Nullable Object> document) {
        return parts.stream().anyMatch(part -> document.get(part.column()) instanceof String text && part.isNear(text));
    }

    /** Fails if a row gets a text whose prefix no check would compare with the short texts. */
    public void check(@Nullable Map<String, @Nullable Object> before, Map<String, @Nullable Object> after) {
        for (Part part : parts) {
            if (after.get(part.column()) instanceof String text
                    && (before == null || !text.equals(before.get(part.column())))
                    && part.hidesItsEqual(text)) {
                throw SqlError.unsupported(
                        "In the unique key \"" + name + "\", a prefix that ends in as many spaces, or has as many"
                                + " ignored characters, as that of " + Values.excerpt(text));
            }
        }
    }
}
