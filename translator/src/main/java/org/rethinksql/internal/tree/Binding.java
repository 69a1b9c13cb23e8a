package org.rethinksql.internal.tree;

import java.util.List;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.value.Lists;

/** A slot and how it is computed. */
public record Binding(Slot slot, Expr value) {
    public static Binding of(String name, Expr value) {
        return new Binding(new Slot(name, value.type()), value);
    }

    /** Passes a slot through unchanged. */
    public static Binding keep(Slot slot) {
        return new Binding(slot, slot.ref());
    }

    public Binding map(UnaryOperator<Expr> change) {
        return new Binding(slot, change.apply(value));
    }

    public static List<Slot> slots(List<Binding> bindings) {
        return Lists.map(bindings, Binding::slot);
    }
}
