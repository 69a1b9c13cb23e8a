package org.rethinksql.internal.config;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Variables;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlMode;

/**
 * The stored system variables of MySQL, or the options of SQL Server. Each is honoured, or cannot change an answer, or takes only the
 * values that mean what the driver does. No rollback restores one.
 */
public final class DialectVariables {
    private static final String XACT_ABORT = "xact_abort";

    private static final String FOREIGN_KEY_CHECKS = "foreign_key_checks";
    private static final String SQL_MODE = "sql_mode";
    private static final String NO_AUTO_VALUE_ON_ZERO = "NO_AUTO_VALUE_ON_ZERO";
    private static final String ANY_NUMBER = "\\d{1,18}";
    private static final String COLLATION = "utf8mb4_general_ci";

    /** Text reaches the driver as Java strings, so the character set of a connection changes nothing. */
    private static final String CHARACTER_SETS =
            "utf8(mb[34])?|latin[1257]|ascii|cp\\d+|gbk|gb2312|gb18030|big5|sjis|ujis|euc\\w+|koi8[ru]";

    /**
     * The flags of sql_mode that may be set or not, in MySQL's order. Without one of the strict flags, a statement still fails where
     * MySQL would store an adjusted value.
     */
    private static final List<String> SQL_MODES = List.of(
            "IGNORE_SPACE",
            "ONLY_FULL_GROUP_BY",
            "NO_DIR_IN_CREATE",
            NO_AUTO_VALUE_ON_ZERO,
            "STRICT_TRANS_TABLES",
            "STRICT_ALL_TABLES",
            "NO_ZERO_IN_DATE",
            "NO_ZERO_DATE",
            "ALLOW_INVALID_DATES",
            "ERROR_FOR_DIVISION_BY_ZERO",
            "TRADITIONAL",
            "NO_AUTO_CREATE_USER",
            "NO_ENGINE_SUBSTITUTION");

    private static final String STRICT =
            "STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION";

    /** These hold a word, of which OFF is one, where a switch holds 0. */
    private static final Set<String> WORDS = Set.of("event_scheduler", "enforce_gtid_consistency", "gtid_mode");

    private final SqlMode mode;
    private final Map<String, Variable> known = new TreeMap<>();
    private final Map<String, String> changed = new HashMap<>();

    DialectVariables(SqlMode mode) {
        this.mode = mode;
    }

    /** They are listed at first use, which most connections never reach. */
    private Map<String, Variable> known() {
        if (known.isEmpty()) {
            switches("ON", "ON|OFF", FOREIGN_KEY_CHECKS, "unique_checks");
            if (mode.has(SqlMode.Choice.MYSQL_STATEMENTS)) {
                listMySql();
            } else {
                listSqlServer();
            }
        }
        return known;
    }

    private void listMySql() {
        known.put(SQL_MODE, new Variable(SQL_MODE, "ONLY_FULL_GROUP_BY," + STRICT, (value, old) -> sqlMode(value)));
        switches(
                "ON",
                "ON|OFF",
                "sql_notes",
                "sql_log_bin",
                "sql_big_selects",
                "innodb_strict_mode",
                "innodb_table_locks");
        switches(
                "OFF",
                "ON|OFF",
                "sql_warnings",
                "sql_buffer_result",
                "sql_log_off",
                "big_tables",
                "low_priority_updates",
                "profiling",
                "query_cache_type");
        switches(
                "OFF",
                "OFF",
                "sql_safe_updates",
                "sql_auto_is_null",
                "sql_require_primary_key",
                "sql_generate_invisible_primary_key");
        switches("ON", "ON", "explicit_defaults_for_timestamp", "sql_quote_show_create");
        values("utf8mb4", CHARACTER_SETS, "character_set_client", "character_set_connection");
        values("utf8mb4", CHARACTER_SETS + "|", "character_set_results");
        values(
                COLLATION,
                "(" + CHARACTER_SETS + ")_(general|unicode|unicode_520|0900_ai|swedish)_ci",
                "collation_connection");
        values("utf8mb4", "utf8mb4", "character_set_server", "character_set_database");
        values(COLLATION, COLLATION, "collation_server", "collation_database");
        values("1", "1", "auto_increment_increment", "auto_increment_offset");
        values("4", "4", "div_precision_increment");
        values("0", "0", "default_week_format");
        values("en_US", "en_US", "lc_time_names", "lc_messages");
        values("18446744073709551615", "18446744073709551615", "sql_select_limit", "max_join_size");
        values("NO_CHAIN", "NO_CHAIN|0", "completion_type");
        values("InnoDB", "\\w+", "default_storage_engine", "default_tmp_storage_engine");
        values("ROW", "ROW|STATEMENT|MIXED", "binlog_format");
        values("", ".*", "optimizer_switch");
        values("28800", ANY_NUMBER, "wait_timeout", "interactive_timeout");
        values("60", ANY_NUMBER, "net_read_timeout", "net_write_timeout");
        values("31536000", ANY_NUMBER, "lock_wait_timeout");
        values("1024", ANY_NUMBER, "group_concat_max_len", "max_sort_length", "max_error_count");
        values("1000", ANY_NUMBER, "cte_max_recursion_depth");
        values("0", ANY_NUMBER, "information_schema_stats_expiry");
        values(
                "262144",
                ANY_NUMBER,
                "sort_buffer_size",
                "join_buffer_size",
                "read_buffer_size",
                "read_rnd_buffer_size");
        values("16777216", ANY_NUMBER, "tmp_table_size", "max_heap_table_size", "bulk_insert_buffer_size");
        fixed(Objects.requireNonNull(Product.MYSQL.version()), "version", "innodb_version");
        fixed("rethinksql", "version_comment");
        fixed("utf8mb3", "character_set_system");
        fixed("2", "lower_case_table_names", "innodb_autoinc_lock_mode");
        fixed(String.valueOf(Parser.MAX_LENGTH), "max_allowed_packet");
        fixed("16384", "net_buffer_length");
        fixed("10", "protocol_version");
        fixed("0", "query_cache_size");
        fixed("", "init_connect");
        fixed(
                "OFF",
                "read_only",
                "super_read_only",
                "innodb_read_only",
                "performance_schema",
                "log_bin",
                "local_infile");
        fixed("OFF", WORDS.toArray(String[]::new));
    }

