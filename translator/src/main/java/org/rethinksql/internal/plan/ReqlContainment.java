package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;

/**
 * Writes the tests of containment and existence, such as {@code @>} and {@code ?}, of a stored value against a constant.
 *
 * <p>ReQL cannot decide them for some values: JSON that is stored as text, geometry, and a typed array that has several
 * dimensions or a stray element. So the server applies a {@linkplain #prefilter prefilter}, which lets those rows pass,
 * and the client tests what passes. Only where all must run on the server does a guard fail the query instead.
 */
final class ReqlContainment {
    /** The most scalars, arrays and objects in a constant that are worth testing one by one on the server. */
    private static final int MOST_PARTS = 200;

    private static final String UNDECIDED = "ReQL cannot test a value for containment as SQL does";

    /** Marks a condition that the server may apply loosely. In the client it is the condition itself. */
    private static final ScalarFunction PREFILTER = new ScalarFunction(
            "prefilter",
            List.of(),
            types -> null,
            (signature, environment) -> arguments -> arguments[0],
            null,
            true,
            true);

    private static final Set<String> ON_JSON =
            Set.of("@>", "<@", "&&", "jsonb_exists", "jsonb_exists_any", "jsonb_exists_all", "array_contains");
    private static final Set<String> ON_ARRAYS = Set.of("arraycontains", "&&", "= any");

    private final ReqlValues values;

    ReqlContainment(ReqlValues values) {
        this.values = values;
    }

    static boolean isTest(Expr condition) {
        return condition instanceof Expr.Call call
                && call.arguments().size() == 2
                && (ON_JSON.contains(call.function().name())
                        || ON_ARRAYS.contains(call.function().name()));
    }

    /** A condition for the server that holds wherever this one does, or null if this one has no test of containment. */
    static @Nullable Expr prefilter(Expr condition) {
        return hasTest(condition)
                ? new Expr.Call(PREFILTER, new Signature(List.of(SqlType.BOOLEAN), SqlType.BOOLEAN), List.of(condition))
                : null;
    }

    private static boolean hasTest(Expr condition) {
        boolean connective =
                condition instanceof Expr.And || condition instanceof Expr.Or || condition instanceof Expr.Not;
        return connective ? Trees.operands(condition).stream().anyMatch(ReqlContainment::hasTest) : isTest(condition);
    }

    /** The term for a test, a prefilter or {@code = ANY} on a field, or null for any other condition. */
    @Nullable
    Term holds(Expr condition) {
        MultiIndexChoice.Elements any = MultiIndexChoice.comparedByAny(condition);
        if (any != null) {
            return values.stored(any.array())
                    .orNull()
                    .let(
                            "array",
                            array -> ReqlJsonTests.ifArray(array, List.of(ReqlJsonTests.hasAny(array, any.datums()))));
        } else if (condition instanceof Expr.Call call && call.function().equals(PREFILTER)) {
            return mayHold(call.arguments().get(0));
        }
        return isTest(condition) ? guarded(condition, false) : null;
    }

    /** A term for a test, or for its being false, that fails the query on a value that ReQL cannot decide. */
    Term guarded(Expr test, boolean negated) {
        if (!values.options().required()) {
            throw NotPushable.inexact(test);
        }
        Term failure = values.options().assumesTypes() ? Reql.FALSE : values.failure(UNDECIDED);
        return test((Expr.Call) test, negated, failure, failure);
    }

    private Term mayHold(Expr condition) {
        if (condition instanceof Expr.And and) {
            return Reql.and(Lists.map(and.operands(), this::mayHold));
        } else if (condition instanceof Expr.Or or) {
            return Reql.or(Lists.map(or.operands(), this::mayHold));
        } else if (condition instanceof Expr.Not not && isTest(not.operand())) {
            return test((Expr.Call) not.operand(), true, Reql.TRUE, Reql.FALSE);
        }
        return isTest(condition)
                ? test((Expr.Call) condition, false, Reql.TRUE, Reql.TRUE)
                : values.conditions().holds(condition);
    }

