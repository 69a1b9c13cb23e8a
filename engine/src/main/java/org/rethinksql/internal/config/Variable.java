package org.rethinksql.internal.config;

import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.DateOrder;
import org.rethinksql.internal.value.NamedZone;
import org.rethinksql.internal.value.SqlMode;

/**
 * A variable that SET changes and SHOW reads. It is honoured, or cannot change an answer, or refuses every value but ours.
 *
 * @param check gives a value's standard spelling, or throws. It is also given the value before.
 */
record Variable(String name, String initial, BinaryOperator<String> check) {
    static final String TIME_ZONE = "TimeZone";
    static final String DATE_STYLE = "DateStyle";
    static final String SEARCH_PATH = "search_path";
    static final String STATEMENT_TIMEOUT = "statement_timeout";
    static final String LOCK_TIMEOUT = "lock_timeout";
    static final String ISOLATION = "transaction_isolation";
    static final String DEFAULT_ISOLATION = "default_transaction_isolation";
    static final String READ_ONLY = "transaction_read_only";
    static final String DEFAULT_READ_ONLY = "default_transaction_read_only";

    /** These tune PostgreSQL's planner, memory, log or disk, and so mean nothing here. */
    private static final Pattern TUNING =
            Pattern.compile("enable_\\w+|jit\\w*|\\w*work_mem|\\w+_cost|\\w*parallel\\w*|geqo\\w*"
                    + "|\\w+_collapse_limit|plan_cache_mode|effective_\\w+|temp_buffers|log_\\w+|synchronous_commit"
                    + "|check_function_bodies|row_security|escape_string_warning|default_statistics_target");

    private static final Pattern DURATION =
            Pattern.compile("\\s*(\\d{1,10}(?:\\.\\d{1,9})?)\\s*(us|ms|s|min|h|d)?\\s*");
    private static final List<String> UNITS = List.of("d", "h", "min", "s", "ms", "us");
    private static final List<Long> UNIT_MICROS =
            List.of(86_400_000_000L, 3_600_000_000L, 60_000_000L, 1_000_000L, 1000L, 1L);

    static List<Variable> all(Settings settings) {
        List<Variable> all = new ArrayList<>(List.of(
                new Variable(TIME_ZONE, zoneName(settings.timeZone()), (value, old) -> zoneText(value)),
                new Variable(DATE_STYLE, dateStyle(settings.mode().dateOrder()), Variable::dateStyle),
                new Variable(SEARCH_PATH, "\"$user\", public", (value, old) -> {
                    names(value);
                    return value;
                }),
                timeout(STATEMENT_TIMEOUT, Duration.ZERO),
                timeout(LOCK_TIMEOUT, settings.timeout(Option.LOCK_TIMEOUT)),
                // Waiters take over the locks of an idle transaction in any case.
                timeout("idle_in_transaction_session_timeout", Duration.ZERO),
                free("application_name", ""),
                free("client_min_messages", "notice"),
                only("extra_float_digits", "1", "1|2|3"),
                only("client_encoding", "UTF8", "utf-?8|unicode"),
                only("IntervalStyle", "postgres", "postgres"),
                only("bytea_output", "hex", "hex"),
                only("xmloption", "content", "content"),
                only("default_tablespace", "", ""),
                only("default_table_access_method", "heap", "heap"),
                only("transaction_timeout", "0", "0"),
                only("standard_conforming_strings", "on", "on|true|yes|1"),
                isolation(DEFAULT_ISOLATION, Isolation.READ_COMMITTED),
                isolation(ISOLATION, Isolation.READ_COMMITTED),
                onOrOff(READ_ONLY),
                onOrOff(DEFAULT_READ_ONLY),
                fixed("server_encoding", "UTF8"),
                fixed("integer_datetimes", "on"),
                fixed("lc_collate", "C")));
        if (settings.mode().has(SqlMode.Choice.POSTGRESQL_VERSION)) {
            all.add(fixed("server_version", "15.0"));
            all.add(fixed("server_version_num", "150000"));
        }
        return all;
    }

    /** A variable that is in no list: a tuning one, or an application's own, whose name has a dot. Null for any other. */
    static @Nullable Variable unlisted(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return name.contains(".") || TUNING.matcher(lower).matches() ? free(lower, "") : null;
    }

    private static Variable onOrOff(String name) {
        return new Variable(name, "off", (value, old) -> DialectVariables.isOn(name, value) ? "on" : "off");
    }

    private static Variable free(String name, String initial) {
        return new Variable(name, initial, (value, old) -> value);
    }

