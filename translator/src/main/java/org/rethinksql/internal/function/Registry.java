package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.function.AggregateFunction.Accumulator;
import org.rethinksql.internal.function.ScalarFunction.ReqlForm;
import org.rethinksql.internal.value.SqlMode;

/** Collects definitions. Each starts with its names, and goes on with one {@code form} for each {@link Overload}. */
final class Registry {
    private final List<Scalar> scalars = new ArrayList<>();
    private final List<Aggregate> aggregates = new ArrayList<>();

    private final SqlMode mode;

    Registry() {
        this(SqlMode.NATIVE);
    }

    Registry(SqlMode mode) {
        this.mode = mode;
    }

    /** Whether the definitions are for a mode with this choice. Each mode has its own functions, of the same names. */
    boolean has(SqlMode.Choice choice) {
        return mode.has(choice);
    }

    /** Computes a scalar function's result. */
    @FunctionalInterface
    interface Computation {
        @Nullable
        Object apply(Call call);
    }

    Scalar scalar(String... names) {
        Scalar scalar = new Scalar(List.of(names), overloads());
        scalars.add(scalar);
        return scalar;
    }

    Aggregate aggregate(String... names) {
        Aggregate aggregate = new Aggregate(List.of(names), overloads());
        aggregates.add(aggregate);
        return aggregate;
    }

    private Overloads overloads() {
        return new Overloads(!has(SqlMode.Choice.POSTGRESQL_TYPES));
    }

    /** Each function under its names. */
    Map<List<String>, ScalarFunction> scalars() {
        return scalars.stream().collect(Collectors.toMap(scalar -> scalar.names, Scalar::build));
    }

    Map<List<String>, AggregateFunction> aggregates() {
        return aggregates.stream().collect(Collectors.toMap(aggregate -> aggregate.names, Aggregate::build));
    }

    static final class Scalar {
        private final List<String> names;
        private final Overloads overloads;
        private final List<Computation> computations = new ArrayList<>();
        private final Map<Integer, ReqlForm> reqlForms = new HashMap<>();
        private boolean strict = true;
        private boolean stable = true;

        private Scalar(List<String> names, Overloads overloads) {
            this.names = names;
            this.overloads = overloads;
        }

        Scalar form(String overload, Computation computation) {
            overloads.add(overload);
            computations.add(computation);
            return this;
        }

        /** Sets the ReQL equivalent of the overload that was added last. */
        Scalar reql(ReqlForm form) {
            reqlForms.put(computations.size() - 1, form);
            return this;
        }

        /**
         * Adds the last overload, which takes binary. An inferred value is read as text unless another argument is
         * binary, so that the call needs no choice for each row and the planner can still use it.
         */
        Scalar binaryForm(String overload, Computation computation) {
            form(overload, computation).overloads.hideLastFromInferred();
            return this;
        }

        /** Says that the integer parameters are subscripts, which take a BIGINT in every mode. */
        Scalar takesSubscripts() {
            overloads.allowNarrowing();
            return this;
        }

        /** Lets the forms see NULL arguments. */
        Scalar takesNull() {
            strict = false;
            return this;
        }

        /** Says that equal arguments may give different results within a statement. */
        Scalar nonDeterministic() {
            stable = false;
            return this;
        }

        private ScalarFunction build() {
            ReqlForm reql = reqlForms.isEmpty() ? null : this::emit;
            return new ScalarFunction(
                    names.get(0), names.subList(1, names.size()), overloads, this::bind, reql, strict, stable);
        }

        private ScalarFunction.Body bind(Signature signature, Environment environment) {
            Computation computation = computations.get(overloads.indexOf(signature));
            Call call = new Call(signature, environment);
            return arguments -> computation.apply(call.with(arguments));
        }

        private @Nullable Term emit(Signature signature, List<Term> arguments) {
            ReqlForm form = reqlForms.get(overloads.indexOf(signature));
            for (int i = 0; i < arguments.size(); i++) {
                boolean storedAsText = signature.parameters().get(i).kind().isNumeric()
                        && ReqlForms.constant(arguments.get(i)) instanceof String;
                if (storedAsText) {
                    return null;
                }
            }
            return form == null ? null : form.emit(signature, arguments);
        }
    }

    static final class Aggregate {
        private final List<String> names;
        private final Overloads overloads;
        private final List<Function<Call, Accumulator>> starts = new ArrayList<>();

        /** Caches the overload of each signature, because every group starts a new accumulator. */
        private final Map<Signature, Function<Call, Accumulator>> chosen = new ConcurrentHashMap<>();

        private UnaryOperator<AggregateFunction> extension = UnaryOperator.identity();

        private Aggregate(List<String> names, Overloads overloads) {
            this.names = names;
            this.overloads = overloads;
        }

        Aggregate form(String overload, Supplier<Accumulator> start) {
            return formOf(overload, call -> start.get());
        }

        /** A form whose accumulator needs the types of the call, or its environment. */
        Aggregate formOf(String overload, Function<Call, Accumulator> start) {
            overloads.add(overload);
            starts.add(start);
            return this;
        }

        /** Lets the function take more than its overloads can say. */
        void extend(UnaryOperator<AggregateFunction> change) {
            extension = change;
        }

        private AggregateFunction build() {
            return extension.apply(ofOverloads());
        }

        private AggregateFunction ofOverloads() {
            Function<Signature, Function<Call, Accumulator>> choose =
                    signature -> starts.get(overloads.indexOf(signature));
            return new AggregateFunction(
                    names.get(0),
                    names.subList(1, names.size()),
                    overloads,
                    (signature, environment) ->
                            chosen.computeIfAbsent(signature, choose).apply(new Call(signature, environment)));
        }
    }
}
