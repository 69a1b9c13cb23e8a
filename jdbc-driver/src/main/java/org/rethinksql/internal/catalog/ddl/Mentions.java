package org.rethinksql.internal.catalog.ddl;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;

/** Finds names in stored SQL text. */
final class Mentions {
    private Mentions() {}

    /** Whether the text has this name anywhere, in any case. */
    static boolean anywhere(String sql, String name) {
        return Lexer.tokenize(sql).stream()
                .anyMatch(token -> token.isName() && token.text().equalsIgnoreCase(name));
    }

    /** The sequences that an expression draws from. */
    static List<QualifiedName> sequences(String expression) {
        TokenCursor in = new TokenCursor(Lexer.tokenize(expression));
        List<QualifiedName> names = new ArrayList<>();
        while (!in.atEnd()) {
            if (in.accept("NEXT", "VALUE", "FOR")) {
                names.add(in.qualifiedName());
            } else if (in.accept("nextval", "(") && in.peek().type() == Token.Type.STRING) {
                String written = in.string();
                TokenCursor inner = new TokenCursor(Lexer.tokenize(written));
                QualifiedName name = inner.qualifiedName();
                names.add(inner.atEnd() ? name : new QualifiedName(null, Name.exact(written)));
            } else {
                in.next();
            }
        }
        return names;
    }

    /** The tokens of an expression that stand for one of a table's columns. */
    static List<Token> ofColumn(String expression, String table, List<String> columns, String column) {
        List<Token> tokens = Lexer.tokenize(expression);
        List<Token> found = new ArrayList<>();
        for (int i = 0; i < tokens.size() - 1; i++) {
            Token token = tokens.get(i);
            if (token.isName()
                    && token.toName().matches(columns, Function.identity()).equals(List.of(column))
                    && standsAsColumn(tokens, i, table)) {
                found.add(token);
            }
        }
        return found;
    }

    /** Not a function, a type, a typed literal, a unit of time or a nested field. */
    private static boolean standsAsColumn(List<Token> tokens, int i, String table) {
        Token next = tokens.get(i + 1);
        if (next.is("(") || next.type() == Token.Type.STRING) {
            return false;
        } else if (i == 0) {
            return true;
        }
        Token before = tokens.get(i - 1);
        Token twoBefore = tokens.get(Math.max(0, i - 2));
        if (before.is(".")) {
            return twoBefore.text().equalsIgnoreCase(table);
        }
        return !before.is("::") && !before.is("AS") && !twoBefore.is("EXTRACT") && !twoBefore.is("INTERVAL");
    }

    static String replace(String expression, List<Token> mentions, String newName) {
        StringBuilder text = new StringBuilder(expression);
        for (int i = mentions.size() - 1; i >= 0; i--) {
            text.replace(mentions.get(i).start(), mentions.get(i).end(), Name.quote(newName));
        }
        return text.toString();
    }
}
