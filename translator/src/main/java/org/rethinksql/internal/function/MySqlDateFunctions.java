package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAdjusters;
import java.time.temporal.WeekFields;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlUnit;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Unit;

/** MySQL's date and time functions. They take values of any type, and give NULL for one that is no date. {@link MySqlDateTypes} refines their result types. */
final class MySqlDateFunctions {
    /** TO_DAYS of 1970-01-01. */
    private static final long EPOCH_DAY = 719_528;

    /** 3001-01-18 23:59:59 in UTC. */
    private static final long LAST_UNIX_SECOND = 32_536_771_199L;

    private static final Pattern OFFSET = Pattern.compile("([-+])(\\d\\d?):(\\d\\d?)");

    /** For each standard of GET_FORMAT, its layouts of a date, a time and both. */
    private static final Map<String, List<String>> STANDARDS = Map.of(
            "USA", List.of("%m.%d.%Y", "%h:%i:%s %p", "%Y-%m-%d %H.%i.%s"),
            "JIS", List.of("%Y-%m-%d", "%H:%i:%s", "%Y-%m-%d %H:%i:%s"),
            "ISO", List.of("%Y-%m-%d", "%H:%i:%s", "%Y-%m-%d %H:%i:%s"),
            "EUR", List.of("%d.%m.%Y", "%H.%i.%s", "%Y-%m-%d %H.%i.%s"),
            "INTERNAL", List.of("%Y%m%d", "%H%i%s", "%Y%m%d%H%i%s"));

    private MySqlDateFunctions() {}

    static void define(Registry registry) {
        clocks(registry);
        dateParts(registry);
        timeParts(registry);
        construction(registry);
        layouts(registry);
        MySqlIntervals.define(registry);
    }

    private static void clocks(Registry registry) {
        registry.scalar("now", "current_timestamp", "localtime", "localtimestamp")
                .form("int? -> timestamp", c -> clock(c, c.environment().now(), c.zone()));
        registry.scalar("sysdate").nonDeterministic().form("int? -> timestamp", c -> clock(c, Instant.now(), c.zone()));
        registry.scalar("utc_timestamp")
                .form("int? -> timestamp", c -> clock(c, c.environment().now(), ZoneOffset.UTC));
        registry.scalar("curtime", "current_time")
                .form(
                        "int? -> time",
                        c -> clock(c, c.environment().now(), c.zone()).toLocalTime());
        registry.scalar("utc_time")
                .form(
                        "int? -> time",
                        c -> clock(c, c.environment().now(), ZoneOffset.UTC).toLocalTime());
        registry.scalar("utc_date")
                .form("-> date", c -> LocalDate.ofInstant(c.environment().now(), ZoneOffset.UTC));
    }

    private static LocalDateTime clock(Call call, Instant moment, ZoneId zone) {
        long digits = call.integer(0, 0);
        if (digits < 0 || digits > 6) {
            throw Call.invalid("A time has at most 6 digits after the point, not " + digits);
        }
        LocalDateTime time = LocalDateTime.ofInstant(moment, zone);
        return time.minusNanos(time.get(ChronoField.NANO_OF_SECOND) % (long) Math.pow(10, 9.0 - (double) digits));
    }

    /** A computation on the first argument as a date and time. */
    private static Registry.Computation ofDate(BiFunction<LocalDateTime, Call, @Nullable Object> computation) {
        return c -> {
            LocalDateTime time = MySqlTimes.dateTime(c.value(0), c.environment());
            return time == null ? null : computation.apply(time, c);
        };
    }

    /** A computation on the first argument as the microseconds of a TIME. */
    private static Registry.Computation ofTime(BiFunction<Long, Call, @Nullable Object> computation) {
        return c -> {
            Long micros = MySqlTimes.duration(c.value(0), c.environment());
            return micros == null ? null : computation.apply(micros, c);
        };
    }

    private static void part(Registry.Scalar function, ToLongFunction<LocalDateTime> part) {
        function.form("any -> int", ofDate((time, c) -> part.applyAsLong(time)));
    }

