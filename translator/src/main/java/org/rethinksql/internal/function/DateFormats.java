package org.rethinksql.internal.function;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlMode.Choice;

/** The functions that write or read a value by a layout. */
final class DateFormats {
    private DateFormats() {}

    static void define(Registry registry) {
        Registry.Computation number = NumberPattern::toChar;
        registry.scalar("to_char")
                .form("moment, text -> text", DateFormats::toChar)
                .form("time, text -> text", DateFormats::toChar)
                .form("decimal, text -> text", number)
                .form("bigint, text -> text", number)
                .form("double, text -> text", number)
                .form("interval, text -> text", DateFormats::toChar);
        registry.scalar("to_number").form("text, text -> decimal", NumberPattern::toNumber);
        registry.scalar("to_date")
                .form(
                        "text, text -> date",
                        c -> new DateReader(c.text(0), postgres(c)).read().date());
        registry.scalar("to_timestamp")
                .form("double -> timestamptz", DateFunctions::ofEpoch)
                .form(
                        "text, text -> timestamptz",
                        c -> new DateReader(c.text(0), postgres(c)).read().instant(c.zone()));
        registry.scalar("date_format")
                .form(
                        "moment, text -> text",
                        c -> DateWriter.write(c.cached(c.text(1), DatePattern::mysql), c.value(0), c.zone()));
        registry.scalar("str_to_date")
                .form(
                        "text, text -> timestamp",
                        c -> new DateReader(c.text(0), c.cached(c.text(1), DatePattern::mysql))
                                .read()
                                .instant(ZoneOffset.UTC)
                                .toLocalDateTime());
        registry.scalar("strftime")
                .form(
                        "text, moment -> text",
                        c -> DateWriter.write(c.cached(c.text(0), DatePattern::sqlite), c.value(1), c.zone()));
        DatePattern timeOfDay = DatePattern.postgres("Dy Mon DD HH24:MI:SS.US YYYY TZ", true);
        registry.scalar("timeofday")
                .nonDeterministic()
                .form("-> text", c -> DateWriter.write(timeOfDay, OffsetDateTime.now(c.zone()), c.zone()));
    }

    private static DatePattern postgres(Call call) {
        return call.cached(
                call.text(1),
                layout -> DatePattern.postgres(layout, call.environment().has(Choice.POSTGRESQL_TIMES)));
    }

    private static @Nullable String toChar(Call call) {
        DatePattern pattern = postgres(call);
        Object value = call.value(0);
        if (pattern.asPostgresql() && call.text(1).isEmpty()) {
            return null;
        } else if (value instanceof LocalTime time) {
            // PostgreSQL writes a TIME as an interval. Otherwise it gets the date on which JDBC puts it.
            value = pattern.asPostgresql() || time.equals(LocalTime.MAX)
                    ? DateOperators.span(call, 0)
                    : LocalDate.EPOCH.atTime(time);
        }
        return DateWriter.write(pattern, value, call.zone());
    }
}
