package org.rethinksql.conformance.products;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.BatchUpdateException;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.sql.Types;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.MySQLDialect;
import org.hibernate.dialect.PostgreSQLDialect;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.postgresql.util.PGobject;
import org.rethinksql.conformance.MariaDatabase;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.springframework.jdbc.support.SQLErrorCodeSQLExceptionTranslator;

/** Programs see the same under a mode as with pgjdbc on PostgreSQL, or with MariaDB. */
class DriverParityTest {
    private static final String[] TABLES = {"""
        CREATE TABLE shelf (name VARCHAR(9) NOT NULL, id %s, width INT DEFAULT 3, CONSTRAINT shelf_key PRIMARY KEY (id),
            CONSTRAINT shelf_name UNIQUE (name), CONSTRAINT shelf_width CHECK (width > 0))""", """
        CREATE TABLE book (series INT, part INT, shelf INT, PRIMARY KEY (series, part),
            CONSTRAINT book_shelf FOREIGN KEY (shelf) REFERENCES shelf (id))"""};

    @RegisterExtension
    static final TestDatabases POSTGRESQL = new TestDatabases("as_postgresql")
            .withPostgres(tables("SERIAL"))
            .withRethink(database -> create(database, "mode=postgresql", "SERIAL"));

    @RegisterExtension
    static final TestDatabases MYSQL =
            new TestDatabases("as_mysql").withRethink(database -> create(database, "mode=mysql", "INT AUTO_INCREMENT"));

    private static MariaDatabase maria;

    enum Mode {
        POSTGRESQL,
        MYSQL
    }

    private interface Program {
        void run(Connection connection, Transcript seen) throws Exception;
    }

    private static String[] tables(String numbered) {
        return Stream.of(TABLES).map(sql -> sql.formatted(numbered)).toArray(String[]::new);
    }

    private static void create(TestDatabase database, String mode, String numbered) throws SQLException {
        try (Connection connection = database.connect(mode)) {
            execute(connection, tables(numbered));
        }
    }

    @AfterAll
    static void dropMaria() throws SQLException {
        if (maria != null) {
            maria.close();
        }
    }

    private static Connection reference(Mode mode) throws SQLException {
        if (mode == Mode.POSTGRESQL) {
            return POSTGRESQL.postgres().connect();
        } else if (maria == null) {
            maria = new MariaDatabase();
            execute(maria.connection(), tables("INT AUTO_INCREMENT"));
        }
        // Without the last two, MariaDB's driver sends a batch in a way that Connector/J does not.
        return DriverManager.getConnection(
                maria.url() + "&allowMultiQueries=true&useBulkStmts=false&useBulkStmtsForInserts=false");
    }

    private static void compare(Mode mode, Program program) throws Exception {
        List<String> expected = transcript(reference(mode), program);
        assertThat(expected).isNotEmpty();
        for (TestDatabase database : (mode == Mode.MYSQL ? MYSQL : POSTGRESQL).all()) {
            assertThat(transcript(database.connect("mode=" + mode), program))
                    .as(database.toString())
                    .containsExactlyElementsOf(expected);
        }
    }

    private static List<String> transcript(Connection connection, Program program) throws Exception {
        try (connection) {
            execute(
                    connection,
                    "DELETE FROM book",
                    "DELETE FROM shelf",
                    "INSERT INTO shelf (id, name) VALUES (-3, 'a'), (-2, 'b'), (-1, 'c')",
                    "INSERT INTO book VALUES (1, 1, -3)");
            Transcript seen = new Transcript();
            program.run(connection, seen);
            return seen.lines;
        }
    }

