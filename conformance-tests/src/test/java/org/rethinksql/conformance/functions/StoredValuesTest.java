package org.rethinksql.conformance.functions;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.rethinksql.conformance.TestDatabases;

/** The values that RethinkDB has no form of its own for come back from a server as they went in. */
class StoredValuesTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("stored_values")
            .with(
                    "CREATE TABLE edges (id INT PRIMARY KEY, b BIGINT, d DECIMAL(30,20), f DOUBLE PRECISION, day DATE, at TIMESTAMP(6), j JSONB)",
                    """
            INSERT INTO edges VALUES
              (1, 9007199254740993, 0.12345678901234567891, 'NaN', '0001-01-01', '2024-02-29 13:45:00.000001', 'null'),
              (2, 9007199254740992, 0.1, '-Infinity', '9999-12-31', '2024-02-29 13:45', '{"$reql_type$": "TIME"}'),
              (3, -9223372036854775808, -5, -0.5, '1399-12-31', '1969-12-31 23:59:58.999', '{"n": 9007199254740993}')""");

    @Test
    void theyAreReadBack() {
        DB.query("SELECT b, d, f, CAST(day AS TEXT), at, jsonb_typeof(j), j ->> '$reql_type$', j ->> 'n' FROM edges")
                .matchesPostgres();
    }

    @Test
    void negativeIntegersPassTheServersRangeCheck() {
        DB.query("SELECT id FROM edges WHERE id - 100 < -98 OR -id * 715827882 = -2147483646")
                .pushesDown()
                .matchesPostgres();
    }

    @Test
    void theyCompareAndAddExactly() {
        for (String column : List.of("b", "d", "f", "day", "at")) {
            DB.query("SELECT id FROM edges ORDER BY " + column).matchesPostgresInOrder();
        }
        DB.query("SELECT id FROM edges WHERE b < 0 OR at > '2024-02-29 13:45'").matchesPostgres();
        DB.query("SELECT id FROM edges WHERE f < 0").matchesPostgres();
        DB.query("SELECT sum(b), sum(d), min(f), max(at) FROM edges").matchesPostgres();
    }
}
