package org.rethinksql.internal.lex;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.SqlMode;

/**
 * Splits SQL text into tokens, by PostgreSQL's rules plus the backtick and bracket quotes of other dialects. {@link MySqlLexer}
 * has MySQL's rules.
 */
public final class Lexer {
    /** The first match wins, so a symbol must come before any shorter one that it starts with. */
    private static final List<String> LONG_SYMBOLS = List.of(
            "||/", "|/", "^@", "=>", ":=", "!~~*", "!~~", "~~*", "~~", "??|", "??&", "??", "@?", "@@", "->>", "#>>",
            "<=>", "!~*", "->", "#>", "<=", ">=", "<>", "!=", "||", "::", "!~", "~*", "@>", "<@", "&&", "<<", ">>");

    private static final Pattern DOLLAR_QUOTE = Pattern.compile("\\$(?:[\\p{L}_][\\p{L}\\d_]*)?\\$");

    /** No parameter is followed by a string, and no number is negated there, so these can only be JSON's operators. */
    private static final Pattern JSON_OPERATOR =
            Pattern.compile("(?i)\\?(?=\\s*')|\\?[|&](?=\\s*(?:'|array\\b))|#-(?![-\\d])");

    private static final Pattern CONTINUATION =
            Pattern.compile("[ \\t\\f]*+(?:--[^\\r\\n]*+)?[\\r\\n](?:\\s++|--[^\\r\\n]*+)*+(?=')");
    /** The start of Oracle's {@code q'[it's]'}. */
    private static final Pattern DELIMITED = Pattern.compile("(?i)n?q'([\\p{Punct}&&[^']])");

    private static final Pattern UESCAPE = Pattern.compile("(?i)\\s*+UESCAPE\\s*+'([^']*+)'");

    private final String sql;
    private final SqlMode mode;
    private final SquareBrackets brackets = new SquareBrackets();
    private final @Nullable MySqlLexer mysql;
    private int offset;
    private int line = 1;
    private int lineStart;
    private int linesCountedTo;

    public Lexer(String sql) {
        this(sql, SqlMode.NATIVE);
    }

    public Lexer(String sql, SqlMode mode) {
        this.sql = sql;
        this.mode = mode;
        this.mysql = mode.has(SqlMode.Choice.MYSQL_SPELLING) ? new MySqlLexer(sql, mode, this::positionOf) : null;
    }

    public static List<Token> tokenize(String sql) {
        return tokenize(sql, SqlMode.NATIVE);
    }

    /** Returns every token of the text. The last one is END. */
    public static List<Token> tokenize(String sql, SqlMode mode) {
        Lexer lexer = new Lexer(sql, mode);
        List<Token> tokens = new ArrayList<>();
        Token token;
        do {
            token = lexer.next();
            tokens.add(token);
        } while (token.type() != Token.Type.END);
        return tokens;
    }

    public Token next() {
        if (mysql != null) {
            return mysql.next();
        }
        skipBlanksAndComments();
        Token token = read(offset);
        brackets.add(token);
        return token;
    }

