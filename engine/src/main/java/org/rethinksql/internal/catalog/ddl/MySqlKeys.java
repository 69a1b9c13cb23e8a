package org.rethinksql.internal.catalog.ddl;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** MySQL's rules for the names of keys, and for what a change to a table does to them. */
final class MySqlKeys {
    static final String PRIMARY = "PRIMARY";

    private MySqlKeys() {}

    /** The name of an unnamed index: its first column, with a number if that is taken. */
    static String indexName(String column, Collection<String> taken) {
        String name = column;
        for (int i = 2; has(taken, name) || name.equalsIgnoreCase(PRIMARY); i++) {
            name = column + "_" + i;
        }
        return name;
    }

    /** The name of an unnamed foreign key or check, such as {@code orders_ibfk_1}. */
    static String numbered(TableDefinitionBuilder table, String kind) {
        String stem = table.name.name() + "_" + kind + "_";
        long last = table.constraints.stream()
                .map(Constraint::name)
                .filter(name -> name.matches(Pattern.quote(stem) + "\\d{1,9}"))
                .mapToLong(name -> Long.parseLong(name.substring(stem.length())))
                .max()
                .orElse(0);
        return stem + (last + 1);
    }

    private static boolean has(Collection<String> names, String name) {
        return names.stream().anyMatch(name::equalsIgnoreCase);
    }

    /** RethinkDB gives the name of the key field to its primary index, so only the declaration can have an index of that name. */
    static void recordIndexNamedAsKey(TableDefinitionBuilder table) {
        for (IndexSchema index : List.copyOf(table.indexes)) {
            if (index.name().equals(table.keyField())) {
                table.indexes.remove(index);
                if (!has(Lists.map(table.constraints, Constraint::name), index.name())) {
                    List<StoredSql> keys =
                            Lists.map(index.paths(), path -> new StoredSql(Name.quote(path.get(0)), SqlMode.NATIVE));
                    table.constraints.add(new Constraint.ExpressionIndex(index.name(), false, keys, null));
                }
            }
        }
    }

    /** A table has at most one AUTO_INCREMENT column, and it is in a key. */
    static void checkAutoIncrement(TableDefinitionBuilder table) {
        List<TableDefinitionBuilder.Column> numbered = Lists.filter(table.columns, column -> column.sequence != null);
        for (TableDefinitionBuilder.Column column : numbered) {
            boolean keyed = table.primaryKey.contains(column.name)
                    || table.indexes.stream().anyMatch(index -> index.paths().contains(List.of(column.name)));
            if (table.newSequences.containsKey(column.sequence) && (numbered.size() > 1 || !keyed)) {
                throw new SqlError(
                        SqlState.INVALID_AUTO_COLUMN,
                        "Table " + table.name + " can have one AUTO_INCREMENT column, and it must be in a key");
            }
        }
    }

    /** Takes a column that is being dropped out of each key that has others too. */
    static void removeFromKeys(TableDefinitionBuilder table, String column) {
        for (Constraint constraint : table.constraints) {
            if (constraint instanceof Constraint.ForeignKey key && key.columns().contains(column)) {
                throw new SqlError(
                        SqlState.DEPENDENT_OBJECTS_EXIST,
                        "Foreign key \"" + key.name() + "\" needs column \"" + column + "\". Drop that key first");
            }
        }
        if (table.primaryKey.size() > 1) {
            table.primaryKey.remove(column);
        }
        table.constraints.replaceAll(constraint -> {
            if (!(constraint instanceof Constraint.Unique key)
                    || key.columns().size() < 2
                    || !key.columns().contains(column)) {
                return constraint;
            }
            table.unchecked.add(key.name());
            int place = key.columns().indexOf(column);
            return new Constraint.Unique(
                    key.name(),
                    without(key.columns(), place),
                    without(key.prefixes(), place),
                    key.nullsEqual(),
                    key.deferral(),
                    key.primary());
        });
        table.indexes.replaceAll(index -> {
            int place = index.paths().indexOf(List.of(column));
            if (place < 0 || index.paths().size() < 2) {
                return index;
            }
            table.prefixes.computeIfPresent(index.name(), (name, lengths) -> without(lengths, place));
            return Indexes.on(index.name(), without(index.paths(), place));
        });
    }

    private static <T> List<T> without(List<T> items, int place) {
        return IntStream.range(0, items.size())
                .filter(i -> i != place)
                .mapToObj(items::get)
                .toList();
    }

    /** The prefixes of a key, with 0 for each that is its whole column. Empty if all are. */
    static List<Integer> prefixes(TableDefinitionBuilder table, List<String> columns, List<Integer> written) {
        List<Integer> lengths = new ArrayList<>();
        for (int i = 0; i < written.size(); i++) {
            SqlType type = table.column(columns.get(i)).type;
            int length = written.get(i);
            boolean string = type.kind() == Kind.VARCHAR || type.kind() == Kind.VARBINARY;
            if (length > 0 && (!string || (type.precision() != SqlType.ANY && length > type.precision()))) {
                throw new SqlError(
                        SqlState.INVALID_TABLE_DEFINITION,
                        "Column \"" + columns.get(i) + "\" is " + type + ", which has no prefix of " + length);
            }
            lengths.add(length == type.precision() ? 0 : length);
        }
        return lengths.stream().anyMatch(length -> length > 0) ? List.copyOf(lengths) : List.of();
    }
}
