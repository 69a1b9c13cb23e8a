package org.rethinksql.internal.migration.rethink;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.access.DeclaredSchema;
import org.rethinksql.internal.access.SchemaInference;
import org.rethinksql.internal.access.TableInfo;
import org.rethinksql.internal.migration.convert.Flattener;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.store.Source;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.FoldedIndex;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.SqlType;

/** What the documents of one table have shown about its columns. */
final class TableProfile {
    private final TableName name;
    private final TableInfo stored;
    private final @Nullable TableSchema declared;
    private final @Nullable Flattener declaredFields;
    private final SchemaInference inference;
    private boolean hasOtherFields;
    private long rows;

    TableProfile(TableInfo stored, @Nullable TableSchema declared) {
        this.stored = stored;
        this.declared = declared;
        name = stored.name();
        inference = new SchemaInference(stored);
        if (declared == null) {
            declaredFields = null;
        } else {
            Table table = TableSchemas.table(declared, Map.of(), warning -> {});
            List<Mapping.Pair> pairs = List.of(new Mapping.Pair(table, table, null));
            declaredFields =
                    new Flattener(new Mapping(Mapping.Flow.FROM_DECLARED, stored.keyField(), pairs, null, false, 0));
        }
    }

    /** Takes a document into account, and tells whether the description may have changed. */
    boolean add(Map<?, ?> document) {
        rows++;
        if (declaredFields == null) {
            return inference.add(document);
        }
        boolean first = !hasOtherFields && !declaredFields.otherFields(document).isEmpty();
        hasOtherFields |= first;
        return first;
    }

    TableInfo stored() {
        return stored;
    }

    @Nullable
    TableSchema declared() {
        return declared;
    }

    /** The table and its child tables, as the driver would show them. */
    List<TableSchema> schemas(Collection<String> takenNames) {
        if (declared != null) {
            return List.of(declared);
        } else if (inference.hasTooManyFields()) {
            throw new Failure(
                    name.name() + " has more fields than a table can have columns. Leave it out with --exclude");
        }
        return inference.tables(takenNames);
    }

    Source.Description describe(
            List<TableSchema> schemas,
            Function<TableSchema, List<Constraint.ForeignKey>> suggestions,
            Map<String, DeclaredSchema.Counter> counters,
            boolean showHiddenKey,
            @Nullable Entry earlier,
            Consumer<String> warnings) {
        List<Table> tables = new ArrayList<>();
        for (TableSchema schema : schemas) {
            Table table = withUnknownTypes(TableSchemas.table(schema, counters, warnings));
            List<Table.ForeignKey> keys = new ArrayList<>(table.foreignKeys());
            if (declared == null) {
                suggestions.apply(schema).forEach(key -> keys.add(TableSchemas.foreignKey(key, true)));
            }
            tables.add(table.withForeignKeys(keys));
        }
        addIndexes(tables, warnings);
        tables.set(0, withExtraColumns(tables.get(0), showHiddenKey, warnings));
        Mapping.Flow flow = declared == null ? Mapping.Flow.FROM_INFERRED : Mapping.Flow.FROM_DECLARED;
        return new Source.Description(flow, stored.keyField(), tables, rows, earlier);
    }

    /** Gives UNKNOWN to a field that was always null. The driver's MIXED would make it JSON for good. */
    private Table withUnknownTypes(Table table) {
        Set<List<?>> empty = declared == null ? inference.nullOnlyPaths() : Set.of();
        List<Column> columns = new ArrayList<>();
        for (Column column : table.columns()) {
            List<@Nullable String> path = new ArrayList<>();
            for (List<String> array : table.arrays()) {
                path.addAll(array);
                path.add(null);
            }
            path.addAll(column.path());
            boolean unknown = column.role() == Column.Role.FIELD && empty.contains(path);
            columns.add(unknown ? column.withType(SqlType.UNKNOWN, column.typeName()) : column);
        }
        return table.withColumns(columns);
    }

    private Table withExtraColumns(Table table, boolean showHiddenKey, Consumer<String> warnings) {
        List<Column> columns = new ArrayList<>(table.columns());
        List<String> key = table.primaryKey();
        List<String> names = new ArrayList<>(table.columnNames());
        if (key.isEmpty() && showHiddenKey) {
            key = List.of(SchemaInference.unusedName(stored.keyField(), names));
            names.addAll(key);
            columns.add(Column.of(key.get(0), SqlType.VARCHAR, Column.Role.FIELD, List.of(stored.keyField())));
        }
        if (hasOtherFields) {
            String column = SchemaInference.unusedName("other_fields", names);
            columns.add(Column.of(column, SqlType.JSON, Column.Role.OTHER_FIELDS, List.of()));
            warnings.accept(
                    table.name() + " has fields that its declaration lacks. They go to the JSON column " + column);
        }
        return new Table(
                table.name(),
                List.of(),
                columns,
                key,
                table.indexes(),
                table.foreignKeys(),
                table.checks(),
                table.comment());
    }

    /** Adds the source's indexes. An index on an array's elements goes on the child table. */
    private void addIndexes(List<Table> tables, Consumer<String> warnings) {
        for (TableInfo.Index storedIndex : stored.indexes()) {
            if (FoldedIndex.isOne(storedIndex.schema())) {
                continue;
            }
            IndexSchema index = storedIndex.schema();
            boolean placed = false;
            for (int i = 0; i < tables.size(); i++) {
                Table table = tables.get(i);
                List<List<String>> paths = index.multi() ? List.of(List.of()) : index.paths();
                List<String> columns =
                        paths.stream().flatMap(path -> columnAt(table, path)).toList();
                boolean belongsHere =
                        index.multi() ? !index.compound() && table.arrays().equals(index.paths()) : i == 0;
                if (belongsHere && !index.paths().isEmpty() && columns.size() == paths.size()) {
                    placed = true;
                    // The driver keeps an index for each UNIQUE constraint, which the target has anyway.
                    if (table.indexes().stream()
                            .noneMatch(
                                    known -> known.unique() && known.columns().equals(columns))) {
                        List<Table.Index> indexes = new ArrayList<>(table.indexes());
                        indexes.add(new Table.Index(
                                declared == null ? table.name() + "_" + index.name() + "_idx" : index.name(),
                                columns,
                                false));
                        tables.set(i, table.withConstraints(indexes, table.foreignKeys(), table.checks()));
                    }
                }
            }
            if (!placed) {
                warnings.accept(
                        name.name() + ": the index " + index.name() + " has no relational form, and is left out");
            }
        }
    }

    private static Stream<String> columnAt(Table table, List<String> path) {
        return table.columns().stream()
                .filter(column ->
                        column.role() == Column.Role.FIELD && column.path().equals(path))
                .map(Column::name);
    }
}
