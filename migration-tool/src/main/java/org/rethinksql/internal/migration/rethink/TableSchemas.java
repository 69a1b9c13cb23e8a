package org.rethinksql.internal.migration.rethink;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.rethinksql.internal.access.DeclaredSchema;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableSchema;

/** Converts the engine's description of a table to the migration's model. */
final class TableSchemas {
    private TableSchemas() {}

    static Table table(TableSchema schema, Map<String, DeclaredSchema.Counter> counters, Consumer<String> warnings) {
        List<List<String>> arrays = schema.origin() instanceof Origin.Child child ? child.arrays() : List.of();
        List<Column> columns = new ArrayList<>();
        List<Table.Check> checks = new ArrayList<>();
        DeclaredClauses clauses = new DeclaredClauses(schema, warnings);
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
            clauses.warnOf(column);
            Optional.ofNullable(clauses.typeCheck(column)).ifPresent(checks::add);
            columns.add(new Column(
                    column.name(),
                    DeclaredClauses.plain(column.type()),
                    column.type().toString(),
                    role,
                    column.path(),
                    column.nullable(),
                    clauses.defaultSql(column),
                    sequence == null ? null : Long.valueOf(sequence.next()),
                    column.comment()));
        }
        List<Table.Index> indexes = new ArrayList<>();
        List<Table.ForeignKey> keys = new ArrayList<>();
        for (Constraint constraint : schema.constraints()) {
            if (constraint instanceof Constraint.Unique unique) {
                indexes.add(new Table.Index(unique.name(), unique.columns(), true));
                clauses.warnOf(unique);
            } else if (constraint instanceof Constraint.Check check) {
                Optional.ofNullable(clauses.check(check)).ifPresent(checks::add);
            } else if (constraint instanceof Constraint.ForeignKey key) {
                keys.add(foreignKey(key, false));
                if (key.deferral() != Constraint.Deferral.NONE) {
                    warnings.accept(schema.name().name() + ": the foreign key " + key.name()
                            + (key.deferred() ? " is deferred" : " is deferrable") + ", and will be checked at once");
                }
            } else if (constraint instanceof Constraint.ExpressionIndex index) {
                warnings.accept(schema.name().name() + ": the " + (index.unique() ? "unique " : "") + "index "
                        + index.name() + " is partial or on an expression, and is left out");
            }
        }
        return new Table(
                schema.name().name(), arrays, columns, schema.primaryKey(), indexes, keys, checks, schema.comment());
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
