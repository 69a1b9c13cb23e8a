package org.rethinksql.internal.function;

import static java.util.Map.entry;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rethinksql.internal.value.TimeText;
import org.rethinksql.internal.value.Times;

/** A layout of a date and time, in the notation of PostgreSQL's to_char, MySQL's date_format or SQLite's strftime. */
record DatePattern(List<Part> parts) {
    sealed interface Part {}

    record Literal(String text) implements Part {}

    /** A field. The case of its pattern letters decides the case of a month's or day's name. */
    record Field(DateField field, String letters, boolean padded, boolean ordinal) implements Part {}

    /** The zone, by one of to_char's words for it, or strftime's seconds since 1970. */
    record Zone(String word) implements Part {}

    private static final Map<String, DateField> POSTGRES = Map.ofEntries(
            entry("YYYY", DateField.YEAR),
            entry("YY", DateField.YEAR_OF_CENTURY),
            entry("CC", DateField.CENTURY),
            entry("IYYY", DateField.ISO_YEAR),
            entry("Q", DateField.QUARTER),
            entry("MM", DateField.MONTH),
            entry("MONTH", DateField.MONTH_NAME),
            entry("MON", DateField.MONTH_ABBREVIATION),
            entry("IW", DateField.ISO_WEEK),
            entry("WW", DateField.ALIGNED_WEEK),
            entry("W", DateField.WEEK_OF_MONTH),
            entry("DD", DateField.DAY),
            entry("DDD", DateField.DAY_OF_YEAR),
            entry("DAY", DateField.DAY_NAME),
            entry("DY", DateField.DAY_ABBREVIATION),
            entry("ID", DateField.ISO_WEEKDAY),
            entry("D", DateField.WEEKDAY_FROM_1),
            entry("HH24", DateField.HOUR),
            entry("HH12", DateField.HOUR_OF_HALF),
            entry("HH", DateField.HOUR_OF_HALF),
            entry("AM", DateField.HALF_OF_DAY),
            entry("PM", DateField.HALF_OF_DAY),
            entry("A.M.", DateField.DOTTED_HALF_OF_DAY),
            entry("P.M.", DateField.DOTTED_HALF_OF_DAY),
            entry("AD", DateField.ERA),
            entry("BC", DateField.ERA),
            entry("A.D.", DateField.DOTTED_ERA),
            entry("B.C.", DateField.DOTTED_ERA),
            entry("MI", DateField.MINUTE),
            entry("SS", DateField.SECOND),
            entry("SSSS", DateField.SECOND_OF_DAY),
            entry("SSSSS", DateField.SECOND_OF_DAY),
            entry("MS", DateField.MILLISECOND),
            entry("FF3", DateField.MILLISECOND),
            entry("US", DateField.MICROSECOND),
            entry("FF6", DateField.MICROSECOND));

