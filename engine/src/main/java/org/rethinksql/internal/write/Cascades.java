package org.rethinksql.internal.write;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.TypedValue;

/** Applies the ON DELETE and ON UPDATE actions of foreign keys to the children of changed rows. */
final class Cascades {
    /** Stops a cycle of ON UPDATE actions, which could run for ever. Deletes need no limit, since the rows run out. */
    private static final int MAX_UPDATE_DEPTH = 100;

    private final RelatedConstraints constraints;
    private final PendingWrites pendingWrites;
    private final Function<TableSchema, Documents> documents;
    private final Map<RelatedConstraints.Reference, Set<List<Object>>> restricted = new LinkedHashMap<>();

    Cascades(RelatedConstraints constraints, PendingWrites pendingWrites, Function<TableSchema, Documents> documents) {
        this.constraints = constraints;
        this.pendingWrites = pendingWrites;
        this.documents = documents;
    }

    private record Level(List<Change> changes, int keyChanges) {}

    /** Adds to the pending writes every change that cascades from changes to one table, and returns those changes. */
    List<Change> follow(List<Change> causes) {
        List<Change> effects = new ArrayList<>();
        Deque<Level> levels = new ArrayDeque<>(List.of(new Level(causes, 0)));
        while (!levels.isEmpty() && constraints.checksForeignKeys()) {
            Level level = levels.remove();
            if (level.changes().stream().allMatch(change -> change.before() == null)) {
                continue;
            }
            TableSchema table = level.changes().get(0).table();
            if (level.keyChanges() > MAX_UPDATE_DEPTH) {
                throw new SqlError(
                        SqlState.LIMIT_EXCEEDED, "Foreign keys cascade in a circle through table " + table.name());
            }
            for (RelatedConstraints.Reference key : constraints.to(table)) {
                List<Change> children = act(key, level.changes());
                pendingWrites.apply(children);
                effects.addAll(children);
                boolean deletes = children.stream().allMatch(child -> child.after() == null);
                levels.add(new Level(children, deletes ? 0 : level.keyChanges() + 1));
            }
        }
        restricted.forEach((key, values) -> {
            List<Object> inUse = pendingWrites.anyInUse(key.child(), values);
            if (inUse != null) {
                throw IntegrityChecks.stillReferenced(key, inUse);
            }
        });
        return effects;
    }

    private List<Change> act(RelatedConstraints.Reference key, List<Change> parents) {
        Map<List<Object>, Change> followed = new LinkedHashMap<>();
        for (Change parent : parents) {
            List<Object> value = key.parent().valueIn(parent.before());
            if (value != null && key.parent().isRewrittenBy(parent)) {
                switch (action(key, parent)) {
                    case NO_ACTION -> {}
                    case RESTRICT ->
                        restricted
                                .computeIfAbsent(key, unused -> new LinkedHashSet<>())
                                .add(value);
                    default -> followed.put(value, parent);
                }
            }
        }
        pendingWrites.load(key.child(), followed.keySet());
        List<Change> children = new ArrayList<>();
        followed.forEach((value, parent) -> {
            for (Map<String, @Nullable Object> child : pendingWrites.rows(key.child(), value)) {
                Change change = new Change(key.child().table(), child, childAfter(key, parent, child));
                // SET DEFAULT changes nothing if the default is the key being removed. The final check reports that.
                if (change.writes()) {
                    children.add(change);
                }
            }
        });
        return children;
    }

    private @Nullable Map<String, @Nullable Object> childAfter(
            RelatedConstraints.Reference key, Change parent, Map<String, @Nullable Object> child) {
        Constraint.Action action = action(key, parent);
        if (action == Constraint.Action.CASCADE && parent.after() == null) {
            return null;
        }
        Documents builder = documents.apply(key.child().table());
        Map<ColumnSchema, TypedValue> values = new LinkedHashMap<>();
        for (int i = 0; i < key.child().columns().size(); i++) {
            ColumnSchema column = key.child().columns().get(i);
            ColumnSchema source = key.parent().columns().get(i);
            values.put(
                    column,
                    switch (action) {
                        case CASCADE ->
                            new TypedValue(
                                    Storage.decode(Storage.read(parent.after(), source.path()), source.type()),
                                    source.type());
                        case SET_DEFAULT -> builder.defaultOf(column);
                        default -> Documents.NULL;
                    });
        }
        return builder.cascade(child, values);
    }

    private static Constraint.Action action(RelatedConstraints.Reference key, Change parent) {
        return parent.after() == null
                ? key.declaration().onDelete()
                : key.declaration().onUpdate();
    }
}
