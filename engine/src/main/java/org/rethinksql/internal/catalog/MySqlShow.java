package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableOptions;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** The rows of MySQL's SHOW statements. Each is a table of {@code information_schema} that no listing names. */
final class MySqlShow {
    private static final String PREFIX = "show_";
    private static final long ASSUMED_ROWS = 100;

    private final ServerCatalog catalog;
    private final List<@Nullable Object[]> rows = new ArrayList<>();

    private MySqlShow(ServerCatalog catalog) {
        this.catalog = catalog;
    }

    /** The table with a name such as {@code show_columns OF db.t}, or null for any other name. */
    static @Nullable TableSchema table(ServerCatalog catalog, String current, Name name) {
        String[] parts = name.text().split(" OF ", 2);
        if (parts.length < 2 || !parts[0].startsWith(PREFIX)) {
            return null;
        }
        TokenCursor in = new TokenCursor(Lexer.tokenize(parts[1]));
        Name database = in.at(".") ? null : withoutPosition(in.name());
        MySqlShow show = new MySqlShow(catalog);
        String listing = parts[0].substring(PREFIX.length());
        String labels = database != null && in.atEnd()
                ? show.ofDatabase(listing, database)
                : show.ofTable(
                        listing,
                        catalog.table(
                                current,
                                new QualifiedName(
                                        database, withoutPosition(in.fork(1).name()))));
        List<ColumnSchema> columns = Lists.map(List.of(labels.split(",", -1)), label -> {
            String plain = label.replace("#", "");
            return ColumnSchema.of(plain, plain.equals(label) ? SqlType.VARCHAR : SqlType.BIGINT, List.of(plain));
        });
        return new TableSchema(
                new TableName(InformationSchema.NAME, parts[0]),
                new Origin.Computed(() -> show.rows),
                columns,
                "",
                List.of(),
                List.of(),
                List.of(),
                ASSUMED_ROWS,
                null);
    }

    private static Name withoutPosition(Name name) {
        return new Name(name.text(), name.quoted(), null);
    }

    private void add(@Nullable Object... values) {
        rows.add(values);
    }

    /** Collects the rows, and returns the labels of their columns. A label marked # is a number's. */
    private String ofDatabase(String listing, Name written) {
        if (listing.equals("databases")) {
            Stream.concat(Stream.of(InformationSchema.NAME), catalog.databases().stream())
                    .filter(name -> !name.equals(TableName.TEMPORARY))
                    .sorted()
                    .forEach(this::add);
            return "Name";
        }
        String database = catalog.database(written);
        switch (listing) {
            case "tables" -> {
                catalog.tables(database)
                        .forEach(table -> add(table.name().name(), isView(table) ? "VIEW" : "BASE TABLE"));
                return "Name,Table_type";
            }
            case "table_status" -> {
                List<Sequence> sequences = catalog.sequences(database);
                catalog.tables(database).forEach(table -> status(table, sequences));
                return "Name,Engine,Version#,Row_format,Rows#,Avg_row_length#,Data_length#,Max_data_length#,Index_length#,Data_free#,"
                        + "Auto_increment#,Create_time,Update_time,Check_time,Collation,Checksum#,Create_options,Comment";
            }
            case "create_database" -> {
                Collation collation = catalog.snapshots()
                                        .reread(database)
                                        .declarations()
                                        .byName()
                                        .get(Declaration.Defaults.NAME)
                                instanceof Declaration.Defaults defaults
                        ? defaults.collation()
                        : Collation.MYSQL_DEFAULT;
                add(
                        database,
                        "CREATE DATABASE " + quoted(database) + " /*!40100 DEFAULT CHARACTER SET "
                                + collation.characterSet() + " COLLATE " + collation.sqlName() + " */");
                return "Database,Create Database";
            }
            default -> {
                return "Trigger,Event,Table,Statement,Timing,Created,sql_mode,Definer,character_set_client,collation_connection,Database Collation";
            }
        }
    }

    private String ofTable(String listing, TableSchema table) {
        if (listing.equals("columns")) {
            List<MySqlKey> keys = MySqlKey.of(table);
            for (ColumnSchema column : table.columns()) {
                Collation collation = MySqlColumns.collation(table, column);
                add(
                        column.name(),
                        MySqlType.columnType(column.type()),
                        collation == null ? null : collation.sqlName(),
                        column.nullable() ? "YES" : "NO",
                        MySqlKey.mark(table, keys, column.name()),
                        MySqlColumns.defaultText(column),
                        MySqlColumns.extra(column),
                        "select,insert,update,references",
                        Objects.requireNonNullElse(column.comment(), ""));
            }
            return "Field,Type,Collation,Null,Key,Default,Extra,Privileges,Comment";
        } else if (listing.equals("index")) {
            MySqlKey.of(table).forEach(key -> index(table, key));
            return "Table,Non_unique#,Key_name,Seq_in_index#,Column_name,Collation,Cardinality#,Sub_part#,Packed,Null,Index_type,Comment,Index_comment,Visible,Expression";
        } else if (table.origin() instanceof Origin.View view) {
            String columns = table.columns().stream()
                    .map(column -> quoted(column.name()))
                    .collect(Collectors.joining(",", " (", ")"));
            boolean renames =
                    table.columns().stream().anyMatch(column -> !column.path().equals(List.of(column.name())));
            add(
                    table.name().name(),
                    "CREATE ALGORITHM=UNDEFINED SQL SECURITY INVOKER VIEW "
                            + quoted(table.name().name()) + (renames ? columns : "") + " AS " + view.sql(),
                    "utf8mb4",
                    Collation.MYSQL_DEFAULT.sqlName());
            return "View,Create View,character_set_client,collation_connection";
        }
        add(table.name().name(), definition(table));
        return "Table,Create Table";
    }

