package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** A ReQL application sets the field b of a row that an open transaction holds. */
class OtherFieldsTest {
    private static final String ROWS =
            "[{\"id\": 1, \"a\": 1, \"b\": 2, \"c\": 1}, {\"id\": 2, \"a\": 1, \"b\": 2, \"c\": 1}]";

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("other_fields").withRethink(database -> {
        database.execute("CREATE TABLE declared (id INT PRIMARY KEY, a INT, b INT, c INT, CHECK (c <= b))");
        database.createDocuments("inferred", ROWS);
    });

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    UPDATE %s SET a = a + 4 WHERE id = 1                                         | 5
    UPDATE %s SET a = a + 4                                                      | 5
    UPDATE %s SET a = 3 WHERE id = 1; UPDATE %s SET a = a + 2 WHERE c = 1        | 5
    SELECT a FROM %s WHERE id = 1 FOR UPDATE; UPDATE %s SET a = 5 WHERE id = 1   | 5
    SELECT a FROM %s WHERE id = 1 FOR UPDATE                                     | 1
    UPDATE %s SET a = b WHERE id = 1                                             | fails
    UPDATE %s SET a = 5 WHERE b = 2                                              | fails
    UPDATE %s SET b = 2, a = 5 WHERE id = 1                                      | fails
    UPDATE %s t SET a = (SELECT max(x) FROM (VALUES (1), (t.b)) AS v (x))        | fails
    UPDATE %s SET a = 5 WHERE id = 1 RETURNING b                                 | fails
    UPDATE %s SET a = 5 WHERE id = 1; UPDATE %s SET a = b WHERE id = 1           | fails
    UPDATE %s SET a = 5 WHERE id = 1; SELECT b FROM %s WHERE id = 1 FOR UPDATE   | fails
    UPDATE %s SET a = 5 WHERE id = 1; DELETE FROM %s WHERE id = 1                | fails
    SELECT * FROM %s WHERE id = 1 FOR UPDATE                                     | fails
    SELECT a FROM %s ORDER BY b, id LIMIT 1 FOR UPDATE                           | fails
    UPDATE %s SET id = 9 WHERE id = 1                                            | fails
    """)
    void theCommitFailsOnlyIfItDependsOnThatField(String statements, String outcome) throws SQLException {
        for (TestServer server : TestServer.available()) {
            for (String table : List.of("declared", "inferred")) {
                assertThat(commit(DB.on(server), table, statements.replace("%s", table), "locking=pessimistic"))
                        .as(table)
                        .isEqualTo(outcome);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "UPDATE declared SET c = 2 WHERE id = 1, locking=pessimistic",
        "UPDATE declared SET a = 5 WHERE id = 1, locking=optimistic"
    })
    void aConstraintOrOptimisticLockingMakesItDependOnTheWholeRow(String sql, String option) throws SQLException {
        for (TestServer server : TestServer.available()) {
            assertThat(commit(DB.on(server), "declared", sql, option)).isEqualTo("fails");
        }
    }

    /** Gives the field a after the commit, or "fails". */
    private static String commit(TestDatabase database, String table, String statements, String option)
            throws SQLException {
        database.replaceDocuments(table, Reql.op(TermType.JSON, ROWS));
        Term row = database.table(table).call(TermType.GET, 1);
        boolean failed = false;
        try (Connection connection = database.connect(option);
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            for (String sql : statements.split(";", -1)) {
                statement.execute(sql);
            }
            database.server().run(row.call(TermType.UPDATE, Map.of("b", 1)).with("durability", "soft"));
            try {
                connection.commit();
            } catch (SQLException e) {
                assertThat(e.getSQLState()).isEqualTo("40001");
                failed = true;
            }
        }
        assertThat(database.server().run(row.field("b"))).isEqualTo(1.0);
        String a = String.valueOf(((Number) database.server().run(row.field("a"))).intValue());
        return failed && a.equals("1") ? "fails" : a;
    }
}
