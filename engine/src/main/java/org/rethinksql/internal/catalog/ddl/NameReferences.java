package org.rethinksql.internal.catalog.ddl;

import java.util.ArrayList;
import java.util.List;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;

/** Finds names in stored SQL text. */
final class NameReferences {
    private NameReferences() {}

    /** Whether the text has this name anywhere, in any case. */
    static boolean anywhere(StoredSql sql, String name) {
        return Lexer.tokenize(sql.text(), sql.mode()).stream()
                .anyMatch(token -> token.isName() && token.text().equalsIgnoreCase(name));
    }

    /** The sequences that an expression draws from. */
    static List<QualifiedName> sequences(StoredSql expression) {
        TokenCursor in = new TokenCursor(Lexer.tokenize(expression.text(), expression.mode()));
        List<QualifiedName> names = new ArrayList<>();
        while (!in.atEnd()) {
            if (in.accept("NEXT", "VALUE", "FOR")) {
                names.add(in.qualifiedName());
            } else if (in.accept("nextval", "(") && in.peek().type() == Token.Type.STRING) {
                String written = in.string();
                TokenCursor inner = new TokenCursor(Lexer.tokenize(written, expression.mode()));
                QualifiedName name = inner.qualifiedName();
                names.add(inner.atEnd() ? name : new QualifiedName(null, Name.exact(written)));
            } else {
                in.next();
            }
        }
        return names;
    }
}
