package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** The {@link TokenRewrite}s for clauses that JSqlParser lacks or misreads. */
final class ClauseRewrites {
    /** These are tried before every other family, because some start at a name. */
    static final List<TokenRewrite> FIRST = List.of(
            // We read type names ourselves, in json_to_record(a) AS t (id int) too. The alias is optional there.
            new TokenRewrite(ClauseRewrites::columnDefinitions, Token.Type.WORD, Token.Type.QUOTED_NAME),
            // JSqlParser assigns only to a plain column, and takes neither ROW nor any expression for a list of them.
            new TokenRewrite(ChangeRewrites::assigned, Set.of("("), Set.of(Token.Type.WORD, Token.Type.QUOTED_NAME)));

    private static final List<TokenRewrite> OF_QUERIES = List.of(
            // JSqlParser needs an item after SELECT.
            new TokenRewrite(ClauseRewrites::emptySelectList, "SELECT"),
            // JSqlParser lacks GROUP BY ALL and GROUP BY DISTINCT.
            new TokenRewrite(ClauseRewrites::groupQuantifier, "ALL DISTINCT"),
            // JSqlParser takes ANY ((SELECT …)::int[]) for a query, although it is an array.
            new TokenRewrite(ClauseRewrites::quantifiedArray, "ANY SOME ALL"),
            // JSqlParser takes INSERT INTO t (VALUES …) for a list of columns, and lacks ARRAY(VALUES …).
            new TokenRewrite(ClauseRewrites::bracketedValues, "VALUES"),
            // JSqlParser needs a FROM before the FOR of SUBSTRING.
            new TokenRewrite(ClauseRewrites::substringLength, "FOR"),
            // ORDER BY a USING < means ASC, and USING > means DESC.
            new TokenRewrite(ClauseRewrites::sortOperator, "USING"),
            // The empty grouping set () becomes a row of no values, so that it can stand wherever a key can.
            new TokenRewrite(ClauseRewrites::emptyGroupingSet, "("),
            // GROUPING SETS becomes a call like ROLLUP and CUBE, so that all three can be nested and mixed with keys.
            new TokenRewrite(ClauseRewrites::groupingSets, "GROUPING"),
            // The select list starts after TOP 1 or DISTINCT ON (a), although those end like a value.
            new TokenRewrite(ClauseRewrites::selectListPrefix, "TOP ON"),
            // JSqlParser lacks OVER (w ORDER BY a), where w names another window.
            new TokenRewrite(ClauseRewrites::baseWindow, Token.Type.WORD, Token.Type.QUOTED_NAME),
            // RethinkDB's cheat sheet writes LIMIT 5 SKIP 10 for OFFSET.
            new TokenRewrite(ClauseRewrites::skip, "SKIP"));

    static final List<TokenRewrite> ALL = Stream.of(
                    OF_QUERIES, LockRewrites.ALL, ChangeRewrites.ALL, SourceRewrites.ALL)
            .flatMap(List::stream)
            .toList();

    static final String[] AFTER_SELECT_LIST = {
        ")", "FROM", "WHERE", "GROUP", "HAVING", "WINDOW", "UNION", "INTERSECT", "EXCEPT", "ORDER", "LIMIT", "OFFSET"
    };

    private ClauseRewrites() {}

    /** Consumes the tokens before this index, which must be a list of expressions. */
    static List<Node> expressions(TokenRewriter rewriter, int end) {
        Token first = rewriter.in.peek();
        if (end <= rewriter.in.index()) {
            throw first.unexpected(": expected an expression");
        }
        return Lists.map(rewriter.readApart(end), item -> {
            if (item.alias() != null) {
                throw new SqlError(SqlState.SYNTAX_ERROR, "Syntax error at " + item.alias())
                        .at(item.alias().position());
            }
            return item.value();
        });
    }

    static Node expression(TokenRewriter rewriter, int end) {
        Token first = rewriter.in.peek();
        List<Node> values = expressions(rewriter, end);
        if (values.size() != 1) {
            throw first.unexpected(": expected one expression");
        }
        return values.get(0);
    }

    /** The index of the next token that passes a test and is in no further bracket, or else of the end. */
    static int find(TokenRewriter rewriter, Predicate<TokenCursor> test) {
        TokenCursor at = rewriter.in.fork(0);
        while (!at.atEnd() && !at.at(")") && !test.test(at)) {
            at = at.fork(rewriter.endOf(at.index() - rewriter.in.index()) + 1 - at.index());
        }
        return at.index();
    }

    /** How far behind the cursor the bracket opens that closes this far behind it. Both distances are negative. */
    static int opener(TokenCursor in, int closer) {
        int back = closer;
        for (int depth = 1; depth > 0; ) {
            back--;
            depth += in.peek(back).is(")") ? 1 : in.peek(back).is("(") ? -1 : 0;
        }
        return back;
    }

    /** A whole statement with no columns is more likely a slip, so only PostgreSQL's spellings allow one. */
    static boolean emptySelectList(TokenRewriter rewriter) {
        TokenCursor next = rewriter.in.fork(1);
        if (!(next.atEnd() || next.atAny(AFTER_SELECT_LIST))
                || next.peek(1).is(".")
                || (rewriter.context.isOutermost() && !rewriter.out.isStrict())) {
            return false;
        }
        rewriter.in.next();
        rewriter.writeKeywords("SELECT");
        rewriter.writeValue(Markers.NO_COLUMNS);
        return true;
    }