    private static void dateParts(Registry registry) {
        part(registry.scalar("year"), LocalDateTime::getYear);
        part(registry.scalar("quarter"), time -> time.get(IsoFields.QUARTER_OF_YEAR));
        part(registry.scalar("month"), LocalDateTime::getMonthValue);
        part(registry.scalar("day", "dayofmonth"), LocalDateTime::getDayOfMonth);
        part(registry.scalar("dayofyear"), LocalDateTime::getDayOfYear);
        part(registry.scalar("dayofweek"), time -> time.getDayOfWeek().getValue() % 7 + 1);
        part(registry.scalar("weekday"), time -> time.getDayOfWeek().getValue() - 1);
        part(registry.scalar("weekofyear"), time -> week(time, 3));
        registry.scalar("week").form("any, any? -> int", ofDate((time, c) -> week(time, weekMode(c))));
        registry.scalar("yearweek").form("any, any? -> int", ofDate((time, c) -> {
            WeekFields weeks = MySqlDateFormats.weeks(weekMode(c));
            return time.get(weeks.weekBasedYear()) * 100L + time.get(weeks.weekOfWeekBasedYear());
        }));
        registry.scalar("dayname").form("any -> text", ofDate((time, c) -> MySqlDateFormats.write(time, "%W")));
        registry.scalar("monthname").form("any -> text", ofDate((time, c) -> MySqlDateFormats.write(time, "%M")));
        registry.scalar("date").form("any -> date", ofDate((time, c) -> time.toLocalDate()));
        registry.scalar("last_day")
                .form("any -> date", ofDate((time, c) -> time.toLocalDate().with(TemporalAdjusters.lastDayOfMonth())));
        registry.scalar("to_days")
                .form("any -> bigint", ofDate((time, c) -> time.getLong(ChronoField.EPOCH_DAY) + EPOCH_DAY));
        registry.scalar("to_seconds")
                .form("any -> bigint", ofDate((time, c) -> time.toEpochSecond(ZoneOffset.UTC) + EPOCH_DAY * 86_400));
        registry.scalar("extract").form("text, any -> bigint", MySqlDateFunctions::extract);
    }

    private static long weekMode(Call call) {
        return call.count() > 1 ? MySqlTimes.integer(call.value(1)) : 0;
    }

    private static long week(LocalDateTime time, long mode) {
        WeekFields weeks = MySqlDateFormats.weeks(mode);
        return time.get((mode & 2) == 0 ? weeks.weekOfYear() : weeks.weekOfWeekBasedYear());
    }

    private static void timeParts(Registry registry) {
        for (Unit unit : List.of(Unit.HOUR, Unit.MINUTE, Unit.SECOND, Unit.MICROSECOND)) {
            registry.scalar(unit.name().toLowerCase(Locale.ROOT))
                    .form("any -> int", ofTime((micros, c) -> field(unit, LocalDateTime.MIN, Math.abs(micros))));
        }
        registry.scalar("time").form("any -> time", ofTime(MySqlTimes::timeResult));
        registry.scalar("time_to_sec").form("any -> bigint", ofTime((micros, c) -> micros / Interval.SECOND));
    }

    /** The fields of a compound unit stand side by side as one number. */
    private static @Nullable Long extract(Call call) {
        MySqlUnit unit = call.cached(call.text(0), MySqlUnit::of);
        boolean ofTime = unit.hasTime() && !MySqlTimes.hasDate(call.value(1), call.environment());
        LocalDateTime time = ofTime ? LocalDateTime.MIN : MySqlTimes.dateTime(call.value(1), call.environment());
        Long micros = unit.hasTime() ? MySqlTimes.duration(call.value(1), call.environment()) : Long.valueOf(0);
        if (time == null || micros == null) {
            return null;
        }
        long digits = 0;
        for (Unit field : unit.fields()) {
            digits = digits * (field == Unit.MICROSECOND ? 1_000_000 : 100)
                    + (ofTime && field == Unit.DAY ? 0 : field(field, time, Math.abs(micros)));
        }
        return micros < 0 ? -digits : digits;
    }

    private static long field(Unit unit, LocalDateTime date, long micros) {
        return switch (unit) {
            case MICROSECOND -> micros % Interval.SECOND;
            case SECOND, MINUTE -> micros / unit.span().micros() % 60;
            case HOUR -> micros / Interval.HOUR;
            case DAY -> date.getDayOfMonth();
            case WEEK -> week(date, 0);
            case MONTH -> date.getMonthValue();
            case QUARTER -> date.get(IsoFields.QUARTER_OF_YEAR);
            default -> date.getYear();
        };
    }

    private static void construction(Registry registry) {
        registry.scalar("from_days")
                .form("any -> date", c -> daysAfter(LocalDate.EPOCH, MySqlTimes.integer(c.value(0)) - EPOCH_DAY, c));
        registry.scalar("makedate").form("any, any -> date", c -> {
            long year = MySqlTimes.integer(c.value(0));
            long day = MySqlTimes.integer(c.value(1));
            return year < 0 || year > 9999 || day < 1
                    ? null
                    : daysAfter(
                            LocalDate.of(year < 100 ? MySqlTimes.fullYear((int) year) : (int) year, 1, 1), day - 1, c);
        });
        registry.scalar("maketime").form("any, any, any -> time", c -> {
            long hours = MySqlTimes.integer(c.value(0));
            long micros = micros(c.value(2));
            Long length = micros < 0
                    ? null
                    : MySqlTimes.duration(
                            Math.abs(hours),
                            MySqlTimes.integer(c.value(1)),
                            micros / Interval.SECOND,
                            micros % Interval.SECOND);
            return length == null ? null : MySqlTimes.timeResult(hours < 0 ? -length : length, c);
        });
        registry.scalar("sec_to_time").form("any -> time", c -> MySqlTimes.timeResult(micros(c.value(0)), c));
        registry.scalar("from_unixtime")
                .form("any -> timestamp", MySqlDateFunctions::ofUnixTime)
                .form("any, printed -> text", c -> {
                    LocalDateTime time = ofUnixTime(c);
                    return time == null ? null : write(time, c);
                });
        registry.scalar("unix_timestamp")
                .form("-> bigint", c -> c.environment().now().getEpochSecond())
                .form("any -> bigint", ofDate(MySqlDateFunctions::unixTime));
        registry.scalar("convert_tz").form("any, printed, printed -> timestamp", ofDate((time, c) -> {
            ZoneId from = zone(c.text(1), c);
            ZoneId to = zone(c.text(2), c);
            if (from == null || to == null) {
                return null;
            }
            Instant instant = time.atZone(from).toInstant();
            return instant.getEpochSecond() < 1 || instant.getEpochSecond() > LAST_UNIX_SECOND
                    ? time
                    : LocalDateTime.ofInstant(instant, to);
        }));
    }

