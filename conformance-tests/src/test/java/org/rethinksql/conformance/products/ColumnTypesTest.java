package org.rethinksql.conformance.products;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.rethinksql.conformance.TestDatabases;

/** Each type has the code, the name, the size and the Java class that the mode's driver gives it. */
class ColumnTypesTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("types");

    /** A declaration and a value, then what Connector/J 8.4 reports on MySQL 8.4. MariaDB's driver has other classes. */
    private static final String MYSQL = """
            tinyint | 5 | -6 | TINYINT | 3 | Integer
            tinyint(1) | 1 | -7 | BIT | 1 | Boolean
            boolean | 0 | -7 | BIT | 1 | Boolean
            tinyint unsigned | 200 | -6 | TINYINT UNSIGNED | 3 | Integer
            smallint | 5 | 5 | SMALLINT | 5 | Integer
            smallint unsigned | 5 | 5 | SMALLINT UNSIGNED | 5 | Integer
            mediumint | 5 | 4 | MEDIUMINT | 7 | Integer
            mediumint unsigned | 5 | 4 | MEDIUMINT UNSIGNED | 8 | Integer
            int | 5 | 4 | INT | 10 | Integer
            int(5) zerofill | 5 | 4 | INT UNSIGNED | 10 | Long
            int unsigned | 5 | 4 | INT UNSIGNED | 10 | Long
            bigint | 5 | -5 | BIGINT | 19 | Long
            bigint unsigned | 5 | -5 | BIGINT UNSIGNED | 20 | BigInteger
            decimal | 5 | 3 | DECIMAL | 10 | BigDecimal
            decimal(8,2) | 1.5 | 3 | DECIMAL | 8 | BigDecimal
            decimal(8,2) unsigned | 1.5 | 3 | DECIMAL UNSIGNED | 8 | BigDecimal
            float | 1.1 | 7 | FLOAT | 12 | Float
            double | 1.5 | 8 | DOUBLE | 22 | Double
            bit(1) | 1 | -7 | BIT | 1 | Boolean
            bit(12) | 258 | -7 | BIT | 12 | byte[]
            year | 2020 | 91 | YEAR | 4 | Date
            date | '2020-01-02' | 91 | DATE | 10 | Date
            time | '10:11:12' | 92 | TIME | 8 | Time
            time(3) | '10:11:12.5' | 92 | TIME | 12 | Time
            datetime | '2020-01-02 10:11:12' | 93 | DATETIME | 19 | LocalDateTime
            datetime(6) | '2020-01-02 10:11:12.5' | 93 | DATETIME | 26 | LocalDateTime
            timestamp null | '2020-01-02 10:11:12' | 93 | TIMESTAMP | 19 | Timestamp
            char(5) | '12' | 1 | CHAR | 5 | String
            varchar(20) | 'abc' | 12 | VARCHAR | 20 | String
            varchar(9) | 'true' | 12 | VARCHAR | 9 | String
            tinytext | 'a' | 12 | TINYTEXT | 255 | String
            text | 'a' | -1 | TEXT | 65535 | String
            mediumtext | 'a' | -1 | MEDIUMTEXT | 16777215 | String
            longtext | 'a' | -1 | LONGTEXT | 2147483647 | String
            binary(2) | 'ab' | -2 | BINARY | 2 | byte[]
            varbinary(9) | '12' | -3 | VARBINARY | 9 | byte[]
            tinyblob | 'a' | -3 | TINYBLOB | 255 | byte[]
            blob | 'a' | -4 | BLOB | 65535 | byte[]
            mediumblob | 'a' | -4 | MEDIUMBLOB | 16777215 | byte[]
            longblob | 'a' | -4 | LONGBLOB | 2147483647 | byte[]
            enum('a','bcd') | 'a' | 1 | ENUM | 3 | String
            set('a','bcd') | 'a' | 1 | SET | 5 | String
            json | '{"a":1}' | -1 | JSON | 1073741824 | String""";

    private static final String POSTGRESQL = """
            bool | true; smallint | 5; int | 5; serial | 5; bigserial | 5; bigint | 5; numeric | 1.5; numeric(8,2) | 1.5
            real | 1.5; float8 | 1.5; bit(1) | '1'; varbit(3) | '10'; char(5) | 'a'; varchar(20) | 'a'; varchar | 'a'; text | 'a'
            bytea | 'a'; date | '2020-01-02'; time | '10:11'; time(3) | '10:11'; timestamp | '2020-01-02'; interval | '1 day'
            timestamp(3) | '2020-01-02'; timestamptz | '2020-01-02'; json | '1'; jsonb | '1'
            uuid | '00000000-0000-0000-0000-000000000001'""";

    private static List<String> describe(Connection connection, String table, List<String> types) throws SQLException {
        List<String> columns = new ArrayList<>();
        List<String> values = new ArrayList<>();
        for (String type : types) {
            String[] parts = type.split(" \\| ", -1);
            columns.add("c" + columns.size() + " " + parts[0]);
            values.add(parts[1]);
        }
        execute(
                connection,
                "CREATE TABLE " + table + " (" + String.join(", ", columns) + ")",
                "INSERT INTO " + table + " VALUES (" + String.join(", ", values) + ")");
        ResultSet listed =
                connection.getMetaData().getColumns(connection.getCatalog(), connection.getSchema(), table, null);
        ResultSet row = connection.createStatement().executeQuery("SELECT * FROM " + table);
        row.next();
        List<String> described = new ArrayList<>();
        for (int i = 0; listed.next(); i++) {
            assertThat(row.getMetaData().getColumnType(i + 1)).isEqualTo(listed.getInt("DATA_TYPE"));
            described.add(String.join(
                    " | ",
                    types.get(i).split(" \\| ", -1)[0],
                    values.get(i),
                    listed.getString("DATA_TYPE"),
                    listed.getString("TYPE_NAME"),
                    listed.getString("COLUMN_SIZE"),
                    row.getObject(i + 1).getClass().getSimpleName()));
        }
        return described;
    }

    @Test
    void asInPgjdbc() throws SQLException {
        List<String> types = List.of(POSTGRESQL.split("; |\n"));
        try (Connection ours = DB.all().get(0).connect("mode=postgresql")) {
            assertThat(describe(ours, "of_postgresql", types))
                    .containsExactlyElementsOf(describe(DB.postgres().connection(), "of_postgresql", types));
        }
    }

    @Test
    void asInConnectorJ() throws SQLException {
        try (Connection ours = DB.all().get(0).connect("mode=mysql")) {
            assertThat(describe(ours, "of_mysql", MYSQL.lines().toList()))
                    .containsExactlyElementsOf(MYSQL.lines().toList());
            assertThat(lines(ours.getMetaData().getTypeInfo(), "TYPE_NAME")).contains("INT", "DATETIME", "LONGTEXT");
        }
    }

    @Test
    void mysqlGettersConvertAsConnectorJDoes() throws SQLException {
        try (Connection ours = DB.all().get(0).connect("mode=mysql")) {
            Statement streaming = ours.createStatement();
            streaming.setFetchSize(Integer.MIN_VALUE);
            ResultSet row = streaming.executeQuery(
                    "SELECT 1 = 1, 5, '1.5', '', 'Y', 'abc', x'41', -2, TIMEDIFF('10:00:00', '08:30:00')");
            row.next();
            assertThat(row.getObject(1)).isEqualTo(1L);
            assertThat(row.getString(1)).isEqualTo("1");
            assertThat(row.getMetaData().getColumnType(1)).isEqualTo(Types.BIGINT);
            assertThat(List.of(row.getBoolean(2), row.getBoolean(4), row.getBoolean(5), row.getBoolean(8)))
                    .containsExactly(true, false, true, false);
            assertThat(List.of(row.getInt(3), row.getInt(4))).containsExactly(1, 0);
            assertThat(row.getString(7)).isEqualTo("A");
            assertThat(row.getTime(9)).hasToString("01:30:00");
            fails("22018", () -> row.getInt(6), "abc");
        }
    }
}
