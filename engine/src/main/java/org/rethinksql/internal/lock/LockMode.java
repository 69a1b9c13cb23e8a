package org.rethinksql.internal.lock;

import java.util.List;

/** How a whole scope, such as a table, is locked. The first two say that some of its keys are locked one by one. */
public enum LockMode {
    INTENT_SHARED("IS"),
    INTENT_EXCLUSIVE("IX"),
    SHARED("S"),
    EXCLUSIVE("X"),
    /** Stands for more shared keys than can be listed. It stops new locks on any key, and leaves the older ones. */
    MANY_SHARED("MS"),
    /** The same for exclusive keys. */
    MANY_EXCLUSIVE("MX");

    private final String code;

    LockMode(String code) {
        this.code = code;
    }

    /** The stored form of this lock on a scope. */
    String token(String scope) {
        return code + " " + scope;
    }

    /** The stored form of a shared or an exclusive lock on one key. */
    String token(String scope, long key) {
        return code + ":" + Long.toUnsignedString(key, Character.MAX_RADIX) + " " + scope;
    }

    static boolean isMany(String token) {
        return token.startsWith("M");
    }

    /** The modes in which another session's lock on the scope makes a request for this one wait. */
    List<LockMode> conflicts() {
        return switch (this) {
            case INTENT_SHARED -> List.of(EXCLUSIVE);
            case INTENT_EXCLUSIVE -> List.of(SHARED, EXCLUSIVE);
            case SHARED -> List.of(INTENT_EXCLUSIVE, EXCLUSIVE);
            case EXCLUSIVE -> List.of(INTENT_SHARED, INTENT_EXCLUSIVE, SHARED, EXCLUSIVE);
            case MANY_SHARED -> List.of(MANY_EXCLUSIVE);
            case MANY_EXCLUSIVE -> List.of(MANY_SHARED, MANY_EXCLUSIVE);
        };
    }
}
