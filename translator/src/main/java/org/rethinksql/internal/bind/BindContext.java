package org.rethinksql.internal.bind;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.function.Environment;
import org.rethinksql.internal.schema.Catalog;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.TypedValue;

/**
 * What a statement is bound against.
 *
 * @param parameters their values, or null to find only their types
 * @param pending a table's uncommitted documents by key, null standing for a deleted one
 */
public record BindContext(
        Catalog catalog,
        Environment environment,
        @Nullable List<TypedValue> parameters,
        Function<TableName, Map<Object, @Nullable Map<String, @Nullable Object>>> pending) {}
