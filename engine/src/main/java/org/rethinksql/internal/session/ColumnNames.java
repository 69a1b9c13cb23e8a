package org.rethinksql.internal.session;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.value.Lists;

/** Finds a column of a result by the names that its query uses, such as {@code u.name}. */
public final class ColumnNames {
    private ColumnNames() {}

    /** The index of the first column that has this name in its table, with or without a qualifier, or -1. */
    public static int find(String written, PreparedCommand command, List<ResultColumn> columns) {
        int dot = written.lastIndexOf('.');
        String name = written.substring(dot + 1);
        String qualifier = dot < 0 ? null : written.substring(0, dot);
        for (int i = 0; i < columns.size(); i++) {
            ResultColumn column = columns.get(i);
            ColumnSchema source = column.source();
            if (source != null
                    && (name.equalsIgnoreCase(source.name()) || name.equalsIgnoreCase(column.label()))
                    && (qualifier == null || qualifier.equalsIgnoreCase(qualifierOf(i, command, columns)))) {
                return i;
            }
        }
        return -1;
    }

    /** The name under which FROM reads a column's table. Null if that cannot be told, as for * over a self-join. */
    private static @Nullable String qualifierOf(int index, PreparedCommand command, List<ResultColumn> columns) {
        TableSchema table = columns.get(index).table();
        if (table == null
                || !(command.prepared().statement() instanceof Query query
                        && query.body() instanceof Query.Select select)) {
            return null;
        }
        boolean listed = select.items().stream().noneMatch(item -> item.value() instanceof Node.Star);
        if (listed
                && select.items().get(index).value() instanceof Node.Identifier column
                && column.parts().size() > 1) {
            return column.parts().get(column.parts().size() - 2).text();
        }
        List<String> names = namesOf(table.name().name(), select.from());
        return names.size() == 1 ? names.get(0) : null;
    }

    private static List<String> namesOf(String table, @Nullable Source source) {
        if (source instanceof Source.Join join) {
            return Lists.concat(namesOf(table, join.left()), namesOf(table, join.right()));
        } else if (source instanceof Source.Table read
                && read.name().name().text().equalsIgnoreCase(table)) {
            return List.of(read.alias() == null ? table : read.alias().name().text());
        }
        return List.of();
    }
}
