package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableOptions;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Collects the rows of a {@link MySqlInformationTable}. A column that is given no value is NULL. */
final class MySqlInformationRows {
    private static final String CATALOG = "def";

    private final List<String> columns;
    private final List<@Nullable Object[]> rows = new ArrayList<>();

    MySqlInformationRows(MySqlInformationTable listing) {
        this.columns = Lists.map(listing.columns(SqlMode.MYSQL), ColumnSchema::name);
    }

    List<@Nullable Object[]> all() {
        return rows;
    }

    /** A row that is filled in by the names of its columns. A name that the listing lacks is passed over. */
    private final class Row {
        private final @Nullable Object[] values = new Object[columns.size()];

        Row() {
            rows.add(values);
        }

        Row with(String column, @Nullable Object value) {
            int index = columns.indexOf(column);
            if (index >= 0 && value instanceof Number number) {
                values[index] = number.longValue() == SqlType.ANY ? null : (Object) number.longValue();
            } else if (index >= 0) {
                values[index] = value instanceof Boolean flag ? (flag ? "YES" : "NO") : value;
            }
            return this;
        }
    }

    private Row row(TableSchema table) {
        Row row = new Row()
                .with("TABLE_NAME", table.name().name())
                .with("TABLE_CATALOG", CATALOG)
                .with("CONSTRAINT_CATALOG", CATALOG);
        Stream.of("TABLE_SCHEMA", "CONSTRAINT_SCHEMA", "INDEX_SCHEMA")
                .forEach(column -> row.with(column, table.name().database()));
        return row;
    }

    void schema(String database) {
        new Row()
                .with("CATALOG_NAME", CATALOG)
                .with("SCHEMA_NAME", database)
                .with("DEFAULT_CHARACTER_SET_NAME", Collation.MYSQL_DEFAULT.characterSet())
                .with("DEFAULT_COLLATION_NAME", Collation.MYSQL_DEFAULT.sqlName())
                .with("DEFAULT_ENCRYPTION", false);
    }

    void collations(boolean onlyDefaults) {
        for (Collation collation : Collation.values()) {
            String characters = collation.characterSet();
            boolean isDefault = Collation.ofCharacterSet(characters) == collation;
            if (collation != Collation.CITEXT && (isDefault || !onlyDefaults)) {
                new Row()
                        .with("CHARACTER_SET_NAME", characters)
                        .with("COLLATION_NAME", collation.sqlName())
                        .with("DEFAULT_COLLATE_NAME", collation.sqlName())
                        .with("MAXLEN", bytesPerCharacter(collation))
                        .with("IS_DEFAULT", isDefault ? "Yes" : "")
                        .with("IS_COMPILED", "Yes")
                        .with("PAD_ATTRIBUTE", collation.sqlName().contains("_0900_") ? "NO PAD" : "PAD SPACE");
            }
        }
    }

    private static int bytesPerCharacter(Collation collation) {
        return switch (collation.characterSet()) {
            case "utf8mb4" -> 4;
            case "utf8mb3" -> 3;
            default -> 1;
        };
    }

    /** Tools accept a table as transactional only if its engine is InnoDB. */
    Consumer<TableSchema> tables(ServerCatalog catalog, String database) {
        Map<String, Long> counters = new HashMap<>();
        catalog.sequences(database).forEach(sequence -> counters.put(sequence.name(), sequence.next()));
        return table -> {
            if (table.origin() instanceof Origin.View) {
                row(table).with("TABLE_TYPE", "VIEW").with("TABLE_COMMENT", "VIEW");
                return;
            }
            Row row = row(table)
                    .with("TABLE_TYPE", "BASE TABLE")
                    .with("ENGINE", "InnoDB")
                    .with("VERSION", 10)
                    .with("ROW_FORMAT", "Dynamic")
                    .with("TABLE_ROWS", table.estimatedRows())
                    .with(
                            "TABLE_COLLATION",
                            Objects.requireNonNullElse(TableOptions.of(table).collation(), Collation.MYSQL_DEFAULT)
                                    .sqlName())
                    .with("CREATE_OPTIONS", "")
                    .with("TABLE_COMMENT", Objects.requireNonNullElse(table.comment(), ""));
            table.columns().stream()
                    .filter(column -> column.sequence() != null)
                    .forEach(column -> row.with("AUTO_INCREMENT", counters.get(column.sequence())));
        };
    }

