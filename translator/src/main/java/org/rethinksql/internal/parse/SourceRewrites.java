package org.rethinksql.internal.parse;

import java.util.List;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.parse.ClauseContext.Clause;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.value.SqlType;

/** The {@link TokenRewrite}s for the parts of FROM and WITH that JSqlParser lacks or misreads. */
final class SourceRewrites {
    static final List<TokenRewrite> ALL = List.of(
            // JSqlParser has TABLE t only as a whole statement.
            new TokenRewrite(SourceRewrites::wholeTable, "TABLE"),
            // No table inherits from another, so ONLY t and t * both mean t.
            new TokenRewrite(SourceRewrites::only, "ONLY"),
            new TokenRewrite(SourceRewrites::descendants, "*"),
            // ROWS FROM (f(), g()) becomes a call whose arguments are those calls.
            new TokenRewrite(SourceRewrites::rowsFrom, "ROWS"),
            // JSqlParser forgets a NATURAL that stands before INNER.
            new TokenRewrite(SourceRewrites::naturalInner, "INNER"),
            // JSqlParser lacks USING (a) AS name.
            new TokenRewrite(SourceRewrites::usingAlias, "USING"),
            // JSqlParser takes only numbers as the arguments of TABLESAMPLE.
            new TokenRewrite(SourceRewrites::tableSample, "TABLESAMPLE"),
            // The clauses of MySQL and Oracle are refused here, or they would be read as an alias with its columns.
            new TokenRewrite(SourceRewrites::tableSubset, "PARTITION SUBPARTITION SAMPLE"),
            // These words are keywords only after the query of a WITH item.
            new TokenRewrite(SourceRewrites::searchAndCycle, "SEARCH CYCLE"));

    private static final String[] AFTER_A_QUERY = {
        ")", "UNION", "INTERSECT", "EXCEPT", "ORDER", "LIMIT", "OFFSET", "FETCH", "FOR", "ON", "RETURNING", "{"
    };

    /** The name after {@code USING (…) AS}. */
    record UsingAlias(Name name) {}

    private SourceRewrites() {}

    static boolean wholeTable(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (rewriter.context.after("INTO") || !in.peek(1).isName()) {
            return false;
        }
        in.next();
        rewriter.writeKeywords("SELECT", "*", "FROM");
        if (in.peek(1).isName()
                && !Keywords.isReserved(in.peek(1))
                && !in.fork(1).atAny(AFTER_A_QUERY)) {
            in.accept("ONLY");
        }
        writeTable(rewriter);
        in.accept("*");
        if (!in.atEnd() && !in.atAny(AFTER_A_QUERY)) {
            throw in.peek().unexpected(": TABLE takes only the name of a table");
        }
        return true;
    }

    private static void writeTable(TokenRewriter rewriter) {
        if (Keywords.isReserved(rewriter.in.peek()) && !rewriter.in.peek(1).is(".")) {
            throw rewriter.in.expected("the name of a table");
        }
        QualifiedName table = rewriter.in.qualifiedName();
        if (table.database() != null) {
            rewriter.writeName(table.database());
            rewriter.writeKeywords(".");
        }
        rewriter.writeName(table.name());
    }

