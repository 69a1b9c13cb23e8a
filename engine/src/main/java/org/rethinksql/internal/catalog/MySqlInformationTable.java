package org.rethinksql.internal.catalog;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/**
 * The tables of MySQL's {@code information_schema}. A column marked # is a number, and one marked @ is a time. There are no
 * routines, triggers or events, so their tables are empty.
 */
enum MySqlInformationTable implements SystemListing {
    SCHEMATA("""
            CATALOG_NAME SCHEMA_NAME DEFAULT_CHARACTER_SET_NAME DEFAULT_COLLATION_NAME SQL_PATH DEFAULT_ENCRYPTION"""),
    TABLES("""
            TABLE_CATALOG TABLE_SCHEMA TABLE_NAME TABLE_TYPE ENGINE VERSION# ROW_FORMAT TABLE_ROWS# AVG_ROW_LENGTH#
            DATA_LENGTH# MAX_DATA_LENGTH# INDEX_LENGTH# DATA_FREE# AUTO_INCREMENT# CREATE_TIME@ UPDATE_TIME@
            CHECK_TIME@ TABLE_COLLATION CHECKSUM# CREATE_OPTIONS TABLE_COMMENT"""),
    COLUMNS("""
            TABLE_CATALOG TABLE_SCHEMA TABLE_NAME COLUMN_NAME ORDINAL_POSITION# COLUMN_DEFAULT IS_NULLABLE DATA_TYPE
            CHARACTER_MAXIMUM_LENGTH# CHARACTER_OCTET_LENGTH# NUMERIC_PRECISION# NUMERIC_SCALE# DATETIME_PRECISION#
            CHARACTER_SET_NAME COLLATION_NAME COLUMN_TYPE COLUMN_KEY EXTRA PRIVILEGES COLUMN_COMMENT
            GENERATION_EXPRESSION SRS_ID#"""),
    VIEWS("""
            TABLE_CATALOG TABLE_SCHEMA TABLE_NAME VIEW_DEFINITION CHECK_OPTION IS_UPDATABLE DEFINER SECURITY_TYPE
            CHARACTER_SET_CLIENT COLLATION_CONNECTION"""),
    STATISTICS("""
            TABLE_CATALOG TABLE_SCHEMA TABLE_NAME NON_UNIQUE# INDEX_SCHEMA INDEX_NAME SEQ_IN_INDEX# COLUMN_NAME
            COLLATION CARDINALITY# SUB_PART# PACKED NULLABLE INDEX_TYPE COMMENT INDEX_COMMENT IS_VISIBLE EXPRESSION"""),
    TABLE_CONSTRAINTS("""
            CONSTRAINT_CATALOG CONSTRAINT_SCHEMA CONSTRAINT_NAME TABLE_SCHEMA TABLE_NAME CONSTRAINT_TYPE ENFORCED"""),
    CHECK_CONSTRAINTS("""
            CONSTRAINT_CATALOG CONSTRAINT_SCHEMA CONSTRAINT_NAME CHECK_CLAUSE"""),
    KEY_COLUMN_USAGE("""
            CONSTRAINT_CATALOG CONSTRAINT_SCHEMA CONSTRAINT_NAME TABLE_CATALOG TABLE_SCHEMA TABLE_NAME COLUMN_NAME
            ORDINAL_POSITION# POSITION_IN_UNIQUE_CONSTRAINT# REFERENCED_TABLE_SCHEMA REFERENCED_TABLE_NAME
            REFERENCED_COLUMN_NAME"""),
    REFERENTIAL_CONSTRAINTS("""
            CONSTRAINT_CATALOG CONSTRAINT_SCHEMA CONSTRAINT_NAME UNIQUE_CONSTRAINT_CATALOG UNIQUE_CONSTRAINT_SCHEMA
            UNIQUE_CONSTRAINT_NAME MATCH_OPTION UPDATE_RULE DELETE_RULE TABLE_NAME REFERENCED_TABLE_NAME"""),
    CHARACTER_SETS("""
            CHARACTER_SET_NAME DEFAULT_COLLATE_NAME DESCRIPTION MAXLEN#"""),
    COLLATIONS("""
            COLLATION_NAME CHARACTER_SET_NAME ID# IS_DEFAULT IS_COMPILED SORTLEN# PAD_ATTRIBUTE"""),
    COLLATION_CHARACTER_SET_APPLICABILITY("""
            COLLATION_NAME CHARACTER_SET_NAME"""),
    ROUTINES("""
            SPECIFIC_NAME ROUTINE_CATALOG ROUTINE_SCHEMA ROUTINE_NAME ROUTINE_TYPE DATA_TYPE
            CHARACTER_MAXIMUM_LENGTH# CHARACTER_OCTET_LENGTH# NUMERIC_PRECISION# NUMERIC_SCALE# DATETIME_PRECISION#
            CHARACTER_SET_NAME COLLATION_NAME DTD_IDENTIFIER ROUTINE_BODY ROUTINE_DEFINITION EXTERNAL_NAME
            EXTERNAL_LANGUAGE PARAMETER_STYLE IS_DETERMINISTIC SQL_DATA_ACCESS SQL_PATH SECURITY_TYPE CREATED@
            LAST_ALTERED@ SQL_MODE ROUTINE_COMMENT DEFINER CHARACTER_SET_CLIENT COLLATION_CONNECTION
            DATABASE_COLLATION"""),
    PARAMETERS("""
            SPECIFIC_CATALOG SPECIFIC_SCHEMA SPECIFIC_NAME ORDINAL_POSITION# PARAMETER_MODE PARAMETER_NAME DATA_TYPE
            CHARACTER_MAXIMUM_LENGTH# CHARACTER_OCTET_LENGTH# NUMERIC_PRECISION# NUMERIC_SCALE# DATETIME_PRECISION#
            CHARACTER_SET_NAME COLLATION_NAME DTD_IDENTIFIER ROUTINE_TYPE"""),
    TRIGGERS("""
            TRIGGER_CATALOG TRIGGER_SCHEMA TRIGGER_NAME EVENT_MANIPULATION EVENT_OBJECT_CATALOG EVENT_OBJECT_SCHEMA
            EVENT_OBJECT_TABLE ACTION_ORDER# ACTION_CONDITION ACTION_STATEMENT ACTION_ORIENTATION ACTION_TIMING
            ACTION_REFERENCE_OLD_TABLE ACTION_REFERENCE_NEW_TABLE ACTION_REFERENCE_OLD_ROW ACTION_REFERENCE_NEW_ROW
            CREATED@ SQL_MODE DEFINER CHARACTER_SET_CLIENT COLLATION_CONNECTION DATABASE_COLLATION"""),
    EVENTS("""
            EVENT_CATALOG EVENT_SCHEMA EVENT_NAME DEFINER TIME_ZONE EVENT_BODY EVENT_DEFINITION EVENT_TYPE
            EXECUTE_AT@ INTERVAL_VALUE INTERVAL_FIELD SQL_MODE STARTS@ ENDS@ STATUS ON_COMPLETION CREATED@
            LAST_ALTERED@ LAST_EXECUTED@ EVENT_COMMENT ORIGINATOR# CHARACTER_SET_CLIENT COLLATION_CONNECTION
            DATABASE_COLLATION""");

