package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Inferred;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.SqlType;

/**
 * Resolves a call whose arguments come from inferred fields, so that each value gets the overload for its own type.
 *
 * <p>If only one overload can apply, the arguments are converted to it as usual. Otherwise they stay MIXED, and the
 * overload is chosen for each row by {@link DynamicCalls}.
 */
public final class MixedArguments {
    /** No overload is chosen by more arguments than this. Later ones are tried with the kind of the last. */
    private static final int MOST_TRIED = 3;

    private static final int MOST_CACHED = 10_000;
    private static final Map<Key, Set<Signature>> POSSIBLE = new ConcurrentHashMap<>();

    private MixedArguments() {}

    /** {@code dynamic} means that the signature's parameters are the arguments' own types. */
    public record Resolution(Signature signature, boolean dynamic) {}

    /** Holds no {@link Inferred}, which refers to a connection. */
    private record Key(TypeRule rule, List<SqlType> types, List<Set<Kind>> kinds) {}

    /** Returns null if no overload takes the arguments, whatever their values. */
    public static @Nullable Resolution resolve(TypeRule rule, List<SqlType> types) {
        Signature direct = rule.resolve(types);
        if (types.stream().allMatch(type -> type.kind() != Kind.MIXED && type.inferred() == null)) {
            return direct == null ? null : new Resolution(direct, false);
        }
        Resolution usual = rule.forInferred().equals(rule) ? null : resolve(rule.forInferred(), types);
        if (usual != null) {
            return usual;
        }
        List<Set<Kind>> kinds = new ArrayList<>();
        for (int i = 0; i < types.size(); i++) {
            kinds.add(isOpen(types, direct, i) ? Mixed.kinds(types.get(i)) : Set.of());
        }
        boolean sharesType = direct != null && direct.result().kind() == Kind.MIXED;
        Set<Signature> possible = sharesType || kinds.stream().allMatch(Set::isEmpty)
                ? Set.of()
                : possible(
                        new Key(rule, types.stream().map(MixedArguments::plain).toList(), kinds));
        if (possible.size() > 1) {
            return new Resolution(new Signature(types, result(rule, types, possible)), true);
        }
        Signature only = possible.isEmpty() ? direct : possible.iterator().next();
        if (only == null) {
            return null;
        }
        return new Resolution(
                only.result().kind() == Kind.WHOLE
                        ? new Signature(only.parameters(), Mixed.number(resultFor(rule, types, SqlType::shown)))
                        : only,
                false);
    }

    /** Whether an argument's own type can choose the overload. It cannot if the function takes MIXED values as such. */
    static boolean isOpen(List<SqlType> types, @Nullable Signature direct, int index) {
        return types.get(index).kind() == Kind.MIXED
                && (direct == null || direct.parameters().get(index).kind() != Kind.MIXED);
    }

    private static SqlType plain(SqlType type) {
        return type.inferred() == null ? type : SqlType.of(type.kind());
    }

    private static Set<Signature> possible(Key key) {
        if (POSSIBLE.size() > MOST_CACHED) {
            POSSIBLE.clear();
        }
        return POSSIBLE.computeIfAbsent(key, unknown -> {
            Set<Signature> found = new LinkedHashSet<>();
            tryKinds(key, new ArrayList<>(), new ArrayList<>(), found);
            return found;
        });
    }

    private static void tryKinds(Key key, List<SqlType> chosen, List<Kind> tried, Set<Signature> found) {
        int index = chosen.size();
        while (index < key.types().size() && (key.kinds().get(index).isEmpty() || tried.size() == MOST_TRIED)) {
            boolean open = !key.kinds().get(index).isEmpty();
            chosen.add(
                    open ? SqlType.of(tried.get(MOST_TRIED - 1)) : key.types().get(index));
            index++;
        }
        if (index == key.types().size()) {
            Signature signature = key.rule().resolve(chosen);
            if (signature != null) {
                found.add(signature);
            }
            return;
        }
        for (Kind kind : key.kinds().get(index)) {
            tryKinds(key, plus(chosen, SqlType.of(kind)), plus(tried, kind), found);
        }
    }

    private static <T> List<T> plus(List<T> list, T item) {
        List<T> longer = new ArrayList<>(list);
        longer.add(item);
        return longer;
    }

    private static SqlType result(TypeRule rule, List<SqlType> types, Set<Signature> possible) {
        Set<SqlType> results = possible.stream().map(Signature::result).collect(Collectors.toSet());
        if (results.size() == 1 && !results.contains(SqlType.WHOLE)) {
            return results.iterator().next();
        }
        Set<Kind> kinds = EnumSet.noneOf(Kind.class);
        results.forEach(result -> kinds.add(Mixed.held(result.kind())));
        SqlType shown = resultFor(rule, types, SqlType::shown);
        return kinds.equals(Set.of(Kind.WHOLE))
                ? Mixed.number(shown)
                : Mixed.type(kinds, held(shown), () -> held(resultFor(rule, types, Mixed::usual)));
    }

    private static SqlType held(SqlType type) {
        boolean fractions = type.kind() == Kind.DOUBLE || type.kind() == Kind.DECIMAL;
        return fractions ? SqlType.DOUBLE : SqlType.of(Mixed.held(type.kind()));
    }

    /** The result if each argument had the type that {@code assumed} gives it. */
    private static SqlType resultFor(TypeRule rule, List<SqlType> types, UnaryOperator<SqlType> assumed) {
        Signature signature = rule.resolve(types.stream().map(assumed).toList());
        return signature == null ? SqlType.MIXED : signature.result();
    }
}
