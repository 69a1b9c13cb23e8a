package org.rethinksql.internal.tree;

import org.rethinksql.internal.value.SqlType;

/** A column that one operator produces and others refer to. Slots are compared by identity, not by name. */
public final class Slot {
    private final String name;
    private final SqlType type;

    public Slot(String name, SqlType type) {
        this.name = name;
        this.type = type;
    }

    public String name() {
        return name;
    }

    public SqlType type() {
        return type;
    }

    public Expr ref() {
        return new Expr.Ref(this);
    }

    public Slot copy() {
        return new Slot(name, type);
    }

    @Override
    public String toString() {
        return name;
    }
}
