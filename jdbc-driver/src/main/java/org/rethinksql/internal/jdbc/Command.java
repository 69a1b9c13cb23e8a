package org.rethinksql.internal.jdbc;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.run.Session;

/** A parsed statement and its text. */
record Command(String sql, Session.Prepared prepared) {
    /** What the JDBC method that runs a statement can take back. */
    enum Expected {
        ROWS,
        COUNT,
        EITHER
    }

    /** Refuses, before anything has changed, a statement whose outcome the caller could not take. */
    void check(Expected expected, @Nullable List<String> keyColumns) {
        if (expected == Expected.ROWS && !prepared.returnsRows()) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_TYPE,
                    "The statement returns no rows, so it was not run. Use executeUpdate or execute");
        }
        if (expected == Expected.COUNT && prepared.returnsRows() && !returnsKeys(keyColumns)) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_TYPE,
                    "The statement returns rows, so it was not run. Use executeQuery or execute");
        }
    }

    /** Whether its rows come from a RETURNING clause and stand for the generated keys, as in PostgreSQL's driver. */
    boolean returnsKeys(@Nullable List<String> keyColumns) {
        if (keyColumns == null || !prepared.returnsRows()) {
            return false;
        }
        Token first = new Lexer(sql).next();
        return Stream.of("INSERT", "UPDATE", "DELETE", "MERGE").anyMatch(first::is);
    }
}
