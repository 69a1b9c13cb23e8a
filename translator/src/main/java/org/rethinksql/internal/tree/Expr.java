package org.rethinksql.internal.tree;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** A typed expression. Operands have been cast already to the types that their operator wants. */
public sealed interface Expr {
    Const TRUE = new Const(true, SqlType.BOOLEAN);
    Const FALSE = new Const(false, SqlType.BOOLEAN);
    Const UNKNOWN = new Const(null, SqlType.BOOLEAN);

    SqlType type();

    /** This expression with each direct operand changed. A subquery's own tree is not an operand. */
    Expr map(UnaryOperator<Expr> change);

    static Const of(long number) {
        return new Const(number, SqlType.BIGINT);
    }

    sealed interface Condition extends Expr {
        @Override
        default SqlType type() {
            return SqlType.BOOLEAN;
        }
    }

    sealed interface Subquery extends Expr {
        Rel query();

        Subquery with(Rel query);
    }

    record Const(@Nullable Object value, @Override SqlType type) implements Expr {
        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return this;
        }
    }

    record Ref(Slot slot) implements Expr {
        @Override
        public SqlType type() {
            return slot.type();
        }

        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return this;
        }
    }

    record Call(ScalarFunction function, Signature signature, List<Expr> arguments) implements Expr {
        @Override
        public SqlType type() {
            return signature.result();
        }

        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Call(function, signature, Lists.map(arguments, change));
        }
    }

    record And(List<Expr> operands) implements Condition {
        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new And(Lists.map(operands, change));
        }
    }

    record Or(List<Expr> operands) implements Condition {
        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Or(Lists.map(operands, change));
        }
    }

    record Not(Expr operand) implements Condition {
        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Not(change.apply(operand));
        }
    }

    record Compare(Comparison operator, Expr left, Expr right) implements Condition {
        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Compare(operator, change.apply(left), change.apply(right));
        }

        public Compare mirrored() {
            return new Compare(operator.mirrored(), /* left= */ right, /* right= */ left);
        }
    }

    record IsNull(Expr operand) implements Condition {
        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new IsNull(change.apply(operand));
        }
    }

    /** Membership in a list of distinct constants, none of them NULL. */
    record In(Expr operand, List<Object> values) implements Condition {
        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new In(change.apply(operand), values);
        }
    }

    record Case(
            List<Expr> conditions,
            List<Expr> results,
            Expr otherwise,
            @Override SqlType type) implements Expr {
        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Case(Lists.map(conditions, change), Lists.map(results, change), change.apply(otherwise), type);
        }
    }

    record Coalesce(List<Expr> operands, @Override SqlType type) implements Expr {
        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Coalesce(Lists.map(operands, change), type);
        }
    }

    record Cast(Expr operand, @Override SqlType type, Casts.Mode mode) implements Expr {
        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Cast(change.apply(operand), type, mode);
        }
    }

    /**
     * Reads a MIXED value as one type. A value of another type is an error.
     *
     * @param lenient makes a value of another type NULL instead, so that a comparison with a number matches only
     *     numbers
     */
    record Narrow(Expr operand, @Override SqlType type, boolean lenient) implements Expr {
        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Narrow(change.apply(operand), type, lenient);
        }
    }

    /** The datum at a path within a datum or a JSON value. */
    record Field(Expr operand, List<String> path, @Override SqlType type) implements Expr {
        public Field(Expr operand, List<String> path) {
            this(operand, path, SqlType.MIXED);
        }

        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Field(change.apply(operand), path, type);
        }
    }

    record Exists(@Override Rel query) implements Condition, Subquery {
        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return this;
        }

        @Override
        public Subquery with(Rel other) {
            return new Exists(other);
        }
    }

    /** The one value of a query with at most one row. Only the query of a row assignment has several columns. */
    record Scalar(@Override Rel query) implements Subquery {
        @Override
        public SqlType type() {
            return query.outputs().get(0).type();
        }

        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return this;
        }

        @Override
        public Subquery with(Rel other) {
            return new Scalar(other);
        }
    }

    /** {@code operands operator ANY (query)}, with an operand for each column. Several operands need {@code EQ}. */
    record Any(
            List<Expr> operands,
            Comparison operator,
            @Override Rel query) implements Condition, Subquery {
        @Override
        public Expr map(UnaryOperator<Expr> change) {
            return new Any(Lists.map(operands, change), operator, query);
        }

        @Override
        public Subquery with(Rel other) {
            return new Any(operands, operator, other);
        }
    }
}
