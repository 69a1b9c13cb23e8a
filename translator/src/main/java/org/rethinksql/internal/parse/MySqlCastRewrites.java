package org.rethinksql.internal.parse;

import java.time.ZoneOffset;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlTimeText;
import org.rethinksql.internal.value.SqlType;

/** The rules of {@link MySqlOperatorRewrites} for casts and typed literals. */
final class MySqlCastRewrites {
    private static final int DEFAULT_DIGITS = 10;

    private MySqlCastRewrites() {}

    /** {@code CAST(value AS type)}, {@code CONVERT(value, type)} or {@code CONVERT(value USING characters)}. */
    static boolean cast(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!in.peek(1).is("(") || !rewriter.context.expectsValue()) {
            return false;
        }
        String[] separators = in.at("CAST") ? new String[] {"AS"} : new String[] {",", "USING"};
        Position position = in.next().position();
        int close = rewriter.endOf(0);
        rewriter.writeKeywords(in.next().text());
        rewriter.rewriteUntil(MySqlOperatorRewrites.find(rewriter, close, separators));
        UnaryOperator<Node> cast;
        if (in.accept("USING")) {
            cast = characters(in, SqlType.ANY, position);
        } else {
            in.expect(separators[0]);
            cast = target(in, position);
        }
        in.expect(")");
        rewriter.writeKeywords(")");
        rewriter.writeOperator(new Precedence.Postfix(Precedence.Level.CAST, cast));
        return true;
    }

    private static UnaryOperator<Node> target(TokenCursor in, Position position) {
        if (in.atAny("UNSIGNED", "SIGNED", "INTEGER", "INT")) {
            boolean unsigned = in.next().is("UNSIGNED");
            in.acceptAny("INTEGER", "INT");
            return unsigned
                    ? operand -> Node.Call.of("cast as unsigned", position, operand)
                    : to(SqlType.BIGINT, position);
        } else if (in.acceptAny("CHAR", "NCHAR", "CHARACTER")) {
            int length = in.at("(")
                    ? Math.toIntExact(Math.min(in.parenthesized(in::integer).get(0), Integer.MAX_VALUE))
                    : SqlType.ANY;
            return in.accept("CHARACTER", "SET") || in.accept("CHARSET")
                    ? characters(in, length, position)
                    : to(new SqlType(Kind.VARCHAR, length, SqlType.ANY), position);
        } else if (in.at("YEAR")) {
            throw in.unsupported("A cast to YEAR");
        }
        boolean isSingle = in.at("FLOAT", ")");
        SqlType type = ValueRewrites.type(in);
        if (type.precision() == SqlType.ANY && type.kind() == Kind.DECIMAL) {
            return to(new SqlType(Kind.DECIMAL, DEFAULT_DIGITS, 0), position);
        } else if (type.precision() == SqlType.ANY && (type.kind() == Kind.TIME || type.kind() == Kind.TIMESTAMP)) {
            return to(new SqlType(type.kind(), 0, SqlType.ANY), position);
        }
        return to(isSingle ? SqlType.REAL : type, position);
    }

    private static UnaryOperator<Node> to(SqlType type, Position position) {
        return operand -> new Node.Cast(operand, type, position);
    }

    /** Text is always held as Unicode, so only the character sets that hold all of it are taken. */
    private static UnaryOperator<Node> characters(TokenCursor in, int length, Position position) {
        Token name = in.next();
        if (name.text().equalsIgnoreCase("binary")) {
            return to(new SqlType(Kind.VARBINARY, length, SqlType.ANY), position);
        } else if (!name.text().matches("(?i)utf8(mb[34])?")) {
            throw SqlError.unsupported("A conversion to the character set " + name.text())
                    .at(name.position());
        }
        return to(new SqlType(Kind.VARCHAR, length, SqlType.ANY), position);
    }

    /** {@code CHAR(codes USING characters)}. */
    static boolean charUsing(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        int close = rewriter.endOf(1);
        if (!in.peek(1).is("(") || !in.peek(close - 2 - in.index()).is("USING")) {
            return false;
        }
        Position position = in.peek().position();
        rewriter.writeName(in.name());
        rewriter.rewriteUntil(close - 2);
        in.expect("USING");
        UnaryOperator<Node> cast = characters(in, SqlType.ANY, position);
        rewriter.writeKeywords(in.next().text());
        rewriter.writeOperator(new Precedence.Postfix(Precedence.Level.CAST, cast));
        return true;
    }

    static boolean timeLiteral(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (in.peek(1).type() != Token.Type.STRING || rewriter.context.afterValue()) {
            return false;
        }
        Token word = in.next();
        String text = in.next().text();
        Kind kind = Kind.valueOf(Keywords.upper(word));
        MySqlTimeText.Reading<?> reading = kind == Kind.TIME
                ? MySqlTimeText.readTime(text, ZoneOffset.UTC)
                : MySqlTimeText.readDateTime(text, ZoneOffset.UTC);
        if (reading == null || !reading.complete()) {
            throw new SqlError(SqlState.INVALID_DATETIME, "Incorrect " + kind + " value: '" + text + "'")
                    .at(word.position());
        }
        int digits = text.replaceFirst("(?s).*:\\d+\\.(\\d{0,6}).*|.*", "$1").length();
        SqlType type = kind == Kind.DATE ? SqlType.DATE : new SqlType(kind, digits, SqlType.ANY);
        rewriter.writeValue(new Node.Cast(Literals.text(text, word.position()), type, word.position()));
        return true;
    }
}
