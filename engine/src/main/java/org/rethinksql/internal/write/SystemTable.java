package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.CatalogTable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableName;

/** The table in each database where the driver keeps its own records. */
final class SystemTable {
    /** The version of the sequences that this release writes. */
    static final int FORMAT = 1;

    private SystemTable() {}

    static TableName in(String database) {
        return new TableName(database, CatalogTable.NAME);
    }

    static Term get(String database, String kind, String name) {
        return WriteQueries.table(in(database)).call(TermType.GET, List.of(kind, name));
    }

    static void requireKnownFormat(Map<String, @Nullable Object> record, String what) {
        requireFormat(record, FORMAT, what);
    }

    static void requireFormat(Map<String, @Nullable Object> record, int newest, String what) {
        double format = Datums.number(record.get("format"));
        if (format > newest) {
            throw new SqlError(
                    SqlState.NEWER_FORMAT,
                    what + " has format " + (long) format + ", and this release of rethinksql reads format " + newest
                            + ". Upgrade the driver");
        }
    }
}
