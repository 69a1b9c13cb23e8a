package org.rethinksql.conformance.products;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DataTruncation;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.conformance.Sql;

/** The properties that applications leave in their URLs. */
class DriverPropertiesTest {
    private static Connection connect(String options) throws SQLException {
        return DriverManager.getConnection("jdbc:rethinkdb:mem:properties?" + options);
    }

    @Test
    void thoseOfMysqlAreHonoured() throws SQLException {
        try (Connection connection = connect(
                "db=made&mode=mysql&useSSL=false&serverTimezone=Asia/Tokyo&rewriteBatchedStatements=true"
                        + "&createDatabaseIfNotExist=true&tinyInt1isBit=false&allowMultiQueries=false&continueBatchOnError=false&nullCatalogMeansCurrent=true")) {
            execute(
                    connection,
                    "CREATE TABLE t (id INT PRIMARY KEY, at DATETIME, flag TINYINT(1))",
                    "CREATE DATABASE second",
                    "CREATE TABLE second.t (id INT)");
            Timestamp noon = Timestamp.from(Instant.parse("2024-01-01T12:00:00Z"));
            Sql.update(connection, "INSERT INTO t VALUES (1, ?, 2)", noon);
            ResultSet row = connection.createStatement().executeQuery("SELECT at, flag FROM t");
            row.next();
            assertThat(row.getString(1)).isEqualTo("2024-01-01 21:00:00");
            assertThat(row.getTimestamp(1)).isEqualTo(noon);
            assertThat(row.getObject(2)).isEqualTo(2);
            assertThat(lines(connection.getMetaData().getTables(null, null, "t", null), "TABLE_CAT"))
                    .containsExactly("made");
            fails("42000", () -> execute(connection, "SELECT 1; SELECT 2"), "one statement");
            Statement batch = connection.createStatement();
            batch.addBatch("INSERT INTO t (id) VALUES (1)");
            batch.addBatch("INSERT INTO t (id) VALUES (2)");
            assertThat(catchThrowableOfType(BatchUpdateException.class, batch::executeBatch)
                            .getUpdateCounts())
                    .isEmpty();
            assertThat((Throwable) fails("22003", () -> execute(connection, "UPDATE t SET flag = 999")))
                    .isInstanceOf(DataTruncation.class);
            connection.setCatalog("second");
            assertThat(lines(connection, "SELECT count(*) FROM t")).containsExactly("0");
            assertThat(fails("42000", () -> connection.setCatalog("nowhere")).getErrorCode())
                    .isEqualTo(1049);
        }
    }

    @Test
    void currentSchemaIsTheSearchPath() throws SQLException {
        try (Connection connection = connect(
                "mode=postgresql&currentSchema=app&stringtype=unspecified&sslmode=prefer&ApplicationName=it's")) {
            assertThat(connection.getSchema()).isNull();
            execute(connection, "CREATE SCHEMA app", "CREATE TABLE u (id INT)");
            assertThat(connection.getSchema()).isEqualTo("app");
            assertThat(lines(connection.getMetaData().getTables(null, "%", "u", null), "TABLE_SCHEM"))
                    .containsExactly("app");
            assertThat(lines(connection, "SHOW application_name")).containsExactly("it's");
            connection.setSchema("public");
            assertThat(connection.getSchema()).isEqualTo("public");
            fails("42P01", () -> execute(connection, "SELECT * FROM u"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "mode=mysql&useAffectedRows=true, useAffectedRows=true is not supported",
        "mode=postgresql&autosave=always, autosave=always is not supported",
        "useSSL=false, needs mode=mysql",
        "mode=mysql&currentSchema=a, needs mode=postgresql",
        "mode=mysql&noSuchThing=1, unknown option"
    })
    void oneThatWouldChangeAnAnswerIsRefused(String options, String message) {
        fails("08001", () -> connect(options), message);
    }

    @ParameterizedTest
    @CsvSource({
        "mode=mysql&useSSL=true, true",
        "mode=mysql&sslMode=VERIFY_CA, true",
        "mode=postgresql&sslmode=require, true",
        "mode=postgresql&sslmode=disable,"
    })
    void aDemandForTlsTurnsItOn(String options, String ssl) throws SQLException {
        String url = "jdbc:rethinkdb:mem:properties?" + options;
        assertThat(DriverManager.getDriver(url).getPropertyInfo(url, new Properties()))
                .filteredOn(info -> info.name.equals("ssl"))
                .extracting(info -> info.value)
                .containsExactly(ssl);
    }

    @Test
    void theConnectionsCollationHoldsForLiteralsButNotForChecks() throws SQLException {
        try (Connection connection = connect("mode=mysql&connectionCollation=utf8mb4_0900_ai_ci")) {
            execute(connection, "CREATE TABLE padded (n INT, CHECK (CONCAT(n) <> '1 '))");
            assertThat(lines(connection, "SELECT 'a' = 'a ', 'ß' = 'ss', collation('a')"))
                    .containsExactly("0|1|utf8mb4_0900_ai_ci");
            execute(connection, "INSERT INTO padded VALUES (2)");
            assertThat(fails("HY000", () -> execute(connection, "INSERT INTO padded VALUES (1)"))
                            .getErrorCode())
                    .isEqualTo(3819);
        }
    }
}