    @ParameterizedTest
    @EnumSource
    void metadataHasTheProductsCatalogsSchemasAndNames(Mode mode) throws Exception {
        compare(mode, (connection, seen) -> {
            DatabaseMetaData about = connection.getMetaData();
            String catalog = connection.getCatalog();
            String schema = connection.getSchema();
            seen.note(
                    "product",
                    about.getDatabaseProductName().replace("MariaDB", "MySQL"),
                    about.getIdentifierQuoteString(),
                    schema);
            seen.note("case", about.storesLowerCaseIdentifiers(), about.storesUpperCaseIdentifiers());
            seen.note(
                    "qualifiers",
                    about.supportsCatalogsInDataManipulation(),
                    about.supportsSchemasInDataManipulation(),
                    about.nullsAreSortedHigh());
            String[] onlyTables = {"TABLE"};
            seen.rows("tables", about.getTables(catalog, schema, "%", onlyTables), "TABLE_SCHEM", "TABLE_NAME");
            seen.note(
                    "catalog",
                    lines(about.getTables(catalog, schema, "book", onlyTables), "TABLE_CAT")
                            .equals(List.of(catalog)));
            seen.rows("other catalog", about.getTables("nowhere", schema, "book", onlyTables), "TABLE_NAME");
            seen.rows("no schema", about.getTables(catalog, null, "book", onlyTables), "TABLE_SCHEM");
            seen.rows("upper case", about.getTables(catalog, schema, "BOOK", onlyTables), "TABLE_NAME");
            seen.rows(
                    "columns",
                    about.getColumns(catalog, schema, "shelf", null),
                    "COLUMN_NAME",
                    "DATA_TYPE",
                    "TYPE_NAME",
                    "COLUMN_SIZE",
                    "IS_NULLABLE",
                    "IS_AUTOINCREMENT");
            seen.rows(
                    "column in upper case",
                    about.getColumns(catalog, schema, "shelf", "WID%"),
                    "COLUMN_NAME",
                    "COLUMN_DEF");
            seen.rows("key", about.getPrimaryKeys(catalog, schema, "book"), "COLUMN_NAME", "KEY_SEQ", "PK_NAME");
            seen.rows(
                    "references",
                    about.getImportedKeys(catalog, schema, "book"),
                    "PKTABLE_SCHEM",
                    "PKTABLE_NAME",
                    "FK_NAME",
                    "PK_NAME",
                    "DELETE_RULE");
            seen.rows("unique", about.getIndexInfo(catalog, schema, "shelf", true, true), "INDEX_NAME", "COLUMN_NAME");
            ResultSet aliased = connection
                    .createStatement()
                    .executeQuery("SELECT s.name AS Title, b.* FROM shelf s JOIN book b ON b.shelf = s.id");
            ResultSetMetaData columns = aliased.getMetaData();
            seen.note(
                    "alias",
                    columns.getColumnName(1),
                    columns.getColumnLabel(1),
                    columns.getTableName(1),
                    columns.getSchemaName(1));
            seen.attempt("qualified label", () -> seen.note("b.part", aliased.findColumn("b.part")));
            seen.attempt("wrong qualifier", () -> aliased.findColumn("s.part"));
        });
    }

