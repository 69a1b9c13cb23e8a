package org.rethinksql.internal.write;

import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.TypedValue;

/** Reads the numbers that the last-insert-id functions report out of a document. */
public final class InsertIds {
    private InsertIds() {}

    /** A table's first identity, SERIAL or AUTO_INCREMENT column. */
    public static @Nullable ColumnSchema identityColumn(TableSchema table) {
        for (ColumnSchema column : table.columns()) {
            if (column.sequence() != null) {
                return column;
            }
        }
        return null;
    }

    public static @Nullable Long identity(TableSchema table, Map<String, @Nullable Object> document) {
        ColumnSchema column = identityColumn(table);
        return column == null ? null : whole(column, document);
    }

    /** The primary key, if it is one integer. */
    public static @Nullable Long integerKey(TableSchema table, Map<String, @Nullable Object> document) {
        return table.isDeclared() && table.primaryKey().size() == 1
                ? whole(table.column(table.primaryKey().get(0)), document)
                : null;
    }

    private static @Nullable Long whole(ColumnSchema column, Map<String, @Nullable Object> document) {
        Object datum = column.type().kind().isNumeric() ? Storage.read(document, column.path()) : null;
        // A number beyond 2^53 is stored as text.
        BigDecimal number =
                datum instanceof Double || datum instanceof String ? new BigDecimal(datum.toString()) : null;
        return number != null && number.compareTo(BigDecimal.valueOf(number.longValue())) == 0
                ? number.longValue()
                : null;
    }

    /** The identity value of a new document if it was drawn from the sequence, and null if the INSERT gave it. */
    public static @Nullable Long generated(
            ColumnSchema identity, Map<ColumnSchema, TypedValue> given, Map<String, @Nullable Object> document) {
        TypedValue typed = given.containsKey(identity) ? given.get(identity) : given.get(identity.overridden());
        Object value = typed == null ? null : typed.value();
        Long stored = whole(identity, document);
        // In MySQL's mode, 0 asks for the next value too.
        boolean wasZero = value instanceof Number number
                ? number.doubleValue() == 0
                : String.valueOf(value).strip().matches("0+(\\.0*)?|false");
        return value == null || (wasZero && stored != null && stored != 0) ? stored : null;
    }
}
