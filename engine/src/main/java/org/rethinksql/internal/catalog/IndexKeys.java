package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.FoldedIndex;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.value.Variant;
import org.rethinksql.internal.value.Variants;

/** Computes the keys of an index on expressions, and tells which of them a RethinkDB index can look up. */
public final class IndexKeys {
    private IndexKeys() {}

    /** The column that a key is, or null if it is any other expression. */
    public static @Nullable String column(TableSchema table, StoredSql key) {
        return column(table, Parser.expression(key.text(), key.mode()));
    }

    private static @Nullable String column(TableSchema table, Node node) {
        ColumnSchema column =
                node instanceof Node.Identifier identifier && identifier.parts().size() == 1
                        ? identifier.parts().get(0).find(table.columns(), ColumnSchema::name)
                        : null;
        return column == null ? null : column.name();
    }

    /** The index that serves a key such as {@code lower(email)}, or null. */
    public static @Nullable FoldedIndex folded(TableSchema table, StoredSql key) {
        if (!(Parser.expression(key.text(), key.mode()) instanceof Node.Call call)
                || call.arguments().size() != 1) {
            return null;
        }
        Node operand = call.arguments().get(0);
        boolean toText = operand instanceof Node.Cast cast
                && cast.type().as(Variant.NONE).equals(SqlType.VARCHAR)
                && !Variants.changesValues(SqlType.VARCHAR, cast.type());
        String column = column(table, toText ? ((Node.Cast) operand).operand() : operand);
        String function = call.name().text().toLowerCase(Locale.ROOT);
        return column != null
                        && table.column(column).type().kind() == Kind.VARCHAR
                        && (function.equals("lower") || function.equals("upper"))
                ? new FoldedIndex(column, function.equals("upper"))
                : null;
    }

    /** A document's key as datums. It is null if the index leaves the row out or a part is NULL, since such a key equals no other. */
    public static Function<Map<String, @Nullable Object>, @Nullable List<Object>> of(
            Constraint.ExpressionIndex index,
            ShortPrefixes shortPrefixes,
            Function<StoredSql, Function<Map<String, @Nullable Object>, TypedValue>> compile) {
        StoredSql where = index.where();
        var condition = where == null ? null : compile.apply(where.withText("(" + where + ") IS TRUE"));
        var keys = Lists.map(index.keys(), compile);
        return document -> {
            if (condition != null
                    && !Boolean.TRUE.equals(condition.apply(document).value())
                    && !shortPrefixes.areIn(document)) {
                return null;
            }
            List<Object> datums = new ArrayList<>(keys.size());
            for (var key : keys) {
                TypedValue typed = key.apply(document);
                Object value = typed.value();
                if (value == null) {
                    return null;
                }
                datums.add(CollatedText.of(
                        Storage.encode(value, typed.type()), typed.type().collation()));
            }
            return datums;
        };
    }
}