    /** In other modes {@code FROM only t} reads a table called "only". */
    static boolean only(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!rewriter.out.isStrict() || !rewriter.context.expectsTable()) {
            return false;
        }
        in.next();
        boolean bracketed = in.accept("(");
        writeTable(rewriter);
        if (bracketed) {
            in.expect(")");
        }
        return true;
    }

    static boolean descendants(TokenRewriter rewriter) {
        ClauseContext at = rewriter.context;
        return rewriter.out.isStrict() && at.expectsTableAlias() && at.afterPlaceholder() && rewriter.in.accept("*");
    }

    static boolean rowsFrom(TokenRewriter rewriter) {
        Position position = rewriter.in.peek().position();
        if (!rewriter.context.expectsTable() || !rewriter.in.peek(2).is("(") || !rewriter.in.accept("ROWS", "FROM")) {
            return false;
        }
        rewriter.writeName(new Name("rows from", false, position));
        return true;
    }

    static boolean naturalInner(TokenRewriter rewriter) {
        return rewriter.context.after("NATURAL") && rewriter.in.peek(1).is("JOIN") && rewriter.in.accept("INNER");
    }

    static boolean usingAlias(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        int close = rewriter.endOf(1);
        if (!rewriter.context.in(Clause.FROM)
                || !in.at("USING", "(")
                || !in.peek(close + 1 - in.index()).is("AS")) {
            return false;
        }
        in.next();
        rewriter.writeKeywords("USING");
        rewriter.rewriteUntil(close + 1);
        rewriter.out.attach(rewriter.out.lastName(), in.next(), new UsingAlias(in.name()));
        return true;
    }

    static boolean tableSample(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!rewriter.context.expectsTableAlias()
                || !in.peek(1).isName()
                || !in.peek(2).is("(")) {
            return tableSubset(rewriter);
        }
        Token start = in.next();
        Name method = in.name();
        Node percentage = argument(rewriter);
        Node seed = in.accept("REPEATABLE") ? argument(rewriter) : null;
        rewriter.out.attach(rewriter.out.lastName(), start, new Source.Sample(method, percentage, seed));
        return true;
    }

    private static Node argument(TokenRewriter rewriter) {
        int close = rewriter.endOf(0);
        rewriter.in.expect("(");
        Node value = ClauseRewrites.expression(rewriter, close);
        rewriter.in.expect(")");
        return value;
    }

    static boolean tableSubset(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        ClauseContext at = rewriter.context;
        boolean afterTable = in.peek(-1).isName() && at.afterValue() && at.afterPlaceholder();
        if (afterTable && in.peek(1).is("(") && (!rewriter.out.isStrict() || in.at("TABLESAMPLE"))) {
            throw in.unsupported(Keywords.upper(in.peek()));
        }
        return false;
    }

    static boolean searchAndCycle(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!rewriter.context.in(Clause.WITH) || !in.peek(-1).is(")")) {
            return false;
        }
        Name item = endedItem(in);
        Token start = in.peek();
        if (in.accept("SEARCH")) {
            boolean breadthFirst = in.accept("BREADTH");
            if (!breadthFirst) {
                in.expect("DEPTH");
            }
            in.expect("FIRST", "BY");
            List<Name> columns = in.list(in::name);
            in.expect("SET");
            rewriter.out.attach(item, start, new Query.Search(breadthFirst, columns, in.name()));
        }
        if (in.accept("CYCLE")) {
            rewriter.out.attach(item, start, cycle(rewriter));
        }
        return true;
    }

    private static Query.Cycle cycle(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        List<Name> columns = in.list(in::name);
        in.expect("SET");
        Name mark = in.name();
        Node marked = new Node.Literal(true, SqlType.BOOLEAN, null);
        Node unmarked = new Node.Literal(false, SqlType.BOOLEAN, null);
        if (in.accept("TO")) {
            marked = ClauseRewrites.expression(rewriter, ClauseRewrites.find(rewriter, at -> at.at("DEFAULT")));
            in.expect("DEFAULT");
            unmarked = ClauseRewrites.expression(rewriter, ClauseRewrites.find(rewriter, at -> at.at("USING")));
        }
        in.expect("USING");
        return new Query.Cycle(columns, mark, marked, unmarked, in.name());
    }

    /** The name of the WITH item whose query has just ended. */
    private static Name endedItem(TokenCursor in) {
        int back = ClauseRewrites.opener(in, -1) - 1;
        for (String word : List.of("MATERIALIZED", "NOT", "AS")) {
            back -= in.peek(back).is(word) ? 1 : 0;
        }
        return in.peek(in.peek(back).is(")") ? ClauseRewrites.opener(in, back) - 1 : back)
                .toName();
    }
}
