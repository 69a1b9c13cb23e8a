package org.rethinksql.internal.parse;

import java.util.List;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.VariableName;
import org.rethinksql.internal.value.SqlMode;

/** The {@link TokenRewrite}s for {@code @name}, {@code @name := value} and {@code @@name}. */
final class VariableRewrites {
    static final List<TokenRewrite> ALL = List.of(
            // JSqlParser reads a variable only by its own rules for names, and gives := no operand but a simple one.
            new TokenRewrite(VariableRewrites::variable, "@ @@"));

    private static final String[] AFTER_A_VALUE = {
        ",", "AS", "FROM", "WHERE", "GROUP", "HAVING", "ORDER", "LIMIT", "UNION", "INTO", "FOR", "ASC", "DESC", "WHEN",
        "THEN", "ELSE", "END", "ON", "JOIN", "LEFT", "INNER", "CROSS"
    };

    private VariableRewrites() {}

    /** In SQL Server, {@code SELECT @a = 1} assigns and in MySQL it compares, so only MySQL's mode has user variables. */
    static boolean startsOne(TokenCursor in) {
        boolean known = in.at("@@")
                ? !in.mode().has(SqlMode.Choice.STRICT_SPELLING)
                : in.at("@") && in.mode().has(SqlMode.Choice.MYSQL_STATEMENTS);
        return known && in.peek(1).isName() && in.peek(1).start() <= in.peek().end();
    }

    static VariableName name(TokenCursor in) {
        if (!startsOne(in)) {
            throw in.expected("a variable");
        } else if (in.next().is("@")) {
            return new VariableName(VariableName.Scope.USER, in.name().text());
        }
        boolean global = in.accept("GLOBAL", ".") || in.accept("PERSIST", ".") || in.accept("PERSIST_ONLY", ".");
        if (!global && !in.accept("SESSION", ".")) {
            in.accept("LOCAL", ".");
        }
        return new VariableName(
                global ? VariableName.Scope.GLOBAL : VariableName.Scope.SESSION,
                in.name().text());
    }

    static boolean variable(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!startsOne(in) || rewriter.context.afterValue()) {
            return false;
        }
        Token first = in.peek();
        VariableName variable = name(in);
        if (variable.scope() != VariableName.Scope.USER || !in.accept(":=")) {
            rewriter.writeValue(variable.read(first.position()));
            return true;
        }
        int[] cases = {0};
        int end = ClauseRewrites.find(rewriter, at -> {
            boolean ends = cases[0] == 0 && at.atAny(AFTER_A_VALUE) && !at.at("LEFT", "(");
            cases[0] += at.at("CASE") ? 1 : at.at("END") ? -1 : 0;
            return ends;
        });
        if (end == in.index()) {
            throw in.expected("a value");
        }
        Token last = in.peek(end - in.index() - 1);
        Query.Item item = rewriter.readApart(end).get(0);
        rewriter.writeValue(variable.assign(item.value(), first.position()));
        Name alias = item.alias();
        if (alias != null
                && last.position().equals(alias.position())
                && alias.text().equals(last.text())) {
            rewriter.writeName(alias);
        }
        return true;
    }
}
