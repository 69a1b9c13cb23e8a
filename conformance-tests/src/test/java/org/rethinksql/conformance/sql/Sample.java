package org.rethinksql.conformance.sql;

import java.sql.SQLException;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.internal.plan.Pushdown;

/** A small table for tests of syntax, on RethinkDB and PostgreSQL alike. */
final class Sample {
    private static final String ROWS = """
            INSERT INTO t VALUES (1, 10, 'Ada', '1990-02-28', '{"a": "x", "n": 1}'),
              (2, 10, 'b%n', '2000-02-29', '{"a": "y"}'), (3, NULL, NULL, NULL, NULL),
              (4, -5, 'Dov', '2024-12-31', '{"a": "x", "n": 4}')""";

    private Sample() {}

    static TestDatabases databases(String purpose) {
        return new TestDatabases(purpose)
                .with("CREATE TABLE t (id INT PRIMARY KEY, n INT, name VARCHAR(20), born DATE, doc JSON)", ROWS);
    }

    /** Puts the rows back if they did change, so that one fault fails one test. */
    static void assertUnchanged(TestDatabases databases) throws SQLException {
        try {
            databases
                    .query("SELECT id, n, name, born FROM t")
                    .under(Pushdown.OFF)
                    .matchesPostgres();
        } catch (AssertionError changed) {
            for (TestDatabase database : databases.all()) {
                database.execute("DELETE FROM t", ROWS);
            }
            throw changed;
        }
    }
}
