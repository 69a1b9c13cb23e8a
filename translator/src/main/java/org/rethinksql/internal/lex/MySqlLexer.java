package org.rethinksql.internal.lex;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.SqlMode;

/**
 * Splits SQL text into tokens by MySQL's rules.
 *
 * <p>A user variable is the symbol {@code @} and one quoted name, however it was written. A system variable is the symbol
 * {@code @@} and ordinary names.
 */
final class MySqlLexer {
    /** A versioned comment runs if it asks for at most this version. */
    private static final int VERSION = 80_099;

    /** The first match wins, so a symbol must come before any shorter one that it starts with. */
    private static final List<String> LONG_SYMBOLS =
            List.of("<=>", "->>", "->", "<=", ">=", "<>", "!=", "||", "&&", "<<", ">>", ":=", "::", "@@");

    private static final Pattern NUMBER = Pattern.compile("(?:\\d++(\\.\\d*+)?+|(\\.\\d++))([eE][-+]?\\d++)?+");
    private static final Pattern BINARY_WORD = Pattern.compile("0x\\p{XDigit}++|0b[01]++");
    private static final Pattern VERSION_NUMBER = Pattern.compile("\\d{5,6}");

    private static final Set<String> INTRODUCERS =
            Set.of("_utf8", "_utf8mb3", "_utf8mb4", "_latin1", "_ascii", "_binary");

    /** One string follows these, so a second one is an alias. */
    private static final List<String> BEFORE_ONE_STRING = List.of("DATE", "TIME", "TIMESTAMP", "->", "->>");

    private final String sql;
    private final SqlMode mode;
    private final IntFunction<Position> positions;
    private int offset;
    private boolean inComment;
    private @Nullable Token previous;

    MySqlLexer(String sql, SqlMode mode, IntFunction<Position> positions) {
        this.sql = sql;
        this.mode = mode;
        this.positions = positions;
    }

    Token next() {
        skipBlanksAndComments();
        previous = read(offset);
        return previous;
    }

    private Token read(int start) {
        if (start == sql.length()) {
            if (inComment) {
                throw error("This comment is never closed", start);
            }
            return token(Token.Type.END, "", start);
        }
        char c = peek(0);
        if (follows("@") && (isQuote(c) || c == '`' || isWordPart(c))) {
            return token(Token.Type.QUOTED_NAME, isWordPart(c) ? word(".") : quoted(), start);
        } else if (c == '`') {
            return token(Token.Type.QUOTED_NAME, quoted(), start);
        } else if (isQuote(c) || (peek(1) == '\'' && (c == 'N' || c == 'n'))) {
            offset += isQuote(c) ? 0 : 1;
            return token(Token.Type.STRING, strings(), start);
        }
        String hex = follows(".") ? null : binaryLiteral();
        if (hex != null) {
            return token(Token.Type.BINARY, "X" + hex, start);
        } else if (number()) {
            return token(Token.Type.NUMBER, sql.substring(start, offset), start);
        } else if (isWordPart(c)) {
            String word = word("");
            Token introduced = c == '_' && !follows(".") ? introduced(word.toLowerCase(Locale.ROOT), start) : null;
            return introduced != null ? introduced : token(Token.Type.WORD, word, start);
        }
        String symbol = LONG_SYMBOLS.stream()
                .filter(each -> sql.startsWith(each, start))
                .findFirst()
                .orElse(String.valueOf(c));
        offset += symbol.length();
        return token(c == '?' ? Token.Type.PARAMETER : Token.Type.SYMBOL, symbol, start);
    }

    /** Whether this symbol ends just where the next token starts. */
    private boolean follows(String symbol) {
        return previous != null && previous.is(symbol) && previous.end() == offset;
    }

    /** Consumes a number. A name may start with digits, as {@code 2nd} does, and follow a dot, as in {@code t.2nd}. */
    private boolean number() {
        boolean afterName = previous != null && previous.isName() && previous.end() == offset;
        if (peek(0) == '.' ? afterName : (peek(0) < '0' || peek(0) > '9' || follows("."))) {
            return false;
        }
        Matcher number = NUMBER.matcher(sql).region(offset, sql.length());
        if (!number.lookingAt()) {
            return false;
        }
        boolean onlyDigits = number.start(1) < 0 && number.start(2) < 0 && number.start(3) < 0;
        if (onlyDigits && isWordPart(peek(number.end() - offset))) {
            return false;
        }
        offset = number.end();
        return true;
    }

    private String word(String alsoAllowed) {
        int start = offset;
        while (isWordPart(peek(0)) || alsoAllowed.indexOf(peek(0)) >= 0) {
            offset++;
        }
        return sql.substring(start, offset);
    }

    /** Consumes {@code X'ff'}, {@code 0xff}, {@code b'1'} or {@code 0b1}, and gives its bytes in hexadecimal. */
    private @Nullable String binaryLiteral() {
        int start = offset;
        if (peek(1) == '\'' && "XxBb".indexOf(peek(0)) >= 0) {
            boolean isHex = Character.toLowerCase(sql.charAt(offset++)) == 'x';
            String digits = quoted();
            if (!digits.matches(isHex ? "\\p{XDigit}*+" : "[01]*+") || (isHex && digits.length() % 2 != 0)) {
                throw error("This is not a valid binary string", start);
            }
            return isHex ? digits : bitsInHex(digits);
        } else if (peek(0) != '0') {
            return null;
        }
        Matcher word = BINARY_WORD.matcher(sql).region(offset, sql.length());
        if (!word.lookingAt() || isWordPart(peek(word.end() - offset))) {
            return null;
        }
        offset = word.end();
        String digits = word.group().substring(2);
        return sql.charAt(start + 1) == 'x' ? "0".repeat(digits.length() % 2) + digits : bitsInHex(digits);
    }

