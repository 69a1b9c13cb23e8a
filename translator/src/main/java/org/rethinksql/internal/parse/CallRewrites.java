package org.rethinksql.internal.parse;

import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.parse.Precedence.Infix;
import org.rethinksql.internal.parse.Precedence.Level;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.SqlType;

/** The rules of {@link OperatorRewrites} for keywords in and after the brackets of a call. */
final class CallRewrites {
    private CallRewrites() {}

    /** FILTER becomes an operator between the call and its condition. */
    static boolean filterAfterWithinGroup(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!in.peek(-1).is(")") || !in.at("FILTER", "(", "WHERE")) {
            return false;
        }
        int opener = openerBefore(in, -1);
        if (!in.peek(opener - 1).is("GROUP") || !in.peek(opener - 2).is("WITHIN")) {
            return false;
        }
        Token filter = in.peek();
        in.accept("FILTER", "(", "WHERE");
        rewriter.writeOperator(new Infix(Level.CALL_CLAUSE, (left, condition) -> {
            if (!(left instanceof Node.Call call) || call.modifiers().filter() != null) {
                throw filter.unexpected("");
            }
            Node.Modifiers given = call.modifiers();
            return new Node.Call(
                    call.name(),
                    call.arguments(),
                    new Node.Modifiers(
                            given.distinct(), given.orderBy(), given.withinGroup(), condition, given.over()));
        }));
        rewriter.writeKeywords("(");
        return true;
    }

    /** Writes {@code SUBSTRING(substring_similar(text, pattern, escape), 1)}. */
    static boolean substringSimilar(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!rewriter.context.inside("SUBSTRING")
                || !rewriter.context.afterValue()
                || in.peek(1).is("TO")) {
            return false;
        }
        Position position = in.next().position();
        rewriter.writeOperator(new Infix(Level.PATTERN, (text, right) -> {
            if (right instanceof Node.Call escaped && escaped.name().text().equals(OperatorRewrites.ESCAPED)) {
                return Node.Call.of(
                        "substring_similar",
                        position,
                        text,
                        escaped.arguments().get(0),
                        escaped.arguments().get(1));
            }
            throw new SqlError(SqlState.SYNTAX_ERROR, "SUBSTRING with SIMILAR needs ESCAPE").at(position);
        }));
        rewriter.rewriteUntil(rewriter.endOf(openerBefore(in, 0)));
        rewriter.writeKeywords(",");
        rewriter.writeValue(new Node.Literal(1L, SqlType.INTEGER, null));
        return true;
    }

    static boolean normalForm(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!in.peek(-1).is(",")
                || !in.peek(1).is(")")
                || !in.peek(openerBefore(in, 0) - 1).is("NORMALIZE")) {
            return false;
        }
        Token form = in.next();
        rewriter.writeValue(Literals.text(form.text(), form.position()));
        return true;
    }

    /** The offset, which is negative, of the bracket that is open at the token with the offset {@code from}. */
    private static int openerBefore(TokenCursor in, int from) {
        int offset = from;
        for (int depth = 1; depth > 0 && in.index() + offset > 0; ) {
            Token token = in.peek(--offset);
            depth += token.is(")") ? 1 : (token.is("(") ? -1 : 0);
        }
        return offset;
    }
}
