package org.rethinksql.internal.catalog;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** The columns and rows of each table of {@code information_schema}. A column marked # is a number. Those after a slash come only with PostgreSQL's types. */
enum InformationTable implements SystemListing {
    SCHEMATA("catalog_name schema_name"),
    TABLES("table_catalog table_schema table_name table_type origin table_rows# table_comment"),
    COLUMNS(
            "table_catalog table_schema table_name column_name ordinal_position# column_default is_nullable data_type"
                    + " character_maximum_length# numeric_precision# numeric_scale# datetime_precision# is_identity"
                    + " column_type column_key column_comment / udt_schema udt_name identity_generation is_generated generation_expression"),
    VIEWS("table_catalog table_schema table_name view_definition check_option is_updatable"),
    TABLE_CONSTRAINTS("constraint_catalog constraint_schema constraint_name table_catalog table_schema table_name"
            + " constraint_type is_deferrable initially_deferred enforced"),
    CHECK_CONSTRAINTS("constraint_catalog constraint_schema constraint_name check_clause"),
    KEY_COLUMN_USAGE("constraint_catalog constraint_schema constraint_name table_catalog table_schema table_name"
            + " column_name ordinal_position# position_in_unique_constraint# referenced_table_schema"
            + " referenced_table_name referenced_column_name"),
    CONSTRAINT_COLUMN_USAGE(
            "table_catalog table_schema table_name column_name constraint_catalog constraint_schema constraint_name"),
    REFERENTIAL_CONSTRAINTS("constraint_catalog constraint_schema constraint_name unique_constraint_catalog"
            + " unique_constraint_schema unique_constraint_name match_option update_rule delete_rule"),
    SEQUENCES("sequence_catalog sequence_schema sequence_name data_type start_value# minimum_value# maximum_value#"
            + " increment# cycle_option next_value#"),
    INDEXES("table_catalog table_schema table_name index_name column_name ordinal_position# is_unique is_multi"
            + " is_usable");

    private final String columnNames;

    InformationTable(String columnNames) {
        this.columnNames = columnNames;
    }

    @Override
    public boolean namesItsTable() {
        return this != CONSTRAINT_COLUMN_USAGE;
    }

    @Override
    public String tableName() {
        return name().toLowerCase(Locale.ROOT);
    }

    @Override
    public List<ColumnSchema> columns(SqlMode mode) {
        String shown = mode.has(SqlMode.Choice.POSTGRESQL_TYPES)
                ? columnNames.replace(" /", "")
                : columnNames.split(" /", -1)[0];
        return Arrays.stream(shown.split(" ", -1))
                .map(column -> {
                    String name = column.replace("#", "");
                    return ColumnSchema.of(name, name.equals(column) ? SqlType.VARCHAR : SqlType.BIGINT, List.of(name));
                })
                .toList();
    }

    @Override
    public List<@Nullable Object[]> ofDatabase(
            ServerCatalog catalog, String database, String current, Predicate<String> wanted) {
        InformationRows rows = new InformationRows(catalog, database, current);
        switch (this) {
            case SCHEMATA -> rows.schema();
            case SEQUENCES -> catalog.sequences(database).forEach(rows::sequence);
            default -> catalog.tables(database, wanted).forEach(table -> add(rows, table));
        }
        return rows.all();
    }

    List<@Nullable Object[]> ofTable(ServerCatalog catalog, TableSchema table, String current) {
        InformationRows rows = new InformationRows(catalog, table.name().database(), current);
        add(rows, table);
        return rows.all();
    }

    private void add(InformationRows rows, TableSchema table) {
        switch (this) {
            case TABLES -> rows.table(table);
            case COLUMNS -> rows.columns(table);
            case VIEWS -> rows.view(table);
            case TABLE_CONSTRAINTS -> rows.constraints(table);
            case CHECK_CONSTRAINTS -> rows.checks(table);
            case KEY_COLUMN_USAGE -> rows.keyColumns(table);
            case CONSTRAINT_COLUMN_USAGE -> rows.constrainedColumns(table);
            case REFERENTIAL_CONSTRAINTS -> rows.references(table);
            case INDEXES -> rows.indexes(table);
            case SCHEMATA, SEQUENCES -> {}
        }
    }
}
