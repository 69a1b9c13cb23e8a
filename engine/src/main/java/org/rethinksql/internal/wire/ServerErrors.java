package org.rethinksql.internal.wire;

import com.rethinkdb.gen.proto.ErrorType;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Gives the server's errors their SQLStates. Messages that name a cause keep the server's words. */
final class ServerErrors {
    private static final Pattern MISSING_GRANT =
            Pattern.compile("User `(.*)` does not have the required `(\\w+)` permissions?\\.?");

    private record Rule(Pattern message, SqlState state) {
        Rule(String regex, SqlState state) {
            this(Pattern.compile(regex), state);
        }
    }

    private static final List<Rule> RULES = List.of(
            new Rule("Table `[^`]*` does not exist", SqlState.UNKNOWN_TABLE),
            new Rule("Database `[^`]*` does not exist", SqlState.UNKNOWN_DATABASE),
            new Rule("Table `[^`]*` already exists", SqlState.DUPLICATE_TABLE),
            new Rule("Database `[^`]*` already exists", SqlState.DUPLICATE_DATABASE),
            new Rule("Index `.*` already exists", SqlState.DUPLICATE_OBJECT),
            new Rule("Index `.*` (was not found|does not exist)", SqlState.UNKNOWN_OBJECT),
            new Rule("(Table|Database) `[^`]*` is ambiguous", SqlState.AMBIGUOUS_NAME),
            new Rule("(Table|Database) name `.*` invalid", SqlState.INVALID_NAME),
            new Rule("Cannot divide by zero|Cannot take a number modulo 0", SqlState.DIVISION_BY_ZERO),
            new Rule("Non-finite number", SqlState.NUMERIC_OUT_OF_RANGE),
            new Rule("Primary keys? (too long|cannot be longer)", SqlState.LIMIT_EXCEEDED),
            new Rule("Error in regexp", SqlState.INVALID_REGULAR_EXPRESSION),
            new Rule("Unexpected exception: .* none of the servers were accessible", SqlState.UNAVAILABLE),
            new Rule("Query terminated by the `rethinkdb.jobs` table", SqlState.CANCELLED));

    private ServerErrors() {}

    static SqlError translate(int code, String message, QueryEffect effect) {
        if (code == ErrorType.OP_INDETERMINATE.value && effect != QueryEffect.READS) {
            return outcomeUnknown(message, null);
        }
        SqlError raised = Reql.raised(message);
        if (raised != null) {
            return raised;
        }
        Matcher grant = MISSING_GRANT.matcher(message);
        if (grant.matches()) {
            return new SqlError(SqlState.PERMISSION_DENIED, message);
        }
        for (Rule rule : RULES) {
            if (rule.message().matcher(message).lookingAt()) {
                return new SqlError(rule.state(), message);
            }
        }
        return new SqlError(stateOf(code), message);
    }

    private static SqlState stateOf(int code) {
        if (code == ErrorType.OP_FAILED.value || code == ErrorType.OP_INDETERMINATE.value) {
            return SqlState.UNAVAILABLE;
        }
        if (code == ErrorType.PERMISSION_ERROR.value) {
            return SqlState.PERMISSION_DENIED;
        }
        if (code == ErrorType.RESOURCE_LIMIT.value) {
            return SqlState.LIMIT_EXCEEDED;
        }
        return code == ErrorType.QUERY_LOGIC.value || code == ErrorType.NON_EXISTENCE.value
                ? SqlState.DATA_EXCEPTION
                : SqlState.SERVER_ERROR;
    }

    static SqlError outcomeUnknown(String why, @Nullable Throwable cause) {
        return new SqlError(
                SqlState.OUTCOME_UNKNOWN,
                "The outcome of a write is unknown: check whether it was applied before repeating it. " + why,
                cause);
    }
}
