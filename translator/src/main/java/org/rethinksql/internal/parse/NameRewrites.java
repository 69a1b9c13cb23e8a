package org.rethinksql.internal.parse;

import java.util.List;
import org.rethinksql.internal.lex.SquareBrackets;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.parse.ClauseContext.Clause;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.SqlMode;

/** The {@link TokenRewrite}s that tell names from keywords and from arrays. */
final class NameRewrites {
    static final List<TokenRewrite> ALL = List.of(
            // A word beside a dot or after AS is a name, even if it is spelt like a keyword. So is a string after AS.
            new TokenRewrite(NameRewrites::qualifiedNameOrAlias, Token.Type.WORD, Token.Type.STRING),
            // The lexer cannot always tell [name] from a subscript, because that depends on the clause.
            new TokenRewrite(NameRewrites::bracketedName, "["));

    private NameRewrites() {}

    static boolean qualifiedNameOrAlias(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        boolean qualified =
                in.peek().isName() && (in.peek(-1).is(".") || in.peek(1).is("."));
        return (qualified || (rewriter.context.after("AS") && !continuesAs(rewriter))) && name(rewriter);
    }

    /** Whether a keyword follows AS, as in {@code AS NOT MATERIALIZED (…)}. */
    private static boolean continuesAs(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (in.at("SELECT") || in.at("NOT", "MATERIALIZED")) {
            return true;
        }
        return in.peek(1).is("(")
                && (Keywords.isReserved(in.peek()) || (in.at("MATERIALIZED") && rewriter.context.in(Clause.WITH)));
    }

    static boolean keyword(TokenRewriter rewriter) {
        if (!Keywords.isKeyword(rewriter.in, rewriter.context)) {
            return false;
        }
        rewriter.writeKeywords(Keywords.upper(rewriter.in.next()));
        return true;
    }

    static boolean name(TokenRewriter rewriter) {
        rewriter.writeName(rewriter.in.next().toName());
        return true;
    }

    static boolean bracketedName(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (in.mode().has(SqlMode.Choice.STRICT_SPELLING)) {
            return false;
        }
        Token open = in.peek();
        int close = rewriter.endOf(0);
        String text = rewriter.source(open.end(), in.peek(close - in.index()).start());
        boolean isName = SquareBrackets.isDigits(text)
                ? isWholeItemOrTable(rewriter, in.peek(close + 1 - in.index()))
                : (startsValue(rewriter) || isAlias(rewriter, close)) && SquareBrackets.looksLikeName(text);
        if (isName) {
            Name name = new Name(text, true, open.position());
            if (SquareBrackets.isDigits(text) && rewriter.context.in(Clause.SELECT_LIST)) {
                Node array = Node.Call.of("array", open.position(), Literals.of(in.peek(1)));
                rewriter.writeValue(new Node.ColumnOrArray(new Node.Identifier(List.of(name)), array));
            } else {
                rewriter.writeName(name);
            }
            while (in.index() <= close) {
                in.next();
            }
        }
        return isName;
    }

    /** {@code [2020]} is a name as a table, or as a whole item of a list such as SELECT's. Elsewhere it is an array. */
    private static boolean isWholeItemOrTable(TokenRewriter rewriter, Token next) {
        ClauseContext at = rewriter.context;
        if (at.expectsTableName() || at.expectsTableAlias() || at.in(Clause.FROM)) {
            return true;
        }
        Token before = rewriter.in.peek(-1);
        boolean startsItem = at.after("BY")
                || (at.after(",") && (at.in(Clause.SELECT_LIST) || at.in(Clause.OTHER)))
                || (at.in(Clause.SELECT_LIST) && startsValue(rewriter) && !before.is("FROM"));
        return startsItem && (next.type() != Token.Type.SYMBOL || next.is(",") || next.is(")"));
    }

    /** Whether a value starts here, after a keyword or after {@code TOP (1)}. After an operator the lexer decides. */
    private static boolean startsValue(TokenRewriter rewriter) {
        Token before = rewriter.in.peek(-1);
        return !rewriter.context.afterValue()
                && !before.is("ARRAY")
                && (before.type() != Token.Type.SYMBOL || before.is(")"));
    }

    private static boolean isAlias(TokenRewriter rewriter, int close) {
        ClauseContext at = rewriter.context;
        if (at.expectsTableAlias()) {
            return true;
        }
        boolean spaced = rewriter.in.peek(-1).end() < rewriter.in.peek().start();
        return spaced
                && at.afterValue()
                && at.in(Clause.SELECT_LIST)
                && rewriter.in.peek(1).type() == Token.Type.WORD
                && (!takesSubscript(rewriter) || isPhrase(rewriter.in, close));
    }

    /** Whether PostgreSQL would read a bracket after the last value as a subscript. */
    private static boolean takesSubscript(TokenRewriter rewriter) {
        ClauseContext at = rewriter.context;
        Token last = rewriter.in.peek(-1);
        return switch (last.type()) {
            case WORD, PARAMETER -> at.afterPlaceholder();
            case QUOTED_NAME -> !rewriter.source(last.start(), last.end()).startsWith("[");
            case SYMBOL -> at.after("]") || (at.after(")") && !at.afterCall());
            case STRING, BINARY, NUMBER, END -> false;
        };
    }

    /** Whether the brackets hold several words and nothing else, as {@code [Full Name]} does. No subscript does. */
    private static boolean isPhrase(TokenCursor in, int close) {
        int length = close - in.index() - 1;
        for (int ahead = 1; ahead <= length; ahead++) {
            if (in.peek(ahead).type() != Token.Type.WORD) {
                return false;
            }
        }
        return length > 1 && !in.peek(1).is("CASE");
    }
}
