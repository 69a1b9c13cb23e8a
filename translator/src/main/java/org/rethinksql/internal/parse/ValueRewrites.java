package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.parse.ClauseContext.Clause;
import org.rethinksql.internal.parse.Precedence.Level;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** The {@link TokenRewrite}s for literals, casts and other values with a syntax of their own. */
final class ValueRewrites {
    static final List<TokenRewrite> ALL = List.of(
            // We read type names ourselves, so that a cast and a column definition accept the same types.
            new TokenRewrite(ValueRewrites::castOperator, "::"),
            // JSqlParser lacks (row).*.
            new TokenRewrite(ValueRewrites::allFields, "."),
            // CAST and CONVERT hold a type name too.
            new TokenRewrite(ValueRewrites::castFunction, "CAST CONVERT"),
            // DATE '2024-02-29' is a cast of the string.
            new TokenRewrite(ValueRewrites::typedLiteral, TypeNames.firstWords()),
            // JSqlParser lacks name := value and VARIADIC. Each becomes a call, which CallReader takes apart.
            new TokenRewrite(ValueRewrites::markedArgument, Token.Type.WORD, Token.Type.QUOTED_NAME),
            // These functions are called without brackets, so they would be read as columns.
            new TokenRewrite(
                    ValueRewrites::callWithoutBrackets,
                    "CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP LOCALTIME LOCALTIMESTAMP"
                            + " CURRENT_USER SESSION_USER CURRENT_ROLE USER CURRENT_SCHEMA CURRENT_CATALOG"),
            // The standard's NEXT VALUE FOR s means nextval('s').
            new TokenRewrite(ValueRewrites::nextValue, "NEXT"),
            // After ON DUPLICATE KEY UPDATE, MySQL's VALUES(a) means excluded.a.
            new TokenRewrite(ValueRewrites::insertedValue, "VALUES"),
            // JSqlParser lacks three of JDBC's escapes, and reads {d '2020-02-31'} as 2 March.
            new TokenRewrite(ValueRewrites::jdbcEscape, "{"));

    private static final Map<String, Kind> ESCAPED_LITERALS =
            Map.of("d", Kind.DATE, "t", Kind.TIME, "ts", Kind.TIMESTAMP);

    private ValueRewrites() {}

    static boolean literal(TokenRewriter rewriter) {
        if (rewriter.in.peek().type() == Token.Type.STRING
                && rewriter.in.mode().has(SqlMode.Choice.MYSQL_SPELLING)
                && rewriter.context.afterValue()
                && rewriter.context.in(Clause.SELECT_LIST)) {
            // In MySQL a string may be an alias without AS.
            return NameRewrites.name(rewriter);
        }
        rewriter.writeValue(Literals.of(rewriter.in.next()));
        return true;
    }

    static boolean parameter(TokenRewriter rewriter) {
        rewriter.writeValue(new Node.Parameter(
                rewriter.nextParameterIndex(), rewriter.in.next().position()));
        return true;
    }

    static boolean castOperator(TokenRewriter rewriter) {
        Position position = rewriter.in.next().position();
        rewriter.writeOperator(cast(rewriter.in, position));
        return true;
    }

