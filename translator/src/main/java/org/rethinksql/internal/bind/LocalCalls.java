package org.rethinksql.internal.bind;

import java.util.List;
import org.rethinksql.internal.eval.Compiler;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** Makes calls of functions that have no name in SQL and no form in ReQL. */
final class LocalCalls {
    private LocalCalls() {}

    /** A function that also sees NULL arguments. It takes any types, and its calls say what it returns. */
    static ScalarFunction function(String name, boolean stable, ScalarFunction.Body body) {
        return new ScalarFunction(
                name,
                List.of(),
                types -> new Signature(types, SqlType.UNKNOWN),
                (signature, environment) -> body,
                null,
                false,
                stable);
    }

    static Expr call(ScalarFunction function, SqlType result, Expr... arguments) {
        List<Expr> all = List.of(arguments);
        return new Expr.Call(function, new Signature(Lists.map(all, Expr::type), result), all);
    }

    /** Applies a function that returns its argument or throws. Unlike folding, it leaves the plan reusable. */
    static Expr.Const checked(ScalarFunction check, Expr.Const value, Binder binder) {
        Compiler.constant(call(check, value.type(), value), binder.context().environment());
        return value;
    }
}
