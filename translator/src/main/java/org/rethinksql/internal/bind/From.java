package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Rel;

/** A bound FROM clause, or a part of one: its tree and the names it offers. */
record From(Rel rel, List<Relation> relations) {
    /** Gives computed columns slots of their own, so that an outer join can make them NULL. */
    static From computed(Rel rel, Relation relation) {
        List<Binding> bindings = new ArrayList<>();
        Relation slotted = relation.map(field -> {
            Expr.Narrow narrow = field.value() instanceof Expr.Narrow sampled ? sampled : null;
            Binding binding = Binding.of(field.name(), narrow == null ? field.value() : narrow.operand());
            bindings.add(binding);
            return new Relation.Member(
                    narrow == null
                            ? binding.slot().ref()
                            : narrow.map(operand -> binding.slot().ref()),
                    field.column(),
                    field.hidden());
        });
        return new From(new Rel.Project(rel, bindings), List.of(slotted));
    }

    From aliased(Source.@Nullable Alias alias) {
        return new From(rel, Lists.map(relations, relation -> relation.aliased(alias)));
    }

    List<Relation.Member> visible() {
        return relations.stream()
                .flatMap(relation -> relation.visible().stream())
                .toList();
    }
}
