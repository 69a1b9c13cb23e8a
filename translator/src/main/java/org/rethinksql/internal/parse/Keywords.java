package org.rethinksql.internal.parse;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.parse.ClauseContext.Clause;
import org.rethinksql.internal.value.SqlMode.Choice;

/**
 * Decides which words JSqlParser sees as keywords. Every other word reaches it as a name. A word that PostgreSQL does
 * not reserve must be a keyword only where its own clause can stand, so that it works as a name everywhere else.
 */
final class Keywords {
    /** These are keywords everywhere. PostgreSQL reserves each of them too. */
    private static final Set<String> RESERVED = words("""
            ALL AND ANY AS ASC CASE CONSTRAINT CROSS DEFAULT DESC DISTINCT ELSE END EXCEPT FALSE FETCH FOR FROM FULL
            GROUP HAVING ILIKE IN INNER INTERSECT INTO JOIN LATERAL LIKE LIMIT NATURAL NOT NULL OFFSET ON OR ORDER
            OUTER RETURNING SELECT SOME TABLE THEN TRUE UNION USING WHEN WHERE WINDOW WITH""");

    private static final Set<String> UNRESERVED_IN_MYSQL = words("ANY END FULL ILIKE OFFSET RETURNING SOME");

    /** Keywords of other dialects, which are names where only PostgreSQL's spellings are taken. */
    private static final Set<String> FOREIGN = words("TOP ROLLUP REGEXP RLIKE SEPARATOR IGNORE DUPLICATE");

    private static final Set<String> STARTS_A_VALUE =
            words("( [ { + - ~ ~~ ALL ANY CASE DEFAULT FALSE NOT NULL SOME TRUE");
    private static final List<String> OFTEN_MISSPELT = List.of(
            "FROM WHERE SELECT GROUP ORDER HAVING LIMIT JOIN VALUES BETWEEN DISTINCT OFFSET UNION INTO".split(" ", -1));

    private Keywords() {}

    /** Whether the word at the cursor is a keyword in this place. */
    static boolean isKeyword(TokenCursor in, ClauseContext at) {
        String word = upper(in.peek());
        return in.peek().type() == Token.Type.WORD
                && !(in.mode().has(Choice.STRICT_SPELLING) && FOREIGN.contains(word))
                && (in.index() == 0
                        || isReserved(in.peek())
                        || (RESERVED.contains(word) && isKeywordOfMySql(word, in, at))
                        || isQueryKeyword(word, in, at)
                        || isExpressionKeyword(word, in, at)
                        || isChangeKeyword(word, in, at)
                        || (at.inside("OVER") && isWindowKeyword(word, in.peek(1), at)));
    }

    /** Whether a word of {@link #UNRESERVED_IN_MYSQL} stands where its clause can. */
    private static boolean isKeywordOfMySql(String word, TokenCursor in, ClauseContext at) {
        Token next = in.peek(1);
        return switch (word) {
            case "ANY", "SOME" -> next.is("(");
            case "END" -> at.inside("CASE") && at.afterValue();
            case "FULL" -> next.is("JOIN") || next.is("OUTER");
            case "ILIKE" -> at.expectsOperator() && startsValue(next);
            default -> at.afterValue() && (startsValue(next) || next.is("*"));
        };
    }

    private static boolean isQueryKeyword(String word, TokenCursor in, ClauseContext at) {
        Token next = in.peek(1);
        return switch (word) {
            case "RECURSIVE" -> at.after("WITH") && !next.is("AS") && !next.is("(");
            case "MATERIALIZED" -> at.in(Clause.WITH) && (at.after("AS") || at.after("NOT")) && next.is("(");
            case "TOP" ->
                (at.after("SELECT") || at.after("DISTINCT") || at.after("ALL"))
                        && (next.is("(") || next.type() == Token.Type.NUMBER || next.type() == Token.Type.PARAMETER);
            case "VALUES" ->
                at.after("DEFAULT")
                        || ((next.is("(") || (next.is("ROW") && in.mode().has(Choice.MYSQL_SPELLING)))
                                && !at.expectsTableName()
                                && !(at.afterValue() && at.in(Clause.FROM)));
            case "LEFT", "RIGHT" -> next.is("JOIN") || next.is("OUTER");
            case "ORDINALITY", "ROLLUP", "TIES" -> at.after("WITH") && !at.in(Clause.WITH);
            case "BY" -> at.after("GROUP") || at.after("ORDER") || at.after("PARTITION");
            case "NULLS" -> at.afterValue() && (next.is("FIRST") || next.is("LAST"));
            case "FIRST" -> at.after("NULLS") || at.after("FETCH");
            case "LAST" -> at.after("NULLS");
            case "NEXT" -> at.after("FETCH");
            case "ROW", "ROWS" -> at.in(Clause.OFFSET_OR_FETCH) && (at.afterValue() || at.after("NEXT"));
            case "ONLY" -> at.after("ROW") || at.after("ROWS");
            default -> false;
        };
    }

