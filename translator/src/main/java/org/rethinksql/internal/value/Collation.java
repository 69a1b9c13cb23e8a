package org.rethinksql.internal.value;

import java.util.Locale;
import java.util.Set;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * How text is compared. Catalogs store a collation's {@link #sqlName}, and stored keys depend on its weights, so neither
 * ever changes.
 */
public enum Collation {
    /** The order of code points, which is also that of UTF-8 bytes. Trailing spaces count. */
    CODE_POINTS("utf8mb4_0900_bin", "identity"),
    /** PostgreSQL's type {@code citext}: the code points of the text in lower case. */
    CITEXT("citext", "lower"),
    UTF8MB4_BIN("utf8mb4_bin", "identity"),
    UTF8MB4_GENERAL_CI("utf8mb4_general_ci"),
    UTF8MB4_UNICODE_CI("utf8mb4_unicode_ci"),
    UTF8MB4_UNICODE_520_CI("utf8mb4_unicode_520_ci"),
    UTF8MB4_0900_AI_CI("utf8mb4_0900_ai_ci"),
    UTF8MB3_BIN("utf8mb3_bin", "identity"),
    UTF8MB3_GENERAL_CI("utf8mb3_general_ci", "utf8mb4_general_ci"),
    UTF8MB3_UNICODE_CI("utf8mb3_unicode_ci", "utf8mb4_unicode_ci"),
    LATIN1_BIN("latin1_bin"),
    LATIN1_SWEDISH_CI("latin1_swedish_ci"),
    LATIN1_GENERAL_CI("latin1_general_ci"),
    LATIN1_GENERAL_CS("latin1_general_cs"),
    ASCII_BIN("ascii_bin", "identity"),
    ASCII_GENERAL_CI("ascii_general_ci");

    /** The collation of the server, and of text that has no other, under mode=mysql. */
    public static final Collation MYSQL_DEFAULT = UTF8MB4_GENERAL_CI;

    private static final Set<String> BY_CODE_POINT =
            Set.of("c", "posix", "ucs_basic", "binary", "utf8mb4_nopad_bin", "utf8mb3_nopad_bin");

    private final String sqlName;
    private final String table;

    Collation(String sqlName) {
        this(sqlName, sqlName);
    }

    Collation(String sqlName, String table) {
        this.sqlName = sqlName;
        this.table = table;
    }

    /** The collation with a name of MySQL's or PostgreSQL's, in any case. Fails if it is not supported. */
    public static Collation named(String name) {
        String wanted = name.toLowerCase(Locale.ROOT).replaceFirst("^utf8_", "utf8mb3_");
        for (Collation collation : values()) {
            if (collation.sqlName.equals(wanted)) {
                return collation;
            }
        }
        if (BY_CODE_POINT.contains(wanted)) {
            return CODE_POINTS;
        }
        throw SqlError.unsupported("The collation " + name);
    }

    /** The default collation of one of MySQL's character sets. Fails if it is not supported. */
    public static Collation ofCharacterSet(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "utf8mb4" -> MYSQL_DEFAULT;
            case "utf8", "utf8mb3" -> UTF8MB3_GENERAL_CI;
            case "latin1" -> LATIN1_SWEDISH_CI;
            case "ascii" -> ASCII_GENERAL_CI;
            default -> throw SqlError.unsupported("The character set " + name);
        };
    }

    /** MySQL's name, or {@code citext}. */
    public String sqlName() {
        return sqlName;
    }

    /** The name of MySQL's character set. */
    public String characterSet() {
        return this == CITEXT ? "utf8mb4" : sqlName.substring(0, sqlName.indexOf('_'));
    }

    /** The {@code _bin} collation of the same character set, which {@code VARCHAR(9) BINARY} asks for. */
    public Collation binary() {
        return named(characterSet() + "_bin");
    }

    public Weights weights() {
        return Weights.named(table);
    }

    public boolean isBinary() {
        return sqlName.endsWith("_bin");
    }

    public boolean ignoresCase() {
        return this == CITEXT || sqlName.endsWith("_ci");
    }

    /** Whether the shorter of two texts is compared as if spaces filled it up. */
    public boolean pads() {
        return this != CODE_POINTS && this != CITEXT && this != UTF8MB4_0900_AI_CI;
    }

    /** Fails unless the character set has each character of a text that is to be stored. */
    public void requireCharacters(String text) {
        if (sqlName.startsWith("utf8mb4") || this == CITEXT) {
            return;
        }
        String set = characterSet();
        text.codePoints()
                .filter(c -> c > 0x7f
                        && !(set.equals("utf8mb3")
                                ? Character.isBmpCodePoint(c)
                                : set.equals("latin1") && weights().has(c)))
                .findFirst()
                .ifPresent(c -> {
                    throw new SqlError(
                            SqlState.INVALID_CAST,
                            String.format(Locale.ROOT, "The character set %s has no character U+%04X", set, c));
                });
    }
}
