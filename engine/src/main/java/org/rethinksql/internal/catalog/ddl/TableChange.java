package org.rethinksql.internal.catalog.ddl;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.rethinksql.internal.catalog.CatalogTable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.Declarations;
import org.rethinksql.internal.catalog.PendingDdl;
import org.rethinksql.internal.catalog.StoredTable;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.TableName;

/**
 * Applies an edited definition to an existing table, so that a client's death at any step loses no row.
 *
 * <p>The commit point is one compare-and-set of the declaration. A change that keeps the stored values checks the rows,
 * commits, and checks them again. A change that rewrites values first closes the table to SQL and prepares the new
 * values beside the old ones. It then commits and moves them into place. Meanwhile the declaration holds a
 * {@link PendingDdl}, which tells any client how to undo or complete the change.
 *
 * <p>Closing a table does not stop ReQL clients, or statements that are already running.
 */
final class TableChange {
    private final DdlContext context;
    private final StoredTable table;
    private final TableName name;
    private final TableDefinitionBuilder builder;
    private final Declaration.Table before;
    private final Declaration.Table after;
    private final Map<String, Declaration> referrersBefore = new HashMap<>();
    private final Map<String, Declaration> referrersAfter = new HashMap<>();
    private final List<IndexSchema> newIndexes;
    private final List<String> oldIndexes;
    private final List<String> oldFields;
    private final List<String> madeSequences = new ArrayList<>();

    TableChange(
            DdlContext context,
            StoredTable table,
            Map<String, Declaration.Table> referrers,
            TableDefinitionBuilder builder) {
        this.context = context;
        this.table = table;
        this.name = table.name();
        this.builder = builder;
        this.before = Objects.requireNonNull(table.declared()).withTableId(table.id());
        this.after = builder.declaration(table.id());
        builder.referrers.forEach((other, changed) -> {
            Declaration.Table old = Objects.requireNonNull(referrers.get(other));
            if (!changed.equals(old)) {
                referrersBefore.put(other, old);
                referrersAfter.put(other, changed);
            }
        });
        this.newIndexes = builder.indexes.stream()
                .filter(wanted -> table.indexes().stream()
                        .noneMatch(index -> index.name().equals(wanted.name()) && Indexes.isSame(index, wanted)))
                .toList();
        this.oldIndexes = except(namesOf(table.indexes()), namesOf(builder.indexes));
        this.oldFields =
                except(before.columns().stream().map(ColumnSchema::name).toList(), builder.columnNames());
    }

    void run() {
        boolean newKey = !after.keyField().equals(before.keyField()) || hasNewKeyValues();
        boolean replacesIndex = namesOf(newIndexes).stream().anyMatch(namesOf(table.indexes())::contains);
        if (newKey || replacesIndex || builder.columns.stream().anyMatch(column -> column.fill != null)) {
            rewrite(newKey);
        } else {
            redeclare();
        }
        builder.sequenceUpdates.forEach(context::write);
        new ExpressionIndexes(context).updateFolded(builder.schema());
        new Sequences(context).delete(name.database(), except(before.sequences(), after.sequences()));
    }

    private boolean hasNewKeyValues() {
        return !after.primaryKey().equals(before.primaryKey())
                || after.primaryKey().stream().anyMatch(column -> builder.column(column).fill != null);
    }

    private void redeclare() {
        new RowChecker(context, builder, false).checkTable();
        boolean leftovers = !oldFields.isEmpty() || !oldIndexes.isEmpty();
        PendingDdl tidy =
                PendingDdl.of(PendingDdl.Step.TIDY).withRows(oldFields, false).withIndexes(List.of(), oldIndexes);
        Declaration.Table declared = after.with(leftovers ? tidy : null);
        Indexes indexes = new Indexes(context);
        indexes.build(name, newIndexes);
        DdlContext.orUndo(
                () -> {
                    commit(before, declared);

                    // Check again, because writers did not enforce the new constraints until the commit.
                    DdlContext.orUndo(
                            () -> new RowChecker(context, builder, false).checkTable(),
                            () -> context.swap(
                                    name.database(), with(referrersAfter, declared), with(referrersBefore, before)));
                },
                () -> {
                    if (!isInForce(declared)) {
                        indexes.remove(name, namesOf(newIndexes));
                        new Sequences(context).delete(name.database(), madeSequences);
                    }
                });
        if (leftovers) {
            new PendingDdlRunner(context).finish(name, declared);
        }
    }

