package org.rethinksql.internal.lex;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlMode;

/** Splits a text of several statements at its semicolons. */
public final class StatementTexts {
    private StatementTexts() {}

    /**
     * A statement's text.
     *
     * @param semicolon the one before it, if it follows another statement
     * @param first its first token
     */
    public record Part(String sql, @Nullable Token semicolon, Token first) {}

    public static boolean isEmpty(String sql, SqlMode mode) {
        Lexer lexer = new Lexer(sql, mode);
        Token token = lexer.next();
        while (token.is(";")) {
            token = lexer.next();
        }
        return token.type() == Token.Type.END;
    }

    /** The statements that are not empty. */
    public static List<Part> split(String sql, SqlMode mode) {
        List<Part> parts = new ArrayList<>();
        Lexer lexer = new Lexer(sql, mode);
        Token semicolon = null;
        Token first = null;
        Token token;
        do {
            token = lexer.next();
            if (token.is(";") || token.type() == Token.Type.END) {
                if (first != null) {
                    String text = sql.substring(semicolon == null ? 0 : semicolon.end(), token.start());
                    parts.add(new Part(text, parts.isEmpty() ? null : semicolon, first));
                }
                semicolon = token;
                first = null;
            } else if (first == null) {
                first = token;
            }
        } while (token.type() != Token.Type.END);
        return parts;
    }
}
