package org.rethinksql.internal.bind;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.SharedQuery;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Binds one WITH clause. Under RECURSIVE an item may read a later one, so each is bound when it is first needed. */
final class WithBinder {
    private final Binder binder;
    private final Query.With with;

    /** The changes, each after those whose rows it reads. */
    private final List<BoundCompound.Part> changes = new ArrayList<>();

    private final Set<Slot> readChanges = new HashSet<>();
    private final Deque<Item> underWay = new ArrayDeque<>();

    WithBinder(Binder binder, Query.With with) {
        this.binder = binder;
        this.with = with;
    }

    /** The scope in which the items can be read. */
    Scope bind(Scope outer) {
        with.locks().forEach(hint -> binder.lockedRead(binder.table(outer.database(), hint.table()), hint.lock()));
        Set<String> names = new HashSet<>();
        List<Item> items = new ArrayList<>();
        List<Scope.Named> all = new ArrayList<>();
        Scope scope = with.recursive() ? outer.with(all) : outer;
        for (Query.Definition definition : with.definitions()) {
            Name name = definition.alias().name();
            if (!names.add(name.text())) {
                throw new SqlError(SqlState.DUPLICATE_WITH_QUERY, "WITH defines " + name + " twice")
                        .at(name.position());
            }
            Item item = new Item(definition, scope);
            items.add(item);
            Scope.Named named = new Scope.Named(name.text(), () -> item.reader().get());
            all.add(named);
            scope = with.recursive() ? scope : scope.with(List.of(named));
        }
        items.forEach(Item::reader);
        return scope;
    }

    /** The whole statement, once its main part is bound. */
    BoundCompound around(@Nullable BoundQuery query, @Nullable BoundChange change) {

        List<BoundCompound.Part> unread = Lists.filter(changes, part -> !readChanges.contains(part.handle()));
        Collections.reverse(unread);
        return new BoundCompound(
                Lists.filter(changes, part -> readChanges.contains(part.handle())), query, change, unread);
    }

    /** Gives each reader of a query its own slots, under the names of the alias. */
    static Supplier<BoundQuery> readers(Source.Alias alias, BoundQuery query, Function<List<Slot>, Rel> reader) {
        List<ResultColumn> columns =
                Lists.map(Relation.of(null, query).aliased(alias).fields(), Member::column);
        return () -> new BoundQuery(
                reader.apply(Lists.map(columns, column -> new Slot(column.label(), column.type()))),
                columns,
                List.of(),
                query.starred());
    }

    private final class Item {
        private final Query.Definition definition;
        private final Name name;
        private final Scope scope;
        private @Nullable Supplier<BoundQuery> reader;

        Item(Query.Definition definition, Scope scope) {
            this.definition = definition;
            this.name = definition.alias().name();
            this.scope = scope;
        }

        Supplier<BoundQuery> reader() {
            if (reader != null) {
                return reader;
            } else if (equals(underWay.peek())) {
                throw RecursiveQueries.invalid(name, "can read itself only in the last operand of a UNION");
            } else if (underWay.contains(this)) {
                throw SqlError.unsupported("Mutual recursion between the items of WITH")
                        .at(name.position());
            }
            underWay.push(this);
            try {
                reader =
                        definition.body() instanceof Query query ? of(query) : of((Statement.Change) definition.body());
                return reader;
            } finally {
                underWay.pop();
            }
        }

        /** Oracle and SQL Server have no RECURSIVE. There a UNION ALL reads itself if nothing else has its name. */
        private boolean readsItself(Query query) {
            return binder.mode() == SqlMode.NATIVE
                    && query.body() instanceof Query.Combined union
                    && union.all()
                    && union.operands().get(union.operands().size() - 1).body() instanceof Query.Select step
                    && isNamedIn(step.from())
                    && binder.sources.isUnknown(name, scope);
        }

        private boolean isNamedIn(@Nullable Source from) {
            if (from instanceof Source.Join join) {
                return isNamedIn(join.left()) || isNamedIn(join.right());
            }
            return from instanceof Source.Table table
                    && table.name().database() == null
                    && table.name().name().text().equalsIgnoreCase(name.text());
        }

        private Supplier<BoundQuery> of(Query query) {
            BoundQuery recursive = with.recursive() || readsItself(query)
                    ? new RecursiveQueries(binder, definition).bind(query, scope)
                    : null;
            if (recursive == null) {
                refuseSearchAndCycle();
            }
            BoundQuery bound = recursive != null ? recursive : binder.queries.table(query, scope);
            return readers(definition.alias(), bound, new SharedQuery(name.text(), bound.rel())::read);
        }

        private Supplier<BoundQuery> of(Statement.Change change) {
            refuseSearchAndCycle();
            BoundChange bound = new ChangeBinder(binder, change, binder.queries.with(change.with(), scope)).bind();
            Slot handle = new Slot(name.text(), SqlType.UNKNOWN);
            changes.add(new BoundCompound.Part(handle, bound));
            BoundChange.Returning returning = bound.returning();
            if (returning == null) {
                return () -> {
                    throw SqlError.unsupported("Reading " + name + ", which has no RETURNING,")
                            .at(name.position());
                };
            }
            List<Slot> slots = Lists.map(returning.columns(), column -> new Slot(column.label(), column.type()));
            return readers(
                    definition.alias(),
                    new BoundQuery(
                            new Rel.Returned(slots, handle), returning.columns(), List.of(), returning.starred()),
                    outputs -> {
                        readChanges.add(handle);
                        return new Rel.Returned(outputs, handle);
                    });
        }

        private void refuseSearchAndCycle() {
            if (definition.search() != null || definition.cycle() != null) {
                throw new SqlError(SqlState.SYNTAX_ERROR, name + " is not recursive, so it takes no SEARCH or CYCLE")
                        .at(name.position());
            }
        }
    }
}
