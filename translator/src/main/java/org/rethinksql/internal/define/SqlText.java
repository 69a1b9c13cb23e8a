package org.rethinksql.internal.define;

import java.util.function.Function;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.value.SqlMode;

/** An expression or a query as it was written, and where it starts in its statement. */
public record SqlText(String sql, Position position, SqlMode mode) {
    public StoredSql stored() {
        return StoredSql.of(sql, mode);
    }

    /** Passes the text to a reader, and turns the position of any error into one in the whole statement. */
    public <T> T read(Function<String, T> reader) {
        try {
            return reader.apply(sql);
        } catch (SqlError e) {
            Position inner = e.position();
            if (inner == null) {
                throw e.at(position);
            }
            int column = inner.line() == 1 ? position.column() + inner.column() - 1 : inner.column();
            throw new SqlError(e.state(), e.reason(), e).at(new Position(position.line() + inner.line() - 1, column));
        }
    }
}
