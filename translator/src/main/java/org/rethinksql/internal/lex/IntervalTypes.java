package org.rethinksql.internal.lex;

import org.rethinksql.internal.value.IntervalRange;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Unit;

/** Reads what may follow INTERVAL in a type: {@code (3)}, {@code DAY} or {@code HOUR TO SECOND(3)}. */
public final class IntervalTypes {
    private IntervalTypes() {}

    /** Gives a plain INTERVAL if neither a precision nor a unit comes next. */
    public static SqlType read(TokenCursor in) {
        IntervalRange range = IntervalRange.ALL;
        for (IntervalRange each : IntervalRange.values()) {
            // A range is listed after its first unit, so the longest match wins.
            if (each != IntervalRange.ALL && in.at(each.words().toArray(String[]::new))) {
                range = each;
            }
        }
        if (range != IntervalRange.ALL) {
            in.expect(range.words().toArray(String[]::new));
        }
        if (range.smallest() != Unit.SECOND || !in.accept("(")) {
            return range == IntervalRange.ALL ? SqlType.INTERVAL : range.type(SqlType.ANY);
        } else if (in.at("-")) {
            throw in.expected("a precision from 0 to 6");
        }
        long digits = in.integer();
        in.expect(")");
        return range.type(digits);
    }
}
