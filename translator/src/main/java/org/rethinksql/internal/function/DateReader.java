package org.rethinksql.internal.function;

import java.util.List;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.DatePattern.Field;
import org.rethinksql.internal.function.DatePattern.FixedWidths;
import org.rethinksql.internal.function.DatePattern.Literal;
import org.rethinksql.internal.function.DatePattern.Part;
import org.rethinksql.internal.function.DatePattern.Zone;
import org.rethinksql.internal.value.Values;

/** Reads the fields of one text by a {@link DatePattern}. As in PostgreSQL, any separator stands for any other. */
final class DateReader {
    private final String text;
    private final DatePattern pattern;
    private final DateReading fields;
    private int at;

    /** Set by FX, after which no spaces are skipped between fields. */
    private boolean fixed;

    /** How many more characters have been skipped since the last field than the pattern has there. */
    private int surplus;

    DateReader(String text, DatePattern pattern) {
        this.text = text;
        this.pattern = pattern;
        this.fields = new DateReading(text, pattern.asPostgresql());
    }

    DateReading read() {
        List<Part> parts = pattern.parts();
        for (int i = 0; i < parts.size() && at < text.length(); i++) {
            Part part = parts.get(i);
            fixed |= part instanceof FixedWidths;
            if (i == 0 || !(part instanceof Literal)) {
                skipSpaces();
            }
            if (part instanceof Literal literal) {
                skip(literal);
                continue;
            }
            boolean abuts = i + 1 < parts.size() && isDigits(parts.get(i + 1));
            if (part instanceof Field field) {
                field(field, abuts && !field.ordinal() && (field.padded() || !pattern.asPostgresql()));
            } else if (part instanceof Zone word) {
                offset(word.word(), abuts);
            }
            surplus = 0;
            skipSpaces();
        }
        return fields;
    }

    /** Whether a part begins with a digit, so that a number before it must keep to its width. */
    private static boolean isDigits(Part part) {
        if (part instanceof Literal literal) {
            return isDigit(literal.text(), 0);
        }
        return part instanceof Field field
                ? field.field().names().isEmpty()
                : part instanceof Zone zone && zone.word().equals("TZM");
    }

    private void skip(Literal literal) {
        literal.text().codePoints().forEach(expected -> {
            boolean separates = isSeparator(expected) && !(literal.quoted() && pattern.asPostgresql());
            if (fixed || (separates ? at < text.length() && isSeparator(text.charAt(at)) : surplus <= 0)) {
                advance();
            } else {
                surplus--;
            }
        });
    }

    private void advance() {
        at = at < text.length() ? text.offsetByCodePoints(at, 1) : at;
    }

    private static boolean isSeparator(int character) {
        return character < 0x7F && !Character.isLetterOrDigit(character);
    }

    private void field(Field part, boolean abuts) {
        DateField field = part.field();
        fields.noteCalendar(field);
        if (!field.names().isEmpty()) {
            fields.set(field, name(field));
            return;
        } else if (field == DateField.SUNDAY_WEEK || field == DateField.MONDAY_WEEK) {
            throw Call.invalid("A date cannot be read by its " + field.words());
        }
        int start = at;
        long value = number(field.width(), abuts, field.words(), part.padded());
        int digits = at - start;
        if (field == DateField.YEAR_WITH_COMMA) {
            require(text.startsWith(",", at), "comma");
            at++;
            value = value * 1000 + number(3, true, field.words(), false);
        } else if (field == DateField.MILLISECOND || field.plain() == DateField.FRACTION) {
            int places = field == DateField.MILLISECOND ? 3 : 6;
            fields.requireRange(digits <= places || pattern.asPostgresql());
            value *= (long) Math.pow(10, Math.max(0, places - digits));
        } else if (field.plain() == DateField.YEAR && field.width() < 4 && digits < 4) {
            // The year nearest to 2020 that ends in these digits.
            value += value < 70 ? 2000 : value < 100 ? 1900 : value < 520 ? 2000 : 1000;
        }
        fields.set(field, value);
        if (part.ordinal()) {
            advance();
            advance();
        }
    }

    /** Reads all the digits that come next, or only {@code width} characters if another number abuts. */
    private long number(int width, boolean abuts, String what, boolean padded) {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        int start = at;
        int end = abuts ? Math.min(at + width, text.length()) : text.length();
        boolean signed = text.startsWith("-", at) || text.startsWith("+", at);
        at += signed && (pattern.asPostgresql() || (at == 0 && what.equals("year"))) ? 1 : 0;
        require(at < end && isDigit(text, at), what);
        while (at < end && isDigit(text, at)) {
            at++;
        }
        require(
                !abuts || !padded || at - start == width || (at < text.length() && !pattern.asPostgresql()),
                "whole " + what);
        double value = Double.parseDouble(text.substring(start, at));
        fields.requireRange(Math.abs(value) <= Integer.MAX_VALUE);
        return (long) value;
    }

    private static boolean isDigit(String text, int index) {
        return index < text.length() && text.charAt(index) >= '0' && text.charAt(index) <= '9';
    }

    /** The number of the longest name that comes next, since one Roman numeral can begin another. */
    private long name(DateField field) {
        int found = 0;
        int length = 0;
        for (int i = 0; i < field.names().size(); i++) {
            String name = field.names().get(i);
            if (name.length() > length && text.regionMatches(true, at, name, 0, name.length())) {
                found = i + 1;
                length = name.length();
            }
        }
        require(found > 0, field.words());
        at += length;
        return found;
    }

    private void offset(String word, boolean abuts) {
        if (word.equals("TZM")) {
            fields.setZoneMinutes(number(2, abuts, "zone", true));
        } else if (word.equals("TZH")) {
            // A minus that was skipped is still the sign, unless the pattern has a separator for it.
            boolean signed = text.startsWith("+", at) || text.startsWith("-", at) || text.startsWith(" ", at);
            at += signed ? 1 : 0;
            boolean west = (signed || surplus > 0) && text.startsWith("-", at - 1);
            fields.setZoneHours(west, number(2, abuts, "zone", true));
        } else {
            throw Call.invalid("A zone is read with TZH and TZM, not " + word);
        }
    }

    private void skipSpaces() {
        while (!fixed && at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
            surplus++;
        }
    }

    private void require(boolean found, String what) {
        if (!found) {
            throw new SqlError(
                    SqlState.INVALID_DATETIME, Values.excerpt(text) + " has no " + what + " at character " + (at + 1));
        }
    }
}
