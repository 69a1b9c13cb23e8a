package org.rethinksql.internal.parse;

import java.util.List;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.parse.ClauseContext.Clause;
import org.rethinksql.internal.parse.Precedence.Level;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** The {@link TokenRewrite}s for Oracle's queries, which native mode accepts. */
final class OracleRewrites {
    static final List<TokenRewrite> ALL = Lists.map(
            List.of(
                    // MINUS is EXCEPT.
                    new TokenRewrite(OracleRewrites::minus, "MINUS"),
                    // SELECT UNIQUE is SELECT DISTINCT.
                    new TokenRewrite(OracleRewrites::unique, "UNIQUE"),
                    // The mark (+) becomes a call around its column.
                    new TokenRewrite(OracleRewrites::joinMark, "("),
                    // START WITH and CONNECT BY become one value after CONNECT BY, which QueryReader takes apart.
                    new TokenRewrite(OracleRewrites::hierarchy, "START CONNECT"),
                    new TokenRewrite(OracleRewrites::siblings, "ORDER"),
                    // These prefixes become calls. They are names in a statement with no CONNECT BY.
                    new TokenRewrite(OracleRewrites::hierarchyOperator, "PRIOR CONNECT_BY_ROOT"),
                    // = ANY (a, b) compares with a list, which becomes an array.
                    new TokenRewrite(OracleRewrites::quantifiedList, "ANY SOME ALL"),
                    // ON OVERFLOW ERROR is what LISTAGG does in any case.
                    new TokenRewrite(
                            rewriter -> rewriter.in.peek(3).is(")") && rewriter.in.accept("ON", "OVERFLOW", "ERROR"),
                            "ON"),
                    // These are refused by name, where they would be syntax errors or aliases.
                    new TokenRewrite(
                            OracleRewrites::unsupported, "KEEP PIVOT UNPIVOT AS IGNORE RESPECT MODEL ON TABLE @ :")),
            TokenRewrite::inNativeMode);

    /** The name of the call that holds the condition of CONNECT BY, whether it has NOCYCLE, and that of any START WITH. */
    static final String CONNECT_BY = "connect by";

    private OracleRewrites() {}

    static boolean minus(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        TokenCursor next = in.fork(in.peek(1).is("ALL") ? 2 : 1);
        while (next.at("(")) {
            next.next();
        }
        if (!next.at("SELECT")
                || !(rewriter.context.afterValue() || in.peek(-1).is("*"))
                || in.peek(-1).is(".")) {
            return false;
        }
        if (in.peek(ClauseRewrites.find(rewriter, at -> at.atAny("INTERSECT", "MINUS") && at.index() > in.index())
                        - in.index())
                .is("INTERSECT")) {
            // Oracle applies them from left to right, and the standard applies INTERSECT first.
            throw in.unsupported("INTERSECT after MINUS without brackets");
        }
        in.next();
        rewriter.writeKeywords("EXCEPT");
        return true;
    }

