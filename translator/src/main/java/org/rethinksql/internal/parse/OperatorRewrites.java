package org.rethinksql.internal.parse;

import static org.rethinksql.internal.parse.Precedence.negatedIf;

import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.parse.Precedence.Infix;
import org.rethinksql.internal.parse.Precedence.Level;
import org.rethinksql.internal.parse.Precedence.Postfix;
import org.rethinksql.internal.parse.Precedence.Prefix;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** The {@link TokenRewrite}s for operators that JSqlParser lacks or misreads. */
final class OperatorRewrites {
    private static final List<TokenRewrite> COMMON = List.of(
            // JSqlParser refuses - -a, and binds ~a tighter than PostgreSQL does.
            new TokenRewrite(OperatorRewrites::prefix, "+ - ~ ~~"),
            // JSqlParser lacks the prefix operators for roots and the absolute value.
            new TokenRewrite(OperatorRewrites::prefixFunction, "|/ ||/ @"),
            // JSqlParser lacks SUBSTRING(text SIMILAR pattern ESCAPE character).
            new TokenRewrite(CallRewrites::substringSimilar, "SIMILAR"),
            // The second argument of normalize is a keyword.
            new TokenRewrite(CallRewrites::normalForm, "NFC NFD NFKC NFKD"),
            // JSqlParser refuses FILTER after WITHIN GROUP.
            new TokenRewrite(CallRewrites::filterAfterWithinGroup, "FILTER"),
            // JSqlParser lacks some of these, and lets ->> take in a following ||, + or AND.
            new TokenRewrite(OperatorRewrites::symbol, "|| -> ->> #> #>> #- @> <@ ? ?| ?& @? @@ && & | << >> # ^ ^@"),
            // PostgreSQL's symbols for LIKE, ILIKE and regular expressions become calls of those functions.
            new TokenRewrite(OperatorRewrites::pattern, "~ ~* ~~ ~~* !~ !~* !~~ !~~*"),
            // JSqlParser refuses a slice with a missing or a computed bound, as in a[:n + 1].
            new TokenRewrite(OperatorRewrites::slice, ":"),
            // JSqlParser takes ANY ((SELECT …)::int[]) for a subquery, although it is an array.
            new TokenRewrite(OperatorRewrites::arrayFromSubquery, "ANY SOME ALL"),
            // MySQL's <=> means IS NOT DISTINCT FROM.
            new TokenRewrite(OperatorRewrites::nullSafeEquals, "<=>"),
            // JSqlParser refuses a = b IS NULL and a > 1 IS TRUE.
            new TokenRewrite(OperatorRewrites::is, "IS"),
            // These are PostgreSQL's one-word forms of IS NULL and IS NOT NULL.
            new TokenRewrite(OperatorRewrites::oneWordNullTest, "ISNULL NOTNULL"),
            // JSqlParser lets no operator follow the closing bracket of IN.
            new TokenRewrite(OperatorRewrites::in, "IN NOT"),
            // AT TIME ZONE must take its place in PostgreSQL's order of operators.
            new TokenRewrite(OperatorRewrites::atTimeZone, "AT"),
            // JSqlParser would take a following AND or OR into the escape character.
            new TokenRewrite(OperatorRewrites::escape, "ESCAPE"),
            // JSqlParser takes COLLATE in only a few places. It becomes a call.
            new TokenRewrite(OperatorRewrites::collate, "COLLATE"));

    static final List<TokenRewrite> ALL = Lists.concat(MySqlOperatorRewrites.ALL, COMMON);

    /** The name of the call that pairs a pattern with its escape character. */
    static final String ESCAPED = "ESCAPE clause";

    /** The name of the call that pairs the bounds of a slice. */
    static final String BOUNDS = ":";

    private OperatorRewrites() {}

    static boolean plainSymbol(TokenRewriter rewriter) {
        rewriter.writeKeywords(rewriter.in.next().text());
        return true;
    }

    static boolean prefix(TokenRewriter rewriter) {
        if (rewriter.context.afterValue()) {
            return false;
        }
        Token symbol = rewriter.in.next();
        if (symbol.is("+") || symbol.is("-")) {
            rewriter.writeOperator(Precedence.sign(symbol.is("-")));
            return true;
        }
        // With no left operand, ~~ is two bitwise negations and not LIKE.
        for (int i = 0; i < symbol.text().length(); i++) {
            rewriter.writeOperator(
                    new Prefix(Level.OTHER, operand -> Node.Call.of("bitnot", symbol.position(), operand)));
        }
        return true;
    }