    /** Whether the commit took effect although an error was reported. */
    private boolean isInForce(Declaration.Table declared) {
        Declarations now = context.snapshots().reread(name.database()).declarations();
        return !declared.equals(before) && DdlContext.same(now.byName().get(name.name()), declared);
    }

    private void rewrite(boolean newKey) {
        TableName copy =
                new TableName(name.database(), Inference.RESERVED_PREFIX + "_rebuild_" + CatalogTable.uniqueSuffix());
        PendingDdl undo = PendingDdl.of(PendingDdl.Step.PREPARE);
        Declaration.Table closed = before.with(
                newKey ? undo.withTables(null, copy.name()) : undo.withRows(List.of(PendingDdl.STAGED_FIELD), false));
        RowRewriter rewriter =
                new RowRewriter(context, table, builder, oldFields, new RowChecker(context, builder, newKey));
        if (newKey) {
            context.requireRenameGrant(name);
        }
        context.swap(name, before, closed);
        AtomicReference<Declaration.Table> committed = new AtomicReference<>();
        DdlContext.orUndo(
                () -> {
                    if (!new Indexes(context).isEmpty(name)) {
                        context.snapshots().awaitOtherProcesses(name);
                    }
                    Declaration.Table declared = newKey ? prepareCopy(rewriter, copy) : prepareInPlace(rewriter);
                    commit(closed, declared);
                    committed.set(declared);
                },
                () -> {
                    // If the commit did take effect, this swap fails, so nothing is undone.
                    Declaration.Table undoing = closed.with(
                            Objects.requireNonNull(closed.unfinished()).renewed());
                    context.swap(name, closed, undoing);
                    new PendingDdlRunner(context).finish(name, undoing);
                    new Sequences(context).delete(name.database(), madeSequences);
                });
        new PendingDdlRunner(context).finish(name, Objects.requireNonNull(committed.get()));
    }

    private Declaration.Table prepareInPlace(RowRewriter rewriter) {
        rewriter.stage();
        Set<String> cleared = new LinkedHashSet<>(oldFields);
        builder.columns.stream().filter(column -> column.fill != null).forEach(column -> cleared.add(column.name));
        cleared.add(PendingDdl.STAGED_FIELD);
        return after.with(
                PendingDdl.of(PendingDdl.Step.APPLY).withRows(cleared, true).withIndexes(newIndexes, oldIndexes));
    }

    private Declaration.Table prepareCopy(RowRewriter rewriter, TableName copy) {
        String id = rewriter.copyTo(copy);
        return (rewriter.madeLongKeys() ? after.withLongKeys() : after)
                .withTableId(id)
                .with(PendingDdl.of(PendingDdl.Step.APPLY).withTables(copy.name(), name.name()));
    }

    private void commit(Declaration.Table expected, Declaration.Table declared) {
        builder.newSequences.forEach((sequence, made) -> {
            new Sequences(context).insert(name.database(), made.get());
            madeSequences.add(sequence);
        });
        context.swap(name.database(), with(referrersBefore, expected), with(referrersAfter, declared));
    }

    private Map<String, Declaration> with(Map<String, Declaration> others, Declaration own) {
        Map<String, Declaration> all = new HashMap<>(others);
        all.put(name.name(), own);
        return all;
    }

    private static List<String> namesOf(List<IndexSchema> indexes) {
        return indexes.stream().map(IndexSchema::name).toList();
    }

    private static List<String> except(List<String> names, List<String> excluded) {
        return names.stream().filter(each -> !excluded.contains(each)).toList();
    }
}
