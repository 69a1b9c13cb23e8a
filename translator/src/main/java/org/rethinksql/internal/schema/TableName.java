package org.rethinksql.internal.schema;

/** A table's exact name. A RethinkDB database is a JDBC schema. */
public record TableName(String database, String name) {
    @Override
    public String toString() {
        return database + "." + name;
    }
}
