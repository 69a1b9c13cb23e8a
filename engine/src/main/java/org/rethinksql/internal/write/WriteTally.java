package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.TypedValue;

/** Gathers the {@link WriteSummary} of one change. */
final class WriteTally {
    private static final int MOST_ERRORS = 64;

    private final TableSchema table;
    private final @Nullable ColumnSchema identity;
    private final boolean mayDropRows;
    private final Set<Long> generated = new HashSet<>();
    private final List<SqlError> ignored = new ArrayList<>();
    private @Nullable Long firstGenerated;
    private @Nullable Map<String, @Nullable Object> lastInserted;
    private @Nullable Map<String, @Nullable Object> lastUpdated;
    private long affected;

    /** With {@code mayDropRows}, a new document counts only once it is {@link #stored}. */
    WriteTally(TableSchema table, boolean mayDropRows) {
        this.table = table;
        this.identity = InsertIds.identityColumn(table);
        this.mayDropRows = mayDropRows;
    }

    void created(Map<ColumnSchema, TypedValue> given, Map<String, @Nullable Object> document) {
        Long id = identity == null || firstGenerated != null ? null : InsertIds.generated(identity, given, document);
        if (!mayDropRows) {
            firstGenerated = id == null ? firstGenerated : id;
            lastInserted = document;
        } else if (id != null) {
            generated.add(id);
        }
    }

    /** Notes the changes that the handling of conflicts has left. */
    void stored(List<Change> changes, boolean upserts) {
        for (Change change : changes) {
            if (change.before() == null) {
                Long id = InsertIds.identity(table, change.latest());
                firstGenerated = firstGenerated == null && generated.contains(id) ? id : firstGenerated;
                lastInserted = change.after();
            } else if (upserts && change.writes()) {
                lastUpdated = change.after();
                affected++;
            }
        }
    }

    void count(long rows) {
        affected += rows;
    }

    void ignored(SqlError error) {
        if (ignored.size() < MOST_ERRORS) {
            ignored.add(error);
        }
    }

    /** {@code rows} is the number of the change's own rows. */
    WriteSummary summary(long rows) {
        return new WriteSummary(table, rows + affected, firstGenerated, lastInserted, lastUpdated, ignored);
    }
}