    @ParameterizedTest
    @EnumSource
    void frameworksReadTheSameFromErrors(Mode mode) throws Exception {
        Dialect dialect = mode == Mode.MYSQL ? new MySQLDialect() : new PostgreSQLDialect();
        SQLErrorCodeSQLExceptionTranslator spring =
                new SQLErrorCodeSQLExceptionTranslator(mode == Mode.MYSQL ? "MySQL" : "PostgreSQL");
        compare(mode, (connection, seen) -> {
            for (String sql : List.of(
                    "INSERT INTO shelf (id, name) VALUES (-1, 'z')",
                    "INSERT INTO shelf (id, name) VALUES (-9, 'a')",
                    "INSERT INTO shelf (id, name) VALUES (-9, NULL)",
                    "INSERT INTO shelf (id) VALUES (-9)",
                    "UPDATE shelf SET name = NULL",
                    "INSERT INTO book VALUES (1, 2, 99)",
                    "DELETE FROM shelf",
                    "UPDATE shelf SET name = 'much too long'",
                    "UPDATE shelf SET width = 9999999999",
                    "SELECT * FROM nowhere",
                    "SELECT nothing FROM shelf",
                    "SELEC 1",
                    "CREATE TABLE shelf (id INT)",
                    "SELECT name FROM shelf a, shelf b")) {
                SQLException e = catchThrowableOfType(SQLException.class, () -> execute(connection, sql));
                String constraint = dialect.getViolatedConstraintNameExtractor().extractConstraintName(e);
                // MySQL 8 puts the table before a key's name, and MariaDB does not.
                seen.note(
                        sql,
                        e.getSQLState(),
                        e.getErrorCode(),
                        String.valueOf(constraint).replace("shelf.", ""),
                        String.valueOf(spring.translate("", sql, e)).split(":", 2)[0]);
            }
            SQLException check =
                    catchThrowableOfType(SQLException.class, () -> execute(connection, "UPDATE shelf SET width = 0"));
            seen.note("check", check.getMessage().contains("shelf_width"));
        });
    }

    @ParameterizedTest
    @EnumSource
    void anErrorDoesTheSameToATransactionAndToABatch(Mode mode) throws Exception {
        compare(mode, (connection, seen) -> {
            for (boolean autoCommit : List.of(true, false)) {
                connection.setAutoCommit(autoCommit);
                Statement batch = connection.createStatement();
                for (String row : List.of("-7, 'x'", "-1, 'y'", "-8, 'z'")) {
                    batch.addBatch("INSERT INTO shelf (id, name) VALUES (" + row + ")");
                }
                BatchUpdateException e = catchThrowableOfType(BatchUpdateException.class, batch::executeBatch);
                seen.note("batch", e.getSQLState(), e.getErrorCode(), e.getUpdateCounts());
                seen.attempt("afterwards", () -> seen.rows(connection, "SELECT name FROM shelf ORDER BY 1"));
                seen.attempt("clear", () -> execute(connection, "DELETE FROM shelf WHERE id < -3"));
            }
            connection.rollback();
            connection.setAutoCommit(true);
            PreparedStatement insert = connection.prepareStatement("INSERT INTO book VALUES (1, ?, NULL)");
            for (int part : new int[] {2, 1, 3}) {
                insert.setInt(1, part);
                insert.addBatch();
            }
            seen.note("prepared", (Object) catchThrowableOfType(BatchUpdateException.class, insert::executeBatch)
                    .getUpdateCounts());
            seen.rows(connection, "SELECT part FROM book ORDER BY 1");
        });
    }

    @ParameterizedTest
    @EnumSource
    void generatedKeysHaveTheDriversColumns(Mode mode) throws Exception {
        compare(mode, (connection, seen) -> {
            PreparedStatement insert = connection.prepareStatement(
                    "INSERT INTO shelf (name) VALUES ('d')", Statement.RETURN_GENERATED_KEYS);
            insert.executeUpdate();
            ResultSet keys = insert.getGeneratedKeys();
            seen.note("key", keys.next(), keys.getMetaData().getColumnCount());
            String id =
                    lines(connection, "SELECT id FROM shelf WHERE name = 'd'").get(0);
            seen.note("value", id.equals(keys.getString(mode == Mode.MYSQL ? 1 : 2)), keys.next());
            Statement other = connection.createStatement();
            other.executeUpdate("INSERT INTO book VALUES (2, 1, NULL)", Statement.RETURN_GENERATED_KEYS);
            seen.note("no sequence", other.getGeneratedKeys().next());
        });
    }

