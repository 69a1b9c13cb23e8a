package org.rethinksql.internal.parse;

import java.util.function.Supplier;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Limits how deeply a statement may be nested, because every stage walks it by recursion. */
public final class Nesting {
    public static final int MAX_DEPTH = 200;

    private Nesting() {}

    /** Runs a stage, and turns a stack overflow into an error. Nesting without brackets can still cause one. */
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
