package org.rethinksql.conformance.keys;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;

/**
 * Asks a MySQL or MariaDB server for the weight of each character. As a program it writes the translator's weight files,
 * given a JDBC URL of MySQL 8, their folder, and the names of collations.
 */
final class WeightFiles {
    private static final String QUERY = """
            WITH RECURSIVE byte (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM byte WHERE i < 255)
            SELECT n, hex(weight_string(c COLLATE %2$s))
            FROM (SELECT n, convert(char(n USING utf32) USING %1$s) AS c
                  FROM (SELECT a.i * 65536 + b.i * 256 + c.i AS n FROM byte a, byte b, byte c WHERE a.i < %3$d) numbers
                  WHERE n NOT BETWEEN 55296 AND 57343) characters
            WHERE n = 63 OR hex(c) <> '3F'""";

    private WeightFiles() {}

    public static void main(String[] arguments) throws SQLException, IOException {
        try (Connection connection = DriverManager.getConnection(arguments[0])) {
            for (String collation : List.of(arguments).subList(2, arguments.length)) {
                try (OutputStream out =
                        new GZIPOutputStream(Files.newOutputStream(Path.of(arguments[1], collation + ".txt.gz")))) {
                    out.write(runs(read(connection, collation, 17)).getBytes(StandardCharsets.US_ASCII));
                }
            }
        }
    }

    /** The weights of each character of the collation's character set, in the first planes of Unicode. */
    static SortedMap<Integer, List<Integer>> read(Connection connection, String collation, int planes)
            throws SQLException {
        String characterSet = collation.substring(0, collation.indexOf('_'));
        int digits = characterSet.startsWith("utf8") ? 4 : 2;
        SortedMap<Integer, List<Integer>> weights = new TreeMap<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows =
                        statement.executeQuery(String.format(Locale.ROOT, QUERY, characterSet, collation, planes))) {
            while (rows.next()) {
                String hex = rows.getString(2);
                weights.put(
                        rows.getInt(1),
                        IntStream.range(0, hex.length() / digits)
                                .mapToObj(i -> Integer.parseInt(hex, i * digits, (i + 1) * digits, 16))
                                .toList());
            }
        }
        return weights;
    }

    private static String runs(SortedMap<Integer, List<Integer>> weights) {
        StringBuilder lines = new StringBuilder();
        int next = 0;
        for (int first : weights.keySet()) {
            if (first >= next) {
                int rising = length(weights, first, 1);
                int level = length(weights, first, 0);
                next = first + Math.max(rising, level);
                lines.append(String.format(Locale.ROOT, "%x %x %d", first, next - 1, rising > level ? 1 : 0));
                weights.get(first).forEach(weight -> lines.append(' ').append(Integer.toHexString(weight)));
                lines.append('\n');
            }
        }
        return lines.toString();
    }

    /** How many characters from the first on differ only in their last weight, which rises by a step. */
    private static int length(Map<Integer, List<Integer>> weights, int first, int step) {
        List<Integer> expected = new ArrayList<>(weights.get(first));
        int length = 0;
        while (expected.equals(weights.get(first + length))) {
            length++;
            if (!expected.isEmpty()) {
                expected.set(expected.size() - 1, expected.get(expected.size() - 1) + step);
            }
        }
        return length;
    }
}
