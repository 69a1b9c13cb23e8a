package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.ReqlError;

/**
 * A compiled term.
 *
 * @param datum a constant's value, a variable's number, or whether a literal is in a legal place
 * @param effect the greatest effect of this term and all below it
 */
record Term(TermType type, List<Term> args, Map<String, Term> options, Object datum, Definition.Effect effect) {
    static Term constant(Object datum) {
        return new Term(TermType.DATUM, List.of(), Map.of(), datum, Definition.Effect.NONE);
    }

    /** The result: a datum, {@link Func}, {@link Seq}, {@link Slice}, {@link Row}, {@link Grouped} or database. */
    Object evaluate(Scope scope) {
        return switch (type) {
            case DATUM -> datum;
            case VAR, IMPLICIT_VAR -> scope.lookUp(datum);
            case FUNC -> new Func(this, scope);
            default -> apply(scope);
        };
    }

    private Object apply(Scope scope) {
        Definition definition = Terms.get(type);
        if (definition.effect == Definition.Effect.WRITES) {
            scope.context().store().requireWritable();
        }
        List<Term> arguments = spliced(scope, definition);
        if (!definition.perGroup || arguments.isEmpty()) {
            return definition.operation.apply(new Call(this, arguments, scope, null));
        }
        Object first = arguments.get(0).evaluate(scope);
        return first instanceof Grouped groups
                ? groups.map(group -> definition.operation.apply(new Call(this, arguments, scope, group)))
                : definition.operation.apply(new Call(this, arguments, scope, first));
    }

    boolean hasSplice() {
        for (Term arg : args) {
            if (arg.type == TermType.ARGS) {
                return true;
            }
        }
        return false;
    }

    /** The arguments, with each {@code r.args} expanded into its items. */
    private List<Term> spliced(Scope scope, Definition definition) {
        if (!hasSplice()) {
            return args;
        }
        List<Term> all = new ArrayList<>();
        for (Term arg : args) {
            if (arg.type == TermType.ARGS) {
                Datums.array(arg.evaluate(scope)).forEach(item -> all.add(constant(item)));
            } else {
                all.add(arg);
            }
        }
        TermCompiler.requireCount(definition, all.size(), ReqlError::logic);
        return all;
    }

    boolean isAtMost(Definition.Effect limit) {
        return effect.compareTo(limit) <= 0;
    }
}
