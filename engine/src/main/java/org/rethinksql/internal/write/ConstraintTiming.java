package org.rethinksql.internal.write;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Constraint;

/**
 * What SET CONSTRAINTS has said in a transaction.
 *
 * @param all whether the deferrable constraints wait for the commit. Null leaves that to each one's declaration.
 * @param byName the exceptions that were made since
 */
record ConstraintTiming(@Nullable Boolean all, Map<String, Boolean> byName) {
    static final ConstraintTiming AS_DECLARED = new ConstraintTiming(null, Map.of());

    /** Outside a transaction, a statement checks everything itself. */
    static final ConstraintTiming IMMEDIATE = new ConstraintTiming(false, Map.of());

    /** No names stand for ALL. */
    ConstraintTiming with(Set<String> names, boolean deferred) {
        Map<String, Boolean> exceptions = new HashMap<>(byName);
        names.forEach(name -> exceptions.put(name, deferred));
        return names.isEmpty() ? new ConstraintTiming(deferred, Map.of()) : new ConstraintTiming(all, exceptions);
    }

    boolean defers(Constraint constraint) {
        Constraint.Deferral declared = constraint.deferral();
        return declared != Constraint.Deferral.NONE
                && byName.getOrDefault(constraint.name(), all != null ? all : declared == Constraint.Deferral.DEFERRED);
    }
}
