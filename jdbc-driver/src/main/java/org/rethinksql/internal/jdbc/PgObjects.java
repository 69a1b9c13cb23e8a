package org.rethinksql.internal.jdbc;

import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.value.Values;

/**
 * The classes in which PostgreSQL's driver passes JSON, intervals and bit strings. An application that was written for it
 * casts to them, and so has that driver on its class path. We do not depend on it, and reach them by reflection.
 */
final class PgObjects {
    private static final String BASE = "org.postgresql.util.PGobject";
    private static final @Nullable Class<?> OBJECT = load(BASE);
    private static final @Nullable Class<?> INTERVAL = load("org.postgresql.util.PGInterval");

    private PgObjects() {}

    private static @Nullable Class<?> load(String name) {
        try {
            return Class.forName(name, false, PgObjects.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            return null;
        }
    }

    /** The class that {@code getObject} gives for a type, or null if it is none of these or they are absent. */
    static @Nullable Class<?> classOf(SqlType type) {
        if (type.kind() == Kind.INTERVAL) {
            return INTERVAL;
        }
        return type.kind() == Kind.JSON || type.variant().isBits() ? OBJECT : null;
    }

    static boolean isOne(@Nullable Class<?> type) {
        return type != null && (type.getName().equals(BASE) || isOne(type.getSuperclass()));
    }

    static Object create(Class<?> type, String typeName, String text) {
        try {
            Object object = type.getConstructor().newInstance();
            type.getMethod("setType", String.class).invoke(object, typeName);
            type.getMethod("setValue", String.class).invoke(object, text);
            return object;
        } catch (ReflectiveOperationException e) {
            throw new SqlError(SqlState.INVALID_CAST, Values.excerpt(text) + " cannot be read as " + type.getName(), e);
        }
    }

    /** The value as text, which takes the type that its context wants. JSON stays JSON in any context. */
    static TypedValue parameter(Object object) {
        try {
            String text = (String) object.getClass().getMethod("getValue").invoke(object);
            Object typeName = object.getClass().getMethod("getType").invoke(object);
            if (text != null && ("json".equals(typeName) || "jsonb".equals(typeName))) {
                return new TypedValue(
                        Casts.cast(text, SqlType.VARCHAR, SqlType.JSON, Casts.Mode.EXPLICIT, ZoneOffset.UTC),
                        SqlType.JSON);
            }
            return new TypedValue(text, SqlType.UNKNOWN);
        } catch (ReflectiveOperationException e) {
            throw new SqlError(
                    SqlState.INVALID_CAST,
                    "Cannot read the value of a " + object.getClass().getName(),
                    e);
        }
    }
}
