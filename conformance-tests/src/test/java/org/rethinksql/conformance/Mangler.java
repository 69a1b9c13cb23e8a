package org.rethinksql.conformance;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rethinksql.internal.error.SqlState;

/** Damages SQL at random, to find the failures that nobody meant. {@code -Dmangled.seed} picks other damage. */
public final class Mangler {
    private static final Pattern TOKEN = Pattern.compile("'[^']*'|[\\w.]+|[^\\s\\w(),']+|\\S");
    private static final List<String> DEBRIS =
            List.of(("' \" ` [ ] { } {fn {d ( ) , /* -- ; ? $$ \\ \0 \uD800 😀 \n\n\n :: . '' \"\" NULL"
                            + " 1e999 99999999999999999999 -1 0 1.5 * () DEFAULT")
                    .split(" "));
    private static final Set<String> OUR_STATES = Stream.of(SqlState.values())
            .filter(state -> state != SqlState.SERVER_ERROR && !state.code().startsWith("08"))
            .map(SqlState::code)
            .collect(Collectors.toSet());

    private final Random random = new Random(Long.getLong("mangled.seed", 1));
    private final List<List<String>> originals;

    public Mangler(Stream<String> statements) {
        originals = statements
                .map(sql -> TOKEN.matcher(sql).results().map(MatchResult::group).toList())
                .toList();
    }

    /** One of the statements, with one slip or two. */
    public String next() {
        List<String> original = pick(originals);
        List<String> tokens = new ArrayList<>(original);
        for (int edits = 1 + random.nextInt(2); edits > 0 && !tokens.isEmpty(); edits--) {
            int at = random.nextInt(tokens.size());
            switch (random.nextInt(9)) {
                case 0 -> tokens.remove(at);
                case 1 -> tokens.add(at, pick(pick(originals)));
                case 2 -> tokens.set(at, pick(pick(originals)));
                case 3 -> tokens.set(at, pick(original));
                case 4 -> tokens.add(at, pick(DEBRIS));
                case 5 -> tokens.set(at, pick(DEBRIS));
                case 6 -> Collections.swap(tokens, at, random.nextInt(tokens.size()));
                case 7 -> tokens.set(at, withoutACharacter(tokens.get(at)));
                default ->
                    tokens.subList(at, at + random.nextInt(tokens.size() - at + 1))
                            .clear();
            }
        }
        return String.join(" ", tokens);
    }

    private String withoutACharacter(String token) {
        return token.isEmpty()
                ? token
                : new StringBuilder(token)
                        .deleteCharAt(random.nextInt(token.length()))
                        .toString();
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Whether this is an error that the driver meant to raise. */
    public static boolean isMeant(SQLException failure) {
        return OUR_STATES.contains(failure.getSQLState())
                && Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                        .noneMatch(cause -> cause instanceof NullPointerException
                                || cause instanceof ClassCastException
                                || cause instanceof IndexOutOfBoundsException
                                || cause instanceof IllegalStateException);
    }
}
