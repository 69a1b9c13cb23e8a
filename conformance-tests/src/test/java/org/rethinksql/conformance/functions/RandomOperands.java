package org.rethinksql.conformance.functions;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Fills the {@code $name} holes of expressions with seeded random literals. */
final class RandomOperands {
    private static final Pattern HOLE = Pattern.compile("\\$([a-z]+)");
    private static final List<String> CHARACTERS = List.of("a", "a", "b", "A", "%", "%", "_", " ", "é", "😀");

    private final Random random;

    RandomOperands(long seed) {
        random = new Random(seed);
    }

    List<String> fill(List<String> templates, int times) {
        return templates.stream()
                .flatMap(template -> Collections.nCopies(times, template).stream())
                .map(template -> HOLE.matcher(template).replaceAll(hole -> "(" + operand(hole.group(1)) + ")"))
                .toList();
    }

    private String operand(String kind) {
        return switch (kind) {
            case "int" -> String.valueOf(random.nextInt(-6, 7));
            case "decimal" -> {
                BigInteger digits = new BigInteger(random.nextInt(1, 90), random).add(BigInteger.ONE);
                yield "'" + new BigDecimal(random.nextBoolean() ? digits : digits.negate(), random.nextInt(12))
                        + "'::numeric";
            }
            case "double" -> "'" + random.nextGaussian() * Math.pow(10, random.nextInt(-20, 16)) + "'::float8";
            case "interval" ->
                "INTERVAL '%+d months %+d days %+d minutes'"
                        .formatted(random.nextInt(-30, 30), random.nextInt(-70, 70), random.nextInt(-4000, 4000));
            case "timestamp" ->
                "TIMESTAMP '%s'"
                        .formatted(LocalDateTime.of(1975, 1, 1, 0, 0)
                                .plusSeconds(random.nextInt(1_500_000_000))
                                .plusNanos(1000L * random.nextInt(1_000_000)));
            case "text" ->
                random.ints(random.nextInt(6), 0, CHARACTERS.size())
                        .mapToObj(CHARACTERS::get)
                        .collect(Collectors.joining("", "'", "'"));
            default -> throw new IllegalArgumentException(kind);
        };
    }
}
