package org.rethinksql.internal.migration.verify;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.relational.RowStream;
import org.rethinksql.internal.migration.store.Database;
import org.rethinksql.internal.value.Kind;

/** Reads a relational database's rows as the text that the store itself prints. */
record RowSide(Database database, boolean isSource) implements Side {
    @Override
    public void read(Mapping mapping, Sink sink) throws SQLException {
        Dialect dialect = database.dialect();
        for (int pair = 0; pair < mapping.pairs().size(); pair++) {
            CellFormatter cells = new CellFormatter(mapping.pairs().get(pair), mapping.escapeNul());
            Table table = isSource ? cells.pair().source() : cells.pair().target();
            String sql =
                    "SELECT " + table.columns().stream().map(this::expression).collect(Collectors.joining(", "))
                            + " FROM " + dialect.quote(table.name())
                            + (isSource && mapping.where() != null ? " WHERE " + mapping.where() : "");
            try (RowStream stream = new RowStream(database.borrow(), sql)) {
                while (stream.rows().next()) {
                    List<String> row = new ArrayList<>(cells.width());
                    for (int i = 0; i < cells.width(); i++) {
                        row.add(cells.canonical(
                                value(stream.rows(), i + 1, table.columns().get(i)), i, isSource));
                    }
                    sink.accept(pair, row, Map.of());
                }
            }
        }
    }

    private String expression(Column column) {
        String name = database.dialect().quote(column.name());
        if (column.kind() == Kind.VARBINARY) {
            return name;
        }
        return switch (database.dialect().name()) {
            case "PostgreSQL" -> column.typeName().endsWith("[]") ? "array_to_json(" + name + ")" : name;
            case "MySQL" ->
                column.kind() == Kind.BOOLEAN || column.kind() == Kind.DOUBLE
                        ? name + " * 1e0"
                        : column.kind() == Kind.VARCHAR ? name : "CONCAT(" + name + ")";
            case "H2" -> column.typeName().endsWith("ARRAY") ? "JSON_ARRAY(" + name + ")" : name;
            default -> name;
        };
    }

    private @Nullable Object value(ResultSet row, int index, Column column) throws SQLException {
        String store = database.dialect().name();
        if (store.equals("SQLite")) {
            Object value = row.getObject(index);
            return value instanceof Integer || value instanceof Long ? new BigDecimal(value.toString()) : value;
        } else if (column.kind() == Kind.VARBINARY) {
            return row.getBytes(index);
        }
        String text = row.getString(index);
        if (text == null) {
            return null;
        } else if (column.type().equals(Column.SINGLE)) {
            return NumberOutput.toString((float) Double.parseDouble(text), true);
        } else if (store.equals("H2") && column.typeName().endsWith("ARRAY")) {
            return text.equals("[]") ? null : text.substring(1, text.length() - 1);
        }
        boolean exact = (column.kind().isInteger() || column.kind() == Kind.DECIMAL)
                && Character.isDigit(text.charAt(text.length() - 1));
        return exact ? new BigDecimal(text) : text;
    }
}
