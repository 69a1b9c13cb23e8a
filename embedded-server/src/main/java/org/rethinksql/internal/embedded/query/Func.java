package org.rethinksql.internal.embedded.query;

import java.util.List;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.ReqlError;

/** A ReQL closure: a function with the variables that were in scope where it was defined. */
record Func(Term term, Scope scope) {
    Term body() {
        return term.args().get(0);
    }

    List<Object> parameters() {
        return Datums.array(term.datum());
    }

    Object call(Object... arguments) {
        List<Object> parameters = parameters();
        if (!parameters.isEmpty() && parameters.size() != arguments.length) {
            throw ReqlError.logic("Expected function with " + count(arguments.length) + " but found function with "
                    + count(parameters.size()) + ".");
        }
        Scope inner = scope;
        for (int i = 0; i < parameters.size(); i++) {
            inner = inner.bind(parameters.get(i), arguments[i]);
        }
        return body().evaluate(inner);
    }

    /** Calls the function, whose result must be a datum. */
    Object datum(Object... arguments) {
        return Values.datum(call(arguments));
    }

    private static String count(int arguments) {
        return arguments + (arguments == 1 ? " argument" : " arguments");
    }
}
