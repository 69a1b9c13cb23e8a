package org.rethinksql.internal.shell;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Name;

/** Offers keywords, tables, and the columns of the tables that the statement names. */
final class NameCompleter implements Completer {
    private static final List<String> KEYWORDS = List.of(
            "SELECT DISTINCT FROM WHERE GROUP HAVING ORDER LIMIT OFFSET JOIN LEFT UNION BETWEEN INSERT INTO VALUES UPDATE DELETE CREATE ALTER DROP TABLE INDEX EXPLAIN DESCRIBE BEGIN COMMIT ROLLBACK"
                    .split(" ", -1));
    private static final Set<String> BEFORE_A_TABLE =
            Set.of("FROM", "JOIN", "INTO", "UPDATE", "TABLE", "DESCRIBE", "\\D");

    private final Connection connection;
    private @Nullable Map<String, List<String>> columnsByTable;

    NameCompleter(Connection connection) {
        this.connection = connection;
    }

    /** Drops the cached names, because the last statement may have changed the tables or the database. */
    void forget() {
        columnsByTable = null;
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        Set<String> names = new LinkedHashSet<>(tables().keySet());
        String before = line.wordIndex() == 0 ? "" : line.words().get(line.wordIndex() - 1);
        if (!BEFORE_A_TABLE.contains(before.toUpperCase(Locale.ROOT))) {
            List<String> named = names.stream()
                    .filter(table -> line.words().stream().anyMatch(table::equalsIgnoreCase))
                    .toList();
            for (String table : named.isEmpty() ? tables().keySet() : named) {
                names.addAll(tables().getOrDefault(table, List.of()));
            }
            names.addAll(KEYWORDS);
        }
        names.forEach(name -> candidates.add(new Candidate(name)));
    }

    private Map<String, List<String>> tables() {
        if (columnsByTable == null) {
            Map<String, List<String>> found = new TreeMap<>();
            try (ResultSet columns =
                    connection.getMetaData().getColumns(connection.getCatalog(), connection.getSchema(), "%", "%")) {
                while (columns.next()) {
                    found.computeIfAbsent(asSql(columns.getString("TABLE_NAME")), table -> new ArrayList<>())
                            .add(asSql(columns.getString("COLUMN_NAME")));
                }
            } catch (SQLException e) {
                // The next statement will report the fault; a message here would break the line being typed.
                return Map.of();
            }
            columnsByTable = found;
        }
        return columnsByTable;
    }

    private static String asSql(String name) {
        return name.matches("[\\p{L}_][\\p{L}\\d_]*") ? name : Name.quote(name);
    }
}
