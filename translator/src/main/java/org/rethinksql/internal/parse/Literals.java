package org.rethinksql.internal.parse;

import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.BitStrings;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** Turns literal tokens into typed values. */
final class Literals {
    private static final int MAX_LENGTH = 150_000;

    private Literals() {}

    static Node.Literal of(Token token) {
        try {
            return switch (token.type()) {
                case NUMBER -> number(token);
                case BINARY -> binary(token);
                default -> text(token.text(), token.position());
            };
        } catch (IllegalArgumentException e) {
            throw token.unexpected(
                    ": this is not a valid " + (token.type() == Token.Type.NUMBER ? "number" : "binary string"));
        }
    }

    /** PostgreSQL reads {@code X'ff'} as bits, and other databases as bytes. */
    private static Node.Literal binary(Token token) {
        if (!token.text().startsWith("B") && !token.mode().has(SqlMode.Choice.POSTGRESQL_TYPES)) {
            byte[] bytes = HexFormat.of().parseHex(token.text().substring(1));
            // A length tells MySQL's _binary'12' from a hexadecimal literal, whose bytes can stand for a number.
            int length = token.text().startsWith("S") ? bytes.length : SqlType.ANY;
            return new Node.Literal(
                    new Bytes(bytes), new SqlType(Kind.VARBINARY, length, SqlType.ANY), token.position());
        }
        return new Node.Literal(BitStrings.parse(token.text()), SqlType.VARCHAR.as(Variant.BIT), token.position());
    }

    static Node.Literal text(String text, @Nullable Position position) {
        return new Node.Literal(text, SqlType.UNKNOWN, position);
    }

    private static Node.Literal number(Token token) {
        BigDecimal value = token.text().length() > MAX_LENGTH ? null : new BigDecimal(token.text());
        if (value == null
                || value.scale() > Numbers.MAX_SCALE
                || (long) value.precision() - value.scale() > Numbers.MAX_INTEGER_DIGITS) {
            throw new SqlError(
                            SqlState.NUMERIC_OUT_OF_RANGE,
                            "A number may have at most " + Numbers.MAX_INTEGER_DIGITS + " digits before its point, and "
                                    + Numbers.MAX_SCALE + " after")
                    .at(token.position());
        }
        if (token.mode().has(SqlMode.Choice.MYSQL_SPELLING)
                && token.text().toLowerCase(Locale.ROOT).contains("e")) {
            return new Node.Literal(Numbers.toDouble(value), SqlType.DOUBLE, token.position());
        }
        boolean whole = token.text().chars().allMatch(Character::isDigit);
        return number(value, new Node.Literal(null, whole ? SqlType.INTEGER : SqlType.DECIMAL, token.position()));
    }

    /** Gives a number the narrowest type that holds it. That is an integer type only if {@code like} has one. */
    static Node.Literal number(BigDecimal value, Node.Literal like) {
        if (like.type().kind() == Kind.DOUBLE) {
            return new Node.Literal(value.doubleValue(), SqlType.DOUBLE, like.position());
        }
        int bits = value.toBigInteger().bitLength();
        if (like.type().kind().isInteger() && bits < Long.SIZE) {
            return new Node.Literal(
                    value.longValue(), bits < Integer.SIZE ? SqlType.INTEGER : SqlType.BIGINT, like.position());
        }
        return new Node.Literal(value.scale() < 0 ? value.setScale(0) : value, SqlType.DECIMAL, like.position());
    }
}
