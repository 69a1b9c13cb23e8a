package org.rethinksql.internal.lex;

import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.SqlMode;

/**
 * A piece of SQL text.
 *
 * @param text its value, with quotes and escapes resolved
 * @param start its offset in the SQL text
 * @param end the offset after it
 * @param mode the mode of the statement that it is part of
 */
public record Token(Type type, String text, int start, int end, Position position, SqlMode mode) {
    public enum Type {
        /** A keyword or an unquoted name. */
        WORD,
        QUOTED_NAME,
        STRING,
        /** {@code X'00ff'} or {@code B'101'}; the text is the upper-case letter and the digits. MySQL's {@code _binary'a'} has the letter S. */
        BINARY,
        NUMBER,
        PARAMETER,
        SYMBOL,
        END
    }

    /** Whether this is the given keyword, in any case, or the given symbol. */
    public boolean is(String wordOrSymbol) {
        return (type == Type.WORD || type == Type.SYMBOL) && text.equalsIgnoreCase(wordOrSymbol);
    }

    public boolean isName() {
        return type == Type.WORD || type == Type.QUOTED_NAME;
    }

    public Name toName() {
        boolean folds = type == Type.WORD && mode.has(SqlMode.Choice.LOWER_CASE_NAMES);
        return new Name(
                folds ? Name.fold(text) : text,
                type != Type.WORD,
                position,
                text,
                type == Type.WORD || mode.has(SqlMode.Choice.MYSQL_SPELLING));
    }

    /** A syntax error at this token. The advice is appended to the message as it is. */
    public SqlError unexpected(String advice) {
        String found = type == Type.END
                ? "the end of the statement"
                : type == Type.STRING ? "'" + text + "'" : "\"" + text + "\"";
        return new SqlError(SqlState.SYNTAX_ERROR, "Syntax error at " + found + advice).at(position);
    }
}
