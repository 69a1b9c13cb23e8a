package org.rethinksql.internal.function;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Values;

/** The functions that the binder calls by their dialect's rules. Many share a name with a function of {@link Functions}. */
public final class DialectFunctions {
    private DialectFunctions() {}

    /** Each table is made when it is first needed, as linking its lambdas would slow the first statement. */
    private static final class MySqlDates {
        static final Map<String, ScalarFunction> BY_NAME = byName(MySqlDateFunctions::define);

        /** These give NULL for valid arguments too. */
        static final Set<String> MAY_BE_NULL =
                Set.of("convert_tz", "from_unixtime", "makedate", "maketime", "timediff", "time_format", "get_format");

        static final Map<String, ScalarFunction> STRICT = new ConcurrentHashMap<>();

        private MySqlDates() {}
    }

    private static final class Others {
        static final Map<String, ScalarFunction> BY_NAME = byName(registry -> {
            OracleFunctions.define(registry);
            SqlServerFunctions.define(registry);
        });

        private Others() {}
    }

    public static @Nullable ScalarFunction mysqlDate(String name) {
        return MySqlDates.BY_NAME.get(name);
    }

    /** The same function in a change under MySQL's strict mode, where a value that is no date is an error. */
    public static ScalarFunction inStrictWrite(ScalarFunction lenient) {
        return MySqlDates.MAY_BE_NULL.contains(lenient.name())
                ? lenient
                : MySqlDates.STRICT.computeIfAbsent(
                        lenient.name(),
                        name -> new ScalarFunction(
                                name,
                                lenient.aliases(),
                                lenient.typeRule(),
                                (signature, environment) -> {
                                    ScalarFunction.Body body = lenient.local().bind(signature, environment);
                                    return arguments -> Optional.ofNullable(body.apply(arguments))
                                            .orElseThrow(() -> new SqlError(
                                                    SqlState.INVALID_DATETIME,
                                                    name + " finds no valid date or time in "
                                                            + Lists.map(
                                                                    Arrays.asList(arguments),
                                                                    value -> Values.excerpt(
                                                                            Objects.requireNonNull(value)))));
                                },
                                null,
                                true,
                                lenient.stable()));
    }

    /** A function of Oracle or SQL Server. */
    public static @Nullable ScalarFunction other(String name) {
        return Others.BY_NAME.get(name);
    }

    private static Map<String, ScalarFunction> byName(Consumer<Registry> family) {
        Registry registry = new Registry();
        family.accept(registry);
        Map<String, ScalarFunction> functions = new HashMap<>();
        registry.scalars().forEach((names, function) -> names.forEach(name -> functions.put(name, function)));
        return Map.copyOf(functions);
    }
}
