package org.rethinksql.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.internal.migration.dialect.Queries;

/** Checks and defaults go into RethinkDB and out again. The source says which rows each copy must accept. */
class CopiedChecksTest {
    private static final List<String> CHECKS = List.of(
            "\"a\" BETWEEN -5 AND 20",
            "\"a\" NOT IN (3, -4)",
            "\"a\" - (\"b\" - 1) < 12",
            "(\"a\" + 1) * - \"b\" < 30.5",
            "(\"a\" > 0 OR \"b\" > 0) AND \"b\" <> 7",
            "NOT (\"a\" = 9 AND \"b\" IS NOT NULL)",
            "CASE WHEN \"a\" = 8 THEN \"b\" ELSE 1 END > 0",
            "ABS(COALESCE(\"b\", 0)) <= 9",
            "\"s\" LIKE '%@%' OR \"s\" IN ('nil', 'none')",
            "LENGTH(\"s\") < 6 AND LOWER(\"s\") <> 'x@x'");
    private static final List<String> ROWS = List.of(
            "1, 1, 'a@b'",
            "-6, 1, 'a@b'",
            "-5, 1, 'a@b'",
            "21, 9, 'a@b'",
            "3, 1, 'a@b'",
            "-4, 1, 'a@b'",
            "12, 1, 'a@b'",
            "12, 2, 'a@b'",
            "4, -6, 'a@b'",
            "5, -6, 'a@b'",
            "0, 0, 'a@b'",
            "1, 7, 'a@b'",
            "9, 1, 'a@b'",
            "9, NULL, 'a@b'",
            "8, 0, 'a@b'",
            "8, 1, 'a@b'",
            "1, -10, 'a@b'",
            "1, 1, 'ab'",
            "1, 1, 'nil'",
            "1, 1, 'aaa@bb'",
            "1, 1, 'X@x'",
            "NULL, NULL, NULL");

    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource(Store.ALL)
    void copiesAcceptTheRowsThatTheSourceAccepts(Store store) throws SQLException {
        // MariaDB prints LENGTH as octet_length, which is not portable.
        String checks = CHECKS.stream()
                .map(check ->
                        ", CHECK (" + (store == Store.SQLITE ? check : check.replace("LENGTH", "CHAR_LENGTH")) + ")")
                .collect(Collectors.joining());
        Cli cli = new Cli(folder);
        try (Store.Db source = store.create(folder);
                TestDatabase middle = new TestDatabase(Store.bestServer(), "checks");
                Store.Db back = store.create(folder)) {
            source.execute("CREATE TABLE \"t\" (\"id\" INT PRIMARY KEY, \"a\" INT DEFAULT -2, \"b\" INT DEFAULT (2),"
                    + " \"s\" VARCHAR(9) DEFAULT 'a''@'" + checks + ")");
            assertThat(cli.copyAndVerify(source.url(), middle.url()).err()).doesNotContain("Warning");
            assertThat(cli.copyAndVerify(middle.url(), back.url()).err()).doesNotContain("Warning");

            List<String> expected = accepted(source.url(), store);
            assertThat(expected).hasSize(9);
            assertThat(accepted(middle.url(), Store.POSTGRES)).isEqualTo(expected);
            assertThat(accepted(back.url(), store)).isEqualTo(expected);
        }
    }

    /** Tries to insert each row, and one of defaults. Returns the rows that the table then has. */
    private static List<String> accepted(String url, Store store) throws SQLException {
        String quote = store == Store.MARIADB ? "`" : "\"";
        String table = quote + "t" + quote;
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.execute("INSERT INTO " + table + " (" + quote + "id" + quote + ") VALUES (-1)");
            for (int id = 0; id < ROWS.size(); id++) {
                try {
                    statement.execute("INSERT INTO " + table + " VALUES (" + id + ", " + ROWS.get(id) + ")");
                } catch (SQLException e) {
                    assertThat(e.getMessage()).containsIgnoringCase("constraint");
                }
            }
            return Queries.list(
                    statement.executeQuery("SELECT * FROM " + table + " ORDER BY 1"),
                    row -> row.getString(1) + " " + row.getString(2) + " " + row.getString(3) + " " + row.getString(4));
        }
    }

    @Test
    void dateArithmeticIsLeftOutWhereItWouldComputeSomethingElse() throws SQLException {
        try (TestDatabase source = new TestDatabase(Store.bestServer(), "dates");
                Store.Db sqlite = Store.SQLITE.create(folder);
                Store.Db postgres = Store.POSTGRES.create(folder)) {
            source.execute("CREATE TABLE t (id INT PRIMARY KEY, a DATE, b DATE, CHECK (b - a < 30))");
            Cli cli = new Cli(folder);
            assertThat(cli.copyAndVerify(source.url(), sqlite.url()).err())
                    .contains("CHECK (b - a < 30) has no certain form in SQLite");
            assertThat(cli.copyAndVerify(source.url(), postgres.url()).err()).doesNotContain("Warning");
        }
    }

    @Test
    void postgresEnumsAndCastsAreCarriedOver() throws SQLException {
        try (Store.Db source = Store.POSTGRES.create(folder);
                TestDatabase target = new TestDatabase(Store.bestServer(), "enums")) {
            source.execute("CREATE TYPE mood AS ENUM ('sad', 'ok', 'glad')", """
                    CREATE TABLE t (
                        id INT PRIMARY KEY,
                        m mood DEFAULT 'ok' CHECK (m IN ('ok', 'glad')),
                        price NUMERIC(5, 2) DEFAULT -1.5 CHECK (price > -2),
                        day DATE DEFAULT '2020-02-29' CHECK (day > '2020-01-01'),
                        at TIMESTAMPTZ DEFAULT now(),
                        clock TIMETZ DEFAULT '10:00+02')""");
            assertThat(new Cli(folder).copyAndVerify(source.url(), target.url()).err())
                    .doesNotContain("Warning");
            target.execute("INSERT INTO t (id) VALUES (1)");
            target.query("SELECT m, price, day, at IS NULL, clock FROM t")
                    .returns("ok|-1.5|2020-02-29|false|10:00:00+02");
            for (String change : List.of("m = 'sad'", "price = -2", "day = '2020-01-01'")) {
                assertThatThrownBy(() -> target.execute("UPDATE t SET " + change))
                        .hasMessageContaining("check");
            }
        }
    }
}
