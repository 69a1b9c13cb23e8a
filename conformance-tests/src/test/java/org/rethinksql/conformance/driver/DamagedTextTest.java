package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.Mangler;
import org.rethinksql.conformance.TestServer;

/** Damaged DDL and JDBC escapes give a result or an error that we meant to raise. */
@Timeout(120)
class DamagedTextTest {

    private static final String SETUP = """
            CREATE TABLE t (id INT PRIMARY KEY, n INT CONSTRAINT positive CHECK (n > 0), s VARCHAR(9) UNIQUE);
            INSERT INTO t VALUES (1, 1, 'a'); CREATE VIEW v AS SELECT n FROM t; CREATE SEQUENCE q""";

    private static final String DEFINITIONS = """
            CREATE TABLE IF NOT EXISTS u (id SERIAL PRIMARY KEY, a DECIMAL(5, 2) NOT NULL DEFAULT 1, b TIMESTAMP(3))
            CREATE TABLE u (a INT GENERATED ALWAYS AS IDENTITY (START 5 INCREMENT 2), b ENUM('x', 'y'), KEY k (b))
            CREATE TABLE u (a INT, b INT, PRIMARY KEY (a, b), FOREIGN KEY (b) REFERENCES t (id) ON DELETE CASCADE)
            CREATE TABLE u (a INT UNSIGNED AUTO_INCREMENT COMMENT 'c') ENGINE = InnoDB AUTO_INCREMENT = 7
            CREATE TABLE u (a, b) AS SELECT id, s FROM t WITH NO DATA
            ALTER TABLE t ADD COLUMN c INT DEFAULT 3 CHECK (c < 9), DROP COLUMN s
            ALTER TABLE t ALTER n TYPE BIGINT USING n * 2, ALTER s SET DEFAULT 'z'
            ALTER TABLE t DROP PRIMARY KEY, ADD CONSTRAINT k PRIMARY KEY (n, s)
            ALTER TABLE t RENAME CONSTRAINT positive TO p
            ALTER TABLE t CHANGE s z VARCHAR(20) NOT NULL
            ALTER TABLE IF EXISTS t RENAME TO u
            CREATE UNIQUE INDEX i ON t (n DESC, s)
            CREATE OR REPLACE VIEW v (m) AS SELECT n + 1 FROM t
            ALTER SEQUENCE q INCREMENT 2 MINVALUE 1 MAXVALUE 9 CYCLE RESTART 3
            COMMENT ON COLUMN t.n IS 'text'
            DROP TABLE IF EXISTS t, u CASCADE
            """;

    private static final String ESCAPES = """
            SELECT {d '2024-02-29'}, {t '23:59:58'}, {ts '2024-02-29 12:00:01.25'}
            SELECT {fn concat({fn ucase(s)}, '}')}, {fn locate('a', s, 1)}, {fn curdate()} FROM t
            SELECT {fn convert(n, SQL_VARCHAR)}, {fn truncate(1.99, 1)}, {fn log(n)} FROM t
            SELECT {fn timestampadd(SQL_TSI_DAY, 1, {ts '2024-02-28 10:00:00'})}
            SELECT {fn timestampdiff(SQL_TSI_HOUR, {d '2024-02-28'}, {fn now()})}
            SELECT a.id FROM {oj t a LEFT OUTER JOIN t b ON a.id = b.n}
            SELECT id FROM t WHERE s LIKE 'a!%' {escape '!'} ORDER BY id {limit 2 offset 1}
            """;

    @Test
    void definitions() throws SQLException {
        runDamaged(new Mangler(DEFINITIONS.lines()));
    }

    @Test
    void escapes() throws SQLException {
        runDamaged(new Mangler(ESCAPES.lines()));
    }

    private void runDamaged(Mangler mangler) throws SQLException {
        int count = Integer.getInteger("mangled.statements", 700);
        int succeeded = 0;
        List<String> faults = new ArrayList<>();
        // A server of its own, since damaged DDL may name anything.
        try (Connection connection =
                DriverManager.getConnection("jdbc:rethinkdb:mem:" + TestServer.uniqueName("damaged"))) {
            reset(connection);
            for (int i = 0; i < count; i++) {
                String sql = mangler.next();
                try (Statement statement = connection.createStatement()) {
                    if (statement.execute(sql)) {
                        Answer.of(statement.getResultSet());
                    } else {
                        // What was accepted must also be readable.
                        lines(connection, "SELECT * FROM information_schema.columns");
                        reset(connection);
                    }
                    succeeded++;
                } catch (SQLException e) {
                    if (!Mangler.isMeant(e)) {
                        faults.add(sql + "\n  " + e.getSQLState() + " " + e.getMessage());
                    }
                }
            }
        }
        assertThat(faults).isEmpty();
        assertThat(succeeded).as("statements that succeeded").isBetween(count / 50, count / 2);
    }

    private static void reset(Connection connection) throws SQLException {
        execute(connection, "DROP DATABASE IF EXISTS test", "CREATE DATABASE test");
        execute(connection, SETUP.split(";"));
    }
}
