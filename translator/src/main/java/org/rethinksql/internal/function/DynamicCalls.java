package org.rethinksql.internal.function;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.AggregateFunction.Accumulator;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** Wraps a function so that it chooses its overload for each row, by the types of its MIXED arguments. */
public final class DynamicCalls {
    // A function has one wrapper, so that a call equals its repetition in GROUP BY.
    private static final Map<ScalarFunction, ScalarFunction> SCALARS = new ConcurrentHashMap<>();
    private static final Map<AggregateFunction, AggregateFunction> AGGREGATES = new ConcurrentHashMap<>();

    private DynamicCalls() {}

    public static ScalarFunction of(ScalarFunction function) {
        return SCALARS.computeIfAbsent(
                function,
                unknown -> new ScalarFunction(
                        function.name(),
                        function.aliases(),
                        function.typeRule(),
                        (signature, environment) -> body(function, signature, environment),
                        function.reql() == null ? null : (signature, arguments) -> emit(function, signature, arguments),
                        function.strict(),
                        function.stable()));
    }

    /** The first row of a group that has no NULL chooses the overload, and the later rows must fit it. */
    public static AggregateFunction of(AggregateFunction function) {
        return AGGREGATES.computeIfAbsent(
                function,
                unknown -> new AggregateFunction(
                        function.name(),
                        function.aliases(),
                        function.typeRule(),
                        (signature, environment) -> new DynamicAccumulator(function, signature, environment)));
    }

    private static ScalarFunction.Body body(ScalarFunction function, Signature call, Environment environment) {
        Chooser chooser = new Chooser(function.name(), function.typeRule(), call, environment.zone());
        IdentityHashMap<Signature, ScalarFunction.Body> bodies = new IdentityHashMap<>();
        return arguments -> {
            Signature overload = chooser.choose(arguments);
            Object result = bodies.computeIfAbsent(
                            overload, chosen -> function.local().bind(chosen, environment))
                    .apply(chooser.convert(arguments, overload));
            return chooser.result(result, overload);
        };
    }

    /** The ReQL of the overload for the shown types. The planner guards each argument to be of that type. */
    private static @Nullable Term emit(ScalarFunction function, Signature call, List<Term> arguments) {
        List<SqlType> given = call.parameters().stream()
                .map(type -> type.shown().kind().isFloating() ? SqlType.WHOLE : type.shown())
                .toList();
        Signature overload = function.typeRule().resolve(given);
        // Only these results are the same datum whether or not they are MIXED.
        if (overload == null
                || !(overload.result().equals(call.result())
                        || overload.result().kind().isFloating()
                        || overload.result().kind() == Kind.VARCHAR)) {
            return null;
        }
        for (int i = 0; i < given.size(); i++) {
            Kind from = given.get(i).kind();
            Kind to = overload.parameters().get(i).kind();
            if (from != to && !(from.isNumeric() && to.isFloating()) && !(from == Kind.UNKNOWN && to == Kind.VARCHAR)) {
                return null;
            }
        }
        return Objects.requireNonNull(function.reql()).emit(overload, arguments);
    }

    /** Chooses the overloads of one call site. */
    private static final class Chooser {
        private final String name;
        private final TypeRule rule;
        private final Signature call;
        private final ZoneId zone;
        private final int[] open;
        private final Map<List<Kind>, Signature> overloads = new HashMap<>();
        private final Kind[] kinds;
        private @Nullable Signature last;

        Chooser(String name, TypeRule rule, Signature call, ZoneId zone) {
            this.name = name;
            this.rule = rule;
            this.call = call;
            this.zone = zone;
            Signature direct = rule.resolve(call.parameters());
            this.open = IntStream.range(0, call.parameters().size())
                    .filter(i -> MixedArguments.isOpen(call.parameters(), direct, i))
                    .toArray();
            this.kinds = new Kind[open.length];
        }

