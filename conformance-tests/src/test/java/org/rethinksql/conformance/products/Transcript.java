package org.rethinksql.conformance.products;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rethinksql.conformance.Sql;

/** What a program has seen of a driver, to be compared with what it sees of another. */
final class Transcript {
    final List<String> lines = new ArrayList<>();

    interface Action {
        void run() throws Exception;
    }

    void note(String what, Object... values) {
        lines.add(what + ": " + Arrays.deepToString(values));
    }

    /** Notes only whether it fails, since each driver has its own states for misuse. */
    void attempt(String what, Action action) throws Exception {
        try {
            action.run();
            note(what, "done");
        } catch (SQLException e) {
            note(what, "refused");
        }
    }

    void rows(Connection connection, String sql) throws SQLException {
        note(sql, Sql.lines(connection, sql));
    }

    void rows(String what, ResultSet rows, String... columns) throws SQLException {
        note(what, Sql.lines(rows, columns));
    }
}
