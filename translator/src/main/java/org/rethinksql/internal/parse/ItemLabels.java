package org.rethinksql.internal.parse;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.SqlMode;

/** The label that MySQL gives a select item with no alias, which is the item as it was written. */
final class ItemLabels {
    private static final Set<String> AFTER_AN_ITEM = Keywords.words(
            ", ) FROM WHERE GROUP HAVING WINDOW ORDER LIMIT UNION INTERSECT EXCEPT INTO FOR LOCK ON RETURNING");

    private static final int MAX_LENGTH = 255;

    private ItemLabels() {}

    /** The label of the item that starts at this token. It is null in another mode, and for a column, which keeps its name. */
    static @Nullable Name of(Node value, String sql, List<Token> tokens, int first) {
        Token start = tokens.get(first);
        Token head = tokens.get(0);
        boolean isWritten = head.end() > head.start()
                && sql.regionMatches(
                        true, head.start(), head.text(), 0, head.text().length());
        if (!start.mode().has(SqlMode.Choice.MYSQL_EXPRESSIONS)
                || !isWritten
                || value instanceof Node.Identifier
                || value instanceof Node.Star
                || value instanceof Node.AllFields) {
            return null;
        } else if (value instanceof Node.Literal literal && literal.value() instanceof String text) {
            return label(text.stripLeading(), start);
        }
        int end = start.start();
        int depth = 0;
        for (int i = first; i < tokens.size() - 1 && (depth > 0 || !endsItem(tokens, i)); i++) {
            depth += tokens.get(i).is("(") ? 1 : (tokens.get(i).is(")") ? -1 : 0);
            end = Math.max(end, tokens.get(i).end());
        }
        boolean isNull = value instanceof Node.Literal literal && literal.value() == null;
        return label(isNull ? "NULL" : sql.substring(start.start(), Math.min(end, sql.length())), start);
    }

    private static boolean endsItem(List<Token> tokens, int index) {
        Token token = tokens.get(index);
        return (token.type() == Token.Type.WORD || token.type() == Token.Type.SYMBOL)
                && AFTER_AN_ITEM.contains(Keywords.upper(token))
                && !(index > 0 && tokens.get(index - 1).is("."));
    }

    private static Name label(String text, Token start) {
        return new Name(text.substring(0, Math.min(text.length(), MAX_LENGTH)), true, start.position());
    }
}
