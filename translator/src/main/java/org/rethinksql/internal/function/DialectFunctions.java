package org.rethinksql.internal.function;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The functions that the binder calls by their dialect's rules. Many share a name with a function of {@link Functions}. */
public final class DialectFunctions {
    private DialectFunctions() {}

    /** Each table is made when it is first needed, as linking its lambdas would slow the first statement. */
    private static final class MySqlDates {
        static final Map<String, ScalarFunction> BY_NAME = byName(MySqlDateFunctions::define);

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
