package org.rethinksql.conformance.tpch;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** All 22 queries: against the published answers at scale 0.01, and against PostgreSQL at any other. */
@Tag("long")
class TpchTest {
    private static final double SCALE = Double.parseDouble(System.getProperty("tpch.scale", "0.01"));
    /** The published answers round these quotients. All other values must be equal. */
    private static final Set<String> ROUNDED = Set.of("avg_qty", "avg_price", "avg_disc", "promo_revenue");

    @RegisterExtension
    static final TestDatabases DATABASES =
            new TestDatabases("tpch").withRethink(database -> Tpch.load(database.connection(), SCALE));

    @BeforeAll
    static void loadPostgresIfNeeded() throws SQLException {
        if (SCALE != Tpch.PUBLISHED_SCALE) {
            Tpch.load(DATABASES.postgres().connection(), SCALE);
            DATABASES.postgres().execute("CREATE INDEX ON lineitem (l_partkey)", "ANALYZE");
        }
    }

    static Stream<Arguments> runs() {
        return TestServer.available().stream()
                .flatMap(server -> IntStream.rangeClosed(1, Tpch.QUERIES).mapToObj(n -> Arguments.of(server, n)));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void answers(TestServer server, int number) throws SQLException {
        Connection connection = DATABASES.on(server).connection(TestServer.pushdown());
        long start = System.nanoTime();
        Answer answer = Answer.of(connection, Tpch.query(number));
        System.out.printf(
                "TPC-H scale %s, %s, query %2d: %6.2f s%n",
                SCALE, DATABASES.on(server), number, (System.nanoTime() - start) / 1e9);

        if (SCALE == Tpch.PUBLISHED_SCALE) {
            assertPublished(answer, number);
        } else {
            Answer expected = Answer.of(DATABASES.postgres().connection(), Tpch.query(number));
            assertThat(answer.differenceFrom(expected, false)).isEmpty();
        }
    }

    static void assertPublished(Answer answer, int number) {
        List<List<String>> expected = Tpch.publishedAnswer(number);
        assertThat(answer.rows()).hasSameSizeAs(expected);
        for (int row = 0; row < expected.size(); row++) {
            assertThat(answer.labels()).hasSameSizeAs(expected.get(row));
            for (int column = 0; column < answer.labels().size(); column++) {
                String label = answer.labels().get(column);
                String wanted = expected.get(row).get(column);
                Object value = answer.rows().get(row).get(column);
                if (value instanceof BigDecimal exact) {
                    BigDecimal published = new BigDecimal(wanted);
                    assertThat(
                                    ROUNDED.contains(label)
                                            ? exact.setScale(published.scale(), RoundingMode.HALF_UP)
                                            : exact)
                            .as("%s of row %d", label, row + 1)
                            .isEqualByComparingTo(published);
                } else {
                    assertThat(String.valueOf(value))
                            .as("%s of row %d", label, row + 1)
                            .isEqualTo(wanted);
                }
            }
        }
    }
}
