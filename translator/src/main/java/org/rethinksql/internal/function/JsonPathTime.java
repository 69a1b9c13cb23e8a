package org.rethinksql.internal.function;

import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.format.SignStyle;
import java.time.format.TextStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.JsonPath.Mismatch;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Values;

/** An item that the method {@code datetime} of a {@link JsonPath} gives: a date, or a time or timestamp with or without an offset. */
record JsonPathTime(Temporal value) {
    private static final Pattern TEMPLATE_PART = Pattern.compile(
            "(?is)TZH:TZM|TZH|YYYY|YY|MM|MONTH|MON|DD|HH24|HH12|HH|MI|SS|MS|US|FF[1-6]|AM|PM|\"[^\"]*\"|.");

    private static final List<DateTimeFormatter> ISO_FORMATS = Stream.concat(
                    Stream.of("YYYY-MM-DD"),
                    Stream.of("", "YYYY-MM-DD ", "YYYY-MM-DD\"T\"")
                            .flatMap(date -> Stream.of(date + "HH24:MI:SS", date + "HH24:MI:SS.US"))
                            .flatMap(time -> Stream.of(time, time + "TZH:TZM")))
            .map(JsonPathTime::format)
            .toList();

    /** The method. Without a template it reads the ISO 8601 forms. */
    static JsonPath.Step method(@Nullable String template) {
        List<DateTimeFormatter> formats = template == null ? ISO_FORMATS : List.of(format(template));
        return (item, context, found) -> context.unwrapped(item).forEach(each -> found.accept(read(each, formats)));
    }

    private static JsonPathTime read(@Nullable Object item, List<DateTimeFormatter> formats) {
        if (item instanceof OffsetDateTime stored) {
            return new JsonPathTime(stored);
        }
        String text = item instanceof String given ? given.strip() : "";
        for (DateTimeFormatter format : text.isEmpty() ? List.<DateTimeFormatter>of() : formats) {
            ParsePosition position = new ParsePosition(0);
            if (format.parseUnresolved(text, position) != null && position.getIndex() == text.length()) {
                try {
                    return new JsonPathTime(resolved(format.parse(text)));
                } catch (DateTimeException outOfRange) {
                    break;
                }
            }
        }
        throw new Mismatch(
                item instanceof String && formats.size() == 1 ? SqlState.INVALID_DATETIME : SqlState.JSON_PATH_DATETIME,
                Values.excerpt(new Json(JsonPath.datum(item))) + " is not a date or a time of that form");
    }

    /** A month or a day that the template lacks is the first. */
    private static Temporal resolved(TemporalAccessor fields) {
        LocalDate date = fields.query(TemporalQueries.localDate());
        if (date == null && fields.isSupported(ChronoField.YEAR)) {
            date = LocalDate.of(
                    fields.get(ChronoField.YEAR),
                    fields.isSupported(ChronoField.MONTH_OF_YEAR) ? fields.get(ChronoField.MONTH_OF_YEAR) : 1,
                    fields.isSupported(ChronoField.DAY_OF_MONTH) ? fields.get(ChronoField.DAY_OF_MONTH) : 1);
        }
        ZoneOffset offset = fields.query(TemporalQueries.offset());
        if (date != null
                && fields.query(TemporalQueries.localTime()) == null
                && !fields.isSupported(ChronoField.HOUR_OF_AMPM)) {
            return date;
        }
        LocalTime time = LocalTime.from(fields);
        if (date == null) {
            return offset == null ? time : time.atOffset(offset);
        }
        return offset == null ? date.atTime(time) : date.atTime(time).atOffset(offset);
    }

