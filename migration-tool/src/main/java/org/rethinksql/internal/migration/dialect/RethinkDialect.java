package org.rethinksql.internal.migration.dialect;

import java.util.Locale;
import java.util.Map;
import org.rethinksql.internal.access.DocumentSource;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.PseudoTypes;
import org.rethinksql.internal.value.SqlType;

/** Our own driver's SQL, which has every type that a mapping can name. */
final class RethinkDialect extends Dialect {
    @Override
    public String name() {
        return "RethinkDB";
    }

    @Override
    public Map<String, String> connectOptions(String url, boolean readOnly) {
        // In that mode, a name in double quotes would be a string.
        if (url.matches("(?i).*[?&]mode=mysql(&.*)?")) {
            throw new Failure("A copy writes its own SQL. Leave mode=mysql out of its RethinkDB URL");
        }
        return url.toLowerCase(Locale.ROOT).contains("timezone=") ? Map.of() : Map.of("timeZone", "UTC");
    }

    @Override
    public boolean hasIntervals() {
        return true;
    }

    @Override
    public boolean hasArrays() {
        return true;
    }

    @Override
    public int maxNameLength() {
        return 120;
    }

    @Override
    public String legalName(String name, boolean column) {
        return column ? super.legalName(name, true) : name.replaceAll("[^A-Za-z0-9_-]", "_");
    }

    @Override
    public boolean isReserved(String name, boolean column) {
        return name.equals(PseudoTypes.FIELD) || name.startsWith(DocumentSource.RESERVED_PREFIX);
    }

    /** Asks for microseconds, because a timestamp with no precision would keep only milliseconds. */
    @Override
    public SqlType storable(SqlType wanted, boolean keyed) {
        boolean timestamp = wanted.kind() == Kind.TIMESTAMP || wanted.kind() == Kind.TIMESTAMPTZ;
        return timestamp && wanted.precision() == SqlType.ANY ? new SqlType(wanted.kind(), 6, SqlType.ANY) : wanted;
    }

    @Override
    public String typeName(SqlType type, boolean keyed) {
        return type.toString();
    }

    @Override
    public String dropIndex(String table, Table.Index index) {
        return super.dropIndex(table, index) + " ON " + quote(table);
    }
}
