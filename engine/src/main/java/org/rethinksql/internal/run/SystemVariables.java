package org.rethinksql.internal.run;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.config.DialectVariables;
import org.rethinksql.internal.config.SessionVariables;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Variables.Counter;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** Reads and sets {@code @@name}. The variables that show the session's own state are here, and the rest in {@link DialectVariables}. */
final class SystemVariables {
    private static final String SYSTEM_ZONE = "SYSTEM";

    /** What MySQL reports where the connection has no lock timeout. */
    private static final long DEFAULT_LOCK_SECONDS = 50;

    private static final List<String> OF_MYSQL = List.of(
            "autocommit",
            "time_zone",
            "system_time_zone",
            "transaction_isolation",
            "tx_isolation",
            "transaction_read_only",
            "tx_read_only",
            "innodb_lock_wait_timeout",
            "max_execution_time",
            "last_insert_id",
            "identity",
            "warning_count",
            "error_count",
            "pseudo_thread_id");
    private static final List<String> OF_NATIVE = List.of(
            "autocommit",
            "time_zone",
            "identity",
            "rowcount",
            "trancount",
            "spid",
            "error",
            "implicit_transactions",
            "warning_count",
            "error_count");

    private final SessionState session;
    private final Settings settings;
    private String zone = SYSTEM_ZONE;

    SystemVariables(SessionState session, Settings settings) {
        this.session = session;
        this.settings = settings;
    }

    private boolean isMySql() {
        return session.mode().has(SqlMode.Choice.MYSQL_STATEMENTS);
    }

    private List<String> own() {
        return isMySql() ? OF_MYSQL : OF_NATIVE;
    }

    Set<String> names() {
        return new TreeSet<>(Lists.concat(own(), session.variables().dialect().names()));
    }

    /** A variable as an expression gives it, in which a switch is 1 or 0. */
    TypedValue read(String name, boolean global) {
        String text = text(name, global);
        if (text == null || (text.isEmpty() && name.equals("character_set_results"))) {
            return new TypedValue(null, SqlType.UNKNOWN);
        } else if (DialectVariables.isSwitch(name, text)) {
            return new TypedValue(text.equals("ON") ? 1L : 0L, SqlType.BIGINT);
        } else if (text.matches("-?\\d+")) {
            BigInteger number = new BigInteger(text);
            return number.bitLength() < Long.SIZE
                    ? new TypedValue(number.longValue(), SqlType.BIGINT)
                    : new TypedValue(new BigDecimal(number), SqlType.DECIMAL);
        }
        return new TypedValue(text, SqlType.VARCHAR);
    }

    /** A variable as SHOW VARIABLES gives it. */
    @Nullable
    String text(String name, boolean global) {
        SessionVariables variables = global ? new SessionVariables(settings) : session.variables();
        if (!own().contains(name)) {
            return variables.dialect().get(name, global);
        }
        SessionValues values = session.values();
        Object value = switch (name) {
            case "autocommit" -> onOrOff(global || session.transaction().commitsOutsideBegin());
            case "implicit_transactions" -> onOrOff(!session.transaction().commitsOutsideBegin());
            case "time_zone" -> global ? SYSTEM_ZONE : zone;
            case "system_time_zone" -> settings.timeZone().getId().replaceFirst("^Z$", "UTC");
            case "transaction_isolation", "tx_isolation" ->
                Objects.requireNonNull(variables.all().get("default_transaction_isolation"))
                        .toUpperCase(Locale.ROOT)
                        .replace(' ', '-');
            case "transaction_read_only", "tx_read_only" -> onOrOff(!global && session.isReadOnlyByDefault());
            case "innodb_lock_wait_timeout" ->
                variables.state().lockTimeout().isZero()
                        ? DEFAULT_LOCK_SECONDS
                        : variables.state().lockTimeout().toSeconds();
            case "max_execution_time" -> variables.state().statementTimeout().toMillis();
            case "identity", "last_insert_id" ->
                values.counter(isMySql() ? Counter.LAST_INSERT_ID : Counter.SCOPE_IDENTITY);
            case "warning_count", "error_count" ->
                values.conditions(name.equals("error_count")).size();
            case "pseudo_thread_id", "spid" -> values.counter(Counter.CONNECTION_ID);
            case "rowcount" ->
                values.counter(
                        Objects.equals(values.counter(Counter.ROW_COUNT), -1L)
                                ? Counter.FOUND_ROWS
                                : Counter.ROW_COUNT);
            case "trancount" -> session.transaction().depth();
            default -> noError(values);
        };
        return value == null ? null : value.toString();
    }

    private static int noError(SessionValues values) {
        if (!values.conditions(true).isEmpty()) {
            throw SqlError.unsupported("@@ERROR after a statement that failed");
        }
        return 0;
    }

    private static String onOrOff(boolean on) {
        return on ? "ON" : "OFF";
    }

    /** Checks a value, of which null is the default, and gives the action that sets it. */
    Runnable setter(String name, @Nullable String given) {
        SessionVariables variables = session.variables();
        if (!own().contains(name)) {
            return variables.dialect().setter(name, given);
        }
        String value = given == null ? Objects.requireNonNullElse(text(name, true), "") : given;
        return switch (name) {
            case "autocommit", "implicit_transactions" -> {
                boolean on = DialectVariables.isOn(name, value) == name.equals("autocommit");
                yield () -> session.transaction().setAutoCommitBySql(on);
            }
            case "time_zone" -> {
                ZoneId id = zone(value);
                yield () -> {
                    variables.set("TimeZone", id == null ? null : SessionVariables.zoneName(id), false);
                    zone = id == null ? SYSTEM_ZONE : id.getId().replaceFirst("^Z$", "+00:00");
                };
            }
            case "transaction_isolation", "tx_isolation" ->
                setterOf("default_transaction_isolation", value.replace('-', ' '));
            case "transaction_read_only", "tx_read_only" -> {
                boolean on = DialectVariables.isOn(name, value);
                yield () -> session.setReadOnly(on);
            }
            case "innodb_lock_wait_timeout" ->
                setterOf(
                        "lock_timeout",
                        given == null
                                ? null
                                : Math.max(1, Math.min(number(name, value), Integer.MAX_VALUE / 1000)) + "s");
            case "max_execution_time" -> setterOf("statement_timeout", value);
            case "identity", "last_insert_id" -> {
                long id = number(name, value);
                yield () -> session.values().setLastInsertId(id);
            }
            default -> throw new SqlError(SqlState.FIXED_VARIABLE, "The variable " + name + " cannot be changed");
        };
    }

    private Runnable setterOf(String variable, @Nullable String value) {
        new SessionVariables(settings).set(variable, value, false);
        return () -> session.variables().set(variable, value, false);
    }

    private static long number(String name, String value) {
        if (!value.matches("\\d{1,18}")) {
            throw new SqlError(SqlState.INVALID_SETTING, name + " must be a whole number, not \"" + value + "\"");
        }
        return Long.parseLong(value);
    }

    /** Here an offset counts to the east. The connection's own zone gives null. */
    private static @Nullable ZoneId zone(String value) {
        try {
            return value.equalsIgnoreCase(SYSTEM_ZONE)
                    ? null
                    : ZoneId.of(value.replaceFirst("^([+-])(\\d:)", "$10$2").replaceFirst("(?i)^utc$", "UTC"));
        } catch (DateTimeException e) {
            throw new SqlError(SqlState.INVALID_ZONE_OFFSET, "Unknown or incorrect time zone: '" + value + "'", e);
        }
    }
}
