package org.rethinksql.internal.run;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.AdvisoryLockAccess;
import org.rethinksql.internal.function.Environment;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Values;

/** Refuses an expression that could give one row two values, in another session or at another time. */
final class Immutability {
    private static final Set<String> READ_SESSION = Set.of("current_setting", "current_schemas");
    private static final Set<String> ZONE_FREE = Set.of("timezone", "coalesce", "nullif", "least", "greatest");

    private Immutability() {}

    /** The binder computes constants, so {@code elsewhere} is the expression as bound in {@link #elsewhere}. */
    static void require(StoredSql sql, Expr value, Expr elsewhere, String user) {
        String reason = null;
        if (Trees.isVolatile(value)
                || Trees.contains(value, Immutability::readsSession)
                || !constants(value).equals(constants(elsewhere))) {
            reason = "its value changes with the time, the session or its time zone";
        } else if (Trees.contains(value, Immutability::readsZone)) {
            reason = "its value changes with the session's time zone. Name a zone with AT TIME ZONE";
        }
        if (reason != null) {
            throw new SqlError(SqlState.INVALID_OBJECT_DEFINITION, user + " cannot use " + sql + ": " + reason);
        }
    }

    /** The same session at another time and in another zone, for another user. */
    static Environment elsewhere(Environment here) {
        Instant then = here.now().minus(Duration.ofDays(400).plusSeconds(3_661));
        CastSettings casts = new CastSettings(
                ZoneOffset.ofHoursMinutes(13, 7),
                here.casts().mode(),
                here.casts().dateOrder(),
                then);
        return new Environment(
                casts,
                then,
                then,
                here.database() + "_",
                here.user() + "_",
                sequence -> 0,
                here.variables(),
                List::of,
                AdvisoryLockAccess.NONE,
                () -> {});
    }

    private static List<Object> constants(Expr value) {
        if (value instanceof Expr.Const constant) {
            return Stream.ofNullable(constant.value()).map(Values::key).toList();
        }
        return Trees.operands(value).stream()
                .flatMap(operand -> constants(operand).stream())
                .toList();
    }

    private static boolean readsSession(Expr part) {
        if (!(part instanceof Expr.Call call)) {
            return false;
        }
        int operands = Trees.operands(call).size();
        String name = call.function().name();
        return operands == 0 || READ_SESSION.contains(name) || (name.equals("age") && operands == 1);
    }

    private static boolean readsZone(Expr part) {
        boolean takesInstant = Trees.operands(part).stream().anyMatch(Immutability::isInstant);
        if (part instanceof Expr.Cast) {
            return takesInstant != isInstant(part);
        } else if (part instanceof Expr.Call call
                && !ZONE_FREE.contains(call.function().name())) {
            boolean difference =
                    call.function().name().equals("-") && part.type().kind() == Kind.INTERVAL;
            return (takesInstant || isInstant(part)) && !difference;
        }
        return false;
    }

    private static boolean isInstant(Expr value) {
        return value.type().scalar().kind() == Kind.TIMESTAMPTZ;
    }
}
