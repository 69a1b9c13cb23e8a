package org.rethinksql.internal.function;

import java.util.List;

/** PostgreSQL's advisory locks. A key is one BIGINT or two INTEGERs, and the two kinds of key never meet. */
final class LockFunctions {
    private LockFunctions() {}

    static void define(Registry registry) {
        for (boolean exclusive : List.of(true, false)) {
            String suffix = exclusive ? "" : "_shared";
            for (boolean ofTransaction : List.of(false, true)) {
                String name = "advisory_" + (ofTransaction ? "xact_" : "") + "lock" + suffix;
                define(registry, "pg_" + name, "text", c -> {
                    locks(c).lock(key(c), exclusive, ofTransaction, true);
                    return "";
                });
                define(registry, "pg_try_" + name, "bool", c -> locks(c).lock(key(c), exclusive, ofTransaction, false));
            }
            define(registry, "pg_advisory_unlock" + suffix, "bool", c -> locks(c).unlock(key(c), exclusive));
        }
        registry.scalar("pg_advisory_unlock_all").nonDeterministic().form("-> text", c -> {
            locks(c).unlockAll();
            return "";
        });
    }

    private static void define(Registry registry, String name, String result, Registry.Computation computation) {
        registry.scalar(name)
                .nonDeterministic()
                .form("bigint -> " + result, computation)
                .form("int, int -> " + result, computation);
    }

    private static AdvisoryLockAccess locks(Call call) {
        return call.environment().advisoryLocks();
    }

    private static String key(Call call) {
        return call.integer(0) + (call.count() == 2 ? "," + call.integer(1) : "");
    }
}
