package org.rethinksql.internal.parse;

import java.util.List;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.Statement.Action;

/** Reads the statements that are a few words long: transaction control, USE and TRUNCATE. */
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
        if (in.accept("USE")) {
            return new Statement.Control(Action.USE, in.name());
        } else if (in.accept("BEGIN") || in.accept("START", "TRANSACTION")) {
            Statement begin = transaction(Action.BEGIN);
            // These ask for what every transaction has.
            in.accept("ISOLATION", "LEVEL", "READ", "COMMITTED");
            in.accept("READ", "WRITE");
            return begin;
        } else if (in.acceptAny("COMMIT", "END")) {
            return transaction(Action.COMMIT);
        } else if (in.acceptAny("ROLLBACK", "ABORT")) {
            Statement whole = transaction(Action.ROLLBACK);
            return in.accept("TO") ? savepoint(Action.ROLLBACK_TO) : whole;
        } else if (in.accept("SAVEPOINT")) {
            return new Statement.Control(Action.SAVEPOINT, in.name());
        } else if (in.accept("RELEASE")) {
            return savepoint(Action.RELEASE);
        } else if (in.accept("TRUNCATE")) {
            return truncate();
        }
        throw in.peek()
                .unexpected(": no supported statement begins this way"
                        + Suggestions.nearest(in.peek().text(), FIRST_WORDS));
    }

    private Statement truncate() {
        in.accept("TABLE");
        List<QualifiedName> tables = in.list(in::qualifiedName);
        boolean restart = !in.accept("CONTINUE", "IDENTITY") && in.accept("RESTART", "IDENTITY");
        return new Statement.Truncate(tables, restart, !in.accept("RESTRICT") && in.accept("CASCADE"));
    }

    private Statement transaction(Action action) {
        in.acceptAny("TRANSACTION", "WORK");
        return new Statement.Control(action, null);
    }

    private Statement savepoint(Action action) {
        if (in.peek(1).isName()) {
            in.accept("SAVEPOINT");
        }
        return new Statement.Control(action, in.name());
    }
}
