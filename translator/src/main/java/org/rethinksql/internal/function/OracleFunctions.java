package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Stream;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Unit;
import org.rethinksql.internal.value.Values;

/** The functions of Oracle that PostgreSQL lacks, or has with another meaning. */
final class OracleFunctions {
    private static final BigDecimal DAY = BigDecimal.valueOf(Interval.DAY);

    private OracleFunctions() {}

    static void define(Registry registry) {
        dates(registry);
        registry.scalar("substr").form("text, int, int? -> text", c -> {
            long start = c.integer(1) < 0 ? Text.length(c.text(0)) + c.integer(1) + 1 : Math.max(1, c.integer(1));
            return start < 1
                    ? null
                    : (c.count() > 2 ? Text.substring(c.text(0), start, c.integer(2)) : Text.from(c.text(0), start));
        });
        registry.scalar("instr").form("text, text, int, int? -> int", OracleFunctions::position);
        registry.scalar("sys_guid")
                .nonDeterministic()
                .form(
                        "-> bytes",
                        c -> new Bytes(HexFormat.of()
                                .parseHex(UUID.randomUUID().toString().replace("-", ""))));
        registry.scalar("rawtohex")
                .form("bytes -> text", c -> HexFormat.of().withUpperCase().formatHex(c.bytes(0)));
        registry.scalar("to_char")
                .form(
                        "decimal -> text",
                        c -> c.decimal(0).stripTrailingZeros().toPlainString().replaceFirst("^(-?)0\\.", "$1."));
    }

    private static void dates(Registry registry) {
        registry.scalar("add_months")
                .form("date, double -> date", c -> addMonths(c).toLocalDate())
                .form("moment, double -> timestamp", OracleFunctions::addMonths);
        registry.scalar("months_between").form("moment, moment -> decimal", OracleFunctions::monthsBetween);
        registry.scalar("next_day")
                .form("date, text -> date", c -> nextDay(c).toLocalDate())
                .form("moment, text -> timestamp", OracleFunctions::nextDay);
        registry.scalar("trunc").form("moment, text -> timestamp", c -> start(finite(c, 0), c.text(1)));
        registry.scalar("round")
                .form("moment, text -> timestamp", c -> start(halfLater(finite(c, 0), c.text(1)), c.text(1)));
        registry.scalar("numtodsinterval", "numtoyminterval")
                .form("decimal, text -> interval", OracleFunctions::interval)
                .form("double, text -> interval", OracleFunctions::interval);
        registry.scalar("interval of days").form("double, int -> interval", c -> {
            // The second argument is the number of digits to keep of a second.
            BigDecimal micros = c.decimal(0).multiply(DAY).setScale((int) c.integer(1) - 6, RoundingMode.HALF_UP);
            return Interval.of(BigDecimal.ZERO, micros.divideToIntegralValue(DAY), micros.remainder(DAY));
        });
        registry.scalar("days between")
                .form(
                        "moment, moment -> decimal",
                        c -> quotient(DateArithmetic.micros(c.local(1), c.local(0)), Interval.DAY));
        registry.scalar("to_date")
                .form(
                        "text, text -> timestamp",
                        c -> new DateReader(
                                        c.text(0), c.cached(c.text(1), layout -> DatePattern.postgres(layout, false)))
                                .read()
                                .instant(ZoneOffset.UTC)
                                .toLocalDateTime());
        registry.scalar("year of rr")
                .form(
                        "moment -> timestamp",
                        c -> c.local(0).getYear() / 50 == 41 ? c.local(0).minusYears(100) : c.local(0));
    }

    private static LocalDateTime finite(Call call, int index) {
        return DateArithmetic.finite(call.local(index));
    }

    private static BigDecimal quotient(long dividend, long divisor) {
        BigDecimal exact = BigDecimal.valueOf(dividend)
                .divide(BigDecimal.valueOf(divisor), new MathContext(38))
                .stripTrailingZeros();
        return exact.scale() < 0 ? exact.setScale(0) : exact;
    }

    private static Interval interval(Call call) {
        Unit unit = Unit.named(call.text(1).strip());
        if (unit == null) {
            throw Call.invalid("Unknown unit of time " + Values.excerpt(call.text(1)));
        }
        return unit == Unit.MONTH
                ? unit.times(call.decimal(0).setScale(0, RoundingMode.HALF_UP))
                : DateArithmetic.justify(unit.times(call.decimal(0)), true, false);
    }