        Signature choose(@Nullable Object[] arguments) {
            for (int i = 0; i < open.length; i++) {
                Object value = arguments[open[i]];
                Kind kind = value == null ? Kind.UNKNOWN : Mixed.kindOf(value);
                last = kind == kinds[i] ? last : null;
                kinds[i] = kind;
            }
            if (last == null) {
                last = overloads.computeIfAbsent(List.of(kinds), unknown -> resolve(arguments));
            }
            return last;
        }

        /** Values that no overload takes are tried as text. */
        private Signature resolve(@Nullable Object[] arguments) {
            List<SqlType> own = new ArrayList<>(call.parameters());
            for (int i = 0; i < open.length; i++) {
                own.set(open[i], SqlType.of(kinds[i]));
            }
            List<List<SqlType>> tries = new ArrayList<>(List.of(own));
            List<SqlType> allText = new ArrayList<>(own);
            for (int index : open) {
                List<SqlType> oneText = new ArrayList<>(own);
                oneText.set(index, SqlType.VARCHAR);
                allText.set(index, SqlType.VARCHAR);
                tries.add(oneText);
            }
            tries.add(allText);
            for (List<SqlType> types : tries) {

                Signature overload = rule.resolve(types);
                if (overload != null && readsLiterals(arguments, overload)) {
                    return overload;
                }
            }
            String values = IntStream.of(open)
                    .mapToObj(i -> arguments[i] == null ? "NULL" : Values.excerpt(arguments[i]))
                    .collect(Collectors.joining(" and "));
            String what = Character.isLetter(name.charAt(0)) ? "The function " : "The operator ";
            throw new SqlError(
                    SqlState.STORED_TYPE_MISMATCH, what + name + " cannot take the stored " + values + " here");
        }

        private boolean readsLiterals(@Nullable Object[] arguments, Signature overload) {
            try {
                for (int i = 0; i < arguments.length; i++) {
                    if (call.parameters().get(i).kind() == Kind.UNKNOWN) {
                        convert(arguments[i], i, overload);
                    }
                }
                return true;
            } catch (SqlError notOfThatType) {
                return false;
            }
        }

        @Nullable
        Object[] convert(@Nullable Object[] arguments, Signature overload) {
            @Nullable Object[] converted = new Object[arguments.length];
            for (int i = 0; i < arguments.length; i++) {
                converted[i] = convert(arguments[i], i, overload);
            }
            return converted;
        }

        private @Nullable Object convert(@Nullable Object value, int index, Signature overload) {
            SqlType from = call.parameters().get(index);
            SqlType to = overload.parameters().get(index);
            boolean unchanged = from.kind() == to.kind()
                    || (value instanceof Double && to.kind().isFloating());
            return value == null || unchanged
                    ? value
                    : Casts.cast(value, from, to.unconstrained(), Casts.Mode.IMPLICIT, zone);
        }

        @Nullable
        Object result(@Nullable Object value, Signature overload) {
            boolean unchanged = value instanceof Double
                    || overload.result().kind() == call.result().kind();
            return value == null || unchanged ? value : Mixed.of(value, overload.result(), zone);
        }
    }

    private static final class DynamicAccumulator implements Accumulator {
        private final AggregateFunction function;
        private final Environment environment;
        private final Chooser chooser;
        private @Nullable Signature overload;
        private @Nullable Accumulator state;

        DynamicAccumulator(AggregateFunction function, Signature call, Environment environment) {
            this.function = function;
            this.environment = environment;
            this.chooser = new Chooser(function.name(), function.typeRule(), call, environment.zone());
        }

        @Override
        public void add(@Nullable Object[] arguments) {
            if (overload == null && IntStream.of(chooser.open).allMatch(i -> arguments[i] != null)) {
                overload = chooser.choose(arguments);
                state = function.local().start(overload, environment);
            }
            if (overload != null && state != null) {
                state.add(chooser.convert(arguments, overload));
            }
        }

        @Override
        public @Nullable Object result() {
            return overload == null || state == null ? null : chooser.result(state.result(), overload);
        }
    }
}
