package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Violation;
import org.rethinksql.internal.lock.Lock;
import org.rethinksql.internal.lock.LockMode;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;

/**
 * Checks a set of changes against UNIQUE constraints and foreign keys, and gives the locks that protect the checks.
 */
final class IntegrityChecks {
    private final Map<RelatedConstraints.Unique, Set<List<Object>>> addedValues = new LinkedHashMap<>();
    private final Map<RelatedConstraints.Unique, Set<List<Object>>> removedValues = new LinkedHashMap<>();
    private final Map<RelatedConstraints.Reference, Set<List<Object>>> parentsNeeded = new LinkedHashMap<>();
    private final Map<RelatedConstraints.Reference, Set<List<Object>>> parentsRemoved = new LinkedHashMap<>();
    private final boolean checksForeignKeys;

    IntegrityChecks(RelatedConstraints constraints, Collection<Change> changes) {
        checksForeignKeys = constraints.checksForeignKeys();
        for (List<Change> ofTable : Change.byTable(changes)) {
            TableSchema table = ofTable.get(0).table();
            constraints
                    .uniques(table)
                    .forEach(unique -> note(addedValues, unique, unique.key().addedValues(ofTable)));
            constraints
                    .from(table)
                    .forEach(key -> note(parentsNeeded, key, key.child().addedValues(ofTable)));
            if (ofTable.stream().anyMatch(change -> change.before() != null)) {
                constraints
                        .uniques(table)
                        .forEach(unique ->
                                note(removedValues, unique, unique.key().removedValues(ofTable)));
                constraints
                        .to(table)
                        .forEach(key -> note(parentsRemoved, key, key.parent().removedValues(ofTable)));
            }
        }
    }

    private static <R> void note(Map<R, Set<List<Object>>> demands, R rule, Set<List<Object>> values) {
        if (!values.isEmpty()) {
            demands.put(rule, values);
        }
    }

    /** The locks that keep the checks true. A value that a check needs absent has no row to lock, so values are locked. */
    List<Lock> locks() {
        List<Lock> locks = new ArrayList<>();
        addedValues.forEach((unique, values) -> locks.add(lock(unique.key(), true, values)));
        // Whoever wants such a value waits to see whether it is really given up.
        removedValues.forEach((unique, values) -> locks.add(lock(unique.key(), false, values)));
        parentsNeeded.forEach((key, values) -> {
            locks.add(lock(key.parent(), false, values));
            locks.add(Lock.onTable(key.parent().table().name(), LockMode.INTENT_SHARED));
        });
        parentsRemoved.forEach((key, values) -> locks.add(lock(key.parent(), true, values)));
        return locks;
    }

    /** Whether the changes take a UNIQUE value or remove a referenced key, which no check makes safe without a lock. */
    boolean needsLocks() {
        return !addedValues.isEmpty() || !parentsRemoved.isEmpty();
    }

    private static Lock lock(KeyColumns key, boolean exclusive, Set<List<Object>> values) {
        return Lock.onValues(
                key.table().name(), key.names(), exclusive, values.stream().mapToLong(Lock::hash));
    }

    /** Throws the first violation. The pending writes must already include the changes. */
    void check(PendingWrites pendingWrites) {
        boolean references = checksForeignKeys || pendingWrites.defersChecks();
        check(pendingWrites, constraint -> references || !(constraint instanceof Constraint.ForeignKey));
    }

    /** The same at the end of a statement. In a transaction, deferred constraints wait for the commit. */
    void checkStatement(PendingWrites pendingWrites) {
        WriteSet changes = pendingWrites.changes();
        check(
                pendingWrites,
                constraint -> !changes.timing().defers(constraint)
                        && (checksForeignKeys || !(constraint instanceof Constraint.ForeignKey)),
                (key, values) -> values);
        // The commit checks again, perhaps under another setting, so it must know which values were let through.
        for (var demands : List.of(parentsNeeded, parentsRemoved)) {
            demands.forEach((key, values) -> {
                Set<List<Object>> unchecked = changes.unchecked(key.declaration());
                if (checksForeignKeys) {
                    values.forEach(unchecked::remove);
                } else {
                    unchecked.addAll(values);
                }
            });
        }
    }

    /** Makes the checks that the statements have left for the commit. */
    void checkDeferred(PendingWrites pendingWrites) {
        check(pendingWrites, pendingWrites.changes().timing()::defers);
    }

