package org.rethinksql.internal.function;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;

/**
 * A function or an operator.
 *
 * @param name in lower case, or the operator's symbol
 * @param strict whether any NULL argument makes the result NULL, so that the local form never sees one
 * @param stable whether equal arguments give equal results throughout a statement
 */
public record ScalarFunction(
        String name,
        List<String> aliases,
        TypeRule typeRule,
        LocalForm local,
        @Nullable ReqlForm reql,
        boolean strict,
        boolean stable) {

    /** Prepares one call site. The body may keep state, such as the last compiled pattern. */
    @FunctionalInterface
    public interface LocalForm {
        Body bind(Signature signature, Environment environment);
    }

    @FunctionalInterface
    public interface Body {
        @Nullable
        Object apply(@Nullable Object[] arguments);
    }

    /** The same function in ReQL. Only strict functions have one. */
    @FunctionalInterface
    public interface ReqlForm {
        /**
         * A term with exactly the local form's result, or null if there is none for these arguments.
         *
         * <p>Arguments are in their stored form, a constant as a {@link Term.Datum}; a BIGINT is a number. Where one
         * is null or missing, the term gives null or a non-existence error. Where it cannot hold a result exactly, it
         * raises INEXACT_ON_SERVER.
         */
        @Nullable
        Term emit(Signature signature, List<Term> arguments);
    }

    @Override
    public String toString() {
        return name;
    }
}
