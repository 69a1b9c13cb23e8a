package org.rethinksql.internal.catalog.ddl;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.rethinksql.internal.parse.Lexer;
import org.rethinksql.internal.parse.Token;
import org.rethinksql.internal.schema.Name;

/** Finds names in stored SQL text. */
final class Mentions {
    private Mentions() {}

    /** Whether the text has this name anywhere, or in a string, as a sequence's name is given. */
    static boolean anywhere(String sql, String name) {
        return Lexer.tokenize(sql).stream()
                        .map(token -> token.text()
                                .substring(token.text().lastIndexOf('.') + 1)
                                .replace("\"", ""))
                        .anyMatch(name::equalsIgnoreCase)
                || sql.contains(Name.quote(name));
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
