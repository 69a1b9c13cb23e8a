package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlUnit;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.value.Unit;

/** The result types of MySQL's date functions, which depend on their arguments' digits and on constant arguments. */
public final class MySqlDateTypes {
    private static final int MOST_DIGITS = 6;
    private static final Pattern FRACTION = Pattern.compile("\\.(\\d+)\\s*$");

    private MySqlDateTypes() {}

    /** An argument's value is null unless it is a constant. {@code declared} is the type that the function's overload has. */
    public static SqlType result(String name, List<TypedValue> arguments, SqlType declared) {
        if (arguments.isEmpty()) {
            return declared.kind() == Kind.TIMESTAMP || declared.kind() == Kind.TIME
                    ? sized(declared.kind(), 0)
                    : declared;
        }
        TypedValue first = arguments.get(0);
        TypedValue last = arguments.get(arguments.size() - 1);
        int digits = most(digits(first), digits(last));
        return switch (name) {
            case "now", "sysdate", "utc_timestamp", "curtime", "utc_time" ->
                sized(declared.kind(), first.value() instanceof Long asked ? asked.intValue() : MOST_DIGITS);
            case "date_add", "date_sub" ->
                shifted(first, arguments.get(1), MySqlUnit.of((String) Objects.requireNonNull(last.value())));
            case "addtime", "subtime" -> likeFirst(first, digits);
            case "timestamp", "time", "maketime", "timediff", "sec_to_time" -> sized(declared.kind(), digits);
            case "convert_tz", "from_unixtime" ->
                declared.kind() == Kind.TIMESTAMP ? sized(Kind.TIMESTAMP, digits(first)) : declared;
            case "unix_timestamp" ->
                digits == 0
                        ? declared
                        : (digits == SqlType.ANY ? SqlType.DECIMAL : new SqlType(Kind.DECIMAL, 12 + digits, digits));
            case "str_to_date" ->
                last.value() instanceof String layout
                        ? MySqlDateFormats.typeOf(layout)
                        : sized(Kind.TIMESTAMP, MOST_DIGITS);
            default -> declared;
        };
    }

    private static SqlType shifted(TypedValue start, TypedValue interval, MySqlUnit unit) {
        Kind kind = start.type().kind();
        if (kind == Kind.DATE && !unit.hasTime()) {
            return SqlType.DATE;
        } else if ((kind == Kind.TIME || kind == Kind.INTERVAL) && !unit.hasTime()) {
            return sized(Kind.TIMESTAMP, digits(start));
        }
        int added = 0;
        if (unit.last() == Unit.MICROSECOND) {
            added = MOST_DIGITS;
        } else if (unit.last() == Unit.SECOND && interval.value() instanceof Interval span) {
            added = Math.max(
                    0,
                    BigDecimal.valueOf(span.micros(), MOST_DIGITS)
                            .stripTrailingZeros()
                            .scale());
        } else if (unit.last() == Unit.SECOND) {
            added = SqlType.ANY;
        }
        return likeFirst(start, most(digits(start), added));
    }

    /** A sum is text if its first operand is. */
    private static SqlType likeFirst(TypedValue first, int digits) {
        Kind kind = first.type().kind();
        if (kind.hasDate() || kind == Kind.MIXED) {
            return sized(Kind.TIMESTAMP, digits);
        } else if (kind == Kind.TIME || kind == Kind.INTERVAL) {
            return kind == Kind.TIME ? sized(kind, digits) : SqlType.INTERVAL;
        }
        return SqlType.VARCHAR;
    }

    private static SqlType sized(Kind kind, int digits) {
        return new SqlType(kind, Math.min(digits, MOST_DIGITS), SqlType.ANY);
    }

    private static int most(int a, int b) {
        return a == SqlType.ANY || b == SqlType.ANY ? SqlType.ANY : Math.max(a, b);
    }

    /** The digits in a value's fraction of a second, or ANY if they are not known. */
    private static int digits(TypedValue argument) {
        SqlType type = argument.type();
        Kind kind = type.kind();
        if (kind == Kind.DATE || kind.isInteger()) {
            return 0;
        } else if ((kind.hasDate() || kind == Kind.TIME) && type.precision() != SqlType.ANY) {
            return type.precision();
        } else if (argument.value() == null) {
            return kind == Kind.DECIMAL ? Math.min(MOST_DIGITS, type.scale()) : SqlType.ANY;
        }
        Matcher fraction =
                FRACTION.matcher(MySqlTimes.text(argument.value()).replaceFirst("[-+]\\d\\d(:\\d\\d)?$", ""));
        return fraction.find() ? Math.min(MOST_DIGITS, fraction.group(1).length()) : 0;
    }
}
