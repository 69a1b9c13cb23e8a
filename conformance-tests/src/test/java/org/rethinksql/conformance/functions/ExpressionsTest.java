package org.rethinksql.conformance.functions;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.function.AggregateFunction;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.ScalarFunction;

/**
 * Asks the driver and PostgreSQL for each expression in {@code resources/functions}, and demands the same type, value
 * and scale. A line that starts with {@code !} must fail on both. After {@code =>} comes what to ask PostgreSQL where
 * it lacks the function, or where we depart from it on purpose.
 */
class ExpressionsTest {
    static final List<String> FILES = List.of("numbers", "casts", "text", "dates", "json", "arrays", "aggregates");

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("expressions");

    private static final String ROWS = """
             FROM (VALUES (1, 9223372036854775807, 1.50, 0.5::float8, 'b', INTERVAL '1 day'),
                          (2, 9223372036854775806, 2.25, 1.5, 'a', INTERVAL '1 mon 2 hours'),
                          (4, -3, -10.00, 4.25, 'b', INTERVAL '-5 minutes'),
                          (10, 9007199254740993, 0.01, -2, '😀', INTERVAL '3 days'),
                          (NULL, NULL, NULL, NULL, NULL, NULL)) AS sample (i, b, d, f, t, v)""";

    @ParameterizedTest
    @FieldSource("FILES")
    void answersAsPostgresDoes(String file) throws Exception {
        compare(lines(file), file.equals("aggregates") ? ROWS : "", "UTC");
    }

    @ParameterizedTest
    @ValueSource(strings = {"casts", "dates", "arrays"})
    void answersAsPostgresDoesInAZoneWithSummerTime(String file) throws Exception {
        compare(lines(file).stream().filter(line -> !line.contains(" => ")).toList(), "", "America/New_York");
    }

    @Test
    void answersAsPostgresDoesOnRandomOperands() throws Exception {
        compare(
                new RandomOperands(1).fill(lines("templates"), Integer.getInteger("operands", 10)),
                "",
                "America/New_York");
    }

    private static void compare(List<String> lines, String from, String zone) throws SQLException {
        // No table is read, so one server is as good as another.
        try (Connection driver = DB.on(TestServer.available().get(0)).connect("timeZone=" + zone)) {
            DB.postgres().execute("SET TIME ZONE '" + zone + "'");
            assertThat(String.join("\n", differences(lines, from, driver))).isEmpty();
        }
    }

    private static List<String> differences(List<String> lines, String from, Connection driver) throws SQLException {
        List<String> differences = new ArrayList<>();
        for (String line : lines) {
            boolean fails = line.startsWith("!");
            String[] sides = line.substring(fails ? 1 : 0).split(" => ", -1);
            Outcome ours = Outcome.of(driver, sides[0], from);
            Outcome theirs = Outcome.of(DB.postgres().connection(), sides[sides.length - 1], from);
            if (theirs.failed() != fails || !ours.matches(theirs)) {
                differences.add(line + " gave " + ours + ", and PostgreSQL " + theirs);
            }
        }
        return differences;
    }

    @Test
    void everyNamedFunctionIsAskedFor() throws IOException {
        List<String> all = new ArrayList<>();
        for (String file : FILES) {
            all.addAll(lines(file));
        }
        Set<String> words = new HashSet<>(
                List.of(String.join(" ", all).toLowerCase(Locale.ROOT).split("\\W+")));
        // These have syntax of their own, or need a sequence or a large object.
        words.addAll(List.of(
                "negate",
                "collate",
                "subscript",
                "similar_to",
                "nextval",
                "currval",
                "lastval",
                "setval",
                "lo_get",
                "lo_from_bytea",
                "pg_get_serial_sequence"));
        // These need a session's earlier statements, so the scripts in the folder mysql and the habits ask for them.
        words.addAll(
                List.of(("connection_id found_rows get_lock is_free_lock is_used_lock last_insert_id last_insert_rowid "
                                + "release_all_locks release_lock row_count scope_identity sleep")
                        .split(" ", -1)));
        Stream<String> names = Stream.concat(
                Functions.scalars().stream().map(ScalarFunction::name),
                Functions.aggregates().stream().map(AggregateFunction::name));
        assertThat(names.filter(name -> name.matches("\\w+") && !words.contains(name)))
                .isEmpty();
    }

    private static List<String> lines(String file) throws IOException {
        try (InputStream text = ExpressionsTest.class.getResourceAsStream("/functions/" + file + ".txt")) {
            return new String(text.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                    .toList();
        }
    }
}
