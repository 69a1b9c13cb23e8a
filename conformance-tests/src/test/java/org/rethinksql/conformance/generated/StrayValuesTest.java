package org.rethinksql.conformance.generated;

import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.TermType;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.Reports;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.plan.Pushdown;

/**
 * A stored value of a type that the sample missed gives either an error, or the answer that sampling every document
 * would give. That holds under every pushdown mode, for small and large tables, and with or without an index.
 */
class StrayValuesTest {
    /** A field, with the usual values that it holds as JSON, and constants to compare it with. */
    private record Field(String name, List<String> usual, List<String> constants) {}

    private static final String NOON = time(1_700_049_600);
    private static final List<Field> FIELDS = List.of(
            new Field(
                    "word",
                    List.of("\"5\"", "\"true\"", "\"b\"", "\"[1]\"", "\"{\\\"k\\\": 1}\""),
                    List.of("'5'", "'true'", "'[1]'", "5")),
            new Field("amount", List.of("5", "1", "0", "12"), List.of("5", "2.5")),
            new Field("moment", List.of(NOON, time(0)), List.of("TIMESTAMPTZ '2023-11-15 12:00:00+00'")),
            new Field("flag", List.of("true", "false"), List.of("TRUE")));

    /**
     * In these, $f is a field, $g another with the same values, $u the one of the two that has no index, and $c is a
     * constant. Only the table {@code odd} has the stray.
     */
    private static final List<String> QUERIES = List.of(
            "SELECT id FROM odd WHERE $f = $c",
            "SELECT id FROM odd WHERE $f <> $c",
            "SELECT id FROM odd WHERE $f > $c",
            "SELECT id FROM odd WHERE $f <= $c",
            "SELECT id FROM odd WHERE NOT ($f >= $c)",
            "SELECT id FROM odd WHERE $f BETWEEN $c AND $c",
            "SELECT id FROM odd WHERE $f IN ($c, NULL) OR id = 1",
            "SELECT id FROM odd WHERE $f IS DISTINCT FROM $c",
            "SELECT id FROM odd WHERE $f IS NULL",
            "SELECT id FROM odd WHERE CAST($f AS TEXT) LIKE '5%'",
            "SELECT id FROM odd WHERE coalesce($f, $c) = $c",
            "SELECT count($f), count(DISTINCT $f) FROM odd",
            "SELECT count(*) FROM odd GROUP BY $f",
            "SELECT count(*) FROM (SELECT DISTINCT $f FROM odd) d",
            "SELECT count(*) FROM (SELECT $f FROM odd UNION SELECT $f FROM plain) u",
            "SELECT p.id, o.id FROM plain p JOIN odd o ON o.$f = p.$f",
            "SELECT p.id, o.id FROM plain p LEFT JOIN odd o ON o.$f = p.$f",
            "SELECT p.id, o.id FROM plain p LEFT JOIN odd o ON o.$f = p.$f WHERE p.id = 0",
            "SELECT p.id, o.id FROM odd o LEFT JOIN plain p ON o.$f = p.$f",
            "SELECT id FROM plain p WHERE EXISTS (SELECT 1 FROM odd o WHERE o.$f = p.$f AND o.id > 50)",
            "SELECT id, (SELECT count(*) FROM odd o WHERE o.$f = p.$f) FROM plain p",
            "SELECT id FROM odd WHERE $f IN (SELECT $f FROM plain)",
            "SELECT id FROM odd WHERE $f NOT IN (SELECT $f FROM plain WHERE $f IS NOT NULL)",
            "SELECT id FROM odd WHERE $f = $g",
            "SELECT id FROM odd WHERE $f <> $g",
            "SELECT id FROM odd WHERE $f <= $g",
            "SELECT count(*) FROM odd a JOIN odd b ON a.$u = b.$u",
            "SELECT id FROM odd ORDER BY $f, id LIMIT 3",
            "SELECT id FROM odd ORDER BY $f DESC, id LIMIT 3",
            "SELECT sum(amount) FROM odd GROUP BY $f");

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void quickRun(TestServer server) throws SQLException, IOException {
        run(server, List.of("5", "{\"k\": 1}"));
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void longRun(TestServer server) throws SQLException, IOException {
        run(server, List.of("5", "5.5", "\"5\"", "true", "\"true\"", NOON, "[1]", "{\"k\": 1}"));
    }

    private static void run(TestServer server, List<String> strays) throws SQLException, IOException {
        Map<LargeTablePlans.Shape, Integer> reached = new EnumMap<>(LargeTablePlans.Shape.class);
        try (TestDatabase unaware = database(server);
                TestDatabase aware = database(server);
                LargeTablePlans largeUnaware = new LargeTablePlans(unaware, reached);
                LargeTablePlans largeAware = new LargeTablePlans(aware, new HashMap<>())) {
            unaware.execute("ANALYZE odd PIN");
            List<String> differences = new ArrayList<>();
            int answered = 0;
            for (String stray : strays) {
                for (TestDatabase database : List.of(unaware, aware)) {
                    database.replaceDocuments("odd", Reql.op(TermType.JSON, documents(stray)));
                }
                aware.execute("ANALYZE odd");
                for (String sql : queries()) {
                    Map<String, List<String>> byRoute = new LinkedHashMap<>();
                    for (Pushdown mode : Pushdown.values()) {
                        answer(unaware.connection(mode), sql).ifPresent(rows -> byRoute.put("unaware " + mode, rows));
                        answer(aware.connection(mode), sql).ifPresent(rows -> byRoute.put("aware " + mode, rows));
                    }
                    answered += byRoute.size() > 3 ? 1 : 0;
                    addAnswers(largeUnaware, "unaware ", sql, byRoute);
                    addAnswers(largeAware, "aware ", sql, byRoute);
                    if (Set.copyOf(byRoute.values()).size() > 1) {
                        differences.add(sql + " with " + stray + ": " + byRoute);
                    }
                }
            }
            Files.write(Reports.file("strays-" + server + ".txt"), differences);
            assertThat(differences.stream().limit(5)).isEmpty();
            assertThat(answered)
                    .as("queries that were answered")
                    .isGreaterThan(strays.size() * queries().size() / 2);
            LargeTablePlans.assertAllReached(reached);
        }
    }

    private static void addAnswers(LargeTablePlans plans, String prefix, String sql, Map<String, List<String>> byRoute)
            throws SQLException {
        for (LargeTablePlans.Route route : plans.routes()) {
            Optional<List<String>> rows = answer(route.connection(), sql);
            if (rows.isPresent()) {
                byRoute.put(prefix + route.name(), rows.get());
                plans.count(route, sql);
            }
        }
    }

    private static TestDatabase database(TestServer server) {
        TestDatabase database = new TestDatabase(server, "strays");
        String[] indexed =
                FIELDS.stream().map(field -> field.name() + "_indexed").toArray(String[]::new);
        database.createDocuments("odd", documents("null"), indexed);
        database.createDocuments("plain", documents("null"), indexed);
        return database;
    }

    /** Documents with the usual values, and one with the stray in every field. */
    private static String documents(String stray) {
        List<String> documents = new ArrayList<>(List.of(document(99, field -> stray)));
        for (int id = 0; id < 5; id++) {
            int place = id;
            documents.add(document(
                    id, field -> field.usual().get(place % field.usual().size())));
        }
        return documents.toString();
    }

    private static String document(int id, Function<Field, String> value) {
        return FIELDS.stream()
                .map(field -> "\"%1$s\": %2$s, \"%1$s_indexed\": %2$s".formatted(field.name(), value.apply(field)))
                .collect(Collectors.joining(", ", "{\"id\": " + id + ", ", "}"));
    }

    private static String time(long seconds) {
        return "{\"$reql_type$\": \"TIME\", \"epoch_time\": " + seconds + ", \"timezone\": \"+00:00\"}";
    }

    private static Set<String> queries() {
        Set<String> queries = new LinkedHashSet<>();
        for (Field field : FIELDS) {
            for (String name : List.of(field.name(), field.name() + "_indexed")) {
                for (String constant : field.constants()) {
                    QUERIES.forEach(query -> queries.add(query.replace("$f", name)
                            .replace("$u", field.name())
                            .replace("$g", name.equals(field.name()) ? name + "_indexed" : field.name())
                            .replace("$c", constant)));
                }
            }
        }
        return queries;
    }

    private static Optional<List<String>> answer(Connection connection, String sql) {
        try {
            return Optional.of(
                    Answer.of(connection, sql).lines().stream().sorted().toList());
        } catch (SQLException e) {
            assertThat(e.getSQLState()).as("%s: %s", sql, e).matches("(22|42)...");
            return Optional.empty();
        }
    }
}