    /** Where other dialects are accepted, {@code @name} is their variable, and stays an error. */
    static boolean prefixFunction(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        boolean isVariable = in.at("@")
                && !in.mode().has(SqlMode.Choice.STRICT_SPELLING)
                && in.peek(1).isName()
                && in.peek(1).start() == in.peek().end();
        if (isVariable || rewriter.context.afterValue()) {
            return false;
        }
        Token symbol = rewriter.in.next();
        String function = symbol.is("@") ? "abs" : (symbol.is("|/") ? "sqrt" : "cbrt");
        rewriter.writeOperator(new Prefix(
                Level.OTHER,
                operand -> Node.Call.of(
                        function,
                        symbol.position(),
                        symbol.is("@") ? operand : new Node.Cast(operand, SqlType.DOUBLE, symbol.position()))));
        return true;
    }

    static boolean symbol(TokenRewriter rewriter) {
        Token symbol = rewriter.in.next();
        Level level = symbol.is("^") ? Level.POWER : Level.OTHER;
        rewriter.writeOperator(Precedence.operator(level, symbol.text(), symbol.position()));
        return true;
    }

    static boolean pattern(TokenRewriter rewriter) {
        Token symbol = rewriter.in.next();
        boolean not = symbol.text().startsWith("!");
        String positive = symbol.text().substring(not ? 1 : 0);
        String function = switch (positive) {
            case "~~" -> "like";
            case "~~*" -> "ilike";
            default -> positive;
        };
        rewriter.writeOperator(new Infix(
                Level.OTHER, (text, pattern) -> matching(not, function, symbol.position(), List.of(text, pattern))));
        return true;
    }

    static boolean slice(TokenRewriter rewriter) {
        if (!rewriter.context.inside("[")) {
            return false;
        }
        if (rewriter.context.after("[")) {
            rewriter.writeValue(new Node.Literal(1L, SqlType.INTEGER, null));
        }
        rewriter.writeOperator(
                Precedence.operator(Level.IS, BOUNDS, rewriter.in.next().position()));
        if (rewriter.in.at("]")) {
            rewriter.writeValue(new Node.Literal((long) Integer.MAX_VALUE, SqlType.INTEGER, null));
        }
        return true;
    }

    /** Matches a pattern or its opposite. {@code NOT LIKE ALL} is the opposite of {@code LIKE ANY}. */
    static Node matching(boolean not, String function, @Nullable Position position, List<Node> arguments) {
        Node[] parts = arguments.toArray(Node[]::new);
        if (not && parts[1] instanceof Node.Quantified patterns) {
            parts[1] = new Node.Quantified(!patterns.all(), patterns.candidates());
        }
        return negatedIf(not, Node.Call.of(function, position, parts));
    }

    static boolean arrayFromSubquery(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        Token after = in.peek(rewriter.endOf(2) + 1 - in.index());
        if (!in.peek(1).is("(")
                || !in.peek(2).is("(")
                || in.peek(-1).is("SELECT")
                || !(after.is("::") || after.is("||"))) {
            return false;
        }
        rewriter.writeKeywords(
                in.next().text().toUpperCase(Locale.ROOT), in.next().text());
        rewriter.writeOperator(new Prefix(Level.OTHER, operand -> operand));
        return true;
    }

    static boolean nullSafeEquals(TokenRewriter rewriter) {
        rewriter.in.next();
        rewriter.writeOperator(
                new Infix(Level.COMPARISON, (left, right) -> new Node.Compare(Comparison.SAME, left, right)));
        return true;
    }

