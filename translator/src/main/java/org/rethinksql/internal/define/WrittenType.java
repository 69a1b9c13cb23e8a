package org.rethinksql.internal.define;

import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.MySqlTypeNames;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/**
 * A column's type before the catalog has completed it. It is UNKNOWN for a computed column that names none.
 *
 * @param userType a name that is no built-in type's. {@code type} then gives only the dimensions.
 * @param binary whether text takes the {@code _bin} collation of its character set
 */
public record WrittenType(SqlType type, @Nullable QualifiedName userType, boolean binary) {
    public static WrittenType of(SqlType type) {
        return new WrittenType(type, null, false);
    }

    static WrittenType read(TokenCursor in) {
        if (in.mode().has(SqlMode.Choice.MYSQL_TYPES)) {
            return of(MySqlTypeNames.read(in));
        }
        int start = in.index();
        try {
            return of(TypeNames.forColumn(TypeNames.read(in), in.mode()));
        } catch (SqlError e) {
            if (e.state() != SqlState.UNKNOWN_OBJECT || in.index() != start) {
                throw e;
            }
            QualifiedName name = in.qualifiedName();
            if (in.at("(")) {
                throw e;
            }
            return new WrittenType(TypeNames.withDimensions(in, SqlType.VARCHAR), name, false);
        }
    }
}
