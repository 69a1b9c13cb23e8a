package org.rethinksql.conformance.docs;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.rethinksql.conformance.TestDatabases;

/** The test that docs/testing.md quotes. */
class SampleTest {
    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("example")
            .with(
                    "CREATE TABLE users (id INT PRIMARY KEY, name TEXT)",
                    "INSERT INTO users VALUES (1, 'Ada'), (2, NULL)");

    @Test
    void findsByKey() {
        DATABASES
                .query("SELECT * FROM users WHERE id = 1")
                .pushesDown()
                .sends(".get(1)")
                .returns("1|Ada");
        DATABASES.query("SELECT name FROM users ORDER BY name DESC").matchesPostgresInOrder();
        DATABASES.query("SELECT nmae FROM users").fails("42703", "Did you mean");
    }
}
