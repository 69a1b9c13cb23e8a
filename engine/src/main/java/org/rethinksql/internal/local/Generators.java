package org.rethinksql.internal.local;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.eval.Compiler;
import org.rethinksql.internal.eval.Decoding;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.function.SetFunctions;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.Values;

/** The operators that need no server, such as VALUES and UNNEST. */
final class Generators {
    private static final @Nullable Object[] NO_COLUMNS = new Object[0];

    private Generators() {}

    static RowSource compile(Rel rel, Operators operators) {
        Compiler compiler = operators.over(List.of());
        if (rel instanceof Rel.Values values) {
            List<Evaluator[]> rows = Lists.map(values.rows(), compiler::compile);
            return () -> Cursor.of(rows).map(row -> Evaluator.all(row, NO_COLUMNS));
        } else if (rel instanceof Rel.Documents documents) {
            return () -> Cursor.of(documents.documents()).map(document -> Decoding.row(document, documents.columns()));
        } else if (rel instanceof Rel.Returned returned) {
            return () -> Cursor.of(operators.stage().returned(returned.handle()));
        } else if (rel instanceof Rel.Unnest unnest) {
            Evaluator array = compiler.compile(unnest.array());
            return () -> elements(array.evaluate(NO_COLUMNS), unnest);
        }
        Evaluator call = compiler.compile(((Rel.SetCall) rel).call());
        return () -> {
            Cursor<@Nullable Object[]> rows = SetFunctions.rows(call.evaluate(NO_COLUMNS));
            // A series can be endless, and reads nothing that would notice a cancel.
            return rows.map(row -> {
                operators.stage().check();
                return row;
            });
        };
    }

    private static Cursor<@Nullable Object[]> elements(@Nullable Object value, Rel.Unnest unnest) {
        Object datum = value instanceof Json json ? json.datum() : value;
        // A child table has no rows for a document whose field is not an array; the parent's column shows that value.
        if (value instanceof Json && datum != null && !(datum instanceof List)) {
            throw new SqlError(
                    SqlState.INVALID_ARGUMENT,
                    ExprText.of(unnest.array()) + " holds " + Values.excerpt(value) + ", which is not an array");
        }
        List<?> elements =
                value instanceof SqlArray array ? array.elements() : (datum instanceof List<?> list ? list : List.of());
        int[] next = {0};
        return Cursor.from(
                () -> next[0] < elements.size() ? new Object[] {elements.get(next[0]++), (long) next[0]} : null,
                () -> {});
    }
}
