package org.rethinksql.internal.value;

import java.util.EnumSet;
import java.util.Set;

/** Whose behaviour a session has where databases differ. Code asks for a {@link Choice}, never for a mode. */
public enum SqlMode {
    NATIVE(EnumSet.noneOf(Choice.class)),
    POSTGRESQL(EnumSet.range(Choice.LOWER_CASE_NAMES, Choice.POSTGRESQL_ERRORS)),
    MYSQL(EnumSet.range(Choice.MYSQL_SPELLING, Choice.MYSQL_ERRORS));

    /** A way in which a mode departs from {@link #NATIVE}. Each is listed in docs/modes.md. Those of one mode stand together. */
    public enum Choice {
        /** Unquoted names fold to lower case. */
        LOWER_CASE_NAMES,
        /** The current database is also the schema {@code public}. */
        PUBLIC_SCHEMA,
        /** No spelling of another dialect is accepted where PostgreSQL gives it another meaning, or an error. */
        STRICT_SPELLING,
        /** Arrays, JSON and booleans become text as in PostgreSQL. */
        POSTGRESQL_TEXT,
        /** A JSON subscript counts from 0 and gives JSON. Arrays are rectangular, and have one type. */
        POSTGRESQL_ARRAYS,
        /** Types have PostgreSQL's names and meanings: CHAR pads, REAL has 32 bits, and TIMESTAMP has microseconds. */
        POSTGRESQL_TYPES,
        /** Number functions and aggregates have PostgreSQL's result types, digits and range errors. */
        POSTGRESQL_NUMBERS,
        /** Ambiguous dates put the month first, and {@code now()} is the start of the transaction. */
        POSTGRESQL_TIMES,
        /** Regular expressions have PostgreSQL's escapes, so {@code \b} is a backspace. */
        POSTGRESQL_REGEX,
        /** Identity and SERIAL columns, upserts and DDL in a transaction follow PostgreSQL. */
        POSTGRESQL_TABLES,
        /** {@code version()} and {@code server_version} name PostgreSQL 15. */
        POSTGRESQL_VERSION,
        /** Errors have PostgreSQL's SQLStates, and abort the transaction. */
        POSTGRESQL_ERRORS,
        /** Quotes, backslashes, comments and operators are read as in MySQL. */
        MYSQL_SPELLING,
        /** Operators, conversions and functions have MySQL's meaning, and NULL sorts first. */
        MYSQL_EXPRESSIONS,
        /** Text compares without regard to case, accents or trailing spaces, unless it has another collation. */
        MYSQL_COLLATION,
        /** Types have MySQL's names, ranges and default precision. */
        MYSQL_TYPES,
        /** DDL and AUTO_INCREMENT follow MySQL. */
        MYSQL_TABLES,
        /** Changes, their counts, variables and listings follow MySQL. */
        MYSQL_STATEMENTS,
        /** The product and its version are those of MySQL 8.0. */
        MYSQL_VERSION,
        /** Errors have MySQL's SQLStates and vendor codes. */
        MYSQL_ERRORS
    }

    @SuppressWarnings("ImmutableEnumChecker") // It is never changed.
    private final Set<Choice> choices;

    SqlMode(Set<Choice> choices) {
        this.choices = choices;
    }

    public boolean has(Choice choice) {
        return choices.contains(choice);
    }

    /** The order of a date's fields until DateStyle is set. */
    public DateOrder dateOrder() {
        return has(Choice.POSTGRESQL_TIMES) ? DateOrder.MDY : DateOrder.NONE;
    }
}
