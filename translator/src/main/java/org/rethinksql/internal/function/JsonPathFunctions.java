package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.Values;

/** The {@code jsonb_path_*} functions, and their operators. */
final class JsonPathFunctions {
    /** A document, a path, the path's variables, and whether a document that does not fit the path gives no error. */
    private static final String PARAMETERS = "document, text, document?, bool?";

    private static final List<JsonPathFunctions> BOTH =
            List.of(new JsonPathFunctions(""), new JsonPathFunctions("_tz"));

    /** The functions with the suffix {@code _tz} may compare times through the session's zone. */
    private final String suffix;

    private JsonPathFunctions(String suffix) {
        this.suffix = suffix;
    }

    static void define(Registry registry) {
        for (JsonPathFunctions functions : BOTH) {
            functions.defineScalars(registry);
        }
        JsonPathFunctions plain = BOTH.get(0);
        registry.scalar("@?").form("document, text -> bool", c -> plain.exists(c, true));
        registry.scalar("@@").form("document, text -> bool", c -> plain.match(c, true));
    }

    private void defineScalars(Registry registry) {
        registry.scalar("jsonb_path_query_array" + suffix).form(PARAMETERS + " -> json", c -> new Json(itemsOrNone(c)));
        registry.scalar("jsonb_path_query_first" + suffix).form(PARAMETERS + " -> json", c -> {
            List<@Nullable Object> items = itemsOrNone(c);
            return items.isEmpty() ? null : new Json(items.get(0));
        });
        registry.scalar("jsonb_path_exists" + suffix).form(PARAMETERS + " -> bool", c -> exists(c, isSilent(c)));
        registry.scalar("jsonb_path_match" + suffix).form(PARAMETERS + " -> bool", c -> match(c, isSilent(c)));
    }

    static void defineSets(Registry registry) {
        for (JsonPathFunctions functions : BOTH) {
            registry.scalar("jsonb_path_query" + functions.suffix)
                    .form(PARAMETERS + " -> json", c -> SetFunctions.column(functions.itemsOrNone(c), Json::new));
        }
    }

    private static JsonPath path(Call call) {
        return call.cached(call.text(1), text -> JsonPathParser.parse(text, call.environment()));
    }

    /** Native mode has one state for every document that does not fit its path. */
    private static SqlState state(SqlState particular, Call call) {
        return call.environment().has(Choice.POSTGRESQL_ERRORS) ? particular : SqlState.DATA_EXCEPTION;
    }

    private static boolean isSilent(Call call) {
        return Objects.equals(call.orNull(3), true);
    }

    /** After a silenced error, these are the items that were found before it. */
    private List<@Nullable Object> itemsOrNone(Call call) {
        List<@Nullable Object> items = new ArrayList<>();
        run(call, isSilent(call), items::add);
        return items;
    }

    /** Returns false if there was an error that is to be silenced. */
    private boolean run(Call call, boolean silent, Consumer<@Nullable Object> items) {
        Object variables = call.count() > 2 ? call.json(2) : Map.of();
        if (!(variables instanceof Map<?, ?> named)) {
            throw Call.invalid("The variables of a JSON path must be an object");
        }
        try {
            path(call).run(call.json(0), named, suffix.isEmpty() ? null : call.zone(), items);
            return true;
        } catch (JsonPath.Mismatch e) {
            if (!silent) {
                throw new SqlError(
                        state(e.state, call),
                        "In the JSON path " + Values.excerpt(call.text(1)) + ": " + e.getMessage());
            }
            return false;
        }
    }

    /** In lax mode the first item decides, so an error after it does not count. */
    private @Nullable Boolean exists(Call call, boolean silent) {
        List<@Nullable Object> items = new ArrayList<>();
        boolean ended = run(call, true, items::add);
        if (ended || (!items.isEmpty() && path(call).lax())) {
            return !items.isEmpty();
        }
        run(call, silent, item -> {});
        return null;
    }

    private @Nullable Boolean match(Call call, boolean silent) {
        List<@Nullable Object> items = new ArrayList<>();
        run(call, silent, items::add);
        if (items.size() == 1 && (items.get(0) == null || items.get(0) instanceof Boolean)) {
            return (Boolean) items.get(0);
        } else if (!silent) {
            throw new SqlError(
                    state(SqlState.JSON_PATH_NOT_SINGLE, call),
                    "The JSON path " + Values.excerpt(call.text(1)) + " must give one boolean");
        }
        return null;
    }
}
