package org.rethinksql.internal.catalog.ddl;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.tree.Lists;

/** Finds names in stored SQL text. */
final class NameReferences {
    private NameReferences() {}

    /** Whether the text has this name anywhere, in any case. */
    static boolean anywhere(StoredSql sql, String name) {
        return Lexer.tokenize(sql.text(), sql.mode()).stream()
                .anyMatch(token -> token.isName() && token.text().equalsIgnoreCase(name));
    }

    /** A sequence's name, and where the text has it: inside a string, or bare. */
    private record Mention(QualifiedName name, int start, int end, boolean inString) {}

    /** The sequences that an expression draws from. */
    static List<QualifiedName> sequences(StoredSql expression) {
        return Lists.map(mentions(expression), Mention::name);
    }

    /** The expression with the database written before each sequence that is not in {@code own}, and before no other. */
    static StoredSql qualified(StoredSql expression, Function<QualifiedName, String> databaseOf, @Nullable String own) {
        StringBuilder text = new StringBuilder();
        int copied = 0;
        for (Mention mention : mentions(expression)) {
            String database = databaseOf.apply(mention.name());
            if (!database.equals(own) || mention.name().database() != null) {
                Name name = mention.name().name();
                String written = (database.equals(own) ? "" : Name.quote(database) + ".")
                        + (name.quoted() ? Name.quote(name.text()) : name.text());
                text.append(expression.text(), copied, mention.start())
                        .append(mention.inString() ? "'" + written.replace("'", "''") + "'" : written);
                copied = mention.end();
            }
        }
        return expression.withText(
                text.append(expression.text().substring(copied)).toString());
    }

    private static List<Mention> mentions(StoredSql expression) {
        TokenCursor in = new TokenCursor(Lexer.tokenize(expression.text(), expression.mode()));
        List<Mention> mentions = new ArrayList<>();
        while (!in.atEnd()) {
            if (in.accept("NEXT", "VALUE", "FOR")) {
                int start = in.peek().start();
                mentions.add(new Mention(in.qualifiedName(), start, in.peek(-1).end(), false));
            } else if (in.accept("nextval", "(") && in.peek().type() == Token.Type.STRING) {
                Token string = in.next();
                TokenCursor inner = new TokenCursor(Lexer.tokenize(string.text(), expression.mode()));
                QualifiedName name = inner.qualifiedName();
                mentions.add(new Mention(
                        inner.atEnd() ? name : new QualifiedName(null, Name.exact(string.text())),
                        string.start(),
                        string.end(),
                        true));
            } else {
                in.next();
            }
        }
        return mentions;
    }
}
