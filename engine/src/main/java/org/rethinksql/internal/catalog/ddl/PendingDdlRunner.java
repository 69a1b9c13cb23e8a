package org.rethinksql.internal.catalog.ddl;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.PendingDdl;
import org.rethinksql.internal.catalog.Snapshot;
import org.rethinksql.internal.catalog.StoredTable;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;

/** Completes the {@link PendingDdl} in a declaration, for the current statement or for a client that died. */
final class PendingDdlRunner {
    private final DdlContext context;

    PendingDdlRunner(DdlContext context) {
        this.context = context;
    }

    /**
     * Runs ALTER TABLE RESUME. It first takes ownership of the work, so that the original client can no longer commit.
     */
    void resume(QualifiedName name) {
        Snapshot snapshot = context.snapshot(name);
        Map<String, Declaration.Table> declarations = snapshot.declarations().tables();
        String exact = name.name().find(declarations.keySet(), Function.identity());
        Declaration.Table declared = exact == null ? null : declarations.get(exact);
        PendingDdl work = declared == null ? null : declared.unfinished();
        if (exact == null || declared == null || work == null) {
            context.findTable(snapshot, name.name(), false);
            return;
        }
        TableName table = new TableName(snapshot.database(), exact);
        if (!snapshot.names().contains(exact)
                || (work.source() == null
                        && context.snapshots().stored(snapshot, exact).declared() == null)) {
            // The table was never made, or is gone.
            context.swap(table.database(), Map.of(exact, declared), Map.of());
            new Sequences(context).delete(table.database(), declared.sequences());
            return;
        }
        Declaration.Table taken = declared.with(work.renewed());
        context.swap(table, declared, taken);
        finish(table, taken);
    }

    /** Does the work, then removes it from the declaration. */
    void finish(TableName table, Declaration.Table declared) {
        PendingDdl work = Objects.requireNonNull(declared.unfinished());
        moveTables(table, work);
        StoredTable stored = StoredTable.read(context.client(), table);
        List<IndexSchema> missing = work.createIndexes().stream()
                .filter(wanted -> stored.indexes().stream()
                        .noneMatch(index -> index.name().equals(wanted.name()) && Indexes.isSame(index, wanted)))
                .toList();
        Indexes indexes = new Indexes(context);
        indexes.remove(table, work.dropIndexes());
        indexes.remove(
                table,
                stored.indexes().stream()
                        .map(IndexSchema::name)
                        .filter(name ->
                                missing.stream().anyMatch(index -> index.name().equals(name)))
                        .toList());
        changeRows(table, work);
        indexes.build(table, missing);
        if (missing.size() < work.createIndexes().size()) {
            indexes.await(
                    table, work.createIndexes().stream().map(IndexSchema::name).toList());
        }
        context.catalog().store().change(table.database(), (byName, tables) -> {
            if (DdlContext.same(byName.get(table.name()), declared)) {
                byName.put(table.name(), declared.with(null).withTableId(stored.id()));
            }
        });
    }

    private void moveTables(TableName table, PendingDdl work) {
        String source = work.source();
        String scratch = work.scratch();
        Term dropScratch = scratch == null
                ? Reql.expr(Map.of())
                : DefinitionTerms.dropTable(new TableName(table.database(), scratch), true);
        if (source != null) {
            // Drop and rename only while the source exists. After the rename, the scratch name belongs to the new
            // table.
            Term pending = DefinitionTerms.tableList(table.database()).call(TermType.CONTAINS, source);
            Term rename = DefinitionTerms.renameTable(new TableName(table.database(), source), table.name());
            context.write(Reql.branch(pending, dropScratch, Map.of()));
            context.write(Reql.branch(pending, rename, Map.of()));
        } else if (scratch != null) {
            context.write(dropScratch);
        }
    }

    /** Clears fields and moves staged values into place. It is atomic for each document, and safe to repeat. */
    private void changeRows(TableName table, PendingDdl work) {
        if (work.clear().isEmpty()) {
            return;
        }
        Term change = Reql.func("row", row -> {
            Term cleared = row.call(TermType.WITHOUT, work.clear().toArray());
            if (!work.staged()) {
                return Reql.branch(row.eq(null), null, cleared);
            }
            Term staged = row.field(PendingDdl.STAGED_FIELD);
            return Reql.branch(staged.orElse(null).eq(null), row, cleared.call(TermType.MERGE, staged));
        });
        context.write(DefinitionTerms.table(table).call(TermType.REPLACE, change));
    }
}
