package org.rethinksql.internal.bind;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.function.Environment;
import org.rethinksql.internal.schema.Catalog;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.TypedValue;

/**
 * What a statement is bound against.
 *
 * @param parameters their values, or null to find only their types
 * @param pending a table's uncommitted documents by key, null standing for a deleted one
 * @param stored whether the SQL comes from the catalog
 */
public record BindContext(
        Catalog catalog,
        Environment environment,
        @Nullable List<TypedValue> parameters,
        Function<TableName, Map<Object, @Nullable Map<String, @Nullable Object>>> pending,
        boolean stored) {

    public BindContext(
            Catalog catalog,
            Environment environment,
            @Nullable List<TypedValue> parameters,
            Function<TableName, Map<Object, @Nullable Map<String, @Nullable Object>>> pending) {
        this(catalog, environment, parameters, pending, false);
    }

    /** The context for SQL from the catalog, whose dates were written in its own mode's order, whatever the DateStyle is now. */
    public BindContext forStoredSql(SqlMode mode) {
        Environment at = environment;
        CastSettings casts =
                new CastSettings(at.zone(), mode, mode.dateOrder(), at.casts().now());
        return new BindContext(
                catalog,
                new Environment(
                        casts,
                        at.now(),
                        at.transactionStart(),
                        at.database(),
                        at.user(),
                        at.sequences(),
                        at.variables(),
                        at.schemas(),
                        at.advisoryLocks(),
                        at.checkCancelled()),
                parameters,
                pending,
                true);
    }
}
