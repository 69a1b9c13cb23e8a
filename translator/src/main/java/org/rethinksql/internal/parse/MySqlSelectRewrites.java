package org.rethinksql.internal.parse;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.parse.ClauseContext.Clause;
import org.rethinksql.internal.value.SqlMode.Choice;

/** The {@link TokenRewrite}s for the clauses of MySQL's SELECT. They apply in native mode too. */
final class MySqlSelectRewrites {
    static final List<TokenRewrite> ALL = List.of(
            // The words after SELECT come in any order, and most only advise the planner.
            new TokenRewrite(MySqlSelectRewrites::modifiers, "SELECT"),
            // An index hint changes no answer, and the planner makes its own choice.
            new TokenRewrite(MySqlSelectRewrites::indexHint, "USE FORCE IGNORE"),
            // STRAIGHT_JOIN is JOIN with advice. In MySQL, so is CROSS JOIN, which may have an ON.
            new TokenRewrite(MySqlSelectRewrites::innerJoin, "STRAIGHT_JOIN CROSS"),
            // MySQL writes each row of VALUES as ROW(…).
            new TokenRewrite(MySqlSelectRewrites::rowOfValues, "ROW"),
            // A string is an alias without AS too.
            new TokenRewrite(MySqlSelectRewrites::stringAlias, Token.Type.STRING),
            // In MySQL's mode, name 'x' is a column and its alias, although PostgreSQL has a type of that name.
            new TokenRewrite(MySqlSelectRewrites::columnNamedAsType, TypeNames.firstWords()));

    private static final Set<String> MODIFIERS = Keywords.words("""
        HIGH_PRIORITY STRAIGHT_JOIN SQL_SMALL_RESULT SQL_BIG_RESULT SQL_BUFFER_RESULT SQL_CACHE SQL_NO_CACHE
        SQL_CALC_FOUND_ROWS DISTINCTROW""");

    private MySqlSelectRewrites() {}

    static boolean modifiers(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (rewriter.out.isStrict() || !isModifier(in.fork(in.fork(1).atAny("DISTINCT", "ALL") ? 2 : 1))) {
            return false;
        }
        boolean first = startsStatement(rewriter);
        in.next();
        boolean distinct = false;
        while (isModifier(in) || in.atAny("DISTINCT", "ALL")) {
            if (in.at("SQL_CALC_FOUND_ROWS") && !first) {
                throw in.unsupported("SQL_CALC_FOUND_ROWS anywhere but in the first SELECT of a query");
            }
            rewriter.out.countsAllRows |= in.at("SQL_CALC_FOUND_ROWS");
            distinct |= in.atAny("DISTINCT", "DISTINCTROW");
            in.next();
        }
        rewriter.writeKeywords("SELECT");
        if (distinct) {
            rewriter.writeKeywords("DISTINCT");
        }
        return true;
    }

    private static boolean startsStatement(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        return (rewriter.context.isOutermost()
                        && rewriter.context.in(Clause.WITH)
                        && in.peek(-in.index()).is("WITH"))
                || IntStream.rangeClosed(1, in.index())
                        .allMatch(back -> in.peek(-back).is("("));
    }

    /** Outside MySQL's mode such a word is a column, unless an item follows it. */
    private static boolean isModifier(TokenCursor in) {
        return in.peek().type() == Token.Type.WORD
                && MODIFIERS.contains(Keywords.upper(in.peek()))
                && (in.fork(1).atAny("*", "DISTINCT", "@", "@@") || Keywords.startsValue(in.peek(1)));
    }

    static boolean indexHint(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (rewriter.out.isStrict()
                || !rewriter.context.expectsTableAlias()
                || !in.fork(1).atAny("INDEX", "KEY")) {
            return false;
        }
        in.next();
        in.next();
        if (in.accept("FOR") && !in.accept("JOIN") && !in.accept("ORDER", "BY") && !in.accept("GROUP", "BY")) {
            throw in.expected("JOIN, ORDER BY or GROUP BY");
        }
        if (!in.accept("(", ")")) {
            in.parenthesized(in::name);
        }
        return true;
    }

    static boolean innerJoin(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        ClauseContext at = rewriter.context;
        if (rewriter.out.isStrict() || !at.afterValue() || !(at.in(Clause.FROM) || at.in(Clause.JOIN_CONDITION))) {
            return false;
        }
        boolean found = in.at("CROSS")
                ? in.mode().has(Choice.MYSQL_SPELLING) && in.accept("CROSS", "JOIN")
                : Keywords.startsValue(in.peek(1)) && in.accept("STRAIGHT_JOIN");
        if (found) {
            rewriter.writeKeywords("JOIN");
        }
        return found;
    }

    static boolean rowOfValues(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        boolean startsRow = in.peek(-1).is("VALUES")
                || (in.peek(-1).is(",") && in.peek(-2).is(")") && rewriter.context.in(Clause.OTHER));
        return in.mode().has(Choice.MYSQL_SPELLING) && startsRow && in.peek(1).is("(") && in.accept("ROW");
    }

    static boolean columnNamedAsType(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        return in.mode().has(Choice.MYSQL_SPELLING)
                && in.peek(1).type() == Token.Type.STRING
                && !in.atAny("DATE", "TIME", "TIMESTAMP", "INTERVAL", "BINARY")
                && NameRewrites.name(rewriter);
    }

    static boolean stringAlias(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        TokenCursor next = in.fork(1);
        if (rewriter.out.isStrict()
                || !rewriter.context.in(Clause.SELECT_LIST)
                || !rewriter.context.afterValue()
                || in.peek(-1).type() == Token.Type.STRING
                || !(next.atEnd() || next.at(",") || next.atAny(ClauseRewrites.AFTER_SELECT_LIST))) {
            return false;
        }
        rewriter.writeKeywords("AS");
        return NameRewrites.name(rewriter);
    }
}