    private void listSqlServer() {
        switches("OFF", "ON|OFF", "nocount", XACT_ABORT);
        switches(
                "ON",
                "ON",
                "ansi_nulls",
                "ansi_padding",
                "ansi_warnings",
                "ansi_null_dflt_on",
                "concat_null_yields_null",
                "quoted_identifier");
        switches("ON", "ON|OFF", "arithabort");
        switches("OFF", "OFF", "numeric_roundabort", "noexec", "fmtonly");
        values("0", "0", "row_limit");
        values("7", "7", "datefirst");
        values("us_english", "us_english|english", "language");
        values("NORMAL", "LOW|NORMAL|HIGH|-?\\d+", "deadlock_priority");
    }

    private void switches(String initial, String accepted, String... names) {
        for (String name : names) {
            known.put(
                    name,
                    new Variable(
                            name, initial, (value, old) -> matching(name, isOn(name, value) ? "ON" : "OFF", accepted)));
        }
    }

    private void values(String initial, String accepted, String... names) {
        for (String name : names) {
            known.put(name, new Variable(name, initial, (value, old) -> matching(name, value, accepted)));
        }
    }

    private void fixed(String value, String... names) {
        for (String name : names) {
            known.put(name, Variable.fixed(name, value));
        }
    }

    private static String matching(String name, String value, String accepted) {
        if (!value.matches("(?is)" + accepted)) {
            throw SqlError.unsupported("Setting " + name + " to \"" + value + "\"");
        }
        return value;
    }

    /** Reads the value of a switch. */
    public static boolean isOn(String name, String value) {
        if (!value.matches("(?i)on|off|true|false|[01]")) {
            throw new SqlError(SqlState.INVALID_SETTING, name + " must be ON or OFF, not \"" + value + "\"");
        }
        return value.matches("(?i)on|true|1");
    }

    private static String sqlMode(String value) {
        String upper = value.toUpperCase(Locale.ROOT);
        List<String> flags = Stream.of(upper.replace("TRADITIONAL", "TRADITIONAL,STRICT_ALL_TABLES," + STRICT)
                        .split(",", -1))
                .map(String::strip)
                .filter(flag -> !flag.isEmpty())
                .toList();
        for (String flag : flags) {
            if (!SQL_MODES.contains(flag)) {
                throw SqlError.unsupported("The sql_mode " + flag);
            }
        }
        return String.join(",", Lists.filter(SQL_MODES, flags::contains));
    }

    public static boolean isSwitch(String name, String value) {
        return (value.equals("ON") || value.equals("OFF")) && !WORDS.contains(name);
    }

    public Set<String> names() {
        return known().keySet();
    }

    /** A variable's value, or with {@code initial} that of a new session. A switch is ON or OFF. */
    public String get(String name, boolean initial) {
        String value = initial ? null : changed.get(name);
        return value == null ? variable(name).initial() : value;
    }

    /** Checks a value, of which null is the default, and gives the action that sets it. */
    public Runnable setter(String name, @Nullable String value) {
        Variable variable = variable(name);
        String checked = variable.check().apply(value == null ? variable.initial() : value, variable.initial());
        return () -> changed.put(name, checked);
    }

    private Variable variable(String name) {
        Variable variable = known().get(name);
        if (variable == null) {
            throw Variables.unknown(name);
        }
        return variable;
    }

    public boolean abortsOnError() {
        return "ON".equals(changed.get(XACT_ABORT));
    }

    boolean checksForeignKeys() {
        return !"OFF".equals(changed.get(FOREIGN_KEY_CHECKS));
    }

    boolean numbersZero() {
        return mode.has(SqlMode.Choice.MYSQL_STATEMENTS)
                && !changed.getOrDefault(SQL_MODE, "").contains(NO_AUTO_VALUE_ON_ZERO);
    }
}
