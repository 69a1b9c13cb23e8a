package org.rethinksql.internal.migration.schema;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.dialect.Ddl;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;

/** The statements that build the planned schema, without the indexes and constraints that the dialect cannot have. */
public final class SchemaScript {
    static final String CREATE_TABLES = "create_tables";
    static final String ADD_INDEXES = "add_indexes";
    static final String ADD_CONSTRAINTS = "add_constraints";

    private SchemaScript() {}

    /** The statements of each migration, assuming that the rows break no constraint. */
    public static Map<String, List<String>> script(Dialect dialect, List<Mapping> mappings) {
        Ddl ddl = new Ddl(dialect);
        List<Table> tables = Mapping.targetTables(mappings);
        List<String> creates = new ArrayList<>();
        List<String> indexes = new ArrayList<>();
        List<String> constraints = new ArrayList<>();
        for (Table table : tables) {
            creates.addAll(ddl.createTable(table));
            table.indexes().stream()
                    .filter(index -> skipReason(dialect, table, index) == null)
                    .forEach(index -> indexes.add(ddl.createIndex(table, index)));
            if (!dialect.needsConstraintsInline()) {
                table.checks().forEach(check -> constraints.add(ddl.addCheck(table, check)));
                table.foreignKeys().stream()
                        .filter(key -> skipReason(dialect, table, key, tables) == null)
                        .forEach(key -> constraints.add(ddl.addForeignKey(table, key)));
            }
        }
        Map<String, List<String>> script = new LinkedHashMap<>();
        script.put(CREATE_TABLES, creates);
        script.put(ADD_INDEXES, indexes);
        script.put(ADD_CONSTRAINTS, constraints);
        return script;
    }

    /** The warnings for what {@link #script} leaves out. */
    public static List<String> skipReasons(Dialect dialect, List<Mapping> mappings) {
        List<Table> tables = Mapping.targetTables(mappings);
        return tables.stream()
                .flatMap(table -> Stream.concat(
                        table.indexes().stream().map(index -> skipReason(dialect, table, index)),
                        table.foreignKeys().stream().map(key -> skipReason(dialect, table, key, tables))))
                .filter(Objects::nonNull)
                .toList();
    }

    static @Nullable String skipReason(Dialect dialect, Table table, Table.Index index) {
        boolean possible = index.columns().stream().allMatch(name -> dialect.indexPart(table.column(name)) != null);
        return possible
                ? null
                : table.name() + ": the index " + index.name() + " is left out, since " + dialect.name()
                        + " cannot index JSON";
    }

    static @Nullable String skipReason(Dialect dialect, Table table, Table.ForeignKey key, List<Table> tables) {
        String leftOut = table.name() + ": the foreign key " + key.name() + " is left out, since ";
        Table parent = tables.stream()
                .filter(each -> each.name().equals(key.parent()))
                .findAny()
                .orElse(null);
        if (dialect.needsConstraintsInline()) {
            return null;
        } else if (parent == null || !parent.columnNames().containsAll(key.parentColumns())) {
            return leftOut + key.parent() + " is not copied";
        }
        Set<String> referred = Set.copyOf(key.parentColumns());
        if (!referred.equals(Set.copyOf(parent.primaryKey()))
                && parent.indexes().stream()
                        .noneMatch(index -> index.unique() && referred.equals(Set.copyOf(index.columns())))) {
            return leftOut + "its columns in " + key.parent() + " are not unique";
        }
        boolean typesFit = IntStream.range(0, key.columns().size())
                .allMatch(i -> dialect.canRefer(
                        table.column(key.columns().get(i)),
                        parent.column(key.parentColumns().get(i))));
        return typesFit ? null : leftOut + "its type is not that of " + key.parent() + "'s key";
    }
}
