package org.rethinksql.internal.function;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Weights;

/** RE2 expressions that match exactly what a collation finds equal. The collation must give each character one weight. */
public final class CollatedRegex {
    private CollatedRegex() {}

    /** Matches the texts that equal one of these. */
    public static String equalTo(List<String> texts, Collation collation) {
        StringJoiner regex = new StringJoiner("|", "^(?:", collation.pads() ? ") *$" : ")$");
        for (String text : texts) {
            int end = text.length();
            while (collation.pads() && end > 0 && text.charAt(end - 1) == ' ') {
                end--;
            }
            regex.add(text.substring(0, end)
                    .codePoints()
                    .mapToObj(c -> character(c, collation))
                    .collect(Collectors.joining()));
        }
        return regex.toString();
    }

    static String character(int character, Collation collation) {
        List<Weights.Range> ranges = collation.weights().equalTo(character);
        if (ranges.equals(List.of(new Weights.Range(character, character)))) {
            return literal(character);
        }
        StringBuilder members = new StringBuilder("[");
        for (Weights.Range range : ranges) {
            members.append(literal(range.first()))
                    .append(range.last() > range.first() ? "-" + literal(range.last()) : "");
        }
        return members.append(']').toString();
    }

    private static String literal(int character) {
        return Character.isLetterOrDigit(character)
                ? Character.toString(character)
                : "\\x{" + Integer.toHexString(character) + "}";
    }
}
