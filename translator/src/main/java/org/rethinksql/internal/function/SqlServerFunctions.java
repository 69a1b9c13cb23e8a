package org.rethinksql.internal.function;

import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAdjusters;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Values;

/** The functions of SQL Server that PostgreSQL lacks. */
final class SqlServerFunctions {
    /** The codes of FORMAT's custom layouts of dates that mean the same in Java, and the characters between them. */
    private static final Pattern DATE_LAYOUT = Pattern.compile(
            "(?:(?:yyyy|yy(?!y)|M{1,4}(?!M)|d{1,4}(?!d)|HH?(?!H)|hh?(?!h)|mm?(?!m)|ss?(?!s)|f{1,7}(?!f)|tt)|[-/:., _T]){1,200}");

    private static final Pattern WILDCARD = Pattern.compile("(?s)\\[(\\^?)([^]]+)]|.");

    private SqlServerFunctions() {}

    static void define(Registry registry) {
        registry.scalar("convert").form("any, int? -> any", ConversionStyles::convert);
        registry.scalar("try_convert").form("any, int? -> any", c -> {
            try {
                return ConversionStyles.convert(c);
            } catch (SqlError e) {
                if (e.state().code().startsWith("22")) {
                    return null;
                }
                throw e;
            }
        });
        registry.scalar("eomonth")
                .form(
                        "moment, int -> date",
                        c -> Times.checked(DateArithmetic.finite(c.local(0))
                                .toLocalDate()
                                .plusMonths(c.integer(1))
                                .with(TemporalAdjusters.lastDayOfMonth())));
        registry.scalar("datetimefromparts")
                .form(
                        "int, int, int, int, int, int, int -> timestamp",
                        c -> DateArithmetic.date(c.integer(0), c.integer(1), c.integer(2))
                                .atStartOfDay()
                                .plusNanos(1000
                                        * DateArithmetic.timeOfDay(
                                                c.integer(3),
                                                c.integer(4),
                                                (double) c.integer(5) + (double) c.integer(6) / 1000)));
        registry.scalar("format")
                .form(
                        "moment, text -> text",
                        c -> c.cached(c.text(1), SqlServerFunctions::dateLayout)
                                .format(DateArithmetic.finite(c.local(0))));
        registry.scalar("stuff").takesNull().form("text, int, int, text -> text", SqlServerFunctions::stuff);
        registry.scalar("patindex").form("text, text -> int", c -> {
            Matcher match = c.cached(c.text(0), SqlServerFunctions::pattern).matcher(c.text(1));
            return match.find() ? c.text(1).codePointCount(0, match.start()) + 1L : 0L;
        });
        registry.scalar("quotename")
                .form(
                        "text -> text",
                        c -> c.text(0).length() > 128 ? null : "[" + c.text(0).replace("]", "]]") + "]");
        registry.scalar("unicode")
                .form(
                        "text -> int",
                        c -> c.text(0).isEmpty() ? null : Long.valueOf(c.text(0).charAt(0)));
        registry.scalar("nchar")
                .form(
                        "int -> text",
                        c -> c.integer(0) < 0
                                        || c.integer(0) > Character.MAX_VALUE
                                        || Character.isSurrogate((char) c.integer(0))
                                ? null
                                : Character.toString((int) c.integer(0)));
        registry.scalar("square")
                .form("double -> double", c -> Arithmetic.finite(c.real(0) * c.real(0), c.real(0), c.real(0)));
    }

    private static DateTimeFormatter dateLayout(String layout) {
        if (!DATE_LAYOUT.matcher(layout).matches() || layout.length() < 2) {
            throw SqlError.unsupported("FORMAT of a date with the layout " + Values.excerpt(layout));
        }
        return DateTimeFormatter.ofPattern(
                layout.replace("dddd", "EEEE")
                        .replace("ddd", "EEE")
                        .replace('f', 'S')
                        .replace("tt", "a")
                        .replace("T", "'T'"),
                Locale.US);
    }

    private static @Nullable String stuff(Call call) {
        if (call.from(0).subList(0, 3).contains(null)
                || call.integer(1) < 1
                || call.integer(1) > Text.length(call.text(0))
                || call.integer(2) < 0) {
            return null;
        }
        return Text.overlay(call.text(0), call.orNull(3) == null ? "" : call.text(3), call.integer(1), call.integer(2));
    }

    /** A pattern of SQL Server's LIKE, which has sets such as {@code [a-z]}. The match starts after any leading {@code %}. */
    private static Pattern pattern(String like) {
        String regex = WILDCARD.matcher(like.replaceFirst("^%+", ""))
                .results()
                .map(part -> {
                    if (part.group(2) != null) {
                        return "[" + part.group(1) + part.group(2).replaceAll("[\\\\\\[&^]", "\\\\$0") + "]";
                    }
                    return part.group().equals("%")
                            ? ".*?"
                            : (part.group().equals("_") ? "." : Pattern.quote(part.group()));
                })
                .collect(Collectors.joining());
        try {
            return Pattern.compile(
                    (like.startsWith("%") ? "" : "\\A") + regex + (like.endsWith("%") ? "" : "\\z"), Pattern.DOTALL);
        } catch (IllegalArgumentException e) {
            throw new SqlError(
                    SqlState.INVALID_ARGUMENT, "A range in " + Values.excerpt(like) + " ends before it starts", e);
        }
    }
}
