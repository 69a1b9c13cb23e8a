package org.rethinksql.internal.eval;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.Values;

/** Reads datums as the values of columns. */
public final class Decoding {
    private Decoding() {}

    public static @Nullable Object read(@Nullable Object datum, Rel.Column column) {
        try {
            return Storage.decode(datum, column.slot().type());
        } catch (SqlError e) {
            throw new SqlError(
                    e.state(), e.reason() + " in column \"" + column.slot().name() + "\"", e);
        }
    }

    /** Returns a MIXED value that must be a number or a boolean. {@code name} says where it comes from. */
    static Object narrowed(Object value, SqlType type, String name) {
        if (type.kind() == Kind.BOOLEAN ? value instanceof Boolean : value instanceof Double) {
            return value;
        }
        throw new SqlError(
                SqlState.STORED_TYPE_MISMATCH,
                "The stored " + (value instanceof String ? "text " : "value ") + Values.excerpt(value) + " in \"" + name
                        + "\" is not a " + (type.kind() == Kind.BOOLEAN ? "boolean" : "number"));
    }

    /** Returns a MIXED value as the given type, or null if it is of another. */
    static @Nullable Object ifOfType(Object value, SqlType type, ZoneId zone) {
        Kind kind = Mixed.kindOf(value);
        if (value instanceof BigDecimal number && type.kind().isFloating()) {
            // This is a JSON number that no double holds. Only an exact comparison asks for WHOLE, so it stays exact.
            return type.kind() == Kind.WHOLE ? value : (Object) number.doubleValue();
        } else if (kind == Mixed.held(type.kind())) {
            return value;
        }
        return kind.hasDate() && type.kind().hasDate()
                ? Casts.cast(value, SqlType.of(kind), type, Casts.Mode.IMPLICIT, zone)
                : null;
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