    /** Takes only the values that match, which all mean what we do anyway. */
    private static Variable only(String name, String initial, String accepted) {
        return new Variable(name, initial, (value, old) -> {
            if (!value.toLowerCase(Locale.ROOT).matches(accepted)) {
                throw SqlError.unsupported("Setting " + name + " to \"" + value + "\"");
            }
            return value.matches("\\d") && initial.matches("\\d") ? value : initial;
        });
    }

    static Variable fixed(String name, String value) {
        return new Variable(name, value, (wanted, old) -> {
            throw new SqlError(SqlState.FIXED_VARIABLE, "The variable " + name + " cannot be changed");
        });
    }

    static Variable isolation(String name, Isolation initial) {
        return new Variable(
                name, initial.sqlName(), (value, old) -> Isolation.named(value).sqlName());
    }

    private static Variable timeout(String name, Duration initial) {
        return new Variable(name, text(initial), (value, old) -> text(duration(name, value)));
    }

    private static String text(Duration duration) {
        long micros = Math.min(duration.toMillis(), Integer.MAX_VALUE) * 1000;
        int unit = 0;
        while (micros % UNIT_MICROS.get(unit) != 0) {
            unit++;
        }
        return micros == 0 ? "0" : (micros / UNIT_MICROS.get(unit)) + UNITS.get(unit);
    }

    /** Reads a time such as {@code 30s}. A bare number counts milliseconds. */
    static Duration duration(String name, String value) {
        Matcher parts = DURATION.matcher(value);
        if (parts.matches()) {
            long unit = UNIT_MICROS.get(UNITS.indexOf(Objects.requireNonNullElse(parts.group(2), "ms")));
            double millis = Math.rint(Double.parseDouble(parts.group(1)) * unit / 1000);
            if (millis <= Integer.MAX_VALUE) {
                return Duration.ofMillis((long) millis);
            }
        }
        throw invalid(name, value, "a time such as 500ms, 30s or 5min, of at most 24 days");
    }

    /** Reads a list of names, such as a search path. */
    static List<Name> names(String value) {
        List<Name> names = new ArrayList<>();
        Matcher item = Pattern.compile("\\G\\s*(?:\"((?:[^\"]|\"\")*+)\"|([^\\s,\"]+))\\s*(?:,(?!\\s*$)|$)")
                .matcher(value);
        int end = 0;
        while (item.find()) {
            String plain = item.group(2);
            names.add(
                    plain == null
                            ? Name.exact(item.group(1).replace("\"\"", "\""))
                            : new Name(Name.fold(plain), false, null, plain));
            end = item.end();
        }
        if (!value.substring(end).isBlank()) {
            throw invalid(SEARCH_PATH, value, "a list of names");
        }
        return names;
    }

    static ZoneId zone(String value) {
        return NamedZone.forSession(value);
    }

    private static String zoneText(String value) {
        ZoneId zone = zone(value);
        return zone.getId().equalsIgnoreCase(value) && !(zone instanceof ZoneOffset) ? zone.getId() : value;
    }

    /** An offset gets a POSIX name, in which hours count to the west, so that SET reads it back as the same zone. */
    static String zoneName(ZoneId zone) {
        if (zone.getId().contains("/") || !(zone.normalized() instanceof ZoneOffset offset)) {
            return zone.getId();
        }
        int seconds = offset.getTotalSeconds();
        return seconds == 0 ? "UTC" : "<" + offset + ">" + ZoneOffset.ofTotalSeconds(-seconds);
    }

    static DateOrder dateOrder(String dateStyle) {
        return dateStyle.contains(", ") ? DateOrder.valueOf(dateStyle.substring("ISO, ".length())) : DateOrder.NONE;
    }

    private static String dateStyle(DateOrder order) {
        return order == DateOrder.NONE ? "ISO" : "ISO, " + order;
    }

    private static String dateStyle(String value, String old) {
        DateOrder order = dateOrder(old);
        for (String word : value.toUpperCase(Locale.ROOT).split(",", -1)) {
            order = switch (word.strip()) {
                case "ISO" -> order;
                case "MDY", "US", "NONEURO", "NONEUROPEAN" -> DateOrder.MDY;
                case "DMY", "EURO", "EUROPEAN" -> DateOrder.DMY;
                case "YMD" -> DateOrder.YMD;
                case "SQL", "POSTGRES", "GERMAN" -> throw SqlError.unsupported("The DateStyle " + word.strip());
                default -> throw invalid(DATE_STYLE, value, "ISO, with MDY, DMY or YMD");
            };
        }
        return dateStyle(order);
    }

    private static SqlError invalid(String name, String value, String expected) {
        return new SqlError(SqlState.INVALID_ARGUMENT, name + " must be " + expected + ", not \"" + value + "\"");
    }
}
