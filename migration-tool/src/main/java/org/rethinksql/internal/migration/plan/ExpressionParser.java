package org.rethinksql.internal.migration.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.SqlMode;

/** Parses the defaults and checks that a database prints, with the translator's parser. */
final class ExpressionParser {
    private ExpressionParser() {}

    /** The syntax tree, or null if the text is not understood. */
    static @Nullable Node parse(String sql, Dialect source) {
        // Our lexer takes a backslash as an ordinary character, and would misread MySQL's escapes.
        if (sql.contains("\\") && source.escapesWithBackslash()) {
            return null;
        }
        try {
            return Parser.expression(withoutPostgresSpellings(sql), SqlMode.NATIVE);
        } catch (SqlError e) {
            return null;
        }
    }

    /** PostgreSQL prints LIKE as {@code ~~}, and casts strings to types that we lack, as in {@code 'ok'::mood}. */
    private static String withoutPostgresSpellings(String sql) {
        List<Token> tokens = Lexer.tokenize(sql);
        StringBuilder text = new StringBuilder(sql);
        // Going backwards keeps the earlier tokens' offsets valid.
        for (int i = tokens.size() - 3; i > 0; i--) {
            Token token = tokens.get(i);
            Token next = tokens.get(i + 1);
            if (token.is("~") && next.is("~") && token.end() == next.start()) {
                text.replace(token.start(), next.end(), " LIKE ");
            } else if (token.is("::") && tokens.get(i - 1).type() == Token.Type.STRING) {
                // A column of such a type is copied as text, so the string needs no cast.
                int words = unknownTypeLength(tokens.subList(i + 1, tokens.size()));
                if (words > 0) {
                    text.replace(token.start(), tokens.get(i + words).end(), " ");
                }
            }
        }
        return text.toString();
    }

    /** The number of tokens in the type name that these tokens start with, or 0 if the parser knows that type. */
    private static int unknownTypeLength(List<Token> tokens) {
        TokenCursor in = new TokenCursor(tokens);
        if (in.at("TIME", "WITH", "TIME", "ZONE")) {
            return 4;
        }
        try {
            TypeNames.read(in);
            return 0;
        } catch (SqlError e) {
            return tokens.get(0).isName() ? 1 : 0;
        }
    }
}
