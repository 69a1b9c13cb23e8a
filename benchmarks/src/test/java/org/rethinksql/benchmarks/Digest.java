package org.rethinksql.benchmarks;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A checksum of a result that ignores the order of rows and columns, and is cheap enough to take while timed. */
final class Digest {
    private long rows;
    private long sum;

    static Digest of(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return new Digest().add(statement.executeQuery(sql));
        }
    }

    /** Reads every value. */
    Digest add(ResultSet result) throws SQLException {
        int width = result.getMetaData().getColumnCount();
        while (result.next()) {
            long row = 0;
            for (int column = 1; column <= width; column++) {
                row += hash(result.getObject(column));
            }
            addRow(row);
        }
        return this;
    }

    /** Adds a document as a row, or an array of them as rows. */
    void addDatum(Object datum) {
        if (datum instanceof List<?> documents) {
            documents.forEach(this::addDatum);
            return;
        }
        long row = 0;
        for (Object value : ((Map<?, ?>) datum).values()) {
            row += hash(value);
        }
        addRow(row);
    }

    long rows() {
        return rows;
    }

    private void addRow(long row) {
        rows++;
        sum += scramble(row);
    }

    private static long hash(Object value) {
        return scramble(
                value instanceof Number number
                        ? Double.doubleToLongBits(number.doubleValue())
                        : Objects.hashCode(value));
    }

    private static long scramble(long bits) {
        long spread = (bits ^ bits >>> 32) * 0x9E3779B97F4A7C15L;
        return spread ^ spread >>> 29;
    }

    @Override
    public String toString() {
        return rows + " rows, checksum " + Long.toHexString(sum);
    }
}