    static boolean allFields(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!in.peek(1).is("*") || !in.peek(-1).is(")")) {
            return false;
        }
        in.next();
        in.next();
        rewriter.writeOperator(new Precedence.Postfix(Level.CAST, Node.AllFields::new));
        return true;
    }

    /** Reads the type of a cast. A name that is no built-in type's may be an enum's or a table's. */
    private static Precedence.Postfix cast(TokenCursor in, Position position) {
        if (!in.mode().has(SqlMode.Choice.POSTGRESQL_TYPES) && in.accept("REGTYPE")) {
            return new Precedence.Postfix(Level.CAST, operand -> typeName(operand, in.mode(), position));
        }
        TokenCursor start = in.fork(0);
        try {
            return castTo(type(in), position);
        } catch (SqlError notAType) {
            if (notAType.state() != SqlState.UNKNOWN_OBJECT) {
                throw notAType;
            }
            List<Name> table = new ArrayList<>(List.of(start.name()));
            if (start.accept(".")) {
                table.add(start.name());
            }
            while (in.index() < start.index()) {
                in.next();
            }
            int dimensions = TypeNames.withDimensions(in, SqlType.VARCHAR).dimensions();
            return new Precedence.Postfix(Level.CAST, operand -> new Node.RowCast(operand, table, dimensions));
        }
    }

    /** {@code CAST(value AS type)}, or CONVERT with its type second (MySQL, JDBC) or first (SQL Server). */
    static boolean castFunction(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!in.peek(1).is("(") || !rewriter.context.expectsValue()) {
            return false;
        }
        String separator = in.at("CAST") ? "AS" : ",";
        Position position = in.next().position();
        int close = rewriter.endOf(0);
        in.next();
        int split = 0;
        while (in.index() + split < close && !in.peek(split).is(separator)) {
            split = rewriter.endOf(split) + 1 - in.index();
        }
        rewriter.writeKeywords("(");
        Precedence.Postfix cast;
        if (separator.equals(",") && !isTypeBefore(in.fork(split + 1), token -> token.is(")"))) {
            cast = castTo(type(in), position);
            in.expect(",");
            rewriter.rewriteUntil(close);
        } else {
            rewriter.rewriteUntil(in.index() + split);
            in.expect(separator);
            cast = cast(in, position);
        }
        in.expect(")");
        rewriter.writeKeywords(")");
        rewriter.writeOperator(cast);
        return true;
    }

    private static Precedence.Postfix castTo(SqlType type, Position position) {
        return new Precedence.Postfix(Level.CAST, operand -> new Node.Cast(operand, type, position));
    }

    /** {@code 'int4'::regtype} is the name that {@code pg_typeof} gives that type. */
    private static Node typeName(Node operand, SqlMode mode, Position position) {
        if (!(operand instanceof Node.Literal literal && literal.value() instanceof String text)) {
            throw SqlError.unsupported("A cast to regtype of anything but a string")
                    .at(position);
        }
        return Node.Call.of(
                "pg_typeof",
                position,
                new Node.Cast(
                        new Node.Literal(null, SqlType.UNKNOWN, position), TypeNames.parse(text, mode), position));
    }

    static boolean typedLiteral(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        // In MySQL, BINARY before a string only makes it compare by case.
        if (in.atAny("INTERVAL", "BINARY") || !isTypeBefore(in.fork(0), token -> token.type() == Token.Type.STRING)) {
            return false;
        }
        Position position = in.peek().position();
        SqlType type = type(in);
        rewriter.writeValue(new Node.Cast(Literals.of(in.next()), type, position));
        return true;
    }

    static SqlType type(TokenCursor in) {
        // JDBC's CONVERT names types as SQL_INTEGER and so on.
        return lower(in.peek()).startsWith("sql_")
                ? TypeNames.parse(in.next().text().substring("sql_".length()))
                : TypeNames.read(in);
    }

    /** Whether a type comes next, and then such a token. This moves the cursor, so pass a fork. */
    private static boolean isTypeBefore(TokenCursor fork, Predicate<Token> follower) {
        try {
            type(fork);
            return follower.test(fork.peek());
        } catch (SqlError notAType) {
            return false;
        }
    }

    static boolean markedArgument(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        boolean named = in.peek(1).is("=>") || in.peek(1).is(":=");
        boolean variadic = in.at("VARIADIC")
                && (in.peek(1).type() != Token.Type.SYMBOL || in.peek(1).is("("))
                && !in.peek(1).is("FROM");
        if (!(named || variadic) || !(in.peek(-1).is("(") || in.peek(-1).is(","))) {
            return false;
        }
        Name word = in.name();
        rewriter.writeName(new Name(named ? NamedArguments.MARK : Node.Call.VARIADIC, false, word.position()));
        rewriter.writeKeywords("(");
        if (named) {
            in.next();
            rewriter.writeValue(Literals.text(word.quoted() ? word.text() : Name.fold(word.text()), word.position()));
            rewriter.writeKeywords(",");
        }
        int length = 0;
        while (!in.peek(length).is(",")
                && !in.peek(length).is(")")
                && in.peek(length).type() != Token.Type.END) {
            length = rewriter.endOf(length) + 1 - in.index();
        }
        rewriter.rewriteUntil(in.index() + length);
        rewriter.writeKeywords(")");
        return true;
    }

    static boolean callWithoutBrackets(TokenRewriter rewriter) {
        // Other databases let a table or a column have one of these two names.
        boolean isName = rewriter.in.atAny("USER", "CURRENT_ROLE")
                && (!rewriter.in.mode().has(SqlMode.Choice.STRICT_SPELLING) || !rewriter.context.expectsValue());
        if (isName || rewriter.in.peek(1).is("(")) {
            return false;
        }
        Token function = rewriter.in.next();
        rewriter.writeValue(Node.Call.of(lower(function), function.position()));
        return true;
    }

    static boolean nextValue(TokenRewriter rewriter) {
        Position position = rewriter.in.peek().position();
        if (!rewriter.in.accept("NEXT", "VALUE", "FOR")) {
            return false;
        }
        Name sequence = rewriter.in.name();
        String text = sequence.quoted() ? Name.quote(sequence.text()) : sequence.text();
        rewriter.writeValue(Node.Call.of("nextval", position, Literals.text(text, position)));
        return true;
    }

    static boolean insertedValue(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        if (!in.peek(1).is("(") || !in.peek(3).is(")") || !rewriter.context.anywhereIn(Clause.ON_DUPLICATE_KEY)) {
            return false;
        }
        in.next();
        Name column = in.parenthesized(in::name).get(0);
        rewriter.writeValue(new Node.Identifier(List.of(Name.exact("excluded"), column)));
        return true;
    }

    /** Reads an escaped literal. Of any other escape it drops the braces, and the rest is ordinary SQL. */
    static boolean jdbcEscape(TokenRewriter rewriter) {
        TokenCursor in = rewriter.in;
        int close = rewriter.endOf(0);
        in.next();
        Position position = in.peek().position();
        Kind literal = ESCAPED_LITERALS.get(lower(in.peek()));
        if (literal != null && in.peek(1).type() == Token.Type.STRING) {
            in.next();
            rewriter.writeValue(new Node.Cast(Literals.of(in.next()), SqlType.of(literal), position));
            in.expect("}");
            return true;
        } else if (in.accept("fn", "log") || in.accept("fn", "length")) {
            // In JDBC, LOG is the natural logarithm and LENGTH leaves out trailing spaces.
            rewriter.writeName(new Name(in.peek(-1).is("log") ? "ln" : "len", false, position));
        } else if (!in.acceptAny("fn", "oj") && !in.atAny("limit", "escape")) {
            throw in.expected("the JDBC escape d, t, ts, fn, oj, escape or limit");
        }
        rewriter.rewriteUntil(close);
        in.expect("}");
        return true;
    }

    private static String lower(Token token) {
        return token.text().toLowerCase(Locale.ROOT);
    }
}
