package org.rethinksql.internal.bind;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.SqlMode;

/** Binds the calls of Oracle, SQL Server and MySQL whose meaning depends on more than their arguments' types. */
final class DialectCalls {
    private final Binder binder;

    DialectCalls(Binder binder) {
        this.binder = binder;
    }

    /** The bound call, or null if it is none of these. */
    @Nullable
    Expr bind(Node.Call call, Scope scope) {
        if (binder.has(SqlMode.Choice.STRICT_SPELLING) || !call.lowerName().equals("nvl2")) {
            return null;
        }
        List<Expr> arguments = CallBinder.counted("nvl2", binder.expressions.bind(call.arguments(), scope), 3);
        return binder.expressions.cases(
                List.of(new Expr.IsNull(arguments.get(0))), List.of(arguments.get(2)), arguments.get(1));
    }
}
