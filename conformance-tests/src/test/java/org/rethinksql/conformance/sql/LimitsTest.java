package org.rethinksql.conformance.sql;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.internal.plan.Pushdown;

/** Big statements work, and absurd ones are refused by name. */
class LimitsTest {
    @RegisterExtension
    static final TestDatabases DATABASES = Sample.databases("limits");

    private static String repeated(int count, String separator, IntFunction<String> item) {
        return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
    }

    private static String nested(int depth, String before, String core, String after) {
        return before.repeat(depth) + core + after.repeat(depth);
    }

    static Stream<Named<String>> big() {
        String where = "SELECT id FROM t WHERE ";
        return Stream.of(
                Named.of("IN on the key", where + "id IN (" + repeated(10_000, ", ", i -> "" + 2 * i) + ")"),
                Named.of("OR", where + repeated(5000, " OR ", i -> "n = " + (i + 1))),
                Named.of("OR of ANDs", where + repeated(5000, " OR ", i -> "(n = " + i + " AND id > 1)")),
                Named.of("AND", where + repeated(5000, " AND ", i -> "n <> " + -i)),
                Named.of(
                        "CASE",
                        "SELECT CASE " + repeated(2000, " ", i -> "WHEN n = " + i + " THEN " + -i) + " END FROM t"),
                Named.of("sum", "SELECT " + repeated(200, " + ", i -> "n") + " FROM t"),
                Named.of("UNION ALL", repeated(500, " UNION ALL ", i -> "SELECT " + i)),
                Named.of("columns", "SELECT " + repeated(1000, ", ", i -> "n + " + i) + " FROM t"),
                Named.of(
                        "VALUES",
                        "SELECT sum(v) FROM (VALUES " + repeated(10_000, ", ", i -> "(" + i + ")") + ") s (v)"),
                Named.of("parentheses", where + nested(50, "(", "n > 0", " AND id > 0)")),
                Named.of("calls", "SELECT " + nested(40, "coalesce(abs(", "n", "), 1)") + " FROM t"),
                Named.of("nested CASE", "SELECT " + nested(30, "CASE WHEN n > 0 THEN ", "n", " END") + " FROM t"),
                Named.of("derived tables", nested(30, "SELECT id + 1 AS id FROM (", "SELECT id FROM t", ") s")),
                Named.of("subqueries", nested(20, where + "id IN (", "1", ")")));
    }

    @ParameterizedTest
    @MethodSource("big")
    void works(String sql) {
        DATABASES.query(sql).matchesPostgres();
    }

    /** RethinkDB's own limit on an array is 100,000 items. */
    @Test
    @Tag("long")
    void listsPastTheServersLimitWork() {
        works("SELECT id FROM t WHERE id IN (" + repeated(100_000, ", ", i -> "" + 2 * i) + ")");
        works("SELECT id FROM t WHERE n NOT IN (" + repeated(100_001, ", ", i -> "" + -i) + ")");
    }

    /** Putting each column's expression in place of its uses would give 3 to the 30th terms. */
    @Test
    void nestedProjectionsDoNotMultiply() {
        DATABASES
                .query(nested(30, "SELECT id + id - id AS id FROM (", "SELECT id FROM t", ") s") + " WHERE id > 2")
                .returnsUnordered("3", "4");
    }

    static Stream<Named<String>> absurd() {
        return Stream.of(
                Named.of("length", "SELECT 1 " + " ".repeat(80_000_000) + "+ 1"),
                Named.of("parentheses", "SELECT " + nested(100_000, "(", "1", ")")),
                Named.of("a value", "SELECT replace(repeat('a', 100000), 'a', repeat('b', 100000))"),
                Named.of("JSON", "SELECT (repeat('[', 1500) || repeat(']', 1500))::json"),
                Named.of("unclosed parentheses", "SELECT " + "(".repeat(100_000)),
                Named.of("calls", "SELECT " + nested(20_000, "abs(", "1", ")")),
                Named.of("subqueries", nested(10_000, "SELECT (", "SELECT 1", ")")),
                Named.of("CASE", "SELECT " + nested(20_000, "CASE WHEN TRUE THEN ", "1", " END")),
                Named.of(
                        "CASE operands",
                        "SELECT " + nested(40, "CASE ", "n", " WHEN 1 THEN 2 WHEN 2 THEN 1 END") + " FROM t"),
                Named.of("NOT", "SELECT " + "NOT ".repeat(100_000) + "n > 0 FROM t"),
                Named.of("signs", "SELECT " + "- ".repeat(100_000) + "n FROM t"),
                Named.of("sum", "SELECT n" + " + n".repeat(100_000) + " FROM t"),
                Named.of("casts", "SELECT n" + "::int".repeat(100_000) + " FROM t"),
                Named.of("arrays", "SELECT " + nested(20_000, "ARRAY[", "1", "]")),
                Named.of("escapes", "SELECT " + nested(20_000, "{fn abs(", "1", ")}")),
                Named.of("joins", "SELECT 1 FROM t" + repeated(10_000, "", i -> " JOIN t t" + i + " USING (id)")),
                Named.of("CUBE", "SELECT 1 FROM t GROUP BY CUBE (" + repeated(40, ", ", i -> "n + " + i) + ")"));
    }

    @ParameterizedTest
    @MethodSource("absurd")
    void isRefusedAndTheConnectionLives(String sql) {
        DATABASES.query(sql).under(Pushdown.AUTO).fails("54000");
        DATABASES.query("SELECT count(*) FROM t").returns("4");
    }
}
