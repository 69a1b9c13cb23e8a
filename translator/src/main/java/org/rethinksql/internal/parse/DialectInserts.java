package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.Statement.OnViolation;
import org.rethinksql.internal.value.Lists;

/** Reads REPLACE, and the forms of INSERT that MySQL, SQLite, SQL Server and Oracle add. See {@link DialectChanges}. */
final class DialectInserts {
    private final ChangeClauses clauses;
    private final Slices slices;
    private final TokenCursor in;

    /** How many rows of VALUES are {@code ()}, and how many are not. */
    private int emptyRows;

    private int otherRows;

    DialectInserts(ChangeClauses clauses) {
        this.clauses = clauses;
        this.slices = clauses.slices;
        this.in = clauses.in;
    }

    Statement.@Nullable Change read() {
        boolean replaces = in.next().is("REPLACE") || in.accept("OR", "REPLACE");
        if (!replaces
                && !clauses.mysql
                && in.atAny("ALL", "FIRST")
                && in.fork(1).atAny("INTO", "WHEN")) {
            return insertAll();
        } else if (in.accept("OR", "IGNORE")) {
            clauses.onViolation = OnViolation.IGNORE;
        }
        clauses.modifiers();
        if (replaces && clauses.onViolation == OnViolation.IGNORE) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "REPLACE takes no IGNORE");
        }
        clauses.onViolation = replaces ? OnViolation.REPLACE : clauses.onViolation;
        clauses.found |= clauses.onViolation != OnViolation.FAIL;
        in.accept("INTO");
        List<Token> table = table();
        clauses.output();
        List<Token> rows = rows();
        Source.Alias alias = !rows.isEmpty() && in.accept("AS")
                ? new Source.Alias(in.name(), in.at("(") ? in.parenthesized(in::name) : List.of())
                : null;
        List<Token> rest = plainAssignments(slices.join(rows.isEmpty() ? query() : rows, slices.until(in)));
        if (!clauses.found && alias == null) {
            return null;
        }
        Statement.Insert insert = (Statement.Insert) slices.change(clauses.with, "INSERT INTO", table, rest);
        Statement.OnConflict conflict = insert.onConflict();
        if (replaces && conflict != null) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "REPLACE takes no ON DUPLICATE KEY or ON CONFLICT");
        }
        return new Statement.Insert(
                insert.target(),
                insert.columns(),
                insert.overriding(),
                emptyRows == 0 ? insert.rows() : Query.of(new Query.Rows(Collections.nCopies(emptyRows, List.of()))),
                conflict == null
                        ? null
                        : new Statement.OnConflict(
                                conflict.target(),
                                conflict.constraint(),
                                conflict.assignments(),
                                conflict.where(),
                                alias));
    }

    /** Consumes the table and its list of columns. An empty list is the same as none. */
    private List<Token> table() {
        int start = in.index();
        if (in.peek().isName()) {
            in.next();
        }
        slices.until(
                in,
                at -> at.atAny("VALUES", "SELECT", "SET", "DEFAULT", "ON", "RETURNING")
                        || at.at("(", ")")
                        || clauses.atOutput(at)
                        || (at.at("VALUE")
                                && !at.peek(-2).is("OVERRIDING")
                                && !at.peek(-1).is("AS")
                                && at.peek(1).is("(")));
        List<Token> table = slices.between(start, in.index());
        clauses.found |= in.accept("(", ")");
        return table;
    }

    /** Consumes VALUES or SET, and gives the form that JSqlParser knows. A query is left in place. */
    private List<Token> rows() {
        if (in.at("SET")) {
            return slices.until(in, "AS", "ON", "RETURNING");
        } else if (!in.atAny("VALUES", "VALUE") || !in.fork(1).atAny("(", "ROW")) {
            return List.of();
        }
        clauses.found |= in.next().is("VALUE");
        List<Token> rows = slices.join("VALUES");
        do {
            clauses.found |= clauses.mysql && in.accept("ROW");
            boolean empty = in.at("(", ")");
            emptyRows += empty ? 1 : 0;
            otherRows += empty ? 0 : 1;
            rows.addAll(in.at("(") ? slices.bracket(in) : List.of());
        } while (in.at(",") && rows.add(in.next()));
        if (emptyRows > 0 && otherRows > 0) {
            throw new SqlError(
                    SqlState.WRONG_VALUE_COUNT, "The rows of VALUES must all have the same number of values");
        }
        clauses.found |= emptyRows > 0;
        return emptyRows > 0 ? slices.join("DEFAULT VALUES") : rows;
    }

    /** Consumes all before ON DUPLICATE KEY. After a join that has no ON, JSqlParser needs brackets around the query. */
    private List<Token> query() {
        boolean selects = in.at("SELECT");
        List<Token> query = slices.until(in, at -> at.at("ON", "DUPLICATE", "KEY"));
        boolean brackets = selects && !in.atEnd() && query.stream().anyMatch(token -> token.is("JOIN"));
        clauses.found |= brackets;
        return brackets ? slices.join("(", query, ")") : query;
    }

    /** Writes {@code a := 1} with {@code =}, and {@code VALUES(t.a)} as the column of the row {@code excluded}. */
    private List<Token> plainAssignments(List<Token> written) {
        List<Token> plain = new ArrayList<>(written.size());
        TokenCursor at = new TokenCursor(Lists.concat(written, List.of(in.peek())));
        boolean updating = false;
        while (at.index() < written.size()) {
            updating |= at.at("DUPLICATE", "KEY");
            int length = at.peek(3).is(".") ? 6 : 4;
            if (clauses.mysql && at.at(":=") && !at.peek(-2).is("@")) {
                at.next();
                plain.addAll(slices.join("="));
                clauses.found = true;
            } else if (updating
                    && at.at("VALUES", "(")
                    && at.peek(2).isName()
                    && at.peek(length - 1).is(")")) {
                plain.addAll(slices.join("excluded .", List.of(at.peek(length - 2))));
                at = at.fork(length);
                clauses.found = true;
            } else {
                plain.add(at.next());
            }
        }
        return plain;
    }

    private Statement.Change insertAll() {
        boolean first = in.next().is("FIRST");
        List<Statement.Into> branches = new ArrayList<>();
        while (in.accept("WHEN")) {
            Node condition = slices.expression(in, "THEN");
            in.expect("THEN");
            branches.add(new Statement.Into(condition, inserts()));
        }
        if (branches.isEmpty() || in.accept("ELSE")) {
            branches.add(new Statement.Into(null, inserts()));
        }
        return new Statement.InsertAll(
                branches.get(0).inserts().get(0).target(),
                first,
                branches,
                slices.query(clauses.with, slices.until(in)));
    }

    private List<Statement.Insert> inserts() {
        List<Statement.Insert> inserts = new ArrayList<>();
        do {
            in.expect("INTO");
            List<Token> table = slices.until(in, "VALUES", "INTO", "WHEN", "ELSE", "SELECT", "WITH");
            if (!in.accept("VALUES")) {
                throw in.unsupported("An INTO with no VALUES in INSERT ALL");
            }
            inserts.add((Statement.Insert) slices.change("INSERT INTO", table, "VALUES", slices.bracket(in)));
        } while (in.at("INTO"));
        return inserts;
    }
}
