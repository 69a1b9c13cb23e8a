package org.rethinksql.internal.lex;

import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlMode;

/**
 * JDBC's escape for a call: <code>{call f(?)}</code> or <code>{? = call f(?)}</code>.
 *
 * @param function the name as it is written
 * @param query the query that calls the function
 * @param returnsValue whether the first question mark stands for the function's value
 */
public record CallEscape(String function, String query, boolean returnsValue) {
    /** Returns null if the text is any other statement. */
    public static @Nullable CallEscape read(String sql, SqlMode mode) {
        TokenCursor in = new TokenCursor(Lexer.tokenize(sql, mode));
        if (!in.accept("{")) {
            return null;
        }
        boolean returnsValue = in.peek().type() == Token.Type.PARAMETER;
        if (returnsValue) {
            in.next();
            in.expect("=");
        }
        in.expect("call");
        int start = in.peek().start();
        do {
            in.name();
        } while (in.accept("."));
        String function = sql.substring(start, in.peek(-1).end());
        String arguments = in.at("(") ? arguments(sql, in) : "()";
        in.expect("}");
        in.accept(";");
        in.expectEnd();
        // PostgreSQL's driver gives the column this name.
        return new CallEscape(function, "SELECT " + function + arguments + " AS result", returnsValue);
    }

    private static String arguments(String sql, TokenCursor in) {
        int start = in.peek().start();
        int depth = 0;
        do {
            if (in.atEnd()) {
                throw in.expected("\")\"");
            }
            Token token = in.next();
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
        } while (depth > 0);
        return sql.substring(start, in.peek(-1).end());
    }
}