    static boolean is(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        in.next();
        boolean not = in.accept("NOT");
        if (in.accept("DISTINCT", "FROM")) {
            rewriter.writeOperator(new Infix(
                    Level.IS, (left, right) -> negatedIf(!not, new Node.Compare(Comparison.SAME, left, right))));
        } else if (in.acceptAny("NULL", "UNKNOWN")) {
            rewriter.writeOperator(test(not, operand -> new Node.IsNull(operand, not)));
        } else if (in.atAny("TRUE", "FALSE")) {
            Node truth =
                    new Node.Literal(in.at("TRUE"), SqlType.BOOLEAN, in.next().position());
            // In MySQL any number has a truth value, which negating it twice gives.
            boolean anyValue = in.mode().has(SqlMode.Choice.MYSQL_SPELLING);
            rewriter.writeOperator(test(
                    not,
                    operand -> new Node.Compare(
                            Comparison.SAME, anyValue ? new Node.Not(new Node.Not(operand)) : operand, truth)));
        } else if (in.at("NORMALIZED") || in.peek(1).is("NORMALIZED")) {
            Position position = in.peek().position();
            Node form = Literals.text(in.at("NORMALIZED") ? "NFC" : in.next().text(), position);
            in.next();
            rewriter.writeOperator(test(not, operand -> Node.Call.of("is_normalized", position, operand, form)));
        } else {
            throw in.expected("NULL, TRUE, FALSE, UNKNOWN or DISTINCT FROM");
        }
        return true;
    }

    /** With no operand before it, ISNULL is the function of MySQL and SQL Server. */
    static boolean oneWordNullTest(TokenRewriter rewriter) {
        if (!rewriter.context.afterValue()) {
            return false;
        }
        boolean not = rewriter.in.next().is("NOTNULL");
        rewriter.writeOperator(test(not, operand -> new Node.IsNull(operand, not)));
        return true;
    }

    private static Postfix test(boolean not, UnaryOperator<Node> test) {
        return new Postfix(Level.IS, operand -> negatedIf(not, test.apply(operand)));
    }

    /** IN becomes an infix operator. Its right operand is a subquery, or a call whose arguments are the list. */
    static boolean in(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!in.at("IN", "(") && !in.at("NOT", "IN", "(")) {
            return false;
        }
        boolean not = in.accept("NOT");
        Position position = in.next().position();
        if (opensQuery(rewriter)) {
            rewriter.writeOperator(new Infix(
                    Level.PATTERN,
                    (value, query) ->
                            negatedIf(not, new Node.Compare(Comparison.EQ, value, new Node.Quantified(false, query)))));
            return true;
        }
        Name list = new Name("in", false, position);
        rewriter.writeOperator(new Infix(Level.PATTERN, (value, right) -> {
            if (right instanceof Node.Call call
                    && call.name().equals(list)
                    && call.modifiers().equals(Node.Modifiers.NONE)) {
                return negatedIf(not, new Node.In(value, call.arguments()));
            }
            throw new SqlError(SqlState.SYNTAX_ERROR, "IN needs a plain list or a query in its brackets").at(position);
        }));
        rewriter.writeName(list);
        return true;
    }

    /** Whether the next bracket holds a query, and not a list whose first item is a subquery. */
    private static boolean opensQuery(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        int first = 1;
        while (in.peek(first).is("(")) {
            first++;
        }
        TokenCursor afterFirstItem = in.fork(rewriter.endOf(1) + 1 - in.index());
        return (in.fork(first).atAny("SELECT", "WITH", "TABLE")
                        || in.fork(first).at("VALUES", "("))
                && (first == 1 || afterFirstItem.atAny(")", "UNION", "INTERSECT", "EXCEPT", "ORDER", "LIMIT"));
    }

    static boolean atTimeZone(TokenRewriter rewriter) {
        Position position = rewriter.in.peek().position();
        if (!rewriter.in.accept("AT", "TIME", "ZONE")) {
            return false;
        }
        rewriter.writeOperator(
                new Infix(Level.TIME_ZONE, (value, zone) -> Node.Call.of("timezone", position, zone, value)));
        return true;
    }

    static boolean escape(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        boolean isOperator = rewriter.context.expectsOperator() && Keywords.startsValue(in.peek(1));
        if (!isOperator && !in.peek(-1).is("{")) {
            return false;
        }
        rewriter.writeOperator(
                Precedence.operator(Level.ESCAPE, ESCAPED, in.next().position()));
        return true;
    }

    static boolean collate(TokenRewriter rewriter) {
        Position position = rewriter.in.next().position();
        rewriter.in.accept("PG_CATALOG", ".");
        String name = rewriter.in.peek().type() == Token.Type.STRING
                ? rewriter.in.string()
                : rewriter.in.name().text();
        if (!name.equalsIgnoreCase("default")) {
            rewriter.writeOperator(new Postfix(
                    Level.CAST, operand -> Node.Call.of("collate", position, operand, Literals.text(name, position))));
        }
        return true;
    }
}
