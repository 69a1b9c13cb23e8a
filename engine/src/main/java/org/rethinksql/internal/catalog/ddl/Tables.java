package org.rethinksql.internal.catalog.ddl;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.PendingDdl;
import org.rethinksql.internal.catalog.Snapshot;
import org.rethinksql.internal.catalog.StoredTable;
import org.rethinksql.internal.define.Alteration;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.define.TableElement;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.SqlMode;

/** Alters, renames, comments on and drops tables. */
final class Tables {
    private final DdlContext context;

    Tables(DdlContext context) {
        this.context = context;
    }

    /** Returns the update count, which is 0 except where MySQL would copy the rows. */
    long alter(Definition.AlterTable alter) {
        StoredTable table = context.findIdleTable(alter.name(), alter.ifExists());
        if (table == null || alter.alterations().stream().allMatch(new Alteration.Tune(null)::equals)) {
            return 0;
        }
        Alteration only = alter.alterations().size() == 1 ? alter.alterations().get(0) : null;
        if (only instanceof Alteration.Add add && add.element() instanceof TableElement.Index index) {
            new Indexes(context).create(table, index);
        } else if (only instanceof Alteration.DropIndex drop) {
            new Indexes(context).drop(table, drop.name(), drop.ifExists());
        } else if (alter(table, alter.alterations()) && context.has(SqlMode.Choice.MYSQL_TABLES)) {
            return ((Number) Objects.requireNonNull(context.client()
                            .run(DefinitionTerms.table(table.name()).call(TermType.COUNT))))
                    .longValue();
        }
        return 0;
    }

    /** Returns whether a column was converted, or a check or a foreign key was added. */
    boolean alter(StoredTable table, List<Alteration> alterations) {
        Declaration.Table declared = DdlContext.declared(table, "ALTER TABLE");
        Map<String, Declaration.Table> referrers = context.referrers(table.name());
        TableDefinitionBuilder builder = new TableDefinitionBuilder(table, declared, referrers);
        alterations.forEach(new Alterations(context, builder)::apply);
        new DefinitionValidator(context, builder).run();
        if (alterations.stream().anyMatch(each -> each instanceof Alteration.DropColumn drop && !drop.cascade())) {
            new DependentViews(context, table.name()).requireColumnsIn(builder.schema());
        }
        new TableChange(context, table, referrers, builder).run();
        if (alterations.stream().anyMatch(each -> each instanceof Alteration.DropColumn drop && drop.cascade())) {
            new Views(context)
                    .dropBroken(table.name().database(), List.of(table.name().name()));
        }
        return builder.converts
                || builder.constraints.stream()
                        .anyMatch(each -> builder.unchecked.contains(each.name())
                                && (each instanceof Constraint.Check
                                        || (each instanceof Constraint.ForeignKey && context.checksForeignKeys())));
    }

    void comment(Definition.Comment comment) {
        Snapshot snapshot = context.snapshot(comment.table());
        String exact = snapshot.find(comment.table().name());
        Declaration.View view = exact == null ? null : snapshot.view(exact);
        Name column = comment.column();
        if (exact != null && view != null) {
            TableName name = new TableName(snapshot.database(), exact);
            var changed = column == null
                    ? new Declaration.View(view.query(), view.columns(), comment.text())
                    : new Declaration.View(
                            view.query(), commented(name, view.columns(), column, comment.text()), view.comment());
            context.swap(name, view, changed);
            return;
        }
        StoredTable table = context.idleTable(comment.table());
        Declaration.Table declared = DdlContext.declared(table, "COMMENT");
        TableDefinitionBuilder builder = new TableDefinitionBuilder(table, declared, Map.of());
        if (column == null) {
            builder.comment = comment.text();
        } else {
            builder.column(column).comment = comment.text();
        }
        context.swap(table.name(), declared, builder.declaration(table.id()));
    }

    private static List<ColumnSchema> commented(
            TableName view, List<ColumnSchema> columns, Name name, @Nullable String text) {
        ColumnSchema column = name.find(columns, ColumnSchema::name);
        if (column == null) {
            throw TableDefinitionBuilder.unknownColumn(view, name, columns);
        }
        var changed = new ColumnSchema(column.name(), column.type(), column.path(), true, null, null, text);
        return columns.stream()
                .map(each -> each.equals(column) ? changed : each)
                .toList();
    }

    void rename(Definition.RenameTable rename) {
        if (new Views(context).rename(rename)) {
            return;
        }
        StoredTable table = context.findIdleTable(rename.name(), rename.ifExists());
        if (table == null) {
            return;
        }
        TableName from = table.name();
        Name written = rename.newName().name();
        if (!context.isIn(rename.newName(), from.database())) {
            throw SqlError.unsupported("Moving a table to another database").at(written.position());
        }
        TableName to = new TableName(from.database(), Names.table(from.database(), written));
        Set<String> names = context.snapshots().reread(from.database()).names();
        if (to.equals(from) || !List.of(from.name()).containsAll(written.matches(names, Function.identity()))) {
            throw TableCreation.duplicate(written);
        }
        context.requireRenameGrant(from);
        Runnable follow = new DependentViews(context, from).following(to.name());
        Declaration.Table declared = table.declared();
        if (declared == null) {
            renameInferred(table, to);
            follow.run();
            return;
        }
        for (Constraint constraint : declared.constraints()) {
            if (constraint instanceof Constraint.Check check) {
                context.sql().expression(declared.schema(to, List.of(), 0), check.condition());
            } else if (constraint instanceof Constraint.ExpressionIndex index) {
                new ExpressionIndexes(context).check(declared.schema(to, List.of(), 0), index);
            }
        }
        for (ColumnSchema column : declared.columns()) {
            if (column.isComputed()) {
                context.sql()
                        .expression(declared.schema(to, List.of(), 0), Objects.requireNonNull(column.defaultValue()));
            }
        }
        Declaration.Table moved = repointed(declared, from, to)
                .withTableId(table.id())
                .with(PendingDdl.of(PendingDdl.Step.APPLY).withTables(from.name(), null));
        context.catalog().store().change(from.database(), (byName, tables) -> {
            if (!TableCreation.isFree(context, to, byName, tables)) {
                throw TableCreation.duplicate(written);
            } else if (!DdlContext.same(byName.remove(from.name()), declared)) {
                throw PendingDdl.refusal(from);
            }
            repointAll(byName, from, to);
            byName.put(to.name(), moved);
        });
        new PendingDdlRunner(context).finish(to, moved);
        follow.run();
    }

