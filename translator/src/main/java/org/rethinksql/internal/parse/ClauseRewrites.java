package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.SqlType;

/** The {@link TokenRewrite}s for clauses that JSqlParser lacks or misreads. */
final class ClauseRewrites {
    /** These are tried before every other family, because they start at a name. */
    static final List<TokenRewrite> FIRST = List.of(
            // We read type names ourselves, in json_to_record(a) AS t (id int) too. The alias is optional there.
            new TokenRewrite(ClauseRewrites::columnDefinitions, Token.Type.WORD, Token.Type.QUOTED_NAME));

    static final List<TokenRewrite> ALL = List.of(
            // MySQL's () VALUES () means DEFAULT VALUES.
            new TokenRewrite(ClauseRewrites::emptyInsert, "("),
            // The empty grouping set () becomes a row of no values, so that it can stand wherever a key can.
            new TokenRewrite(ClauseRewrites::emptyGroupingSet, "("),
            // GROUPING SETS becomes a call like ROLLUP and CUBE, so that all three can be nested and mixed with keys.
            new TokenRewrite(ClauseRewrites::groupingSets, "GROUPING"),
            // The select list starts after TOP 1 or DISTINCT ON (a), although those end like a value.
            new TokenRewrite(ClauseRewrites::selectListPrefix, "TOP ON"),
            // Table sampling and partition lists are refused here, or they would be read as an alias with its columns.
            new TokenRewrite(ClauseRewrites::tableSubset, "PARTITION SUBPARTITION SAMPLE TABLESAMPLE"),
            // JSqlParser lacks OVER (w ORDER BY a), where w names another window.
            new TokenRewrite(ClauseRewrites::baseWindow, Token.Type.WORD, Token.Type.QUOTED_NAME),
            // RethinkDB's cheat sheet writes LIMIT 5 SKIP 10 for OFFSET.
            new TokenRewrite(ClauseRewrites::skip, "SKIP"),
            // All row locks mean the same here, so they become FOR UPDATE. FOR READ ONLY asks for nothing.
            new TokenRewrite(ClauseRewrites::rowLock, "FOR"));

    private ClauseRewrites() {}

    static boolean emptyInsert(TokenRewriter rewriter) {
        if (!rewriter.in.accept("(", ")", "VALUES", "(", ")")) {
            return false;
        }
        rewriter.writeKeywords("DEFAULT", "VALUES");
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
            rewriter.writeKeywords(Keywords.upper(in.next()));
            rewriter.rewriteUntil(rewriter.endOf(0) + 1);
            rewriter.context.startValue();
        }
        return found;
    }

    static boolean tableSubset(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        ClauseContext at = rewriter.context;
        boolean afterTable = in.peek(-1).isName() && at.afterValue() && at.afterPlaceholder();
        if ((afterTable && in.peek(1).is("("))
                || (in.at("TABLESAMPLE") && in.peek(1).isName() && in.peek(2).is("("))) {
            throw in.unsupported(Keywords.upper(in.peek()));
        }
        return false;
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
        if (!rewriter.in.peek(-2).is("LIMIT") || !rewriter.context.afterValue()) {
            return false;
        }
        rewriter.in.next();
        rewriter.writeKeywords("OFFSET");
        return true;
    }

    /** No lock is taken, so NOWAIT changes nothing. Nor does OF, because the commit checks the rows of every table. */
    static boolean rowLock(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (rewriter.context.inside("SUBSTRING") || rewriter.context.inside("OVERLAY")) {
            return false;
        } else if (!in.accept("FOR", "UPDATE")
                && !in.accept("FOR", "NO", "KEY", "UPDATE")
                && !in.accept("FOR", "SHARE")
                && !in.accept("FOR", "KEY", "SHARE")) {
            return in.accept("FOR", "READ", "ONLY");
        }
        rewriter.writeKeywords("FOR", "UPDATE");
        if (in.accept("OF")) {
            in.list(in::name);
        }
        if (in.at("SKIP", "LOCKED")) {
            throw in.unsupported("SKIP LOCKED");
        }
        in.accept("NOWAIT");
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
        int back = -1;
        for (int depth = 1; depth > 0; ) {
            back--;
            depth += in.peek(back).is(")") ? 1 : in.peek(back).is("(") ? -1 : 0;
        }
        return in.peek(back - 1).text().matches("(?i)jsonb?_to_record(set)?")
                && !in.atAny("JOIN", "WHERE", "ON", "HAVING");
    }
}
