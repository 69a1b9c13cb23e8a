package org.rethinksql.internal.function;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.PostgresTypes;
import org.rethinksql.internal.value.Product;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.Times;

/** Functions of the connection and the clock. */
final class SessionFunctions {
    private static final long SLEEP_STEP_NANOS = 2_000_000;
    private static final int MILLISECOND_DIGITS = 3;
    private static final int MICROSECOND_DIGITS = 6;

    private SessionFunctions() {}

    static void define(Registry registry) {
        LockFunctions.define(registry);
        for (Variables.Counter counter : Variables.Counter.values()) {
            registry.scalar(counter.name().toLowerCase(Locale.ROOT))
                    .form("-> bigint", c -> c.environment().variables().counter(counter));
        }
        registry.scalar("current_timestamp", "now", "transaction_timestamp", "sysdatetimeoffset")
                .form("int? -> timestamptz", SessionFunctions::now);
        registry.scalar("statement_timestamp")
                .form(
                        "int? -> timestamptz",
                        c -> clock(c.environment().now(), c.integer(0, MICROSECOND_DIGITS), c.environment()));
        registry.scalar("localtimestamp", "getdate", "sysdatetime", "sysdate")
                .form("int? -> timestamp", c -> now(c).toLocalDateTime());
        registry.scalar("utc_timestamp", "getutcdate", "sysutcdatetime")
                .form("int? -> timestamp", c -> Times.local(now(c), ZoneOffset.UTC));
        registry.scalar("current_date", "curdate").form("-> date", c -> now(c).toLocalDate());
        registry.scalar("localtime", "current_time", "curtime").form("int? -> time", c -> now(c).toLocalTime());
        registry.scalar("clock_timestamp")
                .nonDeterministic()
                .form("-> timestamptz", c -> clock(Instant.now(), MICROSECOND_DIGITS, c.environment()));
        // An account may log in from any host.
        String host = registry.has(SqlMode.Choice.MYSQL_STATEMENTS) ? "@%" : "";
        registry.scalar("current_user", "user", "session_user", "system_user", "current_role")
                .form("-> text", c -> c.environment().user() + host);
        registry.scalar("current_schema", "schema")
                .form(
                        "-> text",
                        c -> c.environment().schemas().get().stream()
                                .findFirst()
                                .orElse(null));
        registry.scalar("current_schemas")
                .form(
                        "bool -> texts",
                        c -> new SqlArray(Stream.concat(
                                        Boolean.TRUE.equals(c.value(0)) ? Stream.of("pg_catalog") : Stream.empty(),
                                        c.environment().schemas().get().stream())
                                .toList()));
        registry.scalar("current_setting").form("text, bool? -> text", SessionFunctions::setting);
        registry.scalar("current_settings")
                .form(
                        "-> json",
                        c -> new Json(
                                new LinkedHashMap<>(c.environment().variables().all())));
        registry.scalar("set_config")
                .takesNull()
                .nonDeterministic()
                .form("text, text, bool -> text", SessionFunctions::setConfig);
        registry.scalar("current_database", "database", "current_catalog", "db_name")
                .form("-> text", c -> c.environment().database());
        registry.scalar("pg_sleep").nonDeterministic().form("double -> text", SessionFunctions::sleep);
        registry.scalar("sleep").nonDeterministic().form("double -> bigint", c -> {
            sleep(c);
            return 0L;
        });
        registry.scalar("version").form("-> text", SessionFunctions::version);

        registry.scalar("gen_random_uuid", "uuid", "newid", "random_uuid", "uuid_generate_v4")
                .nonDeterministic()
                .form("-> uuid", c -> UUID.randomUUID().toString());
        registry.scalar("pg_typeof", "typeof").takesNull().form("any -> text", SessionFunctions::typeName);
    }

    static OffsetDateTime now(Call call) {
        return now(call.environment(), call.integer(0, MICROSECOND_DIGITS));
    }

    /** When the statement began or, as in PostgreSQL, the transaction. */
    static OffsetDateTime now(Environment environment, long digits) {
        boolean ofTransaction = environment.has(SqlMode.Choice.POSTGRESQL_TIMES);
        return clock(ofTransaction ? environment.transactionStart() : environment.now(), digits, environment);
    }

    /** Cuts a moment to some digits of a second. Unless the mode has microseconds, it keeps what any table can store. */
    private static OffsetDateTime clock(Instant moment, long digits, Environment environment) {
        int most = environment.has(SqlMode.Choice.POSTGRESQL_TIMES) ? MICROSECOND_DIGITS : MILLISECOND_DIGITS;
        long step = (long) Math.pow(10, 9.0 - Math.max(0, Math.min(most, digits)));
        return OffsetDateTime.ofInstant(
                moment.minusNanos(moment.get(ChronoField.NANO_OF_SECOND) % step), environment.zone());
    }

    private static @Nullable String setting(Call call) {
        String value = call.environment().variables().all().get(call.text(0));
        if (value == null && !Boolean.TRUE.equals(call.orNull(1))) {
            throw Variables.unknown(call.text(0));
        }
        return value;
    }

    private static @Nullable String setConfig(Call call) {
        if (call.orNull(0) == null) {
            throw new SqlError(SqlState.NULL_VALUE_NOT_ALLOWED, "set_config needs the name of a variable");
        }
        Variables variables = call.environment().variables();
        return variables.set(call.text(0), (String) call.orNull(1), Boolean.TRUE.equals(call.orNull(2)));
    }

    private static String sleep(Call call) {
        long start = System.nanoTime();
        while (System.nanoTime() - start < call.real(0) * 1e9) {
            call.environment().checkCancelled().run();
            LockSupport.parkNanos(SLEEP_STEP_NANOS);
        }
        return "";
    }

    private static String typeName(Call call) {
        return call.environment().has(SqlMode.Choice.POSTGRESQL_TYPES)
                ? PostgresTypes.sqlName(call.type(0))
                : call.type(0).name().toLowerCase(Locale.ROOT);
    }

    private static String version(Call call) {
        if (call.environment().has(SqlMode.Choice.MYSQL_VERSION)) {
            return Objects.requireNonNull(Product.MYSQL.version());
        }
        String postgres = call.environment().variables().all().get("server_version");
        return postgres == null ? "rethinksql" : "PostgreSQL " + postgres + " (rethinksql)";
    }
}
