package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;

/** Infinite and distant dates through JDBC, and dates in words beside inferred fields. */
class DateValuesTest {
    @RegisterExtension
    static final TestDatabases DB =
            new TestDatabases("jdbcdates").withRethink(database -> database.createDocuments("events", """
                    [{"id": 1, "at": {"$reql_type$": "TIME", "epoch_time": 1609545600, "timezone": "+00:00"}},
                     {"id": 2, "at": {"$reql_type$": "TIME", "epoch_time": 1609545600000, "timezone": "+00:00"}},
                     {"id": 3}]""", "at"));

    static Stream<Arguments> parameters() {
        return Stream.of(
                Arguments.of("date", LocalDate.MAX),
                Arguments.of("date", LocalDate.MIN),
                Arguments.of("date", LocalDate.of(-752, 4, 21)),
                Arguments.of("timestamp", LocalDateTime.MAX),
                Arguments.of("timestamp", LocalDateTime.of(12_024, 2, 29, 10, 0)),
                Arguments.of("timestamptz", OffsetDateTime.MAX),
                Arguments.of("timestamptz", OffsetDateTime.MIN),
                Arguments.of("timestamp", new Timestamp(9_223_372_036_825_200_000L)));
    }

    @ParameterizedTest
    @MethodSource("parameters")
    void aParameterComesBackAsFromPostgres(String type, Object value) throws SQLException {
        List<Object> expected = readings(DB.postgres().connection(), type, value);
        for (TestDatabase database : DB.all()) {
            assertThat(readings(database.connection(), type, value)).isEqualTo(expected);
        }
    }

    private static List<Object> readings(Connection connection, String type, Object value) throws SQLException {
        try (PreparedStatement select = connection.prepareStatement("SELECT CAST(? AS " + type + ")")) {
            select.setObject(1, value);
            ResultSet row = select.executeQuery();
            row.next();
            return List.of(row.getString(1), row.getObject(1), row.getObject(1, value.getClass()));
        }
    }

    @Test
    void aWordForADateIsComparedWithStoredTimes() {
        DB.query("SELECT id FROM events WHERE at < 'yesterday'").returns("1");
        DB.query("SELECT id FROM events WHERE at > ?", "today").returns("2");
        DB.query("SELECT id FROM events WHERE at = 'Sat Jan 2 00:00 2021 UTC'").returns("1");
        DB.query("SELECT id FROM events WHERE coalesce(at, 'infinity') > now()").returnsUnordered("2", "3");
    }

    @Test
    void aKeptPlanDoesNotKeepTheTime() throws SQLException {
        for (TestDatabase database : DB.all()) {
            try (PreparedStatement select = database.connection()
                    .prepareStatement("SELECT coalesce(at, 'now'), TIMESTAMP 'now' FROM events WHERE id = 3")) {
                List<Object> seen = new ArrayList<>();
                for (int run = 0; run < 4; run++) {
                    long start = System.currentTimeMillis();
                    while (System.currentTimeMillis() <= start + 1) {
                        Thread.onSpinWait();
                    }
                    ResultSet row = select.executeQuery();
                    row.next();
                    seen.add(row.getString(1));
                    seen.add(row.getString(2));
                }
                assertThat(seen).doesNotHaveDuplicates();
            }
        }
    }
}
