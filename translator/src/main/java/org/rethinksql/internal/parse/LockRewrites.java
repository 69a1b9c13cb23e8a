package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.parse.ClauseContext.Clause;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.RowLock;
import org.rethinksql.internal.syntax.RowLock.Extent;
import org.rethinksql.internal.syntax.RowLock.Wait;
import org.rethinksql.internal.value.SqlMode.Choice;

/** The {@link TokenRewrite}s for the clauses and hints that lock what a query reads. */
final class LockRewrites {
    static final List<TokenRewrite> ALL = List.of(
            // JSqlParser lacks several forms of row lock, so we read them. FOR READ ONLY asks for nothing.
            new TokenRewrite(LockRewrites::rowLocks, "FOR LOCK"));

    /** The hints of SQL Server that need no WITH before them. A read here sees only committed rows, and never waits. */
    private static final Set<String> BARE_HINTS = Keywords.words("""
        NOLOCK READUNCOMMITTED READCOMMITTED READCOMMITTEDLOCK ROWLOCK PAGLOCK NOEXPAND
        UPDLOCK XLOCK HOLDLOCK REPEATABLEREAD TABLOCK TABLOCKX READPAST""");

    private static final Set<String> OTHER_HINTS = Keywords.words("SERIALIZABLE NOWAIT INDEX FORCESEEK FORCESCAN");

    private LockRewrites() {}

    /** Writes {@code FOR UPDATE WAIT n}, where the number stands for all the clauses. */
    static boolean rowLocks(TokenRewriter rewriter) {
        if (rewriter.context.inside("SUBSTRING") || rewriter.context.inside("OVERLAY")) {
            return false;
        }
        List<RowLock> locks = new ArrayList<>();
        for (RowLock lock = clause(rewriter.in); lock != null; lock = clause(rewriter.in)) {
            locks.add(lock);
        }
        if (locks.isEmpty()) {
            return rewriter.in.accept("FOR", "READ", "ONLY");
        }
        rewriter.writeKeywords("FOR", "UPDATE", "WAIT", String.valueOf(rewriter.out.addRowLocks(locks)));
        return true;
    }

    private static @Nullable RowLock clause(TokenCursor in) {
        boolean loose = !in.mode().has(Choice.STRICT_SPELLING);
        boolean exclusive = in.accept("FOR", "UPDATE") || in.accept("FOR", "NO", "KEY", "UPDATE");
        if (!exclusive
                && !in.accept("FOR", "SHARE")
                && !in.accept("FOR", "KEY", "SHARE")
                && !(loose && in.accept("LOCK", "IN", "SHARE", "MODE"))) {
            return null;
        }
        List<Name> tables = in.accept("OF") ? in.list(() -> lockedName(in, loose)) : List.of();
        Wait wait = in.accept("SKIP", "LOCKED") ? Wait.SKIP_LOCKED : (in.accept("NOWAIT") ? Wait.NOWAIT : Wait.WAIT);
        long seconds = 0;
        if (loose && wait == Wait.WAIT && in.accept("WAIT")) {
            if (in.at("-")) {
                throw in.expected("a number of seconds");
            }
            seconds = Math.min(in.integer(), Integer.MAX_VALUE);
            wait = seconds == 0 ? Wait.NOWAIT : wait;
        }
        return new RowLock(
                exclusive,
                tables,
                wait,
                seconds,
                in.mode().has(Choice.MYSQL_STATEMENTS) ? Extent.ROWS_OR_TABLE : Extent.ROWS);
    }

    /** Oracle's {@code OF t.column} means the table {@code t}. */
    private static Name lockedName(TokenCursor in, boolean loose) {
        Name table = in.name();
        while (loose && in.accept(".")) {
            Name next = in.name();
            table = in.at(".") ? next : table;
        }
        return table;
    }

    /** SQL Server's {@code t WITH (UPDLOCK, ROWLOCK)}. A hint that locks is kept for the reader of the table. */
    static boolean tableHints(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        ClauseContext at = rewriter.context;
        Token start = in.peek();
        boolean bare = in.at("(")
                && at.in(Clause.FROM)
                && in.peek(1).type() == Token.Type.WORD
                && BARE_HINTS.contains(Keywords.upper(in.peek(1)));
        if (!at.expectsTableAlias() || !at.afterPlaceholder() || !(bare || in.at("WITH", "("))) {
            return false;
        }
        TokenCursor hinted = in.fork(0);
        in.accept("WITH");
        in.next();
        Set<String> hints = new HashSet<>();
        while (!in.accept(")")) {
            hints.add(hint(rewriter));
            in.accept(",");
        }
        RowLock lock = lockOf(hints, rewriter.out.lastName());
        if (lock == null) {
            return true;
        } else if (at.in(Clause.FROM) && at.inSelect()) {
            rewriter.out.attach(rewriter.out.lastName(), start, lock);
        } else if (lock.waits() == Wait.SKIP_LOCKED) {
            throw SqlError.unsupported("READPAST outside a SELECT").at(start.position());
        } else if (at.in(Clause.FROM) || lock.extent() == Extent.TABLE || lock.waits() == Wait.NOWAIT) {
            // Any other hint on the changed table asks for no more than the locks that every change takes.
            RowLock whole =
                    new RowLock(lock.exclusive() || at.in(Clause.TARGET), List.of(), lock.waits(), 0, Extent.TABLE);
            rewriter.out.addTableLock(new Query.TableLock(tableBefore(hinted), whole));
        }
        return true;
    }

    /** The table whose name, or whose alias, ends before the cursor. */
    private static QualifiedName tableBefore(TokenCursor in) {
        boolean aliased = in.peek(-2).isName()
                && !in.fork(-2).atAny("FROM", "JOIN", "USING", "INTO", "INSERT", "UPDATE", "DELETE", "MERGE");
        int start = in.peek(-2).is("AS") ? -3 : (aliased ? -2 : -1);
        while (in.peek(start - 1).is(".")) {
            start -= 2;
        }
        return in.fork(start).qualifiedName();
    }

    private static String hint(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        String hint = Keywords.upper(in.peek());
        if (!BARE_HINTS.contains(hint) && !OTHER_HINTS.contains(hint)) {
            throw in.unsupported("The table hint " + hint);
        }
        in.next();
        if ((hint.equals("INDEX") && in.accept("=")) || in.at("(")) {
            rewriter.skipUntil(rewriter.endOf(0) + 1);
        }
        return hint;
    }

    /** There are no locks on ranges of keys, so a hint that must keep new rows out locks the table. */
    private static @Nullable RowLock lockOf(Set<String> hints, Name table) {
        Predicate<String> any = words -> !Collections.disjoint(hints, Keywords.words(words));
        boolean exclusive = any.test("UPDLOCK XLOCK TABLOCKX");
        boolean whole = any.test("HOLDLOCK SERIALIZABLE TABLOCK TABLOCKX");
        if (!exclusive && !whole && !any.test("REPEATABLEREAD READPAST NOWAIT")) {
            return null;
        }
        Wait wait =
                hints.contains("READPAST") ? Wait.SKIP_LOCKED : (hints.contains("NOWAIT") ? Wait.NOWAIT : Wait.WAIT);
        return new RowLock(exclusive, List.of(table), wait, 0, whole ? Extent.TABLE : Extent.ROWS_OR_TABLE);
    }
}
