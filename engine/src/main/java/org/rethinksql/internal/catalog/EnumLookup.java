package org.rethinksql.internal.catalog;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Lists;

/** Finds an enum by its name. */
public final class EnumLookup {
    private EnumLookup() {}

    public record Found(String database, EnumType type) {}

    /** A name with no schema is looked for along the search path, and then in the current database. */
    public static @Nullable Found find(ServerCatalog catalog, String current, QualifiedName name) {
        Name schema = name.database();
        List<String> databases;
        if (schema == null) {
            databases = Lists.concat(catalog.searchPath().listed(current), List.of(current));
        } else {
            // A stored default says "public" in a session of any mode.
            databases = List.of(schema.text().equals("public") ? current : catalog.database(schema));
        }
        for (Function<String, Snapshot> read :
                List.<Function<String, Snapshot>>of(catalog.snapshots()::recent, catalog.snapshots()::reread)) {
            for (String database : databases) {
                EnumType type = database.equals(InformationSchema.NAME)
                        ? null
                        : name.name().find(read.apply(database).declarations().enumTypes(), EnumType::name);
                if (type != null) {
                    return new Found(database, type);
                }
            }
        }
        return null;
    }
}
