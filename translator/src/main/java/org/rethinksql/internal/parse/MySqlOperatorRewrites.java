package org.rethinksql.internal.parse;

import java.util.List;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** The {@link TokenRewrite}s for the operators and calls that MySQL spells in its own way. They apply in its mode alone. */
final class MySqlOperatorRewrites {
    static final List<TokenRewrite> ALL = List.of(
            // These are OR and AND. JSqlParser has XOR, which ExpressionReader puts between the two.
            rewrite(MySqlOperatorRewrites::connective, "|| && XOR"),
            // These have other meanings or another precedence than in PostgreSQL.
            rewrite(MySqlOperatorRewrites::infix, "| & ^ << >> -> ->> DIV MOD"),
            // ! binds tighter than NOT, and BINARY makes its operand compare by bytes.
            rewrite(MySqlOperatorRewrites::prefix, "! ~ BINARY"),
            // JSqlParser lacks SOUNDS LIKE, and lets MEMBER OF take in what follows it.
            rewrite(MySqlOperatorRewrites::twoWords, "SOUNDS MEMBER"),
            // GROUP_CONCAT joins any number of values, so a second one is no separator.
            rewrite(MySqlOperatorRewrites::groupConcat, "GROUP_CONCAT"),
            // CAST has types of its own, and CONVERT and CHAR may name a character set.
            rewrite(MySqlCastRewrites::cast, "CAST CONVERT"),
            rewrite(MySqlCastRewrites::charUsing, "CHAR"),
            // A typed literal must be valid, while a cast of its text would give NULL.
            rewrite(MySqlCastRewrites::timeLiteral, "DATE TIME TIMESTAMP"));

    private MySqlOperatorRewrites() {}

    private static TokenRewrite rewrite(TokenRewrite.Rule rule, String texts) {
        return new TokenRewrite(
                rewriter -> rewriter.in.mode().has(SqlMode.Choice.MYSQL_SPELLING) && rule.apply(rewriter), texts);
    }

    private static boolean connective(TokenRewriter rewriter) {
        if (!rewriter.context.afterValue()) {
            return false;
        }
        Token symbol = rewriter.in.next();
        rewriter.writeKeywords(symbol.is("||") ? "OR" : (symbol.is("&&") ? "AND" : "XOR"));
        return true;
    }

    private static boolean infix(TokenRewriter rewriter) {
        if (!rewriter.context.expectsOperator()) {
            return false;
        }
        Token symbol = rewriter.in.next();
        Precedence.Level level = switch (Keywords.upper(symbol)) {
            case "|" -> Precedence.Level.OTHER;
            case "&" -> Precedence.Level.BIT_AND;
            case "<<", ">>" -> Precedence.Level.SHIFT;
            case "DIV", "MOD" -> Precedence.Level.MULTIPLICATION;
            case "^" -> Precedence.Level.POWER;
            default -> Precedence.Level.CAST;
        };
        rewriter.writeOperator(
                Precedence.operator(level, symbol.is("^") ? "bitxor" : symbol.text(), symbol.position()));
        return true;
    }

    private static boolean prefix(TokenRewriter rewriter) {
        if (rewriter.context.afterValue() && !rewriter.context.after("NOT")) {
            return false;
        }
        Token symbol = rewriter.in.next();
        Position position = symbol.position();
        rewriter.writeOperator(new Precedence.Prefix(Precedence.Level.SIGN, operand -> switch (symbol.text()) {
            case "!" -> new Node.Not(operand);
            case "~" -> Node.Call.of("bitnot", position, operand);
            default -> new Node.Cast(operand, SqlType.VARBINARY, position);
        }));
        return true;
    }

    private static boolean twoWords(TokenRewriter rewriter) {
        Position position = rewriter.in.peek().position();
        if (!rewriter.context.afterValue()) {
            return false;
        } else if (rewriter.in.accept("SOUNDS", "LIKE")) {
            rewriter.writeOperator(new Precedence.Infix(
                    Precedence.Level.PATTERN,
                    (left, right) -> new Node.Compare(
                            Comparison.EQ,
                            Node.Call.of("soundex", position, left),
                            Node.Call.of("soundex", position, right))));
            return true;
        } else if (rewriter.in.accept("MEMBER", "OF")) {
            rewriter.writeOperator(Precedence.operator(Precedence.Level.PATTERN, "member of", position));
            return true;
        }
        return false;
    }

    /** Writes {@code group_concat(DISTINCT concat(values) ORDER BY … SEPARATOR …)}. */
    private static boolean groupConcat(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!in.peek(1).is("(") || !rewriter.context.expectsValue()) {
            return false;
        }
        Name name = in.name();
        int close = rewriter.endOf(0);
        rewriter.writeName(name);
        rewriter.writeKeywords(in.next().text());
        if (in.accept("DISTINCT")) {
            rewriter.writeKeywords("DISTINCT");
        }
        rewriter.writeName(new Name("concat", false, in.peek().position()));
        rewriter.writeKeywords("(");
        rewriter.rewriteUntil(find(rewriter, close, "ORDER", "SEPARATOR"));
        rewriter.writeKeywords(")");
        return true;
    }

    /** The index of the next of these words outside inner brackets, or else {@code close}. */
    static int find(TokenRewriter rewriter, int close, String... words) {
        TokenCursor in = rewriter.in;
        int ahead = 0;
        while (in.index() + ahead < close
                && !(in.fork(ahead).atAny(words) && !in.peek(ahead - 1).is("."))) {
            ahead = rewriter.endOf(ahead) + 1 - in.index();
        }
        return in.index() + ahead;
    }
}
