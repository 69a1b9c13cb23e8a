package org.rethinksql.internal.embedded.store;

import java.util.UUID;

/** A database: a name that can change, and an id that cannot. */
public final class Database {
    private final String id = UUID.randomUUID().toString();
    private volatile String name;

    Database(String name) {
        this.name = name;
    }

    public String id() {
        return id;
    }

    public String name() {
        return name;
    }

    void rename(String newName) {
        name = newName;
    }
}
