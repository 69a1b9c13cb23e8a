package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlUnit;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Unit;

/** MySQL's sums and differences of dates and times. */
final class MySqlIntervals {
    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** More than lies between MySQL's first and last dates. */
    private static final int TOO_MANY_YEARS = 10_001;

    private MySqlIntervals() {}

    static void define(Registry registry) {
        registry.scalar("interval of")
                .form("any, text -> interval", c -> interval(c.value(0), c.cached(c.text(1), MySqlUnit::of)));
        registry.scalar("date_add", "adddate", "timestampadd")
                .form("any, interval, text -> timestamp", c -> shifted(c, c.interval(1)));
        registry.scalar("date_sub", "subdate")
                .form(
                        "any, interval, text -> timestamp",
                        c -> shifted(c, c.interval(1).negate()));
        registry.scalar("addtime").form("any, any -> timestamp", c -> plusTime(c, 1));
        registry.scalar("subtime").form("any, any -> timestamp", c -> plusTime(c, -1));
        registry.scalar("timestamp").form("any, any? -> timestamp", c -> {
            LocalDateTime time = MySqlTimes.dateTime(c.value(0), c.environment());
            Long later = c.count() > 1 ? MySqlTimes.duration(c.value(1), c.environment()) : Long.valueOf(0);
            return time == null || later == null ? null : MySqlTimes.result(time.plus(later, ChronoUnit.MICROS), c);
        });
        registry.scalar("datediff")
                .form(
                        "any, any -> bigint",
                        c -> between(
                                c, 1, 0, (from, to) -> ChronoUnit.DAYS.between(from.toLocalDate(), to.toLocalDate())));
        registry.scalar("timestampdiff")
                .form(
                        "text, any, any -> bigint",
                        c -> between(
                                c,
                                1,
                                2,
                                (from, to) -> wholeUnits(
                                        c.cached(c.text(0), MySqlUnit::of).last(), from, to)));
        registry.scalar("timediff").form("any, any -> time", c -> MySqlTimes.timeResult(timeBetween(c), c));
        registry.scalar("period_add").form("any, any -> bigint", c -> {
            long months = months(c.value(0)) + MySqlTimes.integer(c.value(1));
            return months / 12 * 100 + months % 12 + 1;
        });
        registry.scalar("period_diff").form("any, any -> bigint", c -> months(c.value(0)) - months(c.value(1)));
    }

    /** The numbers of an amount fill a compound unit's fields from the last one back. */
    private static @Nullable Interval interval(Object amount, MySqlUnit unit) {
        if (!unit.isCompound()) {
            return times(
                    unit.last(),
                    unit.last() == Unit.SECOND
                            ? MySqlTimes.decimal(amount)
                            : BigDecimal.valueOf(MySqlTimes.integer(amount)));
        }
        String text = MySqlTimes.text(amount);
        List<String> numbers =
                DIGITS.matcher(text).results().map(MatchResult::group).toList();
        int missing = unit.fields().size() - numbers.size();
        Interval sum = Interval.ZERO;
        for (int i = 0; i < numbers.size() && missing >= 0; i++) {
            Unit field = unit.fields().get(missing + i);
            String digits = numbers.get(i);
            Interval part = times(
                    field,
                    field == Unit.MICROSECOND && digits.length() < 6
                            ? BigDecimal.valueOf(MySqlTimes.fraction(digits))
                            : new BigDecimal(digits));
            if (part == null) {
                return null;
            }
            sum = sum.plus(part);
        }
        return missing < 0 ? null : (text.startsWith("-") ? sum.negate() : sum);
    }

    private static @Nullable Interval times(Unit unit, BigDecimal count) {
        Interval span = unit.span();
        double years = span.months() / 12.0 + (span.days() + span.micros() / (double) Interval.DAY) / 366;
        return Math.abs(count.doubleValue()) * years > TOO_MANY_YEARS ? null : unit.times(count);
    }

    private static @Nullable Object shifted(Call call, Interval by) {
        if (call.resultType().kind() == Kind.TIME || call.resultType().kind() == Kind.INTERVAL) {
            Long start = MySqlTimes.duration(call.value(0), call.environment());
            return start == null || by.months() != 0
                    ? null
                    : MySqlTimes.timeResult(start + by.days() * Interval.DAY + by.micros(), call);
        }
        Object start = MySqlTimes.moment(call.value(0), call.environment());
        if (start == null) {
            return null;
        }
        LocalDateTime end = Times.local(start, call.zone())
                .plusMonths(by.months())
                .plusDays(by.days())
                .plus(by.micros(), ChronoUnit.MICROS);
        boolean staysDate = start instanceof LocalDate
                && !call.cached(call.text(2), MySqlUnit::of).hasTime();
        return MySqlTimes.result(staysDate ? end.toLocalDate() : end, call);
    }

    private static @Nullable Object plusTime(Call call, int sign) {
        Environment environment = call.environment();
        Long later =
                MySqlTimes.hasDate(call.value(1), environment) ? null : MySqlTimes.duration(call.value(1), environment);
        if (later == null) {
            return null;
        } else if (MySqlTimes.hasDate(call.value(0), environment)) {
            LocalDateTime start = MySqlTimes.dateTime(call.value(0), environment);
            return start == null ? null : MySqlTimes.result(start.plus(sign * later, ChronoUnit.MICROS), call);
        }
        Long start = MySqlTimes.duration(call.value(0), environment);
        return start == null ? null : MySqlTimes.timeResult(start + sign * later, call);
    }

    private static @Nullable Long between(
            Call call, int first, int second, BiFunction<LocalDateTime, LocalDateTime, Long> measure) {
        LocalDateTime from = MySqlTimes.dateTime(call.value(first), call.environment());
        LocalDateTime to = MySqlTimes.dateTime(call.value(second), call.environment());
        return from == null || to == null ? null : measure.apply(from, to);
    }

    /** A month is whole once the same day and time come again, so none lies between 31 January and 28 February. */
    private static long wholeUnits(Unit unit, LocalDateTime from, LocalDateTime to) {
        if (unit.span().months() == 0) {
            return DateArithmetic.wholeUnits(unit, from, to);
        } else if (to.isBefore(from)) {
            return -wholeUnits(unit, to, from);
        }
        boolean isShort = to.getDayOfMonth() == from.getDayOfMonth()
                ? to.toLocalTime().isBefore(from.toLocalTime())
                : to.getDayOfMonth() < from.getDayOfMonth();
        return ((to.getYear() - from.getYear()) * 12L + to.getMonthValue() - from.getMonthValue() - (isShort ? 1 : 0))
                / unit.span().months();
    }

    /** Both values must have a date, or neither. */
    private static @Nullable Long timeBetween(Call call) {
        Environment environment = call.environment();
        boolean dated = MySqlTimes.hasDate(call.value(0), environment);
        if (dated != MySqlTimes.hasDate(call.value(1), environment)) {
            return null;
        } else if (dated) {
            return between(call, 1, 0, DateArithmetic::micros);
        }
        Long to = MySqlTimes.duration(call.value(0), environment);
        Long from = MySqlTimes.duration(call.value(1), environment);
        return to == null || from == null ? null : to - from;
    }

    /** The months since the year 0 of a period, which is written as YYMM or YYYYMM. */
    private static long months(Object value) {
        long period = MySqlTimes.integer(value);
        if (period <= 0 || period % 100 == 0 || period % 100 > 12) {
            throw Call.invalid("There is no period " + period);
        }
        return (period < 10_000 ? MySqlTimes.fullYear((int) period / 100) : period / 100) * 12 + period % 100 - 1;
    }
}
