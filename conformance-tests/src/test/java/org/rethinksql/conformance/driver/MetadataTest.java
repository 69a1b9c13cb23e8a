package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.lines;

import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** DatabaseMetaData, against JDBC's specification and PostgreSQL's driver. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class MetadataTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("metadata")
            .with(
                    "CREATE TABLE my_table (b INT, a INT, name VARCHAR(20) NOT NULL, price DECIMAL(8,2) DEFAULT 1,"
                            + " PRIMARY KEY (b, a), CONSTRAINT one_name UNIQUE (name))",
                    "CREATE TABLE myxtable (id SERIAL PRIMARY KEY, b INT, a INT, CONSTRAINT to_mine FOREIGN KEY (b, a)"
                            + " REFERENCES my_table (b, a) ON DELETE CASCADE)",
                    "CREATE INDEX by_price ON my_table (price, name)",
                    "CREATE VIEW names AS SELECT name FROM my_table",
                    "COMMENT ON TABLE my_table IS 'Mine'");

    private final Connection connection;
    private final DatabaseMetaData metadata;
    private final String schema;

    MetadataTest(TestServer server) throws SQLException {
        connection = DB.on(server).connection();
        metadata = connection.getMetaData();
        schema = connection.getSchema();
    }

    private interface Listing {
        ResultSet of(DatabaseMetaData metadata, String schema) throws SQLException;
    }

    private void assertAsPostgres(Listing listing, String columns) throws SQLException {
        List<String> expected =
                lines(listing.of(DB.postgres().connection().getMetaData(), "public"), columns.split(" "));
        assertThat(lines(listing.of(metadata, schema), columns.split(" ")))
                .isNotEmpty()
                .isEqualTo(expected);
    }

    @Test
    void listsTablesAndColumns() throws SQLException {
        String[] types = {"TABLE", "VIEW"};
        for (String pattern : List.of("%", "my_table", "my\\_table", "my%e", "n_m%")) {
            assertAsPostgres((of, in) -> of.getTables(null, in, pattern, types), "TABLE_NAME TABLE_TYPE REMARKS");
        }
        assertAsPostgres(
                (of, in) -> of.getColumns(null, in, "my\\_table", "%"),
                "TABLE_NAME COLUMN_NAME ORDINAL_POSITION COLUMN_SIZE NULLABLE IS_NULLABLE COLUMN_DEF");
        assertAsPostgres(
                (of, in) -> of.getColumns(null, in, "myxtable", "%d"), "ORDINAL_POSITION DATA_TYPE IS_AUTOINCREMENT");
        assertThat(lines(metadata.getSchemas(), "TABLE_SCHEM")).contains(schema).isSorted();

        assertThat(metadata.getTables("catalog", schema, null, null).next()).isFalse();
        assertThat(metadata.getTables(null, schema, "absent", null).next()).isFalse();
        assertThat(metadata.getTables(null, schema, "m.*", null).next()).isFalse();
    }

    @Test
    void listsInformationSchemaOnlyByName() throws SQLException {
        for (String pattern : List.of("information_schema", "information\\_schema")) {
            assertThat(lines(metadata.getTables(null, pattern, "columns", null), "TABLE_SCHEM", "TABLE_NAME"))
                    .containsExactly("information_schema|columns");
        }
        assertThat(lines(metadata.getSchemas(null, "%"), "TABLE_SCHEM")).doesNotContain("information_schema");
    }

    @Test
    void listsKeysAndIndexes() throws SQLException {
        assertThat(lines(metadata.getPrimaryKeys(null, schema, "my_table"), "COLUMN_NAME", "KEY_SEQ"))
                .containsExactly("a|2", "b|1");
        String keys =
                "PKTABLE_NAME PKCOLUMN_NAME FKTABLE_NAME FKCOLUMN_NAME KEY_SEQ UPDATE_RULE DELETE_RULE FK_NAME PK_NAME";
        assertAsPostgres((of, in) -> of.getImportedKeys(null, in, "myxtable"), keys);
        assertAsPostgres((of, in) -> of.getExportedKeys(null, in, "my_table"), keys);
        assertAsPostgres((of, in) -> of.getCrossReference(null, in, "my_table", null, in, "myxtable"), keys);
        for (boolean unique : List.of(true, false)) {
            assertAsPostgres(
                    (of, in) -> of.getIndexInfo(null, in, "my_table", unique, true),
                    "INDEX_NAME ORDINAL_POSITION COLUMN_NAME");
        }
        assertAsPostgres((of, in) -> of.getBestRowIdentifier(null, in, "my_table", 0, true), "COLUMN_NAME DATA_TYPE");
    }

    @Test
    void everyMethodAnswersAndEveryListingHasTheColumnsOfPostgres() throws Exception {
        SoftAssertions softly = new SoftAssertions();
        DatabaseMetaData postgres = DB.postgres().connection().getMetaData();

        Set<String> notInPostgres = Set.of("getSuperTypes", "getSuperTables", "getAttributes", "getPseudoColumns");
        for (Method method : DatabaseMetaData.class.getDeclaredMethods()) {
            Object[] arguments = Stream.of(method.getParameterTypes())
                    .map(type -> Map.of(int.class, 0, boolean.class, false, String.class, "absent")
                            .get(type))
                    .toArray();
            if (arguments.length > 0 && arguments[0] instanceof String) {
                arguments[0] = null;
            }
            Object answer = method.invoke(metadata, arguments);
            assertThat(answer).as(method.getName()).isNotNull();
            if (answer instanceof ResultSet result && !notInPostgres.contains(method.getName())) {
                List<String> expected = labels((ResultSet) method.invoke(postgres, arguments));
                if (method.getName().equals("getIndexInfo")) {
                    // It adds a column of its own after the 13 of JDBC.
                    expected = expected.subList(0, 13);
                }
                softly.assertThat(labels(result)).as(method.getName()).isEqualTo(expected);
            }
        }
        softly.assertAll();
    }

    /** JDBC leaves three columns of getProcedures unnamed. */
    private static List<String> labels(ResultSet result) throws SQLException {
        return Answer.of(result).labels().stream()
                .map(label -> label.toUpperCase(Locale.ROOT).replaceFirst("RESERVED.|\\?COLUMN\\?", "unnamed"))
                .toList();
    }

    @Test
    void everyListedTypeCanBeUsedAndIsDescribedAlike() throws SQLException {
        for (String type : lines(metadata.getTypeInfo(), "TYPE_NAME", "DATA_TYPE")) {
            String sql = "SELECT CAST(NULL AS " + type.substring(0, type.indexOf('|')) + ")";
            ResultSetMetaData column = connection.prepareStatement(sql).getMetaData();
            assertThat(column.getColumnTypeName(1) + "|" + column.getColumnType(1))
                    .isEqualTo(type);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            supportsFullOuterJoins          | SELECT * FROM my_table x FULL JOIN myxtable y ON x.a = y.a
            supportsGroupByUnrelated        | SELECT COUNT(*) FROM my_table GROUP BY a
            supportsOrderByUnrelated        | SELECT a FROM my_table ORDER BY b + 1
            supportsLikeEscapeClause        | SELECT a FROM my_table WHERE name LIKE 'a!%' {escape '!'}
            supportsSelectForUpdate         | SELECT a FROM my_table FOR UPDATE
            supportsSubqueriesInQuantifieds | SELECT a FROM my_table WHERE a > ALL (SELECT b FROM myxtable)
            supportsCorrelatedSubqueries    | SELECT (SELECT MAX(id) FROM myxtable WHERE a = x.b) FROM my_table x
            supportsUnion                   | SELECT a FROM my_table UNION SELECT b FROM myxtable
            """)
    void whatItClaimsRuns(String claim, String sql) throws Exception {
        assertThat(DatabaseMetaData.class.getMethod(claim).invoke(metadata)).isEqualTo(true);
        assertThat(lines(connection, sql)).isEmpty();
    }

    @Test
    void namesItselfAndItsFunctions() throws SQLException {
        assertThat(metadata.getDriverVersion())
                .startsWith(metadata.getDriverMajorVersion() + "." + metadata.getDriverMinorVersion() + ".");
        assertThat(metadata.getDatabaseProductVersion()).matches("2\\.\\d+\\.\\d+.*");
        assertThat(metadata.getStringFunctions().split(",")).contains("UCASE", "LOCATE");
        assertThat(lines(metadata.getFunctions(null, null, "coun_"), "FUNCTION_NAME"))
                .containsExactly("count");
    }
}