    /** Runs SET CONSTRAINTS. What is no longer deferred is checked at once. */
    static ConstraintTiming retime(
            RelatedConstraints constraints, PendingWrites pendingWrites, Set<String> names, boolean deferred) {
        WriteSet changes = pendingWrites.changes();
        ConstraintTiming before = changes.timing();
        ConstraintTiming after = before.with(names, deferred);
        if (!deferred) {
            new IntegrityChecks(constraints, changes.all())
                    .check(pendingWrites, constraint -> before.defers(constraint) && !after.defers(constraint));
        }
        changes.setTiming(after);
        return after;
    }

    private void check(PendingWrites pendingWrites, Predicate<Constraint> wanted) {
        check(pendingWrites, wanted, (key, values) -> checked(pendingWrites, key, values));
    }

    private void check(
            PendingWrites pendingWrites,
            Predicate<Constraint> wanted,
            BiFunction<RelatedConstraints.Reference, Set<List<Object>>, Set<List<Object>>> chosen) {
        addedValues.forEach((unique, values) -> {
            if (wanted.test(unique.declaration())) {
                checkUnique(pendingWrites, unique, values);
            }
        });

        parentsNeeded.forEach((key, values) -> {
            if (wanted.test(key.declaration())) {
                checkParents(pendingWrites, key, chosen.apply(key, values));
            }
        });
        parentsRemoved.forEach((key, values) -> {
            if (wanted.test(key.declaration())) {
                checkChildren(pendingWrites, key, chosen.apply(key, values));
            }
        });
    }

    private static Set<List<Object>> checked(
            PendingWrites pendingWrites, RelatedConstraints.Reference key, Set<List<Object>> values) {
        Set<List<Object>> unchecked = pendingWrites.changes().unchecked(key.declaration());
        return unchecked.isEmpty()
                ? values
                : new LinkedHashSet<>(Lists.filter(List.copyOf(values), value -> !unchecked.contains(value)));
    }

    private static void checkUnique(
            PendingWrites pendingWrites, RelatedConstraints.Unique unique, Set<List<Object>> values) {
        pendingWrites.load(unique.key(), values);
        for (List<Object> value : values) {
            if (pendingWrites.rows(unique.key(), value).size() > 1) {
                throw unique.key()
                        .duplicateIn(
                                unique.declaration() instanceof Constraint.Unique key && key.primary()
                                        ? null
                                        : unique.name(),
                                value);
            }
        }
    }

    private static void checkParents(
            PendingWrites pendingWrites, RelatedConstraints.Reference key, Set<List<Object>> values) {
        for (List<Object> value : absentParents(pendingWrites, key, values)) {
            // A missing parent matters only if a child still has this value. A cascade may have changed or deleted it.
            if (pendingWrites.anyInUse(key.child(), Set.of(value)) != null) {
                throw violation(
                        SqlState.FOREIGN_KEY_VIOLATION,
                        key,
                        key.child().show(value) + " is not present in table "
                                + key.parent().table().name());
            }
        }
    }

    private static void checkChildren(
            PendingWrites pendingWrites, RelatedConstraints.Reference key, Set<List<Object>> values) {
        List<Object> inUse = pendingWrites.anyInUse(key.child(), absentParents(pendingWrites, key, values));
        if (inUse != null) {
            throw stillReferenced(key, inUse);
        }
    }

    private static Set<List<Object>> absentParents(
            PendingWrites pendingWrites, RelatedConstraints.Reference key, Set<List<Object>> values) {
        pendingWrites.load(key.parent(), values);
        Set<List<Object>> absent = new LinkedHashSet<>(values);
        absent.removeIf(value -> !pendingWrites.rows(key.parent(), value).isEmpty());
        return absent;
    }

    static SqlError stillReferenced(RelatedConstraints.Reference key, List<Object> value) {
        return violation(
                SqlState.STILL_REFERENCED,
                key,
                key.parent().show(value) + " of table " + key.parent().table().name() + " is still referenced");
    }

    private static SqlError violation(SqlState state, RelatedConstraints.Reference key, String problem) {
        return new SqlError(
                        state,
                        "Key " + problem + ", which violates foreign key "
                                + Name.quote(key.declaration().name()) + " of table "
                                + key.child().table().name())
                .about(Violation.ofForeignKey(
                        key.child().table().name().database(),
                        key.child().table().name().name(),
                        key.declaration().name(),
                        key.child().names(),
                        key.parent().table().name().name(),
                        key.parent().names()));
    }
}