    private Token read(int start) {
        if (start == sql.length()) {
            return token(Token.Type.END, "", start);
        }
        char c = sql.charAt(start);
        Matcher delimited = "QqNn".indexOf(c) >= 0 && !mode.has(SqlMode.Choice.STRICT_SPELLING)
                ? DELIMITED.matcher(sql).region(start, sql.length())
                : null;
        if (delimited != null && delimited.lookingAt()) {
            int pair = "[{(<".indexOf(delimited.group(1));
            int close = closing(
                    (pair < 0 ? delimited.group(1) : "]})>".substring(pair, pair + 1)) + "'",
                    delimited.end(),
                    start,
                    "string");
            offset = close + 2;
            return token(Token.Type.STRING, sql.substring(delimited.end(), close), start);
        } else if (c == '\'') {
            return string('N', start);
        } else if (peek(1) == '\'' && "NnEeXxBb".indexOf(c) >= 0) {
            offset++;
            return string(Character.toUpperCase(c), start);
        } else if ((c == 'U' || c == 'u') && peek(1) == '&' && (peek(2) == '\'' || peek(2) == '"')) {
            offset += 2;
            return peek(0) == '"'
                    ? token(Token.Type.QUOTED_NAME, unicode(quoted('"'), start), start)
                    : string('U', start);
        } else if (c == '"'
                || c == '`'
                || (c == '[' && !mode.has(SqlMode.Choice.STRICT_SPELLING) && brackets.quotesName(sql, start))) {
            return token(Token.Type.QUOTED_NAME, quoted(c == '[' ? ']' : c), start);
        } else if (isDigit(c) || (c == '.' && isDigit(peek(1)))) {
            return number(start);
        } else if (Character.isLetter(sql.codePointAt(start)) || c == '_' || startsTemporaryName(start)) {
            offset += c == '#' ? 1 : 0;
            while (offset < sql.length() && isWordPart(sql.codePointAt(offset))) {
                offset += Character.charCount(sql.codePointAt(offset));
            }
            return token(Token.Type.WORD, sql.substring(start, offset), start);
        }
        Matcher tag = c == '$' ? DOLLAR_QUOTE.matcher(sql).region(start, sql.length()) : null;
        if (tag != null && tag.lookingAt()) {
            int close = closing(tag.group(), tag.end(), start, "string");
            offset = close + tag.group().length();
            return token(Token.Type.STRING, sql.substring(tag.end(), close), start);
        }
        return symbol(start);
    }

    private boolean startsTemporaryName(int start) {
        return sql.charAt(start) == '#'
                && !mode.has(SqlMode.Choice.STRICT_SPELLING)
                && brackets.startsTemporaryName(sql, start);
    }

    private Token symbol(int start) {
        for (String symbol : LONG_SYMBOLS) {
            if (sql.startsWith(symbol, start) && !sql.startsWith("/*", start + symbol.length() - 1)) {
                offset += symbol.length();
                // As in PostgreSQL's driver, ?? stands for a question mark that is no parameter.
                return token(Token.Type.SYMBOL, symbol.replace("??", "?"), start);
            }
        }
        Matcher json = "?#".indexOf(sql.charAt(start)) >= 0 && brackets.afterValue()
                ? JSON_OPERATOR.matcher(sql).region(start, sql.length())
                : null;
        if (json != null && json.lookingAt()) {
            offset = json.end();
            return token(Token.Type.SYMBOL, json.group(), start);
        }
        offset += Character.charCount(sql.codePointAt(start));
        return token(
                sql.charAt(start) == '?' ? Token.Type.PARAMETER : Token.Type.SYMBOL,
                sql.substring(start, offset),
                start);
    }

    /** Reads a string and its continuations, which are those that follow it on later lines. */
    private Token string(char prefix, int start) {
        StringBuilder text = new StringBuilder();

        for (boolean more = true; more; ) {
            text.append(prefix == 'E' ? withBackslashes(start) : quoted('\''));
            Matcher gap =
                    peek(0) <= ' ' || peek(0) == '-' ? CONTINUATION.matcher(sql).region(offset, sql.length()) : null;
            more = gap != null && gap.lookingAt();
            offset = gap != null && more ? gap.end() : offset;
        }
        return switch (prefix) {
            case 'E' -> token(Token.Type.STRING, decoded(() -> Escapes.backslashes(text.toString()), start), start);
            case 'U' -> token(Token.Type.STRING, unicode(text.toString(), start), start);
            case 'B', 'X' -> token(Token.Type.BINARY, prefix + text.toString(), start);
            default -> token(Token.Type.STRING, text.toString(), start);
        };
    }

    /** Decodes what stood in the quotes of {@code U&'…'} or {@code U&"…"}, with the UESCAPE clause that may follow. */
    private String unicode(String text, int start) {
        Matcher clause = UESCAPE.matcher(sql).region(offset, sql.length());
        boolean named = clause.lookingAt();
        offset = named ? clause.end() : offset;
        return decoded(() -> Escapes.unicode(text, named ? clause.group(1) : "\\"), start);
    }

