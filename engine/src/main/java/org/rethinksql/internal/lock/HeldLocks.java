package org.rethinksql.internal.lock;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Lists;

/** What one owner holds in one database, in the order in which it was granted. */
final class HeldLocks {
    private final Set<String> tokens = new LinkedHashSet<>();

    /** The keys that each token for many keys stands for. */
    private final Map<String, Set<Long>> covered = new HashMap<>();

    private final Map<String, Integer> keyCounts = new HashMap<>();

    Set<String> tokens() {
        return tokens;
    }

    void add(Collection<String> granted) {
        for (String token : granted) {
            int space = token.indexOf(' ');
            if (tokens.add(token) && token.lastIndexOf(':', space) > 0) {
                keyCounts.merge(token.substring(space + 1), 1, Integer::sum);
            }
        }
    }

    /** The number of keys in a scope that are locked one by one. */
    int count(String scope) {
        return keyCounts.getOrDefault(scope, 0);
    }

    /** Notes that a lock for many keys includes these. Only a transaction asks again, and none has more rows. */
    void cover(Lock lock) {
        Set<Long> keys = covered.computeIfAbsent(lock.many().token(lock.scope), token -> new HashSet<>());
        lock.keys().limit(100_000).forEach(keys::add);
    }

    /** The part of a lock that is not held, or null if all is. */
    @Nullable
    Lock missing(Lock lock) {
        if (tokens.contains(LockMode.EXCLUSIVE.token(lock.scope)) || tokens.contains(lock.mode.token(lock.scope))) {
            return null;
        } else if (lock.keys == null || (tokens.isEmpty() && lock.keys.length > 0)) {
            return lock;
        }
        Set<Long> many = covered.getOrDefault(lock.many().token(lock.scope), Set.of());
        Lock rest = lock.withKeys(lock.keys()
                .filter(key -> !many.contains(key)
                        && !tokens.contains(lock.mode.token(lock.scope, key))
                        && !tokens.contains(LockMode.EXCLUSIVE.token(lock.scope, key))));
        return rest.keys().findAny().isEmpty() ? null : rest;
    }

    /** Returns whether that dropped any. */
    boolean keepFirst(int count) {
        boolean drops = tokens.size() > count;
        if (drops) {
            retain(tokens.stream().limit(count).collect(Collectors.toSet()));
        }
        return drops;
    }

    void retain(Set<String> kept) {
        List<String> left = Lists.filter(tokens, kept::contains);
        tokens.clear();
        keyCounts.clear();
        add(left);
        covered.keySet().retainAll(tokens);
    }
}
