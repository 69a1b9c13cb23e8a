package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonCasts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlRow;
import org.rethinksql.internal.value.SqlType;

/** Makes rows as values, reads their fields, and fills them from JSON. See {@link SqlRow}. */
public final class RowFunctions {
    /** Makes a row of its arguments. The result type of the call names the fields. */
    public static final ScalarFunction ROW = new ScalarFunction(
            "row",
            List.of(),
            types -> null,
            (signature, environment) -> {
                Call call = new Call(signature, environment);
                return arguments -> row(
                        signature.result(), new ArrayList<>(call.with(arguments).from(0)), call);
            },
            null,
            false,
            true);

    /** Takes a row and a position from 0, and gives that field in the result type of the call. */
    public static final ScalarFunction FIELD = new ScalarFunction(
            "field",
            List.of(),
            types -> null,
            (signature, environment) -> {
                Call call = new Call(signature, environment);
                return arguments -> values(call.with(arguments).value(0)).get((int) call.integer(1));
            },
            null,
            true,
            true);

    /** Takes a row and a boolean. Tells whether any field is NULL if that is true, and otherwise whether all are. */
    public static final ScalarFunction IS_NULL = new ScalarFunction(
            "fields_are_null",
            List.of(),
            types -> null,
            (signature, environment) -> arguments -> arguments[0] == null
                    || (Objects.equals(arguments[1], true)
                            ? values(arguments[0]).stream().anyMatch(Objects::isNull)
                            : values(arguments[0]).stream().allMatch(Objects::isNull)),
            null,
            false,
            true);

    private RowFunctions() {}

    /** For the aliases, the binder supplies a NULL row of the columns that the statement lists. */
    static void define(Registry registry) {
        registry.scalar("jsonb_populate_record", "jsonb_to_record")
                .takesNull()
                .form("row, document -> row", RowFunctions::populate);
        registry.scalar("json_populate_record", "json_to_record")
                .takesNull()
                .form("row, " + JsonFunctions.textParameter(registry) + " -> row", RowFunctions::populate);
    }

    static void defineSets(Registry registry) {
        Registry.Computation rows = c ->
                c.orNull(1) == null ? null : SetFunctions.column(JsonPaths.elements((Json) c.value(1)), populating(c));
        registry.scalar("jsonb_populate_recordset", "jsonb_to_recordset")
                .takesNull()
                .form("row, document -> row", rows);
        registry.scalar("json_populate_recordset", "json_to_recordset")
                .takesNull()
                .form("row, " + JsonFunctions.textParameter(registry) + " -> row", rows);
    }

    private static List<?> values(Object row) {
        return Objects.requireNonNull(((Json) row).row()).values();
    }

    private static Json row(SqlType type, List<@Nullable Object> values, Call call) {
        List<SqlType.Field> fields = Objects.requireNonNull(type.fields());
        JsonOutput output = new JsonOutput(call, JsonOutput.Spacing.COMPACT);
        for (int i = 0; i < fields.size(); i++) {
            output.field(fields.get(i).name(), values.get(i), fields.get(i).type());
        }
        Json object = output.object();
        return new Json(
                object.exact(),
                object.text(),
                SqlRow.of(fields, values, call.environment().casts()));
    }

    private static @Nullable Object populate(Call call) {
        return call.orNull(1) instanceof Json object ? populating(call).apply(object) : call.orNull(0);
    }

    private static Function<Json, @Nullable Object> populating(Call call) {
        Object base = call.orNull(0);
        return object -> populate(call.type(0), base, object, call);
    }

    /** A field that the object lacks keeps its value in the base row. */
    private static Json populate(SqlType type, @Nullable Object base, Json object, Call call) {
        List<SqlType.Field> fields = Objects.requireNonNull(type.fields());
        if (fields.isEmpty()) {
            throw new SqlError(
                    SqlState.UNSUPPORTED,
                    "The fields of this record are not known. Call the function in FROM, and list them as in AS t (id int)");
        }
        Map<String, Json> given = new HashMap<>();
        JsonPaths.fields(object).forEach(field -> given.put(field.getKey(), field.getValue()));
        List<@Nullable Object> values = new ArrayList<>();
        for (SqlType.Field field : fields) {
            Object old = base == null ? null : values(base).get(values.size());
            Json part = given.get(field.name());
            values.add(part == null ? old : read(part, field.type(), old, call));
        }
        return row(type, values, call);
    }

    /** As in PostgreSQL, the text of a scalar is read as the field's type. */
    private static @Nullable Object read(Json part, SqlType type, @Nullable Object old, Call call) {
        CastSettings settings = call.environment().casts();
        String text = JsonCasts.unquoted(part, settings);
        if (text == null) {
            return null;
        } else if (type.isRow()) {
            return populate(type, old, part, call);
        } else if (type.kind() == Kind.MIXED) {
            return part.datum();
        } else if (type.kind() == Kind.JSON || (type.kind() == Kind.ARRAY && part.exact() instanceof List)) {
            return Casts.cast(part, SqlType.JSON, type, Casts.Mode.ASSIGNMENT, settings);
        }
        return Casts.cast(text, SqlType.VARCHAR, type, Casts.Mode.ASSIGNMENT, settings);
    }
}
