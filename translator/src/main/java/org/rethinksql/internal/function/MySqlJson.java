package org.rethinksql.internal.function;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.MySqlCasts;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** MySQL's functions that read, test and build JSON. */
final class MySqlJson {
    private MySqlJson() {}

    static void define(Registry registry) {
        reading(registry);
        testing(registry);
        MySqlJsonEdits.define(registry);
        registry.scalar("json_array")
                .takesNull()
                .form(
                        "any... -> json",
                        c -> new Json(IntStream.range(0, c.count())
                                .mapToObj(i -> datum(c, i))
                                .toList()));
        registry.scalar("json_object").takesNull().form("any... -> json", c -> {
            if (c.count() % 2 != 0) {
                throw Call.invalid("json_object takes keys and values in pairs");
            }
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            for (int i = 0; i < c.count(); i += 2) {
                fields.put(key(c.orNull(i), c.type(i), c.zone()), datum(c, i + 1));
            }
            return new Json(fields);
        });
        registry.scalar("json_quote").form("text -> text", c -> JsonText.jsonb(c.text(0)));
        registry.scalar("json_pretty")
                .form(
                        "document -> text",
                        c -> JsonLayout.pretty(c.json(0), c.environment())
                                .replaceAll("(?m)^( +)\\1", "$1")
                                .replaceAll("([\\[{])\n *([\\]}])", "$1$2"));
    }

    /** An argument as a value inside JSON. */
    static @Nullable Object datum(Call call, int index) {
        return MySqlCasts.datum(call.orNull(index), call.type(index), call.zone());
    }

    static String key(@Nullable Object value, SqlType type, ZoneId zone) {
        if (value == null) {
            throw new SqlError(SqlState.NULL_JSON_KEY, "A key of a JSON object cannot be NULL");
        }
        return MySqlCasts.text(value, type, zone);
    }

    static MySqlJsonPath path(Call call, int index) {
        return call.cached(Values.text(call.value(index)), MySqlJsonPath::parse);
    }

    private static void reading(Registry registry) {
        registry.scalar("json_extract", "->").form("document, text, text... -> json", MySqlJson::extract);
        registry.scalar("->>").form("document, text -> text", c -> {
            Json part = extract(c);
            return part == null ? null : unquoted(part);
        });
        registry.scalar("json_value").form("document, text -> text", c -> {
            List<MySqlJsonPath.Match> found = path(c, 1).find(c.json(0));
            return found.size() != 1 || found.get(0).datum() == null
                    ? null
                    : unquoted(new Json(found.get(0).datum()));
        });
        registry.scalar("json_unquote").form("text -> text", c -> {
            String text = c.text(0);
            return text.length() > 1 && text.startsWith("\"") && text.endsWith("\"") ? JsonText.parse(text) : text;
        });
        registry.scalar("json_type").form("document -> text", c -> typeOf(c.json(0)));
        registry.scalar("json_depth").form("document -> bigint", c -> depth(new MySqlJsonPath.Match("", c.json(0))));
        registry.scalar("json_length").form("document, text? -> bigint", at(1, (c, part) -> (long)
                (part.exact() instanceof Map<?, ?> object
                        ? object.size()
                        : JsonEdits.asArray(part.exact()).size())));
        registry.scalar("json_keys")
                .form(
                        "document, text? -> json",
                        at(
                                1,
                                (c, part) -> part.exact() instanceof Map<?, ?> object
                                        ? new Json(Lists.map(Json.inJsonbOrder(object), Map.Entry::getKey))
                                        : null));
        registry.scalar("json_search")
                .takesNull()
                .form("document, text, text, text?, text... -> json", MySqlJson::search);
    }

    /** A function of the part that an optional path leads to. It is NULL if there is no such part. */
    private static Registry.Computation at(int index, BiFunction<Call, Json, @Nullable Object> function) {
        return call -> {
            if (call.count() <= index) {
                return function.apply(call, JsonFunctions.whole(call));
            }
            List<MySqlJsonPath.Match> found = path(call, index).single().find(call.json(0));
            return found.isEmpty()
                    ? null
                    : function.apply(call, new Json(found.get(0).datum()));
        };
    }

    private static @Nullable Json extract(Call call) {
        List<@Nullable Object> found = new ArrayList<>();
        for (int i = 1; i < call.count(); i++) {
            path(call, i).find(call.json(0)).forEach(match -> found.add(match.datum()));
        }
        return found.isEmpty()
                ? null
                : new Json(call.count() == 2 && path(call, 1).isSingle() ? found.get(0) : found);
    }

