package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAdjusters;
import java.time.temporal.WeekFields;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.NamedZone;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Unit;
import org.rethinksql.internal.value.Values;

/** Functions of dates, times and intervals. */
final class DateFunctions {
    private static final String NANOSECOND = "nanosecond";
    private static final List<Unit> INTERVAL_UNITS =
            List.of(Unit.YEAR, Unit.MONTH, Unit.WEEK, Unit.DAY, Unit.HOUR, Unit.MINUTE, Unit.SECOND);

    private DateFunctions() {}

    static void define(Registry registry) {
        parts(registry);
        truncation(registry);
        differences(registry);
        construction(registry);
        zones(registry);
        DateFormats.define(registry);
        DateOverlaps.define(registry.scalar("overlaps"));
    }

    private static void parts(Registry registry) {
        Registry.Scalar extract = registry.scalar("extract");
        Registry.Scalar datePart = registry.scalar("date_part");
        for (String type : List.of("moment", "time", "interval")) {
            extract.form("text, " + type + " -> decimal", c -> extract(c, c.value(1)));
            datePart.form("text, " + type + " -> double", DateFunctions::datePart);
        }
        registry.scalar("datepart")
                .form(
                        "text, moment -> int",
                        c -> sqlServerPart(c.cached(c.text(0), DateFunctions::sqlServerField), finite(c, 1)));
        registry.scalar("isfinite")
                .form("moment -> bool", c -> !Times.isInfinite(c.value(0)))
                .form("interval -> bool", c -> true);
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
        registry.scalar("dayname").form("moment -> text", c -> DateField.DAY_NAME.name(finite(c, 0)));
        registry.scalar("monthname").form("moment -> text", c -> DateField.MONTH_NAME.name(finite(c, 0)));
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
                                c.count() > 2 ? postgresZone(c.text(2), isStrict(c)) : NamedZone.of(c.zone())))
                .form("text, interval -> interval", c -> DateArithmetic.truncate(c.interval(1), unit(c)))
                .form("text, time -> interval", c -> DateArithmetic.truncate(DateOperators.span(c, 1), unit(c)));
        Registry.Computation bin = c -> DateArithmetic.bin(
                c.interval(0),
                (Temporal) c.value(1),
                (Temporal) c.value(2),
                c.environment().casts().mode());
        Registry.Scalar dateBin = registry.scalar("date_bin")
                .form("interval, timestamp, timestamp -> timestamp", bin)
                .form("interval, timestamptz, timestamptz -> timestamptz", bin);
        if (registry.has(Choice.POSTGRESQL_TIMES)) {
            dateBin.form("interval, instant, instant -> timestamptz", bin);
        }
        registry.scalar("date").form("moment -> date", c -> c.local(0).toLocalDate());
        registry.scalar("last_day", "eomonth")
                .form("moment -> date", c -> finite(c, 0).toLocalDate().with(TemporalAdjusters.lastDayOfMonth()));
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
                .form(
                        "int, int, double -> time",
                        c -> Times.timeOfDay(DateArithmetic.timeOfDay(c.integer(0), c.integer(1), c.real(2))));
        registry.scalar("make_timestamp")
                .form("int, int, int, int, int, double -> timestamp", DateFunctions::timestamp);
        registry.scalar("make_timestamptz")
                .form(
                        "int, int, int, int, int, double, text? -> timestamptz",
                        c -> Times.checked((c.count() > 6 ? NamedZone.isoOrPosix(c.text(6)) : NamedZone.of(c.zone()))
                                .instant(timestamp(c))));
        registry.scalar("make_interval")
                .form("int?, int?, int?, int?, int?, int?, double? -> interval", DateFunctions::interval);
        registry.scalar("timestamptz")
                .form("timestamptz -> timestamptz", c -> Times.checked(instant(c, 0)))
                .form("date, time -> timestamptz", c -> Times.checked(Times.inZone(dateAndTime(c), c.zone())));
        registry.scalar("from_unixtime").form("double -> timestamp", c -> Times.local(ofEpoch(c), c.zone()));
        registry.scalar("unix_timestamp")
                .form("-> bigint", c -> c.environment().now().toEpochMilli() / 1000)
                .form(
                        "timestamptz -> bigint",
                        c -> DateArithmetic.finite(instant(c, 0)).toEpochSecond());
    }

    private static void zones(Registry registry) {
        registry.scalar("timezone")
                .form(
                        "text, timestamptz -> timestamp",
                        c -> Times.checked(postgresZone(c).local(instant(c, 1))))
                .form(
                        "text, timestamp -> timestamptz",
                        c -> Times.checked(postgresZone(c).instant(c.local(1))))
                .form(
                        "text, date -> timestamp",
                        c -> Times.checked(postgresZone(c).local(instant(c, 1))))
                .form(
                        "interval, timestamptz -> timestamp",
                        c -> Times.checked(offset(c.interval(0)).local(instant(c, 1))))
                .form(
                        "interval, timestamp -> timestamptz",
                        c -> Times.checked(offset(c.interval(0)).instant(c.local(1))));
        registry.scalar("convert_tz")
                .form(
                        "moment, text, text -> timestamp",
                        c -> NamedZone.of(c.text(2))
                                .local(NamedZone.of(c.text(1)).instant(c.local(0))));
    }

    private static void part(Registry.Scalar function, ToLongFunction<LocalDateTime> part) {
        function.form("moment -> int", c -> part.applyAsLong(finite(c, 0)));
    }

    private static LocalDateTime finite(Call call, int index) {
        return DateArithmetic.finite(call.local(index));
    }

    private static @Nullable Number extract(Call call, Object value) {
        return DateParts.extractOrInfinity(field(call), value, call.zone());
    }

    private static @Nullable Double datePart(Call call) {
        Object value = call.value(1) instanceof LocalDate ? call.local(1) : call.value(1);
        Number part = extract(call, value);
        if (part instanceof BigDecimal exact && call.environment().has(Choice.POSTGRESQL_NUMBERS)) {
            return DateParts.summedInDoubles(field(call), value, exact);
        }
        return part == null ? null : part.doubleValue();
    }

    private static String field(Call call) {
        return call.cached(call.text(0), word -> DateParts.field(word, isStrict(call)));
    }

    private static boolean isStrict(Call call) {
        return call.environment().has(Choice.STRICT_SPELLING);
    }

    private static Unit unit(Call call) {
        return call.cached(call.text(0), word -> unit(word, isStrict(call)));
    }

    private static Unit unit(String word, boolean strict) {
        Unit unit = Unit.named(word, strict);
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
            default -> DateParts.field(word, false);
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
            default -> unit(field, false);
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
        LocalDateTime from = finite(call, 1);
        LocalDateTime to = finite(call, 2);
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
        long micros = DateArithmetic.timeOfDay(call.integer(3), call.integer(4), call.real(5));
        return Times.checked(date(call).atStartOfDay().plusNanos(micros * 1000));
    }

    private static LocalDateTime dateAndTime(Call call) {
        return (LocalDateTime) DateArithmetic.plus(call.value(0), DateOperators.span(call, 1), call.zone());
    }

    private static Interval interval(Call call) {
        return IntStream.range(0, call.count())
                .mapToObj(i -> INTERVAL_UNITS.get(i).times(amount(call, i)))
                .reduce(Interval.ZERO, Interval::plus);
    }

    /** PostgreSQL makes microseconds of the seconds in a double, which decides how a half is rounded. */
    private static BigDecimal amount(Call call, int index) {
        if (!(call.value(index) instanceof Double seconds)
                || !call.environment().has(Choice.POSTGRESQL_NUMBERS)) {
            return call.decimal(index);
        }
        double micros = Math.rint(seconds * 1e6);
        if (!Double.isFinite(micros)) {
            throw new SqlError(SqlState.DATETIME_OUT_OF_RANGE, "INTERVAL out of range");
        }
        return new BigDecimal(micros).movePointLeft(6);
    }

    static Object ofEpoch(Call call) {
        double seconds = call.real(0);
        if (Double.isInfinite(seconds)) {
            return Times.infinite((int) Math.signum(seconds), Kind.TIMESTAMPTZ);
        } else if (!(Math.abs(seconds) < Long.MAX_VALUE / 1e5)) {
            throw new SqlError(
                    SqlState.DATETIME_OUT_OF_RANGE,
                    "There is no timestamp " + Numbers.text(seconds) + " seconds from 1970");
        }
        BigDecimal exact = call.decimal(0).setScale(6, RoundingMode.HALF_EVEN);
        long nanos = exact.remainder(BigDecimal.ONE).movePointRight(9).longValue();
        return Times.checked(Instant.ofEpochSecond(exact.longValue(), nanos).atOffset(ZoneOffset.UTC));
    }

    private static NamedZone postgresZone(Call call) {
        return call.cached(call.text(0), name -> postgresZone(name, isStrict(call)));
    }

    /** PostgreSQL needs the colon in {@code +05:30}. */
    private static NamedZone postgresZone(String name, boolean strict) {
        return NamedZone.posix(strict ? name : name.replaceFirst("(?i)^((?:UTC|GMT)?[+-]?\\d\\d?)(\\d\\d)$", "$1:$2"));
    }

    private static NamedZone offset(Interval interval) {
        if (interval.months() != 0
                || interval.days() != 0
                || Math.abs(interval.micros() / (double) Interval.HOUR) > 18) {
            throw Call.invalid("The offset of a time zone must be at most 18 hours, not " + Values.excerpt(interval));
        }
        return NamedZone.of(ZoneOffset.ofTotalSeconds((int) (interval.micros() / Interval.SECOND)));
    }
}
