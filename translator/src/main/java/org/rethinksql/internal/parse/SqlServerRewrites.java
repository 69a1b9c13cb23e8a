package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.parse.ClauseContext.Clause;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** The {@link TokenRewrite}s for SQL Server's queries, which native mode accepts. */
final class SqlServerRewrites {
    static final List<TokenRewrite> ALL = Lists.map(
            List.of(
                    new TokenRewrite(LockRewrites::tableHints, "WITH ("),
                    // CROSS APPLY and OUTER APPLY are lateral joins.
                    new TokenRewrite(SqlServerRewrites::apply, "CROSS OUTER"),
                    // A join hint or a query hint changes no answer.
                    new TokenRewrite(SqlServerRewrites::joinHint, "HASH LOOP MERGE"),
                    new TokenRewrite(SqlServerRewrites::queryHints, "OPTION"),
                    // A conversion becomes a call if it has a style, cuts a fraction, or gives NULL where it fails.
                    new TokenRewrite(SqlServerRewrites::conversion, "CONVERT TRY_CONVERT TRY_CAST"),
                    // db..t is db.dbo.t.
                    new TokenRewrite(
                            rewriter -> rewriter.context.expectsTableAlias()
                                    && rewriter.in.peek(1).is(".")
                                    && rewriter.in.accept("."),
                            "."),
                    // !< is >=, and !> is <=. Oracle writes ^= for <>.
                    new TokenRewrite(SqlServerRewrites::negatedComparison, "! ^"),
                    // The sequence may be in the schema dbo.
                    new TokenRewrite(SqlServerRewrites::nextValue, "NEXT"),
                    // The standard, and so Oracle, has PERCENT in FETCH too.
                    new TokenRewrite(SqlServerRewrites::fetchPercent, "PERCENT"),
                    // These are refused by name, where they would be syntax errors.
                    new TokenRewrite(SqlServerRewrites::unsupported, "FOR WITH * #")),
            TokenRewrite::inNativeMode);

    /** The name of the call around the count of {@code FETCH FIRST n PERCENT}. */
    static final String PERCENT = "percent of rows";

    private static final Set<String> PLANNER_HINTS =
            Keywords.words("RECOMPILE MAXDOP OPTIMIZE FAST FORCE HASH LOOP MERGE ORDER CONCAT KEEP KEEPFIXED USE");

    private SqlServerRewrites() {}

    /** Writes PERCENT and WITH TIES as the first items of the select list. A column may be called {@code percent}. */
    static void afterTop(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        boolean beforeItem = in.fork(1).atAny("*", "WITH")
                || (Keywords.startsValue(in.peek(1)) && !in.fork(1).atAny("+", "-"));
        if (beforeItem && in.accept("PERCENT")) {
            rewriter.writeValue(Markers.TOP_PERCENT);
            rewriter.writeKeywords(",");
        }
        if (in.accept("WITH", "TIES")) {
            rewriter.writeValue(Markers.TOP_TIES);
            rewriter.writeKeywords(",");
        }
    }

