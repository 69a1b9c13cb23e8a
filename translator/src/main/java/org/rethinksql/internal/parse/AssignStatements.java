package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.VariableName;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Reads the statements that assign MySQL's variables: SET, DO and SELECT … INTO. It also reads those that use them, PREPARE and EXECUTE, and the SHOWs of the session's state. */
final class AssignStatements {
    private static final Node NO_VALUE = new Node.Literal(null, SqlType.UNKNOWN, null);

    private final Slices slices;
    private final TokenCursor in;
    private final List<Statement.Assignee> targets = new ArrayList<>();
    private final List<Node> values = new ArrayList<>();

    /** GLOBAL and SESSION hold for the later names of a SET too. */
    private VariableName.Scope scope = VariableName.Scope.SESSION;

    private AssignStatements(String sql, List<Token> tokens) {
        this.slices = new Slices(sql, tokens);
        this.in = slices.cursor();
    }

    /** The statement, or null if it is none of these. */
    static @Nullable Statement read(String sql, List<Token> tokens) {
        TokenCursor at = new TokenCursor(tokens);
        if (at.mode().has(SqlMode.Choice.STRICT_SPELLING)
                || !(startsSet(at) || startsShow(at) || startsOther(at, tokens))) {
            return null;
        }
        AssignStatements reader = new AssignStatements(sql, tokens);
        Statement statement = reader.statement();
        reader.in.expectEnd();
        return statement;
    }

    private static boolean startsSet(TokenCursor at) {
        TokenCursor next = at.fork(1);
        next.acceptAny("SESSION", "LOCAL", "GLOBAL");
        if (!at.at("SET")) {
            return false;
        } else if (!at.mode().has(SqlMode.Choice.MYSQL_STATEMENTS)) {
            return next.atAny("autocommit", "foreign_key_checks", "unique_checks")
                    && next.peek(1).is("=");
        }
        return !next.atAny("TRANSACTION", "CONSTRAINTS");
    }

    private static boolean startsShow(TokenCursor at) {
        TokenCursor next = at.fork(1);
        boolean mysql = at.mode().has(SqlMode.Choice.MYSQL_STATEMENTS);
        return at.at("SHOW")
                && (next.atAny("WARNINGS", "ERRORS", "COUNT")
                        || (mysql && (next.at("VARIABLES") || next.peek(1).is("VARIABLES"))));
    }

    private static boolean startsOther(TokenCursor at, List<Token> tokens) {
        return at.mode().has(SqlMode.Choice.MYSQL_STATEMENTS)
                && (at.atAny("DO", "PREPARE", "EXECUTE", "DEALLOCATE")
                        || at.at("DROP", "PREPARE")
                        || indexOfInto(tokens) > 0);
    }

    private static int indexOfInto(List<Token> tokens) {
        for (int i = 1; i < tokens.size() - 1 && new TokenCursor(tokens).atAny("SELECT", "WITH", "("); i++) {
            if (tokens.get(i).is("INTO") && tokens.get(i + 1).is("@")) {
                return i;
            }
        }
        return -1;
    }

    private Statement statement() {
        if (in.accept("SHOW")) {
            return show();
        } else if (in.atAny("PREPARE", "EXECUTE", "DEALLOCATE", "DROP")) {
            return named();
        } else if (in.accept("DO")) {
            return new Statement.Assign(
                    List.of(), Slices.select(Lists.map(slices.items(in), Query.Item::value)), false);
        } else if (in.accept("SET")) {
            do {
                setting();
            } while (in.accept(","));
            return new Statement.Assign(targets, Slices.select(values), false);
        }
        List<Token> before = slices.until(in, at -> at.at("INTO", "@"));
        in.expect("INTO");
        List<Statement.Assignee> into = in.list(() -> new Statement.Assignee(userVariable(), false));
        return new Statement.Assign(into, slices.query(before, slices.until(in)), true);
    }

    private VariableName userVariable() {
        if (!in.at("@")) {
            throw in.expected("a user variable");
        }
        return VariableRewrites.name(in);
    }

