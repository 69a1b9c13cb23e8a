package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/**
 * Makes the meaning of a name independent of which fields the sample saw.
 *
 * <p>Searching for a field reads the whole table. So a search runs only if a missed field would change the answer, and
 * not if it could only make the statement invalid.
 */
final class UnsampledFields {
    /** A table this small is read whole by the default sample, even if the server's estimate is low by half. */
    private static final long READ_WHOLE = 500;

    private final Binder binder;
    private final Map<TableName, List<ColumnSchema>> found = new HashMap<>();
    private final Map<Candidate, TableSchema> candidates = new LinkedHashMap<>();
    private @Nullable Candidate assumed;

    UnsampledFields(Binder binder) {
        this.binder = binder;
    }

    /** A field that, if the table had it, would take precedence over a select-list alias of the same name. */
    private record Candidate(TableName table, Name name) {}

    /** Thrown when a search finds another column, so that binding starts again with it. */
    private static final class ColumnFound extends RuntimeException {
        private static final long serialVersionUID = 1;

        ColumnFound() {
            super(null, null, false, false);
        }
    }

    static boolean isSampled(TableSchema table) {
        return table.origin() instanceof Origin.Inferred || table.origin() instanceof Origin.Child;
    }

    /** Binds a statement again and again, until no search finds another column. */
    <T> T bindUntilStable(Supplier<T> attempt) {
        while (true) {
            try {
                return checkingAliases(attempt);
            } catch (ColumnFound again) {
                binder.warnings().clear();
            }
        }
    }

    private <T> T checkingAliases(Supplier<T> attempt) {
        candidates.clear();
        T bound;
        try {
            bound = attempt.get();
        } catch (SqlError e) {
            searchForCandidates(attempt);
            throw e;
        }
        searchForCandidates(attempt);
        return bound;
    }

    private void searchForCandidates(Supplier<?> attempt) {
        new LinkedHashMap<>(candidates).forEach((candidate, table) -> {
            if (isValidWith(candidate, attempt)) {
                search(List.of(table), candidate.name());
            }
        });
    }

    /**
     * Whether the statement would be valid if the table had the field. A typical {@code GROUP BY alias} would not,
     * because the aliased item would be ungrouped, and so it needs no search.
     */
    private boolean isValidWith(Candidate candidate, Supplier<?> attempt) {
        List<String> warnings = List.copyOf(binder.warnings());
        assumed = candidate;
        try {
            return attempt.get() != null;
        } catch (SqlError e) {
            // Only an error of class 42 shows that the statement is invalid.
            return !e.state().code().startsWith("42");
        } finally {
            assumed = null;
            binder.warnings().retainAll(warnings);
        }
    }

    /** The table with the columns that have been found since it was described. */
    TableSchema completed(TableSchema table) {
        List<ColumnSchema> missed =
                Lists.filter(found.getOrDefault(table.name(), List.of()), column -> !has(table, column));
        if (assumed != null && assumed.table().equals(table.name())) {
            String name = assumed.name().text();
            missed.add(ColumnSchema.of(name, SqlType.MIXED, List.of(name)));
        }
        return missed.isEmpty()
                ? table
                : new TableSchema(
                        table.name(),
                        table.origin(),
                        Lists.concat(table.columns(), missed),
                        table.keyField(),
                        table.primaryKey(),
                        table.indexes(),
                        table.constraints(),
                        table.estimatedRows(),
                        table.comment());
    }

    /** Searches the tables for a field that the sample missed, and throws {@link ColumnFound} if one has it. */
    void search(List<TableSchema> tables, Name name) {
        for (TableSchema table : tables) {
            ColumnSchema column = binder.context().catalog().findMissedColumn(table, name);
            if (column != null && !has(table, column)) {
                found.computeIfAbsent(table.name(), key -> new ArrayList<>()).add(column);
                throw new ColumnFound();
            }
        }
    }

    /** Notes that a name was read as an alias, since these sampled tables are not known to have such a column. */
    void readAsAlias(List<TableSchema> tables, Name name) {
        if (binder.context().catalog().knowsColumns()) {
            Name anywhere = new Name(name.text(), name.quoted(), null);
            tables.forEach(table -> candidates.put(new Candidate(table.name(), anywhere), table));
        }
    }

    /**
     * Warns that a name matched only by ignoring case. That is too common to search for the exact spelling each time.
     */
    void readAs(List<TableSchema> tables, Name name, String match) {
        if (!name.text().equals(match) && !name.written().equals(match)) {
            warn(
                    tables,
                    "The name " + name + " was read as " + Name.quote(match)
                            + ". Double quotes would find a field of exactly this spelling that sampling missed");
        }
    }

    /** Adds a warning, unless sampling has seen all of these tables. */
    void warn(List<TableSchema> tables, String warning) {
        if (tables.stream().anyMatch(table -> table.estimatedRows() > READ_WHOLE)) {
            binder.warnings().add(warning);
        }
    }

    private static boolean has(TableSchema table, ColumnSchema column) {
        return table.columns().stream()
                .anyMatch(known ->
                        known.path().equals(column.path()) && known.name().equals(column.name()));
    }
}
