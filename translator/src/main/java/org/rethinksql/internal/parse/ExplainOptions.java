package org.rethinksql.internal.parse;

import java.util.List;
import java.util.function.Function;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.syntax.Statement;

/** Reads the words between EXPLAIN and the statement that it explains. */
final class ExplainOptions {
    /** These add or hide PostgreSQL's own figures. A plan here has one level of detail, so they change nothing. */
    private static final String[] DETAILS = {"VERBOSE", "COSTS", "SETTINGS", "BUFFERS", "WAL", "TIMING", "SUMMARY"};

    private final TokenCursor in;
    private boolean analyze;

    private ExplainOptions(List<Token> tokens) {
        this.in = new TokenCursor(tokens);
    }

    /** Reads an EXPLAIN. {@code statement} parses the tokens after its options. */
    static Statement explain(List<Token> tokens, Function<List<Token>, Statement> statement) {
        ExplainOptions options = new ExplainOptions(tokens);
        options.read();
        return new Statement.Explain(
                statement.apply(tokens.subList(options.in.index(), tokens.size())), options.analyze);
    }

    private void read() {
        in.expect("EXPLAIN");
        if (in.at("(") && !in.fork(1).atAny("SELECT", "WITH", "VALUES", "TABLE", "(")) {
            in.next();
            do {
                option();
            } while (in.accept(","));
            in.expect(")");
        } else {
            analyze = in.acceptAny("ANALYZE", "ANALYSE");
            in.accept("VERBOSE");
        }
    }

    private void option() {
        if (in.acceptAny("ANALYZE", "ANALYSE")) {
            analyze = truth();
        } else if (in.acceptAny(DETAILS)) {
            truth();
        } else if (!in.accept("FORMAT")) {
            throw in.expected("an option of EXPLAIN");
        } else if (!in.accept("TEXT")) {
            throw in.unsupported("EXPLAIN in any format but TEXT");
        }
    }

    private boolean truth() {
        if (in.atAny(",", ")")) {
            return true;
        }
        Token value = in.next();
        return switch (Keywords.upper(value)) {
            case "TRUE", "ON", "1" -> true;
            case "FALSE", "OFF", "0" -> false;
            default -> throw value.unexpected(": expected TRUE or FALSE");
        };
    }
}
