package org.rethinksql.internal.run;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/**
 * Gives the values of inferred fields the Java classes that a result's columns promise.
 *
 * <p>A value of another type is passed on as it is, with a warning. The catalog learns of it, so that later results
 * list its column as text.
 */
final class ShownValues {
    private final List<ResultColumn> columns;
    private final int[] checked;
    private final boolean[] reported;
    private final SessionState session;
    private final CastSettings casts;
    private final Consumer<String> warnings;
    private final Collection<TableSchema> tables;

    /** {@code types} are the types in which the columns' values were computed. */
    ShownValues(
            List<ResultColumn> columns,
            List<SqlType> types,
            SessionState session,
            Consumer<String> warnings,
            Collection<TableSchema> tables) {
        this.columns = columns;
        int[] indexes = new int[columns.size()];
        int count = 0;
        for (int i = 0; i < indexes.length; i++) {
            Kind shown = columns.get(i).type().kind();
            if (types.get(i).kind() == Kind.MIXED ? shown != Kind.MIXED : shown == Kind.WHOLE) {
                indexes[count++] = i;
            }
        }
        this.checked = Arrays.copyOf(indexes, count);

        this.reported = new boolean[columns.size()];
        this.session = session;
        this.casts = session.variables().casts();
        this.warnings = warnings;
        this.tables = tables;
    }

    Cursor<@Nullable Object[]> of(Cursor<@Nullable Object[]> rows) {
        return checked.length == 0 ? rows : rows.map(this::convert);
    }

    /** A row is copied before it is changed, since an operator may still hold it. */
    private @Nullable Object[] convert(@Nullable Object[] row) {
        @Nullable Object[] converted = row;
        for (int index : checked) {
            Object value = row[index];
            Object shown = value == null ? null : convert(value, index);
            if (shown != value) {
                converted = converted == row ? row.clone() : converted;
                converted[index] = shown;
            }
        }
        return converted;
    }

    private Object convert(Object value, int index) {
        ResultColumn column = columns.get(index);
        Kind kind = column.type().kind();
        if (Mixed.fits(value, column.type())) {
            if (kind == Kind.WHOLE
                    && value instanceof Double number
                    && Math.abs(number) >= Numbers.MAX_SAFE_INTEGER
                    && column.source() == null) {
                warnOnce(
                        index,
                        "was computed in floating point and is beyond 2^53, so " + Values.excerpt(value)
                                + " may be rounded. Cast the fields to DECIMAL for an exact result");
            }
            return kind == Kind.JSON ? new Json(Json.datumOf(value)) : value;
        } else if (kind == Kind.VARCHAR) {
            return Casts.cast(value, SqlType.MIXED, SqlType.VARCHAR, Casts.Mode.EXPLICIT, casts);
        } else if (warnOnce(
                index,
                "is listed as " + column.type().name() + ", but holds " + Values.excerpt(value)
                        + ". Read it with getString or getObject")) {
            if (column.table() != null && column.source() != null) {
                session.catalog().found(column.table(), column.source(), value);
            } else {
                // It is not known which field the value comes from.
                session.catalog().analyzeInferred(tables);
            }
        }

        return value;
    }

    private boolean warnOnce(int index, String problem) {
        if (reported[index]) {
            return false;
        }
        reported[index] = true;
        warnings.accept("Column " + Name.quote(columns.get(index).label()) + " " + problem);
        return true;
    }
}
