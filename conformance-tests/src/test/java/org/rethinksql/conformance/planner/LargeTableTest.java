package org.rethinksql.conformance.planner;

import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/** Tests the ReQL that is used only for tables of over a thousand rows. */
class LargeTableTest {
    private static final int ROWS = 3000;

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void sumsFiltersAndLookupsKeepTheirMeaning(TestServer server) throws SQLException {
        try (TestDatabase database = new TestDatabase(server, "large")) {
            database.createDocuments(
                    "sales",
                    IntStream.range(0, ROWS).mapToObj(LargeTableTest::sale).collect(Collectors.joining(",", "[", "]")));

            database.query("SELECT region, sum(amount) FROM sales GROUP BY region")
                    .pushesDown()
                    .returnsUnordered("north|500", "south|NULL", "NULL|0");
            database.query("SELECT region, sum(amount) FROM sales WHERE id % 3 = 0 OR id = 2 GROUP BY region")
                    .pushesDown()
                    .returnsUnordered("north|500", "NULL|-1.5");
            database.query("SELECT region, sum(id) FROM sales GROUP BY region")
                    .pushesDown()
                    .returnsUnordered("north|1498500", "south|1499500", "NULL|1500500");
            database.query("SELECT count(*) FROM sales WHERE amount IS NULL OR amount < 0")
                    .sends("hasFields('amount')")
                    .returns("1500");
            database.query("SELECT s.id, s.region FROM (VALUES (3), (4), (4), (-1)) v (id) JOIN sales s ON s.id = v.id")
                    .returnsUnordered("3|north", "4|south", "4|south");
        }
    }

    /** A third have 0.5, a third no amount, and a third no region and amounts that cancel out. */
    private static String sale(int id) {
        List<String> fields = List.of(
                "\"region\": \"north\", \"amount\": 0.5",
                "\"region\": \"south\"",
                "\"amount\": " + (id % 2 == 0 ? -1.5 : 1.5));
        return "{\"id\": " + id + ", " + fields.get(id % 3) + "}";
    }
}
