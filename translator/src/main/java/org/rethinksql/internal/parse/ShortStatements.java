package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Source;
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
            "SHOW",
            "DESCRIBE");

    private final List<Token> tokens;
    private int next;

    ShortStatements(List<Token> tokens) {
        this.tokens = tokens;
    }

    Statement read() {
        Statement statement = statement();
        if (tokens.get(next).type() != Token.Type.END) {
            throw tokens.get(next).unexpected(": this is not supported here");
        }
        return statement;
    }

    private Statement statement() {
        if (accept("USE")) {
            return new Statement.Control(Action.USE, name());
        } else if (accept("BEGIN") || (accept("START") && tokens.get(next).is("TRANSACTION"))) {
            return transaction(Action.BEGIN);
        } else if (accept("COMMIT")) {
            return transaction(Action.COMMIT);
        } else if (accept("ROLLBACK")) {
            Statement whole = transaction(Action.ROLLBACK);
            return accept("TO") ? savepoint(Action.ROLLBACK_TO) : whole;
        } else if (accept("SAVEPOINT")) {
            return new Statement.Control(Action.SAVEPOINT, name());
        } else if (accept("RELEASE")) {
            return savepoint(Action.RELEASE);
        } else if (accept("TRUNCATE")) {
            return truncate();
        } else if (tokens.size() == 5 && accept("SET") && accept("client_min_messages") && (accept("=") || accept("TO"))) {
            // Hibernate's PostgreSQL dialect silences notices, of which there are none.
            next++;
            return new Statement.Control(Action.NOTHING, null);
        }
        Token first = tokens.get(0);
        throw first.unexpected(
                ": no supported statement begins this way" + Suggestions.nearest(first.text(), FIRST_WORDS));
    }

    private Statement truncate() {
        accept("TABLE");
        List<QualifiedName> tables = new ArrayList<>();
        do {
            Name first = name();
            tables.add(accept(".") ? new QualifiedName(first, name()) : new QualifiedName(null, first));
        } while (accept(","));
        boolean restart = accept("RESTART");
        if ((restart || accept("CONTINUE")) && !accept("IDENTITY")) {
            throw tokens.get(next).unexpected(": expected IDENTITY");
        }
        return new Statement.Truncate(tables, restart, !accept("RESTRICT") && accept("CASCADE"));
    }

    private Statement transaction(Action action) {
        if (!accept("TRANSACTION")) {
            accept("WORK");
        }
        return new Statement.Control(action, null);
    }

    private Statement savepoint(Action action) {
        accept("SAVEPOINT");
        return new Statement.Control(action, name());
    }

    private Name name() {
        if (!tokens.get(next).isName()) {
            throw tokens.get(next).unexpected(": expected a name");
        }
        return tokens.get(next++).toName();
    }

    private boolean accept(String word) {
        boolean found = tokens.get(next).is(word);
        next += found ? 1 : 0;
        return found;
    }
}
