package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Time;
import org.rethinksql.internal.embedded.store.Range;

/** Terms on times. */
final class TimeTerms {
    private static final Pattern ISO_8601 = Pattern.compile("(\\d{4})(?:-?(\\d\\d)(?:-?(\\d\\d))?)?"
            + "(?:T(\\d\\d)(?::?(\\d\\d)(?::?(\\d\\d)(\\.\\d+)?)?)?(Z|[+-].*)?)?");
    private static final DateTimeFormatter SECONDS = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss", Locale.ROOT);

    private TimeTerms() {}

    static void define(Terms terms) {
        terms.add(TermType.NOW, 0, 0, call -> call.context().now()).effect(Definition.Effect.CLOCK);
        terms.add(TermType.EPOCH_TIME, 1, 1, call -> new Time(call.number(0), Time.UTC));
        terms.add(TermType.TIME, 4, 7, TimeTerms::fromParts);
        terms.add(TermType.ISO8601, 1, 1, TimeTerms::parse).options("default_timezone");
        terms.add(TermType.TO_ISO8601, 1, 1, call -> format(time(call, 0)));
        terms.add(TermType.TO_EPOCH_TIME, 1, 1, call -> time(call, 0).epochSeconds());
        terms.add(TermType.TIMEZONE, 1, 1, call -> time(call, 0).timezone());
        terms.add(TermType.IN_TIMEZONE, 2, 2, call -> new Time(time(call, 0).epochSeconds(), call.string(1)));
        terms.add(TermType.DATE, 1, 1, call -> midnight(time(call, 0)));
        terms.add(TermType.DURING, 3, 3, TimeTerms::during).options("left_bound", "right_bound");
        part(terms, TermType.YEAR, LocalDateTime::getYear);
        part(terms, TermType.MONTH, LocalDateTime::getMonthValue);
        part(terms, TermType.DAY, LocalDateTime::getDayOfMonth);
        part(terms, TermType.DAY_OF_WEEK, local -> local.getDayOfWeek().getValue());
        part(terms, TermType.DAY_OF_YEAR, LocalDateTime::getDayOfYear);
        part(terms, TermType.HOURS, LocalDateTime::getHour);
        part(terms, TermType.MINUTES, LocalDateTime::getMinute);
        part(terms, TermType.SECONDS, local -> local.toLocalTime().toNanoOfDay() % 60_000_000_000L / 1e9);
        part(terms, TermType.TIME_OF_DAY, local -> local.toLocalTime().toNanoOfDay() / 1e9);
        for (DayOfWeek day : DayOfWeek.values()) {
            terms.add(TermType.valueOf(day.name()), 0, 0, call -> (double) day.getValue());
        }
        for (Month month : Month.values()) {
            terms.add(TermType.valueOf(month.name()), 0, 0, call -> (double) month.getValue());
        }
    }

    private static void part(Terms terms, TermType type, ToDoubleFunction<LocalDateTime> part) {
        terms.add(type, 1, 1, call -> part.applyAsDouble(time(call, 0).local()));
    }

    private static Time time(Call call, int position) {
        Object datum = call.datum(position);
        if (datum instanceof Time time) {
            return time;
        }
        throw ReqlError.logic("Not a TIME pseudotype: `" + DatumText.pretty(datum) + "`.");
    }

    private static Time midnight(Time time) {
        return Time.midnight(time.local().toLocalDate(), time.timezone());
    }

    private static Object during(Call call) {
        Time time = time(call, 0);
        return new Range(time(call, 1), call.isClosed("left_bound"), time(call, 2), call.isClosed("right_bound"))
                .contains(time);
    }

    private static Object fromParts(Call call) {
        if (call.count() != 4 && call.count() != 7) {
            throw ReqlError.logic("Got " + call.count() + " arguments to TIME (expected 4 or 7).");
        }
        double seconds = call.count() == 4 ? 0 : call.integer(3) * 3600.0 + call.integer(4) * 60.0 + call.number(5);
        return at(call.integer(0), call.integer(1), call.integer(2), seconds, call.string(call.count() - 1));
    }

    private static Time at(long year, long month, long day, double seconds, String timezone) {
        if (year < 1400 || year > 9999) {
            throw ReqlError.logic("Error in time logic: Year is out of valid range: 1400..9999.");
        }
        try {
            LocalDate date = LocalDate.of((int) year, Math.toIntExact(month), Math.toIntExact(day));
            return new Time(Time.midnight(date, timezone).epochSeconds() + seconds, timezone);
        } catch (DateTimeException | ArithmeticException e) {
            throw ReqlError.logic("Error in time logic: " + e.getMessage() + ".");
        }
    }

    private static Object parse(Call call) {
        Matcher text = ISO_8601.matcher(call.string(0));
        if (!text.matches()) {
            throw ReqlError.logic("Invalid date string `" + call.string(0) + "`.");
        }
        String timezone = text.group(8) != null ? text.group(8) : call.text("default_timezone", "");
        if (timezone.isEmpty()) {
            throw ReqlError.logic("ISO 8601 string has no time zone, and no default time zone was provided.");
        }
        double seconds = group(text, 4, 0) * 3600 + group(text, 5, 0) * 60 + group(text, 6, 0) + group(text, 7, 0);
        return at((long) group(text, 1, 0), (long) group(text, 2, 1), (long) group(text, 3, 1), seconds, timezone);
    }

    private static double group(Matcher text, int group, double fallback) {
        return text.group(group) == null ? fallback : Double.parseDouble(text.group(group));
    }

    private static String format(Time time) {
        LocalDateTime local = time.local();
        int millis = local.get(ChronoField.MILLI_OF_SECOND);
        return SECONDS.format(local)
                + (millis == 0 ? "" : String.format(Locale.ROOT, ".%03d", millis))
                + time.timezone();
    }
}
