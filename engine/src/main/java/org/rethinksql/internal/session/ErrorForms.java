package org.rethinksql.internal.session;

import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.MySqlCodes;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Violation;
import org.rethinksql.internal.value.SqlMode;

/**
 * Gives an error the codes of the mode's database. Where frameworks search that database's message for a phrase or a
 * constraint's name, the message starts with those words, and ours follows as its detail.
 */
final class ErrorForms {
    /** A write that runs on the server can report its error only as text. */
    private static final Pattern NULL_ON_SERVER =
            Pattern.compile("NULL is not allowed in column \"(.*)\" of table ([^.]*)\\.(\\S*)");

    private ErrorForms() {}

    /** For errors that are not about a constraint. */
    static SqlError reported(SqlError error, SqlMode mode) {
        return reported(error, mode, violation -> violation.table() + "_pkey");
    }

    static SqlError reported(SqlError error, SqlMode mode, Function<Violation, String> primaryKeyName) {
        Violation violation = violationOf(error);
        if (mode.has(SqlMode.Choice.POSTGRESQL_ERRORS)) {
            String words = violation == null
                    ? postgresql(error.state())
                    : postgresql(error.state(), violation, primaryKeyName);
            return error.reportedAs(error.state().postgresCode(), 0, detailed(words, error));
        } else if (mode.has(SqlMode.Choice.MYSQL_ERRORS)) {
            MySqlCodes codes = MySqlCodes.of(error.state());
            String words = violation == null ? mysql(error.state()) : mysql(error.state(), violation);
            return error.reportedAs(codes.sqlState(), codes.number(), detailed(words, error));
        }
        return error;
    }

    private static @Nullable Violation violationOf(SqlError error) {
        Matcher text = NULL_ON_SERVER.matcher(error.reason());
        return error.state() == SqlState.NOT_NULL_VIOLATION && text.lookingAt()
                ? Violation.ofNull(text.group(2), text.group(3), text.group(1))
                : error.violation();
    }

    /** A cancelled statement's error is thrown at each later step, and must not grow. */
    private static String detailed(@Nullable String words, SqlError error) {
        return words == null || error.reason().startsWith(words)
                ? error.reason()
                : words + "\n  Detail: " + error.reason();
    }

    private static @Nullable String postgresql(SqlState state) {
        return switch (state) {
            case UNKNOWN_TABLE -> "The relation does not exist";
            case DEADLOCK -> "ERROR: deadlock detected";
            default -> null;
        };
    }

    private static @Nullable String mysql(SqlState state) {
        return switch (state) {
            case UNKNOWN_TABLE -> "Table doesn't exist";
            case DEADLOCK -> "Deadlock found when trying to get lock; try restarting transaction";
            case LOCK_NOT_AVAILABLE -> "Lock wait timeout exceeded; try restarting transaction";
            default -> null;
        };
    }

    private static @Nullable String postgresql(
            SqlState state, Violation broken, Function<Violation, String> primaryKeyName) {
        String name = broken.constraint();
        return switch (state) {
            case UNIQUE_VIOLATION ->
                "ERROR: duplicate key value violates unique constraint \"%s\""
                        .formatted(name == null ? primaryKeyName.apply(broken) : name);
            case FOREIGN_KEY_VIOLATION ->
                "ERROR: insert or update on table \"%s\" violates foreign key constraint \"%s\""
                        .formatted(broken.table(), name);
            case STILL_REFERENCED ->
                "ERROR: update or delete on table \"%s\" violates foreign key constraint \"%s\" on table \"%s\""
                        .formatted(broken.parent(), name, broken.table());
            case CHECK_VIOLATION ->
                "ERROR: new row for relation \"%s\" violates check constraint \"%s\"".formatted(broken.table(), name);
            case NOT_NULL_VIOLATION, NO_DEFAULT ->
                "ERROR: null value in column \"%s\" of relation \"%s\" violates not-null constraint"
                        .formatted(broken.columns().get(0), broken.table());
            default -> null;
        };
    }

    private static @Nullable String mysql(SqlState state, Violation broken) {
        return switch (state) {
            case UNIQUE_VIOLATION ->
                "Duplicate entry '%s' for key '%s.%s'"
                        .formatted(
                                String.join("-", broken.values()),
                                broken.table(),
                                Objects.requireNonNullElse(broken.constraint(), "PRIMARY"));
            case FOREIGN_KEY_VIOLATION -> "Cannot add or update a child row: " + foreignKey(broken);
            case STILL_REFERENCED -> "Cannot delete or update a parent row: " + foreignKey(broken);
            case CHECK_VIOLATION -> "Check constraint '%s' is violated.".formatted(broken.constraint());
            case NOT_NULL_VIOLATION ->
                "Column '%s' cannot be null".formatted(broken.columns().get(0));
            case NO_DEFAULT ->
                "Field '%s' doesn't have a default value"
                        .formatted(broken.columns().get(0));
            default -> null;
        };
    }

    private static String foreignKey(Violation key) {
        return "a foreign key constraint fails (`%s`.`%s`, CONSTRAINT `%s` FOREIGN KEY (`%s`) REFERENCES `%s` (`%s`))"
                .formatted(
                        key.database(),
                        key.table(),
                        key.constraint(),
                        String.join("`, `", key.columns()),
                        key.parent(),
                        String.join("`, `", key.parentColumns()));
    }
}
