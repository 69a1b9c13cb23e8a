package org.rethinksql.internal.lex;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells the lexer whether {@code [} quotes a name, as in SQL Server, or opens an array or a subscript. It sees only the
 * tokens before the bracket, so it answers "a name" only where no subscript is possible. The parser, which knows the
 * clause, finds the remaining names, such as an alias without AS.
 */
public final class SquareBrackets {
    /** PostgreSQL reserves these words, so none of them is a column that could take a subscript. */
    private static final Set<String> RESERVED = words("""
            ALL AND AS BOTH CASE COLLATE COLUMN CONSTRAINT DISTINCT ELSE FOR FROM HAVING ILIKE IN INTO JOIN LEADING
            LIKE LIMIT NOT OFFSET ON OR PLACING REFERENCES RETURNING SELECT SYMMETRIC TABLE THEN TO TRAILING USING
            WHEN WHERE WINDOW WITH""");

    /** These words can be columns, but they are keywords when a value or another keyword comes just before them. */
    private static final Set<String> UNRESERVED = words("BETWEEN BY ESCAPE OF OVER REGEXP RLIKE SEPARATOR SET UPDATE");

    /** The first words of the statements that are not queries or changes. */
    private static final Set<String> COMMANDS = words(
            "ALTER ANALYZE COMMENT CREATE DESC DESCRIBE DROP RELEASE RENAME ROLLBACK SAVEPOINT SHOW TRUNCATE USE");

    private static final Set<String> BEFORE_A_TABLE = words("DELETE EXISTS INSERT MERGE SET TRUNCATE UPDATE");

    private static final Pattern NAME =
            Pattern.compile("(?s)[\\p{L}_#@%].*|(?!\\d+[eE]\\d+$)\\d+ *[\\p{L}_][\\p{L}\\d_ ]*");
    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** For each open round or square bracket, whether it opens an array. */
    private final Deque<Boolean> open = new ArrayDeque<>();

    private int openSquareBrackets;
    private @Nullable Token first;
    private @Nullable Token previous;
    private @Nullable Token beforePrevious;

    SquareBrackets() {}

    /** Whether this text between brackets is more like a name than like an array. {@code [1, 2]} is an array. */
    public static boolean looksLikeName(String text) {
        return NAME.matcher(text).matches();
    }

    /** Whether this text between brackets could be a name or an array of one number, as {@code [2020]} could. */
    public static boolean isDigits(String text) {
        return DIGITS.matcher(text).matches();
    }

    /** Takes note of each token in turn. */
    void add(Token token) {
        if (token.is("(")) {
            open.push(false);
        } else if (token.is("[")) {
            open.push(previous == null || previous.is("ARRAY") || !endsValue(previous));
            openSquareBrackets++;
        } else if (token.is(")") || token.is("]")) {
            open.poll();
            openSquareBrackets -= token.is("]") ? 1 : 0;
        }
        first = first == null || (previous != null && previous.is(";")) ? token : first;
        beforePrevious = previous;
        previous = token;
    }

    /** Whether the bracket at this offset quotes a name. */
    boolean quotesName(String sql, int offset) {
        int close = offset + 1;
        while (close < sql.length() && sql.charAt(close) != ']' && sql.charAt(close) != '[') {
            close++;
        }
        String text = sql.substring(offset + 1, close);
        Token last = previous;
        if (last == null) {
            // The stored text of a CHECK can start with a name.
            return looksLikeName(text);
        }
        boolean spaced = last.end() < offset;
        if (last.is(".") || last.is("AS")) {
            return !text.isEmpty();
        } else if (last.is("ARRAY")) {
            return false;
        } else if (inCommand() && sql.startsWith("]", close) && (spaced || !text.contains("'"))) {
            // Only the expressions in DDL have subscripts, and those are cut out as text and split into tokens again.
            return looksLikeName(text) || (isDigits(text) && (spaced || !endsValue(last)));
        } else if (last.type() == Token.Type.SYMBOL && !endsValue(last)) {
            boolean innerArray = Boolean.TRUE.equals(open.peek()) && (last.is("[") || last.is(","));
            return !innerArray && looksLikeName(text);
        }
        // No subscript looks like [2nd place].
        return looksLikeName(text)
                && (last.type() == Token.Type.NUMBER || isKeyword(last) || Character.isDigit(text.charAt(0)));
    }

    /** Whether the {@code #} at this offset starts the name of a temporary table of SQL Server, and is no operator. */
    boolean startsTemporaryName(String sql, int offset) {
        boolean beforeWord = offset + 1 < sql.length()
                && (Character.isLetter(sql.charAt(offset + 1)) || sql.charAt(offset + 1) == '_');
        return beforeWord
                && previous != null
                && (!endsValue(previous)
                        || (previous.type() == Token.Type.WORD && BEFORE_A_TABLE.contains(upper(previous))));
    }

    /** Whether the last token can be the end of a value. */
    boolean afterValue() {
        return previous != null && endsValue(previous);
    }

    /** Whether {@code ]]} in a name stands for {@code ]}. In {@code a[[i]]} it closes the name and the subscript. */
    boolean allowsDoubledCloser() {
        return openSquareBrackets == 0;
    }

    private boolean isKeyword(Token word) {
        Token before = beforePrevious;
        if (word.type() != Token.Type.WORD || (before != null && before.is("."))) {
            return false;
        } else if (word.is("ZONE")) {
            return before != null && before.is("TIME");
        }
        return RESERVED.contains(upper(word))
                || (UNRESERVED.contains(upper(word))
                        && (before == null || endsValue(before) || (before.is("NOT") && word.is("BETWEEN"))));
    }

    private boolean inCommand() {
        return first != null && COMMANDS.contains(upper(first)) && openSquareBrackets == 0;
    }

    private static boolean endsValue(Token token) {
        return switch (token.type()) {
            case SYMBOL -> token.is(")") || token.is("]") || token.is("}");
            case WORD -> !RESERVED.contains(upper(token)) && !token.is("BY");
            case QUOTED_NAME, STRING, BINARY, NUMBER, PARAMETER, END -> true;
        };
    }

    private static String upper(Token token) {
        return token.text().toUpperCase(Locale.ROOT);
    }

    private static Set<String> words(String text) {
        return Set.of(text.split("\\s+"));
    }
}
