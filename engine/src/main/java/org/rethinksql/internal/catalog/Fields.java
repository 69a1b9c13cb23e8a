package org.rethinksql.internal.catalog;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Values;

/** Typed access to the fields of an object from the server. A missing or mistyped field gives a clear error. */
public record Fields(Map<?, ?> map) {
    public static Fields of(@Nullable Object datum) {
        return new Fields(as(Map.class, datum, "an object"));
    }

    /** Wraps the result of a write, or throws the first error that it reports. */
    public static Fields ofWrite(@Nullable Object datum) {
        Fields result = of(datum);
        if (result.has("first_error")) {
            String message = result.text("first_error");
            SqlError raised = Reql.raised(message);
            SqlState state = message.contains("permission") ? SqlState.PERMISSION_DENIED : SqlState.SERVER_ERROR;
            throw raised != null ? raised : new SqlError(state, message);
        }
        return result;
    }

    public static List<String> textsOf(@Nullable Object datum) {
        List<?> items = as(List.class, datum, "a list");
        return items.stream().map(item -> as(String.class, item, "a name")).toList();
    }

    public static List<Fields> objectsOf(@Nullable Object datum) {
        List<?> items = as(List.class, datum, "a list");
        return items.stream().map(Fields::of).toList();
    }

    public @Nullable Object get(String name) {
        return map.get(name);
    }

    public boolean has(String name) {
        return get(name) != null;
    }

    public boolean flag(String name) {
        return Boolean.TRUE.equals(get(name));
    }

    public String text(String name) {
        return as(String.class, get(name), name);
    }

    public @Nullable String textOrNull(String name) {
        return has(name) ? text(name) : null;
    }

    public long number(String name) {
        return as(Number.class, get(name), name).longValue();
    }

    public long number(String name, long otherwise) {
        return has(name) ? number(name) : otherwise;
    }

    public Fields object(String name) {
        return new Fields(as(Map.class, get(name), name));
    }

    /** Empty if the field is missing, as are {@link #texts} and {@link #objects}. */
    public List<?> list(String name) {
        return has(name) ? as(List.class, get(name), name) : List.of();
    }

    public List<String> texts(String name) {
        return textsOf(list(name));
    }

    public List<Fields> objects(String name) {
        return objectsOf(list(name));
    }

    private static <T> T as(Class<T> type, @Nullable Object datum, String what) {
        if (!type.isInstance(datum)) {
            String found = datum == null ? "nothing" : Values.excerpt(datum);
            throw new SqlError(
                    SqlState.SERVER_ERROR, "A table's description is damaged: found " + found + " in place of " + what);
        }
        return type.cast(datum);
    }
}
