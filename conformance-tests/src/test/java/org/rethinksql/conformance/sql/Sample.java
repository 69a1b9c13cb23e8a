package org.rethinksql.conformance.sql;

import org.rethinksql.conformance.TestDatabases;

/** A small table for tests of syntax, on RethinkDB and PostgreSQL alike. */
final class Sample {
    private Sample() {}

    static TestDatabases databases(String purpose) {
        return new TestDatabases(purpose)
                .with("CREATE TABLE t (id INT PRIMARY KEY, n INT, name VARCHAR(20), born DATE, doc JSON)", """
                        INSERT INTO t VALUES (1, 10, 'Ada', '1990-02-28', '{"a": "x", "n": 1}'),
                          (2, 10, 'b%n', '2000-02-29', '{"a": "y"}'), (3, NULL, NULL, NULL, NULL),
                          (4, -5, 'Dov', '2024-12-31', '{"a": "x", "n": 4}')""");
    }

    static void assertUnchanged(TestDatabases databases) {
        databases.query("SELECT id, n, name, born FROM t").matchesPostgres();
    }
}
