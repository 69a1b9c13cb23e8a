package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAdjusters;
import java.time.temporal.WeekFields;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.IntervalText;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.NamedZone;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Unit;
import org.rethinksql.internal.value.Values;

/** Functions of dates, times and intervals. */
final class DateFunctions {
    private static final Pattern POSIX_ZONE =
            Pattern.compile("(?:UTC|GMT)?([+-]?)(\\d[\\d:]*)", Pattern.CASE_INSENSITIVE);
    private static final String NANOSECOND = "nanosecond";

    private DateFunctions() {}

    static void define(Registry registry) {
        parts(registry);
        truncation(registry);
        differences(registry);
        construction(registry);
        zones(registry);
        formats(registry);
    }

    private static void parts(Registry registry) {
        Registry.Scalar extract = registry.scalar("extract");
        Registry.Scalar datePart = registry.scalar("date_part");
        for (String type : List.of("moment", "time", "interval")) {
            extract.form("text, " + type + " -> decimal", c -> extract(c, c.value(1)));
            datePart.form(
                    "text, " + type + " -> double",
                    c -> extract(c, c.value(1) instanceof LocalDate ? c.local(1) : c.value(1))
                            .doubleValue());
        }
        registry.scalar("datepart")
                .form(
                        "text, moment -> int",
                        c -> sqlServerPart(c.cached(c.text(0), DateFunctions::sqlServerField), c.local(1)));
        part(registry.scalar("year"), LocalDateTime::getYear);
        part(registry.scalar("quarter"), time -> time.get(IsoFields.QUARTER_OF_YEAR));
        part(registry.scalar("month"), LocalDateTime::getMonthValue);
        part(registry.scalar("week", "weekofyear"), time -> time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR));
        part(registry.scalar("day", "dayofmonth"), LocalDateTime::getDayOfMonth);
        part(registry.scalar("dayofyear"), LocalDateTime::getDayOfYear);
        part(registry.scalar("dayofweek"), time -> time.get(WeekFields.SUNDAY_START.dayOfWeek()));
        part(registry.scalar("weekday"), time -> time.getDayOfWeek().getValue() - 1);
        for (String field : List.of("hour", "minute", "second")) {
            registry.scalar(field)
                    .form(
                            "time -> int",
                            c -> DateParts.extract(field, c.value(0), c.zone()).longValue())
                    .form(
                            "moment -> int",
                            c -> DateParts.extract(field, c.local(0), c.zone()).longValue());
        }
        registry.scalar("dayname").form("moment -> text", c -> DateField.DAY_NAME.name(c.local(0)));
        registry.scalar("monthname").form("moment -> text", c -> DateField.MONTH_NAME.name(c.local(0)));
    }

    private static void truncation(Registry registry) {
        registry.scalar("date_trunc", "datetrunc")
                .form("text, timestamp -> timestamp", c -> DateArithmetic.truncate(c.local(1), unit(c)))
                .form(
                        "text, date -> timestamptz",
                        c -> Times.inZone(DateArithmetic.truncate(c.local(1), unit(c)), c.zone()))
                .form(
                        "text, timestamptz, text? -> timestamptz",
                        c -> DateArithmetic.truncate(
                                instant(c, 1),
                                unit(c),
                                c.count() > 2 ? postgresZone(c.text(2)) : NamedZone.of(c.zone())))
                .form("text, interval -> interval", c -> DateArithmetic.truncate(c.interval(1), unit(c)));
        Registry.Computation bin = c -> DateArithmetic.bin(c.interval(0), (Temporal) c.value(1), (Temporal) c.value(2));
        registry.scalar("date_bin")
                .form("interval, timestamp, timestamp -> timestamp", bin)
                .form("interval, timestamptz, timestamptz -> timestamptz", bin);
        registry.scalar("date").form("moment -> date", c -> c.local(0).toLocalDate());
        registry.scalar("last_day", "eomonth")
                .form("moment -> date", c -> c.local(0).toLocalDate().with(TemporalAdjusters.lastDayOfMonth()));
        registry.scalar("justify_hours")
                .form("interval -> interval", c -> DateArithmetic.justify(c.interval(0), true, false));
        registry.scalar("justify_days")
                .form("interval -> interval", c -> DateArithmetic.justify(c.interval(0), false, true));
        registry.scalar("justify_interval")
                .form("interval -> interval", c -> DateArithmetic.justify(c.interval(0), true, true));
    }

    private static void differences(Registry registry) {
        Registry.Scalar dateAdd = registry.scalar("dateadd", "timestampadd");
        Registry.Scalar add = registry.scalar("date_add", "adddate");
        Registry.Scalar subtract = registry.scalar("date_sub", "subdate");
        for (String type : DateArithmetic.SHIFTABLE) {
            dateAdd.form("text, double, " + type + " -> " + type, DateFunctions::addUnits);
            add.form(type + ", interval -> " + type, c -> DateArithmetic.plus(c.value(0), c.interval(1), c.zone()));
            subtract.form(
                    type + ", interval -> " + type,
                    c -> DateArithmetic.plus(c.value(0), c.interval(1).negate(), c.zone()));
        }
        registry.scalar("datediff", "datediff_big")
                .form("moment, moment -> int", c -> DateArithmetic.boundaries(Unit.DAY, c.local(1), c.local(0)))
                .form("text, moment, moment -> bigint", c -> countUnits(c, false));
        registry.scalar("timestampdiff").form("text, moment, moment -> bigint", c -> countUnits(c, true));
        registry.scalar("age")
                .form("moment, moment -> interval", c -> DateArithmetic.age(c.local(0), c.local(1)))
                .form(
                        "moment -> interval",
                        c -> DateArithmetic.age(
                                SessionFunctions.now(c.environment(), 0)
                                        .toLocalDate()
                                        .atStartOfDay(),
                                c.local(0)));
    }

    private static void construction(Registry registry) {
        registry.scalar("make_date", "datefromparts").form("int, int, int -> date", DateFunctions::date);
        registry.scalar("make_time", "maketime")
                .form("int, int, double -> time", c -> DateArithmetic.time(c.integer(0), c.integer(1), c.real(2)));
        registry.scalar("make_timestamp")
                .form("int, int, int, int, int, double -> timestamp", DateFunctions::timestamp);
        registry.scalar("make_timestamptz")
                .form(
                        "int, int, int, int, int, double, text? -> timestamptz",
                        c -> c.count() > 6
                                ? NamedZone.of(c.text(6)).instant(timestamp(c))
                                : Times.inZone(timestamp(c), c.zone()));
        registry.scalar("make_interval")
                .form(
                        "int?, int?, int?, int?, int?, int?, double? -> interval",
                        c -> IntStream.range(0, c.count())
                                .mapToObj(i -> IntervalText.UNITS.get(i).times(c.decimal(i)))
                                .reduce(Interval.ZERO, Interval::plus));
        registry.scalar("from_unixtime").form("double -> timestamp", c -> Times.local(ofEpoch(c), c.zone()));
        registry.scalar("unix_timestamp")
                .form("-> bigint", c -> c.environment().now().toEpochMilli() / 1000)
                .form("timestamptz -> bigint", c -> ((OffsetDateTime) c.value(0)).toEpochSecond());
    }

    private static void zones(Registry registry) {
        registry.scalar("timezone")
                .form("text, timestamptz -> timestamp", c -> postgresZone(c).local(instant(c, 1)))
                .form("text, timestamp -> timestamptz", c -> postgresZone(c).instant(c.local(1)))
                .form("text, date -> timestamp", c -> postgresZone(c).local(instant(c, 1)))
                .form(
                        "interval, timestamptz -> timestamp",
                        c -> offset(c.interval(0)).local(instant(c, 1)))
                .form(
                        "interval, timestamp -> timestamptz",
                        c -> offset(c.interval(0)).instant(c.local(1)));
        registry.scalar("convert_tz")
                .form(
                        "moment, text, text -> timestamp",
                        c -> NamedZone.of(c.text(2))
                                .local(NamedZone.of(c.text(1)).instant(c.local(0))));
    }

    private static void formats(Registry registry) {
        Registry.Computation number =
                c -> c.cached(c.text(1), NumberPattern::new).format((Number) c.value(0));
        registry.scalar("to_char")
                .form(
                        "moment, text -> text",
                        c -> c.cached(c.text(1), DatePattern::postgres).format(c.value(0), c.zone()))
                .form(
                        "time, text -> text",
                        c -> c.cached(c.text(1), DatePattern::postgres)
                                .format(LocalDate.EPOCH.atTime((LocalTime) c.value(0)), c.zone()))
                .form("decimal, text -> text", number)
                .form("bigint, text -> text", number)
                .form("double, text -> text", number);
        registry.scalar("to_number")
                .form(
                        "text, text -> decimal",
                        c -> c.cached(c.text(1), NumberPattern::new).parse(c.text(0)));
        registry.scalar("to_date")
                .form(
                        "text, text -> date",
                        c -> c.cached(c.text(1), DatePattern::postgres)
                                .parse(c.text(0), ZoneOffset.UTC)
                                .toLocalDate());
        registry.scalar("to_timestamp")
                .form("double -> timestamptz", DateFunctions::ofEpoch)
                .form(
                        "text, text -> timestamptz",
                        c -> c.cached(c.text(1), DatePattern::postgres).parse(c.text(0), c.zone()));
        registry.scalar("date_format")
                .form(
                        "moment, text -> text",
                        c -> c.cached(c.text(1), DatePattern::mysql).format(c.value(0), c.zone()));
        registry.scalar("str_to_date")
                .form(
                        "text, text -> timestamp",
                        c -> c.cached(c.text(1), DatePattern::mysql)
                                .parse(c.text(0), ZoneOffset.UTC)
                                .toLocalDateTime());
        registry.scalar("strftime")
                .form(
                        "text, moment -> text",
                        c -> c.cached(c.text(0), DatePattern::sqlite).format(c.value(1), c.zone()));
    }

    private static void part(Registry.Scalar function, ToLongFunction<LocalDateTime> part) {
        function.form("moment -> int", c -> part.applyAsLong(c.local(0)));
    }

    private static BigDecimal extract(Call call, Object value) {
        return DateParts.extract(call.cached(call.text(0), DateParts::field), value, call.zone());
    }

    private static Unit unit(Call call) {
        return call.cached(call.text(0), DateFunctions::unit);
    }

    private static Unit unit(String word) {
        Unit unit = Unit.named(word);
        if (unit == null) {
            throw Call.invalid("Unknown unit of time " + Values.excerpt(word));
        }
        return unit;
    }

    /** Normalises a field name of DATEPART, DATEADD or DATEDIFF, where some abbreviations differ from PostgreSQL's. */
    private static String sqlServerField(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "m" -> "month";
            case "y", "dy", "dayofyear" -> "doy";
            case "w", "dw", "weekday" -> "weekday";
            case "iso_week", "isowk", "isoww" -> "iso_week";
            case "ns", NANOSECOND, "frac_second", "sql_tsi_frac_second" -> NANOSECOND;
            default -> DateParts.field(word);
        };
    }

    private static long sqlServerPart(String field, LocalDateTime time) {
        long nanos = time.toLocalTime().toNanoOfDay() % 1_000_000_000;
        return switch (field) {
            case "weekday" -> time.get(WeekFields.SUNDAY_START.dayOfWeek());
            case "week" -> time.get(WeekFields.SUNDAY_START.weekOfYear());
            case "iso_week" -> time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
            case "millisecond" -> nanos / 1_000_000;
            case "microsecond" -> nanos / 1000;
            case NANOSECOND -> nanos;
            default ->
                Numbers.checked(DateParts.extract(field, time, ZoneOffset.UTC).longValue(), Kind.INTEGER);
        };
    }

    private static Unit step(String field) {
        return switch (field) {
            case "doy", "weekday" -> Unit.DAY;
            case NANOSECOND -> Unit.MICROSECOND;
            default -> unit(field);
        };
    }

    private static Object addUnits(Call call) {
        String field = call.cached(call.text(0), DateFunctions::sqlServerField);
        BigDecimal amount = call.decimal(1).movePointLeft(field.equals(NANOSECOND) ? 3 : 0);
        return DateArithmetic.plus(call.value(2), step(field).times(amount), call.zone());
    }

    private static long countUnits(Call call, boolean whole) {
        String field = call.cached(call.text(0), DateFunctions::sqlServerField);
        Unit unit = step(field);
        LocalDateTime from = call.local(1);
        LocalDateTime to = call.local(2);
        if (unit.span().micros() > 0
                && (call.value(1) instanceof OffsetDateTime || call.value(2) instanceof OffsetDateTime)) {
            // Hours and smaller units count elapsed time, so a clock change does not affect them.
            to = from.plus(Duration.between(instant(call, 1), instant(call, 2)));
        }
        long count = whole ? DateArithmetic.wholeUnits(unit, from, to) : DateArithmetic.boundaries(unit, from, to);
        return Arithmetic.multiply(count, field.equals(NANOSECOND) ? 1000 : 1, Kind.BIGINT);
    }

    private static OffsetDateTime instant(Call call, int index) {
        return call.value(index) instanceof OffsetDateTime time ? time : Times.inZone(call.local(index), call.zone());
    }

    private static LocalDate date(Call call) {
        return DateArithmetic.date(call.integer(0), call.integer(1), call.integer(2));
    }

    private static LocalDateTime timestamp(Call call) {
        return date(call).atTime(DateArithmetic.time(call.integer(3), call.integer(4), call.real(5)));
    }

    private static Object ofEpoch(Call call) {
        return DateArithmetic.plus(
                Instant.EPOCH.atOffset(ZoneOffset.UTC), Unit.SECOND.times(call.decimal(0)), ZoneOffset.UTC);
    }

    private static NamedZone postgresZone(Call call) {
        return call.cached(call.text(0), DateFunctions::postgresZone);
    }

    /** A zone as AT TIME ZONE reads it, where an offset follows POSIX and is positive to the west. */
    private static NamedZone postgresZone(String name) {
        Matcher posix = POSIX_ZONE.matcher(name);
        return NamedZone.of(posix.matches() ? (posix.group(1).equals("-") ? "+" : "-") + posix.group(2) : name);
    }

    private static NamedZone offset(Interval interval) {
        return NamedZone.of((interval.micros() < 0 ? "" : "+") + Values.text(interval));
    }
}
