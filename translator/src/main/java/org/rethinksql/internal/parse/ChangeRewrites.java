package org.rethinksql.internal.parse;

import java.util.List;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.parse.ClauseContext.Clause;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Statement;

/** The {@link TokenRewrite}s for the clauses of INSERT, UPDATE and MERGE that JSqlParser lacks or misreads. */
final class ChangeRewrites {
    static final List<TokenRewrite> ALL = List.of(

            // A statement that is read in parts has numbered its parameters itself.
            new TokenRewrite(Slices::numberedParameter, Token.Type.PARAMETER),
            // JSqlParser lets INTO be left out, as MySQL does.
            new TokenRewrite(ChangeRewrites::missingInto, "INSERT"),
            // JSqlParser has OVERRIDING in an INSERT, but not in a MERGE.
            new TokenRewrite(ChangeRewrites::overriding, "OVERRIDING"),
            // A conflict target is written as the keys of an index are, which JSqlParser reads only in part.
            new TokenRewrite(ChangeRewrites::conflictTarget, "CONFLICT"),
            // JSqlParser lacks these two actions of MERGE.
            new TokenRewrite(ChangeRewrites::mergeAction, "DO DEFAULT"),
            // JSqlParser takes a join after the USING of a MERGE or a DELETE only in brackets.
            new TokenRewrite(ChangeRewrites::joinedSource, "USING"),
            // JSqlParser lets a change in WITH have no WITH of its own.
            new TokenRewrite(ChangeRewrites::changeAfterWith, "INSERT UPDATE DELETE"));

    /** The left side of an assignment, or an inserted column with subscripts. */
    record Assigned(List<Node> columns, boolean row) {}

    private ChangeRewrites() {}

    static boolean assigned(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        Token first = in.peek();
        boolean row = first.is("(");
        if (!rewriter.context.expectsAssignment() && (row || !rewriter.context.expectsInsertedColumn())) {
            return false;
        }
        int end = row ? rewriter.endOf(0) : endOfSubscripts(rewriter);
        if (end < 0) {
            return false;
        }
        in.accept("(");
        List<Node> columns = ClauseRewrites.expressions(rewriter, end);
        if (row) {
            in.expect(")");
        }
        writeWith(rewriter, first, new Assigned(columns, row));
        return true;
    }

    /** The index of the token after the subscripts of the name that comes next, or -1 if it has none. */
    private static int endOfSubscripts(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        int ahead = 1;
        while (in.peek(ahead).is(".")) {
            ahead += 2;
        }
        if (!in.peek(ahead).is("[") || Keywords.isReserved(in.peek())) {
            return -1;
        }
        while (in.peek(ahead).is("[")) {
            ahead = rewriter.endOf(ahead) + 1 - in.index();
        }
        return in.index() + ahead;
    }

    /** Writes a name that stands for a clause. */
    private static void writeWith(TokenRewriter rewriter, Token start, Object clause) {
        Name name = new Name(start.text(), false, start.position());
        rewriter.writeName(name);
        rewriter.out.attach(name, start, clause);
    }

    static boolean missingInto(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (rewriter.out.isStrict()
                && !in.peek(1).is("INTO")
                && !rewriter.context.inMerge()
                && Keywords.isKeyword(in, rewriter.context)) {
            throw in.fork(1).expected("INTO");
        }
        return false;
    }

    static boolean overriding(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        boolean system = in.at("OVERRIDING", "SYSTEM", "VALUE");
        if (!rewriter.context.in(Clause.TARGET)
                || !(in.accept("OVERRIDING", "SYSTEM", "VALUE") || in.accept("OVERRIDING", "USER", "VALUE"))) {
            return false;
        } else if (!rewriter.context.inMerge()) {
            rewriter.writeKeywords("OVERRIDING", system ? "SYSTEM" : "USER", "VALUE");
            return true;
        }
        in.expect("VALUES", "(");
        rewriter.writeKeywords("VALUES", "(");
        rewriter.writeValue(system ? Markers.OVERRIDING_SYSTEM : Markers.OVERRIDING_USER);
        rewriter.writeKeywords(",");
        return true;
    }