    private static @Nullable Object daysAfter(LocalDate date, long days, Call call) {
        return Math.abs(days) > 4_000_000 ? null : MySqlTimes.result(date.plusDays(days), call);
    }

    private static long micros(Object seconds) {
        BigDecimal micros = MySqlTimes.decimal(seconds).movePointRight(6).setScale(0, RoundingMode.HALF_UP);
        return micros.toBigInteger().bitLength() < Long.SIZE - 1
                ? micros.longValue()
                : micros.signum() * Long.MAX_VALUE;
    }

    private static @Nullable LocalDateTime ofUnixTime(Call call) {
        long micros = micros(call.value(0));
        return micros < 0 || micros / Interval.SECOND > LAST_UNIX_SECOND
                ? null
                : LocalDateTime.ofInstant(
                        Instant.ofEpochSecond(micros / Interval.SECOND, micros % Interval.SECOND * 1000), call.zone());
    }

    private static Object unixTime(LocalDateTime time, Call call) {
        long seconds = call.value(0) instanceof OffsetDateTime instant
                ? instant.toEpochSecond()
                : time.atZone(call.zone()).toEpochSecond();
        long micros = seconds < 0 || seconds > LAST_UNIX_SECOND
                ? 0
                : seconds * Interval.SECOND + time.get(ChronoField.NANO_OF_SECOND) / 1000;
        SqlType type = call.resultType();
        if (type.kind() == Kind.BIGINT) {
            return micros / Interval.SECOND;
        }
        BigDecimal exact = BigDecimal.valueOf(micros, 6);
        return exact.setScale(
                type.scale() == SqlType.ANY
                        ? Math.max(0, exact.stripTrailingZeros().scale())
                        : type.scale(),
                RoundingMode.DOWN);
    }

    private static @Nullable ZoneId zone(String name, Call call) {
        Matcher offset = OFFSET.matcher(name);
        try {
            if (offset.matches()) {
                return ZoneOffset.ofHoursMinutes(
                        Integer.parseInt(offset.group(1) + offset.group(2)),
                        Integer.parseInt(offset.group(1) + offset.group(3)));
            }
            return name.equalsIgnoreCase("SYSTEM")
                    ? call.zone()
                    : ZoneId.of(
                            ZoneNames.BY_LOWER_CASE.getOrDefault(name.toLowerCase(Locale.ROOT), "?"), ZoneId.SHORT_IDS);
        } catch (DateTimeException unknown) {
            return null;
        }
    }

    /** The names of the IANA database, which are listed only when first needed. */
    private static final class ZoneNames {
        static final Map<String, String> BY_LOWER_CASE = Stream.concat(
                        ZoneId.getAvailableZoneIds().stream(), Stream.of("EST", "MST", "HST"))
                .collect(Collectors.toMap(name -> name.toLowerCase(Locale.ROOT), name -> name, (first, same) -> first));

        private ZoneNames() {}
    }

    private static void layouts(Registry registry) {
        registry.scalar("date_format").form("any, printed -> text", ofDate(MySqlDateFunctions::write));
        registry.scalar("time_format")
                .form(
                        "any, printed -> text",
                        ofTime((micros, c) ->
                                c.text(1).isEmpty() ? null : MySqlDateFormats.writeTime(micros, c.text(1))));
        registry.scalar("str_to_date").form("printed, printed -> timestamp", c -> {
            LocalDateTime time = MySqlDateFormats.read(c.text(0), c.text(1));
            return time != null && c.resultType().kind() == Kind.TIME ? time.toLocalTime() : MySqlTimes.result(time, c);
        });
        registry.scalar("get_format").form("text, text -> text", c -> {
            List<String> layouts = STANDARDS.get(c.text(1).toUpperCase(Locale.ROOT));
            int kind = List.of("DATE", "TIME", "DATETIME", "TIMESTAMP")
                    .indexOf(c.text(0).toUpperCase(Locale.ROOT));
            if (kind < 0) {
                throw Call.invalid("GET_FORMAT takes DATE, TIME or DATETIME, not " + c.text(0));
            }
            return layouts == null ? null : layouts.get(Math.min(2, kind));
        });
    }

    private static @Nullable String write(LocalDateTime time, Call call) {
        return call.text(1).isEmpty() ? null : MySqlDateFormats.write(time, call.text(1));
    }
}
