package org.rethinksql.internal.function;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlType;

/** Decides which arguments a function takes. */
@FunctionalInterface
public interface TypeRule {
    /** The signature for arguments of these types, which may be UNKNOWN or MIXED, or null if they do not fit. */
    @Nullable
    Signature resolve(List<SqlType> arguments);

    /** The rule that is tried first if an argument is inferred. It may leave out overloads. */
    default TypeRule forInferred() {
        return this;
    }
}
