package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/**
 * Reads the changes of MySQL, SQL Server and Oracle. It takes out the clauses that PostgreSQL lacks, and lets JSqlParser parse the
 * rest. UPDATE and DELETE are here, and the others in {@link DialectInserts} and {@link DialectMerges}.
 */
final class DialectChanges {
    private final ChangeClauses clauses;
    private final Slices slices;
    private final TokenCursor in;

    private DialectChanges(ChangeClauses clauses) {
        this.clauses = clauses;
        this.slices = clauses.slices;
        this.in = clauses.in;
    }

    /** The change, or null if the statement is none, or has only PostgreSQL's clauses. */
    static @Nullable Statement read(String sql, List<Token> tokens) {
        TokenCursor first = new TokenCursor(tokens);
        if (first.mode().has(SqlMode.Choice.STRICT_SPELLING)
                || !first.atAny("INSERT", "REPLACE", "UPDATE", "DELETE", "MERGE", "WITH")) {
            return null;
        }
        ChangeClauses clauses = new ChangeClauses(sql, tokens);
        TokenCursor in = clauses.in;
        Statement.Change change = null;
        if (in.atAny("INSERT", "REPLACE")) {
            change = new DialectInserts(clauses).read();
        } else if (in.accept("MERGE")) {
            change = new DialectMerges(clauses).read();
        } else if (in.accept("UPDATE")) {
            change = new DialectChanges(clauses).update();
        } else if (in.accept("DELETE")) {
            change = new DialectChanges(clauses).delete();
        }
        return change == null ? null : clauses.addTo(change);
    }

    private Statement.@Nullable Change update() {
        clauses.modifiers();
        int start = in.index();
        boolean joins = in.at("(");
        if (in.peek().isName()) {
            in.next();
        }
        slices.until(in, "SET", ",", "JOIN", "STRAIGHT_JOIN");
        joins |= !in.at("SET");
        slices.until(in, "SET");
        List<Token> tables = slices.between(start, in.index());
        if (!in.accept("SET")) {
            return null;
        }
        List<Token> assignments = assignments();
        clauses.output();
        clauses.inFrom = joins ? List.of() : null;
        List<Token> ending = clauses.ending();
        if (!joins) {
            return clauses.found ? slices.change(clauses.with, "UPDATE", tables, "SET", assignments, ending) : null;
        }
        return joined(assignments, tables, ending);
    }

    /** Parses a join with the clauses around it. The binder finds the tables to change, so any name will do for the target. */
    private Statement.Update joined(List<Token> assignments, List<Token> tables, List<Token> ending) {
        return (Statement.Update) slices.change(clauses.with, "UPDATE joined SET", assignments, "FROM", tables, ending);
    }

    /** Consumes the assignments, and writes MySQL's {@code :=} and SQL Server's {@code +=} with a plain {@code =}. */
    private List<Token> assignments() {
        List<Token> all = new ArrayList<>();
        do {
            List<Token> column = slices.until(
                    in, at -> at.atAny("=", ":=", "+", "-", "*", "/", "%", "&", "|", ",") || clauses.atClause(at));
            boolean compound = !clauses.mysql
                    && !in.atAny("=", ",")
                    && in.peek().type() == Token.Type.SYMBOL
                    && in.peek(1).is("=");
            List<Token> operator = compound ? List.of(in.next()) : List.of();
            boolean other = compound ? in.accept("=") : clauses.mysql && in.accept(":=");
            List<Token> value = slices.until(in, at -> at.at(",") || clauses.atClause(at));
            clauses.found |= other;
            if (compound) {
                all.addAll(slices.join(column, "=", column, operator, "(", value, ")"));
            } else {
                all.addAll(other ? slices.join(column, "=", value) : Lists.concat(column, value));
            }
        } while (in.at(",") && all.add(in.next()));
        return all;
    }

    private Statement.@Nullable Change delete() {
        clauses.modifiers();
        List<Token> from = in.at("FROM") ? List.of(in.next()) : List.of();
        int start = in.index();
        slices.until(in, at -> at.atAny(",", "USING") || clauses.atClause(at));
        boolean several = in.at(",") || (in.peek(-1).is("*") && in.peek(-2).is("."));
        slices.until(in, at -> at.at("USING") || clauses.atClause(at));
        List<Token> targets = slices.between(start, in.index());
        clauses.output();
        if (!(in.at("FROM") || (in.at("USING") && (several || clauses.mysql)))) {
            List<Token> ending = clauses.ending();
            return clauses.found ? slices.change(clauses.with, "DELETE FROM", targets, ending) : null;
        } else if (targets.isEmpty()) {
            throw (from.isEmpty() ? in.peek() : from.get(0)).unexpected(": expected the table to delete from");
        }
        in.next();
        List<Token> tables = slices.until(in, clauses::atClause);
        TokenCursor names = slices.cursor().fork(start);
        clauses.inFrom = names.list(() -> target(names));
        if (names.index() != start + targets.size()) {
            throw names.expected("FROM");
        }
        Statement.Update parts = joined(slices.join("nothing = NULL"), tables, clauses.ending());
        return new Statement.Delete(parts.target(), parts.from(), parts.where());
    }

    /** A name that may end in {@code .*}. SQL Server's schema {@code dbo} is the current database. */
    private QualifiedName target(TokenCursor names) {
        if (!clauses.mysql
                && names.peek().text().equalsIgnoreCase("dbo")
                && names.peek(1).is(".")) {
            names.next();
            names.next();
        }
        QualifiedName name = names.fork(1).at(".", "*") ? new QualifiedName(null, names.name()) : names.qualifiedName();
        names.accept(".", "*");
        return name;
    }
}
