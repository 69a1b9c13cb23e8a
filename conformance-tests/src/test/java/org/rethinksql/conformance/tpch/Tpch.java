package org.rethinksql.conformance.tpch;

import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** TPC-H's tables and queries, from {@code io.trino.tpch}, over any JDBC connection. */
public final class Tpch {
    public static final int QUERIES = 22;
    /** The one scale that {@link #publishedAnswer} is for. */
    public static final double PUBLISHED_SCALE = 0.01;

    private static final int BATCH_ROWS = 5000;
    private static final Map<String, String> KEYS = Map.of(
            "customer", "c_custkey",
            "orders", "o_orderkey",
            "lineitem", "l_orderkey, l_linenumber",
            "part", "p_partkey",
            "partsupp", "ps_partkey, ps_suppkey",
            "supplier", "s_suppkey",
            "nation", "n_nationkey",
            "region", "r_regionkey");

    private Tpch() {}

    /** Creates and fills the eight tables, with primary keys and no other index, and the view of query 15. */
    public static void load(Connection connection, double scale) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (TpchTable<?> table : TpchTable.getTables()) {
                statement.execute(definition(table));
                fill(connection, table, scale);
            }
            statement.execute(statements(15).get(0));
        }
    }

    /** The SQL of query 1 to 22. */
    public static String query(int number) {
        List<String> statements = statements(number);
        return statements.get(statements.size() - 1);
    }

    /** The tables that a query names, itself or through its view. */
    public static List<String> tables(int number) {
        Set<String> words =
                Set.copyOf(List.of(String.join(" ", statements(number)).split("\\W+")));
        return KEYS.keySet().stream().filter(words::contains).toList();
    }

    /** The rows that come with the generator, as text. NULL is {@code null}. */
    public static List<List<String>> publishedAnswer(int number) {
        return resource("q" + number + ".result")
                .map(line -> List.of(line.split("\\|")))
                .toList();
    }

    private static List<String> statements(int number) {
        String script = resource("q" + number + ".sql").collect(Collectors.joining("\n"));
        return List.of(script.strip().split(";\\s*"));
    }

    private static Stream<String> resource(String name) {
        try (InputStream in = TpchTable.class.getResourceAsStream("queries/" + name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith("--"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String definition(TpchTable<?> table) {
        String columns = table.getColumns().stream()
                .map(column -> column.getColumnName() + " " + type(column) + " NOT NULL")
                .collect(Collectors.joining(", "));
        String name = table.getTableName();
        return "CREATE TABLE %s (%s, PRIMARY KEY (%s))".formatted(name, columns, KEYS.get(name));
    }

    private static String type(TpchColumn<?> column) {
        return switch (column.getType().getBase()) {
            case IDENTIFIER -> "BIGINT";
            case INTEGER -> "INTEGER";
            case DATE -> "DATE";
            case DOUBLE -> "DECIMAL(15,2)";
            case VARCHAR -> "VARCHAR(" + column.getType().getPrecision().orElseThrow() + ")";
        };
    }

    private static <E extends TpchEntity> void fill(Connection connection, TpchTable<E> table, double scale)
            throws SQLException {
        List<TpchColumn<E>> columns = table.getColumns();
        String marks = String.join(", ", Collections.nCopies(columns.size(), "?"));
        try (PreparedStatement insert =
                connection.prepareStatement("INSERT INTO " + table.getTableName() + " VALUES (" + marks + ")")) {
            int rows = 0;
            for (E row : table.createGenerator(scale, 1, 1)) {
                for (int i = 0; i < columns.size(); i++) {
                    insert.setObject(i + 1, value(columns.get(i), row));
                }
                insert.addBatch();
                if (++rows % BATCH_ROWS == 0) {
                    insert.executeBatch();
                }
            }
            insert.executeBatch();
        }
    }

    private static <E extends TpchEntity> Object value(TpchColumn<E> column, E row) {
        return switch (column.getType().getBase()) {
            case IDENTIFIER -> column.getIdentifier(row);
            case INTEGER -> column.getInteger(row);
            case DATE -> LocalDate.ofEpochDay(column.getDate(row));
            case DOUBLE -> BigDecimal.valueOf(Math.round(column.getDouble(row) * 100), 2);
            case VARCHAR -> column.getString(row);
        };
    }
}
