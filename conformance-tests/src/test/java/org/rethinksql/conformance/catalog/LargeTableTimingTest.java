package org.rethinksql.conformance.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.wire.ReqlClient;

/** Prints how long the first look at a table of 1,000,000 documents takes, and checks how little it reads. */
@Tag("long")
class LargeTableTimingTest {
    private static final int ROWS = 1_000_000;
    private static final int BATCH = 10_000;

    @Test
    void listsColumnsWithoutReadingTheTable() throws SQLException {
        assumeTrue(TestServer.available().contains(TestServer.REAL));
        try (TestDatabase db = new TestDatabase(TestServer.REAL, "million")) {
            fill(db);
            long start = System.nanoTime();
            try (Connection connection = db.connect();
                    ResultSet columns = connection.getMetaData().getColumns(null, db.name(), "events", "%")) {
                List<String> names = new ArrayList<>();
                while (columns.next()) {
                    names.add(columns.getString("COLUMN_NAME"));
                }
                report("Connecting and listing the columns", start);
                assertThat(names).containsExactly("id", "kind", "place", "place_city", "tags");
                assertThat(connection.unwrap(ReqlClient.class).bytesRead()).isLessThan(1_000_000);

                start = System.nanoTime();
                Sql.assertFails(connection, "SELECT place_cty FROM events", "42703", "place_city");
                report("Searching for a column that does not exist", start);
            }
        }
    }

    private static void fill(TestDatabase db) {
        db.createDocuments("events", "[]");
        Term document = Reql.func(
                "n",
                n -> Reql.object(Map.of(
                        "id", n,
                        "kind", Reql.expr("view"),
                        "place", Reql.expr(Map.of("city", "Oslo")),
                        "tags", Reql.expr(List.of("a", "b")))));
        for (int first = 0; first < ROWS; first += BATCH) {
            Term batch = Reql.op(TermType.RANGE, first, first + BATCH).call(TermType.MAP, document);
            db.server().run(db.table("events").call(TermType.INSERT, batch).with("durability", "soft"));
        }
    }

    private static void report(String what, long start) {
        System.out.printf("%s, %,d documents: %,d ms%n", what, ROWS, (System.nanoTime() - start) / 1_000_000);
    }
}
