package org.rethinksql.internal.define;

import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.MySqlTypeNames;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Collects the character set and the collation of a column, a table or a database. */
final class TextOptions {
    private static final Set<String> UTF8 = Set.of("utf8", "utf-8", "utf8mb3", "utf8mb4", "unicode");
    private static final Set<String> BY_CODE_POINT =
            Set.of("c", "posix", "binary", "ucs_basic", "default", "utf8_bin", "utf8mb4_bin", "utf8mb4_0900_bin");

    private final TokenCursor in;
    private final Clauses clauses;
    private @Nullable Collation ofCharacterSet;
    private @Nullable Collation named;
    private boolean bytes;
    private boolean binary;

    TextOptions(TokenCursor in, Clauses clauses) {
        this.in = in;
        this.clauses = clauses;
    }

    /** Consumes a character set or a collation, if one comes next. */
    boolean read() {
        boolean mysql = in.mode().has(SqlMode.Choice.MYSQL_COLLATION);
        if (in.accept("CHARACTER", "SET") || in.accept("CHAR", "SET") || in.acceptAny("CHARSET", "ENCODING")) {
            in.accept("=");
            if (!mysql) {
                clauses.only(UTF8, "The character set ", " (text is always UTF-8)");
            } else if (in.peek().text().equalsIgnoreCase("binary")) {
                bytes = true;
                in.next();
            } else {
                ofCharacterSet = value(Collation::ofCharacterSet);
            }
        } else if (in.accept("COLLATE")) {
            in.accept("pg_catalog", ".");
            in.accept("=");
            boolean ignoresCase = in.peek().text().matches("(?i)(utf8|latin1_|ascii)\\w*_ci");
            if (mysql || (ignoresCase && !in.mode().has(SqlMode.Choice.STRICT_SPELLING))) {
                named = value(Collation::named);
            } else {
                clauses.only(BY_CODE_POINT, "The collation ", " (text always compares by code point)");
                named = Collation.CODE_POINTS;
            }
        } else {
            return false;
        }
        return true;
    }

    /** The same for a column, which in MySQL has three short forms too. */
    boolean readForColumn() {
        if (!in.mode().has(SqlMode.Choice.MYSQL_COLLATION)) {
            return read();
        } else if (in.accept("BINARY")) {
            binary = true;
        } else if (in.accept("ASCII")) {
            ofCharacterSet = Collation.ofCharacterSet("latin1");
        } else if (in.accept("BYTE")) {
            bytes = true;
        } else {
            return read();
        }
        return true;
    }

    private Collation value(Function<String, Collation> find) {
        Token name = in.next();
        try {
            return find.apply(name.text());
        } catch (SqlError e) {
            throw e.at(name.position());
        }
    }

    /** The collation for a table or a database, or null if it is left to the level above. */
    @Nullable
    Collation asDefault() {
        if (bytes) {
            throw in.unsupported("The character set binary for a whole table or database");
        }
        Collation collation = collation();
        return collation == Collation.CODE_POINTS && !in.mode().has(SqlMode.Choice.MYSQL_COLLATION) ? null : collation;
    }

    private @Nullable Collation collation() {
        if (named != null && ofCharacterSet != null && !named.characterSet().equals(ofCharacterSet.characterSet())) {
            throw new SqlError(
                            SqlState.SYNTAX_ERROR,
                            "The collation " + named.sqlName() + " is not one of the character set "
                                    + ofCharacterSet.characterSet())
                    .at(in.peek(-1).position());
        }
        return named != null ? named : ofCharacterSet;
    }

    WrittenType applyTo(WrittenType written) {
        SqlType type = written.type();
        Collation collation = collation();
        if (type.kind() != Kind.VARCHAR || written.userType() != null || type.collation() == Collation.CITEXT) {
            return written;
        } else if (bytes) {
            return WrittenType.of(MySqlTypeNames.binary(type));
        }
        return new WrittenType(collation == null ? type : type.collated(collation), null, binary && named == null);
    }
}