    void columns(TableSchema table) {
        int position = 0;
        for (ColumnSchema column : table.columns()) {
            SqlType type = column.type();
            MySqlType own = MySqlType.of(type);
            String columnType = MySqlType.columnType(type);
            boolean timed = type.kind() == Kind.TIME || (type.kind().hasDate() && type.kind() != Kind.DATE);
            Row row = row(table)
                    .with("COLUMN_NAME", column.name())
                    .with("ORDINAL_POSITION", ++position)
                    .with("COLUMN_DEFAULT", MySqlColumns.defaultText(column))
                    .with("IS_NULLABLE", column.nullable())
                    .with("DATA_TYPE", columnType.split("[( ]", 2)[0])
                    .with("COLUMN_TYPE", columnType)
                    .with("NUMERIC_PRECISION", precision(type, own))
                    .with("NUMERIC_SCALE", scale(type, own))
                    .with(
                            "DATETIME_PRECISION",
                            !timed ? SqlType.ANY : type.precision() == SqlType.ANY ? 6 : type.precision())
                    .with("COLUMN_KEY", MySqlColumns.key(table, column))
                    .with("EXTRA", MySqlColumns.extra(column))
                    .with("PRIVILEGES", "select,insert,update,references")
                    .with("COLUMN_COMMENT", Objects.requireNonNullElse(column.comment(), ""))
                    .with("GENERATION_EXPRESSION", column.isComputed() ? String.valueOf(column.defaultValue()) : "");
            lengths(row, column, MySqlColumns.collation(table, column), columnType.startsWith("long"));
        }
    }

    private static void lengths(Row row, ColumnSchema column, @Nullable Collation collation, boolean longest) {
        MySqlType own = MySqlType.of(column.type());
        long length = longest ? MySqlType.Base.LONGTEXT.capacity() : own.maxLength(column.type());

        boolean inBytes = longest || own.base().isLarge();
        row.with("CHARACTER_MAXIMUM_LENGTH", length)
                .with(
                        "CHARACTER_OCTET_LENGTH",
                        collation == null || inBytes ? length : length * bytesPerCharacter(collation));
        if (collation != null) {
            row.with("CHARACTER_SET_NAME", collation.characterSet()).with("COLLATION_NAME", collation.sqlName());
        }
    }

    private static int precision(SqlType type, MySqlType own) {
        return switch (own.base()) {
            case TINYINT -> 3;
            case SMALLINT -> 5;
            case MEDIUMINT -> 7;
            case INT -> 10;
            case BIGINT -> own.unsigned() ? 20 : 19;
            case DECIMAL -> type.precision() == SqlType.ANY ? 65 : type.precision();
            case FLOAT -> own.decimals() == SqlType.ANY ? 12 : own.width();
            case DOUBLE -> own.decimals() == SqlType.ANY ? 22 : own.width();
            case BIT -> own.width();
            default -> SqlType.ANY;
        };
    }

    private static int scale(SqlType type, MySqlType own) {
        if (own.base() == MySqlType.Base.DECIMAL) {
            return type.precision() == SqlType.ANY ? 30 : type.scale();
        }
        return own.base().isInteger() ? 0 : own.decimals();
    }

    void view(TableSchema table, ServerCatalog catalog) {
        if (table.origin() instanceof Origin.View view) {
            row(table)
                    .with("VIEW_DEFINITION", view.sql())
                    .with("CHECK_OPTION", "NONE")
                    .with("IS_UPDATABLE", InformationRows.isUpdatable(catalog, table.name()))
                    .with("SECURITY_TYPE", "INVOKER")
                    .with("CHARACTER_SET_CLIENT", Collation.MYSQL_DEFAULT.characterSet())
                    .with("COLLATION_CONNECTION", Collation.MYSQL_DEFAULT.sqlName());
        }
    }

