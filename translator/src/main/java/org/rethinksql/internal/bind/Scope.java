package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;

/**
 * The names that an expression can see.
 *
 * @param aliases select-list names, which are tried if no column matches
 * @param clause where the expression stands, for messages
 * @param block where its aggregates and windows are collected, or null if it may have none
 */
record Scope(
        @Nullable Scope parent,
        String database,
        List<Relation> relations,
        List<Named> named,
        List<Relation.Member> aliases,
        String clause,
        @Nullable QueryBlock block) {

    /** A query from a WITH clause; each reader gets its own slots. */
    record Named(String name, Supplier<BoundQuery> read) {}

    static Scope root(String database) {
        return new Scope(null, database, List.of(), List.of(), List.of(), "this statement", null);
    }

    Scope inner(List<Relation> visible, String where) {
        return new Scope(this, database, visible, List.of(), List.of(), where, null);
    }

    Scope with(List<Named> queries) {
        return new Scope(this, database, List.of(), queries, List.of(), clause, null);
    }

    Scope in(String where, @Nullable QueryBlock collector) {
        return new Scope(parent, database, relations, named, aliases, where, collector);
    }

    Scope seeing(List<Relation> others) {
        return new Scope(parent, database, others, named, aliases, clause, block);
    }

    Scope withAliases(List<Relation.Member> members) {
        return new Scope(parent, database, relations, named, members, clause, block);
    }

    /** This scope without those around it. */
    Scope alone() {
        return new Scope(null, database, relations, named, aliases, clause, block);
    }

    /** This scope and those around it, innermost first. */
    List<Scope> outwards() {
        List<Scope> scopes = new ArrayList<>(3);
        for (Scope scope = this; scope != null; scope = scope.parent()) {
            scopes.add(scope);
        }
        return scopes;
    }

    boolean defines(Set<Slot> slots) {
        return relations.stream()
                .flatMap(relation -> relation.fields().stream())
                .anyMatch(field -> !Collections.disjoint(Trees.freeSlots(field.value()), slots));
    }
}
