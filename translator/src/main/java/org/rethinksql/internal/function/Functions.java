package org.rethinksql.internal.function;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every function, operator and aggregate, by its lower-case name or alias. */
public final class Functions {
    private static final Map<String, ScalarFunction> SCALARS = new LinkedHashMap<>();
    private static final Map<String, AggregateFunction> AGGREGATES = new LinkedHashMap<>();

    static {
        Registry registry = new Registry();
        Operators.define(registry);
        MathFunctions.define(registry);
        TextFunctions.define(registry);
        EncodingFunctions.define(registry);
        PatternFunctions.define(registry);
        DateFunctions.define(registry);
        JsonFunctions.define(registry);
        ArrayFunctions.define(registry);
        SessionFunctions.define(registry);
        Aggregates.define(registry);
        Statistics.define(registry);
        registry.scalars().forEach(function -> index(SCALARS, function.name(), function.aliases(), function));
        registry.aggregates().forEach(function -> index(AGGREGATES, function.name(), function.aliases(), function));
    }

    private Functions() {}

    public static @Nullable ScalarFunction scalar(String name) {
        return SCALARS.get(name);
    }

    public static @Nullable AggregateFunction aggregate(String name) {
        return AGGREGATES.get(name);
    }

    public static List<ScalarFunction> scalars() {
        return SCALARS.values().stream().distinct().toList();
    }

    public static List<AggregateFunction> aggregates() {
        return AGGREGATES.values().stream().distinct().toList();
    }

    /** Every name and alias. */
    public static Set<String> names() {
        Set<String> names = new TreeSet<>(SCALARS.keySet());
        names.addAll(AGGREGATES.keySet());
        return names;
    }

    private static <F> void index(Map<String, F> index, String name, List<String> aliases, F function) {
        Stream.concat(Stream.of(name), aliases.stream()).forEach(key -> {
            if (index.put(key, function) != null) {
                throw new IllegalStateException("Two functions are called " + key);
            }
        });
    }
}
