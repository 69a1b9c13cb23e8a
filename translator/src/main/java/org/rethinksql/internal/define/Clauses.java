package org.rethinksql.internal.define;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.SqlMode;

/** Reads the small clauses that several statements share. */
final class Clauses {
    private static final Pattern STORAGE_PARAMETER = Pattern.compile(
            "(?i)(toast\\.)?((auto)?vacuum_\\w+|log_autovacuum_min_duration)"
                    + "|fillfactor|toast_tuple_target|parallel_workers|n_distinct(_inherited)?|deduplicate_items|fastupdate"
                    + "|gin_pending_list_limit|pages_per_range|autosummarize|buffering|security_barrier|security_invoker");

    private final String sql;
    private final TokenCursor in;

    Clauses(String sql, TokenCursor in) {
        this.sql = sql;
        this.in = in;
    }

    boolean ifExists() {
        return in.accept("IF", "EXISTS");
    }

    boolean ifNotExists() {
        return in.accept("IF", "NOT", "EXISTS");
    }

    boolean cascade() {
        return !in.accept("RESTRICT") && (in.accept("CASCADE", "CONSTRAINTS") || in.accept("CASCADE"));
    }

    /** Reads the name of a new table, view or sequence. */
    QualifiedName newName(boolean temporary) {
        QualifiedName name = in.qualifiedName();
        Name database = name.database();
        if (temporary && database != null && !database.text().equalsIgnoreCase(TableName.TEMPORARY)) {
            throw new SqlError(SqlState.INVALID_TABLE_DEFINITION, "Nothing temporary can be created in " + database)
                    .at(database.position());
        }
        return temporary ? new QualifiedName(Name.exact(TableName.TEMPORARY), name.name()) : name;
    }

    List<Name> optionalNames() {
        return in.at("(") ? in.parenthesized(in::name) : List.of();
    }

    /** Consumes an option's value, and refuses it unless it is one of those that we honour. */
    void only(Set<String> honoured, String before, String after) {
        in.accept("=");
        if (!honoured.contains(in.peek().text().toLowerCase(Locale.ROOT))) {
            throw in.unsupported(before + in.peek().text() + after);
        }
        in.next();
    }

    /** If one of these clauses comes next, refuses it by name. */
    void refuse(String... clauses) {
        for (String clause : clauses) {
            if (in.at(clause.split(" ", -1))) {
                throw in.unsupported(clause);
            }
        }
    }

    /** Reads a list of PostgreSQL's storage parameters. They tune its files and its planner, and change no answer. */
    void storageParameters() {
        in.parenthesized(() -> {
            Token first = in.peek();
            String name = in.name().text() + (in.accept(".") ? "." + in.name().text() : "");
            String value = "true";
            if (in.accept("=")) {
                in.accept("-");
                if (in.atAny(",", ")")) {
                    throw in.expected("a value");
                }
                value = in.next().text();
            }
            boolean noOids = name.equalsIgnoreCase("oids") && value.matches("(?i)false|off|0");
            boolean ofSqlServer =
                    !in.mode().has(SqlMode.Choice.STRICT_SPELLING) && StorageClauses.isSqlServerParameter(name, value);
            if (!noOids && !ofSqlServer && !STORAGE_PARAMETER.matcher(name).matches()) {
                throw SqlError.unsupported("The storage parameter " + name).at(first.position());
            }
            return name;
        });
    }

    /** Consumes a clause that says how to store a table or an index. */
    boolean storageOption() {
        if (in.at("WITH", "(") && in.accept("WITH")) {
            storageParameters();
        } else if (StorageClauses.ofOthers(in)) {
            return true;
        } else if (in.accept("TABLESPACE") || in.accept("USING", "INDEX", "TABLESPACE")) {
            only(Set.of("pg_default"), "The tablespace ", "");
        } else {
            return in.accept("WITHOUT", "OIDS") || in.accept("USING", "HEAP");
        }
        return true;
    }

    /** Consumes a clause that says how PostgreSQL should store a column's long values. */
    boolean columnStorage() {
        if (in.accept("STORAGE")) {
            only(Set.of("plain", "external", "extended", "main", "default"), "The storage ", "");
        } else if (in.accept("COMPRESSION")) {
            only(Set.of("pglz", "lz4", "default"), "The compression ", "");
        } else {
            return false;
        }
        return true;
    }

    SqlText parenthesizedExpression() {
        in.expect("(");
        SqlText text = textUntil(() -> false, "an expression");
        in.expect(")");
        return text;
    }

    /** Cuts out a key of an index: a path, a call, or an expression in parentheses. */
    SqlText indexKey() {
        if (in.at("(")) {
            return parenthesizedExpression();
        }
        Token first = in.peek();
        return textUntil(
                () -> !in.peek().equals(first)
                        && !in.atAny(".", "(")
                        && !in.peek(-1).is("."),
                "a column or an expression");
    }

    /** Cuts out the text of an expression, up to a comma or one of these words. */
    SqlText expression(String... followers) {
        Token first = in.peek();
        return textUntil(() -> in.at(",") || (!in.peek().equals(first) && in.atAny(followers)), "an expression");
    }

    /** Cuts out a default, which in SQL Server may be followed by FOR and its column, or by WITH VALUES. */
    SqlText defaultValue(String... followers) {
        Token first = in.peek();
        return textUntil(
                () -> in.at(",")
                        || in.at("WITH", "VALUES")
                        || (in.at("FOR") && !in.peek(-1).is("VALUE"))
                        || (!in.peek().equals(first) && in.atAny(followers)),
                "an expression");
    }

    /** Consumes OWNER TO. RethinkDB has grants but no owners, and this changes no grant. */
    boolean owner() {
        boolean found = in.accept("OWNER", "TO");
        if (found) {
            in.name();
        }
        return found;
    }

    /** Cuts out the next token. */
    SqlText token() {
        Token first = in.peek();
        return textUntil(() -> !in.peek().equals(first), "a name");
    }

    /** Cuts out the condition of a partial index, which SQL Server's options may follow. */
    SqlText indexCondition() {
        return textUntil(() -> in.atAny(",", "ON") || in.at("WITH", "("), "a condition");
    }

    SqlText query() {
        if (!in.atAny("SELECT", "WITH", "VALUES", "TABLE", "(")) {
            throw in.expected("a query");
        }
        Token first = in.peek();
        return textUntil(
                () -> !in.peek().equals(first)
                        && (in.at("WITH", "DATA")
                                || in.at("WITH", "NO", "DATA")
                                || in.at("WITH", "CHECK")
                                || in.at("WITH", "READ", "ONLY")
                                || in.at("WITH", "LOCAL", "CHECK")
                                || in.at("WITH", "CASCADED")),
                "a query");
    }

    private SqlText textUntil(BooleanSupplier ends, String what) {
        Token first = in.peek();
        int depth = 0;
        while (!in.atEnd() && (depth > 0 || !(in.at(")") || ends.getAsBoolean()))) {
            if (in.peek().type() == Token.Type.PARAMETER) {
                throw in.unsupported("A parameter in a definition");
            } else if (in.atAny("(", "[", "CASE")) {
                depth++;
            } else if (depth > 0 && in.atAny(")", "]", "END")) {
                depth--;
            }
            in.next();
        }
        if (in.peek().equals(first)) {
            throw in.expected(what);
        }
        return new SqlText(sql.substring(first.start(), in.peek(-1).end()), first.position(), in.mode());
    }
}
