package org.rethinksql.internal.function;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.Weights;

/** The functions that compare text, as they are under a collation. */
public final class CollatedCalls {
    /** {@code value COLLATE name}. It changes no value, and the binder removes it. */
    public static final String COLLATE = "collate";

    /** The functions that give the name of a value's collation, or of its character set. */
    public static final Set<String> NAMING = Set.of("collation", "charset");

    /** Turns a {@link CollatedText} back into its text. */
    public static final ScalarFunction PLAIN = unary("text", CollatedText::plain);

    private static final Map<Collation, ScalarFunction> KEYS = new ConcurrentHashMap<>();
    private static final Map<List<Object>, ScalarFunction> VARIANTS = new ConcurrentHashMap<>();

    /** These return one of their arguments. */
    private static final Set<String> CHOOSING = Set.of("greatest", "least", "min", "max", "mode");

    /** These return a position. In MySQL they ignore case, but not accents. */
    private static final Set<String> SEARCHING = Set.of("locate", "strpos", "instr");

    private CollatedCalls() {}

    static void define(Registry registry) {
        registry.scalar(COLLATE).form("same, text -> same", c -> c.value(0));
        if (registry.has(SqlMode.Choice.MYSQL_COLLATION)) {
            // The binder replaces these calls.
            NAMING.stream().sorted().forEach(name -> registry.scalar(name).form("same -> text", c -> "binary"));
        }
    }

    private static ScalarFunction unary(String name, UnaryOperator<Object> body) {
        return new ScalarFunction(
                name,
                List.of(),
                types -> null,
                (signature, environment) -> arguments -> body.apply(Objects.requireNonNull(arguments[0])),
                null,
                true,
                true);
    }

    /** The function that makes a {@link CollatedText} of text, and leaves other values as they are. */
    public static ScalarFunction key(Collation collation) {
        return KEYS.computeIfAbsent(
                collation, unknown -> unary(collation.sqlName(), value -> CollatedText.of(value, collation)));
    }

    /** The collation of which a function is the {@link #key}, or null. */
    public static @Nullable Collation collationOf(ScalarFunction function) {
        for (Map.Entry<Collation, ScalarFunction> key : KEYS.entrySet()) {
            if (key.getValue().local().equals(function.local())) {
                return key.getKey();
            }
        }
        return null;
    }

    /** Whether a function or an aggregate returns one of its arguments, which it chooses by comparing them. */
    public static boolean chooses(String name) {
        return CHOOSING.contains(name);
    }

    /** Whether a function's result can depend on the collation of its arguments. */
    public static boolean comparesText(String name) {
        return chooses(name)
                || SEARCHING.contains(name)
                || name.startsWith("regexp_")
                || List.of(
                                "like",
                                "~",
                                "find_in_set",
                                "similar_to",
                                "strcmp",
                                "field",
                                "replace",
                                "split_part",
                                "translate")
                        .contains(name);
    }

    /** A function that {@link #comparesText}, under a collation. */
    public static ScalarFunction under(ScalarFunction function, Collation collation) {
        return VARIANTS.computeIfAbsent(List.of(function, collation), unknown -> variant(function, collation));
    }

    private static ScalarFunction variant(ScalarFunction function, Collation collation) {
        String name = function.name();
        if (chooses(name)) {
            return converting(function, value -> CollatedText.of(value, collation));
        } else if (name.equals("strcmp") || name.equals("field")) {
            return ranking(function, collation);
        } else if (collation.isBinary()) {
            return function;
        } else if (name.equals("like")) {
            return PatternFunctions.like(function, collation);
        } else if (SEARCHING.contains(name)) {
            return collation.ignoresCase()
                    ? converting(function, value -> value instanceof String text ? lowered(text) : value)
                    : function;
        } else if (name.equals("find_in_set")) {
            return converting(function, value -> value instanceof String text ? folded(text, collation) : value);
        }
        return collation.ignoresCase() ? CaseInsensitiveCalls.of(function, collation == Collation.CITEXT) : function;
    }

    static ScalarFunction with(
            ScalarFunction function, ScalarFunction.LocalForm local, ScalarFunction.@Nullable ReqlForm reql) {
        return new ScalarFunction(
                function.name(),
                function.aliases(),
                function.typeRule(),
                local,
                reql,
                function.strict(),
                function.stable());
    }

    static ScalarFunction converting(ScalarFunction function, UnaryOperator<Object> convert) {
        return with(
                function,
                (signature, environment) -> {
                    ScalarFunction.Body body = function.local().bind(signature, environment);
                    return arguments -> plain(body.apply(converted(arguments, convert)));
                },
                null);
    }

    /** Gives a function the ranks of its texts in their place, as digits that compare by code point as the texts do. */
    private static ScalarFunction ranking(ScalarFunction function, Collation collation) {
        return with(
                function,
                (signature, environment) -> {
                    ScalarFunction.Body body = function.local().bind(signature, environment);
                    return arguments -> {
                        if (!Arrays.stream(arguments).allMatch(value -> value == null || value instanceof String)) {
                            return body.apply(arguments);
                        }
                        List<CollatedText> sorted = Arrays.stream(arguments)
                                .filter(Objects::nonNull)
                                .map(text -> new CollatedText((String) text, collation))
                                .sorted()
                                .toList();
                        return body.apply(converted(
                                arguments,
                                text -> Integer.toString(
                                        (1 << 30) + sorted.indexOf(new CollatedText((String) text, collation)))));
                    };
                },
                null);
    }

    private static @Nullable Object[] converted(@Nullable Object[] values, UnaryOperator<Object> convert) {
        @Nullable Object[] converted = new Object[values.length];
        for (int i = 0; i < values.length; i++) {
            Object value = values[i];
            converted[i] = value == null ? null : convert.apply(value);
        }
        return converted;
    }

    private static @Nullable Object plain(@Nullable Object value) {
        return value == null ? null : CollatedText.plain(value);
    }

    static String lowered(String text) {
        return text.codePoints()
                .map(Character::toLowerCase)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    /** The text with each character replaced by the first that equals it. */
    private static String folded(String text, Collation collation) {
        Weights weights = collation.weights();
        StringBuilder folded = new StringBuilder(text.length());
        text.codePoints().forEach(character -> {
            int[] own = weights.of(character);
            int first = own.length == 1 ? weights.firstWith(own[0]) : 0;
            folded.appendCodePoint(first == 0 ? Character.toLowerCase(character) : first);
        });
        return folded.toString();
    }

    /** An aggregate whose arguments are {@link CollatedText}s, for DISTINCT or because it {@link #chooses}. */
    public static AggregateFunction onKeys(AggregateFunction function) {
        boolean chooses = chooses(function.name());
        return new AggregateFunction(
                function.name(), function.aliases(), function.typeRule(), (signature, environment) -> {
                    AggregateFunction.Accumulator state = function.local().start(signature, environment);
                    return new AggregateFunction.Accumulator() {
                        @Override
                        public void add(@Nullable Object[] arguments) {
                            state.add(chooses ? arguments : converted(arguments, CollatedText::plain));
                        }

                        @Override
                        public @Nullable Object result() {
                            return plain(state.result());
                        }
                    };
                });
    }
}
