package org.rethinksql.internal.value;

import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.JulianFields;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.TimeFields.Field;
import org.rethinksql.internal.value.TimeToken.Shape;

/**
 * Reads one text of a date or a time by the rules in Appendix B of PostgreSQL's manual. What a token means depends on
 * its shape, and on which fields the tokens before it have given.
 */
final class TimeReader {
    private static final Pattern CLOCK = Pattern.compile("(\\d+):(\\d*)(?::(\\d*))?(\\.\\d*)?");
    private static final Pattern DATE_PART = Pattern.compile("\\d+|[a-z]+");

    /** PostgreSQL refuses a date with mixed separators, and one that a T or an offset follows with no time. */
    private static final Pattern LOOSE_DATE =
            Pattern.compile("^\\s*(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)(?!\\d)(?:[Tt](?![A-Za-z]))?");

    /** PostgreSQL would take an offset after a year or after AM for part of a date or of a zone's name. */
    private static final Pattern BEFORE_OFFSET =
            Pattern.compile("(?i)(^\\s*(?:\\d{8}|\\w+[ ,-]+\\w+[ ,-]+\\d{4})|\\d\\s*[ap]m)(?=[+-]\\d)");

    private static final int COMPACT_DATE_DIGITS = 8;

    private final String text;
    private final Kind kind;
    private final CastSettings settings;
    private final DateOrder order;
    private final boolean strict;
    private final TimeFields fields;

    /** The word that says what the next number is, or nothing. */
    private String label = "";

    private boolean monthIsNamed;
    private boolean usedOrder;

    /** Whether the text names a zone whose offset depends on the season. */
    private boolean needsDate;

    private TimeReader(String text, Kind kind, CastSettings settings, DateOrder order) {
        this.text = text;
        this.kind = kind;
        this.settings = settings;
        this.order = order;
        this.strict = settings.mode().has(Choice.STRICT_SPELLING);
        this.fields = new TimeFields(text, kind);
    }

    static Temporal read(String text, Kind kind, CastSettings settings) {
        if (settings.dateOrder() != DateOrder.NONE) {
            return new TimeReader(text, kind, settings, settings.dateOrder()).read();
        }
        Set<Temporal> readings = new HashSet<>();
        List<SqlError> failures = new ArrayList<>();
        for (DateOrder order : List.of(DateOrder.MDY, DateOrder.DMY, DateOrder.YMD)) {
            TimeReader reader = new TimeReader(text, kind, settings, order);
            try {
                readings.add(reader.read());
            } catch (SqlError e) {
                failures.add(e);
            }
            if (readings.size() > 1) {
                throw reader.ambiguous();
            } else if (!reader.usedOrder) {
                break;
            }
        }
        return readings.stream().findFirst().orElseThrow(() -> failures.get(0));
    }

    private Temporal read() {
        List<TimeToken> tokens = TimeToken.split(strict ? text : separated(text));
        if (tokens == null || tokens.isEmpty()) {
            throw fields.malformed();
        }
        Temporal constant = kind == Kind.TIME || tokens.size() > 1
                ? null
                : constant(tokens.get(0).text());
        if (constant != null) {
            return constant;
        }
        for (int i = 0; i < tokens.size(); i++) {
            // The text of a TIME may begin with a date, which is then checked and dropped.
            read(
                    tokens.get(i),
                    kind != Kind.TIME
                            || (i == 0 && beginsWithDate(tokens))
                            || allowsAnyDate(tokens.subList(i + 1, tokens.size())));
        }
        if (!label.isEmpty() || (strict && kind == Kind.TIME && needsDate && !fields.hasDate())) {
            throw fields.malformed();
        }
        return fields.value(settings.zone());
    }

    private static String separated(String text) {
        return BEFORE_OFFSET
                .matcher(LOOSE_DATE.matcher(text).replaceFirst("$1-$2-$3 "))
                .replaceAll("$1 ");
    }

    private @Nullable Temporal constant(String word) {
        return switch (word) {
            case "infinity" -> Times.infinite(1, kind);
            case "-infinity" -> Times.infinite(-1, kind);
            case "epoch" -> TimeText.parse("1970-01-01 00:00:00Z", kind, settings);
            default -> null;
        };
    }

    private boolean beginsWithDate(List<TimeToken> tokens) {
        return tokens.size() > 1
                && (tokens.get(1).shape() == Shape.CLOCK
                        || tokens.get(tokens.size() - 1).shape() == Shape.JOINED)
                && (tokens.get(0).shape() == Shape.JOINED
                        || tokens.get(0).text().matches("\\d+\\.\\d{3}"));
    }

    /** PostgreSQL takes only some forms of a date before a TIME. The other modes take all. */
    private boolean allowsAnyDate(List<TimeToken> later) {
        return !strict && later.stream().anyMatch(token -> token.shape() == Shape.CLOCK);
    }

