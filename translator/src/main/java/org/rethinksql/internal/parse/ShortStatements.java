package org.rethinksql.internal.parse;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.Statement.Action;

/** Reads the statements that are a few words long: transaction control, USE, LOCK and TRUNCATE. */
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
            in.acceptAny("TRANSACTION", "WORK");
            String level = isolationLevel(in);
            return new Statement.Control(Action.BEGIN, level == null ? null : Name.exact(level));
        } else if (in.acceptAny("COMMIT", "END")) {
            return transaction(Action.COMMIT);
        } else if (in.acceptAny("ROLLBACK", "ABORT")) {
            Statement whole = transaction(Action.ROLLBACK);
            return in.accept("TO") ? savepoint(Action.ROLLBACK_TO) : whole;
        } else if (in.accept("SAVEPOINT")) {
            return new Statement.Control(Action.SAVEPOINT, in.name());
        } else if (in.accept("RELEASE")) {
            return savepoint(Action.RELEASE);
        } else if (in.accept("LOCK")) {
            return lockTables();
        } else if (in.accept("TRUNCATE")) {
            return truncate();
        }
        throw in.peek()
                .unexpected(": no supported statement begins this way"
                        + Suggestions.nearest(in.peek().text(), FIRST_WORDS));
    }

    /** Reads a transaction's options, and gives its isolation level if one is named. */
    static @Nullable String isolationLevel(TokenCursor in) {
        String level = null;
        do {
            if (in.accept("ISOLATION", "LEVEL")) {
                boolean oneWord = in.at("SERIALIZABLE");
                level = in.name().text() + (oneWord ? "" : " " + in.name().text());
            } else if (in.at("READ", "ONLY")) {
                throw in.unsupported("READ ONLY in SQL, in place of Connection.setReadOnly,");
            } else if (!in.accept("READ", "WRITE")) {
                break;
            }
        } while (in.accept(",") || !in.atEnd());
        return level;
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