    private static boolean endsMonth(LocalDateTime time) {
        return time.getDayOfMonth() == time.toLocalDate().lengthOfMonth();
    }

    /** The last day of a month stays the last. */
    private static LocalDateTime addMonths(Call call) {
        LocalDateTime time = finite(call, 0);
        LocalDateTime later = (LocalDateTime) DateArithmetic.plus(
                time, Unit.MONTH.times(call.decimal(1).setScale(0, RoundingMode.DOWN)), call.zone());
        return endsMonth(time) ? later.with(TemporalAdjusters.lastDayOfMonth()) : later;
    }

    /** The fraction counts a month as 31 days. There is none between equal days, or between last days. */
    private static BigDecimal monthsBetween(Call call) {
        LocalDateTime to = finite(call, 0);
        LocalDateTime from = finite(call, 1);
        long months = (to.getYear() - from.getYear()) * 12L + to.getMonthValue() - from.getMonthValue();
        int days = to.getDayOfMonth() - from.getDayOfMonth();
        long seconds = days * 86_400L
                + to.toLocalTime().toSecondOfDay()
                - from.toLocalTime().toSecondOfDay();
        long month = 31 * 86_400L;
        return quotient(months * month + (days == 0 || (endsMonth(to) && endsMonth(from)) ? 0 : seconds), month);
    }

    private static LocalDateTime nextDay(Call call) {
        String name = call.text(1).strip().toUpperCase(Locale.ROOT);
        DayOfWeek day = Stream.of(DayOfWeek.values())
                .filter(each -> name.startsWith(each.name().substring(0, 3)))
                .findFirst()
                .orElseThrow(() -> Call.invalid("There is no day of the week " + Values.excerpt(call.text(1))));
        return Times.checked(finite(call, 0).with(TemporalAdjusters.next(day)));
    }

    /** Weeks start on Sunday, as they do in Oracle's default territory. */
    private static LocalDateTime start(LocalDateTime time, String format) {
        LocalDateTime day = time.truncatedTo(ChronoUnit.DAYS);
        return switch (format.toUpperCase(Locale.ROOT)) {
            case "DAY", "DY", "D" -> day.with(TemporalAdjusters.previousOrSame(DayOfWeek.SUNDAY));
            case "WW" -> day.minusDays((day.getDayOfYear() - 1) % 7);
            case "W" -> day.minusDays((day.getDayOfMonth() - 1) % 7);
            default -> DateArithmetic.truncate(time, unit(format));
        };
    }

    private static Unit unit(String format) {
        return switch (format.toUpperCase(Locale.ROOT)) {
            case "YYYY", "SYYYY", "YEAR", "SYEAR", "YYY", "YY", "Y", "RR", "RRRR" -> Unit.YEAR;
            case "Q" -> Unit.QUARTER;
            case "MONTH", "MON", "MM", "RM" -> Unit.MONTH;
            case "IW", "WW", "W", "DAY", "DY", "D" -> Unit.WEEK;
            case "DDD", "DD", "J" -> Unit.DAY;
            case "HH", "HH12", "HH24" -> Unit.HOUR;
            case "MI" -> Unit.MINUTE;
            default -> throw SqlError.unsupported("TRUNC or ROUND of a date to " + Values.excerpt(format));
        };
    }

    /** A time in the period that ROUND gives. Years round up from 1 July, and months from the 16th. */
    private static LocalDateTime halfLater(LocalDateTime time, String format) {
        Unit unit = unit(format);
        LocalDateTime month = time.getDayOfMonth() > 15 ? time.plusMonths(1) : time;
        return switch (unit) {
            case YEAR -> time.plusMonths(6);
            case QUARTER -> month.plusMonths(1);
            case MONTH -> month;
            default -> time.plus(unit.span().length().dividedBy(2));
        };
    }

    /** The nth occurrence from a position on or, if that is negative, backwards from there. */
    private static long position(Call call) {
        int[] text = call.text(0).codePoints().toArray();
        int[] wanted = call.text(1).codePoints().toArray();
        long from = call.integer(2);
        long remaining = call.integer(3, 1);
        if (remaining < 1) {
            throw Call.invalid("INSTR counts occurrences from 1");
        }
        int last = text.length - wanted.length;
        for (long at = from < 0 ? Math.min(last, text.length + from) : from - 1;
                at >= 0 && at <= last;
                at += Long.signum(from)) {
            if (Arrays.equals(text, (int) at, (int) at + wanted.length, wanted, 0, wanted.length) && --remaining == 0) {
                return at + 1;
            }
        }
        return 0;
    }
}
