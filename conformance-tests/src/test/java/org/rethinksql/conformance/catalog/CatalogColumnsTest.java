package org.rethinksql.conformance.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** The catalog columns of {@code information_schema} name the database, as PostgreSQL's do. */
class CatalogColumnsTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("catalog_columns")
            .with(
                    "CREATE TABLE parent (id SERIAL PRIMARY KEY, n INT CHECK (n > 0))",
                    "CREATE TABLE child (id INT PRIMARY KEY, parent INT REFERENCES parent)",
                    "CREATE VIEW parents AS SELECT id FROM parent");

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void theUsualFilterFindsTheCurrentDatabase(TestServer server) throws SQLException {
        Connection connection = DB.on(server).connection();
        String tables = "SELECT table_name FROM information_schema.tables"
                + " WHERE table_catalog = current_database() AND table_schema = current_schema ORDER BY 1";
        assertThat(lines(connection, tables))
                .isEqualTo(lines(DB.postgres().connection(), tables))
                .containsExactly("child", "parent", "parents");

        List<String> columns = lines(
                connection,
                "SELECT table_name, column_name FROM information_schema.\"columns OF information_schema\""
                        + " WHERE column_name LIKE '%catalog%'");
        assertThat(columns).hasSize(15);
        for (String column : columns) {
            String[] names = column.split("\\|", -1);
            String schema = names[1].replace("catalog", "schema");
            String sql = "SELECT DISTINCT %s FROM information_schema.\"%s OF %s\" WHERE %s = current_schema"
                    .formatted(names[1], names[0], DB.on(server).name(), schema);
            assertThat(lines(connection, sql))
                    .as(sql)
                    .containsExactly(DB.on(server).name());
        }
    }
}
