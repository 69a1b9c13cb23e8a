package org.rethinksql.conformance.planner;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.internal.plan.Pushdown;

/** An INSERT that takes several queries still writes all its rows or none. */
class OverlappedInsertTest {
    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("overlap")
            .with("CREATE TABLE items (id INT PRIMARY KEY, name TEXT)", "INSERT INTO items VALUES (700, 'first')");

    @ParameterizedTest
    @ValueSource(strings = {"n", "n % 600", "CASE n WHEN 1500 THEN 5000 ELSE n + 4999 END"})
    void aDuplicateKeyInAnyPartWritesNothing(String key) {
        DATABASES
                .query("INSERT INTO items SELECT " + key + ", 'new' FROM generate_series(1, 1500) AS g (n)")
                .under(Pushdown.AUTO)
                .fails("23505");
        DATABASES.query("SELECT * FROM items").matchesPostgres();
    }

    @Test
    void aRowThatCannotBeSentWritesNothing() {
        String sql =
                "INSERT INTO items SELECT -n, CASE n WHEN 900 THEN ? ELSE 'new' END FROM generate_series(1, 1000) AS g (n)";
        DATABASES.query(sql, "lone \ud800").under(Pushdown.AUTO).fails("22000", "lone surrogate");
        DATABASES.query("SELECT * FROM items").matchesPostgres();
    }
}
