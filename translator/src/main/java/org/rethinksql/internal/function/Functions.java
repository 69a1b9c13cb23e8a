package org.rethinksql.internal.function;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Every function, operator and aggregate, by its lower-case name or alias. */
public final class Functions {
    private static final Index<ScalarFunction> SCALARS = new Index<>(
            Registry::scalars,
            List.of(
                    Operators::define,
                    PatternFunctions::define,
                    TextFunctions::define,
                    SessionFunctions::define,
                    MathFunctions::define,
                    DateFunctions::define,
                    JsonFunctions::define,
                    ArrayFunctions::define,
                    EncodingFunctions::define));
    private static final Index<AggregateFunction> AGGREGATES =
            new Index<>(Registry::aggregates, List.of(Aggregates::define, Statistics::define));

    private static final Index<ScalarFunction> SETS = new Index<>(Registry::scalars, List.of(SetFunctions::define));

    private Functions() {}

    /** A function that returns rows. See {@link SetFunctions}. */
    public static @Nullable ScalarFunction set(String name) {
        return SETS.find(name);
    }

    public static List<ScalarFunction> sets() {
        return SETS.all().values().stream().distinct().toList();
    }

    public static @Nullable ScalarFunction scalar(String name) {
        return SCALARS.find(name);
    }

    public static @Nullable AggregateFunction aggregate(String name) {
        return AGGREGATES.find(name);
    }

    public static List<ScalarFunction> scalars() {
        return SCALARS.all().values().stream().distinct().toList();
    }

    public static List<AggregateFunction> aggregates() {
        return AGGREGATES.all().values().stream().distinct().toList();
    }

    /** Every name and alias. */
    public static Set<String> names() {
        Set<String> names = new TreeSet<>(SCALARS.all().keySet());
        names.addAll(AGGREGATES.all().keySet());
        names.addAll(SETS.all().keySet());
        return names;
    }

    /**
     * Loads families of functions only until it finds a name, as linking all their lambdas would slow the first
     * statement.
     */
    private static final class Index<F> {
        private final Map<String, F> byName = new ConcurrentHashMap<>();
        private final Function<Registry, Map<List<String>, F>> contents;
        private final Deque<Consumer<Registry>> families;

        Index(Function<Registry, Map<List<String>, F>> contents, List<Consumer<Registry>> families) {
            this.contents = contents;
            this.families = new ArrayDeque<>(families);
        }

        @Nullable
        F find(String name) {
            if (!byName.containsKey(name)) {
                defineUntil(() -> byName.containsKey(name));
            }
            return byName.get(name);
        }

        Map<String, F> all() {
            defineUntil(() -> false);
            return new TreeMap<>(byName);
        }

        private synchronized void defineUntil(BooleanSupplier enough) {
            while (!families.isEmpty() && !enough.getAsBoolean()) {
                Registry registry = new Registry();
                families.remove().accept(registry);
                contents.apply(registry)
                        .forEach((names, function) -> names.forEach(name -> {
                            if (byName.put(name, function) != null) {
                                throw new IllegalStateException("Two functions are called " + name);
                            }
                        }));
            }
        }
    }
}
