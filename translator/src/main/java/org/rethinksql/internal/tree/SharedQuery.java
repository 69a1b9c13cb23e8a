package org.rethinksql.internal.tree;

import java.util.List;

/** A named query that may have several readers, such as a WITH query. Instances are compared by identity. */
public final class SharedQuery {
    private final String name;
    private final Rel body;
    private final boolean live;
    private int readers;

    public SharedQuery(String name, Rel body) {
        this.name = name;
        this.body = body;
        this.live = Trees.isLive(body);
    }

    public String name() {
        return name;
    }

    public Rel body() {
        return body;
    }

    boolean isLive() {
        return live;
    }

    public int readers() {
        return readers;
    }

    /** A new reader, which gives the rows under these slots. */
    public Rel read(List<Slot> outputs) {
        readers++;
        return Trees.freeSlots(body).isEmpty() ? new Rel.Shared(outputs, this) : Trees.renamed(body, outputs);
    }

    /** The same query with another tree, for the same number of readers. */
    public SharedQuery with(Rel other) {
        SharedQuery copy = new SharedQuery(name, other);
        copy.readers = readers;
        return copy;
    }
}
