package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.rethinksql.internal.function.CollatedCalls;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Collated;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.SharedQuery;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.tree.WindowCall;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/**
 * The last step of binding. It finds the collation of each column, and gives the operators that sort, group or match rows
 * {@link Collated} keys. So no other part of the binder, and no operator, has to know of collations. A tree in which all
 * text compares by code point stays as it is.
 */
final class CollatedOperators {
    final CollatedExpressions expressions;
    private final MySqlCoercions mysql;
    private final Map<Slot, Derivation> derivations = new HashMap<>();
    private final Map<SharedQuery, SharedQuery> shared = new HashMap<>();

    /** The parts that were written in another mode, and were rewritten under that. */
    private final Set<Object> done = Collections.newSetFromMap(new IdentityHashMap<>(2));

    /** For the handle of each recursive query, its columns. */
    private final Map<Slot, Rel.Recursive> recursions = new HashMap<>();

    private int changes;

    CollatedOperators(Binder binder) {
        this.expressions = new CollatedExpressions(binder, this);
        this.mysql = binder.coercions.mysql;
    }

    /** Rewrites what the binder has made: a query, a change, a compound statement or an expression. */
    @SuppressWarnings("unchecked") // Each branch gives the class that it was given.
    <T> T apply(T bound) {
        if (bound instanceof BoundQuery query) {
            return (T) withCollations(query.with(rewrite(query.rel())));
        } else if (bound instanceof BoundChange change) {
            return (T) change.map(rewrite(change.rows()), this::rewrite);
        } else if (bound instanceof BoundCompound compound) {
            Function<BoundCompound.Part, BoundCompound.Part> part =
                    each -> new BoundCompound.Part(each.handle(), apply(each.change()));
            BoundQuery query = compound.query();
            BoundChange change = compound.change();
            return (T) new BoundCompound(
                    Lists.map(compound.before(), part),
                    query == null ? null : apply(query),
                    change == null ? null : apply(change),
                    Lists.map(compound.after(), part));
        }
        return bound instanceof Expr expr ? (T) rewrite(expr) : bound;
    }

    /** Gives each column of text the collation that it has, for a table that is made from the query. */
    private BoundQuery withCollations(BoundQuery query) {
        List<Slot> outputs = query.rel().outputs();
        List<ResultColumn> columns = new ArrayList<>();
        for (ResultColumn column : query.columns()) {
            SqlType type = expressions.collated(column.type(), derivation(outputs.get(columns.size())));
            columns.add(new ResultColumn(column.label(), type, column.nullable(), column.table(), column.source()));
        }
        return new BoundQuery(query.rel(), columns, query.watched(), query.starred());
    }

    /** Like {@link #apply}, for a part of a statement that the enclosing mode must leave alone. */
    <T> T applyOnce(T bound) {
        T rewritten = apply(bound);
        done.add(rewritten instanceof BoundQuery query ? query.rel() : rewritten);
        return rewritten;
    }

    /** Rewrites an expression, and gives its type its collation, by which a unique index compares it. */
    Expr typed(Expr expr) {
        CollatedExpressions.Derived derived = expressions.derive(expr);
        Expr value = derived.expr();
        SqlType type = expressions.collated(value.type(), derived.derivation());
        return type.equals(value.type()) ? value : new Expr.Cast(value, type, Casts.Mode.IMPLICIT);
    }

    boolean isDone(Object part) {
        return done.contains(part);
    }

    /** Counts the changes so far, which tells whether a subtree has changed. */
    int changes() {
        return changes;
    }

    void noteChange() {
        changes++;
    }

    Derivation derivation(Slot slot) {
        Derivation known = derivations.get(slot);
        return known == null ? Derivation.of(slot.type()) : known;
    }

    private Expr rewrite(Expr expr) {
        return expressions.derive(expr).expr();
    }

    private Expr key(Expr value) {
        CollatedExpressions.Derived derived = expressions.derive(value);
        return expressions.key(derived.expr(), derived.derivation());
    }

    private List<SortKey> keys(List<SortKey> keys) {
        return Lists.map(
                keys,
                each -> each.map(value -> {
                    Expr ordered = mysql.ordered(EnumOrder.sortKey(value));
                    if (!ordered.equals(value)) {
                        noteChange();
                    }
                    return key(ordered);
                }));
    }

