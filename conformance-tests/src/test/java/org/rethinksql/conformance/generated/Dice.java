package org.rethinksql.conformance.generated;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Seeded choices. */
final class Dice {
    private final Random random;

    Dice(long seed) {
        // Neighbouring seeds give Random nearly the same first numbers.
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    boolean oneIn(int times) {
        return below(times) == 0;
    }

    <T> T of(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    String of(String... choices) {
        return of(List.of(choices));
    }

    /** From one to {@code most} items. */
    <T> List<T> some(int most, Supplier<T> item) {
        return Stream.generate(item).limit(1 + below(most)).toList();
    }
}
