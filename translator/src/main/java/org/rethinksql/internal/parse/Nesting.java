package org.rethinksql.internal.parse;

import java.util.function.Supplier;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** How deep a statement may be. Every stage walks it by recursion. */
public final class Nesting {
    public static final int MAX_DEPTH = 200;

    /** The depth up to which JSqlParser's slower mode is tried. */
    static final int MAX_BACKTRACKING = 12;

    private Nesting() {}

    /** Runs a stage, refusing a statement that is too deep for this thread's stack in some way that is not counted. */
    public static <T> T bounded(Supplier<T> stage) {
        try {
            return stage.get();
        } catch (StackOverflowError e) {
            throw tooDeep();
        }
    }

    static SqlError tooDeep() {
        return new SqlError(
                SqlState.LIMIT_EXCEEDED, "The statement is nested too deeply; the limit is " + MAX_DEPTH + " levels");
    }
}