    /** Rewrites the expression that gives a slot its value. */
    private Expr define(Slot slot, Expr value) {
        CollatedExpressions.Derived derived = expressions.derive(value);
        derivations.put(slot, derived.derivation());
        return derived.expr();
    }

    Rel rewrite(Rel rel) {
        int before = changes;
        Rel rewritten = isDone(rel) ? rel : operator(rel);
        return changes == before ? rel : rewritten;
    }

    private Rel operator(Rel rel) {
        if (rel instanceof Rel.Project project) {
            return new Rel.Project(
                    rewrite(project.input()),
                    Lists.map(project.bindings(), each -> each.map(value -> define(each.slot(), value))));
        } else if (rel instanceof Rel.Sort sort) {
            return new Rel.Sort(rewrite(sort.input()), keys(sort.keys()));
        } else if (rel instanceof Rel.Aggregate aggregate) {
            return aggregate(aggregate);
        } else if (rel instanceof Rel.Window window) {
            return new Rel.Window(
                    rewrite(window.input()),
                    Lists.map(window.partitionBy(), this::key),
                    keys(window.orderBy()),
                    Lists.map(window.calls(), each -> new Rel.Computed<>(each.slot(), call(each.slot(), each.call()))));
        } else if (rel instanceof Rel.Values values) {
            return values(values);
        } else if (rel instanceof Rel.Unnest unnest) {
            return new Rel.Unnest(define(unnest.element(), unnest.array()), unnest.element(), unnest.position());
        } else if (rel instanceof Rel.Recursive recursive) {
            return recursive(recursive);
        } else if (rel instanceof Rel.Previous previous) {
            return previous(previous);
        } else if (rel instanceof Rel.Shared reader) {
            return shared(reader);
        } else if (rel instanceof Rel.Scan scan
                && !scan.table().isDeclared()
                && scan.table().isStored()) {
            // RethinkDB can hold the keys 'a' and 'A', so a lookup of one must not find the other.
            scan.columns().stream()
                    .filter(column -> column.path().equals(List.of(scan.table().keyField())))
                    .forEach(key -> derivations.put(key.slot(), Derivation.implicit(Collation.CODE_POINTS)));
        }
        Rel rewritten = rel.map(this::rewrite, this::rewrite);
        if (rewritten instanceof Rel.Union union) {
            unite(union.outputs(), union.inputs());
        } else if (rewritten instanceof Rel.SetCall call) {
            call.outputs().forEach(slot -> derivations.put(slot, Derivation.NONE));
        }
        return rewritten;
    }

    private void unite(List<Slot> outputs, List<Rel> inputs) {
        List<List<Slot>> columns = Lists.map(inputs, Rel::outputs);
        for (int i = 0; i < outputs.size(); i++) {
            int column = i;
            derivations.put(outputs.get(i), Derivation.of(Lists.map(columns, slots -> derivation(slots.get(column)))));
        }
    }

    private Rel values(Rel.Values values) {
        values.outputs().forEach(slot -> derivations.put(slot, Derivation.NONE));
        return new Rel.Values(values.outputs(), Lists.map(values.rows(), row -> {
            List<Expr> rewritten = new ArrayList<>(row.size());
            for (Expr value : row) {
                CollatedExpressions.Derived derived = expressions.derive(value);
                derivations.merge(values.outputs().get(rewritten.size()), derived.derivation(), Derivation::and);
                rewritten.add(derived.expr());
            }
            return rewritten;
        }));
    }

    private Rel shared(Rel.Shared reader) {
        SharedQuery query = shared.get(reader.query());
        if (query == null) {
            int before = changes;
            Rel body = rewrite(reader.query().body());
            query = changes == before ? reader.query() : reader.query().with(body);
            shared.put(reader.query(), query);
        } else if (!query.equals(reader.query())) {
            noteChange();
        }
        unite(reader.outputs(), List.of(query.body()));
        return new Rel.Shared(reader.outputs(), query);
    }

