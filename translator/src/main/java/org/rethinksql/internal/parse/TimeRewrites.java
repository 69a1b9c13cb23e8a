package org.rethinksql.internal.parse;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.IntervalTypes;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.parse.Precedence.Level;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.MySqlUnit;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** The {@link TokenRewrite}s for intervals and periods. */
final class TimeRewrites {
    static final List<TokenRewrite> ALL = List.of(
            // INTERVAL '1 day' is a cast too, and MySQL's INTERVAL n DAY is a multiple of one.
            new TokenRewrite(TimeRewrites::interval, "INTERVAL"),
            // JSqlParser reads OVERLAPS only in some of the places where a condition can stand.
            new TokenRewrite(TimeRewrites::overlaps, "OVERLAPS"),
            // The field of EXTRACT may be a string, which JSqlParser must see as a name.
            new TokenRewrite(TimeRewrites::quotedField, Token.Type.STRING),
            // A literal of this type is refused by name, where it would be a syntax error.
            new TokenRewrite(TimeRewrites::zonedTime, "TIME TIMETZ"));

    private static final Set<String> UNITS =
            Keywords.words("year quarter month week day hour minute second millisecond microsecond");

    private TimeRewrites() {}

    static boolean interval(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        // A column may be named interval, as in "interval, day" or "interval BETWEEN days AND 9".
        if (!rewriter.context.expectsValue()
                || !(Keywords.startsValue(in.peek(1)) || in.fork(1).atAny("@", "@@"))
                || in.peek(1).is("BETWEEN")) {
            return false;
        }
        return expression(rewriter)
                || literal(rewriter)
                || (!in.mode().has(Choice.STRICT_SPELLING) && multiple(rewriter));
    }

    /** MySQL's {@code INTERVAL a + 1 DAY} or {@code INTERVAL '1:30' HOUR_MINUTE}. In native mode, the other rules take what they can. */
    private static boolean expression(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        boolean mysql = in.mode().has(Choice.MYSQL_SPELLING);
        int first = in.index() + 1;
        Predicate<TokenCursor> endsAmount = at -> at.index() > first
                && at.peek().type() == Token.Type.WORD
                && MySqlUnit.named(at.peek().text()) != null
                && endsValue(at.peek(-1))
                && !at.peek(1).is("(");
        int end = ClauseRewrites.find(
                rewriter,
                at -> endsAmount.test(at)
                        || at.atAny(",", "FROM")
                        || (!mysql
                                && (Keywords.isReserved(at.peek())
                                        || at.atAny("IS", "BETWEEN", "=", "<", ">", "<=", ">=", "<>", "!="))));
        if (in.mode().has(Choice.STRICT_SPELLING) || !endsAmount.test(in.fork(end - in.index()))) {
            return false;
        }
        Token unit = in.peek(end - in.index());
        boolean simple = in.peek(1).type() == Token.Type.STRING
                || end == rewriter.endOf(in.fork(1).atAny("-", "+") ? 2 : 1) + 1
                || (in.peek(1).is("(") && in.peek(4).type() == Token.Type.STRING);
        if (!mysql && simple && !MySqlUnit.of(unit.text()).isCompound()) {
            return false;
        }
        Position position = in.next().position();
        Node amount = ClauseRewrites.expression(rewriter, end);
        rewriter.writeValue(Node.Call.of(
                "interval of", position, amount, Literals.text(in.next().text(), null)));
        return true;
    }

    private static boolean endsValue(Token token) {
        return token.type() == Token.Type.SYMBOL
                ? token.is(")")
                : !Keywords.isReserved(token) || token.is("NULL") || token.is("TRUE") || token.is("FALSE");
    }

    /** {@code INTERVAL '1:30' HOUR TO MINUTE}, {@code INTERVAL(0) '1.5 s'}, or MySQL's {@code INTERVAL '2' WEEK}. */
    private static boolean literal(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        boolean hasPrecision =
                in.peek(1).is("(") && in.peek(3).is(")") && in.peek(4).type() == Token.Type.STRING;
        if (!hasPrecision && in.peek(1).type() != Token.Type.STRING) {
            return false;
        }
        Position position = in.next().position();
        SqlType type = hasPrecision ? IntervalTypes.read(in) : SqlType.INTERVAL;
        String text = in.string();
        if (!hasPrecision && isUnit(in.peek())) {
            type = IntervalTypes.read(in);
            // PostgreSQL would take any other unit for an alias, and the amount for seconds.
            if (type.equals(SqlType.INTERVAL) && !in.mode().has(Choice.STRICT_SPELLING)) {
                text += " " + in.next().text();
            }
        }
        rewriter.writeValue(new Node.Cast(Literals.text(text, position), type, position));
        return true;
    }

    /** MySQL's {@code INTERVAL n DAY}. */
    private static boolean multiple(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        int end = rewriter.endOf(in.fork(1).atAny("-", "+") ? 2 : 1) + 1;
        Token unit = in.peek(end - in.index());
        if (!isUnit(unit)) {
            return false;
        }
        Position position = in.next().position();
        rewriter.writeOperator(new Precedence.Prefix(
                Level.SIGN, count -> Node.Call.of("*", position, intervalOf("1 " + unit.text(), position), count)));
        rewriter.rewriteUntil(end);
        if (in.accept(unit.text()) && in.at("TO")) {
            throw in.unsupported("A range of units after an amount that is not a string");
        }
        return true;
    }

    private static boolean isUnit(Token token) {
        return token.type() == Token.Type.WORD
                && UNITS.contains(token.text().toLowerCase(Locale.ROOT).replaceFirst("s$", ""));
    }

    static boolean zonedTime(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        TokenCursor rest = in.fork(in.peek(1).is("(") ? 4 : 1);
        if (in.at("TIME") ? rest.at("WITH", "TIME", "ZONE") : rest.peek().type() == Token.Type.STRING) {
            throw in.unsupported("TIME WITH TIME ZONE");
        }
        return false;
    }

    static boolean quotedField(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!in.peek(-2).is("EXTRACT") || !in.peek(-1).is("(") || !in.peek(1).is("FROM")) {
            return false;
        }
        Token field = in.next();
        rewriter.writeName(new Name(field.text(), true, field.position()));
        return true;
    }

    static boolean overlaps(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (rewriter.context.expectsValue()
                || !in.peek(-1).is(")")
                || !(in.peek(1).is("(") || in.peek(1).is("ROW"))) {
            return false;
        }
        Position position = in.next().position();
        rewriter.writeOperator(new Precedence.Infix(Level.SIGN, (left, right) -> {
            if (left instanceof Node.Row a
                    && right instanceof Node.Row b
                    && a.items().size() == 2
                    && b.items().size() == 2) {
                return Node.Call.of(
                        "overlaps",
                        position,
                        Stream.concat(a.items().stream(), b.items().stream()).toArray(Node[]::new));
            }
            throw new SqlError(
                            SqlState.SYNTAX_ERROR,
                            "Each side of OVERLAPS must be a pair: a start, and an end or a length")
                    .at(position);
        }));
        return true;
    }

    private static Node intervalOf(String text, Position position) {
        return new Node.Cast(Literals.text(text, position), SqlType.INTERVAL, position);
    }
}