    private Statement named() {
        Statement.NamedStep step = Statement.NamedStep.DEALLOCATE;
        if (in.acceptAny("DEALLOCATE", "DROP")) {
            in.expect("PREPARE");
        } else {
            step = Statement.NamedStep.valueOf(Keywords.upper(in.next()));
        }
        String name = in.name().text().toLowerCase(Locale.ROOT);
        if (step == Statement.NamedStep.PREPARE) {
            in.expect("FROM");
            return in.at("@")
                    ? new Statement.Named(
                            step, name, null, List.of(userVariable().name()))
                    : new Statement.Named(step, name, in.string(), List.of());
        }
        boolean using = step == Statement.NamedStep.EXECUTE && in.accept("USING");
        return new Statement.Named(
                step, name, null, using ? in.list(() -> userVariable().name()) : List.of());
    }

    private void setting() {
        if (in.accept("NAMES") || in.accept("CHARACTER", "SET") || in.accept("CHARSET")) {
            Node set = in.accept("DEFAULT") ? null : word();
            for (String part : List.of("client", "results", "connection")) {
                add(VariableName.session("character_set_" + part), set);
            }
            add(
                    VariableName.session("collation_connection"),
                    in.accept("COLLATE") && !in.accept("DEFAULT") ? word() : null);
            return;
        } else if (in.atAny("PASSWORD", "ROLE", "DEFAULT", "RESOURCE", "STATEMENT")) {
            throw in.unsupported("SET " + Keywords.upper(in.peek()));
        } else if (in.acceptAny("GLOBAL", "PERSIST", "PERSIST_ONLY")) {
            scope = VariableName.Scope.GLOBAL;
        } else if (in.acceptAny("SESSION", "LOCAL")) {
            scope = VariableName.Scope.SESSION;
        }
        VariableName variable =
                in.peek().isName() ? new VariableName(scope, in.name().text()) : VariableRewrites.name(in);
        if (!in.acceptAny("=", ":=")) {
            throw in.expected("=");
        }
        boolean oneWord = variable.scope() != VariableName.Scope.USER
                && in.peek().isName()
                && !in.atAny("TRUE", "FALSE", "NULL")
                && (in.fork(1).atEnd() || in.peek(1).is(","));
        add(variable, !oneWord ? slices.expression(in, ",") : in.accept("DEFAULT") ? null : word());
    }

    private Node word() {
        Position position = in.peek().position();
        return new Node.Literal(in.peek().isName() ? in.name().text() : in.string(), SqlType.VARCHAR, position);
    }

    /** A null value stands for DEFAULT. */
    private void add(VariableName variable, @Nullable Node value) {
        targets.add(new Statement.Assignee(variable, value == null));
        values.add(value == null ? NO_VALUE : value);
    }

    private Statement show() {
        if (in.accept("COUNT", "(", "*", ")")) {
            String name = shownConditions() == Statement.Shown.ERRORS ? "error_count" : "warning_count";
            return Slices.select(
                    List.of(VariableName.session(name).read(in.peek(-1).position())));
        } else if (in.atAny("WARNINGS", "ERRORS")) {
            Statement.Shown shown = shownConditions();
            return new Statement.ShowState(
                    shown,
                    null,
                    in.at("LIMIT")
                            ? slices.query("SELECT NULL", slices.until(in)).paging()
                            : Query.Paging.NONE);
        }
        boolean global = !in.acceptAny("SESSION", "LOCAL") && in.accept("GLOBAL");
        in.expect("VARIABLES");
        Node where = null;
        if (in.at("LIKE")) {
            where = ((Query.Select) slices.query("SELECT Variable_name", slices.until(in))
                            .body())
                    .items()
                    .get(0)
                    .value();
        } else if (in.accept("WHERE")) {
            where = slices.expression(in);
        }
        return new Statement.ShowState(
                global ? Statement.Shown.GLOBAL_VARIABLES : Statement.Shown.VARIABLES, where, Query.Paging.NONE);
    }

    private Statement.Shown shownConditions() {
        if (in.accept("ERRORS")) {
            return Statement.Shown.ERRORS;
        }
        in.expect("WARNINGS");
        return Statement.Shown.WARNINGS;
    }
}
