package org.rethinksql.internal.migration.relational;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.migration.convert.UnreadableValue;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.model.Column;

/** A query whose rows arrive as they are read, on a connection that closes with it. */
public final class RowStream implements AutoCloseable {
    private static final int FETCH_SIZE = 1000;

    private final Connection connection;
    private final ResultSet rows;

    public RowStream(Connection connection, String sql) throws SQLException {
        this.connection = connection;
        try {
            // PostgreSQL streams only inside a transaction.
            connection.setAutoCommit(false);
            Statement statement = connection.createStatement();
            statement.setFetchSize(FETCH_SIZE);
            rows = statement.executeQuery(sql);
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    public ResultSet rows() {
        return rows;
    }

    /** The list that selects these columns for {@link #values}. */
    public static String selectList(Dialect dialect, String prefix, List<Column> columns) {
        return columns.stream()
                .map(column -> dialect.select(column, prefix + dialect.quote(column.name())))
                .collect(Collectors.joining(", "));
    }

    /** The next row, or null at the end. A value that no type of ours can hold is {@link UnreadableValue}. */
    public @Nullable Object @Nullable [] values(Dialect dialect, List<Column> columns) throws SQLException {
        if (!rows.next()) {
            return null;
        }
        @Nullable Object[] values = new Object[columns.size()];
        for (int i = 0; i < values.length; i++) {
            try {
                values[i] = dialect.read(rows, i + 1, columns.get(i));
            } catch (SQLException | SqlError e) {
                // If the connection has failed, getString throws too, so that failure is not taken for a bad value.
                values[i] = new UnreadableValue(rows.getString(i + 1));
            }
        }
        return values;
    }

    @Override
    public void close() throws SQLException {
        try (connection) {
            rows.getStatement().close();
            connection.rollback();
        }
    }
}
