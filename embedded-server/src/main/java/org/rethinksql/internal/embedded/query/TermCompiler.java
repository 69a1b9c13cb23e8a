package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;

/** Compiles a query's JSON into terms. It reports the errors that the real server reports at compile time. */
final class TermCompiler {
    private static final Set<TermType> PASS_LITERALS = Set.of(TermType.MAKE_OBJ, TermType.FUNC);
    private static final Set<TermType> TAKE_LITERALS = Set.of(TermType.MERGE, TermType.UPDATE, TermType.FILTER);
    private static final Set<TermType> FORBID_WRITES = Set.of(
            TermType.REDUCE,
            TermType.MAP,
            TermType.FILTER,
            TermType.CONCAT_MAP,
            TermType.GROUP,
            TermType.INNER_JOIN,
            TermType.OUTER_JOIN,
            TermType.EQ_JOIN,
            TermType.UPDATE,
            TermType.DELETE,
            TermType.REPLACE,
            TermType.INSERT,
            TermType.COUNT,
            TermType.SUM,
            TermType.AVG,
            TermType.MIN,
            TermType.MAX,
            TermType.ORDER_BY,
            TermType.FOLD);

    /** The parameters of each function that encloses the term at hand. */
    private final List<List<Object>> functions = new ArrayList<>();

    private TermCompiler() {}

    static Term compile(Object json) {
        return new TermCompiler().term(json, false);
    }

    private Term term(Object json, boolean literalAllowed) {
        if (json instanceof Obj fields) {
            return operation(TermType.MAKE_OBJ, List.of(), fields, literalAllowed);
        }
        if (!(json instanceof List<?> parts)) {
            return Term.constant(json);
        }
        if (parts.isEmpty() || parts.size() > 3 || !(parts.get(0) instanceof Double number)) {
            throw ReqlError.compile(
                    "Expected a term as [type, arguments, options], but found " + DatumText.compact(json) + ".");
        }
        TermType type = Optional.ofNullable(TermType.maybeFromValue(number.intValue()))
                .orElseThrow(() -> ReqlError.compile("Unrecognized TermType: " + number.intValue() + "."));
        if (type == TermType.DATUM && parts.size() == 2) {
            return Term.constant(interpreted(parts.get(1)));
        }
        List<Object> args = parts.size() > 1 && !(parts.get(1) instanceof Obj) ? Datums.array(parts.get(1)) : List.of();
        Obj options = parts.get(parts.size() - 1) instanceof Obj given ? given : Obj.EMPTY;
        return switch (type) {
            case FUNC -> function(args, literalAllowed);
            case VAR -> variable(args);
            case IMPLICIT_VAR -> row();
            default -> operation(type, args, options, literalAllowed);
        };
    }

    private static Object interpreted(Object json) {
        if (json instanceof Obj object) {
            var fields = object.toFields();
            fields.replaceAll((key, value) -> interpreted(value));
            return Datums.interpret(Obj.from(fields));
        }
        return json instanceof List<?> items
                ? items.stream().map(TermCompiler::interpreted).toList()
                : json;
    }

    private Term operation(TermType type, List<Object> rawArgs, Obj rawOptions, boolean literalAllowed) {
        Definition definition = Terms.get(type);
        boolean literalsBelow = TAKE_LITERALS.contains(type) || (literalAllowed && PASS_LITERALS.contains(type));
        List<Term> args = new ArrayList<>(rawArgs.size());
        Definition.Effect effect =
                type == TermType.UUID && !rawArgs.isEmpty() ? Definition.Effect.NONE : definition.effect;
        for (Object raw : rawArgs) {
            Term arg = term(raw, literalsBelow);
            if (arg.effect() == Definition.Effect.WRITES && !args.isEmpty() && FORBID_WRITES.contains(type)) {
                throw ReqlError.compile("Cannot nest writes or meta ops in stream operations.  Use FOR_EACH instead.");
            }
            args.add(arg);
            effect = arg.isAtMost(effect) ? effect : arg.effect();
        }
        Map<String, Term> options = rawOptions.size() == 0 ? Map.of() : new LinkedHashMap<>();
        for (int i = 0; i < rawOptions.size(); i++) {
            if (type != TermType.MAKE_OBJ && !definition.options.contains(rawOptions.key(i))) {
                throw ReqlError.compile("Unrecognized optional argument `" + rawOptions.key(i) + "`.");
            }
            Term option = term(rawOptions.value(i), literalsBelow);
            options.put(rawOptions.key(i), option);
            effect = option.isAtMost(effect) ? effect : option.effect();
        }
        Term term = new Term(type, args, options, literalAllowed, effect);
        if (!term.hasSplice()) {
            requireCount(definition, args.size(), ReqlError::compile);
        }
        return term;
    }

    static void requireCount(Definition definition, int count, Function<String, ReqlError> error) {
        int min = definition.minArguments;
        int max = definition.maxArguments;
        if (count < min || count > max) {
            String expected = min == max
                    ? min + (min == 1 ? " argument" : " arguments")
                    : max == Terms.MANY ? min + " or more arguments" : "between " + min + " and " + max + " arguments";
            throw error.apply("Expected " + expected + " but found " + count + ".");
        }
    }

    private Term function(List<Object> parts, boolean literalAllowed) {
        if (parts.size() != 2) {
            throw ReqlError.compile("Func takes exactly two arguments (got " + parts.size() + ").");
        }
        Term declared = term(parts.get(0), false);
        List<Object> parameters = declared.type() == TermType.DATUM
                ? Datums.array(declared.datum())
                : declared.args().stream().map(Term::datum).toList();
        parameters.forEach(Datums::integer);
        functions.add(parameters);
        Term body = term(parts.get(1), literalAllowed);
        functions.remove(functions.size() - 1);
        return new Term(TermType.FUNC, List.of(body), Map.of(), parameters, body.effect());
    }

    private Term variable(List<Object> args) {
        Object id = args.size() == 1 ? term(args.get(0), false).datum() : Special.NULL;
        if (functions.stream().noneMatch(parameters -> parameters.contains(id))) {
            throw ReqlError.compile("Variable name not found.");
        }
        return new Term(TermType.VAR, List.of(), Map.of(), id, Definition.Effect.NONE);
    }

    private Term row() {
        List<List<Object>> candidates =
                functions.stream().filter(parameters -> parameters.size() == 1).toList();
        if (candidates.size() != 1) {
            throw ReqlError.compile(
                    candidates.isEmpty()
                            ? "r.row is not defined in this context."
                            : "Cannot use r.row in nested queries.  Use functions instead.");
        }
        return new Term(
                TermType.IMPLICIT_VAR, List.of(), Map.of(), candidates.get(0).get(0), Definition.Effect.NONE);
    }
}
