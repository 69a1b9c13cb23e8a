package org.rethinksql.internal.value;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The weights by which a collation compares characters. A character has one, several (ß has those of ss) or none.
 *
 * <p>MySQL's are in files that hold what its WEIGHT_STRING gives. Each line is a {@link Run} in hexadecimal. The test class
 * WeightFiles writes them.
 */
public final class Weights {
    private static final int CACHED = 0x180;
    private static final int SURROGATES = 0x800;
    private static final Map<String, Weights> TABLES = new ConcurrentHashMap<>();

    /** Consecutive characters. The first has these weights, and the last weight of each later one is a step higher. */
    private record Run(int first, int last, int step, List<Integer> weights) {}

    private final List<Run> runs;
    private final int[] starts;
    private final boolean oneToOne;
    private final boolean sixteenBit;
    private final String[] cachedKeys = new String[CACHED];
    private final Map<Integer, List<Range>> classes = new ConcurrentHashMap<>();

    /** For each weight, the first character that has only this weight, or 0. */
    private final char[] firstWith = new char[Character.MAX_VALUE + 1];

    /** The code points from the first to the last. */
    public record Range(int first, int last) {}

    private Weights(List<Run> runs, boolean sixteenBit) {
        this.runs = runs;
        this.sixteenBit = sixteenBit;
        this.starts = runs.stream().mapToInt(Run::first).toArray();
        this.oneToOne = runs.stream().allMatch(run -> run.weights().size() == 1);
        Arrays.setAll(cachedKeys, this::computeKey);
        for (Run run : runs) {
            for (int c = run.first();
                    run.weights().size() == 1 && c <= Math.min(run.last(), Character.MAX_VALUE);
                    c++) {
                int weight = run.weights().get(0) + run.step() * (c - run.first());
                if (weight < firstWith.length && firstWith[weight] == 0) {
                    firstWith[weight] = (char) c;
                }
            }
        }
    }

    /** A table by its name: {@code identity}, {@code lower}, or that of a file. */
    static Weights named(String name) {
        return TABLES.computeIfAbsent(name, unknown -> switch (name) {
            case "identity" -> new Weights(List.of(new Run(0, Character.MAX_CODE_POINT, 1, List.of(0))), false);
            case "lower" -> new Weights(lowerCase(), false);
            default -> new Weights(read(name), true);
        });
    }

    private static List<Run> lowerCase() {
        List<Run> runs = new ArrayList<>();
        int first = 0;
        for (int c = 1; c <= Character.MAX_CODE_POINT + 1; c++) {
            if (c > Character.MAX_CODE_POINT || Character.toLowerCase(c) != Character.toLowerCase(c - 1) + 1) {
                runs.add(new Run(first, c - 1, 1, List.of(Character.toLowerCase(first))));
                first = c;
            }
        }
        return runs;
    }

    private static List<Run> read(String name) {
        try (InputStream file = Objects.requireNonNull(Weights.class.getResourceAsStream(name + ".txt.gz"), name);
                BufferedReader lines = new BufferedReader(
                        new InputStreamReader(new GZIPInputStream(file), StandardCharsets.US_ASCII))) {
            return lines.lines()
                    .map(line -> Arrays.stream(line.split(" ", -1))
                            .map(hex -> Integer.valueOf(hex, 16))
                            .toList())
                    .map(numbers ->
                            new Run(numbers.get(0), numbers.get(1), numbers.get(2), numbers.subList(3, numbers.size())))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether each character has exactly one weight. */
    public boolean isOneToOne() {
        return oneToOne;
    }

    private @Nullable Run runOf(int character) {
        int found = Arrays.binarySearch(starts, character);
        Run run = runs.get(found >= 0 ? found : -found - 2);
        return character <= run.last() ? run : null;
    }

    /** Whether the character set has this character. */
    boolean has(int character) {
        return runOf(character) != null;
    }

    /** A character outside the character set, which only ReQL can have stored, equals no other. */
    public int[] of(int character) {
        Run run = runOf(character);
        if (run == null) {
            return new int[] {Math.min(Character.MAX_CODE_POINT, character + Character.MAX_VALUE + 1 + SURROGATES)};
        }
        int[] weights = run.weights().stream().mapToInt(Integer::intValue).toArray();
        if (weights.length > 0) {
            weights[weights.length - 1] += run.step() * (character - run.first());
        }
        return weights;
    }

    /** A character's weights as code points, which keep their order. */
    public String key(int character) {
        return character < CACHED ? cachedKeys[character] : computeKey(character);
    }

    private String computeKey(int character) {
        StringBuilder key = new StringBuilder(2);
        for (int weight : of(character)) {
            boolean moved = sixteenBit && weight >= Character.MIN_SURROGATE && weight <= Character.MAX_VALUE;
            key.appendCodePoint(moved ? weight + SURROGATES : weight);
        }
        return key.toString();
    }

    /** The first character of the basic plane that has only this weight, or 0 if there is none. */
    public char firstWith(int weight) {
        return weight < firstWith.length ? firstWith[weight] : 0;
    }

    /** The characters that equal this one, in order. The table must be {@linkplain #isOneToOne one to one}. */
    public List<Range> equalTo(int character) {
        return has(character)
                ? classes.computeIfAbsent(of(character)[0], this::findClass)
                : List.of(new Range(character, character));
    }

    private List<Range> findClass(int weight) {
        List<Range> ranges = new ArrayList<>();
        for (Run run : runs) {
            int offset = weight - run.weights().get(0);
            if (offset >= 0 && offset <= run.step() * (run.last() - run.first())) {
                ranges.add(new Range(run.first() + offset, run.step() == 0 ? run.last() : run.first() + offset));
            }
        }
        return List.copyOf(ranges);
    }
}