    private static DateTimeFormatter format(String template) {
        DateTimeFormatterBuilder format = new DateTimeFormatterBuilder().parseCaseInsensitive();
        List<String> parts = TEMPLATE_PART
                .matcher(template)
                .results()
                .map(MatchResult::group)
                .toList();
        for (int i = 0; i < parts.size(); i++) {
            String part = parts.get(i).toUpperCase(Locale.ROOT);
            // A number beside another has all its digits.
            boolean packed = (i + 1 < parts.size() && parts.get(i + 1).matches("(?i)[YDHSUF].+|M[MIS]"))
                    || (i > 0 && Character.isLetter(parts.get(i - 1).charAt(0)));
            switch (part) {
                case "YYYY" -> number(format, ChronoField.YEAR, packed ? 4 : 1, packed ? 4 : 9);
                case "YY" -> format.appendValueReduced(ChronoField.YEAR, 2, 2, 1970);
                case "MM" -> number(format, ChronoField.MONTH_OF_YEAR, packed ? 2 : 1, 2);
                case "MON", "MONTH" ->
                    format.appendText(ChronoField.MONTH_OF_YEAR, part.equals("MON") ? TextStyle.SHORT : TextStyle.FULL);
                case "DD" -> number(format, ChronoField.DAY_OF_MONTH, packed ? 2 : 1, 2);
                case "HH24" -> number(format, ChronoField.HOUR_OF_DAY, packed ? 2 : 1, 2);
                case "HH", "HH12" -> number(format, ChronoField.CLOCK_HOUR_OF_AMPM, packed ? 2 : 1, 2);
                case "MI" -> number(format, ChronoField.MINUTE_OF_HOUR, packed ? 2 : 1, 2);
                case "SS" -> number(format, ChronoField.SECOND_OF_MINUTE, packed ? 2 : 1, 2);
                case "MS", "US", "FF1", "FF2", "FF3", "FF4", "FF5", "FF6" ->
                    format.appendFraction(
                            ChronoField.NANO_OF_SECOND,
                            1,
                            part.equals("MS") ? 3 : part.equals("US") ? 6 : part.charAt(2) - '0',
                            false);
                case "AM", "PM" -> format.appendText(ChronoField.AMPM_OF_DAY);
                case "TZH", "TZH:TZM" ->
                    format.optionalStart()
                            .appendLiteral(' ')
                            .optionalEnd()
                            .appendOffset(part.equals("TZH") ? "+H" : "+H:mm", "Z");
                default ->
                    format.parseCaseSensitive()
                            .appendLiteral(literal(parts.get(i), template))
                            .parseCaseInsensitive();
            }
        }
        if (parts.stream().anyMatch(part -> part.matches("(?i)HH(12)?"))) {
            format.parseDefaulting(ChronoField.AMPM_OF_DAY, 0);
        }
        return format.toFormatter(Locale.US).withResolverStyle(ResolverStyle.STRICT);
    }

    private static void number(DateTimeFormatterBuilder format, ChronoField field, int least, int most) {
        format.appendValue(field, least, most, SignStyle.NOT_NEGATIVE);
    }

    private static String literal(String part, String template) {
        if (part.length() == 1 && "-./,':; ".indexOf(part.charAt(0)) < 0) {
            throw SqlError.unsupported("The datetime template " + Values.excerpt(template));
        }
        return part.replace("\"", "");
    }

    /** What the method {@code type} gives. */
    String type() {
        return value instanceof LocalDate
                ? "date"
                : (hasDate() ? "timestamp" : "time") + (hasOffset() ? " with" : " without") + " time zone";
    }

    private boolean hasDate() {
        return value.isSupported(ChronoField.EPOCH_DAY);
    }

    private boolean hasOffset() {
        return value.isSupported(ChronoField.OFFSET_SECONDS);
    }

    /** The order of two items, or null if only one has a date. {@code zone} is null unless a {@code _tz} function runs. */
    static @Nullable Integer compare(JsonPathTime a, JsonPathTime b, @Nullable ZoneId zone) {
        if (a.hasDate() != b.hasDate()) {
            return null;
        } else if (zone == null && a.hasOffset() != b.hasOffset()) {
            throw new SqlError(
                    SqlState.UNSUPPORTED,
                    "Comparing a " + a.type() + " with a " + b.type()
                            + " needs a time zone. Use the function whose name ends in _tz");
        }
        ZoneId assumed = zone != null && a.hasOffset() != b.hasOffset() ? zone : ZoneOffset.UTC;
        if (a.hasDate()) {
            return a.moment(assumed).toInstant().compareTo(b.moment(assumed).toInstant());
        }
        OffsetTime x = a.time(assumed);
        OffsetTime y = b.time(assumed);
        // Of two times at one instant, PostgreSQL puts the more eastern first.
        return x.isEqual(y) ? x.getOffset().compareTo(y.getOffset()) : x.compareTo(y);
    }

    private OffsetDateTime moment(ZoneId zone) {
        return value instanceof OffsetDateTime moment ? moment : Times.inZone(Times.local(value, zone), zone);
    }

    private OffsetTime time(ZoneId zone) {
        return value instanceof OffsetTime time
                ? time
                : ((LocalTime) value).atOffset(OffsetDateTime.now(zone).getOffset());
    }

    /** The string that stands for this item in a result. */
    String text() {
        if (value instanceof LocalDate) {
            return value.toString();
        }
        return (hasDate() ? LocalDate.from(value) + "T" : "")
                + DateTimeFormatter.ISO_LOCAL_TIME.format(value)
                + (hasOffset() ? ZoneOffset.from(value).getId().replace("Z", "+00:00") : "");
    }
}
