package org.rethinksql.conformance.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/** What {@code pg_catalog} shows of things that PostgreSQL lacks. The script pg-catalog.sql compares the rest. */
class PgCatalogTest {
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void listsInferredTablesAndAnotherDatabaseOnlyWhenItIsNamed(TestServer server) throws SQLException {
        try (TestDatabase own = new TestDatabase(server, "own");
                TestDatabase other = new TestDatabase(server, "other");
                Connection connection = DriverManager.getConnection(own.url("mode=postgresql"))) {
            own.createDocuments("users", "[{\"id\": 1, \"age\": 30}]", "age");
            other.execute("CREATE VIEW users AS SELECT 1 AS one");
            String kinds =
                    "SELECT relkind FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE relname = 'users'";

            assertThat(column(connection, kinds)).containsExactly("r");
            assertThat(column(connection, kinds + " AND nspname = ?", other.name()))
                    .containsExactly("v");
            assertThat(column(connection, "SELECT to_regclass('" + other.name() + ".users')"))
                    .containsExactly(other.name() + ".users");
            assertThat(column(connection, "SELECT indexname FROM pg_indexes WHERE tablename = 'users'"))
                    .containsExactlyInAnyOrder("users_pkey", "age");
            assertThat(column(
                            connection,
                            "SELECT attname FROM pg_attribute WHERE attrelid = 'users'::regclass ORDER BY attnum"))
                    .containsExactly("id", "age");
        }
    }

    private static List<String> column(Connection connection, String sql, String... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setString(i + 1, parameters[i]);
            }
            List<String> values = new ArrayList<>();
            for (ResultSet rows = statement.executeQuery(); rows.next(); ) {
                values.add(rows.getString(1));
            }
            return values;
        }
    }
}
