package org.rethinksql.internal.parse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;

/**
 * Tracks where in a statement the rewriter is, because most words are keywords in only a few places. It follows what
 * has been written, so a name that is spelt like a keyword does not mislead it.
 */
final class ClauseContext {
    enum Clause {
        /** No clause has begun in the innermost bracket. */
        NONE,
        WITH,
        /** The items of SELECT or RETURNING. */
        SELECT_LIST,
        /** The table that a statement changes. */
        TARGET,
        FROM,
        JOIN_CONDITION,
        WINDOW,
        OFFSET_OR_FETCH,
        ON_DUPLICATE_KEY,
        OTHER
    }

    private static final Set<String> ENDS_A_VALUE =
            Keywords.words(") ] END NULL TRUE FALSE ASC DESC FIRST LAST ORDINALITY");
    private static final Set<String> AFTER_ASSIGNMENTS = Keywords.words("FROM WHERE RETURNING WHEN ON");
    private static final Set<String> BEFORE_A_TABLE = Keywords.words("FROM JOIN USING LATERAL , (");
    private static final Set<String> PART_OF_A_CALL =
            Keywords.words("OVER FILTER GROUP EXTRACT TRIM SUBSTRING POSITION OVERLAY");

    /** The statement itself, or an open bracket or CASE. */
    private static final class Level {
        final String opener;
        final boolean call;
        Clause clause;

        /** Whether the assignments of a SET are being read. */
        boolean assigning;

        /** Whether this is a MERGE, and whether its latest branch is WHEN NOT MATCHED. */
        boolean merge;

        boolean notMatched;

        /** Whether a SELECT has begun here. */
        boolean selects;

        Level(String opener, boolean call, Clause clause) {
            this.opener = opener;
            this.call = call;
            this.clause = clause;
        }
    }

    private final Deque<Level> outer = new ArrayDeque<>();
    private Level level = new Level("", false, Clause.NONE);
    private String previous = "";
    private boolean afterValue;
    private boolean afterValueAndNot;
    private boolean afterCall;

    /** Whether the last thing written was this keyword or symbol. */
    boolean after(String keyword) {
        return previous.equals(keyword);
    }

    /** Whether a value or a name has just ended, so that an operator or an alias may come next. */
    boolean afterValue() {
        return afterValue;
    }

    /** Whether the last thing written was the closing bracket of a function call. */
    boolean afterCall() {
        return after(")") && afterCall;
    }

    /** Whether the last thing written was a name, a literal or an operator that JSqlParser does not see. */
    boolean afterPlaceholder() {
        return previous.isEmpty();
    }

    boolean in(Clause clause) {
        return level.clause == clause;
    }

    /** Like {@link #in}, but also true inside the brackets of that clause. */
    boolean anywhereIn(Clause clause) {
        return in(clause) || outer.stream().anyMatch(each -> each.clause == clause);
    }

    /**
     * Whether the innermost open construct is CASE, or a bracket that follows this keyword. OVER stands for any window
     * definition, WITH for the body of a WITH item, and ARRAY for any array.
     */
    boolean inside(String opener) {
        return level.opener.equals(opener);
    }

    /** Whether the name of a WITH item, or of the table to change, comes next. */
    boolean expectsTableName() {
        return switch (level.clause) {
            case WITH -> after("WITH") || after("RECURSIVE") || after(",");
            case TARGET -> after("INTO") || after("UPDATE") || after("FROM");
            default -> false;
        };
    }

    /** Whether a table has just ended, so that its alias may come next. */
    boolean expectsTableAlias() {
        return afterValue && (in(Clause.FROM) || in(Clause.TARGET));
    }

    /** Whether a table that is read or changed starts next. */
    boolean expectsTable() {
        return in(Clause.FROM) ? BEFORE_A_TABLE.contains(previous) : in(Clause.TARGET) && expectsTableName();
    }

    boolean expectsAssignment() {
        return level.assigning && (after("SET") || after("UPDATE") || after(","));
    }

    /** Whether an item of an INSERT's list of columns comes next. */
    boolean expectsInsertedColumn() {
        return in(Clause.NONE)
                && (after("(") || after(","))
                && !outer.isEmpty()
                && outer.element().clause == Clause.TARGET;
    }

    /** Whether this is the top level of a MERGE. */
    boolean inMerge() {
        return level.merge;
    }

