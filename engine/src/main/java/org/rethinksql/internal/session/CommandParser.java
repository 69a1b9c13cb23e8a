package org.rethinksql.internal.session;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.CallEscape;
import org.rethinksql.internal.lex.StatementTexts;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.log.ConnectionLog.Topic;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.run.SessionState;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.wire.WireClient;

/** Parses the texts that a front end is given. A failure has the form of the session's mode, and counts as a statement's. */
final class CommandParser {
    private final SessionState state;
    private final WireClient client;

    CommandParser(SessionState state, WireClient client) {
        this.state = state;
        this.client = client;
    }

    PreparedCommand one(String sql) {
        return reporting(() -> parse(sql));
    }

    /** Every statement is parsed before any can run. */
    List<PreparedCommand> several(String sql) {
        return reporting(() -> {
            int semicolon = sql.indexOf(';');
            boolean plain = semicolon < 0
                    || sql.length() > Parser.MAX_LENGTH
                    || sql.substring(semicolon + 1).isBlank();
            List<StatementTexts.Part> parts = plain ? List.of() : StatementTexts.split(sql, state.mode());
            return parts.size() < 2 ? List.of(parse(sql)) : Lists.map(parts, this::parse);
        });
    }

    boolean isEmpty(String sql) {
        return reporting(() -> StatementTexts.isEmpty(sql, state.mode()));
    }

    Optional<CallEscape> call(String sql) {
        return reporting(() -> Optional.ofNullable(CallEscape.read(sql, state.mode())));
    }

    private PreparedCommand parse(String sql) {
        return new PreparedCommand(sql, state.prepare(sql));
    }

    private PreparedCommand parse(StatementTexts.Part part) {
        try {
            return parse(part.sql());
        } catch (SqlError e) {
            Token semicolon = part.semicolon();
            if (semicolon == null) {
                throw e;
            }
            throw e.state() == SqlState.SYNTAX_ERROR
                    ? semicolon.unexpected(
                            ": send one statement at a time, or only whole ones. What follows is not one: "
                                    + e.reason())
                    : new SqlError(e.state(), e.reason(), e).at(part.first().position());
        }
    }

    private <T> T reporting(Supplier<T> parsing) {
        try {
            return parsing.get();
        } catch (SqlError e) {
            // Text that does not parse cannot be searched for passwords reliably, so it is left out.
            client.log()
                    .debug(
                            Topic.SQL,
                            () -> "a statement did not parse: " + e.state().code());
            state.transaction().noteFailure(e);
            throw ErrorForms.reported(e, state.mode());
        }
    }
}