    /**
     * @param undecided the result for a value that ReQL cannot decide
     * @param undecidedPart the same for a part of the test, before any negation
     */
    private Term test(Expr.Call call, boolean negated, Term undecided, Term undecidedPart) {
        boolean constantFirst = call.arguments().get(0) instanceof Expr.Const;
        Expr subject = call.arguments().get(constantFirst ? 1 : 0);
        if (!(call.arguments().get(constantFirst ? 0 : 1) instanceof Expr.Const constant) || constant.value() == null) {
            throw NotPushable.inexact(call);
        } else if (subject.type().kind() == Kind.ARRAY) {
            return onArray(call, subject, constant, negated, undecided);
        }
        UnaryOperator<Term> test = onJson(call, constant.value(), constantFirst, new ReqlJsonTests(undecidedPart));
        return atSubject(
                subject, List.of(), negated ? datum -> test.apply(datum).not() : test, undecided);
    }

    private static UnaryOperator<Term> onJson(
            Expr.Call call, Object constant, boolean constantFirst, ReqlJsonTests tests) {
        String name = call.function().name();
        Object datum = Json.datumOf(constant);
        List<?> items = datum instanceof List<?> list ? list : Collections.singletonList(datum);
        List<?> present = Lists.filter(items, Objects::nonNull);
        if (!ReqlJsonTests.isPlain(datum) || size(datum) > MOST_PARTS) {
            throw NotPushable.inexact(call);
        } else if (name.equals("@>") || name.equals("<@")) {
            return name.equals("@>") != constantFirst
                    ? value -> tests.contains(value, datum)
                    : value -> tests.isContained(value, datum);
        } else if (name.equals("&&") && items.stream().allMatch(ReqlJsonTests::isScalar)) {
            return value -> ReqlJsonTests.overlaps(value, present);
        } else if (name.equals("array_contains") && !constantFirst && ReqlJsonTests.isScalar(datum)) {
            return value -> ReqlJsonTests.ifArray(value, List.of(ReqlJsonTests.hasAny(value, items)));
        } else if (name.startsWith("jsonb_exists")
                && !constantFirst
                && present.stream().allMatch(ReqlJsonTests::isKey)) {
            return value -> tests.hasKeys(value, present, name.endsWith("all"));
        }
        throw NotPushable.inexact(call);
    }

    private static int size(@Nullable Object datum) {
        Collection<?> parts = datum instanceof Map<?, ?> object
                ? object.values()
                : (datum instanceof List<?> items ? items : List.of());
        return 1 + parts.stream().mapToInt(ReqlContainment::size).sum();
    }

    /** Applies a test at a path in a JSON column, an inferred field or a whole document. */
    private Term atSubject(Expr subject, List<String> path, UnaryOperator<Term> test, Term undecided) {
        UnaryOperator<Term> atPath = datum -> new ReqlJsonTests(undecided).at(datum, path, test);
        if (subject instanceof Expr.Cast cast && cast.operand().type().kind() == Kind.MIXED) {
            // A cast reads any text as JSON. Without one, only text that starts like an array or an object is read.
            return unless(
                    cast.operand(),
                    datum -> cast.mode() == Casts.Mode.EXPLICIT
                            ? ReqlJsonTests.is(datum, "STRING")
                            : ReqlJsonTests.is(datum, "STRING")
                                    .call(
                                            TermType.AND,
                                            datum.call(TermType.MATCH, "^[\\[{]")
                                                    .ne(null)),
                    undecided,
                    atPath);
        } else if (subject instanceof Expr.Ref
                && subject.type().kind() == Kind.JSON
                && !subject.type().isRow()) {
            return unless(
                    subject,
                    datum -> ReqlJsonTests.is(datum, "OBJECT")
                            .call(TermType.AND, datum.call(TermType.HAS_FIELDS, Json.TEXT_FIELD)),
                    undecided,
                    atPath);
        } else if (subject instanceof Expr.Cast cast && cast.operand().type().kind() == Kind.JSON) {
            return atSubject(cast.operand(), path, test, undecided);
        } else if (subject instanceof Expr.Call call
                && !call.arguments().isEmpty()
                && call.arguments().get(0).type().kind() == Kind.JSON) {
            String name = call.function().name();
            Expr operand = call.arguments().get(0);
            Object last = call.arguments().get(call.arguments().size() - 1) instanceof Expr.Const constant
                    ? constant.value()
                    : null;
            if (name.equals("to_jsonb")) {
                return atSubject(operand, path, test, undecided);
            } else if ((name.equals("->") || name.equals("subscript"))
                    && last instanceof String key
                    && isOnlyKey(key)) {
                return atSubject(operand, Lists.concat(List.of(key), path), test, undecided);
            } else if (name.equals("-")
                    && Storage.MARK_FIELD.equals(last)
                    && operand instanceof Expr.Cast document
                    && values.isDocument(document.operand())) {
                return atPath.apply(
                        values.stored(document.operand()).term().call(TermType.WITHOUT, Storage.MARK_FIELD));
            }
        }
        throw NotPushable.inexact(subject);
    }

