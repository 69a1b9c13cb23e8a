package org.rethinksql.internal.schema;

/** A table's exact name. A RethinkDB database is a JDBC schema. */
public record TableName(String database, String name) {
    /** The database of a session's temporary tables, views and sequences. It is on no server but the session's own. */
    public static final String TEMPORARY = "pg_temp";

    public boolean isTemporary() {
        return database.equals(TEMPORARY);
    }

    @Override
    public String toString() {
        return database + "." + name;
    }
}
