package org.rethinksql.internal.emit;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A ReQL expression. Build one with {@link Reql} and the methods here. */
public sealed interface Term {
    /** A constant: a datum, or any other Number. It is never interpreted as a term, whatever it holds. */
    record Datum(@Nullable Object value) implements Term {}

    /** An operation. In source text, the first argument is the receiver of most. */
    record Op(TermType type, List<Term> args, Map<String, Term> options) implements Term {}

    /** An object whose values are computed. */
    record Obj(Map<String, Term> fields) implements Term {}

    /** A function's parameter. The hint is a name for it in source text. */
    record Var(int id, String hint) implements Term {}

    record Func(List<Var> parameters, Term body) implements Term {}

    /** Applies an operation to this term. Arguments that are not terms are constants. */
    default Op call(TermType type, @Nullable Object... args) {
        List<Term> all = new ArrayList<>(args.length + 1);
        all.add(this);
        for (Object arg : args) {
            all.add(Reql.expr(arg));
        }
        return new Op(type, all, Map.of());
    }

    /** This operation with one more optional argument, named as on the wire: {@code right_bound}. */
    default Op with(String option, @Nullable Object value) {
        Op op = (Op) this;
        Map<String, Term> options = new LinkedHashMap<>(op.options());
        options.put(option, Reql.expr(value));
        return new Op(op.type(), op.args(), options);
    }

    /** Hands over each term that is directly within this one. */
    default void forEachPart(Consumer<Term> action) {
        if (this instanceof Op op) {
            op.args().forEach(action);
            op.options().values().forEach(action);
        } else if (this instanceof Func function) {
            action.accept(function.body());
        } else if (this instanceof Obj object) {
            object.fields().values().forEach(action);
        }
    }

    default Term field(String name) {
        return call(TermType.BRACKET, name);
    }

    default Term orElse(@Nullable Object fallback) {
        return call(TermType.DEFAULT, fallback);
    }

    default Term eq(@Nullable Object other) {
        return call(TermType.EQ, other);
    }

    default Term ne(@Nullable Object other) {
        return call(TermType.NE, other);
    }

    default Term not() {
        return call(TermType.NOT);
    }

    /** Evaluates this term once and hands its value to {@code body}. */
    default Term let(String hint, UnaryOperator<Term> body) {
        return this instanceof Var || this instanceof Datum
                ? body.apply(this)
                : Reql.op(TermType.FUNCALL, Reql.func(hint, body), this);
    }
}
