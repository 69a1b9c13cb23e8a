package org.rethinksql.internal.parse;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.lex.Token;

/** The words that JSqlParser is shown. Every other word reaches it as a plain name. */
final class Keywords {
    private static final Set<String> RESERVED = words("""
            ALL AND ANY AS ASC BETWEEN CASE CONSTRAINT CROSS DEFAULT DESC DISTINCT ELSE END EXCEPT EXISTS FALSE FETCH FOR
            FROM FULL GROUP HAVING ILIKE IN INNER INTERSECT INTO JOIN LATERAL LIKE LIMIT NATURAL NOT NULL OFFSET ON OR
            ORDER OUTER RETURNING SELECT SET SOME TABLE THEN TRUE UNION USING WHEN WHERE WINDOW WITH""");

    /** Keywords only after one of these tokens. */
    private static final Map<String, Set<String>> AFTER = table("""
            BY: GROUP ORDER PARTITION
            FIRST: NULLS FETCH
            LAST: NULLS
            NEXT: FETCH
            ONLY: ROW ROWS
            TIES: WITH EXCLUDE
            ROW: CURRENT FIRST NEXT
            CURRENT: EXCLUDE
            OTHERS: NO
            NO: EXCLUDE
            TO: SIMILAR
            SYMMETRIC: BETWEEN
            RECURSIVE: WITH
            ORDINALITY: WITH
            ROLLUP: WITH
            MATCHED: WHEN NOT
            CONFLICT: ON
            NOTHING: DO
            KEY: DUPLICATE
            IGNORE: INSERT
            UPDATE: DO KEY THEN
            DELETE: THEN
            INSERT: THEN
            VALUES: DEFAULT
            PRECEDING: UNBOUNDED
            FOLLOWING: UNBOUNDED
            FILTER: )
            OVER: )
            """);

    /** Keywords only before one of these tokens. */
    private static final Map<String, Set<String>> BEFORE = table("""
            LEFT: JOIN OUTER
            RIGHT: JOIN OUTER
            NULLS: FIRST LAST
            PARTITION: BY
            WITHIN: GROUP
            UNBOUNDED: PRECEDING FOLLOWING
            CURRENT: ROW
            EXCLUDE: CURRENT GROUP TIES NO
            SIMILAR: TO
            DO: NOTHING UPDATE
            DUPLICATE: KEY
            INSERT: INTO IGNORE
            MERGE: INTO
            DELETE: FROM
            VALUES: (
            MATERIALIZED: (
            ARRAY: [
            EXTRACT: (
            TRIM: (
            SUBSTRING: (
            POSITION: (
            OVERLAY: (
            """);

    private static final Set<String> AFTER_A_VALUE =
            words("PRECEDING FOLLOWING SEPARATOR PLACING REGEXP RLIKE ROW ROWS RANGE GROUPS");
    private static final Set<String> FRAME_UNITS = words("ROWS RANGE GROUPS");
    private static final Set<String> TRIM_SIDES = words("LEADING TRAILING BOTH");
    private static final Set<String> VALUE_WORDS = words("END NULL TRUE FALSE ASC DESC FIRST LAST");

    private Keywords() {}

    static boolean isKeyword(List<Token> tokens, int index) {
        String word = upper(tokens, index);
        String before = upper(tokens, index - 1);
        String after = upper(tokens, index + 1);
        if (tokens.get(index).type() != Token.Type.WORD || before.equals(".") || after.equals(".")) {
            return false;
        } else if (before.equals("AS") && !after.equals("(") && !after.equals("MATERIALIZED")) {
            return word.equals("SELECT");
        }
        return index == 0
                || RESERVED.contains(word)
                || AFTER.getOrDefault(word, Set.of()).contains(before)
                || BEFORE.getOrDefault(word, Set.of()).contains(after)
                || isKeywordHere(tokens, index, word, before);
    }

    private static boolean isKeywordHere(List<Token> tokens, int index, String word, String before) {
        Token next = tokens.get(index + 1);
        if (AFTER_A_VALUE.contains(word)) {
            boolean opensFrame = FRAME_UNITS.contains(word)
                    && before.equals("(")
                    && Set.of("OVER", "AS").contains(upper(tokens, index - 2));
            return opensFrame
                    || (before.equals("NOT") && (word.equals("REGEXP") || word.equals("RLIKE")))
                    || (endsValue(tokens, index - 1) && !next.is(",") && (!next.is("FROM") || word.equals("PLACING")));
        }
        return switch (word) {
            case "TOP" ->
                (before.equals("SELECT") || before.equals("DISTINCT") || before.equals("ALL"))
                        && (next.is("(") || next.type() == Token.Type.NUMBER);
            case "UPDATE" -> before.equals(")") && next.isName();
            default -> TRIM_SIDES.contains(word) && upper(tokens, index - 2).equals("TRIM");
        };
    }

    /** Whether an expression can end with this token. */
    static boolean endsValue(List<Token> tokens, int index) {
        Token token = tokens.get(Math.max(0, index));
        return switch (token.type()) {
            case SYMBOL -> token.is(")") || token.is("]") || token.is("}");
            case WORD -> VALUE_WORDS.contains(upper(tokens, index)) || !isKeyword(tokens, index);
            default -> true;
        };
    }

    static boolean isReserved(Token token) {
        return token.type() == Token.Type.WORD && RESERVED.contains(token.text().toUpperCase(Locale.ROOT));
    }

    /** A hint where a word looks like a misspelt keyword. */
    static String nearest(Token token) {
        boolean candidate = token.type() == Token.Type.WORD && token.text().length() > 3 && !isReserved(token);
        return candidate
                ? Suggestions.nearest(
                        token.text(),
                        List.of(
                                "FROM",
                                "WHERE",
                                "SELECT",
                                "GROUP",
                                "ORDER",
                                "HAVING",
                                "LIMIT",
                                "JOIN",
                                "VALUES",
                                "BETWEEN",
                                "DISTINCT",
                                "OFFSET",
                                "UNION",
                                "INTO"))
                : "";
    }

    private static String upper(List<Token> tokens, int index) {
        Token token = index < 0 || index >= tokens.size() ? null : tokens.get(index);
        boolean plain = token != null && (token.type() == Token.Type.WORD || token.type() == Token.Type.SYMBOL);
        return token != null && plain ? token.text().toUpperCase(Locale.ROOT) : "";
    }

    static Set<String> words(String text) {
        return Set.of(text.strip().split("\\s+"));
    }

    private static Map<String, Set<String>> table(String text) {
        return text.lines()
                .map(line -> line.split(":", 2))
                .collect(Collectors.toUnmodifiableMap(row -> row[0], row -> words(row[1])));
    }
}
