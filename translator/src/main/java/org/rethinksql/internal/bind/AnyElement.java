package org.rethinksql.internal.bind;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.eval.Compiler;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlType;

/** {@code value operator ANY (array)} on a typed array, as a function. Unlike a subquery, a CHECK can hold it. */
final class AnyElement {
    /** An operator has one function, so that a call equals its repetition in GROUP BY. */
    private static final Map<Comparison, ScalarFunction> FUNCTIONS = new EnumMap<>(Comparison.class);

    static {
        for (Comparison operator : Comparison.values()) {
            FUNCTIONS.put(
                    operator,
                    new ScalarFunction(
                            operator.symbol() + " any",
                            List.of(),
                            types -> new Signature(types, SqlType.BOOLEAN),
                            (signature, environment) -> test(operator, signature),
                            null,
                            false,
                            true));
        }
    }

    private AnyElement() {}

    /** The value must have the type of the array's elements. */
    static Expr call(Expr value, Comparison operator, Expr array) {
        return new Expr.Call(
                Objects.requireNonNull(FUNCTIONS.get(operator)),
                new Signature(List.of(value.type(), array.type()), SqlType.BOOLEAN),
                List.of(value, array));
    }

    /** The values of an enum compare by their positions. */
    private static ScalarFunction.Body test(Comparison operator, Signature signature) {
        if (!(signature.parameters().get(0).declared() instanceof EnumType type)) {
            return arguments -> test(operator, arguments[0], arguments[1]);
        }
        Function<@Nullable Object, @Nullable Object> position =
                label -> label == null ? null : type.position((String) label);
        return arguments -> test(
                operator,
                position.apply(arguments[0]),
                arguments[1] instanceof SqlArray array
                        ? new SqlArray(array.elements().stream().map(position).toList())
                        : null);
    }

    private static @Nullable Boolean test(Comparison operator, @Nullable Object value, @Nullable Object array) {
        if (array == null) {
            return null;
        }
        Boolean result = false;
        for (Object element : ((SqlArray) array).elements()) {
            Boolean holds = Compiler.compare(operator, value, element);
            if (holds == null) {
                result = null;
            } else if (holds) {
                return true;
            }
        }
        return result;
    }
}