    static boolean fetchPercent(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!rewriter.context.in(Clause.OFFSET_OR_FETCH)
                || !rewriter.context.afterValue()
                || !in.fork(1).atAny("ROW", "ROWS")) {
            return false;
        }
        Position position = in.next().position();
        rewriter.writeOperator(
                new Precedence.Postfix(Precedence.Level.IS, count -> Node.Call.of(PERCENT, position, count)));
        return true;
    }

    static boolean apply(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        boolean outer = in.at("OUTER");
        if (!in.peek(1).is("APPLY") || in.peek(-1).is(".")) {
            return false;
        }
        in.next();
        in.next();
        rewriter.writeKeywords(outer ? "LEFT" : "CROSS", "JOIN");
        if (in.at("(")) {
            rewriter.writeKeywords("LATERAL");
        }
        if (outer) {
            int start = in.index();
            rewriter.rewriteUntil(ClauseRewrites.find(rewriter, next -> next.index() > start && endsSource(next)));
            rewriter.writeKeywords("ON", "TRUE");
        }
        return true;
    }

    private static boolean endsSource(TokenCursor in) {
        return in.atAny(",", "LEFT", "RIGHT")
                || in.at("OPTION", "(")
                || (Keywords.isReserved(in.peek()) && !in.at("AS"));
    }

    static boolean negatedComparison(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        String meaning =
                in.accept("!", "<") ? ">=" : (in.accept("!", ">") ? "<=" : (in.accept("^", "=") ? "<>" : null));
        if (meaning != null) {
            rewriter.writeKeywords(meaning);
        }
        return meaning != null;
    }

    static boolean joinHint(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        return in.peek(1).is("JOIN")
                && in.fork(-1).atAny("INNER", "LEFT", "RIGHT", "FULL", "OUTER")
                && in.accept(in.peek().text());
    }

    /** Recursion has no limit here, so MAXRECURSION holds only as 0. */
    static boolean queryHints(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        int close = rewriter.endOf(1);
        boolean last = in.peek(close + 1 - in.index()).type() == Token.Type.END;
        String first = Keywords.upper(in.peek(2));
        if (!in.peek(1).is("(")
                || !last
                || !(rewriter.context.afterValue() || rewriter.context.after("ONLY") || rewriter.context.after("ROWS"))
                || !(PLANNER_HINTS.contains(first) || first.equals("MAXRECURSION"))) {
            return false;
        }
        in.accept("OPTION", "(");
        do {
            boolean unlimited = in.at("MAXRECURSION") && in.peek(1).text().equals("0");
            if (!unlimited && !PLANNER_HINTS.contains(Keywords.upper(in.peek()))) {
                throw in.unsupported("The query hint " + Keywords.upper(in.peek()));
            }
            rewriter.skipUntil(ClauseRewrites.find(rewriter, next -> next.at(",")));
        } while (in.accept(","));
        in.expect(")");
        return true;
    }

    /** Writes {@code convert(CAST(NULL AS type), value, style)}, or the same call of {@code try_convert}. */
    static boolean conversion(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!in.peek(1).is("(")
                || !rewriter.context.expectsValue()
                || (in.at("CONVERT")
                        && commas(rewriter) != 2
                        && !(in.fork(2).atAny("INT", "BIGINT", "SMALLINT", "TINYINT")
                                && in.peek(3).is(",")))) {
            return false;
        }
        int close = rewriter.endOf(1);
        Token word = in.next();
        in.next();
        List<Node> rest = new ArrayList<>();
        if (word.is("TRY_CAST")) {
            rest.add(ClauseRewrites.expression(rewriter, ClauseRewrites.find(rewriter, next -> next.at("AS"))));
            in.expect("AS");
        }
        Node type = new Node.Cast(new Node.Literal(null, SqlType.UNKNOWN, null), TypeNames.read(in), word.position());
        if (rest.isEmpty()) {
            in.expect(",");
            rest.addAll(ClauseRewrites.expressions(rewriter, close));
        }
        in.expect(")");
        rest.add(0, type);
        rewriter.writeValue(Node.Call.of(
                word.is("CONVERT") ? "convert" : "try_convert", word.position(), rest.toArray(Node[]::new)));
        return true;
    }

    /** How many commas stand directly in the brackets after the next token. */
    static int commas(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        int commas = 0;
        for (int ahead = 2; in.index() + ahead < rewriter.endOf(1); ahead = rewriter.endOf(ahead) + 1 - in.index()) {
            commas += in.peek(ahead).is(",") ? 1 : 0;
        }
        return commas;
    }

    static boolean nextValue(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        Position position = in.peek().position();
        if (!in.peek(4).is(".") || !in.accept("NEXT", "VALUE", "FOR")) {
            return false;
        }
        QualifiedName sequence = in.qualifiedName();
        String text = Stream.of(sequence.database(), sequence.name())
                .filter(Objects::nonNull)
                .map(Name::asSql)
                .collect(Collectors.joining("."));
        rewriter.writeValue(Node.Call.of("nextval", position, Literals.text(text, position)));
        return true;
    }

    static boolean unsupported(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (rewriter.context.in(Clause.OTHER)
                && !in.peek(-1).is(".")
                && (in.at("*", "=") || (in.at("*") && in.peek(-1).is("=")))) {
            throw in.unsupported("An outer join with *= or =*");
        } else if (in.at("#") && in.peek(1).text().startsWith("#")) {
            throw in.unsupported("A global temporary table");
        }
        boolean found = in.at("FOR")
                ? in.fork(1).atAny("XML", "JSON", "BROWSE", "SYSTEM_TIME") && !rewriter.context.inside("SUBSTRING")
                : in.at("WITH", "CUBE") && rewriter.context.in(Clause.OTHER);
        if (found) {
            throw in.unsupported(Keywords.upper(in.peek()) + " " + Keywords.upper(in.peek(1)));
        }
        return false;
    }
}
