package org.rethinksql.internal.function;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/**
 * {@code array[i][j]} on a typed array. One call takes all the subscripts, because a value may have more dimensions
 * than its type declares.
 */
public final class ArraySubscript {
    public static final ScalarFunction FUNCTION = new ScalarFunction(
            "subscript",
            List.of(),
            ArraySubscript::signature,
            (signature, environment) -> arguments -> apply(arguments, signature.result()),
            null,
            true,
            true);

    private ArraySubscript() {}

    /** Each subscript takes one declared dimension off the array's type. */
    public static Signature signature(List<SqlType> arguments) {
        SqlType result = arguments.get(0);
        for (int i = 1; i < arguments.size(); i++) {
            result = result.element() == null ? result : result.element();
        }
        return new Signature(arguments, result.kind() == Kind.UNKNOWN ? SqlType.VARCHAR : result);
    }

    /** As in PostgreSQL, a subscript out of range gives NULL, and so does the wrong number of them. */
    private static @Nullable Object apply(@Nullable Object[] arguments, SqlType type) {
        Object item = arguments[0];
        for (int i = 1; i < arguments.length; i++) {
            item = item instanceof SqlArray array
                            && arguments[i] instanceof Long index
                            && index >= 1
                            && index <= array.items().size()
                    ? array.items().get((int) (index - 1))
                    : null;
        }
        if (item != null && type.kind() == Kind.ARRAY && !(item instanceof SqlArray)) {
            throw Call.invalid("The subscript should give an array of type " + type + ", but gives "
                    + Values.excerpt(item) + ". Cast the array to " + type.scalar() + "[]");
        }
        return item instanceof SqlArray && type.kind() != Kind.ARRAY ? null : item;
    }
}