    /**
     * Matches quoted text, a pattern word with its modifiers, or one other character. It also matches unsupported
     * words, so that they can be rejected.
     */
    private static final Pattern POSTGRES_PART = Pattern.compile(
            "\"((?:[^\"\\\\]|\\\\.)*+)\"?|((?:FM|TM|FX)*)"
                    + "(Y,YYY|Y{1,4}|IY{1,3}|IDDD|I[WD]?|CC|Q|MONTH|MON|M[MIS]|WW?|DAY|DY|D{1,3}|HH(?:24|12)?|[AP]M|S{4,5}|SS|US|FF\\d"
                    + "|TZ[HM]?|OF|J|RM|BC|AD|B\\.C\\.|A\\.D\\.|[AP]\\.M\\.)(?:(TH)|SP)?|\\\\\"|.",
            Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

    /** What each letter after a % stands for, in PostgreSQL's notation. */
    private static final String MYSQL =
            "Y=YYYY|y=YY|x=IYYY|m=MM|c=FMMM|M=FMMonth|b=Mon|v=IW|d=DD|e=FMDD|D=FMDDth|j=DDD|W=FMDay"
                    + "|a=Dy|H=HH24|k=FMHH24|h=HH|I=HH|l=FMHH|p=AM|i=MI|S=SS|s=SS|f=US|T=HH24:MI:SS|r=HH:MI:SS AM|%=%";

    private static final String SQLITE = "Y=YYYY|G=IYYY|m=MM|V=IW|d=DD|j=DDD|u=ID|H=HH24|I=HH|p=AM|M=MI|S=SS|f=SS.MS"
            + "|F=YYYY-MM-DD|T=HH24:MI:SS|R=HH24:MI|%=%";

    static DatePattern postgres(String pattern) {
        List<Part> parts = new ArrayList<>();
        Matcher part = POSTGRES_PART.matcher(pattern);
        while (part.find()) {
            String letters = part.group(3);
            String word = letters == null ? "" : letters.toUpperCase(Locale.ROOT);
            DateField field = POSTGRES.get(word);
            if (field != null) {
                String ordinal = part.group(4);
                boolean padded = !part.group(2).toUpperCase(Locale.ROOT).matches(".*[FT]M.*");
                parts.add(new Field(
                        field,
                        ordinal == null || !field.names().isEmpty() ? letters : ordinal,
                        padded,
                        ordinal != null));
            } else if (word.startsWith("TZ") || word.equals("OF")) {
                parts.add(new Zone(letters.equals("tz") ? letters : word));
            } else if (letters != null) {
                throw Call.invalid(
                        "The date pattern " + letters + " is not supported. Put plain text in double quotes");
            } else {
                parts.add(new Literal(
                        part.group(1) == null
                                ? part.group().replace("\\\"", "\"")
                                : part.group(1).replaceAll("\\\\(.)", "$1")));
            }
        }
        return new DatePattern(parts);
    }

    static DatePattern mysql(String pattern) {
        return percent(
                pattern, MYSQL, Map.of('U', number(DateField.SUNDAY_WEEK), 'w', number(DateField.WEEKDAY_FROM_0)));
    }

    static DatePattern sqlite(String pattern) {
        return percent(
                pattern,
                SQLITE,
                Map.of(
                        'U',
                        number(DateField.SUNDAY_WEEK),
                        'W',
                        number(DateField.MONDAY_WEEK),
                        'w',
                        number(DateField.WEEKDAY_FROM_0),
                        's',
                        new Zone("EPOCH")));
    }

    private static Part number(DateField field) {
        return new Field(field, "", true, false);
    }

    private static DatePattern percent(String pattern, String meanings, Map<Character, Part> others) {
        List<Part> parts = new ArrayList<>();
        int at = 0;
        while (at < pattern.length()) {
            char c = pattern.charAt(at++);
            if (c != '%' || at == pattern.length()) {
                parts.add(new Literal(String.valueOf(c)));
                continue;
            }
            char letter = pattern.charAt(at++);
            Part other = others.get(letter);
            parts.addAll(
                    other != null
                            ? List.of(other)
                            : Text.split(meanings, "|").stream()
                                    .filter(meaning -> meaning.charAt(0) == letter)
                                    .findFirst()
                                    .map(meaning ->
                                            postgres(meaning.substring(2)).parts())
                                    .orElseThrow(
                                            () -> Call.invalid("The date pattern %" + letter + " is not supported")));
        }
        return new DatePattern(parts);
    }

    String format(Object value, ZoneId zone) {
        LocalDateTime time = Times.local(value, zone);
        StringBuilder text = new StringBuilder();
        for (Part part : parts) {
            if (part instanceof Literal literal) {
                text.append(literal.text());
            } else if (part instanceof Field field) {
                text.append(format(field, time));
            } else if (part instanceof Zone word) {
                ZonedDateTime zoned = value instanceof OffsetDateTime instant
                        ? instant.atZoneSameInstant(zone)
                        : time.atZone(value instanceof LocalDate ? zone : ZoneOffset.UTC);
                text.append(
                        value instanceof LocalDateTime && word.word().equalsIgnoreCase("TZ")
                                ? ""
                                : format(word, zoned));
            }
        }
        return text.toString();
    }

    private static String format(Field part, LocalDateTime time) {
        DateField field = part.field();
        if (!field.names().isEmpty()) {
            String name = inCase(field.name(time), part.letters());
            return part.padded() ? Text.pad(name, field.width(), " ", false) : name;
        }
        long value = field.of(time);
        String digits = Long.toString(Math.abs(value));
        boolean padded = part.padded() || field == DateField.MILLISECOND || field == DateField.MICROSECOND;
        String zeros =
                (value < 0 ? "-" : "") + (padded ? Text.repeat("0", (long) field.width() - digits.length()) : "");
        if (!part.ordinal()) {
            return zeros + digits;
        }
        int ending = value % 100 / 10 == 1 || value % 10 > 3 ? 0 : (int) (value % 10);
        return zeros + digits + inCase(List.of("th", "st", "nd", "rd").get(ending), part.letters());
    }

    private static String format(Zone part, ZonedDateTime time) {
        return switch (part.word()) {
            case "OF" -> TimeText.offset(time.getOffset());
            case "TZH" -> TimeText.offset(time.getOffset()).substring(0, 3);
            case "TZM" ->
                String.format(Locale.ROOT, "%02d", Math.abs(time.getOffset().getTotalSeconds()) / 60 % 60);
            case "tz" -> Text.lower(format(new Zone("TZ"), time));
            case "EPOCH" -> Long.toString(time.toEpochSecond());
            default ->
                time.getZone().equals(ZoneOffset.UTC)
                        ? "UTC"
                        : DateTimeFormatter.ofPattern("zzz", Locale.US).format(time);
        };
    }

    private static String inCase(String name, String letters) {
        if (Character.isLowerCase(letters.charAt(0))) {
            return name.toLowerCase(Locale.ROOT);
        }
        return Character.isLowerCase(letters.charAt(1)) ? name : name.toUpperCase(Locale.ROOT);
    }

    OffsetDateTime parse(String text, ZoneId zone) {
        return new DateReader(text).read(parts, zone);
    }
}
