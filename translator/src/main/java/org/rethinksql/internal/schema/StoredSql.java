package org.rethinksql.internal.schema;

import java.util.regex.Pattern;
import org.rethinksql.internal.value.SqlMode;

/** The text of a view, a default, a check or an index key, and the mode that gives it its meaning. */
public record StoredSql(String text, SqlMode mode) {
    private static final Pattern SAME_IN_EVERY_MODE = Pattern.compile("(?i)-?\\d{1,9}|true|false|null");

    /** A plain constant is recorded as native, which every release can read. */
    public static StoredSql of(String text, SqlMode mode) {
        // MySQL's TRUE and FALSE are numbers.
        boolean plain = SAME_IN_EVERY_MODE.matcher(text).matches()
                && !(mode == SqlMode.MYSQL && text.matches("(?i)true|false"));
        return new StoredSql(text, plain ? SqlMode.NATIVE : mode);
    }

    /** The default of a SERIAL column, as PostgreSQL shows it but for the cast. */
    public static StoredSql nextValueOf(String sequence) {

        return new StoredSql("nextval('" + written(sequence).replace("'", "''") + "')", SqlMode.POSTGRESQL);
    }

    /** A name, in quotes if it needs them. */
    public static String written(String name) {
        return name.matches("[a-z_][a-z0-9_]*") ? name : Name.quote(name);
    }

    /** A name in the quotes of a mode. */
    public static String quoted(String name, SqlMode mode) {
        return mode.has(SqlMode.Choice.MYSQL_SPELLING) ? "`" + name.replace("`", "``") + "`" : Name.quote(name);
    }

    public StoredSql withText(String other) {
        return new StoredSql(other, mode);
    }

    @Override
    public String toString() {
        return text;
    }
}
