package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Collated;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.SqlType;

/** Writes conditions as terms that are true or false, never null. */
final class ReqlConditions {
    /** The most constants worth comparing one by one on the server. */
    private static final int MOST_CONSTANTS = 200;

    private final ReqlValues values;

    ReqlConditions(ReqlValues values) {
        this.values = values;
    }

    /**
     * Writes a condition for {@code filter}. The term may raise a non-existence error, since that also drops the row.
     */
    Term keeps(Expr condition) {
        return Reql.and(Lists.map(
                condition instanceof Expr.And and ? and.operands() : List.of(condition), each -> test(each, true)));
    }

    Term holds(Expr condition) {
        return test(condition, false);
    }

    /** Writes a condition as a value that is true, false or null. */
    ReqlOperand value(Expr condition) {
        boolean twoValued = condition instanceof Expr.IsNull
                || condition instanceof Expr.Exists
                || (condition instanceof Expr.Compare compare && compare.operator() == Comparison.SAME);
        return twoValued
                ? ReqlOperand.plain(holds(condition), false)
                : ReqlOperand.plain(
                        Reql.op(TermType.BRANCH, holds(condition), true, holds(Logic.not(condition)), false, null),
                        true);
    }

    private Term test(Expr condition, boolean mayRaise) {
        Expr.In in = Logic.asIn(condition);
        if (in != null) {
            return member(in, mayRaise);
        } else if (condition instanceof Expr.Const constant) {
            return Reql.expr(constant.equals(Expr.TRUE));
        } else if (condition instanceof Expr.And and) {
            return Reql.and(Lists.map(and.operands(), each -> test(each, mayRaise)));
        } else if (condition instanceof Expr.Or or) {
            return Reql.or(Lists.map(or.operands(), this::holds));
        } else if (condition instanceof Expr.Not not) {
            return isFalse(not.operand(), mayRaise);
        } else if (condition instanceof Expr.IsNull test) {
            return values.stored(test.operand()).term().orElse(null).eq(null);
        } else if (condition instanceof Expr.Compare compare) {
            return compare(compare, mayRaise);
        } else if (condition instanceof Expr.Exists exists) {
            return isEmpty(exists.query()).not();
        } else if (condition instanceof Expr.Any any) {
            return isEmpty(any.query().filter(matching(any))).not();
        }
        Term containment = new ReqlContainment(values).holds(condition);
        if (containment != null) {
            return containment;
        }
        ReqlOperand truth = values.nativeDatum(condition);
        return truth.nullable() && !mayRaise ? truth.term().orElse(false) : truth.term();
    }

    private Term isFalse(Expr condition, boolean mayRaise) {
        if (condition instanceof Expr.In in) {
            return notMember(in, mayRaise);
        } else if (condition instanceof Expr.IsNull test) {
            return values.stored(test.operand()).read(mayRaise).ne(null);
        } else if (condition instanceof Expr.Exists exists) {
            return isEmpty(exists.query());
        } else if (condition instanceof Expr.Any any) {
            Expr maybe = new Expr.Coalesce(List.of(matching(any), Expr.TRUE), SqlType.BOOLEAN);
            return isEmpty(any.query().filter(maybe));
        } else if (condition instanceof Expr.Compare compare && compare.operator() == Comparison.SAME) {
            return holds(condition).not();
        } else if (ReqlContainment.isTest(condition)) {
            return new ReqlContainment(values).guarded(condition, true);
        }
        return condition instanceof Expr.Condition
                ? test(Logic.not(condition), mayRaise)
                : values.nativeDatum(condition).read(mayRaise).eq(false);
    }

    private static Expr matching(Expr.Any any) {
        List<Slot> columns = any.query().outputs();
        return Logic.and(IntStream.range(0, columns.size())
                .<Expr>mapToObj(i -> new Expr.Compare(
                        any.operator(), any.operands().get(i), columns.get(i).ref()))
                .toList());
    }

    private Term isEmpty(Rel query) {
        return values.subquery(query).term().call(TermType.IS_EMPTY);
    }

