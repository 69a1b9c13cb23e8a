package org.rethinksql.internal.function;

import java.time.LocalTime;
import java.util.List;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.Times;

/** The forms of {@code +} and {@code -} for dates, times and intervals. */
final class DateOperators {
    private DateOperators() {}

    static void addition(Registry.Scalar plus) {
        plus.form("interval, interval -> interval", c -> c.interval(0).plus(c.interval(1)))
                .form("date, int -> date", c -> DateArithmetic.plusDays(c.local(0), c.integer(1)))
                .form("int, date -> date", c -> DateArithmetic.plusDays(c.local(1), c.integer(0)))
                .form("date, time -> timestamp", c -> DateArithmetic.plus(c.value(0), span(c, 1), c.zone()))
                .form("time, date -> timestamp", c -> DateArithmetic.plus(c.value(1), span(c, 0), c.zone()));
        for (String type : DateArithmetic.SHIFTABLE) {
            plus.form(type + ", interval -> " + type, c -> DateArithmetic.plus(c.value(0), c.interval(1), c.zone()))
                    .form(
                            "interval, " + type + " -> " + type,
                            c -> DateArithmetic.plus(c.value(1), c.interval(0), c.zone()));
        }
        // In PostgreSQL a TIME becomes an INTERVAL where no other form fits.
        for (String type : List.of("timestamp", "timestamptz")) {
            plus.form(type + ", time -> " + type, c -> DateArithmetic.plus(c.value(0), span(c, 1), c.zone()))
                    .form("time, " + type + " -> " + type, c -> DateArithmetic.plus(c.value(1), span(c, 0), c.zone()));
        }
    }

    static void subtraction(Registry.Scalar minus) {
        minus.form("interval, interval -> interval", c -> c.interval(0).minus(c.interval(1)))
                .form("date, date -> int", c -> (long) DateArithmetic.days(c.local(1), c.local(0)))
                .form("date, int -> date", c -> DateArithmetic.plusDays(c.local(0), -c.integer(1)));
        Registry.Computation earlier =
                c -> DateArithmetic.plus(c.value(0), span(c, 1).negate(), c.zone());
        for (String type : DateArithmetic.SHIFTABLE) {
            minus.form(type + ", " + type + " -> interval", c -> DateArithmetic.minus(c.value(0), c.value(1)))
                    .form(type + ", interval -> " + type, earlier);
        }
        minus.form("timestamp, time -> timestamp", earlier)
                .form("timestamptz, time -> timestamptz", earlier)
                .form("interval, time -> interval", c -> c.interval(0).minus(span(c, 1)));
    }

    static void multiplication(Registry.Scalar times) {
        for (String type : List.of("interval", "time")) {
            times.form(type + ", double -> interval", c -> product(c, 0, 1))
                    .form("double, " + type + " -> interval", c -> product(c, 1, 0));
        }
    }

    static void division(Registry.Scalar divide) {
        for (String type : List.of("interval", "time")) {
            divide.form(
                    type + ", double -> interval",
                    c -> quotient(span(c, 0), c.real(1), c.environment().has(Choice.POSTGRESQL_NUMBERS)));
        }
    }

    private static Interval product(Call call, int length, int factor) {
        return call.environment().has(Choice.POSTGRESQL_NUMBERS)
                ? span(call, length).scaledInDoubles(part -> part * call.real(factor))
                : span(call, length).times(call.decimal(factor));
    }

    static Interval quotient(Interval dividend, double divisor, boolean inDoubles) {
        Arithmetic.requireDivisor(divisor != 0);
        return inDoubles
                ? dividend.scaledInDoubles(part -> part / divisor)
                : dividend.dividedBy(Numbers.decimal(divisor));
    }

    /** An INTERVAL argument, or the time from midnight to a TIME argument. */
    static Interval span(Call call, int index) {
        return call.value(index) instanceof LocalTime time
                ? new Interval(0, 0, Times.micros(time))
                : call.interval(index);
    }
}
