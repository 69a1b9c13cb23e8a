package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.LockedRead;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;

/** The changes of a statement that has several, as in a WITH that changes data. They are checked together. */
final class StatementParts implements TableWriter.Parts {
    private record Part(StatementEdits edits, List<Change> own) {}

    private final PendingWrites pendingWrites;
    private final RowLocks locks;
    private final RelatedConstraints constraints;
    private final BiFunction<TableSchema, @Nullable ConflictHandling, StatementEdits> begin;
    private final Runnable checkCancelled;
    private final List<Part> parts = new ArrayList<>();

    StatementParts(
            PendingWrites pendingWrites,
            RowLocks locks,
            RelatedConstraints constraints,
            BiFunction<TableSchema, @Nullable ConflictHandling, StatementEdits> begin,
            Runnable checkCancelled) {
        this.pendingWrites = pendingWrites;
        this.locks = locks;
        this.constraints = constraints;
        this.begin = begin;
        this.checkCancelled = checkCancelled;
    }

    @Override
    public List<Map<String, @Nullable Object>> apply(
            TableSchema table, Cursor<RowEdit> edits, @Nullable ConflictHandling handling) {
        try (StatementEdits statement = begin.apply(table, handling)) {
            statement.read(edits, checkCancelled);
            List<Change> own = statement.stage(pendingWrites, constraints);
            parts.add(new Part(statement, own));
            return Lists.map(own, Change::latest);
        }
    }

    @Override
    public void begin(LockedRead read, boolean mayLock) {
        if (mayLock) {
            locks.lockTable(read);
        }
        read.begin(() -> locks.lockedKeys(read));
    }

    @Override
    public void lock(LockedRead read) {
        locks.lock(read, pendingWrites.changes());
    }

    /** Follows the cascades, checks the constraints, and returns the parts' own changes. */
    List<Change> finish() {
        List<Change> all = new ArrayList<>();
        parts.forEach(part -> all.addAll(part.edits().cascade(part.own(), pendingWrites, constraints)));
        new IntegrityChecks(constraints, all).checkStatement(pendingWrites);
        parts.forEach(part -> part.edits().reserveGivenIdentities());
        return parts.stream().flatMap(part -> part.own().stream()).toList();
    }

    List<WriteSummary> summaries() {
        return Lists.map(parts, part -> part.edits().summary(part.own().size()));
    }
}