    static boolean unique(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!rewriter.context.after("SELECT")
                || !(in.peek(1).is("*") || (in.peek(1).isName() && Keywords.startsValue(in.peek(1))))) {
            return false;
        }
        in.next();
        rewriter.writeKeywords("DISTINCT");
        return true;
    }

    static boolean quantifiedList(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!in.fork(-1).atAny("=", "<>", "!=", "<", ">", "<=", ">=")
                || !in.peek(1).is("(")
                || in.fork(2).atAny("SELECT", "WITH", "VALUES", "(")
                || SqlServerRewrites.commas(rewriter) == 0) {
            return false;
        }
        int close = rewriter.endOf(1);
        boolean all = in.next().is("ALL");
        Position position = in.next().position();
        Node array = Node.Call.of(
                "array", position, ClauseRewrites.expressions(rewriter, close).toArray(Node[]::new));
        in.expect(")");
        rewriter.writeValue(new Node.Quantified(all, array));
        return true;
    }

    static boolean joinMark(TokenRewriter rewriter) {
        Position position = rewriter.in.peek().position();
        if (!rewriter.context.afterValue() || !rewriter.in.accept("(", "+", ")")) {
            return false;
        }
        rewriter.writeOperator(new Precedence.Postfix(Level.CAST, column -> {
            rewriter.out.joinMarksRead++;
            return Node.Call.of("(+)", position, column);
        }));
        return true;
    }

    static boolean hierarchy(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!startsHierarchy(in) || !rewriter.context.afterValue()) {
            return false;
        }
        Position position = in.peek().position();
        Node start = in.accept("START", "WITH") ? condition(rewriter) : null;
        in.expect("CONNECT", "BY");
        Node noCycle = new Node.Literal(in.accept("NOCYCLE"), SqlType.BOOLEAN, null);
        Node link = condition(rewriter);
        start = start == null && in.accept("START", "WITH") ? condition(rewriter) : start;
        rewriter.writeKeywords("CONNECT", "BY");
        rewriter.writeValue(
                start == null
                        ? Node.Call.of(CONNECT_BY, position, link, noCycle)
                        : Node.Call.of(CONNECT_BY, position, link, noCycle, start));
        return true;
    }

    private static boolean startsHierarchy(TokenCursor in) {
        return in.at("CONNECT", "BY") || in.at("START", "WITH");
    }

    private static Node condition(TokenRewriter rewriter) {
        return ClauseRewrites.expression(
                rewriter,
                ClauseRewrites.find(
                        rewriter,
                        at -> startsHierarchy(at)
                                || (!at.peek(-1).is(".")
                                        && (at.atAny(ClauseRewrites.AFTER_SELECT_LIST)
                                                || at.atAny("MINUS", "FETCH", "FOR")))));
    }

    static boolean siblings(TokenRewriter rewriter) {
        if (!rewriter.in.accept("ORDER", "SIBLINGS", "BY")) {
            return false;
        }
        rewriter.writeKeywords("ORDER", "BY");
        rewriter.writeValue(Markers.SIBLINGS);
        rewriter.writeKeywords(",");
        return true;
    }

    static boolean hierarchyOperator(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!rewriter.context.expectsValue()
                || in.peek(-1).is(".")
                || rewriter.context.after("AS")
                || !Keywords.startsValue(in.peek(1))
                || !rewriter.hasConnectBy()) {
            return false;
        }
        Token word = in.next();
        rewriter.writeOperator(new Precedence.Prefix(
                Level.SIGN,
                operand -> Node.Call.of(word.is("PRIOR") ? "prior row" : "root row", word.position(), operand)));
        return true;
    }

    static boolean unsupported(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        ClauseContext at = rewriter.context;
        boolean afterTable = at.afterValue() && at.in(Clause.FROM);
        boolean pivots = in.atAny("PIVOT", "UNPIVOT")
                && (in.fork(1).atAny("XML", "INCLUDE", "EXCLUDE")
                        || (in.peek(1).is("(") && !in.fork(3).atAny(",", ")")));
        if ((afterTable && pivots)
                || (at.afterCall() && in.at("KEEP", "("))
                || (at.afterValue() && (in.at("MODEL", "DIMENSION") || in.at("MODEL", "PARTITION")))) {
            throw in.unsupported(Keywords.upper(in.peek()));
        } else if (afterTable && (in.at("AS", "OF", "TIMESTAMP") || in.at("AS", "OF", "SCN"))) {
            throw in.unsupported("Reading a table AS OF a time");
        } else if (at.afterValue() && in.at("IGNORE", "NULLS")) {
            throw in.unsupported("IGNORE NULLS");
        } else if (in.at("ON", "OVERFLOW", "TRUNCATE")) {
            throw in.unsupported("ON OVERFLOW TRUNCATE");
        } else if (in.at("TABLE", "(")) {
            throw in.unsupported("TABLE(…) around a function or a collection");
        } else if (in.at(":")
                && at.expectsValue()
                && !at.inside("[")
                && in.peek(1).start() == in.peek().end()
                && (in.peek(1).isName() || in.peek(1).type() == Token.Type.NUMBER)) {
            throw in.unsupported("A parameter written as :" + in.peek(1).text() + ", and not as ?,");
        } else if (in.at("@") && at.expectsTableAlias()) {
            throw in.unsupported("A database link");
        }
        return at.afterValue() && in.accept("RESPECT", "NULLS");
    }
}
