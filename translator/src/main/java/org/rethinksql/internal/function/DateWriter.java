package org.rethinksql.internal.function;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.DatePattern.Field;
import org.rethinksql.internal.function.DatePattern.Literal;
import org.rethinksql.internal.function.DatePattern.Part;
import org.rethinksql.internal.function.DatePattern.Zone;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.TimeText;
import org.rethinksql.internal.value.Times;

/** Writes a date, a timestamp or an interval by a {@link DatePattern}. */
final class DateWriter {
    /** The abbreviations of the IANA database. For any other zone it writes the offset, where Java makes up letters. */
    private static final Pattern IANA_ABBREVIATION = Pattern.compile(
            "(?:A[CEKW]?|[CEHIJKMNP]|NZ)[SD]T|[CEMW]ES?T|[CEW]AT|BST|ChST|GMT|HKS?T|MS[KD]|PKS?T|SA?ST|UTC|WIB|WITA?");

    /** For these zones Java's abbreviation is one that the IANA database gives only to others. */
    private static final Pattern MISNAMED_ZONE = Pattern.compile(
            ".*/(?:Aden|Amman|Baghdad|Bahrain|Bougainville|Casablanca|Casey|Colombo|Damascus|El_Aaiun|Kuwait|Minsk|Pitcairn|Qatar|Riyadh|Troll|Windhoek)");

    private static final List<String> ORDINAL_ENDINGS = List.of("th", "st", "nd", "rd");

    private DateWriter() {}

    /** Returns null for an infinite value. */
    static @Nullable String write(DatePattern pattern, Object value, ZoneId zone) {
        if (Times.isInfinite(value)) {
            return null;
        }
        LocalDateTime time = value instanceof Interval ? null : Times.local(value, zone);
        StringBuilder text = new StringBuilder();
        for (Part part : pattern.parts()) {
            if (part instanceof Literal literal) {
                text.append(literal.text());
            } else if (part instanceof Field field) {
                text.append(
                        time == null
                                ? field(field, (Interval) value)
                                : field(field, field.field().of(time)));
            } else if (part instanceof Zone word) {
                if (time == null) {
                    throw new SqlError(SqlState.INVALID_DATETIME, "An INTERVAL or a TIME has no time zone");
                }
                ZonedDateTime zoned = value instanceof OffsetDateTime instant
                        ? instant.atZoneSameInstant(zone)
                        : time.atZone(value instanceof LocalDate ? zone : ZoneOffset.UTC);
                boolean unnamed = value instanceof LocalDateTime && word.word().equalsIgnoreCase("TZ");
                text.append(unnamed ? "" : zone(word, zoned, pattern.asPostgresql()));
            }
        }
        return text.toString();
    }

    private static String field(Field part, Interval interval) {
        DateField field = part.field();
        boolean blank = (field == DateField.QUARTER && interval.months() % 12 == 0)
                || (field == DateField.ROMAN_MONTH && interval.months() == 0);
        return blank ? "" : field(part, field.of(interval));
    }

    private static String field(Field part, long value) {
        DateField field = part.field();
        if (!field.names().isEmpty()) {
            String name = inCase(field.names().get((int) value - 1), part.letters());
            return part.padded() ? Text.pad(name, field.width(), " ", false) : name;
        }
        String number;
        if (field == DateField.YEAR_WITH_COMMA) {
            number = value / 1000 + "," + padded(value % 1000, 3);
        } else if (field.plain() == DateField.FRACTION || field == DateField.MILLISECOND) {
            number = padded(value, field.width());
        } else if (!part.padded() || field == DateField.SECOND_OF_DAY) {
            number = Long.toString(value);
        } else {
            // The sign of an interval's days takes the place of a digit.
            boolean signIsExtra = value < 0
                    && field != DateField.DAY
                    && field != DateField.DAY_OF_YEAR
                    && field != DateField.ALIGNED_WEEK;
            number = padded(value, field.width() + (signIsExtra ? 1 : 0));
        }
        long last = Math.abs(value % 100);
        int ending = last / 10 == 1 || last % 10 > 3 ? 0 : (int) (last % 10);
        return part.ordinal() ? number + inCase(ORDINAL_ENDINGS.get(ending), part.letters()) : number;
    }

    private static String padded(long value, int width) {
        String sign = value < 0 ? "-" : "";
        String digits = Long.toString(Math.abs(value));
        return sign + "0".repeat(Math.max(0, width - sign.length() - digits.length())) + digits;
    }

    private static String zone(Zone part, ZonedDateTime time, boolean asPostgresql) {
        int minutes = Math.abs(time.getOffset().getTotalSeconds()) / 60;
        String sign = time.getOffset().getTotalSeconds() < 0 ? "-" : "+";
        return switch (part.word()) {
            case "OF" ->
                sign
                        + padded(minutes / 60, part.padded() ? 2 : 1)
                        + (minutes % 60 == 0 ? "" : ":" + padded(minutes % 60, 2));
            case "TZH" -> sign + padded(minutes / 60, 2);
            case "TZM" -> padded(minutes % 60, 2);
            case "tz" -> Text.lower(abbreviation(time, asPostgresql));
            case "EPOCH" -> Long.toString(time.toEpochSecond());
            default -> abbreviation(time, asPostgresql);
        };
    }

    private static String abbreviation(ZonedDateTime time, boolean asPostgresql) {
        if (time.getZone().equals(ZoneOffset.UTC)) {
            return "UTC";
        }
        String name = DateTimeFormatter.ofPattern("zzz", Locale.US).format(time);
        if (!asPostgresql) {
            return name;
        } else if (time.getZone() instanceof ZoneOffset offset) {
            return TimeText.offset(offset);
        }
        ZoneRules rules = time.getZone().getRules();
        if (!rules.isFixedOffset() && rules.previousTransition(time.toInstant().plusNanos(1)) == null) {
            return "LMT";
        }
        String letters = name.replaceFirst("^HA", "H");
        return IANA_ABBREVIATION.matcher(letters).matches()
                        && !MISNAMED_ZONE.matcher(time.getZone().getId()).matches()
                ? letters
                : TimeText.offset(time.getOffset()).replace(":", "");
    }

    private static String inCase(String name, String letters) {
        if (Character.isLowerCase(letters.charAt(0))) {
            return name.toLowerCase(Locale.ROOT);
        }
        return Character.isLowerCase(letters.charAt(1)) ? name : name.toUpperCase(Locale.ROOT);
    }
}
