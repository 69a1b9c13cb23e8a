package org.rethinksql.internal.eval;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.Values;

/** Reads datums as the values of columns. */
public final class Decoding {
    private Decoding() {}

    /**
     * Decodes a datum as a value of the type. In a column that was inferred to be text, any other datum becomes its
     * text.
     */
    public static @Nullable Object read(@Nullable Object datum, SqlType type, boolean sampled, String column) {
        if (sampled && datum != null && type.kind() == Kind.VARCHAR) {
            return datum instanceof String ? datum : Values.text(datum);
        } else if (sampled && datum != null && type.kind() == Kind.JSON) {
            return Json.ofStored(datum);
        }
        try {
            return Storage.decode(datum, sampled && type.kind() == Kind.DOUBLE ? SqlType.WHOLE : type);
        } catch (SqlError e) {
            String reason = sampled && datum != null
                    ? "The stored value " + Values.excerpt(datum) + " is not of the inferred type " + type
                    : e.reason();
            throw new SqlError(e.state(), reason + " in column \"" + column + "\"", e);
        }
    }

    public static @Nullable Object read(@Nullable Object datum, Rel.Column column) {
        return read(datum, column.slot().type(), column.sampled(), column.slot().name());
    }

    /** Returns the datum if it has the given type, which is a number, a boolean or a time. Otherwise returns null. */
    public static @Nullable Object ifOfType(Object datum, SqlType type) {
        if (datum instanceof BigDecimal number && type.kind().isFloating()) {
            // This is a JSON number that no double holds. Only an exact comparison asks for WHOLE, so it stays exact.
            return type.kind() == Kind.WHOLE ? datum : (Object) number.doubleValue();
        }
        boolean fits = switch (type.kind()) {
            case BOOLEAN -> datum instanceof Boolean;
            case TIMESTAMPTZ -> datum instanceof OffsetDateTime;
            case WHOLE, DOUBLE -> datum instanceof Double;
            case UNKNOWN,
                    SMALLINT,
                    INTEGER,
                    BIGINT,
                    DECIMAL,
                    VARCHAR,
                    UUID,
                    VARBINARY,
                    DATE,
                    TIME,
                    TIMESTAMP,
                    INTERVAL,
                    JSON,
                    MIXED -> throw new IllegalArgumentException("No inferred field is compared as " + type);
        };
        return fits ? datum : null;
    }

    public static @Nullable Object[] row(@Nullable Object document, List<Rel.Column> columns) {
        @Nullable Object[] row = new Object[columns.size()];
        for (int i = 0; i < row.length; i++) {
            Rel.Column column = columns.get(i);
            row[i] = read(Storage.read(document, column.path()), column);
        }
        return row;
    }
}
