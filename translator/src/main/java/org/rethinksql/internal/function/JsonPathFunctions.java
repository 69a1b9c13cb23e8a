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
import org.rethinksql.internal.value.Values;

/** The {@code jsonb_path_*} functions, and their operators. */
final class JsonPathFunctions {
    /** A document, a path, the path's variables, and whether a document that does not fit the path gives no error. */
    static final String PARAMETERS = "document, text, document?, bool?";

    private JsonPathFunctions() {}

    static void define(Registry registry) {
        registry.scalar("jsonb_path_query_array").form(PARAMETERS + " -> json", c -> new Json(itemsOrNone(c)));
        registry.scalar("jsonb_path_query_first").form(PARAMETERS + " -> json", c -> {
            List<@Nullable Object> items = itemsOrNone(c);
            return items.isEmpty() ? null : new Json(items.get(0));
        });
        registry.scalar("jsonb_path_exists").form(PARAMETERS + " -> bool", c -> exists(c, isSilent(c)));
        registry.scalar("@?").form("document, text -> bool", c -> exists(c, true));
        registry.scalar("jsonb_path_match").form(PARAMETERS + " -> bool", c -> match(c, isSilent(c)));
        registry.scalar("@@").form("document, text -> bool", c -> match(c, true));
    }

    private static boolean isSilent(Call call) {
        return Objects.equals(call.orNull(3), true);
    }

    /** After a silenced error, these are the items that were found before it. */
    static List<@Nullable Object> itemsOrNone(Call call) {
        List<@Nullable Object> items = new ArrayList<>();
        run(call, isSilent(call), items::add);
        return items;
    }

    /** Returns false if there was an error that is to be silenced. */
    private static boolean run(Call call, boolean silent, Consumer<@Nullable Object> items) {
        Object variables = call.count() > 2 ? call.json(2) : Map.of();
        if (!(variables instanceof Map<?, ?> named)) {
            throw Call.invalid("The variables of a JSON path must be an object");
        }
        try {
            call.cached(call.text(1), JsonPathParser::parse).run(call.json(0), named, items);
            return true;
        } catch (JsonPath.Mismatch e) {
            if (!silent) {
                throw new SqlError(
                        SqlState.DATA_EXCEPTION,
                        "In the JSON path " + Values.excerpt(call.text(1)) + ": " + e.getMessage());
            }
            return false;
        }
    }

    /** In lax mode the first item decides, so an error after it does not count. */
    private static @Nullable Boolean exists(Call call, boolean silent) {
        List<@Nullable Object> items = new ArrayList<>();
        boolean ended = run(call, true, items::add);
        if (ended
                || (!items.isEmpty()
                        && call.cached(call.text(1), JsonPathParser::parse).lax())) {
            return !items.isEmpty();
        }
        run(call, silent, item -> {});
        return null;
    }

    private static @Nullable Boolean match(Call call, boolean silent) {
        List<@Nullable Object> items = new ArrayList<>();
        run(call, silent, items::add);
        if (items.size() == 1 && (items.get(0) == null || items.get(0) instanceof Boolean)) {
            return (Boolean) items.get(0);
        } else if (!silent) {
            throw new SqlError(
                    SqlState.DATA_EXCEPTION,
                    "The JSON path " + Values.excerpt(call.text(1)) + " must give one boolean");
        }
        return null;
    }
}
