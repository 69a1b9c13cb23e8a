package org.rethinksql.internal.value;

import org.jspecify.annotations.Nullable;

/** Text while it is compared under a collation. Two are equal if the collation finds them so. It never reaches a result. */
public final class CollatedText implements Comparable<CollatedText> {
    private final String text;
    private final Collation collation;

    /** The weights, without those of trailing spaces if the collation pads. */
    private final String key;

    public CollatedText(String text, Collation collation) {
        this.text = text;
        this.collation = collation;
        Weights weights = collation.weights();
        StringBuilder all = new StringBuilder(text.length());
        for (int at = 0; at < text.length(); ) {
            int character = text.codePointAt(at);
            all.append(weights.key(character));
            at += Character.charCount(character);
        }
        char space = weights.key(' ').charAt(0);
        int end = all.length();
        while (collation.pads() && end > 0 && all.charAt(end - 1) == space) {
            end--;
        }
        this.key = all.substring(0, end);
    }

    /** Text under a collation. Any other value is returned as it is, and so is text that compares by code point. */
    public static Object of(Object value, @Nullable Collation collation) {
        return collation != null && collation != Collation.CODE_POINTS && PaddedText.strip(value) instanceof String text
                ? new CollatedText(text, collation)
                : value;
    }

    /** The value that {@link #of} was given. */
    public static Object plain(Object value) {
        return value instanceof CollatedText collated ? collated.text : value;
    }

    public String text() {
        return text;
    }

    public Collation collation() {
        return collation;
    }

    @Override
    public int compareTo(CollatedText other) {
        int missing = other.key.length() - key.length();
        if (missing == 0
                || !collation.pads()
                || !(missing > 0 ? other.key.startsWith(key) : key.startsWith(other.key))) {
            return Values.compareText(key, other.key);
        }
        String padding = collation.weights().key(' ').repeat(Math.abs(missing));
        return missing > 0
                ? Values.compareText(key + padding, other.key)
                : Values.compareText(key, other.key + padding);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CollatedText that && key.equals(that.key);
    }

    @Override
    public int hashCode() {
        return key.hashCode();
    }

    /** The weights, which are the same for all equal texts. Locks are taken on their hash. */
    @Override
    public String toString() {
        return key;
    }
}
