package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.TableOptions;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;

/**
 * An index as MySQL lists it.
 *
 * @param parts its columns, or expressions in parentheses
 * @param prefixes the length of each part's prefix, or 0. Empty if none has one.
 */
public record MySqlKey(String name, boolean unique, List<String> parts, List<Integer> prefixes) {
    static final String PRIMARY = "PRIMARY";

    /** The primary key, then the unique keys, then the other indexes. */
    public static List<MySqlKey> of(TableSchema table) {
        List<MySqlKey> keys = new ArrayList<>();
        if (!table.primaryKey().isEmpty()) {
            keys.add(new MySqlKey(PRIMARY, true, table.primaryKey(), List.of()));
        }
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.Unique key) {
                keys.add(new MySqlKey(key.primary() ? PRIMARY : key.name(), true, key.columns(), key.prefixes()));
            } else if (constraint instanceof Constraint.ExpressionIndex index) {
                keys.add(new MySqlKey(
                        index.name(),
                        index.unique(),
                        Lists.map(
                                index.keys(),
                                key -> Objects.requireNonNullElse(IndexKeys.column(table, key), "(" + key + ")")),
                        List.of()));
            }
        }
        List<String> recorded = Lists.map(
                Lists.filter(table.constraints(), each -> !(each instanceof Constraint.ForeignKey)), Constraint::name);
        for (IndexSchema index : table.indexes()) {
            if (!index.paths().isEmpty()
                    && !recorded.contains(index.name())
                    && !index.name().startsWith(Inference.RESERVED_PREFIX)) {
                keys.add(new MySqlKey(
                        index.name(),
                        false,
                        Lists.map(index.paths(), path -> String.join(".", path)),
                        TableOptions.of(table).prefixes().getOrDefault(index.name(), List.of())));
            }
        }
        keys.sort(Comparator.comparing(key -> key.rank(table)));
        return keys;
    }

    private int rank(TableSchema table) {
        if (name.equals(PRIMARY) || !unique) {
            return unique ? 0 : 3;
        }
        return isRequired(table) ? 1 : 2;
    }

    /** Whether all its parts are whole columns that are NOT NULL. */
    private boolean isRequired(TableSchema table) {
        return prefixes.isEmpty()
                && parts.stream()
                        .allMatch(part -> table.columns().stream()
                                .anyMatch(column -> column.name().equals(part) && !column.nullable()));
    }

    int prefix(int part) {
        return prefixes.isEmpty() ? 0 : prefixes.get(part);
    }

    /** PRI, UNI, MUL or nothing. In a table with no primary key, the first unique key that takes no NULL counts as one. */
    public static String mark(TableSchema table, List<MySqlKey> keys, String column) {
        if (!keys.isEmpty() && keys.get(0).parts.contains(column) && keys.get(0).rank(table) < 2) {
            return "PRI";
        }
        List<MySqlKey> led = Lists.filter(keys, key -> key.parts.get(0).equals(column));
        if (led.stream().anyMatch(key -> key.unique && key.parts.size() == 1)) {
            return "UNI";
        }
        return led.isEmpty() ? "" : "MUL";
    }
}