    /** Strips the conversions from an operand that is compared with constants, leaving the stored value. */
    static Expr datumOf(Expr operand) {
        if (StoredValues.isTextOfMixed(operand) || (operand instanceof Expr.Narrow narrow && narrow.lenient())) {
            return Trees.operands(operand).get(0);
        }
        return StoredValues.uncast(operand);
    }

    /** The stored value and the datums that it is compared with. */
    private record Membership(ReqlOperand operand, List<Object> datums) {}

    private Membership membership(Expr.In in) {
        if (in.values().size() > MOST_CONSTANTS && !values.options().required()) {
            throw NotPushable.slower();
        }
        ReqlOperand stored = values.stored(datumOf(in.operand()));
        List<Object> datums = StoredValues.equalTo(in, stored, values.options().assumesTypes());

        if (datums != null) {
            return new Membership(stored, datums);
        }
        ReqlOperand asNative = values.nativeDatum(in.operand());
        datums = StoredValues.equalTo(in, asNative, values.options().assumesTypes());
        if (datums == null) {
            throw NotPushable.inexact(in);
        }
        return new Membership(asNative, datums);
    }

    private Term member(Expr.In in, boolean mayRaise) {
        if (Collated.in(in.operand()) != null) {
            return CollatedConditions.membership(in, false, values, mayRaise);
        }
        Membership test = membership(in);
        Term datum = test.operand().read(mayRaise);
        return test.datums().size() == 1
                ? datum.eq(test.datums().get(0))
                : Reql.expr(test.datums()).call(TermType.CONTAINS, datum);
    }

    private Term notMember(Expr.In in, boolean mayRaise) {
        if (Collated.in(in.operand()) != null) {
            return CollatedConditions.membership(in, true, values, mayRaise);
        }
        Membership test = membership(in);
        Term datum = test.operand().read(mayRaise);
        if (in.operand() instanceof Expr.Narrow narrow && narrow.lenient()) {
            return datum.let(
                    "value",
                    value -> StoredValues.isOfType(value, narrow.type())
                            .call(
                                    TermType.AND,
                                    Reql.expr(test.datums())
                                            .call(TermType.CONTAINS, value)
                                            .not()));
        }
        return Reql.expr(Lists.concat(test.datums(), Collections.singleton(null)))
                .call(TermType.CONTAINS, datum)
                .not();
    }

    private Term compare(Expr.Compare compare, boolean mayRaise) {
        Comparison operator = compare.operator();
        boolean mixed = compare.left().type().kind() == Kind.MIXED;
        if (!mixed && !StoredValues.isComparable(compare.left().type())) {
            throw NotPushable.inexact(compare);
        } else if (compare.right() instanceof Expr.Const constant && constant.value() != null) {
            if (!operator.isRange()) {
                Expr.In in = new Expr.In(compare.left(), List.of(constant.value()));
                return operator == Comparison.NE ? notMember(in, mayRaise) : member(in, mayRaise);
            }
            Map<Kind, Object> bounds = StoredValues.bounds(constant);
            if (bounds == null || Collated.in(compare.left()) != null) {
                throw NotPushable.inexact(compare);
            }
            return new ReqlRanges(compare, values, mayRaise).against(bounds);
        } else if (mixed
                && operator.isRange()
                && !values.options().assumesTypes()
                && shownKind(compare.left()) != shownKind(compare.right())) {
            throw NotPushable.inexact(compare);
        }
        boolean asStored = !operator.isRange()
                && compare.left().type().kind() == compare.right().type().kind();
        ReqlOperand left = asStored ? values.stored(compare.left()) : values.nativeDatum(compare.left());
        ReqlOperand right = asStored ? values.stored(compare.right()) : values.nativeDatum(compare.right());
        if (operator == Comparison.SAME) {
            return left.orNull().eq(right.orNull());
        } else if (operator == Comparison.EQ && !(left.nullable() && right.nullable())) {
            return left.read(mayRaise).eq(right.read(mayRaise));
        }
        return left.ifPresent(mayRaise, a -> right.ifPresent(mayRaise, b -> a.call(ReqlRanges.termType(operator), b)));
    }

    private static Kind shownKind(Expr side) {
        return Mixed.held(side.type().shown().kind());
    }
}
