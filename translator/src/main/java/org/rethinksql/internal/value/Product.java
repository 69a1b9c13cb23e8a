package org.rethinksql.internal.value;

import org.jspecify.annotations.Nullable;

/** The database that a session says it is. Frameworks choose their dialect and their scripts by this. */
public enum Product {
    RETHINKDB("RethinkDB", null),
    POSTGRESQL("PostgreSQL", "15.0"),
    MYSQL("MySQL", "8.0.36");

    private final String title;
    private final @Nullable String version;

    Product(String title, @Nullable String version) {
        this.title = title;
        this.version = version;
    }

    public static Product of(SqlMode mode) {
        if (mode.has(SqlMode.Choice.POSTGRESQL_VERSION)) {
            return POSTGRESQL;
        }
        return mode.has(SqlMode.Choice.MYSQL_VERSION) ? MYSQL : RETHINKDB;
    }

    public String title() {
        return title;
    }

    /** Null if the server's own version is reported. */
    public @Nullable String version() {
        return version;
    }
}
