package org.rethinksql.internal.migration.dialect;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.schema.Constraint;

/** Writes the statements that make a target's schema. */
public record Ddl(Dialect dialect) {
    /**
     * Creates the table with its primary key. Indexes and constraints come later if they can, as they slow the load.
     */
    public List<String> createTable(Table table) {
        List<String> parts = new ArrayList<>();
        table.columns().forEach(column -> parts.add(column(column)));
        boolean numbered = table.columns().stream().anyMatch(column -> column.nextValue() != null);
        if (!table.primaryKey().isEmpty() && !(numbered && dialect.identityIncludesKey())) {
            parts.add("PRIMARY KEY (" + dialect.quote(table.primaryKey()) + ")");
        }
        if (dialect.needsConstraintsInline()) {
            table.checks().forEach(check -> parts.add(check(check)));
            table.foreignKeys().forEach(key -> parts.add(foreignKey(key)));
        }
        String name = dialect.quote(table.name());
        List<String> statements = new ArrayList<>();
        statements.add("CREATE TABLE " + name + " (\n    " + String.join(",\n    ", parts) + "\n)"
                + dialect.tableOptions(table));
        comment("TABLE " + name, table.comment(), statements);
        for (Column column : table.columns()) {
            comment("COLUMN " + name + "." + dialect.quote(column.name()), column.comment(), statements);
        }
        return statements;
    }

    private void comment(String subject, @Nullable String text, List<String> statements) {
        if (text != null && dialect.hasCommentOn()) {
            statements.add("COMMENT ON " + subject + " IS " + dialect.literal(text));
        }
    }

    private String column(Column column) {
        String definition = column.nextValue() != null
                ? dialect.identity(column)
                : column.typeName()
                        + (column.defaultSql() == null ? "" : " DEFAULT " + column.defaultSql())
                        + (column.nullable() ? "" : " NOT NULL");
        return dialect.quote(column.name()) + " " + definition + dialect.columnOptions(column);
    }

    public String addColumn(Table table, Column column) {
        return dialect.alter(table.name()) + "ADD " + column(column);
    }

    public String dropTable(String table) {
        return "DROP TABLE " + (dialect instanceof GenericDialect ? "" : "IF EXISTS ") + dialect.quote(table);
    }

    public String createIndex(Table table, Table.Index index) {
        String parts = index.columns().stream()
                .map(name -> index.unique() ? dialect.quote(name) : dialect.indexPart(table.column(name)))
                .collect(Collectors.joining(", "));
        return "CREATE " + (index.unique() ? "UNIQUE " : "") + "INDEX " + dialect.quote(index.name()) + " ON "
                + dialect.quote(table.name()) + " (" + parts + ")";
    }

    public String addCheck(Table table, Table.Check check) {
        return dialect.alter(table.name()) + "ADD " + check(check);
    }

    public String addForeignKey(Table table, Table.ForeignKey key) {
        return dialect.alter(table.name()) + "ADD " + foreignKey(key);
    }

    private String check(Table.Check check) {
        return "CONSTRAINT " + dialect.quote(check.name()) + " CHECK (" + check.sql() + ")";
    }

    private String foreignKey(Table.ForeignKey key) {
        return "CONSTRAINT " + dialect.quote(key.name()) + " FOREIGN KEY (" + dialect.quote(key.columns())
                + ") REFERENCES " + dialect.quote(key.parent()) + " (" + dialect.quote(key.parentColumns()) + ")"
                + action("DELETE", key.onDelete()) + action("UPDATE", key.onUpdate());
    }

    private static String action(String event, Constraint.Action action) {
        return action == Constraint.Action.NO_ACTION
                ? ""
                : " ON " + event + " " + action.name().replace('_', ' ');
    }

    /** Counts the rows that refer to a parent that is not there. */
    public String countOrphans(String table, Table.ForeignKey key) {
        return countUnmatched(table, key) + " AND " + notNull(key.columns());
    }

    /** Counts the rows that join to no parent, including those whose foreign key is NULL. */
    public String countUnmatched(String table, Table.ForeignKey key) {
        return "SELECT COUNT(*) FROM " + dialect.quote(table) + " c LEFT JOIN " + dialect.quote(key.parent()) + " p ON "
                + join(key) + " WHERE p." + dialect.quote(key.parentColumns().get(0)) + " IS NULL";
    }

    /** The condition that joins a child {@code c} to its parent {@code p}. */
    public String join(Table.ForeignKey key) {
        return IntStream.range(0, key.columns().size())
                .mapToObj(i -> "c." + dialect.quote(key.columns().get(i)) + " = p."
                        + dialect.quote(key.parentColumns().get(i)))
                .collect(Collectors.joining(" AND "));
    }

    /** Counts the values that several rows share. */
    public String countRepeats(String table, List<String> columns) {
        return "SELECT COUNT(*) FROM (SELECT 1 AS one FROM " + dialect.quote(table) + " c WHERE " + notNull(columns)
                + " GROUP BY " + dialect.quote(columns) + " HAVING COUNT(*) > 1) repeats";
    }

    private String notNull(List<String> columns) {
        return columns.stream()
                .map(name -> "c." + dialect.quote(name) + " IS NOT NULL")
                .collect(Collectors.joining(" AND "));
    }
}
