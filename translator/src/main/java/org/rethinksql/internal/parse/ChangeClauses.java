package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.Statement.OnViolation;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** Reads and collects the clauses that MySQL and SQL Server add to several kinds of change. */
final class ChangeClauses {
    final Slices slices;
    final TokenCursor in;

    /** The tokens of the statement's WITH clause. */
    final List<Token> with;

    final boolean mysql;

    /** Whether the statement has anything that JSqlParser cannot be given as it is. */
    boolean found;

    OnViolation onViolation = OnViolation.FAIL;

    @Nullable
    List<QualifiedName> inFrom;

    private final boolean mayHaveOutput;
    private List<Query.Ordering> orderBy = List.of();
    private @Nullable Node limit;
    private List<Query.Item> output = List.of();

    ChangeClauses(String sql, List<Token> tokens) {
        slices = new Slices(sql, tokens);
        in = slices.cursor();
        mysql = in.mode().has(SqlMode.Choice.MYSQL_STATEMENTS);
        with = !in.at("WITH")
                ? List.of()
                : slices.until(
                        in, at -> at.peek(-1).is(")") && at.atAny("SELECT", "INSERT", "UPDATE", "DELETE", "MERGE"));
        mayHaveOutput = !mysql
                && tokens.stream()
                        .anyMatch(token -> token.is("$")
                                || token.text().equalsIgnoreCase("inserted")
                                || token.text().equalsIgnoreCase("deleted"));
    }

    /** Reads what may follow the first word. A priority, and QUICK, concern only the storage engines that lock whole tables. */
    void modifiers() {
        while (in.atAny("LOW_PRIORITY", "HIGH_PRIORITY", "DELAYED", "QUICK", "IGNORE")
                && (mysql || startsTable(in.fork(1)))) {
            onViolation = in.next().is("IGNORE") ? OnViolation.IGNORE : onViolation;
            found = true;
        }
        if (!mysql && in.at("TOP", "(") && !in.peek(2).isName()) {
            in.next();
            limit = slices.expression(slices.bracket(in));
            found = true;
            if (in.at("PERCENT")) {
                throw in.unsupported("TOP with PERCENT in a change");
            }
        }
    }

    /** Whether a table follows, so that the word before is not itself the table. */
    private static boolean startsTable(TokenCursor at) {
        return at.atAny("INTO", "FROM")
                || (at.peek().isName() && !Keywords.isReserved(at.peek()) && !at.atAny("SET", "VALUES"));
    }

    boolean atOutput(TokenCursor at) {
        Token next = at.peek(1);
        boolean startsItem = next.is("$")
                || next.is("CASE")
                || next.type() == Token.Type.STRING
                || next.type() == Token.Type.NUMBER
                || (next.isName()
                        && (at.peek(2).is(".")
                                || (at.peek(2).is("(") && !next.is("VALUES") && !Keywords.isReserved(next))));
        return mayHaveOutput && at.at("OUTPUT") && startsItem;
    }

    /** Reads an OUTPUT clause, if one comes next. */
    void output() {
        if (!atOutput(in)) {
            return;
        }
        Token first = in.next();
        List<Token> items =
                new ArrayList<>(slices.until(in, "INTO", "FROM", "WHERE", "VALUES", "SELECT", "DEFAULT", "OPTION"));
        if (in.at("INTO")) {
            throw in.unsupported("OUTPUT … INTO");
        }
        for (int i = 0; i + 1 < items.size(); i++) {
            Token sign = items.get(i);
            if (sign.is("$") && items.get(i + 1).is("action")) {
                items.set(
                        i,
                        new Token(
                                Token.Type.QUOTED_NAME,
                                "$action",
                                sign.start(),
                                items.remove(i + 1).end(),
                                sign.position(),
                                sign.mode()));
            }
        }
        output = QueryReader.onlyItems(slices.parse("SELECT", items), first);
        found = true;
    }

    /** Whether the tables of an UPDATE or a DELETE, or what comes after them, end here. */
    boolean atClause(TokenCursor at) {
        return at.atAny("WHERE", "LIMIT", "RETURNING")
                || at.at("ORDER", "BY")
                || at.at("OPTION", "(")
                || atOutput(at)
                || (at.at("FROM") && !at.peek(-1).is("DISTINCT"));
    }

    /** Consumes all from WHERE on, and gives it without ORDER BY and LIMIT. */
    List<Token> ending() {
        List<Token> where = slices.until(in, at -> at.atAny("LIMIT", "RETURNING") || at.at("ORDER", "BY"));
        Token first = in.peek();
        List<Token> ordering = slices.until(in, "RETURNING");
        if (!ordering.isEmpty()) {
            Query query = slices.query("SELECT NULL", ordering);
            if (inFrom != null
                    || limit != null
                    || query.paging().offset() != null
                    || query.paging().withTies()
                    || query.forUpdate()
                    || !(query.body() instanceof Query.Select)) {
                throw first.unexpected(": only a change of one table takes ORDER BY and LIMIT, and with no offset");
            }
            orderBy = query.orderBy();
            limit = query.paging().limit();
            found = true;
        }
        return Lists.concat(where, slices.until(in));
    }

    /** The change with the clauses that were read. */
    Statement.Change addTo(Statement.Change change) {
        in.expectEnd();
        Statement.Target target = change.target();
        if (!output.isEmpty() && !target.returning().isEmpty()) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "A change takes OUTPUT or RETURNING, not both");
        }
        return change.with(new Statement.Target(
                target.with(),
                target.table(),
                Lists.concat(output, target.returning()),
                new Statement.Modifiers(onViolation, orderBy, limit, inFrom, !output.isEmpty())));
    }
}
