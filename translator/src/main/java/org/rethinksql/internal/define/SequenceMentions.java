package org.rethinksql.internal.define;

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

/** Finds the sequences that a stored expression names. */
public final class SequenceMentions {
    private SequenceMentions() {}

    /** A table's own expression, in a form that means the same in any database and under any search path. */
    public static StoredSql absolute(StoredSql expression, String tableDatabase) {
        return qualified(
                expression,
                name -> name.database() == null
                        ? tableDatabase
                        : name.database().text(),
                null);
    }

    /** A sequence's name, and where the text has it: inside a string, or bare. */
    private record Mention(QualifiedName name, int start, int end, boolean inString) {}

    /** The sequences that an expression draws from. */
    public static List<QualifiedName> in(StoredSql expression) {
        return mentions(expression).stream().map(Mention::name).toList();
    }

    /** The expression with the database written before each sequence that is not in {@code own}, and before no other. */
    public static StoredSql qualified(
            StoredSql expression, Function<QualifiedName, String> databaseOf, @Nullable String own) {
        StringBuilder text = new StringBuilder();
        int copied = 0;
        for (Mention mention : mentions(expression)) {
            String database = databaseOf.apply(mention.name());
            Name given = mention.name().database();
            if (given == null ? !database.equals(own) : own != null) {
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
            } else if (atOracleValue(in, 1) || (in.peek(1).is(".") && atOracleValue(in, 3))) {
                int start = in.peek().start();
                QualifiedName name = atOracleValue(in, 1) ? new QualifiedName(null, in.name()) : in.qualifiedName();
                mentions.add(new Mention(name, start, in.peek(-1).end(), false));
            } else if ((in.accept("nextval", "(") || in.accept("currval", "("))
                    && in.peek().type() == Token.Type.STRING) {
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

    /** Whether a name comes next, and Oracle's {@code .NEXTVAL} or {@code .CURRVAL} this far ahead. */
    private static boolean atOracleValue(TokenCursor in, int ahead) {
        return in.peek().isName()
                && in.peek(ahead).is(".")
                && in.fork(ahead + 1).atAny("NEXTVAL", "CURRVAL");
    }
}
