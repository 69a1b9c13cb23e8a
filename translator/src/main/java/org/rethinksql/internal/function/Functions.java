package org.rethinksql.internal.function;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlMode;

/** Every function, operator and aggregate, by its lower-case name or alias. */
public final class Functions {
    private static final Map<SqlMode, Index<ScalarFunction>> SCALARS = byMode(
            Registry::scalars,
            List.of(
                    MySqlOperators::define,
                    MySqlText::define,
                    MySqlMath::define,
                    MySqlEncodings::define,
                    MySqlRegexes::define,
                    MySqlJson::define),
            List.of(
                    Operators::define,
                    PatternFunctions::define,
                    TextFunctions::define,
                    SequenceFunctions::define,
                    SessionFunctions::define,
                    MathFunctions::define,
                    DateFunctions::define,
                    JsonFunctions::define,
                    ArrayFunctions::define,
                    EncodingFunctions::define,
                    CatalogFunctions::define));
    private static final Map<SqlMode, Index<AggregateFunction>> AGGREGATES = byMode(
            Registry::aggregates, List.of(MySqlAggregates::define), List.of(Aggregates::define, Statistics::define));

    private static final Map<SqlMode, Index<ScalarFunction>> SETS =
            byMode(Registry::scalars, List.of(), List.of(SetFunctions::define));

    private Functions() {}

    /**
     * A family may give a function other forms in each mode.
     *
     * @param mysql the families of MySQL's mode alone. A name that they define hides the common function of that name.
     */
    private static <F> Map<SqlMode, Index<F>> byMode(
            Function<Registry, Map<List<String>, F>> contents,
            List<Consumer<Registry>> mysql,
            List<Consumer<Registry>> families) {
        Map<SqlMode, Index<F>> indexes = new EnumMap<>(SqlMode.class);
        for (SqlMode mode : SqlMode.values()) {
            Index<F> own = mode.has(SqlMode.Choice.MYSQL_EXPRESSIONS) ? new Index<>(mode, contents, mysql, null) : null;
            indexes.put(mode, new Index<>(mode, contents, families, own));
        }
        return indexes;
    }

    private static <F> Index<F> in(Map<SqlMode, Index<F>> indexes, SqlMode mode) {
        return Objects.requireNonNull(indexes.get(mode));
    }

    /** A function that returns rows. See {@link SetFunctions}. */
    public static @Nullable ScalarFunction set(String name) {
        return set(name, SqlMode.NATIVE);
    }

    public static @Nullable ScalarFunction set(String name, SqlMode mode) {
        return in(SETS, mode).find(name);
    }

    public static List<ScalarFunction> sets() {
        return in(SETS, SqlMode.NATIVE).all().values().stream().distinct().toList();
    }

    public static @Nullable ScalarFunction scalar(String name) {
        return scalar(name, SqlMode.NATIVE);
    }

    public static @Nullable ScalarFunction scalar(String name, SqlMode mode) {
        return in(SCALARS, mode).find(name);
    }

    public static @Nullable AggregateFunction aggregate(String name) {
        return aggregate(name, SqlMode.NATIVE);
    }

    public static @Nullable AggregateFunction aggregate(String name, SqlMode mode) {
        return in(AGGREGATES, mode).find(name);
    }

    public static List<ScalarFunction> scalars() {
        return in(SCALARS, SqlMode.NATIVE).all().values().stream().distinct().toList();
    }

    public static List<AggregateFunction> aggregates() {
        return in(AGGREGATES, SqlMode.NATIVE).all().values().stream().distinct().toList();
    }

    /** Every name and alias. */
    public static Set<String> names() {
        Set<String> names = new TreeSet<>(in(SCALARS, SqlMode.NATIVE).all().keySet());
        names.addAll(in(AGGREGATES, SqlMode.NATIVE).all().keySet());
        names.addAll(in(SETS, SqlMode.NATIVE).all().keySet());
        return names;
    }

    /**
     * Loads families of functions only until it finds a name, as linking all their lambdas would slow the first
     * statement.
     */
    private static final class Index<F> {
        private final Map<String, F> byName = new ConcurrentHashMap<>();
        private final Function<Registry, Map<List<String>, F>> contents;
        private final SqlMode mode;
        private final Deque<Consumer<Registry>> families;

        private final @Nullable Index<F> overrides;

        Index(
                SqlMode mode,
                Function<Registry, Map<List<String>, F>> contents,
                List<Consumer<Registry>> families,
                @Nullable Index<F> overrides) {
            this.overrides = overrides;
            this.mode = mode;
            this.contents = contents;
            this.families = new ArrayDeque<>(families);
        }

        @Nullable
        F find(String name) {
            F override = overrides == null ? null : overrides.find(name);
            if (override != null) {
                return override;
            }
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
                Registry registry = new Registry(mode);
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
