package org.rethinksql.internal.function;

import static java.util.Map.entry;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A layout of a date and time, in the notation of PostgreSQL's to_char, MySQL's date_format or SQLite's strftime.
 *
 * @param asPostgresql whether it follows PostgreSQL even where that hides a mistake in the layout or the text
 */
record DatePattern(List<Part> parts, boolean asPostgresql) {
    sealed interface Part {}

    record Literal(String text, boolean quoted) implements Part {}

    /** FX, which makes every character of the layout stand for exactly one of the text. */
    record FixedWidths() implements Part {}

    /** A field. The case of its pattern letters decides the case of a month's or day's name. */
    record Field(DateField field, String letters, boolean padded, boolean ordinal) implements Part {}

    /** The zone, by one of to_char's words for it, or strftime's seconds since 1970. */
    record Zone(String word, boolean padded) implements Part {}

    private static final Map<String, DateField> POSTGRES = Map.ofEntries(
            entry("YYYY", DateField.YEAR),
            entry("YY", DateField.YEAR_OF_CENTURY),
            entry("Y,YYY", DateField.YEAR_WITH_COMMA),
            entry("YYY", DateField.YEAR_OF_MILLENNIUM),
            entry("Y", DateField.YEAR_OF_DECADE),
            entry("CC", DateField.CENTURY),
            entry("IYYY", DateField.ISO_YEAR),
            entry("IYY", DateField.ISO_YEAR_OF_MILLENNIUM),
            entry("IY", DateField.ISO_YEAR_OF_CENTURY),
            entry("I", DateField.ISO_YEAR_OF_DECADE),
            entry("Q", DateField.QUARTER),
            entry("MM", DateField.MONTH),
            entry("MONTH", DateField.MONTH_NAME),
            entry("MON", DateField.MONTH_ABBREVIATION),
            entry("RM", DateField.ROMAN_MONTH),
            entry("IW", DateField.ISO_WEEK),
            entry("WW", DateField.ALIGNED_WEEK),
            entry("W", DateField.WEEK_OF_MONTH),
            entry("DD", DateField.DAY),
            entry("DDD", DateField.DAY_OF_YEAR),
            entry("IDDD", DateField.ISO_DAY_OF_YEAR),
            entry("J", DateField.JULIAN_DAY),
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
            entry("US", DateField.MICROSECOND),
            entry("FF1", DateField.FRACTION_1),
            entry("FF2", DateField.FRACTION_2),
            entry("FF3", DateField.FRACTION_3),
            entry("FF4", DateField.FRACTION_4),
            entry("FF5", DateField.FRACTION_5),
            entry("FF6", DateField.FRACTION));

    /** Every word of a layout as a regular expression, with the longest first. */
    private static final String WORDS = Stream.concat(
                    POSTGRES.keySet().stream(), Stream.of("TZ", "TZH", "TZM", "OF", "FX"))
            .sorted(Comparator.comparing(String::length).reversed())
            .map(word -> word.replace(".", "\\."))
            .collect(Collectors.joining("|"));

    /** PostgreSQL knows a word only in capitals or in small letters, and a name with a first capital too. */
    private static final Pattern EXACT_PART =
            part("(?:FM|TM|fm|tm)?", WORDS + "|" + WORDS.toLowerCase(Locale.ROOT), "Month|Mon|Day|Dy", "TH|th", 0);

    /** It also matches Oracle's FF7 to FF9, so that they can be refused. */
    private static final Pattern LOOSE_PART = part("(?:FM|TM)*", WORDS, "FF[07-9]", "TH", Pattern.CASE_INSENSITIVE);

    /** What each letter after a % stands for, in PostgreSQL's notation. */
    private static final String MYSQL =
            "Y=YYYY|y=YY|x=IYYY|m=MM|c=FMMM|M=FMMonth|b=Mon|v=IW|d=DD|e=FMDD|D=FMDDth|j=DDD|W=FMDay"
                    + "|a=Dy|H=HH24|k=FMHH24|h=HH|I=HH|l=FMHH|p=AM|i=MI|S=SS|s=SS|f=US|T=HH24:MI:SS|r=HH:MI:SS AM|%=%";

    private static final String SQLITE = "Y=YYYY|G=IYYY|m=MM|V=IW|d=DD|j=DDD|u=ID|H=HH24|I=HH|p=AM|M=MI|S=SS|f=SS.MS"
            + "|F=YYYY-MM-DD|T=HH24:MI:SS|R=HH24:MI|%=%";

    /** Matches a word with its modifiers, quoted text, or one other character. */
    private static Pattern part(String prefixes, String words, String otherWords, String ordinal, int flags) {
        return Pattern.compile(
                "(?<prefixes>" + prefixes + ")(?<word>" + otherWords + "|" + words + ")(?:(?<ordinal>" + ordinal
                        + ")|SP)?" + "|\"(?<quoted>(?:[^\"\\\\]|\\\\.)*+)\"?|(?<unused>FM|TM|fm|tm)|\\\\\"|.",
                flags | Pattern.DOTALL);
    }

    static DatePattern postgres(String pattern, boolean asPostgresql) {
        List<Part> parts = new ArrayList<>();
        Matcher part = (asPostgresql ? EXACT_PART : LOOSE_PART).matcher(pattern);
        while (part.find()) {
            String quoted = part.group("quoted");
            if (part.group("word") != null) {
                parts.add(word(part.group("word"), part.group("prefixes"), part.group("ordinal")));
            } else if (quoted != null) {
                parts.add(new Literal(quoted.replaceAll("(?s)\\\\(.)", "$1"), true));
            } else if (part.group("unused") == null || !asPostgresql) {
                parts.add(new Literal(part.group().replace("\\\"", "\""), false));
            }
        }
        return new DatePattern(parts, asPostgresql);
    }

    private static Part word(String letters, String prefixes, @Nullable String ordinal) {
        String word = letters.toUpperCase(Locale.ROOT);
        DateField field = POSTGRES.get(word);
        // TM asks for a name in the user's language, which is always English here, and drops its padding.
        boolean isName = field != null && !field.names().isEmpty() && field != DateField.ROMAN_MONTH;
        boolean padded =
                isName ? prefixes.isEmpty() : !prefixes.toUpperCase(Locale.ROOT).contains("FM");
        if (field != null) {
            boolean numbered = ordinal != null && field.names().isEmpty();
            return new Field(field, ordinal != null && numbered ? ordinal : letters, padded, numbered);
        } else if (word.startsWith("FF")) {
            throw Call.invalid("The date pattern " + letters + " is not supported. Put plain text in double quotes");
        }
        return word.equals("FX") ? new FixedWidths() : new Zone(letters.equals("tz") ? letters : word, padded);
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
                        new Zone("EPOCH", true)));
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
                parts.add(new Literal(String.valueOf(c), false));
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
                                    .map(meaning -> postgres(meaning.substring(2), false)
                                            .parts())
                                    .orElseThrow(
                                            () -> Call.invalid("The date pattern %" + letter + " is not supported")));
        }
        return new DatePattern(parts, false);
    }
}
