package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.TableIndex;
import org.rethinksql.internal.schema.TableSchema;

/** Lists a table's keys and indexes, whether RethinkDB has them or only its declaration does. */
final class TableIndexes {
    private TableIndexes() {}

    /** The primary key comes first. */
    static List<TableIndex> of(TableSchema table, String primaryKeyName) {
        List<TableIndex> all = new ArrayList<>();
        if (!table.isStored()) {
            return all;
        } else if (!primaryKey(table).isEmpty()) {
            all.add(new TableIndex(primaryKeyName, true, new ArrayList<>(primaryKey(table)), null));
        }
        Set<String> listed = new HashSet<>();
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.Unique key && listed.add(key.name()) && !key.primary()) {
                all.add(new TableIndex(key.name(), true, new ArrayList<>(key.columns()), null));
            } else if (constraint instanceof Constraint.ExpressionIndex index && listed.add(index.name())) {
                List<@Nullable String> parts = new ArrayList<>();
                index.keys()
                        .forEach(
                                key -> parts.add(Objects.requireNonNullElse(IndexKeys.column(table, key), key.text())));
                all.add(new TableIndex(index.name(), index.unique(), parts, index.where()));
            }
        }
        for (IndexSchema index : table.indexes()) {
            if (!listed.contains(index.name()) && !index.name().startsWith(Inference.RESERVED_PREFIX)) {

                all.add(new TableIndex(index.name(), false, columnsOf(table, index), null));
            }
        }
        return all;
    }

    private static List<@Nullable String> columnsOf(TableSchema table, IndexSchema index) {
        List<@Nullable String> names = new ArrayList<>();
        for (List<String> path : index.paths()) {
            names.add(table.columns().stream()
                    .filter(column -> column.path().equals(path))
                    .map(ColumnSchema::name)
                    .findFirst()
                    .orElse(null));
        }
        if (names.isEmpty()) {
            names.add(null);
        }
        return names;
    }

    /** The columns of the primary key, also of a deferrable one. */
    static List<String> primaryKey(TableSchema table) {
        return deferrableKey(table).map(Constraint.Unique::columns).orElse(table.primaryKey());
    }

    static String primaryKeyName(Metadata metadata, TableSchema table) {
        return deferrableKey(table).map(Constraint.Unique::name).orElseGet(() -> metadata.primaryKeyName(table));
    }

    private static Optional<Constraint.Unique> deferrableKey(TableSchema table) {
        return table.constraints().stream()
                .filter(Constraint.Unique.class::isInstance)
                .map(Constraint.Unique.class::cast)
                .filter(Constraint.Unique::primary)
                .findFirst();
    }
}
