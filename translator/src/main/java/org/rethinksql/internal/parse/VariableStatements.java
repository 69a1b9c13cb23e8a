package org.rethinksql.internal.parse;

import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Reads SET, RESET, and the SHOW that names a variable. */
final class VariableStatements {
    private final TokenCursor in;

    VariableStatements(List<Token> tokens) {
        this.in = new TokenCursor(tokens);
    }

    static boolean startsOne(List<Token> tokens) {
        TokenCursor in = new TokenCursor(tokens);
        if (in.at("SET", "CONSTRAINTS")) {
            return false;
        }
        return in.acceptAny("SET", "RESET")
                || (in.accept("SHOW")
                        && !in.mode().has(SqlMode.Choice.MYSQL_STATEMENTS)
                        && in.peek().isName()
                        && !in.atAny(
                                "DATABASES",
                                "SCHEMAS",
                                "TABLES",
                                "FULL",
                                "COLUMNS",
                                "FIELDS",
                                "INDEXES",
                                "INDEX",
                                "KEYS",
                                "TABLE",
                                "TRIGGERS",
                                "CREATE"));
    }

    Statement read() {
        Statement statement;
        if (in.accept("SET")) {
            statement = set();
        } else if (in.accept("RESET")) {
            statement = new Statement.SetVariable(in.accept("ALL") ? null : name(), null, false);
        } else {
            in.expect("SHOW");
            statement = show();
        }
        in.expectEnd();
        return statement;
    }

    private Statement show() {
        String sql;
        if (in.accept("ALL")) {
            sql = "SELECT key AS name, value AS setting FROM jsonb_each_text(current_settings()) ORDER BY lower(key)";
        } else {
            String name = name();
            sql = "SELECT current_setting('" + name.replace("'", "''") + "') AS " + Name.quote(name);
        }
        Query query = Parser.query(sql, SqlMode.NATIVE);
        return new Statement.Listing(database -> query);
    }

    private Statement set() {
        boolean local = in.accept("LOCAL");
        boolean isSession = !local
                && !in.at("SESSION", "AUTHORIZATION")
                && !in.at("SESSION", "CHARACTERISTICS")
                && in.accept("SESSION");
        boolean ofSession = in.accept("SESSION", "CHARACTERISTICS", "AS", "TRANSACTION");
        if (ofSession || in.accept("TRANSACTION")) {
            // MySQL's SET SESSION TRANSACTION means the session's too.
            List<Statement> settings =
                    TransactionStatements.options(in, ofSession || isSession ? "default_" : "", local);
            if (settings.isEmpty()) {
                throw in.expected("ISOLATION LEVEL, READ ONLY or READ WRITE");
            }
            return new Statement.Several(settings);
        } else if (in.atAny("SESSION", "ROLE") || in.at("GLOBAL", "TRANSACTION")) {
            throw in.unsupported("SET " + in.peek().text().toUpperCase(Locale.ROOT));
        } else if (in.accept("TIME", "ZONE")) {
            return new Statement.SetVariable("TimeZone", in.acceptAny("LOCAL", "DEFAULT") ? null : zone(), local);
        } else if (in.peek(1).type() == Token.Type.STRING && in.accept("SCHEMA")) {
            return new Statement.SetVariable("search_path", item(true), local);
        } else if (!in.peek(1).is("=") && !in.peek(1).is("TO") && in.accept("NAMES")) {
            return new Statement.SetVariable(
                    "client_encoding", item(false).replaceFirst("(?i)^utf8mb[34]$", "utf8"), local);
        }
        String name = name();
        if (!in.acceptAny("TO", "=")) {
            throw in.expected("TO or =");
        }
        boolean ofNames = name.equalsIgnoreCase("search_path");
        return new Statement.SetVariable(
                name, in.accept("DEFAULT") ? null : String.join(", ", in.list(() -> item(ofNames))), local);
    }

    /** An interval is an offset to the east, whereas the same digits in a string count to the west. */
    private String zone() {
        if (!in.accept("INTERVAL")) {
            return item(false);
        }
        String text = in.string();
        boolean inHours = in.accept("HOUR") && !in.accept("TO", "MINUTE");
        Interval offset = (Interval) Casts.cast(
                inHours ? text + " hours" : text,
                SqlType.UNKNOWN,
                SqlType.INTERVAL,
                Casts.Mode.EXPLICIT,
                ZoneOffset.UTC);
        if (offset.months() != 0 || offset.days() != 0) {
            throw new SqlError(SqlState.INVALID_ARGUMENT, "The interval of a time zone cannot have months or days");
        }
        return String.valueOf(offset.micros() / 3.6e9);
    }

    private String name() {
        if (in.accept("TIME", "ZONE")) {
            return "TimeZone";
        } else if (in.accept("TRANSACTION", "ISOLATION", "LEVEL")) {
            return "transaction_isolation";
        }
        StringBuilder name = new StringBuilder(in.name().text());
        while (in.accept(".")) {
            name.append('.').append(in.name().text());
        }
        return name.toString();
    }

    /** One item of a value. In a list of names, those that are not plain words are quoted. */
    private String item(boolean isName) {
        String sign = in.atAny("-", "+") && in.peek(1).type() == Token.Type.NUMBER
                ? in.next().text()
                : "";
        Token token = in.peek();
        if (!token.isName() && token.type() != Token.Type.STRING && token.type() != Token.Type.NUMBER) {
            throw in.expected("a value");
        }
        in.next();
        if (token.type() == Token.Type.WORD) {
            return token.toName().text();
        }
        return isName && !token.text().matches("[a-z_][a-z0-9_]*") ? Name.quote(token.text()) : sign + token.text();
    }
}