    private static final SqlType TEXT = SqlType.VARCHAR.collated(Collation.MYSQL_DEFAULT);

    private final String columnNames;

    MySqlInformationTable(String columnNames) {
        this.columnNames = columnNames;
    }

    @Override
    public String tableName() {
        return name();
    }

    @Override
    public List<ColumnSchema> columns(SqlMode mode) {
        return Stream.of(columnNames.split("\\s+"))
                .map(column -> {
                    String name = column.replaceFirst("[#@]", "");
                    SqlType type =
                            column.endsWith("#") ? SqlType.BIGINT : column.endsWith("@") ? SqlType.TIMESTAMP : TEXT;
                    return ColumnSchema.of(name, type, List.of(name));
                })
                .toList();
    }

    @Override
    public List<@Nullable Object[]> ofServer() {
        MySqlInformationRows rows = new MySqlInformationRows(this);
        if (this == CHARACTER_SETS || this == COLLATIONS || this == COLLATION_CHARACTER_SET_APPLICABILITY) {
            rows.collations(this == CHARACTER_SETS);
        }
        return rows.all();
    }

    @Override
    public List<@Nullable Object[]> ofDatabase(
            ServerCatalog catalog, String database, String current, Predicate<String> wanted) {
        MySqlInformationRows rows = new MySqlInformationRows(this);
        Consumer<TableSchema> describe = switch (this) {
            case TABLES -> rows.tables(catalog, database);
            case COLUMNS -> rows::columns;
            case VIEWS -> table -> rows.view(table, catalog);
            case STATISTICS -> rows::indexes;
            case TABLE_CONSTRAINTS -> table -> rows.constraints(table, catalog);
            case CHECK_CONSTRAINTS -> rows::checks;
            case KEY_COLUMN_USAGE -> table -> rows.keyColumns(table, catalog);
            case REFERENTIAL_CONSTRAINTS -> table -> rows.references(table, catalog);
            case SCHEMATA,
                    CHARACTER_SETS,
                    COLLATIONS,
                    COLLATION_CHARACTER_SET_APPLICABILITY,
                    ROUTINES,
                    PARAMETERS,
                    TRIGGERS,
                    EVENTS -> null;
        };
        if (database.equals(TableName.TEMPORARY)) {
            return List.of();
        } else if (this == SCHEMATA) {
            rows.schema(database);
        } else if (describe != null) {
            catalog.tables(database, wanted).forEach(describe);
        }
        return rows.all();
    }
}
