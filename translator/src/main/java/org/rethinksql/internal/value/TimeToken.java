package org.rethinksql.internal.value;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A part of the text of a date, a time or an interval, in lower case. */
record TimeToken(Shape shape, String text) {
    enum Shape {
        /** Digits, perhaps with a fraction. */
        NUMBER,
        /** Digits with a colon. */
        CLOCK,
        /** Digits after a sign: a zone's offset, or an amount. */
        SIGNED,
        /** Letters, perhaps after a sign. */
        WORD,
        /** Parts that are joined by punctuation: {@code 2024-12-31}, {@code dec-31-2024} or {@code asia/tokyo}. */
        JOINED
    }

    private static final int MOST_TOKENS = 25;
    private static final int LONGEST_TEXT = 1000;

    /** Splits text as PostgreSQL does, or returns null if it cannot be a date, a time or an interval. */
    static @Nullable List<TimeToken> split(String written) {
        String text = written.strip().toLowerCase(Locale.ROOT);
        if (text.length() > LONGEST_TEXT) {
            return null;
        }
        Splitter splitter = new Splitter(text);
        List<TimeToken> tokens = new ArrayList<>();
        while (splitter.skipSeparators()) {
            TimeToken token = splitter.next();
            if (token == null || tokens.size() == MOST_TOKENS) {
                return null;
            }
            tokens.add(token);
        }
        return tokens;
    }

    static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isLetter(char c) {
        return c >= 'a' && c <= 'z';
    }

    private static final class Splitter {
        private static final String DIGITS = "0123456789";
        private static final String LETTERS = "abcdefghijklmnopqrstuvwxyz";
        private static final String SPACES = " \t\n\r\f\u000B";
        private static final String SEPARATORS = SPACES + "!\"#$%&'()*,/:;<=>?@[\\]^_`{|}~";

        private final String text;
        private int at;

        Splitter(String text) {
            this.text = text;
        }

        /** Returns whether any text is left. */
        boolean skipSeparators() {
            skip(SEPARATORS);
            return at < text.length();
        }

        @Nullable
        TimeToken next() {
            int start = at;
            char first = peek();
            Shape shape;
            if (isDigit(first)) {
                shape = fromDigit();
            } else if (isLetter(first)) {
                shape = fromLetter();
            } else if (first == '.') {
                at++;
                skip(DIGITS);
                shape = Shape.NUMBER;
            } else {
                return first == '+' || first == '-' ? fromSign() : null;
            }
            return new TimeToken(shape, text.substring(start, at));
        }

        private Shape fromDigit() {
            skip(DIGITS);
            char joint = peek();
            if (joint == ':') {
                skip(DIGITS + ":.");
                return Shape.CLOCK;
            } else if (joint != '-' && joint != '/' && joint != '.') {
                return Shape.NUMBER;
            }
            at++;
            if (!isDigit(peek())) {
                skip(DIGITS + LETTERS + joint);
                return Shape.JOINED;
            }
            skip(DIGITS);
            if (peek() != joint) {
                return joint == '.' ? Shape.NUMBER : Shape.JOINED;
            }
            skip(DIGITS + joint);
            return Shape.JOINED;
        }

        private Shape fromLetter() {
            int start = at;
            skip(LETTERS);
            char after = peek();
            // A digit may follow a word of ours, as in "feb10" or "t1030". After another word it is a zone's offset.
            boolean joined = "-/.".indexOf(after) >= 0
                    || ((after == '+' || isDigit(after)) && !TimeWords.isKnown(text.substring(start, at)));
            if (joined) {
                skip(DIGITS + LETTERS + "+-/_.:");
            }
            return joined ? Shape.JOINED : Shape.WORD;
        }

        private @Nullable TimeToken fromSign() {
            char sign = text.charAt(at++);
            skip(SPACES);
            int start = at;
            boolean number = isDigit(peek());
            skip(number ? DIGITS + ":.-" : LETTERS);
            return at == start
                    ? null
                    : new TimeToken(number ? Shape.SIGNED : Shape.WORD, sign + text.substring(start, at));
        }

        private char peek() {
            return at < text.length() ? text.charAt(at) : '\0';
        }

        private void skip(String characters) {
            while (at < text.length() && characters.indexOf(text.charAt(at)) >= 0) {
                at++;
            }
        }
    }
}
