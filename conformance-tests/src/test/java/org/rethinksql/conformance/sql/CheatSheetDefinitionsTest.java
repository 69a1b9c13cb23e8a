package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.plan.Pushdown;

/** The cheat sheet's rows that make, fill and drop databases and tables, under each pushdown mode. */
class CheatSheetDefinitionsTest {
    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("sheet")
            .withRethink(database -> database.createDocuments(
                    "users", "[{\"id\": \"first\", \"user_id\": \"a\", \"age\": 1, \"name\": \"Ada\"}]"));

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void insertsIntoAnInferredTable(TestServer server) throws SQLException {
        TestDatabase database = DATABASES.on(server);
        for (Pushdown mode : Pushdown.values()) {
            try (Statement statement = database.connection(mode).createStatement()) {
                assertThat(statement.executeUpdate(
                                "INSERT INTO users(user_id, age, name) VALUES (\"f62255a8259f\", 30, \"Peter\")"))
                        .isOne();
            }
        }

        database.query("SELECT user_id, age, name, COUNT(DISTINCT id) FROM users GROUP BY 1, 2, 3")
                .returnsUnordered("a|1|Ada|1", "f62255a8259f|30|Peter|3");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void createsAndDrops(TestServer server) throws SQLException {
        for (Pushdown mode : Pushdown.values()) {
            String name = TestServer.uniqueName("my_database");
            try (Connection connection = DATABASES.on(server).connect("pushdown=" + mode);
                    Statement statement = connection.createStatement()) {
                statement.execute("CREATE DATABASE " + name + ";");
                try {
                    connection.setSchema(name);
                    livesAndDies(statement, server, name);
                } finally {
                    statement.execute("DROP DATABASE " + name + ";");
                }
            }
            assertThat(list(server, Reql.op(TermType.DB_LIST))).doesNotContain(name);
        }
    }

    private static void livesAndDies(Statement statement, TestServer server, String database) throws SQLException {
        Term users = Reql.table(database, "users");
        statement.execute("CREATE TABLE users (id INT IDENTITY(1,1) PRIMARY KEY, name VARCHAR(50), age INT);");
        statement.execute("CREATE INDEX by_age ON users (age)");
        statement.execute("INSERT INTO users(age, name) VALUES (30, \"Peter\"), (NULL, 'John')");
        assertThat(Answer.of(statement.executeQuery("SELECT * FROM users ORDER BY id"))
                        .lines())
                .containsExactly("1|Peter|30", "2|John|NULL");
        assertThat(list(server, users.call(TermType.INDEX_LIST))).containsExactly("by_age");

        statement.execute("DROP INDEX by_age");
        assertThat(list(server, users.call(TermType.INDEX_LIST))).isEmpty();
        statement.execute("TRUNCATE TABLE users;");
        assertThat(list(server, users)).isEmpty();
        statement.execute("DROP TABLE users;");
        assertThat(list(server, Reql.db(database).call(TermType.TABLE_LIST))).doesNotContain("users");
    }

    private static List<Object> list(TestServer server, Term query) {
        return List.copyOf((List<?>) server.run(query));
    }
}
