package org.rethinksql.internal.define;

import java.util.Arrays;
import java.util.Set;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.value.SqlMode;

/** Consumes the clauses with which MySQL, Oracle and SQL Server tune their files. None of them changes an answer. */
final class StorageClauses {
    private static final String[] MYSQL_TABLE = words(
            "ROW_FORMAT KEY_BLOCK_SIZE AVG_ROW_LENGTH MAX_ROWS MIN_ROWS PACK_KEYS CHECKSUM"
                    + " DELAY_KEY_WRITE STATS_AUTO_RECALC STATS_PERSISTENT STATS_SAMPLE_PAGES COMPRESSION PAGE_CHECKSUM TRANSACTIONAL");
    private static final String[] ORACLE_NUMBERS = words("PCTFREE PCTUSED INITRANS MAXTRANS");
    private static final String[] ORACLE_FLAGS =
            words("LOGGING NOLOGGING NOCOMPRESS NOCACHE NOPARALLEL MONITORING ONLINE");
    private static final String[] SQL_SERVER_INDEX =
            words("PAD_INDEX FILLFACTOR STATISTICS_NORECOMPUTE SORT_IN_TEMPDB ONLINE ALLOW_ROW_LOCKS"
                    + " ALLOW_PAGE_LOCKS OPTIMIZE_FOR_SEQUENTIAL_KEY DATA_COMPRESSION MAXDOP");

    private StorageClauses() {}

    private static String[] words(String text) {
        return text.split(" ", -1);
    }

    /** One of MySQL's options for a table. */
    static boolean ofMySqlTable(TokenCursor in, Clauses clauses) {
        if (in.accept("ENGINE")) {
            // These keep rows as any table does. Those without transactions or foreign keys get them here.
            boolean mysql = in.mode().has(SqlMode.Choice.MYSQL_TABLES);
            clauses.only(
                    mysql ? Set.of("innodb", "myisam", "aria", "memory", "heap") : Set.of("innodb"), "The engine ", "");
        } else if (in.accept("ENCRYPTION")) {
            clauses.only(Set.of("n"), "ENCRYPTION ", "");
        } else {
            return !in.mode().has(SqlMode.Choice.STRICT_SPELLING) && in.acceptAny(MYSQL_TABLE) && value(in);
        }
        return true;
    }

    /** How MySQL should carry out a change. */
    static boolean ofMySqlChange(TokenCursor in) {
        return in.mode().has(SqlMode.Choice.MYSQL_TABLES) && in.acceptAny("ALGORITHM", "LOCK") && value(in);
    }

    /** One of MySQL's options for an index. */
    static boolean ofMySqlIndex(TokenCursor in) {
        return in.mode().has(SqlMode.Choice.MYSQL_TABLES)
                && (in.acceptAny("VISIBLE", "INVISIBLE")
                        || (in.acceptAny("COMMENT", "KEY_BLOCK_SIZE") && value(in))
                        || ofMySqlChange(in));
    }

    private static boolean value(TokenCursor in) {
        in.accept("=");
        if (in.atEnd() || in.peek().type() == Token.Type.SYMBOL) {
            throw in.expected("a value");
        }
        in.next();
        return true;
    }

    /** One of Oracle's or SQL Server's options for a table or an index. */
    static boolean ofOthers(TokenCursor in) {
        if (in.mode().has(SqlMode.Choice.STRICT_SPELLING)) {
            return false;
        } else if (in.acceptAny(ORACLE_NUMBERS)) {
            in.integer();
        } else if (in.acceptAny("TABLESPACE", "TEXTIMAGE_ON")) {
            in.name();
        } else if (in.at("ON") && in.peek(1).isName() && in.peek(1).text().equalsIgnoreCase("PRIMARY")) {
            in.next();
            in.next();
        } else if (in.at("STORAGE", "(") && in.accept("STORAGE")) {
            settings(in);
        } else if (in.at("LOB", "(") && in.accept("LOB")) {
            in.parenthesized(in::name);
            in.expect("STORE", "AS");
            while (in.peek().isName()) {
                in.next();
            }
            settings(in);
        } else {
            return in.acceptAny(ORACLE_FLAGS)
                    || in.accept("SEGMENT", "CREATION", "IMMEDIATE")
                    || in.accept("SEGMENT", "CREATION", "DEFERRED")
                    || in.accept("COMPUTE", "STATISTICS")
                    || in.accept("ORGANIZATION", "INDEX")
                    || in.accept("ORGANIZATION", "HEAP")
                    || (in.at("USING", "INDEX") && isOption(in.fork(2)) && in.accept("USING", "INDEX"));
        }
        return true;
    }

    /** A list of words and numbers in parentheses, which may have such lists in it. */
    private static void settings(TokenCursor in) {
        in.expect("(");
        while (!in.accept(")")) {
            if (in.at("(")) {
                settings(in);
            } else {
                value(in);
            }
        }
    }

    /** Tells Oracle's USING INDEX with options from USING INDEX with the name of an index. */
    private static boolean isOption(TokenCursor fork) {
        return fork.atEnd() || fork.atAny(",", ")", "ENABLE") || ofOthers(fork);
    }

    /** Whether an item of WITH (...) is one of SQL Server's. Two more would change what a statement does, unless they are OFF. */
    static boolean isSqlServerParameter(String name, String value) {
        return Arrays.stream(SQL_SERVER_INDEX).anyMatch(name::equalsIgnoreCase)
                || (name.matches("(?i)IGNORE_DUP_KEY|DROP_EXISTING") && value.equalsIgnoreCase("OFF"));
    }
}
