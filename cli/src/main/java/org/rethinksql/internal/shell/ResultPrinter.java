package org.rethinksql.internal.shell;

import java.io.IOException;
import java.io.Writer;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.JsonText;

/** Prints a result as it is read. */
public final class ResultPrinter {
    private static final int ROWS_THAT_SET_WIDTHS = 1000;
    private static final Pattern JSON_NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");
    private static final Pattern FORMULA = Pattern.compile("\\s*[-=+@]|[\t\r]");

    private final Writer out;
    private final Format format;
    private final boolean raw;

    private enum Style {
        NUMBER,
        BOOLEAN,
        BINARY,
        JSON,
        TEXT
    }

    /** With {@code raw}, CSV text that looks like a formula is left as it is. */
    public ResultPrinter(Writer out, Format format, boolean raw) {
        this.out = out;
        this.format = format;
        this.raw = raw;
    }

    /**
     * Prints every row, and gives their number.
     *
     * @param live whether the next row may be long in coming, so that none may be held back
     */
    public long print(ResultSet rows, boolean live) throws SQLException, IOException {
        ResultSetMetaData columns = rows.getMetaData();
        List<String> labels = new ArrayList<>();
        List<Style> styles = new ArrayList<>();
        for (int i = 1; i <= columns.getColumnCount(); i++) {
            labels.add(columns.getColumnLabel(i));
            styles.add(styleOf(columns, i));
        }
        Layout layout = switch (format) {
            case TABLE -> new TableLayout(labels, styles, live ? 1 : ROWS_THAT_SET_WIDTHS);
            case CSV -> csv(labels, styles);
            case JSON, JSONL -> new JsonLayout(labels, styles);
        };
        long count = 0;
        for (; rows.next(); count++) {
            List<@Nullable String> cells = new ArrayList<>(styles.size());
            for (Style style : styles) {
                cells.add(text(rows, cells.size() + 1, style));
            }
            layout.row(cells);
            if (live) {
                out.flush();
            }
        }
        layout.end();
        out.flush();
        return count;
    }

    private static Style styleOf(ResultSetMetaData columns, int column) throws SQLException {
        return switch (columns.getColumnType(column)) {
            case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT -> Style.NUMBER;
            case Types.DECIMAL, Types.NUMERIC, Types.REAL, Types.FLOAT, Types.DOUBLE -> Style.NUMBER;
            case Types.BOOLEAN -> Style.BOOLEAN;

            case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> Style.BINARY;
            default ->
                switch (String.valueOf(columns.getColumnTypeName(column)).toLowerCase(Locale.ROOT)) {
                    case "json", "jsonb" -> Style.JSON;
                    case "bool" -> Style.BOOLEAN;
                    default -> Style.TEXT;
                };
        };
    }

    private static @Nullable String text(ResultSet rows, int column, Style style) throws SQLException {
        if (style == Style.BINARY) {
            byte[] bytes = rows.getBytes(column);
            return bytes == null ? null : new Bytes(bytes).toString();
        } else if (style == Style.BOOLEAN) {
            return truth(rows.getObject(column));
        }
        return rows.getString(column);
    }

    /** SQLite's BOOLEAN may hold anything, such as 't', which its driver would read as false. */
    private static @Nullable String truth(@Nullable Object value) {
        if (value == null) {
            return null;
        }
        return value.equals(1) ? "true" : value.equals(0) ? "false" : value.toString();
    }

    private interface Layout {
        void row(List<@Nullable String> cells) throws IOException;

        default void end() throws IOException {}
    }

    private Layout csv(List<String> labels, List<Style> styles) throws IOException {
        out.write(labels.stream().map(label -> csvField(label, Style.TEXT)).collect(Collectors.joining(",", "", "\n")));
        return cells -> {
            for (int i = 0; i < cells.size(); i++) {
                out.write(csvField(cells.get(i), styles.get(i)));
                out.write(i + 1 < cells.size() ? ',' : '\n');
            }
        };
    }

    /** NULL is an empty field, and empty text is {@code ""}, as PostgreSQL writes them. */
    private String csvField(@Nullable String cell, Style style) {
        if (cell == null) {
            return "";
        }
        boolean number = style == Style.NUMBER && JSON_NUMBER.matcher(cell).matches();
        String text = !raw && !number && FORMULA.matcher(cell).lookingAt() ? "'" + cell : cell;
        boolean quoted = text.isEmpty() || text.chars().anyMatch(c -> ",;\"\r\n\t".indexOf(c) >= 0);
        return quoted ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    private final class TableLayout implements Layout {
        private final List<String> labels;
        private final List<Style> styles;
        private final int rowsToHold;
        private final List<List<String>> held = new ArrayList<>();
        private @Nullable TextTable table;

        TableLayout(List<String> labels, List<Style> styles, int rowsToHold) {
            this.labels = labels;
            this.styles = styles;
            this.rowsToHold = rowsToHold;
        }

        @Override
        public void row(List<@Nullable String> cells) throws IOException {
            held.add(cells.stream()
                    .map(cell -> Objects.requireNonNullElse(cell, "NULL"))
                    .toList());
            if (table != null || held.size() == rowsToHold) {
                end();
            }
        }

        @Override
        public void end() throws IOException {
            if (table == null) {
                table = new TextTable(labels, i -> styles.get(i) == Style.NUMBER, held);
                out.write(table.header() + "\n");
            }
            for (List<String> row : held) {
                out.write(table.line(row) + "\n");
            }
            held.clear();
        }
    }

    private final class JsonLayout implements Layout {
        private final List<String> keys = new ArrayList<>();
        private final List<Style> styles;
        private boolean first = true;

        JsonLayout(List<String> labels, List<Style> styles) {
            this.styles = styles;
            // Readers of JSON keep only one of two equal keys, so a repeated label gets a number.
            Set<String> taken = new HashSet<>(labels);
            Set<String> seen = new HashSet<>();
            for (String label : labels) {
                String key = label;
                if (!seen.add(label)) {
                    for (int n = 2; !taken.add(key); n++) {
                        key = label + "_" + n;
                    }
                }
                keys.add(JsonText.write(key) + ":");
            }
        }

        @Override
        public void row(List<@Nullable String> cells) throws IOException {
            StringJoiner object = new StringJoiner(",", "{", "}");
            for (int i = 0; i < cells.size(); i++) {
                object.add(keys.get(i) + value(cells.get(i), styles.get(i)));
            }
            out.write(format == Format.JSONL ? object + "\n" : (first ? "[\n" : ",\n") + object);
            first = false;
        }

        private static String value(@Nullable String cell, Style style) {
            if (cell == null) {
                return "null";
            }
            return switch (style) {
                case BOOLEAN -> cell.equals("true") || cell.equals("false") ? cell : JsonText.write(cell);
                case JSON -> cell.replace('\n', ' ').replace('\r', ' ');
                case NUMBER -> JSON_NUMBER.matcher(cell).matches() ? cell : JsonText.write(cell);
                case BINARY, TEXT -> JsonText.write(cell);
            };
        }

        @Override
        public void end() throws IOException {
            if (format == Format.JSON) {
                out.write(first ? "[]\n" : "\n]\n");
            }
        }
    }
}