    private static String bitsInHex(String digits) {
        String bits = "0".repeat(Math.floorMod(-digits.length(), Byte.SIZE)) + digits;
        StringBuilder hex = new StringBuilder();
        for (int i = 0; i < bits.length(); i += 4) {
            hex.append(Character.forDigit(Integer.parseInt(bits, i, i + 4, 2), 16));
        }
        return hex.toString();
    }

    /** The literal after the name of a character set, as in {@code _utf8'a'}. Null if this word introduces none. */
    private @Nullable Token introduced(String word, int start) {
        if (!INTRODUCERS.contains(word)) {
            return null;
        }
        int end = offset;
        boolean wasInComment = inComment;
        skipBlanksAndComments();
        String hex = binaryLiteral();
        if (hex == null && !isQuote(peek(0))) {
            offset = end;
            inComment = wasInComment;
            return null;
        }
        byte[] bytes = hex == null
                ? strings().getBytes(StandardCharsets.UTF_8)
                : HexFormat.of().parseHex(hex);
        if (word.equals("_binary")) {
            return token(Token.Type.BINARY, "S" + HexFormat.of().formatHex(bytes), start);
        }
        Charset charset = word.equals("_latin1") ? Charset.forName("windows-1252") : StandardCharsets.UTF_8;
        try {
            return token(
                    Token.Type.STRING,
                    charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString(),
                    start);
        } catch (CharacterCodingException e) {
            throw new SqlError(SqlState.INVALID_ENCODING, "These bytes are not valid in " + word.substring(1), e)
                    .at(positions.apply(start));
        }
    }

    /** Reads a string, and joins to it those that follow it directly. */
    private String strings() {
        StringBuilder text = new StringBuilder(quoted());
        Token before = previous;
        while (true) {
            int end = offset;
            boolean wasInComment = inComment;
            skipBlanksAndComments();
            if (!isQuote(peek(0))
                    || (before != null && BEFORE_ONE_STRING.stream().anyMatch(before::is))) {
                offset = end;
                inComment = wasInComment;
                return text.toString();
            }
            text.append(quoted());
        }
    }

    private String quoted() {
        int start = offset;
        char quote = sql.charAt(offset++);
        StringBuilder text = new StringBuilder();
        while (offset < sql.length()) {
            char c = sql.charAt(offset++);
            if (c == quote && peek(0) != quote) {
                return text.toString();
            } else if (c == '\\' && quote != '`' && offset < sql.length()) {
                appendEscaped(text, sql.charAt(offset++));
            } else {
                offset += c == quote ? 1 : 0;
                text.append(c);
            }
        }
        throw error("This " + (quote == '`' ? "quoted name" : "string") + " is never closed", start);
    }

    /** The wildcards of LIKE keep their backslash. */
    private static void appendEscaped(StringBuilder text, char c) {
        int control = "0bnrtZ".indexOf(c);
        text.append(c == '%' || c == '_' ? "\\" : "").append(control < 0 ? c : "\0\b\n\r\t\032".charAt(control));
    }

    private void skipBlanksAndComments() {
        while (offset < sql.length()) {
            char c = peek(0);
            if (isBlank(c)) {
                offset++;
            } else if (c == '#' || (c == '-' && peek(1) == '-' && peek(2) <= ' ')) {
                int end = sql.indexOf('\n', offset);
                offset = end < 0 ? sql.length() : end;
            } else if (c == '/' && peek(1) == '*') {
                enterBlockComment();
            } else if (c == '*' && peek(1) == '/' && inComment) {
                offset += 2;
                inComment = false;
            } else {
                return;
            }
        }
    }

    /** Skips a comment, or only its opening if its content is to run. Comments do not nest. */
    private void enterBlockComment() {
        if (peek(2) == '!') {
            Matcher version = VERSION_NUMBER.matcher(sql).region(offset + 3, sql.length());
            boolean versioned = version.lookingAt();
            if (!versioned || Integer.parseInt(version.group()) <= VERSION) {
                inComment = true;
                offset = versioned ? version.end() : offset + 3;
                return;
            }
        }
        int close = sql.indexOf("*/", offset + 2);
        if (close < 0) {
            throw error("This comment is never closed", offset);
        }
        offset = close + 2;
    }

    private char peek(int ahead) {
        return offset + ahead < sql.length() ? sql.charAt(offset + ahead) : '\0';
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF';
    }

    private static boolean isQuote(char c) {
        return c == '\'' || c == '"';
    }

    private static boolean isWordPart(char c) {
        return Character.isLetterOrDigit(c) || c == '_' || c == '$' || (c >= 0x80 && !isBlank(c));
    }

    private Token token(Token.Type type, String text, int start) {
        return new Token(type, text, start, offset, positions.apply(start), mode);
    }

    private SqlError error(String message, int start) {
        return new SqlError(SqlState.SYNTAX_ERROR, message).at(positions.apply(start));
    }
}
