package org.rethinksql.internal.migration.schema;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.dialect.Ddl;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.dialect.Queries;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Job;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Style;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.SchemaBuilder;
import org.rethinksql.internal.migration.store.Target;

/**
 * Builds a schema with three Flyway migrations: one for tables before the load, then one for indexes and one for
 * constraints.
 */
public final class FlywaySchema implements SchemaBuilder {
    private final Target target;
    private final Dialect dialect;
    private final Ddl ddl;
    private final Connection connection;
    private final Migrations migrations;
    private final Job job;
    private final ProgressListener listener;

    public FlywaySchema(Target target, Path folder, Job job, ProgressListener listener) {
        this.target = target;
        this.job = job;
        this.listener = listener;
        dialect = target.dialect();
        ddl = new Ddl(dialect);
        connection = target.database().main();
        migrations = new Migrations(target, folder, job.history(), listener);
    }

    /** Writes the migrations without applying them. */
    public List<Path> writeOnly(List<Mapping> mappings) throws SQLException {
        Map<String, List<String>> script = SchemaScript.script(dialect, mappings);
        script.put(SchemaScript.CREATE_TABLES, creation(mappings, List.of()));
        return migrations.writeOnly(script);
    }

    @Override
    public boolean createTables(List<Mapping> mappings, List<String> obsolete) throws SQLException {
        return migrations.apply(SchemaScript.CREATE_TABLES, creation(mappings, obsolete));
    }

    private List<String> creation(List<Mapping> mappings, List<String> obsolete) throws SQLException {
        List<Table> tables = Mapping.targetTables(mappings);
        Set<String> old = new LinkedHashSet<>(obsolete);
        tables.forEach(table -> old.add(table.name()));
        List<String> existing = target.tables();
        old.removeIf(name -> !dialect.hasTable(existing, name));
        List<String> statements = new ArrayList<>();
        if (!dialect.needsConstraintsInline()) {
            for (String table : old) {
                target.constraints(table).foreignKeys().stream()
                        .filter(key -> old.contains(key.parent()))
                        .forEach(key -> statements.add(dialect.dropConstraint(table, key.name(), true)));
            }
        }
        old.forEach(table -> statements.add(ddl.dropTable(table)));
        tables.forEach(table -> statements.addAll(ddl.createTable(table)));
        return statements;
    }

    /** Applies a schema change that sync needs for new fields or types. */
    public void change(String table, List<String> statements) throws SQLException {
        migrations.apply("change_" + table.replaceAll("\\W", "_"), statements);
    }

    @Override
    public void complete(List<Mapping> mappings) throws SQLException {
        List<Table> tables = addIndexes(mappings, true);
        if (migrations.wasInterrupted(SchemaScript.ADD_CONSTRAINTS)) {
            Queries.execute(connection, removal(tables, false, true));
        }
        List<String> statements = new ArrayList<>();
        for (Table table : tables) {
            if (table.checks().isEmpty() && table.foreignKeys().isEmpty()) {
                continue;
            }
            Table present = target.constraints(table.name());
            for (Table.Check check : dialect.needsConstraintsInline() ? List.<Table.Check>of() : table.checks()) {
                if (present.checks().stream().noneMatch(found -> found.name().equals(check.name()))) {
                    statements.add(commentedOutIf(skipReason(table, check), ddl.addCheck(table, check)));
                }
            }
            for (Table.ForeignKey key : table.foreignKeys()) {
                if (dialect.needsConstraintsInline()) {
                    orphans(table, key, true);
                } else if (present.foreignKeys().stream()
                        .noneMatch(found -> found.name().equals(key.name()))) {
                    statements.add(foreignKey(table, key, tables));
                }
            }
        }
        migrations.apply(SchemaScript.ADD_CONSTRAINTS, statements);
    }

    /** Adds the missing indexes, and returns the tables with the indexes that they now have. */
    public List<Table> addIndexes(List<Mapping> mappings, boolean uniqueToo) throws SQLException {
        List<Table> tables = Mapping.targetTables(mappings);
        if (migrations.wasInterrupted(SchemaScript.ADD_INDEXES)) {
            for (Table table : tables) {
                Queries.execute(connection, indexRemoval(table, index -> true));
            }
        }
        List<String> statements = new ArrayList<>();
        List<Table> indexed = new ArrayList<>();
        for (Table table : tables) {
            List<String> present = table.indexes().isEmpty() ? List.of() : indexNames(table);
            List<Table.Index> kept = new ArrayList<>();
            for (Table.Index index : table.indexes()) {
                String skipReason = present.contains(index.name()) ? null : skipReason(table, index, uniqueToo);
                if (skipReason == null) {
                    kept.add(index);
                }
                if (!present.contains(index.name()) && (uniqueToo || !index.unique())) {
                    statements.add(commentedOutIf(skipReason, ddl.createIndex(table, index)));
                }
            }
            indexed.add(table.withConstraints(kept, table.foreignKeys(), table.checks()));
        }
        migrations.apply(SchemaScript.ADD_INDEXES, statements);
        return indexed;
    }