    /** Whether this key cannot also be read as an index or as a path. */
    private static boolean isOnlyKey(String key) {
        return ReqlJsonTests.isKey(key) && !key.startsWith("$") && !key.matches("[+-]?\\d+");
    }

    /** Tests a stored value that is not NULL, unless it is one that ReQL cannot decide. */
    private Term unless(Expr value, UnaryOperator<Term> isUndecided, Term undecided, UnaryOperator<Term> test) {
        return values.stored(value)
                .ifPresent(
                        false,
                        datum -> values.options().assumesTypes()
                                ? test.apply(datum)
                                : Reql.branch(isUndecided.apply(datum), undecided, test.apply(datum)));
    }

    private Term onArray(Expr.Call call, Expr subject, Expr.Const constant, boolean negated, Term undecided) {
        String name = call.function().name();
        boolean constantFirst = call.arguments().get(0) instanceof Expr.Const;
        Expr column = subject;
        while (column instanceof Expr.Cast cast
                && cast.operand().type().kind() == Kind.ARRAY
                && StoredValues.isUnchangedBy(
                        cast.operand().type().scalar(), cast.type().scalar())) {
            column = cast.operand();
        }
        SqlType element = column.type().scalar();
        Object value = Objects.requireNonNull(constant.value());
        List<?> given = value instanceof SqlArray array ? array.elements() : List.of(value);
        List<?> wanted = Lists.map(
                Lists.filter(given, Objects::nonNull),
                each -> StoredValues.nativeDatum(each, constant.type().scalar()));
        if (!ON_ARRAYS.contains(name)
                || !(column instanceof Expr.Ref)
                || element.kind().isTemporal()
                || wanted.size() > MOST_PARTS
                || !wanted.stream().allMatch(datum -> datum != null && ReqlJsonTests.isPlain(datum))
                || !StoredValues.isComparable(element)) {
            throw NotPushable.inexact(call);
        }
        UnaryOperator<Term> test = array -> {
            if (name.equals("= any") && negated) {
                // A NULL element makes the result unknown.
                return ReqlJsonTests.hasAny(array, Lists.concat(wanted, Collections.singleton(null)));
            } else if (!name.equals("arraycontains")) {
                return ReqlJsonTests.hasAny(array, wanted);
            } else if (constantFirst) {
                return ReqlJsonTests.everyItem(array, item -> ReqlJsonTests.isAmong(item, wanted));
            }
            return wanted.size() < given.size() ? Reql.FALSE : ReqlJsonTests.hasAll(array, wanted);
        };
        return unless(
                column,
                array -> ReqlJsonTests.ifArray(
                                array,
                                List.of(ReqlJsonTests.everyItem(
                                        array,
                                        item -> StoredValues.isOfType(item, element)
                                                .call(TermType.OR, item.eq(null)))))
                        .not(),
                undecided,
                negated ? array -> test.apply(array).not() : test);
    }
}
