package org.rethinksql.internal.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Values;
import org.rethinksql.internal.value.Weights;

/**
 * Ranges in the order of code points that hold every text that a collation finds equal to a given one. They follow the
 * ways to write its first characters: {@code ab} is in the ranges that start with AB, Ab, aB or ab, or with A or a and an
 * accented B, or with an accented A.
 */
final class PrefixRanges {
    private static final int MOST_FOR_ONE_TEXT = 32;

    /** Keeps a bound within the size of a primary key. */
    private static final int MOST_CHARACTERS = 30;

    private static final int LAST_ASCII = 0x7f;

    /** From one text up to another, which is not in it. */
    record Range(String from, String to) {}

    private PrefixRanges() {}

    /** Ranges that do not overlap, or null if it would take more than {@code most} or they would not narrow. */
    static @Nullable List<Range> covering(List<String> texts, Collation collation, int most) {
        List<Range> ranges = new ArrayList<>();
        for (String text : texts) {
            List<Range> own = collation.weights().isOneToOne()
                    ? covering(
                            text.stripTrailing(), collation.weights(), Math.min(MOST_FOR_ONE_TEXT, most / texts.size()))
                    : List.of();
            if (own.isEmpty()) {
                return null;
            }
            ranges.addAll(own);
        }
        ranges.sort(Comparator.comparing(Range::from, Values::compareText));
        List<Range> merged = new ArrayList<>();
        for (Range range : ranges) {
            Range last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
            if (last == null || Values.compareText(last.to(), range.from()) < 0) {
                merged.add(range);
            } else if (Values.compareText(last.to(), range.to()) < 0) {
                merged.set(merged.size() - 1, new Range(last.from(), range.to()));
            }
        }
        return merged;
    }

    private static List<Range> covering(String text, Weights weights, int most) {
        List<Range> ranges = new ArrayList<>();
        List<String> prefixes = List.of("");
        for (int character : text.codePoints().limit(MOST_CHARACTERS).toArray()) {
            List<Weights.Range> equal = weights.equalTo(character);
            int highest = equal.get(equal.size() - 1).last();
            if (character == 0 || highest >= Character.MIN_SURROGATE - 1) {
                break;
            }
            int[] all = equal.stream()
                    .flatMapToInt(range -> IntStream.rangeClosed(range.first(), range.last()))
                    .toArray();
            int[] followed = all.length <= 2 || all[0] > LAST_ASCII
                    ? all
                    : IntStream.of(all).filter(c -> c <= LAST_ASCII).toArray();
            boolean hasRest = followed.length < all.length;
            if (ranges.size() + prefixes.size() * (followed.length + (hasRest ? 1 : 0)) > most) {
                break;
            }
            for (String prefix : hasRest ? prefixes : List.<String>of()) {
                ranges.add(new Range(prefix + (char) all[followed.length], prefix + (char) (highest + 1)));
            }
            prefixes = prefixes.stream()
                    .flatMap(prefix -> IntStream.of(followed).mapToObj(c -> prefix + (char) c))
                    .toList();
        }
        for (String prefix : prefixes) {
            int last = prefix.length() - 1;
            if (last < 0) {
                return List.of();
            }
            ranges.add(new Range(prefix, prefix.substring(0, last) + (char) (prefix.charAt(last) + 1)));
        }
        return ranges;
    }
}