    private String decoded(Supplier<String> decoding, int start) {
        try {
            return decoding.get();
        } catch (SqlError e) {
            throw e.at(positionOf(start));
        }
    }

    private String quoted(char quote) {
        int start = offset++;
        StringBuilder text = new StringBuilder();
        while (true) {
            int close = closing(String.valueOf(quote), offset, start, quote == '\'' ? "string" : "quoted name");
            text.append(sql, offset, close);
            offset = close + 1;
            if (peek(0) != quote || (quote == ']' && !brackets.allowsDoubledCloser())) {
                return text.toString();
            }
            text.append(quote);
            offset++;
        }
    }

    /** The text between the quotes of {@code E'…'}, with its backslashes still in it. */
    private String withBackslashes(int start) {
        StringBuilder text = new StringBuilder();
        for (offset++; offset < sql.length(); ) {
            char c = sql.charAt(offset++);
            if (c == '\'' && peek(0) != '\'') {
                return text.toString();
            } else if ((c == '\\' || c == '\'') && offset < sql.length()) {
                text.append('\\').append(sql.charAt(offset++));
            } else {
                text.append(c);
            }
        }
        throw error("This string is never closed", start);
    }

    private Token number(int start) {
        skipDigits();
        if (peek(0) == '.') {
            offset++;
            skipDigits();
        }
        int sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
        if ((peek(0) == 'e' || peek(0) == 'E') && isDigit(peek(1 + sign))) {
            offset += 1 + sign;
            skipDigits();
        }
        // Without this check, 0x1F would be read as the number 0 with the alias x1F.
        if (isWordPart(peek(0))) {
            throw error("A number cannot be followed directly by a letter", start);
        }
        return token(Token.Type.NUMBER, sql.substring(start, offset), start);
    }

    private void skipDigits() {
        while (isDigit(peek(0))) {
            offset++;
        }
    }

    private void skipBlanksAndComments() {
        while (offset < sql.length()) {
            char c = sql.charAt(offset);
            if (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF') {
                offset++;
            } else if (c == '-' && peek(1) == '-') {
                while (offset < sql.length() && peek(0) != '\n' && peek(0) != '\r') {
                    offset++;
                }
            } else if (c == '/' && peek(1) == '*') {
                skipBlockComment();
            } else {
                return;
            }
        }
    }

    private void skipBlockComment() {
        int start = offset;
        int depth = 0;
        do {
            if (offset >= sql.length()) {
                throw error("This comment is never closed", start);
            }
            int change = sql.startsWith("/*", offset) ? 1 : sql.startsWith("*/", offset) ? -1 : 0;
            depth += change;
            offset += change == 0 ? 1 : 2;
        } while (depth > 0);
    }

    private int closing(String quote, int from, int start, String what) {
        int close = sql.indexOf(quote, from);
        if (close < 0) {
            throw error("This " + what + " is never closed", start);
        }
        return close;
    }

    private char peek(int ahead) {
        return offset + ahead < sql.length() ? sql.charAt(offset + ahead) : '\0';
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isWordPart(int c) {
        return Character.isLetterOrDigit(c)
                || c == '_'
                || c == '$'
                || Character.getType(c) == Character.NON_SPACING_MARK;
    }

    private Token token(Token.Type type, String text, int start) {
        return new Token(type, text, start, offset, positionOf(start), mode);
    }

    private SqlError error(String message, int start) {
        return new SqlError(SqlState.SYNTAX_ERROR, message).at(positionOf(start));
    }

    private Position positionOf(int at) {
        for (; linesCountedTo < at; linesCountedTo++) {
            char c = sql.charAt(linesCountedTo);
            if (c == '\n' || (c == '\r' && !sql.startsWith("\n", linesCountedTo + 1))) {
                line++;
                lineStart = linesCountedTo + 1;
            }
        }
        return new Position(line, at - lineStart + 1);
    }
}