    private static boolean isExpressionKeyword(String word, TokenCursor in, ClauseContext at) {
        Token next = in.peek(1);
        return switch (word) {
            case "BETWEEN", "REGEXP", "RLIKE", "SEPARATOR" -> at.expectsOperator() && startsValue(next);
            case "SYMMETRIC" -> at.after("BETWEEN");
            case "SIMILAR" -> next.is("TO");
            case "TO" -> at.after("SIMILAR");
            case "ARRAY" -> next.is("[");
            case "EXISTS", "EXTRACT", "TRIM", "SUBSTRING", "POSITION", "OVERLAY" -> at.expectsValue() && next.is("(");
            case "LEADING", "TRAILING", "BOTH" -> at.inside("TRIM") && at.after("(");
            case "PLACING" -> at.inside("OVERLAY") && at.afterValue();
            case "FILTER", "OVER" -> at.after(")") && at.expectsOperator();
            case "WITHIN" -> at.after(")") && at.expectsOperator() && next.is("GROUP");
            default -> false;
        };
    }

    private static boolean isChangeKeyword(String word, TokenCursor in, ClauseContext at) {
        Token next = in.peek(1);
        return switch (word) {
            case "INSERT", "DELETE", "MERGE" -> startsChange(at);
            case "UPDATE" -> startsChange(at) || at.after("DO") || at.after("KEY");
            case "IGNORE" -> at.after("INSERT");
            case "SET" ->
                at.in(Clause.TARGET)
                        && (at.afterValue()
                                || in.peek(-2).is("DO")
                                || in.peek(-2).is("THEN"));
            case "MATCHED" ->
                !at.inside("CASE")
                        && (at.after("WHEN") || (at.after("NOT") && in.peek(-2).is("WHEN")));
            case "CONFLICT" ->
                at.after("ON") && (next.is("(") || next.is("DO") || in.fork(1).at("ON", "CONSTRAINT"));
            case "DO" -> next.is("NOTHING") || next.is("UPDATE");
            case "NOTHING" -> at.after("DO");
            case "DUPLICATE" -> at.after("ON") && next.is("KEY");
            case "KEY" -> at.after("DUPLICATE");
            default -> false;
        };
    }

    /** A change can follow the last WITH item, be the body of a WITH item, or be a branch of MERGE. */
    private static boolean startsChange(ClauseContext at) {
        return (at.in(Clause.WITH) && at.after(")"))
                || (at.inside("WITH") && at.after("("))
                || (at.after("THEN") && !at.inside("CASE"));
    }

    private static boolean isWindowKeyword(String word, Token next, ClauseContext at) {
        return switch (word) {
            case "PARTITION" -> next.is("BY");
            case "ROWS", "RANGE", "GROUPS" -> at.afterValue() || at.after("(");
            case "BETWEEN" -> at.after("ROWS") || at.after("RANGE") || at.after("GROUPS");
            case "UNBOUNDED" -> next.is("PRECEDING") || next.is("FOLLOWING");
            case "PRECEDING", "FOLLOWING" -> at.afterValue() || at.after("UNBOUNDED");
            case "CURRENT" -> next.is("ROW");
            case "ROW" -> at.after("CURRENT");
            case "EXCLUDE" -> next.is("CURRENT") || next.is("GROUP") || next.is("TIES") || next.is("NO");
            case "TIES", "NO" -> at.after("EXCLUDE");
            case "OTHERS" -> at.after("NO");
            default -> false;
        };
    }

    /** Whether an expression can begin with this token. */
    static boolean startsValue(Token token) {
        return switch (token.type()) {
            case WORD -> !isReserved(token) || STARTS_A_VALUE.contains(upper(token));
            case SYMBOL -> STARTS_A_VALUE.contains(token.text());
            case QUOTED_NAME, STRING, BINARY, NUMBER, PARAMETER -> true;
            case END -> false;
        };
    }

    static boolean isReserved(Token token) {
        return token.type() == Token.Type.WORD
                && RESERVED.contains(upper(token))
                && !(token.mode().has(Choice.MYSQL_SPELLING) && UNRESERVED_IN_MYSQL.contains(upper(token)));
    }

    /** A hint to add to a syntax error if this token looks like a misspelt keyword, and otherwise "". */
    static String spellingHint(Token token) {
        boolean mayBeMisspelt = token.type() == Token.Type.WORD
                && token.text().length() > 3
                && !isReserved(token)
                && !OFTEN_MISSPELT.contains(upper(token));
        return mayBeMisspelt ? Suggestions.nearest(token.text(), OFTEN_MISSPELT) : "";
    }

    static String upper(Token token) {
        return token.text().toUpperCase(Locale.ROOT);
    }

    static Set<String> words(String text) {
        return Set.of(text.strip().split("\\s+"));
    }
}
