package org.rethinksql.internal.catalog.ddl;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.PendingDdl;
import org.rethinksql.internal.catalog.Snapshot;
import org.rethinksql.internal.define.ColumnDefinition;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.define.SqlText;
import org.rethinksql.internal.define.WrittenType;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.ColumnOptions;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/**
 * CREATE TABLE. The name is claimed in the declarations before the table is made, since RethinkDB would let two racing
 * clients each make a table of that name.
 */
final class TableCreation {

    private static final int ALL_SECOND_DIGITS = 6;

    private final DdlContext context;

    TableCreation(DdlContext context) {
        this.context = context;
    }

    void create(Definition.CreateTable create) {
        Snapshot snapshot = context.snapshot(create.name());
        if (!exists(snapshot, create.name().name(), create.ifNotExists())) {
            create(snapshot.database(), new TableLikeness(context).expanded(create));
        }
    }

    long createAs(Definition.CreateTableAs create) {
        Definition.CreateTable written = create.table();
        Snapshot snapshot = context.snapshot(written.name());
        if (exists(snapshot, written.name().name(), written.ifNotExists())) {
            return 0;
        }
        SqlText query = create.query();
        List<ResultColumn> result =
                query.read(sql -> context.sql().describeFromAllDocuments(sql, context.defaultDatabase()));
        // The new table may hide one that the query reads.
        String pinned = new QueryNames(context, query, context.defaultDatabase())
                .qualifiedOutside(null)
                .sql();
        List<Name> names = Views.columnNames(result, create.columns(), query);
        List<ColumnDefinition> columns = new ArrayList<>(written.columns());
        for (int i = 0; i < result.size(); i++) {
            ColumnDefinition defined = new Name(names.get(i).text(), false, null)
                    .find(written.columns(), column -> column.name().text());
            columns.remove(defined);
            columns.add(defined != null ? defined : columnFor(context, names.get(i), result.get(i)));
        }
        Definition.CreateTable table = written.with(written.name(), columns);
        AtomicLong rows = new AtomicLong();
        if (create(snapshot.database(), table) && create.withData()) {
            TableName name =
                    new TableName(snapshot.database(), written.name().name().text());
            SqlMode mode = query.mode();
            String insert =
                    "INSERT INTO " + StoredSql.quoted(name.database(), mode) + "." + StoredSql.quoted(name.name(), mode)
                            + names.stream()
                                    .map(each -> StoredSql.quoted(each.text(), mode))
                                    .collect(Collectors.joining(", ", " (", ") "))
                            + pinned;
            var drop = new Definition.DropTable(List.of(QualifiedName.exact(name)), true, false);
            DdlContext.orUndo(
                    () -> rows.set(
                            context.client().stoppable(() -> context.sql().update(insert, context.defaultDatabase()))),
                    () -> new Tables(context).drop(drop));
        }
        return rows.get();
    }

    static ColumnDefinition columnFor(DdlContext context, Name name, ResultColumn column) {
        // In MySQL, a column that is only copied keeps NOT NULL and its default.
        ColumnSchema source = context.has(SqlMode.Choice.MYSQL_TABLES) ? column.source() : null;
        StoredSql value =
                source == null || source.isComputed() || source.sequence() != null ? null : source.defaultValue();
        boolean notNull = source != null && !column.nullable() && source.sequence() == null;
        return new ColumnDefinition(
                name,
                WrittenType.of(losslessType(column)),
                notNull,
                value == null ? null : new SqlText(value.text(), new Position(1, 1), value.mode()),
                null,
                null,
                false,
                ColumnOptions.NONE);
    }

    /** A column type that loses no digits. A computed timestamp may have microseconds, but a stored time cannot. */
    private static SqlType losslessType(ResultColumn column) {
        SqlType type = column.type();
        boolean timestamp = type.kind() == Kind.TIMESTAMP || type.kind() == Kind.TIMESTAMPTZ;
        TableSchema table = column.table();
        boolean sampled =
                table != null && (table.origin() instanceof Origin.Inferred || table.origin() instanceof Origin.Child);
        return timestamp && type.precision() == SqlType.ANY && !sampled
                ? new SqlType(type.kind(), ALL_SECOND_DIGITS, SqlType.ANY)
                : TypeNames.forColumn(type, SqlMode.NATIVE);
    }

    private boolean exists(Snapshot snapshot, Name name, boolean ifNotExists) {
        List<String> taken = name.matches(snapshot.names(), Function.identity());
        if (!taken.isEmpty() && !ifNotExists) {
            throw duplicate(name);
        }
        return !taken.isEmpty()
                && context.snapshots().awaitDdl(snapshot, taken.get(0)).names().contains(taken.get(0));
    }