    private void read(TimeToken token, boolean mayBeDate) {
        String part = token.text();
        String labelled = label;
        label = "";
        if (!labelled.isEmpty()) {
            labelled(labelled, token);
            return;
        }
        switch (token.shape()) {
            case CLOCK -> clock(part);
            case SIGNED -> offset(part);
            case WORD -> word(part, mayBeDate);
            case NUMBER -> number(part, mayBeDate);
            case JOINED -> {
                if (mayBeDate && !(fields.has(Field.MONTH) && fields.has(Field.DAY))) {
                    joinedDate(part);
                } else if (TimeToken.isDigit(part.charAt(0))) {
                    compactClock(beforeOffset(part));
                } else {
                    zone(NamedZone.posix(part), part);
                }
            }
        }
    }

    private void labelled(String word, TimeToken token) {
        boolean julian = word.startsWith("j");
        if (token.shape() == Shape.CLOCK && word.equals("t")) {
            clock(token.text());
            return;
        }
        boolean hasOffset = token.shape() == Shape.JOINED && (julian || word.equals("t"));
        if (token.shape() != Shape.NUMBER && !hasOffset) {
            throw fields.malformed();
        }
        String number = hasOffset ? beforeOffset(token.text()) : token.text();
        switch (word) {
            case "t" -> compactClock(number);
            case "y" -> fields.set(Field.YEAR, integer(number));
            case "m" ->
                fields.set(
                        fields.has(Field.MONTH) && fields.has(Field.HOUR) ? Field.MINUTE : Field.MONTH,
                        integer(number));
            case "d" -> fields.set(Field.DAY, integer(number));
            case "h" -> fields.set(Field.HOUR, integer(number));
            case "mm" -> fields.set(Field.MINUTE, integer(number));
            case "s" -> fields.set(Field.SECOND, integer(whole(number)) * Interval.SECOND + micros(number));
            default -> {
                fields.setDate(LocalDate.EPOCH.with(JulianFields.JULIAN_DAY, integer(whole(number))));
                if (number.contains(".")) {
                    fields.setClock((long) (fraction(number) * Interval.DAY));
                }
            }
        }
    }

    private void word(String word, boolean mayBeDate) {
        Month month = mayBeDate ? TimeWords.month(word, !strict) : null;
        if (month != null) {
            // In "8 Jan", the 8 has been taken for the month.
            if (fields.has(Field.MONTH) && !monthIsNamed && fields.get(Field.MONTH) <= 31) {
                fields.move(Field.MONTH, Field.DAY);
            }
            fields.set(Field.MONTH, month.getValue());
            monthIsNamed = true;
        } else if (mayBeDate && TimeWords.isWeekday(word)) {
            fields.set(Field.WEEKDAY, 0);
        } else if (TimeWords.LABELS.contains(word)) {
            if (word.equals("t") && kind != Kind.TIME && !fields.hasDate()) {
                throw fields.malformed();
            }
            label = word;
        } else {
            otherWord(word, mayBeDate);
        }
    }

    private void otherWord(String word, boolean mayBeDate) {
        switch (word) {
            case "at", "on" -> {}
            case "am", "pm" -> fields.set(Field.HALF_OF_DAY, word.equals("pm") ? 1 : 0);
            case "ad", "bc" -> fields.set(Field.ERA, word.equals("bc") ? 1 : 0);
            case "dst" -> fields.set(Field.SUMMER_TIME, 1);
            case "allballs" -> {
                fields.setClock(0);
                fields.setZone(NamedZone.of(ZoneOffset.UTC));
            }
            case "now" -> {
                OffsetDateTime now = now();
                fields.setDate(now.toLocalDate());
                fields.setClock(Times.micros(now.toLocalTime().truncatedTo(ChronoUnit.MICROS)));
                fields.setZone(NamedZone.of(now.getOffset()));
            }
            case "yesterday", "today", "tomorrow" -> {
                if (!mayBeDate) {
                    throw fields.malformed();
                }
                fields.setDate(
                        now().toLocalDate().plusDays(word.equals("today") ? 0 : (word.equals("tomorrow") ? 1 : -1)));
            }
            default -> {
                NamedZone zone = NamedZone.find(word);
                if (zone == null) {
                    boolean standsForZone = !strict && (fields.hasDate() || fields.hasClock());
                    throw standsForZone ? NamedZone.unknown(word) : fields.malformed();
                }
                zone(zone, word);
            }
        }
    }

    private void zone(NamedZone zone, String name) {
        fields.setZone(zone);
        needsDate = !zone.isFixed() && ZoneAbbreviations.find(name) == null;
    }

    private OffsetDateTime now() {
        Instant now = settings.now();
        if (now == null) {
            throw fields.refused("depends on the current time, which is not known here");
        }
        return OffsetDateTime.ofInstant(now, settings.zone());
    }

    private void number(String number, boolean mayBeDate) {
        int point = number.indexOf('.');
        if (!mayBeDate || fields.hasDate() || point > 2) {
            if (mayBeDate && !fields.hasPartOfDate()) {
                joinedDate(number);
            } else {
                compactClock(number);
            }
        } else if (point >= 0) {
            throw fields.malformed();
        } else if (number.length() >= 6 && !(fields.hasPartOfDate() && fields.hasClock())) {
            compactDate(number);
        } else {
            dateNumber(number);
        }
    }

