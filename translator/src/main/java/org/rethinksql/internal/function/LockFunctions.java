package org.rethinksql.internal.function;

import java.util.List;
import java.util.Locale;

/** MySQL's named locks, and PostgreSQL's advisory locks. A key is one BIGINT or two INTEGERs, and the two kinds of key never meet. */
final class LockFunctions {
    private static final int MOST_NAME_LENGTH = 64;

    private LockFunctions() {}

    static void define(Registry registry) {
        defineNamed(registry);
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

    private static void defineNamed(Registry registry) {
        registry.scalar("get_lock")
                .nonDeterministic()
                .form("text, double -> bigint", c -> locks(c).lockNamed(name(c), c.real(1)) ? 1L : 0L);
        registry.scalar("release_lock").nonDeterministic().form("text -> bigint", c -> {
            if (locks(c).unlockNamed(name(c))) {
                return 1L;
            }
            return locks(c).holderOf(name(c)) == null ? null : Long.valueOf(0);
        });
        registry.scalar("release_all_locks").nonDeterministic().form("-> bigint", c -> locks(c).unlockAllNamed());
        registry.scalar("is_free_lock")
                .nonDeterministic()
                .form("text -> bigint", c -> locks(c).holderOf(name(c)) == null ? 1L : 0L);
        registry.scalar("is_used_lock").nonDeterministic().form("text -> bigint", c -> locks(c).holderOf(name(c)));
    }

    private static String name(Call call) {
        String name = call.text(0);
        if (name.isEmpty() || name.codePointCount(0, name.length()) > MOST_NAME_LENGTH) {
            throw Call.invalid("The name of a lock must have from 1 to " + MOST_NAME_LENGTH + " characters");
        }
        return name.toLowerCase(Locale.ROOT);
    }

    private static AdvisoryLockAccess locks(Call call) {
        return call.environment().advisoryLocks();
    }

    private static String key(Call call) {
        return call.integer(0) + (call.count() == 2 ? "," + call.integer(1) : "");
    }
}
