package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.plan.Pushdown;

class TableSampleTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("table_sample")
            .withRethink(database -> database.execute(
                    "CREATE TABLE numbered (n INT PRIMARY KEY)",
                    "CREATE TABLE paired (a TEXT, n INT, PRIMARY KEY (a, n))",
                    "INSERT INTO numbered SELECT generate_series(1, 1000)",
                    "INSERT INTO paired SELECT 'k' || n, n % 2 FROM numbered"));

    private static List<String> sample(Connection connection, String table, String rest) throws SQLException {
        return lines(connection, "SELECT * FROM " + table + " TABLESAMPLE BERNOULLI " + rest + " ORDER BY 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"numbered", "paired"})
    void aSeedChoosesTheSameRowsEverywhere(String table) throws SQLException {
        Set<List<String>> samples = new HashSet<>();
        for (TestServer server : TestServer.available()) {
            for (Pushdown mode : List.of(Pushdown.AUTO, Pushdown.OFF)) {
                Connection connection = DB.on(server).connection(mode);
                List<String> rows = sample(connection, table, "(20) REPEATABLE (7)");
                samples.add(rows);
                // Four standard deviations on either side of 200 rows, and of the 40 that two samples share.
                assertThat(rows).hasSizeBetween(150, 250);
                assertThat(sample(connection, table, "(20) REPEATABLE (8)"))
                        .filteredOn(rows::contains)
                        .hasSizeBetween(15, 65);
            }
        }
        assertThat(samples).hasSize(1);
    }

    @Test
    void eachExecutionWithoutASeedDrawsAgain() throws SQLException {
        Set<String> samples = new HashSet<>();
        try (PreparedStatement query = DB.on(TestServer.available().get(0))
                .connection()
                .prepareStatement("SELECT string_agg(n::text, ',' ORDER BY n) FROM numbered TABLESAMPLE SYSTEM (50)")) {
            for (int i = 0; i < 6; i++) {
                ResultSet result = query.executeQuery();
                result.next();
                samples.add(result.getString(1));
            }
        }
        assertThat(samples).hasSize(6);
    }
}
