package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Connection;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;

/** Typed arrays as parameters, results and metadata. */
class ArrayValuesTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("jdbcarrays").with("""
            CREATE TABLE t (id INT PRIMARY KEY, a_int4 INT[], a_int8 BIGINT[], a_numeric NUMERIC(25,2)[], a_float8 FLOAT8[],
                a_bool BOOLEAN[], a_text TEXT[], a_uuid UUID[], a_date DATE[], a_timestamp TIMESTAMP[], a_bytea BYTEA[])""");

    static Stream<Arguments> arrays() {
        return Stream.of(
                Arguments.of("int4", new Integer[] {1, null}),
                Arguments.of("int4", new Integer[][] {{1, 2}, {3, null}}),
                Arguments.of("int8", new Long[] {Long.MIN_VALUE, 9007199254740993L}),
                Arguments.of(
                        "numeric",
                        new BigDecimal[] {new BigDecimal("12345678901234567890.10"), new BigDecimal("1.50")}),
                Arguments.of("float8", new Double[] {Double.NaN, 0.1}),
                Arguments.of("bool", new Boolean[] {true}),
                Arguments.of("text", new String[] {"NULL", null, "{\"a,"}),
                Arguments.of("text", new String[0]),
                Arguments.of("uuid", new UUID[] {new UUID(1, 2)}),
                Arguments.of("date", new Date[] {Date.valueOf("2020-02-29")}),
                Arguments.of("timestamp", new Timestamp[] {Timestamp.valueOf("2020-02-29 10:00:00.123456")}),
                Arguments.of("bytea", new byte[][] {{0, -1}, {}}));
    }

    @ParameterizedTest
    @MethodSource("arrays")
    void anArrayComesBackAsFromPostgres(String type, Object[] elements) throws SQLException {
        Array expected = roundTrip(DB.postgres().connection(), type, elements);
        for (TestDatabase database : DB.all()) {
            Array array = roundTrip(database.connection(), type, elements);
            assertThat((Object[]) array.getArray()).isEqualTo(elements).hasSameClassAs(expected.getArray());
        }
    }

    private static Array roundTrip(Connection connection, String type, Object[] elements) throws SQLException {
        try (Statement statement = connection.createStatement();
                PreparedStatement insert =
                        connection.prepareStatement("INSERT INTO t (id, a_" + type + ") VALUES (1, ?)");
                PreparedStatement find =
                        connection.prepareStatement("SELECT a_" + type + " FROM t WHERE a_" + type + " = ?")) {
            statement.execute("DELETE FROM t");
            insert.setArray(1, connection.createArrayOf(type, elements));
            insert.execute();
            find.setArray(1, connection.createArrayOf(type, elements));
            ResultSet found = find.executeQuery();
            assertThat(found.next()).isTrue();
            return found.getArray(1);
        }
    }

    @Test
    void javaArraysKeepTheirElementType() {
        DB.query("SELECT (?)[1] + 1", (Object) new LocalDate[] {LocalDate.of(2020, 2, 28)})
                .returns("2020-02-29");
        DB.query("SELECT (?)[2][1] - 1", (Object) new long[][] {{1}, {9007199254740994L}})
                .returns("9007199254740993");
        DB.query("SELECT ?, ?", new Object[] {1, "a"}, List.of(1, 2)).returns("[1,\"a\"]|[1,2]");
        DB.query("SELECT (?::date[])[1] + 1", List.of(LocalDate.of(2020, 2, 28)))
                .returns("2020-02-29");
    }

    @Test
    void getObjectGivesJsonTextUnlessAClassIsNamed() throws SQLException {
        try (Statement statement = DB.all().get(0).connection().createStatement();
                ResultSet result =
                        statement.executeQuery("SELECT ARRAY[1, 2], ARRAY[DATE '2020-02-29'], ARRAY[[1.50]]")) {
            result.next();
            assertThat(result.getMetaData().getColumnTypeName(1)).isEqualTo("JSON");
            assertThat(result.getMetaData().getColumnClassName(1)).isEqualTo(String.class.getName());
            assertThat(result.getObject(1)).isEqualTo("[1,2]");
            assertThat((Object) result.getObject(1, List.class)).isEqualTo(List.of(1L, 2L));
            assertThat(result.getObject(1, long[].class)).containsExactly(1, 2);
            assertThat(result.getObject(2, LocalDate[].class)).containsExactly(LocalDate.of(2020, 2, 29));
            assertThat(result.getObject(2, String[].class)).containsExactly("2020-02-29");
            assertThat(result.getArray(2).getBaseType()).isEqualTo(Types.DATE);
            assertThat(result.getObject(3, BigDecimal[][].class)[0]).containsExactly(new BigDecimal("1.50"));
        }
    }

    @Test
    void listingsNameTheType() throws SQLException {
        TestDatabase database = DB.all().get(0);
        Connection connection = database.connection();
        try (ResultSet column = connection.getMetaData().getColumns(null, database.name(), "t", "a_numeric");
                PreparedStatement query =
                        connection.prepareStatement("SELECT 1 FROM t WHERE id = ANY (?) AND a_date @> ?")) {
            column.next();
            assertThat(column.getInt("DATA_TYPE")).isEqualTo(Types.VARCHAR);
            assertThat(column.getString("TYPE_NAME")).isEqualTo("DECIMAL[]");
            assertThat(query.getParameterMetaData().getParameterTypeName(1)).isEqualTo("INTEGER[]");
            assertThat(query.getParameterMetaData().getParameterTypeName(2)).isEqualTo("DATE[]");
        }
        String types =
                "SELECT data_type, column_type FROM information_schema.columns WHERE table_schema = ? AND column_name = 'a_numeric'";
        assertThat(Answer.of(connection, types, database.name()).lines()).containsExactly("ARRAY|DECIMAL(25,2)[]");
    }
}