    /** Creates the table, and returns false if IF NOT EXISTS applies because another client created it first. */
    private boolean create(String database, Definition.CreateTable create) {
        Name written = create.name().name();
        TableDefinitionBuilder builder =
                new TableDefinitionBuilder(new TableName(database, Names.table(database, written)));
        builder.comment = create.comment();
        builder.onCommit = create.onCommit();
        builder.collation = ColumnTypes.recorded(
                context, create.collation() != null ? create.collation() : new Databases(context).collation(database));
        if (builder.onCommit != Definition.OnCommit.PRESERVE_ROWS && !builder.name.isTemporary()) {
            throw DdlContext.error(SqlState.INVALID_TABLE_DEFINITION, "ON COMMIT needs a temporary table", written);
        }
        create.columns().forEach(new ColumnEdits(context, builder, null)::add);
        new ConstraintEdits(context, builder).addAll(create.elements());
        // Tables that were made while foreign_key_checks was off may have been waiting for this one.
        context.snapshots().recent(database).declarations().tables().forEach((other, declared) -> {
            if (context.has(SqlMode.Choice.MYSQL_TABLES)
                    && !other.equals(builder.name.name())
                    && declared.foreignKeys().stream()
                            .anyMatch(key -> key.parent().equals(builder.name))) {
                builder.referrers.put(other, declared);
            }
        });
        new DefinitionValidator(context, builder).run();
        while (true) {
            PendingDdl work =
                    PendingDdl.of(PendingDdl.Step.CREATE).withIndexes(List.copyOf(builder.indexes), List.of());
            Declaration.Table claim = builder.declaration(null).with(work);
            if (claim(builder.name, claim)) {
                build(builder, claim);
                new ExpressionIndexes(context).updateFolded(builder.schema());
                return true;
            }
            Snapshot afterDdl = context.snapshots().awaitDdl(context.snapshots().reread(database), builder.name.name());
            if (exists(afterDdl, written, create.ifNotExists())) {
                return false;
            } else if (isBeingRenamed(afterDdl.declarations().byName(), builder.name.name())) {
                throw duplicate(written);
            }
        }
    }

    private static boolean isBeingRenamed(Map<String, Declaration> byName, String table) {
        return byName.values().stream()
                .map(each -> each instanceof Declaration.Table declared ? declared.unfinished() : null)
                .anyMatch(work -> work != null && table.equals(work.source()));
    }

    private boolean claim(TableName table, Declaration.Table claim) {
        AtomicBoolean won = new AtomicBoolean();
        List<String> orphans = new ArrayList<>();
        context.catalog().store().change(table.database(), (byName, tables) -> {
            orphans.clear();
            won.set(isFree(context, table, byName, tables));
            if (won.get() && byName.put(table.name(), claim) instanceof Declaration.Table stale) {
                orphans.addAll(stale.sequences());
            }
        });
        new Sequences(context).delete(table.database(), orphans);
        return won.get();
    }

    /** Whether a name is free. A leftover declaration whose table is gone, or was never created, does not block it. */
    static boolean isFree(DdlContext context, TableName table, Map<String, Declaration> byName, List<String> tables) {
        Declaration holder = byName.get(table.name());
        if (tables.contains(table.name())
                || holder instanceof Declaration.View
                || isBeingRenamed(byName, table.name())) {
            return false;
        }
        PendingDdl work = holder instanceof Declaration.Table declared ? declared.unfinished() : null;
        if (work != null && (work.source() != null || (work.step() == PendingDdl.Step.CREATE && work.isRecent()))) {
            return false;
        }
        // The tables were listed before the declaration was read, and its table may have been made in between.
        return holder == null || !context.tableList(table.database()).contains(table.name());
    }

    private void build(TableDefinitionBuilder builder, Declaration.Table claim) {
        TableName table = builder.name;
        Sequences sequences = new Sequences(context);
        List<String> madeSequences = new ArrayList<>();
        AtomicBoolean madeTable = new AtomicBoolean();
        DdlContext.orUndo(
                () -> {
                    builder.newSequences.forEach((name, sequence) -> {
                        sequences.insert(table.database(), sequence.get());
                        madeSequences.add(name);
                    });
                    context.write(DefinitionTerms.createTable(table, claim.keyField()));
                    madeTable.set(true);
                    new PendingDdlRunner(context).finish(table, claim);
                },
                () -> {
                    if (madeTable.get()) {
                        context.write(DefinitionTerms.dropTable(table, true));
                    }
                    context.swap(table.database(), Map.of(table.name(), claim), Map.of());
                    sequences.delete(table.database(), madeSequences);
                });
    }

    static SqlError duplicate(Name name) {
        return DdlContext.error(SqlState.DUPLICATE_TABLE, "A table or view " + name + " already exists", name);
    }
}
