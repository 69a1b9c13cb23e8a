package org.rethinksql.internal.catalog.pg;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.function.CatalogAccess;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;

/** The entry to this package: the tables of {@code pg_catalog}, and the answers of its functions. */
public final class PgCatalog {
    public static final String NAME = "pg_catalog";
    static final long ASSUMED_ROWS = 100;

    private PgCatalog() {}

    public static boolean has(String table) {
        return PgTable.named(table) != null;
    }

    /** A table whose rows are computed each time that they are read. */
    public static TableSchema table(Name name, CatalogSource source) {
        List<String> names = Lists.map(List.of(PgTable.values()), PgTable::tableName);
        PgTable table = PgTable.named(Objects.requireNonNullElse(name.find(names, Function.identity()), ""));
        if (table == null) {
            throw new SqlError(
                            SqlState.UNKNOWN_TABLE,
                            "There is no table " + name + " in " + NAME + Suggestions.nearest(name.text(), names))
                    .at(name.position());
        }
        return table.schema(() -> new PgObjects(source));
    }

    /** For one statement, which reads the objects at most once. */
    public static CatalogAccess access(CatalogSource source) {
        return new CatalogAccess() {
            private @Nullable Lookups lookups;

            @Override
            public Lookups objects() {
                if (lookups == null) {
                    lookups = new Lookups(new PgObjects(source));
                }
                return lookups;
            }
        };
    }
}
