package org.rethinksql.internal.parse;

import java.util.List;
import java.util.stream.Stream;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.Statement.Action;
import org.rethinksql.internal.value.SqlMode;

/** Reads the statements that are a few words long: USE, LOCK and TRUNCATE. */
final class ShortStatements {
    private static final List<String> FIRST_WORDS = List.of(
            "SELECT",
            "INSERT",
            "UPDATE",
            "DELETE",
            "MERGE",
            "CREATE",
            "DROP",
            "ALTER",
            "TRUNCATE",
            "EXPLAIN",
            "WITH",
            "COMMIT",
            "ROLLBACK",
            "SET",
            "SHOW",
            "DESCRIBE");

    private final TokenCursor in;

    ShortStatements(List<Token> tokens) {
        this.in = new TokenCursor(tokens);
    }

    Statement read() {
        Statement statement = statement();
        if (!in.atEnd()) {
            throw in.peek().unexpected(": this is not supported here");
        }
        return statement;
    }

    private Statement statement() {
        Statement ofTransaction = new TransactionStatements(in).read();
        if (ofTransaction != null) {
            return ofTransaction;
        } else if (in.accept("USE")) {
            return new Statement.Control(Action.USE, in.name());
        } else if (startsHoldTables()) {
            return holdTables();
        } else if (in.accept("LOCK")) {
            return lockTables();
        } else if (in.accept("TRUNCATE")) {
            return truncate();
        }
        if (in.atAny("CALL", "EXEC", "EXECUTE")) {
            throw in.unsupported(Keywords.upper(in.peek()) + " of a stored procedure");
        } else if (in.atAny(
                "DECLARE",
                "PREPARE",
                "DEALLOCATE",
                "HANDLER",
                "LOAD",
                "FLUSH",
                "KILL",
                "XA",
                "PRINT",
                "RAISERROR",
                "WAITFOR")) {
            throw in.unsupported("The statement " + Keywords.upper(in.peek()));
        }
        throw in.peek()
                .unexpected(": no supported statement begins this way"
                        + Suggestions.nearest(in.peek().text(), FIRST_WORDS));
    }

    private boolean startsHoldTables() {
        if (in.mode().has(SqlMode.Choice.STRICT_SPELLING)
                || !in.atAny("LOCK", "UNLOCK")
                || !in.fork(1).atAny("TABLE", "TABLES")) {
            return false;
        }
        TokenCursor at = in.fork(3);
        while (!at.atEnd() && !at.atAny("READ", "WRITE", ",")) {
            at.next();
        }
        return in.at("UNLOCK") || at.atAny("READ", "WRITE");
    }

    private Statement holdTables() {
        boolean unlocks = in.next().is("UNLOCK");
        in.next();
        return new Statement.HoldTables(unlocks ? List.of() : in.list(this::heldTable));
    }

    private Statement.LockTables heldTable() {
        QualifiedName table = in.qualifiedName();
        if (in.accept("AS") || !in.atAny("READ", "WRITE", "LOW_PRIORITY")) {
            in.name();
        }
        boolean reads = in.accept("READ", "LOCAL") || in.accept("READ");
        if (!reads) {
            in.accept("LOW_PRIORITY");
            in.expect("WRITE");
        }
        return new Statement.LockTables(
                List.of(table), reads ? Statement.TableLock.SHARE : Statement.TableLock.EXCLUSIVE, false);
    }

    private Statement lockTables() {
        in.accept("TABLE");
        List<QualifiedName> tables = in.list(() -> {
            in.accept("ONLY");
            return in.qualifiedName();
        });
        Statement.TableLock mode = Statement.TableLock.ACCESS_EXCLUSIVE;
        if (in.accept("IN")) {
            mode = Stream.of(Statement.TableLock.values())
                    .filter(each -> in.accept((each.name() + "_MODE").split("_", -1)))
                    .findFirst()
                    .orElseThrow(() -> in.expected("a lock mode such as SHARE MODE"));
        }
        return new Statement.LockTables(tables, mode, in.accept("NOWAIT"));
    }

    private Statement truncate() {
        in.accept("TABLE");
        List<QualifiedName> tables = in.list(in::qualifiedName);
        boolean restart = !in.accept("CONTINUE", "IDENTITY") && in.accept("RESTART", "IDENTITY");
        return new Statement.Truncate(tables, restart, !in.accept("RESTRICT") && in.accept("CASCADE"));
    }
}
