package org.rethinksql.conformance.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.rethinksql.conformance.Sql.assertFails;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.catalog.JsonTexts.json;
import static org.rethinksql.conformance.catalog.JsonTexts.quoted;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.RealServer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.DeclarationStore;
import org.rethinksql.internal.catalog.PendingDdl;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.plan.Pushdown;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.wire.ReqlClient;

/** Declared tables beside other clients: ReQL applications, racing drivers, restores and limited accounts. */
class DeclarationsTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("declarations")
            .withRethink(database -> database.execute(
                    "CREATE TABLE `Account` (`Id` INT UNSIGNED NOT NULL AUTO_INCREMENT, kind ENUM('a','b') DEFAULT 'a',"
                            + " doc JSON, PRIMARY KEY (`Id`), KEY by_kind (kind)) ENGINE=InnoDB AUTO_INCREMENT=7"
                            + " DEFAULT CHARSET=utf8mb4 COMMENT='People'",
                    "INSERT INTO account (doc) VALUES (NULL)"));

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void showsAndDescribes(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        assertThat(lines(db.connection(), "SHOW DATABASES")).contains(db.name());
        assertThat(lines(db.connection(), "SHOW TABLES LIKE 'A%'")).containsExactly("Account");
        assertThat(lines(db.connection(), "DESCRIBE account"))
                .containsExactly("Id|BIGINT|NO|PRI|NULL", "kind|VARCHAR|YES||'a'", "doc|JSON|YES||NULL");
        assertThat(lines(db.connection(), "SHOW INDEXES FROM account"))
                .containsExactly("Account_pkey|Id|1|YES|NO|YES", "by_kind|kind|1|NO|NO|YES");
        assertFails(db, "DESCRIBE acount", "42P01", "Did you mean \"Account\"");

        db.execute("COMMENT ON COLUMN account.kind IS 'It''s a letter'");
        db.query(
                        "SELECT table_comment, column_comment FROM information_schema.tables"
                                + " JOIN information_schema.columns USING (table_schema, table_name)"
                                + " WHERE table_schema = ? AND column_name = 'kind'",
                        db.name())
                .under(Pushdown.AUTO)
                .returns("People|It's a letter");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void refusesBadDefinitionsAndChangesNothing(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        String before = json(db, db.table("_rethinksql").call(TermType.GET, "schema"));
        assertFails(db, "CREATE TABLE \"a b\" (x INT)", "42602", "only the letters A to Z");
        assertFails(db, "CREATE DATABASE \"é\"", "42602", "only the letters A to Z");
        assertFails(db, "CREATE TABLE t (_rethinksql_commit INT)", "42602", "reserved");
        assertFails(db, "CREATE TABLE t (_key INT)", "42602", "reserved");
        assertFails(db, "CREATE TABLE t (j JSON PRIMARY KEY)", "42000", "JSON column");
        assertFails(db, "CREATE TABLE t (a INT, b INT DEFAULT a)", "42703", "line 1, column 38");
        assertFails(db, "CREATE TABLE t (a INT REFERENCES account (kind))", "42704", "no primary or unique key");
        assertFails(db, "CREATE TABLE t (a INT DEFAULT nextval('nothing'))", "42704", "no sequence");
        assertFails(db, "CREATE TABLE t (a TEXT IDENTITY)", "42804", "must be an integer");
        assertFails(db, "CREATE INDEX i ON account (knd)", "42703", "Did you mean \"kind\"");
        assertFails(db, "CREATE INDEX \"Id\" ON account (kind)", "42602", "primary key");
        assertFails(db, "CREATE INDEX by_kind ON account (doc)", "42710", "by_kind");
        assertFails(db, "DROP INDEX nothing", "42704", "nothing");
        assertFails(db, "DROP SCHEMA " + db.name(), "2BP01", "not empty");
        assertFails(db, "DROP TABLE _rethinksql", "42P01", "_rethinksql");
        assertThat(json(db, db.table("_rethinksql").call(TermType.GET, "schema")))
                .isEqualTo(before);
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void understandsTheLongIndexDefinitionsThatTheServerFolds(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        String field = "a field, with a name so long that the printed definition needs several lines";
        String path = "doc." + Name.quote(field);
        db.execute(
                "CREATE INDEX folded ON account (" + path + ".x, kind DESC, " + path + "." + Name.quote(field) + ")");
        assertThat(lines(db.connection(), "SHOW INDEXES FROM account"))
                .contains(
                        "folded|doc." + field + ".x|1|NO|NO|YES",
                        "folded|kind|2|NO|NO|YES",
                        "folded|doc." + field + "." + field + "|3|NO|NO|YES");
        db.execute("DROP INDEX folded");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void refusesAViewThatReadsItself(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        db.execute("CREATE VIEW circle AS SELECT 1 AS a");
        assertThatThrownBy(() -> db.execute("CREATE OR REPLACE VIEW circle AS SELECT a FROM circle"))
                .isInstanceOf(SQLException.class);
        db.query("SELECT a FROM circle").returns("1");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void keepsWhatAReqlApplicationAddedToATable(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        db.execute("CREATE TABLE shared (id INT PRIMARY KEY, a INT, b INT)");
        db.insertDocuments("shared", quoted("[{'id': 1, 'a': 1, 'b': 2, 'extra': 'Mine', 'known': 5}]"));
        Term lowered = Reql.func("row", row -> row.field("extra").call(TermType.DOWNCASE));
        server.run(db.table("shared").call(TermType.INDEX_CREATE, "lowered", lowered));

        assertFails(db, "ALTER TABLE shared ADD extra INT", "22005", "Mine");
        assertFails(db, "ALTER TABLE shared RENAME COLUMN a TO extra", "42701", "would be lost");
        db.execute("ALTER TABLE shared ADD known INT, DROP b", "ALTER TABLE shared RENAME COLUMN id TO k");

        db.query("SELECT * FROM shared").hasColumns("k", "a", "known").returns("1|1|5");
        assertThat(json(db, db.table("shared").call(TermType.GET_ALL, "mine").with("index", "lowered")))
                .isEqualTo("[{'a':1,'extra':'Mine','k':1,'known':5}]");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void refusesAnIdentityThatWouldLoseAFieldOrRunOut(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        db.execute("CREATE TABLE numbered (id INT PRIMARY KEY)");
        db.insertDocuments("numbered", quoted("[{'id': 1, 'code': 'Mine'}, {'id': 2}, {'id': 3}]"));
        assertFails(db, "ALTER TABLE numbered ADD code SERIAL", "42701", "would be lost");
        assertFails(db, "ALTER TABLE numbered ADD n INT GENERATED ALWAYS AS IDENTITY (MAXVALUE 2)", "22003", "run out");
        assertThat(json(db, db.table("numbered").call(TermType.ORDER_BY, "id")))
                .isEqualTo("[{'code':'Mine','id':1},{'id':2},{'id':3}]");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void keepsACheckWhoseUnitIsSpeltLikeADroppedColumn(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        db.execute(
                "CREATE TABLE stay (day INT, a DATE, b DATE, CONSTRAINT brief CHECK (DATEDIFF(day, a, b) < 7))",
                "ALTER TABLE stay DROP COLUMN day");
        assertFails(db, "INSERT INTO stay VALUES ('2024-01-01', '2024-02-01')", "23514", "brief");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void sparesATableThatTakesTheOldNameOfAHalfRenamedOne(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        db.execute("CREATE TABLE moved (id INT PRIMARY KEY)");
        leaveRenameUnfinished(db, "former", "moved");
        db.createDocuments("former", quoted("[{'id': 7}]"));
        db.execute("DROP TABLE moved");
        db.query("SELECT id FROM former").returns("7");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void keepsTheOldNameTakenUntilARenameIsFinished(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        db.execute("CREATE TABLE newer (id INT PRIMARY KEY)");
        leaveRenameUnfinished(db, "older", "newer");
        assertFails(db, "CREATE TABLE older (id INT)", "42P07", "older");
        db.execute("ALTER TABLE newer RESUME", "CREATE TABLE older (id INT)");
        db.query("SELECT id FROM older").returns();
    }

    /** As if a client had died just after the server renamed the table. */
    private static void leaveRenameUnfinished(TestDatabase db, String from, String to) throws SQLException {
        PendingDdl rename = PendingDdl.of(PendingDdl.Step.APPLY).withTables(from, null);
        DeclarationStore store = db.connection().unwrap(ServerCatalog.class).store();
        store.change(db.name(), (byName, tables) -> byName.put(to, ((Declaration.Table) byName.get(to)).with(rename)));
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void survivesARestoreButNotAReplacedTable(TestServer server) throws SQLException {
        TestDatabase original = DB.on(server);
        try (TestDatabase restored = new TestDatabase(server, "restored");
                Connection connection = restored.connect("schemaCacheSeconds=0")) {
            Term create = Reql.db(restored.name())
                    .call(TermType.TABLE_CREATE, "Account")
                    .with("primary_key", "Id");
            server.run(create);
            server.run(Reql.db(restored.name()).call(TermType.TABLE_CREATE, "_rethinksql"));
            for (String table : List.of("Account", "_rethinksql")) {
                server.run(restored.table(table).call(TermType.INSERT, original.table(table)));
            }
            execute(connection, "INSERT INTO account (kind) VALUES ('b')", "CREATE VIEW v AS SELECT 1");
            assertThat(lines(connection, "SELECT * FROM account ORDER BY 1")).containsExactly("7|a|NULL", "8|b|NULL");

            server.run(Reql.db(restored.name()).call(TermType.TABLE_DROP, "Account"));
            server.run(create);
            restored.insertDocuments("Account", quoted("[{'Id': 'x', 'other': true}]"));
            assertThat(Answer.of(connection, "SELECT * FROM account").labels()).containsExactly("Id", "other");

            server.run(restored.table("_rethinksql")
                    .call(TermType.GET, "schema")
                    .call(TermType.UPDATE, Map.of("format", 5)));
            assertFails(connection, "SELECT * FROM account", "55000", "newer release");
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void letsOneOfSeveralRacingClientsCreateATable(TestServer server) throws Exception {
        int clients = 4;
        ExecutorService threads = Executors.newFixedThreadPool(clients);
        try (TestDatabase db = new TestDatabase(server, "race")) {
            CyclicBarrier start = new CyclicBarrier(clients);
            Callable<Void> client = () -> {
                try (Connection connection = db.connect()) {
                    start.await();
                    execute(
                            connection,
                            "CREATE TABLE IF NOT EXISTS t (id SERIAL PRIMARY KEY, n INT)",
                            "INSERT INTO t (n) VALUES (1)");
                }
                return null;
            };
            for (Future<Void> outcome : threads.invokeAll(Collections.nCopies(clients, client))) {
                outcome.get();
            }
            assertThat(json(db, Reql.db(db.name()).call(TermType.TABLE_LIST))).isEqualTo("['_rethinksql','t']");
            db.query("SELECT id FROM t ORDER BY id").returns("1", "2", "3", "4");
        } finally {
            threads.shutdown();
        }
    }

    @Test
    void needsNoMoreGrantsThanTheWorkDoes() throws SQLException {
        assumeTrue(RealServer.isInstalled() && TestServer.available().contains(TestServer.REAL));
        try (RealServer real = new RealServer();
                Connection admin = DriverManager.getConnection("jdbc:rethinkdb://127.0.0.1:" + real.port() + "/test")) {
            String url = "jdbc:rethinkdb://127.0.0.1:" + real.port() + "/test?password=pw&user=";
            ReqlClient server = admin.unwrap(ReqlClient.class);
            for (String user : List.of("owner", "reader")) {
                boolean owns = user.equals("owner");
                server.run(
                        Reql.table("rethinkdb", "users").call(TermType.INSERT, Map.of("id", user, "password", "pw")));
                server.run(Reql.db("test")
                        .call(TermType.GRANT, user, Map.of("read", true, "write", owns, "config", owns)));
            }
            try (Connection owner = DriverManager.getConnection(url + "owner");
                    Connection reader = DriverManager.getConnection(url + "reader")) {
                server.run(Reql.db("test").call(TermType.TABLE_CREATE, "docs"));
                server.run(Reql.table("test", "docs").call(TermType.INSERT, Map.of("id", 1)));
                execute(reader, "ANALYZE docs");
                assertThat(lines(reader, "SELECT * FROM docs")).containsExactly("1");
                assertThat(server.run(Reql.db("test").call(TermType.TABLE_LIST)))
                        .isEqualTo(List.of("docs"));

                execute(owner, "CREATE TABLE t (a DECIMAL(5,2) UNIQUE)", "INSERT INTO t VALUES (1.5)");
                assertFails(owner, "ALTER TABLE t ADD PRIMARY KEY (a)", "42501", "table_config");
                assertFails(reader, "DROP TABLE t", "42501", "config");
                assertThat(lines(reader, "SHOW TABLES")).containsExactly("docs", "t");
                assertThat(lines(reader, "SELECT CAST(a AS TEXT) FROM t")).containsExactly("1.50");
            }
        }
    }
}
