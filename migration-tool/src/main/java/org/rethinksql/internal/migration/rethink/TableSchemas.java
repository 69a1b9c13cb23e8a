package org.rethinksql.internal.migration.rethink;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.rethinksql.internal.access.DeclaredSchema;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** Converts the engine's description of a table to the migration's model. */
final class TableSchemas {
    private TableSchemas() {}

    static Table table(TableSchema schema, Map<String, DeclaredSchema.Counter> counters, Consumer<String> warnings) {
        List<List<String>> arrays = schema.origin() instanceof Origin.Child child ? child.arrays() : List.of();
        List<Column> columns = new ArrayList<>();
        for (ColumnSchema column : schema.columns()) {
            int place = columns.size();
            Column.Role role = arrays.isEmpty() || place > arrays.size()
                    ? Column.Role.FIELD
                    : place == 0 ? Column.Role.ROOT_KEY : Column.Role.POSITION;
            DeclaredSchema.Counter sequence = column.sequence() == null ? null : counters.get(column.sequence());
            if (sequence != null && sequence.increment() != 1) {
                warnings.accept(schema.name().name() + "." + column.name() + " counts in steps of "
                        + sequence.increment() + ", and will count in steps of 1");
            }
            if (column.isComputed()) {
                warnings.accept(schema.name().name() + "." + column.name() + " is computed as " + column.defaultValue()
                        + ", and is copied as plain values");
            }
            columns.add(new Column(
                    column.name(),
                    plain(column.type()),
                    column.type().toString(),
                    role,
                    column.path(),
                    column.nullable(),
                    column.sequence() == null ? column.defaultSql() : null,
                    sequence == null ? null : Long.valueOf(sequence.next()),
                    column.comment()));
        }
        List<Table.Index> indexes = new ArrayList<>();
        List<Table.ForeignKey> keys = new ArrayList<>();
        List<Table.Check> checks = new ArrayList<>();
        for (Constraint constraint : schema.constraints()) {
            if (constraint instanceof Constraint.Unique unique) {
                indexes.add(new Table.Index(unique.name(), unique.columns(), true));
            } else if (constraint instanceof Constraint.Check check) {
                checks.add(new Table.Check(check.name(), check.sql()));
            } else if (constraint instanceof Constraint.ForeignKey key) {
                keys.add(foreignKey(key, false));
                if (key.deferred()) {
                    warnings.accept(schema.name().name() + ": the foreign key " + key.name()
                            + " is deferred, and will be checked at once");
                }
            } else if (constraint instanceof Constraint.ExpressionIndex index) {
                warnings.accept(schema.name().name() + ": the " + (index.unique() ? "unique " : "") + "index "
                        + index.name() + " is partial or on an expression, and is left out");
            }
        }
        return new Table(
                schema.name().name(), arrays, columns, schema.primaryKey(), indexes, keys, checks, schema.comment());
    }

    /** The type that holds the same stored values in any database. */
    private static SqlType plain(SqlType type) {
        if (type.element() != null) {
            return SqlType.arrayOf(plain(type.element()));
        }
        return type.as(Variant.NONE);
    }

    static Table.ForeignKey foreignKey(Constraint.ForeignKey key, boolean guessed) {
        return new Table.ForeignKey(
                key.name(),
                key.columns(),
                key.parent().name(),
                key.parentColumns(),
                key.onDelete(),
                key.onUpdate(),
                guessed);
    }
}
