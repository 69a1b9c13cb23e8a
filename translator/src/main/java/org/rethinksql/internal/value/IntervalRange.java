package org.rethinksql.internal.value;

import java.util.List;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** The units that an INTERVAL type names, as in {@code DAY TO MINUTE}. The type keeps the code as its scale. */
public enum IntervalRange {
    ALL(SqlType.ANY, Unit.SECOND),
    YEAR(1, Unit.YEAR),
    MONTH(2, Unit.MONTH),
    DAY(3, Unit.DAY),
    HOUR(4, Unit.HOUR),
    MINUTE(5, Unit.MINUTE),
    SECOND(6, Unit.SECOND),
    YEAR_TO_MONTH(7, Unit.MONTH),
    DAY_TO_HOUR(8, Unit.HOUR),
    DAY_TO_MINUTE(9, Unit.MINUTE),
    DAY_TO_SECOND(10, Unit.SECOND),
    HOUR_TO_MINUTE(11, Unit.MINUTE),
    HOUR_TO_SECOND(12, Unit.SECOND),
    MINUTE_TO_SECOND(13, Unit.SECOND);

    private static final int MOST_DIGITS = 6;
    private static final List<IntervalRange> VALUES = List.of(values());

    /** The catalog stores it, so it must not change. */
    private final int code;

    private final Unit smallest;

    IntervalRange(int code, Unit smallest) {
        this.code = code;
        this.smallest = smallest;
    }

    static IntervalRange of(SqlType type) {
        for (IntervalRange range : VALUES) {
            if (range.code == type.scale()) {
                return range;
            }
        }
        throw new SqlError(SqlState.NEWER_FORMAT, "Unknown range of an INTERVAL: " + type.scale());
    }

    /** The type with this range. It always has a precision, which marks it as one that changes values. */
    public SqlType type(long digits) {
        return new SqlType(
                Kind.INTERVAL, digits == SqlType.ANY ? MOST_DIGITS : (int) Math.min(digits, MOST_DIGITS), code);
    }

    /** An INTERVAL type with a precision, as a column definition has it. */
    static String text(SqlType type) {
        IntervalRange range = of(type);
        String units = range == ALL ? "" : " " + String.join(" ", range.words());
        return "INTERVAL" + units
                + (range != ALL && type.precision() == MOST_DIGITS ? "" : "(" + type.precision() + ")");
    }

    public List<String> words() {
        return List.of(name().split("_", -1));
    }

    /** The unit of a number that names none. */
    public Unit smallest() {
        return smallest;
    }

    /** Drops what is smaller than the last unit. Larger units stay, as in PostgreSQL. */
    Interval cut(Interval value) {
        return smallest == Unit.SECOND ? value : value.truncatedTo(smallest);
    }
}