    @ParameterizedTest
    @EnumSource
    void severalStatementsGiveSeveralResults(Mode mode) throws Exception {
        compare(mode, (connection, seen) -> {
            PreparedStatement statement = connection.prepareStatement(
                    "SELECT name FROM shelf WHERE id < ? ORDER BY 1; UPDATE shelf SET name = ? WHERE name = 'a'; SELECT ';' AS name;");
            statement.setInt(1, -1);
            statement.setString(2, "x");
            for (boolean rows = statement.execute();
                    rows || statement.getUpdateCount() >= 0;
                    rows = statement.getMoreResults()) {
                seen.note("result", rows ? lines(statement.getResultSet(), "name") : statement.getUpdateCount());
            }
            seen.attempt(
                    "failure",
                    () -> execute(
                            connection,
                            "UPDATE shelf SET width = 7; UPDATE shelf SET width = 0; UPDATE shelf SET width = 8"));
            seen.rows(connection, "SELECT name, width FROM shelf ORDER BY 1");
            seen.note("auto-commit", connection.getAutoCommit());
            seen.note(
                    "no statement",
                    connection.createStatement().executeUpdate("/* nothing */"),
                    connection.nativeSQL("SELECT 1"));
        });
    }

    @ParameterizedTest
    @EnumSource
    void anUpdatableResultChangesItsTable(Mode mode) throws Exception {
        compare(mode, (connection, seen) -> {
            Statement statement =
                    connection.createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_UPDATABLE);
            ResultSet rows = statement.executeQuery("SELECT id, name, width FROM shelf ORDER BY id");
            rows.next();
            rows.updateString("name", "p");
            rows.cancelRowUpdates();
            rows.updateInt("width", 5);
            rows.updateRow();
            seen.note("updated", rows.getConcurrency(), rows.getString("name"), rows.getInt("width"));
            rows.next();
            rows.deleteRow();
            seen.note("deleted", rows.next(), rows.getString("name"));
            execute(connection, "UPDATE shelf SET width = 9 WHERE name = 'c'");
            rows.refreshRow();
            seen.note("refreshed", rows.getInt("width"));
            rows.moveToInsertRow();
            rows.updateInt("id", -5);
            rows.updateString("name", "n");
            rows.updateNull("width");
            rows.insertRow();
            rows.moveToCurrentRow();
            rows.beforeFirst();
            seen.rows("result", rows, "id", "name", "width");
            seen.rows(connection, "SELECT id, name, width FROM shelf ORDER BY id");
            rows.first();
            rows.updateInt("width", -1);
            seen.attempt("check", rows::updateRow);
            ResultSet keyless = statement.executeQuery("SELECT width FROM shelf");
            keyless.next();
            seen.attempt("no key", keyless::deleteRow);
        });
    }

    @ParameterizedTest
    @EnumSource
    void aQueryIsReadWhenItIsExecuted(Mode mode) throws Exception {
        compare(mode, (connection, seen) -> {
            Statement statement = connection.createStatement();
            seen.attempt(
                    "late failure",
                    () -> statement.executeQuery(
                            "SELECT (SELECT b.id FROM shelf b WHERE b.id <= a.id) FROM shelf a ORDER BY a.id"));
            ResultSet rows = statement.executeQuery("SELECT id FROM shelf");
            seen.attempt("forward-only", () -> seen.note("last", rows.last(), rows.getRow()));
        });
    }

    @Test
    void aFunctionIsCalledAsWithPgjdbc() throws Exception {
        compare(Mode.POSTGRESQL, (connection, seen) -> {
            CallableStatement call = connection.prepareCall("{? = call upper(?)}");
            call.registerOutParameter(1, Types.VARCHAR);
            for (String argument : Arrays.asList("abc", null)) {
                call.setString(2, argument);
                seen.note("value", call.execute(), call.getString(1), call.wasNull());
            }
            CallableStatement rows = connection.prepareCall("{ call generate_series(?, 3) }");
            rows.setInt(1, 2);
            seen.rows("rows", rows.executeQuery(), "result");
            seen.rows(
                    "plain",
                    connection.prepareCall("SELECT current_schema() AS s").executeQuery(),
                    "s");
        });
    }

    @Test
    void jsonTravelsInPgobjects() throws Exception {
        compare(Mode.POSTGRESQL, (connection, seen) -> {
            PGobject json = new PGobject();
            json.setType("jsonb");
            json.setValue("{\"a\": [1]}");
            PreparedStatement query = connection.prepareStatement("SELECT ? -> 'a', INTERVAL '1 day', B'1'");
            query.setObject(1, json);
            ResultSet row = query.executeQuery();
            row.next();
            for (int i = 1; i <= 3; i++) {
                seen.note(
                        "object",
                        row.getObject(i).getClass(),
                        row.getObject(i),
                        row.getMetaData().getColumnClassName(i));
            }
        });
    }

    @Test
    void aDeadlockRollsBackItsLoserUnderMysql() throws Exception {
        for (TestDatabase database : MYSQL.all()) {
            try (Connection first = database.connect("mode=mysql");
                    Connection second = database.connect("mode=mysql")) {
                execute(first, "DELETE FROM book", "INSERT INTO book VALUES (1, 1, NULL), (1, 2, NULL)");
                first.setAutoCommit(false);
                second.setAutoCommit(false);
                execute(
                        first,
                        "DELETE FROM book WHERE series = 1 AND part = 1",
                        "INSERT INTO book VALUES (2, 1, NULL)");
                execute(
                        second,
                        "DELETE FROM book WHERE series = 1 AND part = 2",
                        "INSERT INTO book VALUES (2, 2, NULL)");
                CompletableFuture<SQLException> other = CompletableFuture.supplyAsync(() -> deleteAndCommit(first, 2));
                List<SQLException> lost = Stream.of(deleteAndCommit(second, 1), other.get())
                        .filter(e -> e != null)
                        .toList();
                assertThat(lost).hasSize(1);
                assertThat((Throwable) lost.get(0)).isInstanceOf(SQLTransactionRollbackException.class);
                assertThat(lost.get(0).getErrorCode()).isEqualTo(1213);
                assertThat(lines(first, "SELECT series FROM book")).containsExactly("2");
            }
        }
    }

    /** Commits even after a failure, which must then store nothing. */
    private static SQLException deleteAndCommit(Connection connection, int part) {
        SQLException failure = null;
        try {
            try {
                execute(connection, "DELETE FROM book WHERE series = 1 AND part = " + part);
            } catch (SQLException e) {
                failure = e;
            }
            connection.commit();
        } catch (SQLException e) {
            throw new CompletionException(e);
        }
        return failure;
    }

    @Test
    void mysqlReadsParametersAsTheLiteralsThatItsDriverWrites() throws Exception {
        compare(Mode.MYSQL, (connection, seen) -> {
            execute(
                    connection,
                    "CREATE TEMPORARY TABLE sale (id INT, price DECIMAL(9,2), day VARCHAR(20), paid ENUM('0', '1'))",
                    "INSERT INTO sale VALUES (1, 0.30, '2020-01-02', '1'), (2, 1.15, '20200102', '1'), (3, 2.50, '2020-01-02 00:00:00', '1')");
            seen.note("product", lines(connection, "SELECT id FROM sale WHERE price * ? = ?", 3.0, 0.9));
            seen.note(
                    "halves",
                    lines(
                            connection,
                            "SELECT CONCAT(ROUND(?), ' ', ROUND(?, 2), ' ', ?, ' ', 1 / ?)",
                            2.5,
                            1.005,
                            2.0,
                            3.0));
            LocalDate day = LocalDate.of(2020, 1, 2);
            for (String condition :
                    List.of("day = ?", "? < day", "day IN (?, 'x')", "day = CAST(? AS DATE)", "day = DATE(?)")) {
                seen.note(condition, lines(connection, "SELECT id FROM sale WHERE " + condition + " ORDER BY id", day));
            }
            Sql.update(connection, "UPDATE sale SET paid = ? WHERE id = 1", true);
            seen.rows(connection, "SELECT paid FROM sale ORDER BY id");
        });
    }
}
