package org.rethinksql.internal.jdbc;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.session.PreparedCommand;

/** What the JDBC method that runs a statement can return. */
enum Expected {
    ROWS,
    COUNT,
    EITHER;

    /**
     * Whether the caller gets a result set. As in PostgreSQL's driver, the rows of a RETURNING clause stand for the
     * generated keys if the caller asked for keys.
     */
    boolean givesResultSet(PreparedCommand command, @Nullable List<String> keyColumns) {
        boolean rowsAreKeys =
                this != ROWS && keyColumns != null && command.kind().changesRows();
        return command.returnsRows() && !rowsAreKeys;
    }

    /** Refuses, before anything is run, a statement whose outcome the method could not return. */
    void require(List<PreparedCommand> commands, @Nullable List<String> keyColumns) {
        boolean resultSet = commands.stream().anyMatch(command -> givesResultSet(command, keyColumns));
        if (this == ROWS && resultSet && !commands.get(0).returnsRows()) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_TYPE,
                    "The first statement returns no rows, so none was run. Use execute and getMoreResults");
        } else if (this == ROWS && !resultSet) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_TYPE,
                    "The statement returns no rows, so it was not run. Use executeUpdate or execute");
        }
        if (this == COUNT && resultSet) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_TYPE,
                    "The statement returns rows, so it was not run. Use executeQuery or execute");
        }
    }
}
