package org.rethinksql.conformance.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.internal.plan.Pushdown;

/** A query that reads a large table whole more than once scans it once. */
class SharedScanTest {
    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("shared")
            .with(
                    "CREATE TABLE lines (id INT PRIMARY KEY, parcel INT, sender INT, note TEXT)",
                    "INSERT INTO lines SELECT n, n / 3, nullif(n % 7, 0), 'note ' || n FROM generate_series(1, 3000) AS g (n)");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT a.note, b.sender FROM lines a JOIN lines b ON a.parcel = b.parcel AND a.sender < b.sender",
                "SELECT note FROM lines a WHERE EXISTS (SELECT 1 FROM lines b WHERE b.parcel = a.parcel AND b.sender > a.sender)"
                        + " AND NOT EXISTS (SELECT 1 FROM lines c WHERE c.parcel = a.parcel AND c.sender IS NOT DISTINCT FROM a.sender - 1)",
                "SELECT sender FROM lines UNION ALL SELECT parcel FROM lines",
                "SELECT note FROM lines WHERE parcel < sender UNION ALL SELECT note FROM lines",
                "SELECT count(*) FROM (SELECT note FROM lines UNION ALL SELECT note FROM lines LIMIT 5) few"
            })
    void readersShareOneScan(String sql) throws SQLException {
        DATABASES.query(sql).under(Pushdown.AUTO).matchesPostgres();
        Answer expected = Answer.of(DATABASES.postgres().connection(), sql);
        for (TestDatabase database : DATABASES.all()) {
            try (Connection spilling =
                    GivenStatistics.FAST_LINK.connect(database, Pushdown.AUTO, "localMemory=20000")) {
                assertThat(spilling.nativeSQL(sql)).containsOnlyOnce("table('lines')");
                assertThat(Answer.of(spilling, sql).differenceFrom(expected, false))
                        .isEmpty();
            }
        }
    }
}