    private void joinedDate(String date) {
        List<String> numbers = new ArrayList<>();
        Matcher part = DATE_PART.matcher(date);
        while (part.find()) {
            if (TimeToken.isDigit(part.group().charAt(0))) {
                numbers.add(part.group());
                continue;
            }
            Month month = TimeWords.month(part.group(), !strict);
            if (month == null) {
                throw fields.malformed();
            }
            fields.set(Field.MONTH, month.getValue());
            monthIsNamed = true;
        }
        numbers.forEach(this::dateNumber);
        if (!fields.hasDate() && (strict || !monthIsNamed)) {
            throw fields.malformed();
        }
    }

    /** A number that is the next field of a date. */
    private void dateNumber(String digits) {
        long value = integer(digits);
        boolean hasYear = fields.has(Field.YEAR);
        boolean hasMonth = fields.has(Field.MONTH);
        boolean hasDay = fields.has(Field.DAY);
        boolean isLong = digits.length() >= 3;
        Field field;
        if (hasYear && !hasMonth && !hasDay && digits.length() == 3 && value >= 1 && value <= 366) {
            fields.setDayOfYear(value);
            return;
        } else if (!hasYear && !hasDay && (!hasMonth || monthIsNamed)) {
            usedOrder |= !isLong;
            field = isLong || order == DateOrder.YMD
                    ? Field.YEAR
                    : (hasMonth || order == DateOrder.DMY ? Field.DAY : Field.MONTH);
        } else if (!hasMonth) {
            field = Field.MONTH;
        } else if (!hasDay && monthIsNamed && isLong && fields.hasShortYear()) {
            // In "08-Jan-1999", the 08 has been taken for the year.
            fields.move(Field.YEAR, Field.DAY);
            field = Field.YEAR;
        } else {
            field = hasDay ? Field.YEAR : Field.DAY;
        }
        if (field == Field.YEAR) {
            fields.setYear(value, digits.length());
        } else {
            fields.set(field, value);
        }
    }

    private void compactDate(String digits) {
        int year = digits.length() - 4;
        if (settings.dateOrder() == DateOrder.NONE && digits.length() != COMPACT_DATE_DIGITS) {
            throw digits.length() < COMPACT_DATE_DIGITS ? ambiguous() : fields.malformed();
        }
        fields.setYear(integer(digits.substring(0, year)), year);
        fields.set(Field.MONTH, integer(digits.substring(year, year + 2)));
        fields.set(Field.DAY, integer(digits.substring(year + 2)));
    }

    private void compactClock(String number) {
        String digits = whole(number);
        if (digits.length() != 4 && digits.length() != 6) {
            throw fields.malformed();
        }
        long value = integer(digits) * (digits.length() == 4 ? 100 : 1);
        fields.setClock(value / 10_000, value / 100 % 100, value % 100 * Interval.SECOND + micros(number));
    }

    private void clock(String part) {
        Matcher clock = CLOCK.matcher(part);
        if (!clock.matches()) {
            throw fields.malformed();
        }
        long first = integer(clock.group(1));
        long second = integer("0" + clock.group(2));
        if (clock.group(3) == null && clock.group(4) != null) {
            // Two fields with a fraction are minutes and seconds.
            fields.setClock(0, first, second * Interval.SECOND + micros(part));
        } else {
            long third = integer("0" + Objects.requireNonNullElse(clock.group(3), ""));
            fields.setClock(first, second, third * Interval.SECOND + micros(part));
        }
    }

    /** Reads the offset at the end of {@code 040506-08}, and returns what comes before it. */
    private String beforeOffset(String part) {
        int sign = part.indexOf('-');
        if (sign < 0) {
            throw fields.malformed();
        }
        offset(part.substring(sign));
        return part.substring(0, sign);
    }

    private void offset(String part) {
        ZoneOffset offset = NamedZone.offset(part);
        if (offset == null) {
            throw fields.malformed();
        }
        fields.setZone(NamedZone.of(offset));
    }

    private long integer(String digits) {
        if (digits.isEmpty() || !digits.chars().allMatch(c -> TimeToken.isDigit((char) c))) {
            throw fields.malformed();
        }
        double value = Double.parseDouble(digits);
        fields.requireRange(value <= Integer.MAX_VALUE);
        return (long) value;
    }

    private static String whole(String number) {
        return number.contains(".") ? number.substring(0, number.indexOf('.')) : number;
    }

    private static double fraction(String number) {
        return number.contains(".") ? Double.parseDouble("0" + number.substring(number.indexOf('.'))) : 0;
    }

    /** The fraction of a number of seconds, in microseconds. */
    private static long micros(String number) {
        return (long) Math.rint(fraction(number) * Interval.SECOND);
    }

    private SqlError ambiguous() {
        return fields.refused("can be read as more than one date");
    }
}
