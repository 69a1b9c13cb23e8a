package org.rethinksql.internal.log;

import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;

/** Keeps passwords out of the log where a statement holds one, as an UPDATE of {@code rethinkdb.users} does. */
public final class Passwords {
    private static final Pattern WORD = Pattern.compile("passw(or)?d", Pattern.CASE_INSENSITIVE);

    private Passwords() {}

    static boolean isNamedIn(String text) {
        return WORD.matcher(text).find();
    }

    /** Whether a statement names a password, or the accounts table, which an INSERT can fill without that word. */
    public static boolean mayBeIn(String sql, String currentDatabase) {
        String lower = sql.toLowerCase(Locale.ROOT);
        return isNamedIn(sql)
                || (lower.contains("users") && (lower.contains("rethinkdb") || currentDatabase.equals("rethinkdb")));
    }

    /** A statement that has parsed, with {@code ?} for every constant. Double quotes may hold text, so they go too. */
    public static String hideConstants(String sql) {
        StringJoiner text = new StringJoiner(" ");
        for (Token token : Lexer.tokenize(sql)) {
            if (token.type() == Token.Type.WORD || token.type() == Token.Type.SYMBOL) {
                text.add(token.text());
            } else if (token.type() != Token.Type.END) {
                text.add("?");
            }
        }
        return text.toString();
    }
}
