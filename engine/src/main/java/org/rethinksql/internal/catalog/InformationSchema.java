package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;

/** The tables of {@code information_schema}, whose rows are made from the catalog when they are read. */
public final class InformationSchema {
    public static final String NAME = "information_schema";

    /** A name such as {@code columns OF db.t} limits a listing to one table or database. SHOW and DESCRIBE use this. In {@code .t}, the search path finds the table. */
    private static final String OF = " OF ";

    private static final long ASSUMED_ROWS = 100;

    private final ServerCatalog catalog;
    private final String current;

    /** {@code current} is the session's database. */
    InformationSchema(ServerCatalog catalog, String current) {
        this.current = current;
        this.catalog = catalog;
    }

    List<TableSchema> tables(Predicate<String> wanted) {
        return Arrays.stream(InformationTable.values())
                .filter(listing -> wanted.test(listing.tableName()))
                .sorted(Comparator.comparing(InformationTable::tableName))
                .map(this::whole)
                .toList();
    }

    TableSchema table(Name name) {
        int split = name.text().indexOf(OF);
        String wanted = split < 0 ? name.text() : name.text().substring(0, split);
        for (InformationTable listing : InformationTable.values()) {
            // Clients quote these names in either case.
            if (listing.tableName().equalsIgnoreCase(wanted)) {
                return split < 0
                        ? whole(listing)
                        : narrowed(listing, name.text().substring(split + OF.length()));
            }
        }
        List<String> names = Arrays.stream(InformationTable.values())
                .map(InformationTable::tableName)
                .toList();
        String message = "There is no table " + name + " in " + NAME + Suggestions.nearest(wanted, names);
        throw new SqlError(SqlState.UNKNOWN_TABLE, message).at(name.position());
    }

    private TableSchema whole(InformationTable listing) {
        return schema(listing, () -> {
            List<@Nullable Object[]> rows = new ArrayList<>();
            for (String database : catalog.databases()) {
                try {
                    rows.addAll(listing.ofDatabase(catalog, database, current));
                } catch (SqlError e) {
                    if (e.state() != SqlState.UNKNOWN_DATABASE && e.state() != SqlState.PERMISSION_DENIED) {
                        throw e;
                    }
                }
            }
            return rows;
        });
    }

    private TableSchema narrowed(InformationTable listing, String scope) {
        TokenCursor in = new TokenCursor(Lexer.tokenize(scope));
        String database = null;
        if (!in.at(".")) {
            Name written = withoutPosition(in.name());
            database = written.text().equals(catalog.searchPath().schemaName(current, current))
                    ? current
                    : catalog.database(written);
        }
        if (database != null && !in.at(".")) {
            String exact = database;
            return schema(listing, () -> listing.ofDatabase(catalog, exact, current));
        }
        in.expect(".");
        TableSchema table = catalog.table(
                current, new QualifiedName(database == null ? null : Name.exact(database), withoutPosition(in.name())));
        return schema(listing, () -> listing.ofTable(catalog, table, current));
    }

    private static Name withoutPosition(Name name) {
        return new Name(name.text(), name.quoted(), null);
    }

    private TableSchema schema(InformationTable listing, Supplier<List<@Nullable Object[]>> rows) {
        return new TableSchema(
                new TableName(NAME, listing.tableName()),
                new Origin.Computed(rows),
                listing.columns(catalog.variables().mode()),
                "",
                List.of(),
                List.of(),
                List.of(),
                ASSUMED_ROWS,
                null);
    }
}
