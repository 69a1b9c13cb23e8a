package org.rethinksql.internal.write;

import java.nio.charset.StandardCharsets;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Bytes;

/** RethinkDB's limits on a primary key, checked here so that the error can name the column. */
final class PrimaryKeys {
    private static final int MOST_BYTES = 127;
    /** The fixed part of a number's encoding. Its decimal digits follow. */
    private static final int NUMBER_BYTES = 18;

    private PrimaryKeys() {}

    static void requireStorable(TableSchema table, Map<String, @Nullable Object> document) {
        Object key = document.get(table.keyField());
        if (!isStorable(key)) {
            KeyColumns columns = KeyColumns.primary(table);
            throw new SqlError(
                    bytes(key) < 0 ? SqlState.DATA_EXCEPTION : SqlState.STRING_TOO_LONG,
                    "Table " + table.name() + " cannot have the primary key "
                            + columns.show(Objects.requireNonNull(columns.valueIn(document)))
                            + ": a RethinkDB key takes at most " + MOST_BYTES
                            + " bytes, and holds no object, null or NUL character");
        }
    }

    static boolean isStorable(@Nullable Object key) {
        int bytes = bytes(key);
        return 0 <= bytes && bytes <= 1 + MOST_BYTES;
    }

    private static int digits(double number) {
        return Math.abs(number) < 1e15 ? Long.toString((long) number).length() : 1;
    }

    /** A lower bound on the length of the server's encoding, or a negative number for what it cannot encode. */
    private static int bytes(@Nullable Object key) {
        if (key instanceof String text) {
            return text.indexOf(0) >= 0 ? -1 : 1 + text.getBytes(StandardCharsets.UTF_8).length;
        } else if (key instanceof Bytes binary) {
            return 8 + binary.array().length;
        } else if (key instanceof Double number) {
            return NUMBER_BYTES + digits(number);
        } else if (key instanceof OffsetDateTime time) {
            return 6 + NUMBER_BYTES + digits((double) time.toEpochSecond());
        } else if (key instanceof List<?> parts) {
            int sum = 1;
            for (Object part : parts) {
                int bytes = bytes(part);
                if (bytes < 0) {
                    return bytes;
                }
                sum += bytes + 1;
            }
            return sum;
        }
        return key instanceof Boolean ? 2 : -1;
    }
}
