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

/** Carries out what foreign keys prescribe for the children of deleted and rekeyed rows. */
final class Cascades {
    /** Deletes end when the rows run out, but keys that cascade in a circle could chase each other for ever. */
    private static final int MOST_KEY_CHANGES_IN_A_ROW = 100;

    private final RelatedConstraints rules;
    private final PendingWrites pendingWrites;
    private final Function<TableSchema, Documents> documents;
    private final Map<RelatedConstraints.Reference, Set<List<Object>>> restricted = new LinkedHashMap<>();

    Cascades(RelatedConstraints rules, PendingWrites pendingWrites, Function<TableSchema, Documents> documents) {
        this.rules = rules;
        this.pendingWrites = pendingWrites;
        this.documents = documents;
    }

    private record Wave(List<Change> changes, int keyChanges) {}

    /** Adds to the draft all that follows from changes to one table, and returns it. */
    List<Change> follow(List<Change> causes) {
        List<Change> effects = new ArrayList<>();
        Deque<Wave> waves = new ArrayDeque<>(List.of(new Wave(causes, 0)));
        while (!waves.isEmpty()) {
            Wave wave = waves.remove();
            if (wave.changes().stream().allMatch(change -> change.before() == null)) {
                continue;
            }
            TableSchema table = wave.changes().get(0).table();
            if (wave.keyChanges() > MOST_KEY_CHANGES_IN_A_ROW) {
                throw new SqlError(
                        SqlState.LIMIT_EXCEEDED, "Foreign keys cascade in a circle through table " + table.name());
            }
            for (RelatedConstraints.Reference key : rules.to(table)) {
                List<Change> children = act(key, wave.changes());
                pendingWrites.apply(children);
                effects.addAll(children);
                boolean deletes = children.stream().allMatch(child -> child.after() == null);
                waves.add(new Wave(children, deletes ? 0 : wave.keyChanges() + 1));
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
            for (List<Object> value : key.parent().givenUp(List.of(parent))) {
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
                // A default may be the very key that is going, which the final check then reports.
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
        return builder.update(child, values);
    }

    private static Constraint.Action action(RelatedConstraints.Reference key, Change parent) {
        return parent.after() == null
                ? key.declaration().onDelete()
                : key.declaration().onUpdate();
    }
}
