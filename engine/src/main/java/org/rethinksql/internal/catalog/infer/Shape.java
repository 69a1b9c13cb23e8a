package org.rethinksql.internal.catalog.infer;

import java.time.OffsetDateTime;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.SqlType;

/** The types seen at one path in a table's documents, with the shapes of its fields and array elements. */
final class Shape {
    /** The types of datum. Their names are stored with a pinned description. */
    enum Seen {
        STRING,
        BOOLEAN,
        WHOLE,
        REAL,
        TIME,
        BINARY,
        GEOMETRY,
        OBJECT,
        ARRAY;

        private static final double LARGEST_EXACT = 0x1p53;

        static Seen of(Object datum) {
            if (datum instanceof String) {
                return STRING;
            } else if (datum instanceof Double number) {
                return Math.abs(number) <= LARGEST_EXACT && number == Math.rint(number) ? WHOLE : REAL;
            } else if (datum instanceof Boolean) {
                return BOOLEAN;
            } else if (datum instanceof OffsetDateTime) {
                return TIME;
            } else if (datum instanceof Bytes) {
                return BINARY;
            } else if (datum instanceof Map<?, ?> object) {
                return object.containsKey("$reql_type$") ? GEOMETRY : OBJECT;
            }
            return datum instanceof List ? ARRAY : REAL;
        }
    }

    private static final Set<Seen> NUMBERS = EnumSet.of(Seen.WHOLE, Seen.REAL);
    private static final Set<Seen> STRUCTURES = EnumSet.of(Seen.GEOMETRY, Seen.OBJECT, Seen.ARRAY);

    final Set<Seen> seen = EnumSet.noneOf(Seen.class);
    final Map<String, Shape> fields = new HashMap<>();

    @Nullable
    Shape elements;

    /** Whether the objects here have too many distinct keys to be records. A map's keys get no columns. */
    boolean isMap;

    SqlType type() {
        if (seen.isEmpty()) {
            return SqlType.MIXED;
        } else if (STRUCTURES.containsAll(seen)) {
            return SqlType.JSON;
        } else if (NUMBERS.containsAll(seen)) {
            return seen.contains(Seen.REAL) ? SqlType.DOUBLE : SqlType.WHOLE;
        } else if (seen.size() > 1) {
            return SqlType.MIXED;
        }
        return switch (seen.iterator().next()) {
            case STRING -> SqlType.VARCHAR;
            case BOOLEAN -> SqlType.BOOLEAN;
            case TIME -> SqlType.TIMESTAMPTZ;
            default -> SqlType.VARBINARY;
        };
    }

    /** Whether only objects with known fields were seen here, so that the fields' columns hold all the data. */
    boolean isRecord() {
        return !fields.isEmpty() && seen.equals(EnumSet.of(Seen.OBJECT));
    }

    /** The number of shapes below this one. */
    int descendants() {
        int count = elements == null ? 0 : 1 + elements.descendants();
        for (Shape field : fields.values()) {
            count += 1 + field.descendants();
        }
        return count;
    }
}
