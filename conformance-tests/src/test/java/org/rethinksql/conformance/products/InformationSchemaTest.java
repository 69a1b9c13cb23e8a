package org.rethinksql.conformance.products;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.conformance.CapturedLog;
import org.rethinksql.conformance.MariaDatabase;
import org.rethinksql.conformance.TestDatabases;

/** MySQL's {@code information_schema}, and how much of a server a query on it reads. */
@Isolated("reads the log")
class InformationSchemaTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("information");

    private static final String[] TABLES = {"""
        CREATE TABLE p (id INT AUTO_INCREMENT PRIMARY KEY, code VARCHAR(9) NOT NULL UNIQUE, price DECIMAL(5,2),
            body TEXT, size ENUM('s', 'xl'), made DATETIME(3), CONSTRAINT positive CHECK (price > 0)) COMMENT 'parts'""", """
        CREATE TABLE c (b INT, a INT, p INT, s VARCHAR(30), PRIMARY KEY (b, a), KEY by_s (s(4)),
            CONSTRAINT to_p FOREIGN KEY (p) REFERENCES p (id) ON DELETE CASCADE ON UPDATE RESTRICT)""", "CREATE VIEW v AS SELECT id FROM p"};

    private static final String QUERIES = """
            SELECT catalog_name, default_collation_name FROM information_schema.schemata WHERE schema_name = database();
            SELECT table_name, table_type, engine, auto_increment, table_comment FROM information_schema.tables
            WHERE table_schema = database();
            SELECT column_name, ordinal_position, is_nullable, data_type, character_maximum_length, character_octet_length,
                numeric_precision, numeric_scale, datetime_precision, collation_name, column_key, extra
            FROM information_schema.columns WHERE table_schema = database() AND table_name = 'p';
            SELECT table_name, non_unique, index_name, seq_in_index, column_name, sub_part, nullable
            FROM information_schema.statistics WHERE table_schema = database();
            SELECT c.table_name, c.constraint_name, constraint_type, column_name, referenced_table_name
            FROM information_schema.table_constraints c LEFT JOIN information_schema.key_column_usage k
                ON k.table_schema = c.table_schema AND k.table_name = c.table_name AND k.constraint_name = c.constraint_name
            WHERE c.table_schema = database();
            SELECT constraint_name, unique_constraint_name, update_rule, delete_rule, table_name, referenced_table_name
            FROM information_schema.referential_constraints WHERE constraint_schema = database();
            SELECT t.table_name, v.is_updatable FROM information_schema.tables t LEFT JOIN information_schema.views v
                ON v.table_schema = t.table_schema AND v.table_name = t.table_name AND t.table_name = 'v'
            WHERE t.table_schema = database();
            SELECT count(*) FROM information_schema.routines WHERE routine_schema = database();
            SELECT count(*) FROM information_schema.triggers WHERE trigger_schema = database();
            SELECT count(*) FROM information_schema.events WHERE event_schema = database()""";

    @Test
    void hasTheRowsOfMariadb() throws SQLException {
        try (MariaDatabase maria = new MariaDatabase();
                Connection ours = DB.all().get(0).connect("mode=mysql")) {
            execute(maria.connection(), TABLES);
            execute(ours, TABLES);
            for (String query : QUERIES.split(";", -1)) {
                assertThat(lines(ours, query))
                        .as(query)
                        .containsExactlyInAnyOrderElementsOf(lines(maria.connection(), query));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"native, named", "postgresql, public", "mysql, named"})
    void aQueryReadsOnlyTheDatabaseThatItNames(String mode, String schema) throws SQLException {
        try (Connection connection = DriverManager.getConnection(
                "jdbc:rethinkdb:mem:scoped_" + mode + "?db=named&schemaCacheSeconds=0&mode=" + mode)) {
            execute(
                    connection,
                    "CREATE DATABASE named",
                    "CREATE DATABASE unnamed",
                    "CREATE TABLE t (id INT PRIMARY KEY)",
                    "CREATE TABLE unnamed.t (other INT)");
            String join = "SELECT c.column_name FROM information_schema.tables t JOIN information_schema.columns c"
                    + " ON c.table_schema = t.table_schema AND c.table_name = t.table_name WHERE t.table_schema = ";
            String current = mode.equals("postgresql") ? "current_schema()" : "database()";
            try (CapturedLog log = new CapturedLog(Level.FINER)) {
                assertThat(lines(connection, join + "?", schema)).containsExactly("id");
                assertThat(lines(connection, join + current)).containsExactly("id");
                assertThat(readsOfOther(log)).isEmpty();
                assertThat(lines(connection, join + "? OR 1 = 1", schema)).containsExactlyInAnyOrder("id", "other");
                assertThat(readsOfOther(log)).isNotEmpty();
            }
        }
    }

    private static List<String> readsOfOther(CapturedLog log) {
        return log.entries().stream().filter(entry -> entry.contains("unnamed")).toList();
    }
}
