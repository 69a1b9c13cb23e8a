package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.ListingScopes;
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
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** The tables of {@code information_schema}, whose rows are made from the catalog when they are read. */
public final class InformationSchema {
    public static final String NAME = "information_schema";

    /** A name such as {@code columns OF db.t} limits a listing to one table or database. SHOW and DESCRIBE use this. In {@code .t}, the search path finds the table. */
    private static final String OF = " OF ";

    private static final List<String> SCHEMA_COLUMNS =
            List.of("table_schema", "constraint_schema", "schema_name", "sequence_schema");

    private static final long ASSUMED_ROWS = 100;

    private final ServerCatalog catalog;
    private final String current;

    /** {@code current} is the session's database. */
    InformationSchema(ServerCatalog catalog, String current) {
        this.current = current;
        this.catalog = catalog;
    }

    List<TableSchema> tables(Predicate<String> wanted) {
        return listings().stream()
                .filter(listing -> wanted.test(listing.tableName()))
                .sorted(Comparator.comparing(SystemListing::tableName))
                .map(listing -> whole(listing, Map.of()))
                .toList();
    }

    private List<SystemListing> listings() {
        return catalog.variables().mode().has(SqlMode.Choice.MYSQL_STATEMENTS)
                ? Stream.<SystemListing>concat(
                                Stream.of(MySqlInformationTable.values()), Stream.of(InformationTable.SEQUENCES))
                        .toList()
                : List.of(InformationTable.values());
    }

    TableSchema table(Name name) {
        TableSchema shown = MySqlShow.table(catalog, current, name);
        if (shown != null) {
            return shown;
        }
        String[] scoped = name.text().split(OF, 2);
        if (scoped.length == 2) {
            return narrowed(named(scoped[0], List.of(InformationTable.values()), name), scoped[1]);
        }
        String[] limited = name.text().split(ListingScopes.WHERE, 2);
        Map<String, String> values = new HashMap<>();
        for (String pair : limited.length == 2 ? limited[1].split(" ", -1) : new String[0]) {
            String[] parts = pair.split("=", 2);
            values.put(parts[0], parts[parts.length - 1]);
        }
        return whole(named(limited[0], listings(), name), values);
    }

    private static <L extends SystemListing> L named(String wanted, List<L> listings, Name written) {
        for (L listing : listings) {
            // Clients quote these names in either case.
            if (listing.tableName().equalsIgnoreCase(wanted)) {
                return listing;
            }
        }
        String message = "There is no table " + Name.quote(wanted) + " in " + NAME
                + Suggestions.nearest(wanted, Lists.map(listings, SystemListing::tableName));
        throw new SqlError(SqlState.UNKNOWN_TABLE, message).at(written.position());
    }

    /** {@code values} are what the query demands of some columns. Rows that differ in more than case may be left out. */
    private TableSchema whole(SystemListing listing, Map<String, String> values) {
        List<String> columns = Lists.map(
                listing.columns(catalog.variables().mode()),
                column -> column.name().toLowerCase(Locale.ROOT));
        String schema = SCHEMA_COLUMNS.stream()
                .filter(columns::contains)
                .map(values::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        String table = columns.contains("table_name") && listing.namesItsTable() ? values.get("table_name") : null;
        return schema(listing, () -> {
            List<@Nullable Object[]> rows = new ArrayList<>(listing.ofServer());
            for (String database : catalog.databases()) {
                try {
                    if (schema == null
                            || schema.equalsIgnoreCase(catalog.searchPath().schemaName(database, current))) {
                        // A child table's name begins with its parent's.
                        rows.addAll(listing.ofDatabase(
                                catalog,
                                database,
                                current,
                                name -> table == null || table.regionMatches(true, 0, name, 0, name.length())));
                    }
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
            return schema(listing, () -> listing.ofDatabase(catalog, exact, current, name -> true));
        }
        in.expect(".");
        TableSchema table = catalog.table(
                current, new QualifiedName(database == null ? null : Name.exact(database), withoutPosition(in.name())));
        return schema(listing, () -> listing.ofTable(catalog, table, current));
    }

    private static Name withoutPosition(Name name) {
        return new Name(name.text(), name.quoted(), null);
    }

    private TableSchema schema(SystemListing listing, Supplier<List<@Nullable Object[]>> rows) {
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
