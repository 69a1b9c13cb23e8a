package org.rethinksql.internal.catalog.ddl;

import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableName;

/** Validates new names. It refuses those that RethinkDB cannot store or that the driver reserves. */
final class Names {
    static final int MAX_SEQUENCE_BYTES = 100;

    private static final Pattern TABLE_OR_DATABASE = Pattern.compile("[A-Za-z0-9_-]+");

    private Names() {}

    /** The name of a new table or database. */
    static String stored(Name name, String kind) {
        if (!TABLE_OR_DATABASE.matcher(name.text()).matches()) {
            throw refusal(name, kind, "RethinkDB allows only the letters A to Z, digits, _ and -");
        }
        return any(name, kind);
    }

    /** A temporary table is not on the server, and so can have any name. */
    static String table(String database, Name name) {
        return database.equals(TableName.TEMPORARY) ? any(name, "table") : stored(name, "table");
    }

    static String sequence(Name name) {
        if (name.text().getBytes(StandardCharsets.UTF_8).length > MAX_SEQUENCE_BYTES) {
            throw refusal(name, "sequence", "it is longer than " + MAX_SEQUENCE_BYTES + " bytes");
        }
        return any(name, "sequence");
    }

    static String any(Name name, String kind) {
        if (name.text().isEmpty() || name.text().indexOf('\0') >= 0) {
            throw refusal(name, kind, "it is empty or holds a NUL");
        } else if (name.text().startsWith(Inference.RESERVED_PREFIX)
                || name.text().equals("$reql_type$")) {
            throw refusal(name, kind, "it is reserved");
        }
        return name.text();
    }

    static SqlError refusal(Name name, String kind, String reason) {
        return DdlContext.error(SqlState.INVALID_NAME, name + " cannot be the name of a " + kind + ": " + reason, name);
    }
}
