package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.assertFails;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.rethinksql.conformance.ChildJvm;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** The limits that the manual states are refused by name, even where memory is short. */
@Timeout(120)
class StatedLimitsTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("stated")
            .withRethink(db -> db.execute("CREATE TABLE t (id INT PRIMARY KEY, body TEXT, doc JSON)"));

    /** For the limits that the client meets before it asks a server. */
    private static TestDatabase anyDatabase() {
        return DB.on(TestServer.available().get(0));
    }

    @Test
    void aSmallHeapIsEnoughToRefuse() throws Exception {
        List<TestServer> servers = TestServer.available();
        TestDatabase database = DB.on(servers.get(servers.size() - 1));
        Term deep = Reql.op(TermType.RANGE, 2001)
                .call(TermType.FOLD, 0, Reql.func("inner", "n", (inner, n) -> Reql.array(List.of(inner))));
        database.replaceDocuments(
                "t",
                Reql.array(List.of(
                        Reql.object(Map.of("id", Reql.expr(1), "doc", deep)),
                        Reql.expr(Map.of("id", 2, "body", "x".repeat(17 << 20))),
                        Reql.expr(Map.of("id", 3)))));
        List<String> output;
        try (FaultyProxy proxy = new FaultyProxy(database)) {
            output = ChildJvm.run(
                    "-Xmx64m", "-cp", ChildJvm.classPath(""), SmallHeapClient.class.getName(), proxy.url());
        }
        assertThat(String.join("\n", output))
                .contains(
                        "long statement: 54000 The statement is longer than 16777216",
                        "deep statement: 54000 The statement is nested too deeply",
                        "long text: 54000 The text would be longer than 134217728",
                        "deep document: 54000 A document is nested more than 2000",
                        "large reply: 54000 A reply of",
                        "large result: 54000 A scrollable result may fill a third",
                        "afterwards: answered");
    }

    @Test
    void aQueryTakesLessThan128MiB() throws SQLException {
        Connection connection = anyDatabase().connection();
        // JSON spells a control character in six bytes.
        String body = "\1".repeat((128 << 20) / 6 + 1);
        fails("54000", () -> update(connection, "INSERT INTO t (id, body) VALUES (4, ?)", body), "128 MiB");
        assertThat(lines(connection, "SELECT id FROM t WHERE id = 4")).isEmpty();
    }

    @Test
    void aParameterNestsAThousandDeep() throws SQLException {
        Connection connection = anyDatabase().connection();
        String sql = "SELECT length(CAST(CAST(? AS JSON) AS TEXT))";
        assertThat(lines(connection, sql, nestedLists(1000))).containsExactly("2001");
        fails("54000", () -> lines(connection, sql, nestedLists(1001)), "nested more than 1000 deep");
    }

    private static Object nestedLists(int depth) {
        return depth == 0 ? 1 : List.of(nestedLists(depth - 1));
    }

    @Test
    void viewsNestFiftyDeep() throws SQLException {
        TestDatabase database = anyDatabase();
        database.execute("CREATE VIEW v1 AS SELECT 7 AS n");
        for (int depth = 2; depth <= 51; depth++) {
            database.execute("CREATE VIEW v" + depth + " AS SELECT n FROM v" + (depth - 1));
        }
        assertThat(lines(database.connection(), "SELECT n FROM v50")).containsExactly("7");
        assertFails(database, "SELECT n FROM v51", "54000", "more than 50 deep");
    }
}
