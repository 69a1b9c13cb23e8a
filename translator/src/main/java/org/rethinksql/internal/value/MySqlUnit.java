package org.rethinksql.internal.value;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** A unit of MySQL's INTERVAL and EXTRACT. One such as DAY_MINUTE has all the fields from its first to its last. */
public record MySqlUnit(List<Unit> fields) {
    private static final List<Unit> CLOCK = List.of(Unit.DAY, Unit.HOUR, Unit.MINUTE, Unit.SECOND, Unit.MICROSECOND);
    private static final Map<String, MySqlUnit> BY_NAME = new HashMap<>();

    static {
        for (Unit unit : Lists.concat(CLOCK, List.of(Unit.WEEK, Unit.MONTH, Unit.QUARTER, Unit.YEAR))) {
            BY_NAME.put(unit.name(), new MySqlUnit(List.of(unit)));
            BY_NAME.put("SQL_TSI_" + unit.name(), new MySqlUnit(List.of(unit)));
        }
        BY_NAME.put("YEAR_MONTH", new MySqlUnit(List.of(Unit.YEAR, Unit.MONTH)));
        for (int first = 0; first < CLOCK.size(); first++) {
            for (int last = first + 1; last < CLOCK.size(); last++) {
                BY_NAME.put(
                        CLOCK.get(first).name() + "_" + CLOCK.get(last).name(),
                        new MySqlUnit(CLOCK.subList(first, last + 1)));
            }
        }
    }

    public static @Nullable MySqlUnit named(String word) {
        return BY_NAME.get(word.toUpperCase(Locale.ROOT));
    }

    public static MySqlUnit of(String word) {
        MySqlUnit unit = named(word);
        if (unit == null) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "MySQL has no unit of time " + Values.excerpt(word));
        }
        return unit;
    }

    public Unit last() {
        return fields.get(fields.size() - 1);
    }

    public boolean isCompound() {
        return fields.size() > 1;
    }

    /** Whether it has a field smaller than a day. */
    public boolean hasTime() {
        return last().span().micros() > 0;
    }
}
