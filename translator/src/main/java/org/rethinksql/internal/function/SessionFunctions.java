package org.rethinksql.internal.function;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.UUID;
import org.rethinksql.internal.value.Times;

/** Functions of the connection and the clock. Times are in milliseconds, so that any table can store them. */
final class SessionFunctions {
    private SessionFunctions() {}

    static void define(Registry registry) {
        registry.scalar("current_timestamp", "now", "transaction_timestamp", "statement_timestamp", "sysdatetimeoffset")
                .form("int? -> timestamptz", SessionFunctions::now);
        registry.scalar("localtimestamp", "getdate", "sysdatetime", "sysdate")
                .form("int? -> timestamp", c -> now(c).toLocalDateTime());
        registry.scalar("utc_timestamp", "getutcdate", "sysutcdatetime")
                .form("int? -> timestamp", c -> Times.local(now(c), ZoneOffset.UTC));
        registry.scalar("current_date", "curdate").form("-> date", c -> now(c).toLocalDate());
        registry.scalar("localtime", "current_time", "curtime").form("int? -> time", c -> now(c).toLocalTime());
        registry.scalar("clock_timestamp")
                .nonDeterministic()
                .form("-> timestamptz", c -> OffsetDateTime.now(c.zone()).truncatedTo(ChronoUnit.MILLIS));
        registry.scalar("current_user", "user", "session_user", "system_user", "current_role")
                .form("-> text", c -> c.environment().user());
        registry.scalar("current_schema", "schema", "database", "current_database", "current_catalog", "db_name")
                .form("-> text", c -> c.environment().database());
        registry.scalar("version").form("-> text", c -> "rethinksql");
        registry.scalar("nextval")
                .nonDeterministic()
                .form("text -> bigint", c -> c.environment().nextValue().applyAsLong(c.text(0)));
        registry.scalar("gen_random_uuid", "uuid", "newid", "random_uuid", "uuid_generate_v4")
                .nonDeterministic()
                .form("-> uuid", c -> UUID.randomUUID().toString());
        registry.scalar("pg_typeof", "typeof")
                .takesNull()
                .form("any -> text", c -> c.type(0).name().toLowerCase(Locale.ROOT));
    }

    /** When the statement began, cut to the digits of a second that the argument asks for. */
    static OffsetDateTime now(Call call) {
        return now(call.environment(), call.integer(0, 3));
    }

    static OffsetDateTime now(Environment environment, long digits) {
        long step = (long) Math.pow(10, 3.0 - Math.max(0, Math.min(3, digits)));
        long millis = Math.floorDiv(environment.now().toEpochMilli(), step) * step;
        return OffsetDateTime.ofInstant(Instant.ofEpochMilli(millis), environment.zone());
    }
}
