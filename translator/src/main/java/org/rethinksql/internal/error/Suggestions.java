package org.rethinksql.internal.error;

import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds the name that a misspelt one was meant to be. */
public final class Suggestions {
    private Suggestions() {}

    /** A sentence to append to a message, or "" where no candidate is near. */
    public static String nearest(String name, Collection<String> candidates) {
        String lower = name.toLowerCase(Locale.ROOT);
        String best = null;
        int bestDistance = Math.max(2, name.length() / 3) + 1;
        for (String candidate : candidates) {
            int distance = editDistance(lower, candidate.toLowerCase(Locale.ROOT));
            if (distance < bestDistance && distance < Math.max(name.length(), candidate.length())) {
                best = candidate;
                bestDistance = distance;
            }
        }
        return best == null ? "" : ". Did you mean \"" + best + "\"?";
    }

    /** Whether a name looks like a typing error for a known one: one letter added, dropped or changed, or two swapped.
     * A name that differs only in digits, as line2 does from line1, does not count. */
    public static boolean isSlipOf(String name, String known) {
        String a = name.toLowerCase(Locale.ROOT);
        String b = known.toLowerCase(Locale.ROOT);
        int distance = editDistance(a, b);
        boolean sameLetters =
                Arrays.equals(a.chars().sorted().toArray(), b.chars().sorted().toArray());
        return !a.replaceAll("\\d", "").equals(b.replaceAll("\\d", ""))
                && (distance == 1 || (distance == 2 && sameLetters));
    }

    private static int editDistance(String a, String b) {
        int[] previous = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int[] current = new int[b.length() + 1];
            current[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replace = previous[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                current[j] = Math.min(replace, Math.min(previous[j], current[j - 1]) + 1);
            }
            previous = current;
        }
        return previous[b.length()];
    }
}