    private static boolean isView(TableSchema table) {
        return table.origin() instanceof Origin.View || table.origin() instanceof Origin.Computed;
    }

    private static Collation collation(TableSchema table) {
        return Objects.requireNonNullElse(TableOptions.of(table).collation(), Collation.MYSQL_DEFAULT);
    }

    private static @Nullable Long nextValue(TableSchema table, List<Sequence> sequences) {
        List<@Nullable String> own = Lists.map(table.columns(), ColumnSchema::sequence);
        return sequences.stream()
                .filter(sequence -> own.contains(sequence.name()))
                .map(Sequence::next)
                .findFirst()
                .orElse(null);
    }

    /** RethinkDB does not tell the sizes and the times, so they are NULL. */
    private void status(TableSchema table, List<Sequence> sequences) {
        String name = table.name().name();
        if (isView(table)) {
            add(
                    name, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null,
                    null, "VIEW");
            return;
        }
        add(
                name,
                "InnoDB",
                10L,
                "Dynamic",
                table.estimatedRows(),
                null,
                null,
                null,
                null,
                null,
                nextValue(table, sequences),
                null,
                null,
                null,
                collation(table).sqlName(),
                null,
                "",
                Objects.requireNonNullElse(table.comment(), ""));
    }

    private void index(TableSchema table, MySqlKey key) {
        for (int i = 0; i < key.parts().size(); i++) {
            String part = key.parts().get(i);
            ColumnSchema column = Name.exact(part).find(table.columns(), ColumnSchema::name);
            add(
                    table.name().name(),
                    key.unique() ? 0L : 1L,
                    key.name(),
                    i + 1L,
                    column == null ? null : part,
                    "A",
                    null,
                    key.prefix(i) == 0 ? null : Long.valueOf(key.prefix(i)),
                    null,
                    column == null || column.nullable() ? "YES" : "",
                    "BTREE",
                    "",
                    "",
                    "YES",
                    column == null ? part : null);
        }
    }

    private String definition(TableSchema table) {
        Collation collation = collation(table);
        List<String> lines = new ArrayList<>(
                Lists.map(table.columns(), column -> MySqlColumns.definition(table, column, collation)));
        for (MySqlKey key : MySqlKey.of(table)) {
            String parts = IntStream.range(0, key.parts().size())
                    .mapToObj(i -> {
                        String part = key.parts().get(i);
                        return (part.startsWith("(") ? part : quoted(part))
                                + (key.prefix(i) == 0 ? "" : "(" + key.prefix(i) + ")");
                    })
                    .collect(Collectors.joining(",", " (", ")"));
            lines.add((key.name().equals(MySqlKey.PRIMARY)
                            ? "PRIMARY KEY"
                            : (key.unique() ? "UNIQUE KEY " : "KEY ") + quoted(key.name()))
                    + parts);
        }
        List<Constraint> constraints = new ArrayList<>(table.constraints());
        constraints.sort(Comparator.comparing((Constraint each) -> each instanceof Constraint.Check)
                .thenComparing(Constraint::name));
        for (Constraint constraint : constraints) {
            String head = "CONSTRAINT " + quoted(constraint.name());
            if (constraint instanceof Constraint.ForeignKey key && !key.inferred()) {
                lines.add(head + " FOREIGN KEY " + list(key.columns()) + " REFERENCES "
                        + quoted(key.parent().name()) + " " + list(key.parentColumns())
                        + action("DELETE", key.onDelete()) + action("UPDATE", key.onUpdate()));
            } else if (constraint instanceof Constraint.Check check) {
                lines.add(head + " CHECK (" + check.sql() + ")");
            }
        }
        Long next = nextValue(table, catalog.sequences(table.name().database()));
        String comment = table.comment();
        return "CREATE " + (table.name().isTemporary() ? "TEMPORARY " : "") + "TABLE "
                + quoted(table.name().name()) + " (\n  " + String.join(",\n  ", lines) + "\n) ENGINE=InnoDB"
                + (next == null || next == 1 ? "" : " AUTO_INCREMENT=" + next) + " DEFAULT CHARSET="
                + collation.characterSet() + " COLLATE=" + collation.sqlName()
                + (comment == null ? "" : " COMMENT=" + MySqlType.literal(comment));
    }

    private static String action(String event, Constraint.Action action) {
        return action == Constraint.Action.NO_ACTION
                ? ""
                : " ON " + event + " " + action.name().replace('_', ' ');
    }

    private static String list(List<String> names) {
        return names.stream().map(MySqlShow::quoted).collect(Collectors.joining(", ", "(", ")"));
    }

    private static String quoted(String name) {
        return StoredSql.quoted(name, SqlMode.MYSQL);
    }
}
