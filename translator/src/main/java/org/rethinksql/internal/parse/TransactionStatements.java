package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.Statement.Action;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** Reads the statements that begin and end transactions and savepoints. */
final class TransactionStatements {
    private final TokenCursor in;
    private final boolean otherDialects;

    TransactionStatements(TokenCursor in) {
        this.in = in;
        this.otherDialects = !in.mode().has(SqlMode.Choice.STRICT_SPELLING);
    }

    /** The statement, or null if it is none of these. */
    @Nullable
    Statement read() {
        if (otherDialects && in.accept("BEGIN", "TRAN")) {
            return new Statement.Control(Action.BEGIN_NESTED, in.atEnd() ? null : in.name());
        } else if (in.accept("BEGIN") || in.accept("START", "TRANSACTION")) {
            return begin();
        } else if (in.acceptAny("COMMIT", "END")) {
            // SQL Server takes no notice of the name.
            nameOfTransaction();
            return ending(Action.COMMIT);
        } else if (in.acceptAny("ROLLBACK", "ABORT")) {
            Name name = nameOfTransaction();
            if (name != null) {
                return new Statement.Control(Action.ROLLBACK_NAMED, name);
            }
            return in.accept("TO") ? savepoint(Action.ROLLBACK_TO) : ending(Action.ROLLBACK);
        } else if (in.accept("SAVEPOINT")
                || (otherDialects && (in.accept("SAVE", "TRAN") || in.accept("SAVE", "TRANSACTION")))) {
            return new Statement.Control(Action.SAVEPOINT, in.name());
        }
        return in.accept("RELEASE") ? savepoint(Action.RELEASE) : null;
    }

    private Statement begin() {
        boolean mayBeNamed = in.accept("TRANSACTION") && otherDialects;
        in.accept("WORK");
        if (!mayBeNamed
                && in.peek(-1).is("BEGIN")
                && in.peek().isName()
                && !in.atAny("ISOLATION", "READ", "NOT", "DEFERRABLE", "WITH")) {
            throw in.unsupported("A block of procedural code, such as a CALL between BEGIN and END,");
        } else if (mayBeNamed
                && in.peek().isName()
                && in.fork(1).atEnd()
                && !in.atAny("DEFERRABLE", "IMMEDIATE", "EXCLUSIVE")) {
            return new Statement.Control(Action.BEGIN_NESTED, in.name());
        }
        return new Statement.Several(
                Lists.concat(List.of(new Statement.Control(Action.BEGIN, null)), options(in, "", true)));
    }

    /** Reads a transaction's options as the setting of variables, whose names get the prefix. */
    static List<Statement> options(TokenCursor in, String prefix, boolean local) {
        List<Statement> settings = new ArrayList<>();
        do {
            if (in.accept("ISOLATION", "LEVEL")) {
                if (in.at("SNAPSHOT")) {
                    throw in.unsupported("The isolation level SNAPSHOT");
                }
                boolean oneWord = in.at("SERIALIZABLE");
                String level =
                        in.name().text() + (oneWord ? "" : " " + in.name().text());
                settings.add(new Statement.SetVariable(prefix + "transaction_isolation", level, local));
            } else if (in.accept("READ", "ONLY") || in.accept("READ", "WRITE")) {
                settings.add(new Statement.SetVariable(
                        prefix + "transaction_read_only", in.peek(-1).is("ONLY") ? "on" : "off", local));
            } else if (!in.mode().has(SqlMode.Choice.STRICT_SPELLING) && in.accept("WITH", "CONSISTENT", "SNAPSHOT")) {
                // There are no snapshots. Locks on what is read keep it consistent instead.
                settings.add(new Statement.SetVariable("transaction_isolation", "repeatable read", true));
            } else if (!in.accept("NOT", "DEFERRABLE") && !in.accept("DEFERRABLE")) {
                break;
            }
        } while (in.accept(",") || !in.atEnd());
        return settings;
    }

    /** Reads the words after COMMIT or ROLLBACK, and gives the name that SQL Server allows there. */
    private @Nullable Name nameOfTransaction() {
        boolean mayBeNamed = !in.accept("WORK") && (in.accept("TRANSACTION") || (otherDialects && in.accept("TRAN")));
        return mayBeNamed && otherDialects && in.peek().isName() && !in.atAny("TO", "AND") ? in.name() : null;
    }

    private Statement ending(Action action) {
        in.accept("AND", "NO", "CHAIN");
        in.accept("NO", "RELEASE");
        if (in.at("AND", "CHAIN") || in.at("RELEASE")) {
            throw in.unsupported(action + (in.at("AND") ? " AND CHAIN" : " RELEASE"));
        }
        return new Statement.Control(action, null);
    }

    private Statement savepoint(Action action) {
        if (in.peek(1).isName()) {
            in.accept("SAVEPOINT");
        }
        return new Statement.Control(action, in.name());
    }
}
