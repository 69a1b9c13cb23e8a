package org.rethinksql.internal.parse;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.VariableName;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Reads SQL Server's SET of an option and Oracle's ALTER SESSION. */
final class SessionOptions {
    private static final String[] SWITCHES = {
        "NOCOUNT",
        "XACT_ABORT",
        "IMPLICIT_TRANSACTIONS",
        "ANSI_NULLS",
        "ANSI_PADDING",
        "ANSI_WARNINGS",
        "ANSI_NULL_DFLT_ON",
        "ARITHABORT",
        "CONCAT_NULL_YIELDS_NULL",
        "QUOTED_IDENTIFIER",
        "NUMERIC_ROUNDABORT",
        "NOEXEC",
        "FMTONLY"
    };
    private static final String[] VALUED = {
        "ROWCOUNT", "DATEFIRST", "LANGUAGE", "DEADLOCK_PRIORITY", "DATEFORMAT", "LOCK_TIMEOUT"
    };

    private final TokenCursor in;

    private SessionOptions(TokenCursor in) {
        this.in = in;
    }

    /** The statement, or null if it is none of these. */
    static @Nullable Statement read(List<Token> tokens) {
        TokenCursor in = new TokenCursor(tokens);
        if (in.mode().has(SqlMode.Choice.STRICT_SPELLING) || in.mode().has(SqlMode.Choice.MYSQL_STATEMENTS)) {
            return null;
        }
        SessionOptions reader = new SessionOptions(in);
        Statement statement =
                in.accept("ALTER", "SESSION") ? reader.alterSession() : in.accept("SET") ? reader.option() : null;
        if (statement != null) {
            in.expectEnd();
        }
        return statement;
    }

    private @Nullable Statement option() {
        if (in.fork(1).atAny("=", "TO", ".")) {
            return null;
        } else if (in.accept("IDENTITY_INSERT")) {
            // An identity column always takes a given value, unless it is GENERATED ALWAYS.
            in.name();
            while (in.accept(".")) {
                in.name();
            }
            onOrOff();
            return assign(List.of(), "");
        } else if (in.atAny(SWITCHES)) {
            return assign(in.list(() -> in.name().text()), onOrOff());
        } else if (!in.atAny(VALUED)) {
            return null;
        }
        String name = Keywords.upper(in.next());
        String value = in.peek().isName() || in.peek().type() == Token.Type.STRING
                ? in.next().text()
                : String.valueOf(in.integer());
        return switch (name) {
            case "DATEFORMAT" -> new Statement.SetVariable("DateStyle", value, false);
            // SQL Server waits for ever at -1, and not at all at 0.
            case "LOCK_TIMEOUT" ->
                new Statement.SetVariable(
                        "lock_timeout", value.equals("-1") ? "0" : value.equals("0") ? "1" : value, false);
            case "ROWCOUNT" -> assign(List.of("row_limit"), value);
            default -> assign(List.of(name), value);
        };
    }

    private String onOrOff() {
        if (!in.atAny("ON", "OFF")) {
            throw in.expected("ON or OFF");
        }
        return in.next().text();
    }

    private static Statement assign(List<String> names, String value) {
        return new Statement.Assign(
                Lists.map(names, name -> new Statement.Assignee(VariableName.session(name), false)),
                Slices.select(
                        Collections.nCopies(Math.max(1, names.size()), new Node.Literal(value, SqlType.VARCHAR, null))),
                false);
    }

    private Statement alterSession() {
        in.expect("SET");
        if (in.accept("CURRENT_SCHEMA", "=")) {
            return new Statement.Control(Statement.Action.USE, in.name());
        } else if (in.accept("TIME_ZONE", "=")) {
            return assign(List.of("time_zone"), in.accept("LOCAL") ? "SYSTEM" : in.string());
        } else if (in.accept("ISOLATION_LEVEL")) {
            in.accept("=");
            String level = in.accept("READ", "COMMITTED")
                    ? "read committed"
                    : in.name().text();
            return new Statement.SetVariable("default_transaction_isolation", level, false);
        }
        throw in.unsupported("ALTER SESSION SET " + Keywords.upper(in.peek()));
    }
}