    void indexes(TableSchema table) {
        for (MySqlKey index : MySqlKey.of(table)) {
            for (int i = 0; i < index.parts().size(); i++) {
                String part = index.parts().get(i);
                Optional<ColumnSchema> column = table.columns().stream()
                        .filter(each -> each.name().equals(part))
                        .findFirst();
                row(table)
                        .with("NON_UNIQUE", index.unique() ? 0 : 1)
                        .with("INDEX_NAME", index.name())
                        .with("SEQ_IN_INDEX", i + 1)
                        .with(column.isPresent() ? "COLUMN_NAME" : "EXPRESSION", part)
                        .with("COLLATION", "A")
                        .with("CARDINALITY", index.unique() ? table.estimatedRows() : SqlType.ANY)
                        .with("SUB_PART", index.prefix(i) > 0 ? index.prefix(i) : SqlType.ANY)
                        .with("NULLABLE", column.map(ColumnSchema::nullable).orElse(true) ? "YES" : "")
                        .with("INDEX_TYPE", "BTREE")
                        .with("COMMENT", "")
                        .with("INDEX_COMMENT", "")
                        .with("IS_VISIBLE", true);
            }
        }
    }

    void constraints(TableSchema table, ServerCatalog catalog) {
        for (MySqlKey key : Lists.filter(MySqlKey.of(table), MySqlKey::unique)) {
            constraint(table, key.name(), key.name().equals(MySqlKey.PRIMARY) ? "PRIMARY KEY" : "UNIQUE", true);
        }
        catalog.foreignKeys(table).forEach(key -> constraint(table, key.name(), "FOREIGN KEY", !key.inferred()));
        table.constraints().stream()
                .filter(Constraint.Check.class::isInstance)
                .forEach(check -> constraint(table, check.name(), "CHECK", true));
    }

    private void constraint(TableSchema table, String name, String type, boolean enforced) {
        row(table).with("CONSTRAINT_NAME", name).with("CONSTRAINT_TYPE", type).with("ENFORCED", enforced);
    }

    void checks(TableSchema table) {
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.Check check) {
                row(table).with("CONSTRAINT_NAME", check.name()).with("CHECK_CLAUSE", check.sql());
            }
        }
    }

    void keyColumns(TableSchema table, ServerCatalog catalog) {
        for (MySqlKey key : Lists.filter(MySqlKey.of(table), MySqlKey::unique)) {
            for (int i = 0; i < key.parts().size(); i++) {
                row(table)
                        .with("CONSTRAINT_NAME", key.name())
                        .with("COLUMN_NAME", key.parts().get(i))
                        .with("ORDINAL_POSITION", i + 1);
            }
        }
        for (Constraint.ForeignKey key : catalog.foreignKeys(table)) {
            for (int i = 0; i < key.columns().size(); i++) {
                row(table)
                        .with("CONSTRAINT_NAME", key.name())
                        .with("COLUMN_NAME", key.columns().get(i))
                        .with("ORDINAL_POSITION", i + 1)
                        .with("POSITION_IN_UNIQUE_CONSTRAINT", i + 1)
                        .with("REFERENCED_TABLE_SCHEMA", key.parent().database())
                        .with("REFERENCED_TABLE_NAME", key.parent().name())
                        .with("REFERENCED_COLUMN_NAME", key.parentColumns().get(i));
            }
        }
    }

    void references(TableSchema table, ServerCatalog catalog) {
        for (Constraint.ForeignKey key : catalog.foreignKeys(table)) {
            String database = key.parent().database();
            String target =
                    TableFinder.ifReadable(() -> catalog.table(database, QualifiedName.exact(key.parent()))).stream()
                            .flatMap(parent -> MySqlKey.of(parent).stream())
                            .filter(index -> index.unique()
                                    && new HashSet<>(index.parts()).equals(new HashSet<>(key.parentColumns())))
                            .map(MySqlKey::name)
                            .findFirst()
                            .orElse(null);
            row(table)
                    .with("CONSTRAINT_NAME", key.name())
                    .with("UNIQUE_CONSTRAINT_CATALOG", CATALOG)
                    .with("UNIQUE_CONSTRAINT_SCHEMA", database)
                    .with("UNIQUE_CONSTRAINT_NAME", target)
                    .with("MATCH_OPTION", "NONE")
                    .with("UPDATE_RULE", InformationRows.rule(key.onUpdate()))
                    .with("DELETE_RULE", InformationRows.rule(key.onDelete()))
                    .with("REFERENCED_TABLE_NAME", key.parent().name());
        }
    }
}