    static boolean conflictTarget(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        Token start = in.peek();
        if (!rewriter.context.after("ON") || !in.at("CONFLICT", "(")) {
            return false;
        }
        in.next();
        List<Node> keys = in.parenthesized(() -> indexKey(rewriter));
        Node where = in.accept("WHERE")
                ? ClauseRewrites.expression(
                        rewriter, ClauseRewrites.find(rewriter, at -> at.at("DO", "NOTHING") || at.at("DO", "UPDATE")))
                : null;
        rewriter.writeKeywords("CONFLICT", "(");
        writeWith(rewriter, start, new Statement.ConflictTarget(keys, where));
        rewriter.writeKeywords(")");
        return true;
    }

    /** A column, a call or a bracketed expression. All operator classes agree on what is equal, so one is skipped. */
    private static Node indexKey(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        int last = rewriter.endOf(in.peek().isName() && in.peek(1).is("(") ? 1 : 0);
        Node key = ClauseRewrites.expression(
                rewriter, last + (in.peek(last + 1 - in.index()).is("COLLATE") ? 3 : 1));
        if (in.peek().isName() && Keywords.upper(in.peek()).endsWith("_OPS")) {
            in.next();
        }
        return key;
    }

    static boolean mergeAction(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        ClauseContext at = rewriter.context;
        Token start = in.peek();
        if (at.inMerge() && at.after("INSERT") && in.accept("DEFAULT", "VALUES")) {
            writeValues(rewriter, Markers.DEFAULT_VALUES);
        } else if (!at.inMerge() || !at.after("THEN") || !in.accept("DO", "NOTHING")) {
            return false;
        } else if (at.inNotMatched()) {
            rewriter.writeKeywords("INSERT");
            writeValues(rewriter, Markers.DO_NOTHING);
        } else {
            rewriter.writeKeywords("UPDATE", "SET");
            rewriter.writeName(start.toName());
            rewriter.writeKeywords("=");
            rewriter.writeValue(Markers.DO_NOTHING);
        }
        if (!in.atEnd() && !in.atAny("WHEN", "RETURNING", ")")) {
            throw in.expected("WHEN");
        }
        return true;
    }

    private static void writeValues(TokenRewriter rewriter, Node marker) {
        rewriter.writeKeywords("VALUES", "(");
        rewriter.writeValue(marker);
        rewriter.writeKeywords(")");
    }

    static boolean joinedSource(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!rewriter.context.in(Clause.TARGET)) {
            return false;
        }
        int end = ClauseRewrites.find(
                rewriter,
                at -> at.atAny("WHERE", "RETURNING") || at.at("WHEN", "MATCHED") || at.at("WHEN", "NOT", "MATCHED"));
        int lastOn = -1;
        boolean joins = false;
        for (int ahead = 0; in.index() + ahead < end; ahead = rewriter.endOf(ahead) + 1 - in.index()) {
            joins |= in.peek(ahead).is("JOIN");
            lastOn = in.peek(ahead).is("ON") ? in.index() + ahead : lastOn;
        }
        if (!joins) {
            return false;
        }
        // The last ON of a MERGE is its own.
        int close = rewriter.context.inMerge() && lastOn >= 0 ? lastOn : end;
        in.next();
        rewriter.writeKeywords("USING", "(");
        rewriter.rewriteUntil(close);
        rewriter.writeKeywords(")");
        return true;
    }

    /** Makes the change the last item of its own WITH, and lets a SELECT follow that. */
    static boolean changeAfterWith(TokenRewriter rewriter) {
        ClauseContext at = rewriter.context;
        if (!at.inside("WITH") || !at.in(Clause.WITH) || !at.after(")")) {
            return false;
        }
        rewriter.writeKeywords(",");
        rewriter.writeName(rewriter.in.peek().toName());
        rewriter.writeKeywords("AS", "(");
        rewriter.rewriteUntil(ClauseRewrites.find(rewriter, next -> false));
        rewriter.writeKeywords(")", "SELECT");
        rewriter.writeValue(Markers.LAST_ITEM);
        return true;
    }
}
