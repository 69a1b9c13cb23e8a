package org.rethinksql.internal.catalog.pg;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Lists;

/** Writes definitions in PostgreSQL's layout. Expressions and queries keep the text that they were given in. */
final class DefinitionText {
    private DefinitionText() {}

    static String of(Constraint constraint, Function<TableName, String> tableName) {
        String text = "";
        if (constraint instanceof Constraint.Unique key) {
            text = (key.primary() ? "PRIMARY KEY " : "UNIQUE ")
                    + (key.nullsEqual() ? "NULLS NOT DISTINCT " : "")
                    + list(key.columns());
        } else if (constraint instanceof Constraint.Check check) {
            text = "CHECK ((" + check.sql() + "))";
        } else if (constraint instanceof Constraint.ForeignKey key) {
            text = "FOREIGN KEY " + list(key.columns()) + " REFERENCES " + tableName.apply(key.parent())
                    + list(key.parentColumns()) + rule("UPDATE", key.onUpdate()) + rule("DELETE", key.onDelete());
        }
        return text
                + switch (constraint.deferral()) {
                    case NONE -> "";
                    case IMMEDIATE -> " DEFERRABLE";
                    case DEFERRED -> " DEFERRABLE INITIALLY DEFERRED";
                };
    }

    static String of(Relation.Index index) {
        IndexShape shape = index.shape();
        return "CREATE " + (shape.unique() ? "UNIQUE " : "") + "INDEX " + StoredSql.written(index.name()) + " ON "
                + index.namespace().qualified(index.table().name()) + " USING btree ("
                + String.join(", ", Lists.map(shape.parts(), IndexShape.Part::sql)) + ")"
                + (shape.where() == null ? "" : " WHERE (" + shape.where() + ")");
    }

    /** Null for a table. */
    static @Nullable String ofView(Relation.Table table) {
        return table.schema().origin() instanceof Origin.View view ? " " + view.sql() + ";" : null;
    }

    /** A column's default or generating expression, or null. */
    static @Nullable String ofDefault(ColumnSchema column) {
        String text = Objects.toString(column.defaultValue(), null);
        return text != null && column.sequence() != null ? text.replaceFirst("'\\)$", "'::regclass)") : text;
    }

    private static String list(List<String> columns) {
        return "(" + String.join(", ", Lists.map(columns, StoredSql::written)) + ")";
    }

    private static String rule(String event, Constraint.Action action) {
        return action == Constraint.Action.NO_ACTION
                ? ""
                : " ON " + event + " " + action.name().replace('_', ' ');
    }
}
