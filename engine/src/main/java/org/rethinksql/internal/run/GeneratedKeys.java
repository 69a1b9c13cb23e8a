package org.rethinksql.internal.run;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.eval.Decoding;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** The columns of written rows that JDBC's {@code getGeneratedKeys} reports. */
public final class GeneratedKeys {
    /** In place of a name, stands for all columns. A table that was not declared still gives only its key. */
    public static final String ALL = "*";

    private final List<ResultColumn> columns = new ArrayList<>();
    private final List<Rel.Column> places = new ArrayList<>();

    /** If no names are given, reports the identity columns and then the rest of the primary key. */
    GeneratedKeys(TableSchema table, List<String> names) {
        Set<ColumnSchema> chosen = new LinkedHashSet<>();
        boolean all = names.equals(List.of(ALL));
        if (all && table.isDeclared()) {
            chosen.addAll(table.columns());
        } else if (all || names.isEmpty()) {
            chosen.addAll(Lists.filter(table.columns(), column -> column.sequence() != null));
            chosen.addAll(Lists.map(table.primaryKey(), table::column));
        }
        for (String name : all ? List.<String>of() : names) {
            ColumnSchema column = new Name(name, false, null).find(table.columns(), ColumnSchema::name);
            chosen.add(column == null ? table.column(name) : column);
        }
        for (ColumnSchema column : chosen) {
            // In an inferred table, a new key may have a type that the sample did not show.
            SqlType type = table.isDeclared() ? column.type() : SqlType.MIXED;
            columns.add(new ResultColumn(column.name(), type, column.nullable(), table, column));
            places.add(new Rel.Column(new Slot(column.name(), type), column.path()));
        }
    }

    Outcome.Rows of(List<Map<String, @Nullable Object>> documents) {
        return new Outcome.Rows(columns, Cursor.of(documents).map(document -> Decoding.row(document, places)));
    }
}
