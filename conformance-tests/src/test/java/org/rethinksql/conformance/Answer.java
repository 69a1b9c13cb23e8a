package org.rethinksql.conformance;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A whole result, in values that mean the same whichever driver read them. */
public record Answer(List<String> labels, List<List<Object>> rows) {
    /** Doubles summed in another order differ in their last digits. */
    private static final double TOLERANCE = 1e-11;

    private static final Set<String> ZONED_TYPES = Set.of("timestamptz", "TIMESTAMP WITH TIME ZONE");

    public static Answer of(Connection connection, String sql, Object... parameters) throws SQLException {
        if (parameters.length == 0) {
            try (Statement statement = connection.createStatement()) {
                return of(statement.executeQuery(sql));
            }
        }
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            return of(statement.executeQuery());
        }
    }

    public static Answer of(ResultSet result) throws SQLException {
        ResultSetMetaData columns = result.getMetaData();
        List<String> labels = new ArrayList<>();
        for (int column = 1; column <= columns.getColumnCount(); column++) {
            labels.add(columns.getColumnLabel(column));
        }
        List<List<Object>> rows = new ArrayList<>();
        while (result.next()) {
            Object[] row = new Object[labels.size()];
            for (int column = 1; column <= row.length; column++) {
                row[column - 1] = read(result, columns, column);
            }
            rows.add(Arrays.asList(row));
        }
        return new Answer(labels, rows);
    }

    /** Each row as text: {@code 1|Ada|NULL|2.5|true|2024-01-31T10:00Z}. Numbers have no trailing zeros. */
    public List<String> lines() {
        return rows.stream().map(Answer::line).toList();
    }

    /** How this differs from the expected answer, if it does. Exact values must be equal, and doubles very close. */
    public Optional<String> differenceFrom(Answer expected, boolean ordered) {
        if (labels.size() != expected.labels.size()) {
            return Optional.of("expected the columns " + expected.labels + " but got " + labels);
        }
        List<List<Object>> missing = without(expected.rows, rows);
        List<List<Object>> extra = without(rows, expected.rows);
        if (!missing.isEmpty() || !extra.isEmpty()) {
            return Optional.of("missing " + sample(missing) + ", unexpected " + sample(extra));
        }
        return IntStream.range(0, ordered ? rows.size() : 0)
                .filter(i -> !close(rows.get(i), expected.rows.get(i)))
                .mapToObj(i -> "out of order: row " + (i + 1) + " should be " + line(expected.rows.get(i)) + " but is "
                        + line(rows.get(i)))
                .findFirst();
    }

    private static Object read(ResultSet result, ResultSetMetaData columns, int column) throws SQLException {
        Object value = result.getObject(column);
        if (value == null || value instanceof Boolean || value instanceof String) {
            return value;
        }
        if (value instanceof Double || value instanceof Float) {
            return ((Number) value).doubleValue();
        }
        if (value instanceof Number) {
            return new BigDecimal(value.toString()).stripTrailingZeros();
        }
        if (value instanceof byte[] bytes) {
            return "\\x" + HexFormat.of().formatHex(bytes);
        }
        if (ZONED_TYPES.contains(columns.getColumnTypeName(column))) {
            return result.getObject(column, OffsetDateTime.class).withOffsetSameInstant(ZoneOffset.UTC);
        }
        return switch (columns.getColumnType(column)) {
            case Types.TIMESTAMP -> result.getObject(column, LocalDateTime.class);
            case Types.DATE -> result.getObject(column, LocalDate.class);
            case Types.TIME -> result.getObject(column, LocalTime.class);
            default -> result.getString(column);
        };
    }

    /** The rows that have no partner among the others. Equal rows pair off first, so that big results are quick. */
    private static List<List<Object>> without(List<List<Object>> rows, List<List<Object>> others) {
        Map<List<Object>, Integer> spare = new HashMap<>();
        others.forEach(row -> spare.merge(row, 1, Integer::sum));
        List<List<Object>> unequal = new ArrayList<>();
        for (List<Object> row : rows) {
            if (!take(spare, row)) {
                unequal.add(row);
            }
        }
        List<List<Object>> alone = new ArrayList<>();
        for (List<Object> row : unequal) {
            spare.keySet().stream()
                    .filter(other -> close(row, other))
                    .findFirst()
                    .ifPresentOrElse(partner -> take(spare, partner), () -> alone.add(row));
        }
        return alone;
    }

    private static boolean take(Map<List<Object>, Integer> counts, List<Object> row) {
        boolean present = counts.containsKey(row);
        counts.computeIfPresent(row, (key, count) -> count == 1 ? null : count - 1);
        return present;
    }

    private static boolean close(List<Object> left, List<Object> right) {
        return IntStream.range(0, left.size()).allMatch(i -> closeValues(left.get(i), right.get(i)));
    }

    private static boolean closeValues(Object left, Object right) {
        if (Objects.equals(left, right)) {
            return true;
        }
        if (left instanceof Number a && right instanceof Number b && (a instanceof Double || b instanceof Double)) {
            double size = Math.min(Math.abs(a.doubleValue()), Math.abs(b.doubleValue()));
            return Math.abs(a.doubleValue() - b.doubleValue()) <= TOLERANCE * size;
        }
        return false;
    }

    private static String sample(List<List<Object>> rows) {
        return rows.stream().limit(5).map(Answer::line).toList() + (rows.size() > 5 ? " of " + rows.size() : "");
    }

    private static String line(List<Object> row) {
        return row.stream().map(Answer::text).collect(Collectors.joining("|"));
    }

    /** One value as {@link #lines} writes it. */
    public static String text(Object value) {
        if (value instanceof Double number && Double.isFinite(number)) {
            return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
        }
        if (value instanceof BigDecimal number) {
            return number.toPlainString();
        }
        return value == null ? "NULL" : value.toString();
    }
}
