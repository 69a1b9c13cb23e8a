package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;

/** Resolves a name to a table, a view or a child table, and describes it. */
final class TableFinder {
    private static final Set<SqlState> GONE_OR_FORBIDDEN =
            EnumSet.of(SqlState.UNKNOWN_TABLE, SqlState.UNKNOWN_DATABASE, SqlState.PERMISSION_DENIED);

    private final Snapshots snapshots;
    private final InferredTables inferred;

    TableFinder(Snapshots snapshots, InferredTables inferred) {
        this.snapshots = snapshots;
        this.inferred = inferred;
    }

    /** Before reporting an unknown table, this bypasses the cache and searches for an array that sampling missed. */
    TableSchema resolve(String database, Name name) {
        Snapshot snapshot = snapshots.recent(database, name);
        try {
            TableSchema table = find(snapshot, name);
            if (table != null) {
                return table;
            }
        } catch (SqlError e) {
            if (e.state() != SqlState.UNKNOWN_TABLE) {
                throw e;
            }
        }
        snapshot = snapshots.reread(database);
        TableSchema table = find(snapshot, name);
        if (table == null && findMissedArray(snapshot, name)) {
            table = find(snapshot, name);
        }
        if (table == null) {
            throw unknownTable(snapshot, name);
        }
        return table;
    }

    private SqlError unknownTable(Snapshot snapshot, Name name) {
        List<String> names = new ArrayList<>(snapshot.names());
        candidateChildren(snapshot, name)
                .forEach(child -> names.add(child.name().name()));
        String message = "There is no table " + name + " in database " + snapshot.database();
        return new SqlError(SqlState.UNKNOWN_TABLE, message + Suggestions.nearest(name.text(), names))
                .at(name.position());
    }

    private @Nullable TableSchema find(Snapshot snapshot, Name name) {
        String exact = snapshot.find(name);
        if (exact == null) {
            return name.find(
                    candidateChildren(snapshot, name), child -> child.name().name());
        }
        Snapshot current = snapshots.awaitDdl(snapshot, exact);
        return current.names().contains(exact) ? describe(current, exact) : null;
    }

    TableSchema describe(Snapshot snapshot, String name) {
        return describe(snapshot, name, inferred::root);
    }

    TableSchema describe(Snapshot snapshot, String name, Function<StoredTable, TableSchema> undeclared) {
        TableName table = new TableName(snapshot.database(), name);
        Declaration.View view = snapshot.view(name);
        if (view != null) {
            return view.schema(table);
        } else if (snapshot.declarations().byName().get(name) instanceof Declaration.Table blocked
                && isBlocked(blocked)) {
            return blocked.schema(table, List.of(), 0);
        }
        StoredTable stored = snapshots.stored(snapshot, name);
        Declaration.Table declared = stored.declared();
        return declared == null
                ? undeclared.apply(stored)
                : declared.schema(table, stored.indexes(), stored.estimatedRows());
    }

    private static boolean isBlocked(Declaration.Table table) {
        PendingDdl work = table.unfinished();
        return work != null && work.blocksUse();
    }

    /** The child tables that could have this name: those of the tables whose name, plus an underscore, begins it. */
    private List<TableSchema> candidateChildren(Snapshot snapshot, Name name) {
        return children(snapshot, root -> begins(root, name));
    }

    private static boolean begins(String table, Name name) {
        return name.text().regionMatches(true, 0, table + "_", 0, table.length() + 1);
    }

    List<TableSchema> children(Snapshot snapshot, Predicate<String> roots) {
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        taken.addAll(snapshot.names());
        List<TableSchema> children = new ArrayList<>();
        for (String name : snapshot.tables()) {
            if (roots.test(name) && snapshot.unfinished(name) == null) {
                ifReadable(() -> snapshots.stored(snapshot, name))
                        .filter(root -> root.declared() == null)
                        .ifPresent(root -> children.addAll(inferred.children(root, taken)));
            }
        }
        return children;
    }

    @Nullable
    ColumnSchema findMissedColumn(TableSchema table, Name column) {
        return isSampled(table) ? inferred.find(snapshots.stored(Sampler.rootOf(table)), table, column) : null;
    }

    static boolean isSampled(TableSchema table) {
        return table.origin() instanceof Origin.Inferred || table.origin() instanceof Origin.Child;
    }

    /** Searches for an array that sampling missed and that would have a child table of this name. */
    private boolean findMissedArray(Snapshot snapshot, Name name) {
        List<TableSchema> parents = new ArrayList<>(candidateChildren(snapshot, name));
        for (String table : snapshot.tables()) {
            if (begins(table, name)) {
                ifReadable(() -> describe(snapshot, table)).ifPresent(parents::add);
            }
        }
        for (TableSchema parent : parents) {
            String prefix = parent.name().name();
            if (begins(prefix, name)) {
                Name field = new Name(name.text().substring(prefix.length() + 1), name.quoted(), name.position());
                ColumnSchema column = findMissedColumn(parent, field);
                if (column != null && find(snapshot, name) == null) {
                    inferred.findArray(snapshots.stored(Sampler.rootOf(parent)), parent, column);
                }
                if (column != null && find(snapshot, name) != null) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Empty if the table is gone, or the account may not read it. */
    static <T> Optional<T> ifReadable(Supplier<T> read) {
        try {
            return Optional.of(read.get());
        } catch (SqlError e) {
            if (GONE_OR_FORBIDDEN.contains(e.state())) {
                return Optional.empty();
            }
            throw e;
        }
    }
}
