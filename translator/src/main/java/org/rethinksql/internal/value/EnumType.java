package org.rethinksql.internal.value;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** A type made by CREATE TYPE ... AS ENUM. Its values are their labels. It has no labels until its name is resolved. */
public record EnumType(String name, List<String> labels) implements DeclaredType {
    public SqlType type() {
        return SqlType.VARCHAR.declaredAs(this);
    }

    /** The enum of a type or of its elements, or null. */
    public static @Nullable EnumType of(SqlType type) {
        return type.scalar().declared() instanceof EnumType found ? found : null;
    }

    @Override
    public Object fit(Object value, SqlType type) {
        position((String) value);
        return value;
    }

    /** A label's place in the order, from 1. */
    public long position(String label) {
        int index = labels.indexOf(label);
        if (index < 0) {
            throw new SqlError(SqlState.INVALID_CAST, Values.excerpt(label) + " is not a label of the enum " + name);
        }
        return index + 1L;
    }
}
