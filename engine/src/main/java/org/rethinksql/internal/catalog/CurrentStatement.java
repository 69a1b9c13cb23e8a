package org.rethinksql.internal.catalog;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.TypedValue;

/** The statement that a session is running, for listings that show a database only when it is named. */
public record CurrentStatement(String sql, List<TypedValue> parameters) {
    static final CurrentStatement NONE = new CurrentStatement("", List.of());

    /** Whether a name is a word of one of the statement's strings or parameters. */
    boolean mentions(String name, SqlMode mode) {
        Pattern word = Pattern.compile("(?<![\\w-])" + Pattern.quote(name) + "(?![\\w-])", Pattern.CASE_INSENSITIVE);
        return Stream.concat(
                        Lexer.tokenize(sql, mode).stream()
                                .filter(token -> token.type() == Token.Type.STRING)
                                .map(Token::text),
                        parameters.stream().map(parameter -> String.valueOf(parameter.value())))
                .anyMatch(text -> word.matcher(text).find());
    }
}