    private @Nullable String skipReason(Table table, Table.Index index, boolean checkRows) throws SQLException {
        String skipReason = SchemaScript.skipReason(dialect, table, index);
        long repeats = skipReason == null && index.unique() && checkRows
                ? Queries.number(connection, ddl.countRepeats(table.name(), index.columns()))
                : 0;
        return repeats == 0
                ? skipReason
                : table.name() + ": the unique index " + index.name() + " is left out, since rows share "
                        + Messages.count(repeats, "value");
    }

    private @Nullable String skipReason(Table table, Table.Check check) throws SQLException {
        String leftOut = table.name() + ": CHECK (" + check.sql() + ") is left out";
        try {
            long broken = Queries.number(
                    connection,
                    "SELECT COUNT(*) FROM " + dialect.quote(table.name()) + " WHERE NOT (" + check.sql() + ")");
            return broken == 0 ? null : leftOut + ", since it is broken by " + Messages.count(broken, "row");
        } catch (SQLException e) {
            if (!connection.isValid(10)) {
                throw e;
            }
            return leftOut + ": " + Messages.of(e);
        }
    }

    private String foreignKey(Table table, Table.ForeignKey key, List<Table> tables) throws SQLException {
        String statement = ddl.addForeignKey(table, key);
        String skipReason = SchemaScript.skipReason(dialect, table, key, tables);
        String notValid = job.style().orphans() == Style.Orphans.NOT_VALID ? dialect.notValid() : null;
        if (skipReason != null) {
            return commentedOutIf(skipReason, statement);
        }
        String broken = orphans(table, key, notValid != null);
        return broken != null && notValid != null ? statement + notValid : commentedOutIf(broken, statement);
    }

    /** Warns of the rows that break a key, if there are any. */
    private @Nullable String orphans(Table table, Table.ForeignKey key, boolean kept) throws SQLException {
        // A child table's rows are only ever written with their parent's.
        boolean structural = !table.arrays().isEmpty() && !key.inferred();
        long orphans = structural ? 0 : Queries.number(connection, ddl.countOrphans(table.name(), key));
        if (orphans == 0) {
            return null;
        }
        String warning = key.brokenBy(table.name(), orphans, kept);
        listener.warn(warning);
        return warning;
    }

    /** The statement, or, if there is a reason to skip it, a comment that lets the user run it later. */
    private String commentedOutIf(@Nullable String skipReason, String statement) {
        if (skipReason == null) {
            return statement;
        }
        listener.warn(skipReason);
        return "-- " + Messages.printable(skipReason) + "\n-- " + Messages.printable(statement) + ";";
    }

    @Override
    public void dropConstraints(List<Mapping> mappings) throws SQLException {
        migrations.apply("drop_constraints", removal(Mapping.targetTables(mappings), true, false));
    }

    private List<String> removal(List<Table> tables, boolean uniqueIndexes, boolean checks) throws SQLException {
        List<String> statements = new ArrayList<>();
        for (Table table : dialect.needsConstraintsInline() ? List.<Table>of() : tables) {
            Table present = target.constraints(table.name());
            present.foreignKeys().stream()
                    .map(Table.ForeignKey::name)
                    .filter(name -> table.foreignKeys().stream()
                            .anyMatch(key -> key.name().equals(name)))
                    .forEach(name -> statements.add(dialect.dropConstraint(table.name(), name, true)));
            present.checks().stream()
                    .map(Table.Check::name)
                    .filter(name -> checks
                            && table.checks().stream()
                                    .anyMatch(check -> check.name().equals(name)))
                    .forEach(name -> statements.add(dialect.dropConstraint(table.name(), name, false)));
        }
        for (Table table : tables) {
            statements.addAll(indexRemoval(table, index -> uniqueIndexes && index.unique()));
        }
        return statements;
    }

    private List<String> indexRemoval(Table table, Predicate<Table.Index> which) throws SQLException {
        List<Table.Index> indexes = table.indexes().stream().filter(which).toList();
        List<String> present = indexes.isEmpty() ? List.of() : indexNames(table);
        return indexes.stream()
                .filter(index -> present.contains(index.name()))
                .map(index -> dialect.dropIndex(table.name(), index))
                .toList();
    }

    private List<String> indexNames(Table table) throws SQLException {
        return target.constraints(table.name()).indexes().stream()
                .map(Table.Index::name)
                .toList();
    }

    @Override
    public void advanceCounters(List<Entry> entries) throws SQLException {
        // SQLite advances its counters itself, and a table that we did not create may have no counter to set.
        List<Entry> settable = entries.stream()
                .filter(entry -> !(dialect.identityIncludesKey() && entry.job().appends()))
                .toList();
        for (Table table : Mapping.targetTables(Entry.mappings(settable))) {
            for (Column column : table.columns()) {
                Long planned = column.nextValue();
                if (planned != null) {
                    long highest = Queries.number(
                            connection,
                            "SELECT MAX(" + dialect.quote(column.name()) + ") FROM " + dialect.quote(table.name()));
                    restart(table, column, Math.max(Math.max(planned, 1), highest + 1));
                }
            }
        }
    }

    private void restart(Table table, Column column, long next) throws SQLException {
        try {
            Queries.execute(connection, dialect.restartIdentity(table.name(), column.name(), next));
        } catch (SQLException e) {
            if (!dialect.isRowError(e)) {
                throw e;
            }
            listener.warn(
                    table.name() + "." + column.name() + " cannot go on counting from " + next + ": " + Messages.of(e));
        }
    }
}
