package org.rethinksql.internal.parse;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/** Masks the values that have a syntax of their own: casts, typed literals, intervals and JDBC escapes. */
final class OperandMasking {
    private static final Map<String, Kind> ESCAPED_LITERALS =
            Map.of("d", Kind.DATE, "t", Kind.TIME, "ts", Kind.TIMESTAMP);
    private static final Set<String> TYPES_OF_LITERALS =
            Keywords.words("date time timestamp timestamptz uuid json jsonb boolean numeric decimal text");
    private static final Set<String> WITHOUT_BRACKETS = Keywords.words(
            "current_date current_time current_timestamp localtime localtimestamp current_user session_user current_schema current_catalog");
    private static final Set<String> UNITS =
            Keywords.words("year quarter month week day hour minute second millisecond microsecond");

    private final Masking masking;
    private final TokenCursor in;
    private final Masked out;

    OperandMasking(Masking masking) {
        this.masking = masking;
        this.in = masking.in;
        this.out = masking.out;
    }

    /** Whether such a value began with the next symbol. */
    boolean symbol() {
        if (in.at("{")) {
            jdbcEscape();
        } else if (in.at("::")) {
            Position position = in.next().position();
            castTo(type(in), position);
        } else {
            return false;
        }
        return true;
    }

    /** Whether such a value began with the next word. */
    boolean word() {
        String word = lower(in.peek());
        Position position = in.peek().position();
        if (in.at("CAST", "(") || in.at("CONVERT", "(")) {
            cast(word.equals("cast") ? "AS" : ",");
        } else if (TYPES_OF_LITERALS.contains(word) && isTypeBefore(0, token -> token.type() == Token.Type.STRING)) {
            SqlType type = type(in);
            out.write(new Node.Cast(Literals.of(in.next()), type, position));
        } else if (WITHOUT_BRACKETS.contains(word) && !in.peek(1).is("(")) {
            out.write(Node.Call.of(lower(in.next()), position));
        } else if (in.accept("NEXT", "VALUE", "FOR")) {
            Name sequence = in.name();
            out.write(Node.Call.of(
                    "nextval",
                    position,
                    Literals.text(sequence.quoted() ? Name.quote(sequence.text()) : sequence.text(), position)));
        } else if (in.peek(3).is(")") && in.at("VALUES", "(") && masking.follows("DUPLICATE")) {
            in.next();
            out.write(new Node.Identifier(
                    List.of(Name.exact("excluded"), in.parenthesized(in::name).get(0))));
        } else {
            return word.equals("interval") && interval();
        }
        return true;
    }

    /** {@code CAST(value AS type)}, or CONVERT with its type second (MySQL, JDBC) or first (SQL Server). */
    private void cast(String separator) {
        Position position = in.next().position();
        int close = masking.endOf(0);
        in.next();
        int split = 0;
        while (in.index() + split < close && !in.peek(split).is(separator)) {
            split = masking.endOf(split) + 1 - in.index();
        }
        out.write("(");
        SqlType type;
        if (separator.equals(",") && !isTypeBefore(split + 1, token -> token.is(")"))) {
            type = type(in);
            in.expect(",");
            masking.copyUntil(close);
        } else {
            masking.copyUntil(in.index() + split);
            in.expect(separator);
            type = type(in);
        }
        in.expect(")");
        out.write(")");
        castTo(type, position);
    }

    private void castTo(SqlType type, Position position) {
        out.write(new Chain.Postfix(Chain.Level.CAST, operand -> new Node.Cast(operand, type, position)));
    }

    private static SqlType type(TokenCursor tokens) {
        Token first = tokens.peek();
        // JDBC's CONVERT names types as SQL_INTEGER and so on.
        return lower(first).startsWith("sql_")
                ? TypeNames.parse(tokens.next().text().substring("sql_".length()))
                : TypeNames.read(tokens);
    }

    private boolean isTypeBefore(int ahead, Predicate<Token> follower) {
        TokenCursor trial = in.fork(ahead);
        try {
            type(trial);
            return follower.test(trial.peek());
        } catch (SqlError notAType) {
            return false;
        }
    }

    /** {@code INTERVAL '1 day'}, or a count of one unit. */
    private boolean interval() {
        Position position = in.peek().position();
        int end = masking.endOf(in.fork(1).atAny("-", "+") ? 2 : 1) + 1;
        Token unit = in.peek(end - in.index());
        boolean hasUnit =
                unit.type() == Token.Type.WORD && UNITS.contains(lower(unit).replaceFirst("s$", ""));
        boolean hasText = in.peek(1).type() == Token.Type.STRING;
        if (!hasText && !hasUnit) {
            return false;
        }
        in.next();
        if (hasText) {
            out.write(interval(in.string() + (hasUnit ? " " + unit.text() : ""), position));
        } else {
            out.write(new Chain.Prefix(
                    Chain.Level.SIGN,
                    count -> Node.Call.of("*", position, interval("1 " + unit.text(), position), count)));
            masking.copyUntil(end);
        }
        if (hasUnit && in.accept(unit.text()) && in.at("TO")) {
            throw in.unsupported("An interval with a range of units");
        }
        return true;
    }

    private static Node interval(String text, Position position) {
        return new Node.Cast(Literals.text(text, position), SqlType.INTERVAL, position);
    }

    private void jdbcEscape() {
        int close = masking.endOf(0);
        in.next();
        Position position = in.peek().position();
        Kind literal = ESCAPED_LITERALS.get(lower(in.peek()));
        if (literal != null && in.peek(1).type() == Token.Type.STRING) {
            in.next();
            out.write(new Node.Cast(Literals.of(in.next()), SqlType.of(literal), position));
            in.expect("}");
            return;
        } else if (in.accept("fn", "log") || in.accept("fn", "length")) {
            // JDBC gives these two other meanings than PostgreSQL does.
            out.write(new Name(in.peek(-1).is("log") ? "ln" : "len", false, position));
        } else if (!in.acceptAny("fn", "oj") && !in.atAny("limit", "escape")) {
            throw in.expected("the JDBC escape d, t, ts, fn, oj, escape or limit");
        }
        masking.copyUntil(close);
        in.expect("}");
    }

    private static String lower(Token token) {
        return token.text().toLowerCase(Locale.ROOT);
    }
}
