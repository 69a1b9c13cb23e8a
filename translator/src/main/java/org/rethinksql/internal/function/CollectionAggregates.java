package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.AggregateFunction.Accumulator;
import org.rethinksql.internal.function.JsonOutput.Spacing;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** The aggregates that collect values in an array or in JSON. Each gives NULL for no rows. */
final class CollectionAggregates {
    private CollectionAggregates() {}

    static void define(Registry registry) {
        Registry.Aggregate array = registry.aggregate("array_agg");
        if (!registry.has(Choice.POSTGRESQL_ARRAYS)) {
            array.formOf("json -> json", c -> new Elements(c, null));
        }
        array.formOf("element -> array", Items::new).formOf("any -> json", c -> new Elements(c, null));
        String json = " -> " + JsonFunctions.textType(registry);
        registry.aggregate("jsonb_agg").formOf("any -> json", c -> new Elements(c, null));
        registry.aggregate("json_agg", "json_arrayagg", "json_group_array")
                .formOf("any" + json, c -> new Elements(c, spacing(c.type(0))));
        registry.aggregate("jsonb_object_agg").formOf("any, any -> json", c -> new Fields(c, null));
        registry.aggregate("json_object_agg", "json_objectagg", "json_group_object")
                .formOf("any, any" + json, c -> new Fields(c, Spacing.AGGREGATED));
    }

    /** PostgreSQL starts a line for each row or array. */
    private static Spacing spacing(SqlType element) {
        return element.isRow() || element.kind() == Kind.ARRAY ? new Spacing("", ", \n ", "") : Spacing.BUILT;
    }

    private static final class Items implements Accumulator {
        private final List<@Nullable Object> items = new ArrayList<>();
        private final boolean ofEqualArrays;

        Items(Call call) {
            ofEqualArrays =
                    call.type(0).kind() == Kind.ARRAY && call.environment().has(Choice.POSTGRESQL_ARRAYS);
        }

        @Override
        public void add(@Nullable Object[] arguments) {
            if (ofEqualArrays) {
                if (!(arguments[0] instanceof SqlArray array)) {
                    throw new SqlError(SqlState.NULL_VALUE_NOT_ALLOWED, "array_agg cannot collect a NULL array");
                } else if (array.items().isEmpty()) {
                    throw new SqlError(SqlState.ARRAY_SUBSCRIPT_ERROR, "array_agg cannot collect an empty array");
                }
                ArrayShapes.requireAlike(items.isEmpty() ? array : items.get(0), array);
            }
            items.add(arguments[0]);
        }

        @Override
        public @Nullable Object result() {
            return items.isEmpty() ? null : new SqlArray(new ArrayList<>(items));
        }
    }

    private static final class Elements implements Accumulator {
        private final JsonOutput output;
        private final SqlType type;

        Elements(Call call, @Nullable Spacing spacing) {
            output = new JsonOutput(call, spacing);
            type = call.type(0);
        }

        @Override
        public void add(@Nullable Object[] arguments) {
            output.element(arguments[0], type);
        }

        @Override
        public @Nullable Object result() {
            return output.isEmpty() ? null : output.array();
        }
    }

    private static final class Fields implements Accumulator {
        private final JsonOutput output;
        private final Call call;

        Fields(Call call, @Nullable Spacing spacing) {
            this.output = new JsonOutput(call, spacing);
            this.call = call;
        }

        @Override
        public void add(@Nullable Object[] arguments) {
            output.field(output.key(arguments[0], call.type(0)), arguments[1], call.type(1));
        }

        @Override
        public @Nullable Object result() {
            return output.isEmpty() ? null : output.object();
        }
    }
}
