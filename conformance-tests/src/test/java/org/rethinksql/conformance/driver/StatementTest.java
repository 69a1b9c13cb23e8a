package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.sql.BatchUpdateException;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLSyntaxErrorException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.jdbc.RethinkDataSource;

/** Connections, statements and result sets, as JDBC specifies them. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
@Timeout(120)
class StatementTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("statements").withRethink(db -> {
        db.execute(
                "CREATE TABLE people (id SERIAL PRIMARY KEY, name VARCHAR(10) NOT NULL, photo VARBINARY, tags JSON)");
        db.createDocuments("docs", """
                [{"id": 1, "n": 1, "mixed": "a"}, {"id": 2, "n": 2, "mixed": 2.5}, {"id": 3, "n": 3, "mixed": true}]""");
    });

    private final TestDatabase database;
    private final Connection connection;
    private final Statement statement;

    StatementTest(TestServer server) throws SQLException {
        database = DB.on(server);
        database.execute("DELETE FROM people");
        connection = database.connect();
        statement = connection.createStatement();
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
    }

    private List<String> names() throws SQLException {
        return lines(connection, "SELECT name FROM people ORDER BY id");
    }

    @Test
    void theWrongExecuteMethodChangesNothing() throws SQLException {
        fails("42809", () -> statement.executeQuery("INSERT INTO people (name) VALUES ('a')"));
        fails("42809", () -> statement.executeUpdate("INSERT INTO people (name) VALUES ('a') RETURNING id"));
        fails("42809", () -> connection.prepareStatement("SELECT 1").executeUpdate());
        fails("42809", () -> connection.prepareStatement("SELECT 1").execute("SELECT 2"));
        fails("07001", () -> statement.execute("INSERT INTO people (name) VALUES (?)"));
        assertThat(names()).isEmpty();
    }

    @Test
    void executeGivesOneResultOrOneCount() throws SQLException {
        assertThat(statement.execute("INSERT INTO people (name) VALUES ('a'), ('b')"))
                .isFalse();
        assertThat(statement.getUpdateCount()).isEqualTo(2);
        assertThat(statement.getResultSet()).isNull();
        assertThat(statement.execute("SELECT name FROM people")).isTrue();
        assertThat(statement.getUpdateCount()).isEqualTo(-1);
        ResultSet result = statement.getResultSet();
        assertThat(statement.getMoreResults()).isFalse();
        assertThat(result.isClosed()).isTrue();
    }

    @Test
    void errorsHaveTheSubclassOfTheirState() {
        assertThat((Throwable) fails("42703", () -> statement.execute("SELECT nme FROM people")))
                .isInstanceOf(SQLSyntaxErrorException.class)
                .hasMessageContainingAll("\"name\"", "line 1, column 8");
        assertThat((Throwable) fails("23502", () -> statement.execute("INSERT INTO people (name) VALUES (NULL)")))
                .isInstanceOf(SQLIntegrityConstraintViolationException.class);
        assertThat((Throwable) fails("22012", () -> lines(connection, "SELECT 1 / 0")))
                .isInstanceOf(SQLDataException.class);
    }

    @Test
    void generatedKeysComeFromStatementsBatchesAndReturning() throws SQLException {
        statement.executeUpdate("INSERT INTO people (name) VALUES ('a')", Statement.RETURN_GENERATED_KEYS);
        List<String> keys = lines(statement.getGeneratedKeys(), "id");
        PreparedStatement insert =
                connection.prepareStatement("INSERT INTO people (name) VALUES (?)", new String[] {"ID"});
        for (String name : List.of("b", "c")) {
            insert.setString(1, name);
            insert.addBatch();
        }
        assertThat(insert.executeBatch()).containsExactly(1, 1);
        keys.addAll(lines(insert.getGeneratedKeys(), "id"));
        assertThat(statement.executeUpdate(
                        "INSERT INTO people (name) VALUES ('d') RETURNING id", Statement.RETURN_GENERATED_KEYS))
                .isEqualTo(1);
        keys.addAll(lines(statement.getGeneratedKeys(), "id"));
        assertThat(keys).hasSize(4).isEqualTo(lines(connection, "SELECT id FROM people ORDER BY name"));
    }

    @Test
    void aBatchStopsAtItsFirstFailureAndCountsWhatWasWritten() throws SQLException {
        PreparedStatement prepared =
                connection.prepareStatement("INSERT INTO people (id, name) VALUES (?, 'prepared')");
        for (int id : new int[] {-9, -8, -9, -7}) {
            prepared.setInt(1, id);
            prepared.addBatch();
            statement.addBatch("INSERT INTO people (id, name) VALUES (" + (id + 5) + ", 'plain')");
        }
        for (Statement batch : List.of(prepared, statement)) {
            assertThat(((BatchUpdateException) fails("23505", batch::executeBatch)).getUpdateCounts())
                    .containsExactly(1, 1);
            assertThat(batch.executeBatch()).isEmpty();
        }
        assertThat(names()).containsExactly("prepared", "prepared", "plain", "plain");
    }

    @Test
    void parametersMustBeSetAndTextTakesTheTypeItMeets() throws SQLException {
        PreparedStatement query = connection.prepareStatement("SELECT n FROM docs WHERE id = ?");
        fails("07001", query::executeQuery);
        fails("07009", () -> query.setInt(2, 1));
        query.setString(1, "2");
        assertThat(lines(query.executeQuery(), "n")).containsExactly("2");
        fails("22018", () -> query.setObject(1, new Object()));
        fails("07001", query::executeQuery);
    }

    @Test
    void theSmallestIntegerReachesTheServerIntact() throws SQLException {
        update(connection, "INSERT INTO people (id, name) VALUES (-9, 'a'), (-2147483648, 'b')");
        assertThat(lines(connection, "SELECT name FROM people WHERE id + 0 > ?", Integer.MIN_VALUE))
                .containsExactly("a");
        assertThat(update(connection, "UPDATE docs SET n = -2147483648 WHERE n = 3"))
                .isEqualTo(1);
        assertThat(update(connection, "UPDATE docs SET n = 3 WHERE n < -2147483647"))
                .isEqualTo(1);
    }

    @Test
    void aStatementIsDescribedBeforeItRuns() throws SQLException {
        PreparedStatement query =
                connection.prepareStatement("SELECT id, name AS who, id + 1 FROM people WHERE name = ? AND id > ?");
        ResultSetMetaData columns = query.getMetaData();
        assertThat(List.of(
                        columns.getColumnLabel(2),
                        columns.getTableName(2),
                        columns.getSchemaName(2),
                        columns.getColumnTypeName(2)))
                .containsExactly("who", "people", database.name(), "VARCHAR");
        assertThat(columns.getPrecision(2)).isEqualTo(10);
        assertThat(columns.isNullable(2)).isEqualTo(ResultSetMetaData.columnNoNulls);
        assertThat(List.of(columns.isAutoIncrement(1), columns.isWritable(2), columns.isWritable(3)))
                .containsExactly(true, true, false);
        ParameterMetaData parameters = query.getParameterMetaData();
        assertThat(List.of(parameters.getParameterType(1), parameters.getParameterType(2)))
                .containsExactly(Types.VARCHAR, Types.INTEGER);
        assertThat(connection.prepareStatement("DELETE FROM people").getMetaData())
                .isNull();
    }

    @Test
    void largeObjectsStreamsAndJsonRoundTrip() throws Exception {
        PreparedStatement insert =
                connection.prepareStatement("INSERT INTO people (name, photo, tags) VALUES (?, ?, ?)");
        Blob blob = connection.createBlob();
        blob.setBinaryStream(1).write(new byte[] {0, -1, 2});
        Clob clob = connection.createClob();
        clob.setCharacterStream(1).write("Zoë");
        Map<String, Object> json = Map.of("a", List.of(1L, 2.5, "x"), "big", Long.MAX_VALUE - 1 + "");
        insert.setClob(1, clob);
        insert.setBlob(2, blob);
        insert.setObject(3, json);
        insert.executeUpdate();
        insert.setCharacterStream(1, new StringReader("Adams"), 3);
        fails("22000", () -> insert.setBinaryStream(2, new ByteArrayInputStream(new byte[1]), 2));
        insert.setNull(2, Types.BLOB);
        insert.setArray(3, connection.createArrayOf("bigint", new Object[] {1, null, 3}));
        insert.executeUpdate();

        ResultSet result = statement.executeQuery("SELECT name, photo, tags FROM people ORDER BY id");
        result.next();
        assertThat(result.getClob(1).getSubString(2, 9)).isEqualTo("oë");
        fails("22018", () -> result.getAsciiStream(1));
        assertThat(result.getBlob(2).getBytes(2, 2)).containsExactly(-1, 2);
        assertThat((Object) result.getObject(3, Map.class)).isEqualTo(json);
        result.next();
        assertThat(result.getCharacterStream(1).read(new char[9])).isEqualTo(3);
        assertThat(result.getBinaryStream(2)).isNull();
        assertThat(result.wasNull()).isTrue();
        assertThat((Long[]) result.getArray(3).getArray()).containsExactly(1L, null, 3L);
        assertThat(result.getObject(3, Integer[].class)).containsExactly(1, null, 3);
        assertThat(result.getString(3)).isEqualTo("[1,null,3]");
    }

    @Test
    void aValueThatDoesNotFitItsInferredTypeIsNeverCut() throws SQLException {
        PreparedStatement query = connection.prepareStatement("SELECT n, mixed FROM docs ORDER BY id");
        assertThat(query.getMetaData().getColumnType(1)).isEqualTo(Types.BIGINT);
        Term second = database.table("docs").call(TermType.GET, 2);
        database.server().run(second.call(TermType.UPDATE, Map.of("n", 1.5)));
        try {
            ResultSet result = query.executeQuery();
            result.next();
            assertThat(result.getObject("n")).isEqualTo(1L);
            result.next();
            assertThat(result.getObject("n")).isEqualTo(1.5);
            assertThat(fails("22003", () -> result.getLong("n")).getMessage()).contains("\"n\"", "1.5");
            assertThat(result.getObject("mixed")).isEqualTo("2.5");
            assertThat(result.getDouble("mixed")).isEqualTo(2.5);
            fails("22003", () -> result.getInt("mixed"));
            result.next();
            assertThat(result.getString("mixed")).isEqualTo("true");
        } finally {
            database.server().run(second.call(TermType.UPDATE, Map.of("n", 2)));
        }
    }

    @Test
    void aForwardOnlyResultKnowsWhereItIs() throws SQLException {
        statement.setMaxRows(2);
        ResultSet result = statement.executeQuery("SELECT id AS a, n + 10 AS \"A\" FROM docs ORDER BY id");
        fails("24000", () -> result.getInt(1));
        List<String> places = new ArrayList<>();
        for (int move = 0; move < 5; move++) {
            places.add("%d %b %b %b"
                    .formatted(result.getRow(), result.isBeforeFirst(), result.isLast(), result.isAfterLast()));
            if (result.next()) {
                assertThat(result.getInt("A")).isEqualTo(result.getInt("a") + 10);
            }
        }
        assertThat(places)
                .containsExactly(
                        "0 true false false",
                        "1 false false false",
                        "2 false true false",
                        "0 false false true",
                        "0 false false true");
        fails("24000", result::previous);
        fails("42703", () -> result.findColumn("b"));
        fails("42000", () -> result.updateInt(1, 1));
    }

    @Test
    void aScrollableResultMovesFreelyAndIgnoresLaterChanges() throws SQLException {
        update(connection, "INSERT INTO people (name) VALUES ('a'), ('b'), ('c')");
        ResultSet result = connection
                .createStatement(ResultSet.TYPE_SCROLL_SENSITIVE, ResultSet.CONCUR_READ_ONLY)
                .executeQuery("SELECT name FROM people ORDER BY id");
        assertThat(connection.getWarnings().getMessage()).contains("TYPE_SCROLL_INSENSITIVE");
        update(connection, "DELETE FROM people");
        assertThat(result.last() && result.getRow() == 3).isTrue();
        assertThat(result.absolute(-2) ? result.getString(1) : null).isEqualTo("b");
        assertThat(result.relative(5)).isFalse();
        assertThat(result.previous() ? result.getString(1) : null).isEqualTo("c");
        result.beforeFirst();
        assertThat(lines(result, "name")).containsExactly("a", "b", "c");
    }

    @Test
    void savepointsAndHoldability() throws SQLException {
        fails("25000", connection::commit);
        connection.setAutoCommit(false);
        update(connection, "INSERT INTO people (name) VALUES ('a')");
        Savepoint outer = connection.setSavepoint("same");
        update(connection, "INSERT INTO people (name) VALUES ('b')");
        Savepoint inner = connection.setSavepoint("same");
        connection.rollback(outer);
        fails("3B001", () -> connection.rollback(inner));
        ResultSet held = statement.executeQuery("SELECT name FROM people");
        ResultSet dropped = connection
                .createStatement(
                        ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY, ResultSet.CLOSE_CURSORS_AT_COMMIT)
                .executeQuery("SELECT name FROM people");
        connection.commit();
        assertThat(dropped.isClosed()).isTrue();
        assertThat(lines(held, "name")).containsExactly("a");
        update(connection, "DELETE FROM people");
        connection.close();
        assertThat(lines(database.connection(), "SELECT name FROM people")).containsExactly("a");
    }

    @Test
    void readOnlyIsEnforcedAndTheOptionCannotBeUndone() throws SQLException {
        connection.setReadOnly(true);
        fails("25006", () -> update(connection, "DELETE FROM docs"));
        connection.setReadOnly(false);
        assertThat(update(connection, "DELETE FROM people")).isZero();
        try (Connection locked = database.connect("readOnly=true")) {
            locked.setReadOnly(false);
            assertThat(locked.isReadOnly()).isTrue();
            fails("25006", () -> update(locked, "DROP TABLE docs"));
        }
    }

    @Test
    void warningsAndNativeSql() throws SQLException {
        statement.executeQuery("SELECT id FROM people WHERE name = \"Peter\"");
        assertThat(statement.getWarnings().getMessage()).contains("Peter");
        statement.executeQuery("SELECT 1");
        assertThat((Throwable) statement.getWarnings()).isNull();
        assertThat(connection.nativeSQL("SELECT * FROM people WHERE id = 7")).contains("table('people')", "7");
    }

    @Test
    void closingReachesWhatDependsOnIt() throws SQLException {
        statement.closeOnCompletion();
        statement.executeQuery("SELECT 1");
        ResultSet second = statement.executeQuery("SELECT 2");
        second.close();
        assertThat(statement.isClosed()).isTrue();
        ResultSet open = connection.createStatement().executeQuery("SELECT id FROM docs");
        connection.close();
        fails("08003", open::next);
        fails("08003", connection::createStatement);
        assertThat(connection.isValid(1)).isFalse();
    }

    @Test
    void aDataSourceConnectsToADatabaseThatIsNotThereYet() throws SQLException {
        RethinkDataSource source = new RethinkDataSource();
        source.setUrl(database.url());
        source.setDb(TestServer.uniqueName("absent"));
        try (Connection early = source.getConnection()) {
            assertThat(lines(early, "SELECT 1")).containsExactly("1");
            fails("3F000", () -> lines(early, "SELECT id FROM docs"));
            early.setSchema(database.name());
            assertThat(lines(early, "SELECT COUNT(*) FROM docs")).containsExactly("3");
        }
    }
}
