package org.rethinksql.internal.jdbc;

import java.sql.SQLException;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PGInterval;
import org.postgresql.util.PGobject;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.PostgresTypes;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.value.Values;

/**
 * The classes in which PostgreSQL's driver passes JSON, intervals and bit strings. An application that was written for it
 * casts to them, and so has that driver on its class path. It is an optional dependency, which only {@link Present} touches.
 */
final class PgjdbcObjects {
    private static final boolean AVAILABLE = isAvailable();

    private PgjdbcObjects() {}

    private static boolean isAvailable() {
        try {
            Class<?> found = Class.forName("org.postgresql.util.PGobject", false, PgjdbcObjects.class.getClassLoader());
            return PgjdbcObjects.class.getModule().canRead(found.getModule());
        } catch (ClassNotFoundException e) {
            return false;
        }
    }

    /** The class that {@code getObject} gives for a type, or null if it is none of these or they are absent. */
    static @Nullable Class<?> classOf(SqlType type) {
        boolean wrapped = type.kind() == Kind.INTERVAL
                || type.kind() == Kind.JSON
                || type.variant().isBits();
        return AVAILABLE && wrapped ? Present.classOf(type) : null;
    }

    static boolean isOne(Class<?> type) {
        return AVAILABLE && Present.isOne(type);
    }

    static Object create(SqlType type, String text) {
        return Present.create(type, text);
    }

    /** The value as text, which takes the type that its context wants. JSON stays JSON in any context. */
    static TypedValue parameter(Object object) {
        return Present.parameter(object);
    }

    private static final class Present {
        static Class<?> classOf(SqlType type) {
            return type.kind() == Kind.INTERVAL ? PGInterval.class : PGobject.class;
        }

        static boolean isOne(Class<?> type) {
            return PGobject.class.isAssignableFrom(type);
        }

        static Object create(SqlType type, String text) {
            PGobject object = type.kind() == Kind.INTERVAL ? new PGInterval() : new PGobject();
            object.setType(PostgresTypes.catalogName(type));
            try {
                object.setValue(text);
            } catch (SQLException e) {
                throw new SqlError(SqlState.INVALID_CAST, Values.excerpt(text) + " cannot be read as a PGobject", e);
            }
            return object;
        }

        static TypedValue parameter(Object given) {
            PGobject object = (PGobject) given;
            String text = object.getValue();
            if (text != null && ("json".equals(object.getType()) || "jsonb".equals(object.getType()))) {
                return new TypedValue(
                        Casts.cast(text, SqlType.VARCHAR, SqlType.JSON, Casts.Mode.EXPLICIT, ZoneOffset.UTC),
                        SqlType.JSON);
            }
            return new TypedValue(text, SqlType.UNKNOWN);
        }
    }
}