    private void renameInferred(StoredTable table, TableName to) {
        TableName from = table.name();
        boolean referred = !context.catalog().referrers(from).isEmpty();
        context.write(DefinitionTerms.renameTable(from, to.name()));
        Declaration pin = table.declaration();
        if (referred || pin != null) {
            context.catalog().store().change(from.database(), (byName, tables) -> {
                byName.remove(from.name());
                if (pin != null) {
                    byName.put(to.name(), pin);
                }
                repointAll(byName, from, to);
            });
        }
    }

    /** Makes the foreign keys to one table refer to another, or drops them if there is no other. */
    private static void repointAll(Map<String, Declaration> byName, TableName from, @Nullable TableName to) {
        byName.replaceAll((name, each) -> each instanceof Declaration.Table table ? repointed(table, from, to) : each);
    }

    private static Declaration.Table repointed(Declaration.Table table, TableName from, @Nullable TableName to) {
        List<Constraint> constraints = new ArrayList<>();
        for (Constraint constraint : table.constraints()) {
            if (!(constraint instanceof Constraint.ForeignKey key)
                    || !key.parent().equals(from)) {
                constraints.add(constraint);
            } else if (to != null) {
                constraints.add(TableDefinitionBuilder.with(key, key.name(), key.columns(), to, key.parentColumns()));
            }
        }
        return table.withConstraints(constraints);
    }

    void drop(Definition.DropTable drop) {
        Map<TableName, Snapshot> tables = new LinkedHashMap<>();
        for (QualifiedName name : drop.names()) {
            Snapshot snapshot = context.snapshot(name, drop.ifExists());
            String found = snapshot == null ? null : snapshot.find(name.name());
            // To MySQL a view is no table, and mysqldump drops each name as both.
            if (snapshot != null
                    && found != null
                    && snapshot.view(found) != null
                    && drop.ifExists()
                    && context.has(SqlMode.Choice.MYSQL_TABLES)) {
                continue;
            }
            String exact = snapshot == null ? null : context.findTable(snapshot, name.name(), drop.ifExists());
            if (snapshot != null && exact != null) {
                tables.put(new TableName(snapshot.database(), exact), snapshot);
            }
        }
        if (!drop.cascade()) {
            if (context.checksForeignKeys()) {
                tables.forEach((table, snapshot) -> requireUnreferenced(table, snapshot, tables.keySet()));
            }
            tables.keySet().forEach(table -> new DependentViews(context, table).requireNoneBut(List.of()));
        }
        tables.forEach(this::drop);
        if (drop.cascade()) {
            tables.keySet().forEach(table -> new Views(context).dropBroken(table.database(), List.of(table.name())));
        }
    }

    private void requireUnreferenced(TableName table, Snapshot snapshot, Set<TableName> dropped) {
        snapshot.declarations().tables().forEach((name, declared) -> {
            for (Constraint.ForeignKey key : declared.foreignKeys()) {
                if (key.parent().equals(table)
                        && !dropped.contains(new TableName(table.database(), name))
                        && snapshot.tables().contains(name)
                        && context.snapshots().stored(snapshot, name).declared() != null) {
                    throw ConstraintEdits.needed(context, name, key, "table " + table);
                }
            }
        });
    }

    /**
     * Drops the table before its declaration. A leftover declaration is ignored, but a leftover table would be misread.
     */
    private void drop(TableName table, Snapshot snapshot) {
        PendingDdl work = snapshot.unfinished(table.name());
        // After a completed rename, a table with the old name belongs to someone else and must stay.
        boolean renamed =
                work != null && work.scratch() == null && snapshot.tables().contains(table.name());
        Stream.of(table.name(), work == null || renamed ? null : work.source(), work == null ? null : work.scratch())
                .filter(Objects::nonNull)
                .forEach(name -> context.write(DefinitionTerms.dropTable(new TableName(table.database(), name), true)));
        context.catalog().forget(table);
        Declaration declaration = snapshot.declarations().byName().get(table.name());
        if (declaration == null && snapshot.referrers(table.name()).isEmpty()) {
            return;
        }
        List<String> sequences = new ArrayList<>();
        context.catalog().store().change(table.database(), (byName, tables) -> {
            sequences.clear();
            Declaration current = byName.get(table.name());
            if (current instanceof Declaration.OfTable declared
                    && !tables.contains(table.name())
                    && !isNewClaim(declared, declaration)) {
                byName.remove(table.name());
                sequences.addAll(declared instanceof Declaration.Table old ? old.sequences() : List.of());
            }
            // While they are not checked, foreign keys stay, and wait for a new table of the name.
            if (!byName.containsKey(table.name()) && context.checksForeignKeys()) {
                repointAll(byName, table, null);
            }
        });
        new Sequences(context).delete(table.database(), sequences);
    }

    /** Whether another client has begun to make a table of the same name. */
    private static boolean isNewClaim(Declaration.OfTable current, @Nullable Declaration seen) {
        return current.tableId() == null && !current.equals(seen);
    }
}
