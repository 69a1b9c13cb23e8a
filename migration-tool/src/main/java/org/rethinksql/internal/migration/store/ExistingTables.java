package org.rethinksql.internal.migration.store;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/**
 * Adapts a planned table to the one that the target has, so that each value is checked against its real column type.
 */
public final class ExistingTables {
    private ExistingTables() {}

    public static Table adapt(Table planned, Table actual) {
        Map<String, Column> columns = new LinkedHashMap<>();
        for (Column column : planned.columns()) {
            Column found = new Name(column.name(), false, null).find(actual.columns(), Column::name);
            if (found == null) {
                throw new Failure("The target's table " + actual.name() + " has no column " + Name.quote(column.name())
                        + ", so its values would be lost. Add the column, or use --replace");
            }
            // Some databases keep these as text.
            boolean asText = found.kind() == Kind.VARCHAR
                    && Set.of(Kind.JSON, Kind.INTERVAL).contains(column.kind());
            Long next = found.nextValue() == null
                    ? null
                    : Long.valueOf(Math.max(found.nextValue(), Objects.requireNonNullElse(column.nextValue(), 1L)));
            columns.put(
                    column.name(),
                    new Column(
                            found.name(),
                            asText ? column.type() : found.kind() == Kind.MIXED ? SqlType.JSON : found.type(),
                            found.typeName(),
                            column.role(),
                            found.path(),
                            found.nullable(),
                            null,
                            next,
                            null));
        }
        List<String> key = planned.primaryKey().stream()
                .map(name -> Objects.requireNonNull(columns.get(name)).name())
                .toList();
        return new Table(
                planned.name(),
                planned.arrays(),
                List.copyOf(columns.values()),
                key,
                planned.indexes(),
                planned.foreignKeys(),
                planned.checks(),
                planned.comment());
    }
}