    /** Groups by the collated keys. A group then shows the text of its first row. */
    private Rel aggregate(Rel.Aggregate aggregate) {
        Rel input = rewrite(aggregate.input());
        List<Binding> keys = new ArrayList<>();
        List<Binding> shown = new ArrayList<>();
        for (Binding written : aggregate.keys()) {
            Slot slot = written.slot();
            Expr value = define(slot, written.value());
            Expr key = value instanceof Expr.Const ? value : expressions.key(value, derivation(slot));
            Slot own = key.equals(value) ? slot : slot.copy();
            keys.add(new Binding(own, key));
            shown.add(new Binding(slot, own.equals(slot) ? slot.ref() : Collated.plain(own.ref())));
        }
        Rel groups = new Rel.Aggregate(
                input,
                keys,
                Lists.map(aggregate.calls(), each -> new Rel.Computed<>(each.slot(), call(each.slot(), each.call()))));
        aggregate.calls().forEach(call -> shown.add(Binding.keep(call.slot())));
        return groups.outputs().equals(aggregate.outputs()) ? groups : new Rel.Project(groups, shown);
    }

    private AggregateCall call(Slot slot, AggregateCall call) {
        List<CollatedExpressions.Derived> derived = Lists.map(call.arguments(), expressions::derive);
        boolean chooses = CollatedCalls.chooses(call.function().name());
        Derivation merged = Derivation.of(Lists.map(derived, CollatedExpressions.Derived::derivation));
        boolean isNewText = slot.type().kind() == Kind.VARCHAR && merged.isCitext() && !chooses;
        Kind kind = slot.type().scalar().kind();
        derivations.put(
                slot,
                isNewText
                        ? Derivation.implicit(Collation.CODE_POINTS)
                        : (kind == Kind.VARCHAR || kind == Kind.MIXED ? merged : Derivation.of(slot.type())));
        int before = changes;
        List<Expr> arguments = Lists.map(
                derived,
                each -> chooses || call.distinct() ? expressions.key(each.expr(), each.derivation()) : each.expr());
        return new AggregateCall(
                changes == before ? call.function() : CollatedCalls.onKeys(call.function()),
                call.signature(),
                arguments,
                call.distinct(),
                rewrite(call.filter()),
                keys(call.orderBy()));
    }

    private WindowCall call(Slot slot, WindowCall call) {
        if (call instanceof WindowCall.Aggregated aggregated) {
            return new WindowCall.Aggregated(call(slot, aggregated.call()), aggregated.frame());
        }
        derivations.put(slot, Derivation.NONE);
        return call.map(argument -> {
            CollatedExpressions.Derived derived = expressions.derive(argument);
            derivations.merge(slot, derived.derivation(), Derivation::and);
            return derived.expr();
        });
    }

    /** Under UNION, the rounds hold collated keys, so that a row is new only if it equals no earlier one. */
    private Rel recursive(Rel.Recursive recursive) {
        Rel seed = rewrite(recursive.seed());
        List<Slot> outputs = recursive.outputs();
        unite(outputs, List.of(seed));
        recursions.put(recursive.handle(), recursive);
        Rel step = rewrite(recursive.step());
        if (!holdsKeys(recursive)) {
            return new Rel.Recursive(outputs, recursive.handle(), seed, step, recursive.distinct());
        }
        List<Slot> keys = Lists.map(outputs, Slot::copy);
        return plain(
                new Rel.Recursive(keys, recursive.handle(), keyed(seed, outputs), keyed(step, outputs), true), outputs);
    }

    private boolean holdsKeys(Rel.Recursive recursive) {
        return recursive.distinct()
                && recursive.outputs().stream().anyMatch(slot -> Collated.in(key(slot.ref())) != null);
    }

    private Rel previous(Rel.Previous previous) {
        Rel.Recursive recursive = Objects.requireNonNull(recursions.get(previous.handle()));
        unite(previous.outputs(), List.of(recursive));
        return holdsKeys(recursive)
                ? plain(
                        new Rel.Previous(Lists.map(previous.outputs(), Slot::copy), previous.handle()),
                        previous.outputs())
                : previous;
    }

    private Rel keyed(Rel rows, List<Slot> like) {
        List<Binding> keys = new ArrayList<>();
        for (Slot slot : rows.outputs()) {
            keys.add(Binding.of(slot.name(), expressions.key(slot.ref(), derivation(like.get(keys.size())))));
        }
        return new Rel.Project(rows, keys);
    }

    private static Rel plain(Rel keyed, List<Slot> outputs) {
        return new Rel.Project(
                keyed, Lists.map(Trees.pair(outputs, keyed.outputs()), each -> each.map(Collated::plain)));
    }
}
