package org.rethinksql.internal.catalog.ddl;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.Snapshot;
import org.rethinksql.internal.catalog.StoredTable;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;

/** Records OWNED BY: the column that a sequence is dropped with. */
final class SequenceOwners {
    private final DdlContext context;
    private final String database;

    SequenceOwners(DdlContext context, String database) {
        this.context = context;
        this.database = database;
    }

    /** The exact names of a table and its column, or null for NONE. */
    Map.@Nullable Entry<String, String> find(Definition.Owner owner) {
        QualifiedName named = owner.table();
        if (named == null) {
            return null;
        } else if (!context.isIn(named, database)) {
            throw DdlContext.error(
                    SqlState.WRONG_OBJECT_STATE, "A sequence must be in the database of its owner", named.name());
        }
        StoredTable table = context.idleTable(new QualifiedName(Name.exact(database), named.name()));
        var builder = new TableDefinitionBuilder(table, DdlContext.declared(table, "OWNED BY"), Map.of());
        return Map.entry(table.name().name(), builder.column(Objects.requireNonNull(owner.column())).name);
    }

    /** Gives a sequence to a column, or to none. A SERIAL column that loses it keeps the default. */
    void set(String sequence, Map.@Nullable Entry<String, String> owner) {
        Snapshot snapshot = context.snapshots().reread(database);
        Map<String, Declaration> before = new HashMap<>();
        Map<String, Declaration> after = new HashMap<>();
        snapshot.declarations().tables().forEach((name, declared) -> {
            boolean gets = owner != null && owner.getKey().equals(name);
            if ((gets || declared.sequences().contains(sequence))
                    && snapshot.tables().contains(name)) {
                StoredTable table = context.idleTable(snapshot, name);
                before.put(name, DdlContext.declared(table, "OWNED BY"));
                after.put(name, changed(table, sequence, owner != null && gets ? owner.getValue() : null));
            }
        });
        if (!before.isEmpty()) {
            context.swap(database, before, after);
        }
    }

    private static Declaration changed(StoredTable table, String sequence, @Nullable String owner) {
        var builder = new TableDefinitionBuilder(table, DdlContext.declared(table, "OWNED BY"), Map.of());
        builder.ownedSequences.remove(sequence);
        for (TableDefinitionBuilder.Column column : builder.columns) {
            if (sequence.equals(column.sequence) && column.name.equals(owner)) {
                return builder.declaration(table.id());
            } else if (sequence.equals(column.sequence) && column.schema().isIdentity()) {
                throw SqlError.unsupported("Changing the owner of an identity's sequence");
            } else if (sequence.equals(column.sequence)) {
                column.sequence = null;
            }
        }
        if (owner != null) {
            builder.ownedSequences.put(sequence, owner);
        }
        return builder.declaration(table.id());
    }
}
