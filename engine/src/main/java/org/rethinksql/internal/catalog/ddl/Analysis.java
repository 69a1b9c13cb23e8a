package org.rethinksql.internal.catalog.ddl;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.Sampler;
import org.rethinksql.internal.catalog.Snapshot;
import org.rethinksql.internal.catalog.StoredTable;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.schema.QualifiedName;

/** Runs ANALYZE, which infers a table's schema from all its documents and can pin it. It skips declared tables. */
final class Analysis {
    private final DdlContext context;

    Analysis(DdlContext context) {
        this.context = context;
    }

    void run(Definition.Analyze analyze) {
        QualifiedName named = analyze.table();
        Snapshot snapshot =
                named == null ? context.snapshots().reread(context.defaultDatabase()) : context.snapshot(named);
        Collection<String> names = named == null
                ? snapshot.tables()
                : List.of(Objects.requireNonNull(context.findTable(snapshot, named.name(), false)));
        for (String name : names) {
            StoredTable table = context.snapshots().stored(snapshot, name);
            if (table.declared() != null) {
                continue;
            }
            if (analyze.pinning() == Definition.Pinning.PIN) {
                pin(table);
            } else if (analyze.pinning() == Definition.Pinning.UNPIN && table.declaration() != null) {
                context.swap(snapshot.database(), Map.of(name, table.declaration()), Map.of());
            }
            context.catalog().analyze(table.name());
        }
    }

    private void pin(StoredTable table) {
        Inference inference = new Inference(table.name(), table.keyField());
        new Sampler(context.client()).scan(table.name(), inference);
        var pin = new Declaration.Pin(table.id(), table.keyField(), inference.toDatum());
        context.catalog()
                .store()
                .change(
                        table.name().database(),
                        (byName, tables) -> byName.put(table.name().name(), pin));
    }
}
