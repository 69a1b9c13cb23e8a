package org.rethinksql.internal.parse;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.parse.Precedence.Level;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.SqlType;

/** The {@link TokenRewrite}s for intervals and periods. */
final class TimeRewrites {
    static final List<TokenRewrite> ALL = List.of(
            // INTERVAL '1 day' is a cast too, and MySQL's INTERVAL n DAY is a multiple of one.
            new TokenRewrite(TimeRewrites::interval, "INTERVAL"));

    private static final Set<String> UNITS =
            Keywords.words("year quarter month week day hour minute second millisecond microsecond");

    private TimeRewrites() {}

    static boolean interval(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        // A column may be named interval, as in "interval, day" or "interval BETWEEN days AND 9".
        if (!rewriter.context.expectsValue()
                || !Keywords.startsValue(in.peek(1))
                || in.peek(1).is("BETWEEN")) {
            return false;
        }
        int end = rewriter.endOf(in.fork(1).atAny("-", "+") ? 2 : 1) + 1;
        Token unit = in.peek(end - in.index());
        boolean hasUnit = unit.type() == Token.Type.WORD
                && UNITS.contains(unit.text().toLowerCase(Locale.ROOT).replaceFirst("s$", ""));
        boolean hasText = in.peek(1).type() == Token.Type.STRING;
        if (!hasText && !hasUnit) {
            return false;
        }
        Position position = in.next().position();
        if (hasText) {
            rewriter.writeValue(intervalOf(hasUnit ? withUnit(in.string(), unit.text()) : in.string(), position));
        } else {
            rewriter.writeOperator(new Precedence.Prefix(
                    Level.SIGN, count -> Node.Call.of("*", position, intervalOf("1 " + unit.text(), position), count)));
            rewriter.rewriteUntil(end);
        }
        if (hasUnit && in.accept(unit.text()) && in.at("TO")) {
            throw in.unsupported("An interval with a range of units");
        }
        return true;
    }

    /** As in PostgreSQL, a standard unit after the string is also its precision, so {@code '1.5' DAY} is one day. */
    private static String withUnit(String amount, String unit) {
        boolean cuts = unit.matches("(?i)year|month|day|hour|minute");
        return (cuts ? amount.replaceFirst("(\\d*)\\.\\d+\\s*$", "0$1") : amount) + " " + unit;
    }

    private static Node intervalOf(String text, Position position) {
        return new Node.Cast(Literals.text(text, position), SqlType.INTERVAL, position);
    }
}
