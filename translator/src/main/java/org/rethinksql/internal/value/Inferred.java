package org.rethinksql.internal.value;

import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What is known about a value that comes from an inferred field.
 *
 * @param kinds the kinds that the value can have, whatever the table holds
 * @param shown the type that the sample suggests. It names a result's column and picks a fast plan, but it never
 *     changes an answer.
 * @param usual finds the type that a quoted literal takes where no stored value can give it one. It reads the server,
 *     and does not depend on the sample.
 * @param recent finds the type in a recent sample, which can rule out a usual type. A pinned type may be outdated.
 */
public record Inferred(Set<Kind> kinds, SqlType shown, Supplier<SqlType> usual, Supplier<SqlType> recent) {
    public Inferred(Set<Kind> kinds, SqlType shown, Supplier<SqlType> usual) {
        this(kinds, shown, usual, () -> shown);
    }

    /** Ignores the suppliers, so that an expression equals its repetition in GROUP BY. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Inferred that && kinds.equals(that.kinds) && shown.equals(that.shown);
    }

    @Override
    public int hashCode() {
        return shown.hashCode();
    }
}
