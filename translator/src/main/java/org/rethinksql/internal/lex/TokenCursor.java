package org.rethinksql.internal.lex;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.value.SqlMode;

/** Reads a statement's tokens from left to right. Words and symbols are matched as by {@link Token#is}. */
public final class TokenCursor {
    private final List<Token> tokens;
    private int index;

    /** The last token must be END. */
    public TokenCursor(List<Token> tokens) {
        this.tokens = tokens;
    }

    public Token peek() {
        return peek(0);
    }

    /** The token this far ahead, or behind if negative. Beyond either end it is END. */
    public Token peek(int ahead) {
        return tokens.get(index + ahead < 0 ? tokens.size() - 1 : Math.min(index + ahead, tokens.size() - 1));
    }

    public SqlMode mode() {
        return peek().mode();
    }

    /** The index of the next token. */
    public int index() {
        return index;
    }

    /** A second cursor that starts this far ahead. Moving it does not move this one. */
    public TokenCursor fork(int ahead) {
        TokenCursor fork = new TokenCursor(tokens);
        fork.index = Math.min(index + ahead, tokens.size() - 1);
        return fork;
    }

    public Token next() {
        Token token = peek();
        index = Math.min(index + 1, tokens.size() - 1);
        return token;
    }

    /** Whether these come next, in this order. */
    public boolean at(String... sequence) {
        for (int i = 0; i < sequence.length; i++) {
            if (!peek(i).is(sequence[i])) {
                return false;
            }
        }
        return true;
    }

    public boolean atAny(String... choices) {
        return Arrays.stream(choices).anyMatch(peek()::is);
    }

    /** Consumes these if they all come next. */
    public boolean accept(String... sequence) {
        boolean found = at(sequence);
        if (found) {
            index += sequence.length;
        }
        return found;
    }

    public boolean acceptAny(String... choices) {
        return Arrays.stream(choices).anyMatch(this::accept);
    }

    public void expect(String... sequence) {
        for (String expected : sequence) {
            if (!accept(expected)) {
                throw expected(Character.isLetter(expected.charAt(0)) ? expected : '"' + expected + '"');
            }
        }
    }

    public boolean atEnd() {
        return peek().type() == Token.Type.END || at(";");
    }

    public void expectEnd() {
        while (at(";")) {
            next();
        }
        if (!atEnd()) {
            throw expected("the end of the statement");
        }
    }

    public Name name() {
        if (!peek().isName()) {
            throw expected("a name");
        }
        return next().toName();
    }

    public QualifiedName qualifiedName() {
        Name first = name();
        if (mode().has(SqlMode.Choice.PUBLIC_SCHEMA)
                && at(".")
                && peek(2).is(".")
                && peek(1).isName()
                && peek(1).toName().text().equals("public")) {
            // Each database has the one schema.
            index += 2;
        }
        if (mode() == SqlMode.NATIVE
                && at(".")
                && peek(1).isName()
                && peek(1).text().equalsIgnoreCase("dbo")
                && peek(2).is(".")) {
            // SQL Server's database.dbo.table.
            index += 2;
        }
        return accept(".") ? new QualifiedName(first, name()) : new QualifiedName(null, first);
    }

    public String string() {
        if (peek().type() != Token.Type.STRING) {
            throw expected("a string");
        }
        return next().text();
    }

    /** A whole number with an optional sign. */
    public long integer() {
        String sign = atAny("-", "+") ? next().text() : "";
        Token digits = peek();
        if (digits.type() != Token.Type.NUMBER || !digits.text().chars().allMatch(Character::isDigit)) {
            throw expected("a whole number");
        }
        BigInteger value = new BigInteger(sign + next().text());
        if (value.bitLength() >= Long.SIZE) {
            throw new SqlError(SqlState.NUMERIC_OUT_OF_RANGE, value + " is out of range").at(digits.position());
        }
        return value.longValue();
    }

    /** One or more items with commas between them. */
    public <T> List<T> list(Supplier<T> item) {
        List<T> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (accept(","));
        return items;
    }

    public <T> List<T> parenthesized(Supplier<T> item) {
        expect("(");
        List<T> items = list(item);
        expect(")");
        return items;
    }

    public SqlError expected(String what) {
        return peek().unexpected(": expected " + what);
    }

    /** Refuses the clause that starts at the next token. */
    public SqlError unsupported(String what) {
        return SqlError.unsupported(what).at(peek().position());
    }
}