    private static String unquoted(Json part) {
        Object datum = part.exact();
        return datum == null || datum instanceof Map || datum instanceof List || datum instanceof Number
                ? JsonText.jsonb(datum)
                : JsonText.unquoted(datum);
    }

    private static String typeOf(@Nullable Object datum) {
        if (datum instanceof Number number) {
            return Numbers.decimal(number).scale() <= 0 ? "INTEGER" : "DOUBLE";
        }
        return JsonFunctions.typeOf(datum).toUpperCase(Locale.ROOT);
    }

    private static long depth(MySqlJsonPath.Match value) {
        return 1
                + MySqlJsonPath.children(value).stream()
                        .mapToLong(MySqlJson::depth)
                        .max()
                        .orElse(0);
    }

    private static @Nullable Json search(Call call) {
        if (IntStream.range(0, call.count()).anyMatch(i -> i != 3 && call.orNull(i) == null)) {
            return null;
        }
        LikePattern pattern = new LikePattern(
                call.text(2), call.orNull(3) instanceof String escape && !escape.isEmpty() ? escape : "\\", false);
        List<MySqlJsonPath.Match> starts = call.count() <= 4
                ? List.of(new MySqlJsonPath.Match("$", call.json(0)))
                : IntStream.range(4, call.count())
                        .mapToObj(i -> path(call, i).find(call.json(0)))
                        .flatMap(List::stream)
                        .toList();
        List<String> paths = starts.stream()
                .flatMap(start -> MySqlJsonPath.descendants(start).stream())
                .filter(match -> match.datum() instanceof String text && pattern.matches(text))
                .map(MySqlJsonPath.Match::path)
                .distinct()
                .limit(wantsAll(call) ? Long.MAX_VALUE : 1)
                .toList();
        return paths.isEmpty() ? null : new Json(paths.size() == 1 ? paths.get(0) : paths);
    }

    private static boolean wantsAll(Call call) {
        if (!call.text(1).equalsIgnoreCase("one") && !call.text(1).equalsIgnoreCase("all")) {
            throw Call.invalid("The second argument must be 'one' or 'all'");
        }
        return call.text(1).equalsIgnoreCase("all");
    }

    private static void testing(Registry registry) {
        registry.scalar("json_contains")
                .form("document, document, text? -> bool", at(2, (c, part) -> contains(part.exact(), c.json(1))));
        registry.scalar("json_contains_path").form("document, text, text, text... -> bool", c -> {
            long present = IntStream.range(2, c.count())
                    .filter(i -> !path(c, i).find(c.json(0)).isEmpty())
                    .count();
            return wantsAll(c) ? present == c.count() - 2 : present > 0;
        });
        registry.scalar("member of").form("any, document -> bool", c -> has(c.json(1), datum(c, 0)));
        registry.scalar("json_overlaps")
                .form(
                        "document, document -> bool",
                        c -> c.json(0) instanceof Map<?, ?> a && c.json(1) instanceof Map<?, ?> b
                                ? a.keySet().stream()
                                        .anyMatch(key -> b.containsKey(key) && same(a.get(key), b.get(key)))
                                : JsonEdits.asArray(c.json(0)).stream().anyMatch(item -> has(c.json(1), item)));
    }

    private static boolean has(@Nullable Object array, @Nullable Object item) {
        return JsonEdits.asArray(array).stream().anyMatch(each -> same(each, item));
    }

    private static boolean same(@Nullable Object a, @Nullable Object b) {
        return Values.compare(new Json(a), new Json(b)) == 0;
    }

    /** Unlike in PostgreSQL, an array contains whatever one of its elements contains, at any depth. */
    private static boolean contains(@Nullable Object target, @Nullable Object candidate) {
        if (target instanceof List<?> items) {
            return JsonEdits.asArray(candidate).stream()
                    .allMatch(wanted -> items.stream()
                            .anyMatch(item ->
                                    (item instanceof List || !(wanted instanceof List)) && contains(item, wanted)));
        } else if (target instanceof Map<?, ?> object && candidate instanceof Map<?, ?> wanted) {
            return wanted.keySet().stream()
                    .allMatch(key -> object.containsKey(key) && contains(object.get(key), wanted.get(key)));
        }
        return same(target, candidate);
    }
}
