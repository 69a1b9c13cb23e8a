package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.value.Lists;

/** A bound FROM clause, or a part of one: its tree and the names it offers. */
record From(Rel rel, List<Relation> relations) {
    /** Gives computed columns slots of their own, so that an outer join can make them NULL. */
    static From computed(Rel rel, Relation relation) {
        List<Binding> bindings = new ArrayList<>();
        Relation slotted = relation.map(field -> {
            Binding binding = Binding.of(field.name(), field.value());
            bindings.add(binding);
            return new Relation.Member(binding.slot().ref(), field.column(), field.hidden());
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

    /** Fails if a table here has the name of one there, as a name could then mean either. */
    void refuseSameName(From other) {
        for (Relation a : relations) {
            for (Relation b : other.relations()) {
                boolean otherDatabase = a.database() != null
                        && b.database() != null
                        && !a.database().equals(b.database());
                if (a.name() != null && a.name().equals(b.name()) && !otherDatabase) {
                    throw new SqlError(
                            SqlState.DUPLICATE_ALIAS,
                            "The statement has two tables called \"" + a.name() + "\"; give them different aliases");
                }
            }
        }
    }
}