    static boolean groupQuantifier(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!rewriter.context.after("BY") || !in.peek(-2).is("GROUP") || !Keywords.startsValue(in.peek(1))) {
            return false;
        } else if (in.next().is("DISTINCT")) {
            rewriter.writeValue(Markers.DISTINCT_SETS);
            rewriter.writeKeywords(",");
        }
        return true;
    }

    static boolean quantifiedArray(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        Token before = in.peek(-1);
        boolean afterOperator =
                before.type() == Token.Type.SYMBOL ? !before.is("(") : before.is("LIKE") || before.is("ILIKE");
        Token follower = in.peek(rewriter.endOf(2) + 1 - in.index());
        if (!afterOperator || !in.fork(1).at("(", "(") || follower.type() != Token.Type.SYMBOL || follower.is(")")) {
            return false;
        }
        rewriter.writeKeywords(Keywords.upper(in.next()), in.next().text());
        rewriter.writeOperator(new Precedence.Prefix(Precedence.Level.IS, array -> array));
        return true;
    }

    static boolean bracketedValues(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        ClauseContext at = rewriter.context;
        if (!at.after("(")
                || !in.peek(1).is("(")
                || !(at.expectsInsertedColumn() || in.peek(-2).is("ARRAY"))) {
            return false;
        }
        Name alias = in.next().toName();
        rewriter.writeKeywords("SELECT", "*", "FROM", "(", "VALUES");
        rewriter.rewriteUntil(find(rewriter, next -> false));
        rewriter.writeKeywords(")");
        rewriter.writeName(alias);
        return true;
    }

    /** Moves a later FROM before the FOR, or else writes {@code FROM 1}. */
    static boolean substringLength(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!rewriter.context.inside("SUBSTRING")) {
            return false;
        }
        for (int back = -1; !in.peek(back).is("("); back = (in.peek(back).is(")") ? opener(in, back) : back) - 1) {
            if (in.peek(back).is("FROM")) {
                return false;
            }
        }
        Position position = in.next().position();
        int end = find(rewriter, next -> next.at("FROM"));
        Node length = expression(rewriter, end);
        rewriter.writeKeywords("FROM");
        if (in.accept("FROM")) {
            rewriter.rewriteUntil(find(rewriter, next -> false));
        } else {
            rewriter.writeValue(new Node.Literal(1L, SqlType.INTEGER, position));
        }
        rewriter.writeKeywords("FOR");
        rewriter.writeValue(length);
        return true;
    }

    static boolean sortOperator(TokenRewriter rewriter) {
        boolean ascending = rewriter.in.accept("USING", "<");
        if (!ascending && !rewriter.in.accept("USING", ">")) {
            return false;
        }
        rewriter.writeKeywords(ascending ? "ASC" : "DESC");
        return true;
    }

    static boolean emptyGroupingSet(TokenRewriter rewriter) {
        ClauseContext at = rewriter.context;
        if (!(at.after(",") || at.after("(") || at.after("BY")) || !rewriter.in.accept("(", ")")) {
            return false;
        }
        rewriter.writeValue(new Node.Row(List.of()));
        return true;
    }

    static boolean groupingSets(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!in.at("GROUPING", "SETS", "(")) {
            return false;
        }
        rewriter.writeName(new Name("grouping sets", false, in.next().position()));
        in.next();
        return true;
    }

    static boolean selectListPrefix(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        boolean found = in.at("TOP")
                ? Keywords.isKeyword(in, rewriter.context)
                : rewriter.context.after("DISTINCT") && in.at("ON", "(");
        if (found) {
            boolean top = in.at("TOP");
            rewriter.writeKeywords(Keywords.upper(in.next()));
            rewriter.rewriteUntil(rewriter.endOf(0) + 1);
            rewriter.context.startValue();
            if (top) {
                SqlServerRewrites.afterTop(rewriter);
            }
        }
        return found;
    }

    /** Passes the name as {@code PARTITION BY w.*}, which means nothing else. {@link CallReader} turns it back. */
    static boolean baseWindow(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        ClauseContext at = rewriter.context;
        if (!at.after("(")
                || !at.inside("OVER")
                || !in.fork(1).atAny("ORDER", "ROWS", "RANGE", "GROUPS", ")")
                || Keywords.isKeyword(in, at)) {
            return false;
        }
        rewriter.writeKeywords("PARTITION", "BY");
        rewriter.writeValue(new Node.Star(List.of(in.name())));
        return true;
    }

    static boolean skip(TokenRewriter rewriter) {
        if (!rewriter.in.peek(-2).is("LIMIT") || !rewriter.context.afterValue() || rewriter.out.isStrict()) {
            return false;
        }
        rewriter.in.next();
        rewriter.writeKeywords("OFFSET");
        return true;
    }

    static boolean columnDefinitions(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!rewriter.context.afterCall() || !rewriter.context.expectsTableAlias()) {
            return false;
        }
        int open = in.at("AS") && !in.peek(1).is("(") ? 2 : 1;
        if (!in.peek(open).is("(")
                || !in.peek(open + 1).isName()
                || !in.peek(open + 2).isName()
                || !followsRecordFunction(in)) {
            return false;
        }
        Position position = in.peek().position();
        in.accept("AS");
        Name alias = in.at("(") ? new Name("record", false, position) : in.name();
        List<SqlType> types = new ArrayList<>();
        List<Name> columns = in.parenthesized(() -> {
            Name column = in.name();
            types.add(TypeNames.read(in));
            return column;
        });
        rewriter.writeAlias(alias, columns, types);
        return true;
    }

    /** Whether the call that has just ended is of a function whose columns the statement must define. */
    private static boolean followsRecordFunction(TokenCursor in) {
        return in.peek(opener(in, -1) - 1).text().matches("(?i)jsonb?_(to|populate)_record(set)?|unnest")
                && !in.atAny("JOIN", "WHERE", "ON", "HAVING");
    }
}