    /** Whether this is part of a SELECT, and not only of a change. */
    boolean inSelect() {
        return level.selects || outer.stream().anyMatch(each -> each.selects);
    }

    boolean inNotMatched() {
        return level.notMatched;
    }

    boolean isOutermost() {
        return outer.isEmpty();
    }

    boolean expectsValue() {
        return !afterValue && !expectsTableName();
    }

    /** Whether an operator may come next, as BETWEEN does after {@code a} or {@code a NOT}. */
    boolean expectsOperator() {
        return afterValueAndNot || (afterValue && !expectsTableAlias());
    }

    /** Notes that a value starts next, although the last token looked like the end of one. */
    void startValue() {
        addPlaceholder(false);
    }

    void addPlaceholder(boolean endsValue) {
        previous = "";
        afterValue = endsValue;
        afterValueAndNot = false;
    }

    void addKeyword(String keyword) {
        switch (keyword) {
            case "(" -> open(roundBracket());
            case "[" -> open(new Level(afterValue ? "[" : "ARRAY", false, Clause.NONE));
            case "CASE" -> open(new Level("CASE", false, Clause.NONE));
            case ")", "]", "END" -> close();
            default -> follow(keyword);
        }
        afterValueAndNot = afterValue && keyword.equals("NOT");
        afterValue = ENDS_A_VALUE.contains(keyword);
        previous = keyword;
    }

    private void follow(String keyword) {
        level.clause = clauseAfter(keyword);
        level.assigning = keyword.equals("SET")
                || (keyword.equals("UPDATE") && after("KEY"))
                || (level.assigning && !AFTER_ASSIGNMENTS.contains(keyword));
        level.selects |= keyword.equals("SELECT");
        level.merge |= keyword.equals("MERGE");
        level.notMatched = keyword.equals("MATCHED") ? after("NOT") : level.notMatched;
    }

    private Level roundBracket() {
        if (in(Clause.WINDOW) && after("AS")) {
            return new Level("OVER", false, Clause.NONE);
        } else if (in(Clause.WITH) && (after("AS") || after("MATERIALIZED"))) {
            return new Level("WITH", false, Clause.NONE);
        }
        boolean holdsTables = in(Clause.FROM) && BEFORE_A_TABLE.contains(previous);
        boolean call = afterValue || PART_OF_A_CALL.contains(previous);
        return new Level(after("WITH") ? "" : previous, call, holdsTables ? Clause.FROM : Clause.NONE);
    }

    private void open(Level inner) {
        outer.push(level);
        level = inner;
    }

    /** An END without a CASE closes the wrong level, which does no harm because JSqlParser refuses the statement. */
    private void close() {
        afterCall = level.call;
        if (!outer.isEmpty()) {
            level = outer.pop();
        }
    }

    private Clause clauseAfter(String keyword) {
        Clause current = level.clause;
        return switch (keyword) {
            case "SELECT", "RETURNING" -> Clause.SELECT_LIST;
            // In other places it is WITH ORDINALITY, WITH ROLLUP or WITH TIES.
            case "WITH" -> in(Clause.NONE) || in(Clause.TARGET) || after("(") ? Clause.WITH : current;
            case "INSERT", "DELETE", "MERGE" -> Clause.TARGET;
            case "UPDATE" -> after("KEY") || after("FOR") ? current : Clause.TARGET;
            // FROM is also part of DELETE FROM, and of calls such as EXTRACT(year FROM a).
            case "FROM" -> after("DELETE") || in(Clause.NONE) ? current : Clause.FROM;
            case "USING", "TABLE" -> Clause.FROM;
            case "ON" -> in(Clause.FROM) ? Clause.JOIN_CONDITION : current;
            case "JOIN", "," -> in(Clause.JOIN_CONDITION) ? Clause.FROM : current;
            case "WINDOW" -> Clause.WINDOW;
            case "OFFSET", "FETCH" -> Clause.OFFSET_OR_FETCH;
            case "DUPLICATE" -> Clause.ON_DUPLICATE_KEY;
            case "UNION", "INTERSECT", "EXCEPT" -> Clause.NONE;
            case "WHERE", "CONNECT", "GROUP", "HAVING", "ORDER", "LIMIT", "SET", "VALUES", "WHEN", "CONFLICT" ->
                Clause.OTHER;
            default -> current;
        };
    }
}
