package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;

/** Getters and setters give what PostgreSQL's driver gives, whatever the JVM's time zone. */
@Isolated("changes the JVM's time zone")
class PostgresComparisonTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("getters")
            .with(
                    "CREATE TABLE moments (id INT PRIMARY KEY, d DATE, t TIME(6), ts TIMESTAMP(6), tz TIMESTAMP(6) WITH TIME ZONE)");

    private static final String ZONES = "UTC America/Los_Angeles Asia/Kathmandu Pacific/Apia";
    private static final List<String> VALUES =
            """
            CAST(-7 AS SMALLINT); 1; 0; 300; 70000; CAST(-4129185418512589291 AS BIGINT); CAST(NULL AS INT)
            CAST(-12.50 AS DECIMAL(6,2)); CAST('123456789012345678901234567890.5' AS DECIMAL(40,1))
            CAST(2.75 AS DOUBLE PRECISION); CAST('1e20' AS DOUBLE PRECISION); CAST('NaN' AS DOUBLE PRECISION)
            TRUE; CAST('12' AS VARCHAR); CAST('1.5' AS VARCHAR); CAST('yes' AS VARCHAR); CAST('Zoë' AS VARCHAR)
            CAST('2024-03-01 10:00:00' AS VARCHAR); CAST('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11' AS UUID)
            CAST('\\x00ff' AS BYTEA); DATE '2024-02-29'; DATE '1969-12-31'; DATE '1500-03-01'; TIME '23:59:58.123'
            TIMESTAMP '2024-03-10 02:30:00.123456'; TIMESTAMP '2024-11-03 01:30:00'; TIMESTAMP '1969-12-31 23:59:59.999'
            TIMESTAMP '1500-03-01 12:00:00'; CAST('2024-07-01 23:30:00.123456+02' AS TIMESTAMPTZ)
            CAST('1965-01-01 00:10:00.5+00' AS TIMESTAMPTZ)""".lines().flatMap(line -> Stream.of(line.split("; "))).toList();

    private final TimeZone original = TimeZone.getDefault();

    private interface Getter {
        Object get(ResultSet result, int column) throws Exception;
    }

    static Stream<String> zones() {
        return Stream.of(ZONES.split(" "));
    }

    @AfterEach
    void restoreZone() {
        TimeZone.setDefault(original);
    }

    private static Calendar tokyo() {
        return Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo"));
    }

    private static Map<String, Getter> getters() {
        Map<String, Getter> getters = new TreeMap<>();
        getters.putAll(Map.of("getString", ResultSet::getString, "getObject", ResultSet::getObject));
        getters.putAll(Map.of("getBoolean", ResultSet::getBoolean, "getByte", ResultSet::getByte));
        getters.putAll(
                Map.of("getShort", ResultSet::getShort, "getInt", ResultSet::getInt, "getLong", ResultSet::getLong));
        getters.putAll(Map.of("getFloat", ResultSet::getFloat, "getDouble", ResultSet::getDouble));
        getters.putAll(Map.of("getBigDecimal", ResultSet::getBigDecimal, "getBytes", ResultSet::getBytes));
        getters.putAll(Map.of(
                "getDate", ResultSet::getDate, "getTime", ResultSet::getTime, "getTimestamp", ResultSet::getTimestamp));
        getters.put("getDate in Tokyo", (result, column) -> result.getDate(column, tokyo()));
        getters.put("getTime in Tokyo", (result, column) -> result.getTime(column, tokyo()));
        getters.put("getTimestamp in Tokyo", (result, column) -> result.getTimestamp(column, tokyo()));
        for (Class<?> type : List.of(
                LocalDate.class,
                LocalTime.class,
                LocalDateTime.class,
                OffsetDateTime.class,
                UUID.class,
                Long.class,
                Integer.class,
                BigDecimal.class)) {
            getters.put("getObject as " + type.getSimpleName(), (result, column) -> result.getObject(column, type));
        }
        return getters;
    }

    /** What a getter gives, in a form that shows its class and its exact value, or null if it refuses. */
    private static String read(Getter getter, ResultSet result, int column) throws Exception {
        Object value;
        try {
            value = getter.get(result, column);
        } catch (SQLException e) {
            return null;
        } catch (RuntimeException e) {
            assertThat(result.getClass().getName()).as(e.toString()).startsWith("org.postgresql");
            return null;
        }
        if (value instanceof java.util.Date moment) {
            return moment.getClass().getSimpleName() + " " + moment + " " + moment.getTime();
        } else if (value instanceof OffsetDateTime time) {
            return time.toInstant().toString();
        } else if (value instanceof BigDecimal number) {
            return number.toPlainString();
        }
        return value instanceof byte[] bytes
                ? Arrays.toString(bytes)
                : value == null ? "NULL" : value.getClass().getSimpleName() + " " + value;
    }

    @ParameterizedTest
    @MethodSource("zones")
    void gettersAgree(String zone) throws Exception {
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        String sql = "SELECT " + String.join(", ", VALUES);
        List<String> differences = new ArrayList<>();
        try (Connection postgres = DriverManager.getConnection(DB.postgres().url());
                Connection ours = DB.all().get(0).connect()) {
            ResultSet expected = postgres.createStatement().executeQuery(sql);
            ResultSet actual = ours.createStatement().executeQuery(sql);
            assertThat(expected.next() && actual.next()).isTrue();
            for (int column = 1; column <= VALUES.size(); column++) {
                for (Map.Entry<String, Getter> getter : getters().entrySet()) {
                    String call = getter.getKey() + " of " + VALUES.get(column - 1);
                    String theirs = read(getter.getValue(), expected, column);
                    String mine = read(getter.getValue(), actual, column);
                    if (!Objects.equals(theirs, mine) && !differsOnPurpose(call, theirs, mine)) {
                        differences.add(call + ": " + mine + " instead of " + theirs);
                    }
                }
            }
        }
        assertThat(differences).isEmpty();
    }

    private static boolean differsOnPurpose(String call, String theirs, String mine) {
        if (theirs == null) {
            // We convert more, where that loses nothing.
            return call.matches(
                    "getObject as (Long|Integer) of (?!.*\\.).*|getObject as (BigDecimal|\\w+DateTime) .*|.* of TRUE");
        } else if (mine == null) {
            // It drops the fraction of a number that is held as text.
            return call.matches("get(Byte|Short|Int|Long) of CAST\\('1.5'.*");
        }
        // It writes true as t, and moves a time of day by the zone's offset on another day.
        return call.matches(
                "get(String|Bytes) of TRUE|getTime( in Tokyo)? of (.*TIMESTAMPTZ.|TIMESTAMP '2024-03-10.*)");
    }

    @Test
    void partsOfAnInstantAreThoseOfTheZonesClocks() throws SQLException {
        TimeZone.setDefault(TimeZone.getTimeZone("America/Los_Angeles"));
        try (Connection ours = DB.all().get(0).connect()) {
            PreparedStatement query = ours.prepareStatement("SELECT ?");
            query.setObject(1, OffsetDateTime.parse("2024-07-02T00:00+02:00"));
            ResultSet result = query.executeQuery();
            assertThat(result.next()).isTrue();
            assertThat(result.getTime(1)).isEqualTo(Time.valueOf("15:00:00"));
            assertThat(result.getObject(1, LocalDateTime.class)).isEqualTo("2024-07-01T15:00");
            assertThat(result.getObject(1, LocalDate.class)).isEqualTo("2024-07-02");
            assertThat(result.getObject(1, OffsetDateTime.class).getOffset()).isEqualTo(ZoneOffset.ofHours(2));
        }
    }

    @ParameterizedTest
    @MethodSource("zones")
    void settersAgree(String zone) throws Exception {
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        List<String> expected;
        try (Connection postgres = DriverManager.getConnection(DB.postgres().url())) {
            expected = writeMoments(postgres);
        }
        for (TestDatabase database : DB.all()) {
            try (Connection ours = database.connect()) {
                assertThat(writeMoments(ours)).isEqualTo(expected);
            }
        }
    }

    private static List<String> writeMoments(Connection connection) throws SQLException {
        Sql.update(connection, "DELETE FROM moments");
        PreparedStatement insert = connection.prepareStatement("INSERT INTO moments VALUES (?, ?, ?, ?, ?)");
        PreparedStatement find =
                connection.prepareStatement("SELECT COUNT(*) AS n FROM moments WHERE ts = ? AND tz = ?");
        List<String> seen = new ArrayList<>();
        int id = 0;
        for (String text :
                List.of("2024-11-03T08:30:00.123456Z", "2024-11-03T09:30:00Z", "1969-12-31T23:59:59.9999996Z")) {
            Timestamp moment = Timestamp.from(Instant.parse(text));
            Date day = Date.valueOf(moment.toLocalDateTime().toLocalDate());
            for (Calendar calendar : Arrays.asList(null, tokyo())) {
                insert.setInt(1, id++);
                insert.setDate(2, day, calendar);
                insert.setTime(3, new Time(Math.floorMod(moment.getTime(), 86_400_000)), calendar);
                insert.setTimestamp(4, moment, calendar);
                insert.setTimestamp(5, moment, calendar);
                insert.executeUpdate();
                find.setTimestamp(1, moment, calendar);
                find.setTimestamp(2, moment, calendar);
                seen.addAll(Sql.lines(find.executeQuery(), "n"));
                insert.setInt(1, id++);
                insert.setDate(4, day, calendar);
                insert.setDate(5, day, calendar);
                insert.executeUpdate();
            }
            OffsetDateTime time = OffsetDateTime.parse(text).withOffsetSameInstant(ZoneOffset.ofHours(-3));
            insert.setInt(1, id++);
            insert.setObject(2, time.toLocalDate());
            insert.setObject(3, time.toLocalTime());
            insert.setObject(4, time.toLocalDateTime());
            insert.setObject(5, time);
            insert.executeUpdate();
        }
        String all = "SELECT d, t, ts, tz AT TIME ZONE 'UTC' AS utc FROM moments ORDER BY id";
        seen.addAll(Sql.lines(connection, all));
        return seen;
    }
}
