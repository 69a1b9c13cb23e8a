package org.rethinksql.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.bind.BoundCompound;
import org.rethinksql.internal.bind.BoundQuery;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.local.LocalStage;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.write.TableWriter;

/**
 * Runs a statement whose changes and result must succeed or fail as one: one whose WITH changes rows, one that locks what it reads, or one whose
 * RETURNING must be computed before its rows are stored.
 *
 * <p>The changes are buffered, so every part reads the tables as they were before the statement. The whole result is in
 * memory before the first write is sent.
 */
final class CompoundWrite {
    private static final long MOST_RESULT_BYTES = Runtime.getRuntime().maxMemory() / 4;

    private final Attempt attempt;
    private final BoundCompound plan;
    private final RunOptions options;

    /** For each table, the keys of the rows that the parts so far have changed. */
    private final Map<TableName, Set<Object>> changed = new HashMap<>();

    private CompoundWrite(BoundCompound plan, Attempt attempt, RunOptions options) {
        this.attempt = attempt;
        this.plan = plan;
        this.options = options;
    }

    /** Binds and plans a statement whose WITH changes rows. */
    static BoundCompound plan(Statement statement, Attempt attempt, long maxRows) {
        BoundCompound bound = attempt.binder.compound(statement);
        attempt.refuseIfPushdownRequired("WITH", "only the client can make several changes as one");
        BoundQuery query = bound.query();
        BoundChange change = bound.change();
        if (query != null && Trees.isLive(query.rel())) {
            throw SqlError.unsupported("CHANGES, which never ends, after a WITH that changes data");
        }
        UnaryOperator<List<BoundCompound.Part>> planned = parts ->
                Lists.map(parts, part -> new BoundCompound.Part(part.handle(), attempt.planner.plan(part.change())));
        return new BoundCompound(
                planned.apply(bound.before()),
                query == null ? null : query.with(attempt.planner.plan(Queries.limited(query.rel(), maxRows))),
                change == null ? null : attempt.planner.plan(change),
                planned.apply(bound.after()));
    }

    static Outcome run(BoundCompound plan, Attempt attempt, RunOptions options) {
        return attempt.session.writer().together(writer -> new CompoundWrite(plan, attempt, options).run(writer));
    }

    private Outcome run(TableWriter.Parts writer) {
        attempt.binder.lockedReads().forEach(read -> writer.begin(read, attempt.session.mayLockRows()));
        List<BoundChange> changes =
                new ArrayList<>(Lists.map(Lists.concat(plan.before(), plan.after()), BoundCompound.Part::change));
        if (plan.change() != null) {
            changes.add(plan.change());
        }
        try (LocalStage stage = attempt.stage(changes)) {
            plan.before().forEach(part -> run(part, writer, stage));
            BoundQuery query = plan.query();
            Outcome outcome = query != null
                    ? result(query, writer, stage)
                    : result(Objects.requireNonNull(plan.change()), writer, stage);
            plan.after().forEach(part -> run(part, writer, stage));
            return outcome;
        }
    }

    private void run(BoundCompound.Part part, TableWriter.Parts writer, LocalStage stage) {
        stage.provide(part.handle(), apply(part.change(), writer, stage).returned());
    }

    private record Applied(List<Map<String, @Nullable Object>> documents, List<@Nullable Object[]> returned) {}

    private Applied apply(BoundChange change, TableWriter.Parts writer, LocalStage stage) {
        Set<Object> keys = changed.computeIfAbsent(change.table().name(), name -> new HashSet<>());
        RowEdits edits = new RowEdits(change, stage, keys);
        List<Map<String, @Nullable Object>> written =
                writer.apply(change.table(), locking(edits.open(), writer), edits.upsert());
        keys.addAll(edits.keys(written));
        return new Applied(written, change.returning() == null ? List.of() : edits.returned(written));
    }

    private Outcome result(BoundChange change, TableWriter.Parts writer, LocalStage stage) {
        List<String> keyColumns = options.keyColumns();
        GeneratedKeys keys = keyColumns == null ? null : new GeneratedKeys(change.table(), keyColumns);
        Applied applied = apply(change, writer, stage);
        BoundChange.Returning returning = change.returning();
        if (returning != null) {
            return buffered(Changes.rows(returning, applied.returned(), options, attempt));
        }
        return new Outcome.Count(
                applied.documents().size(), keys == null ? null : buffered(keys.of(applied.documents())));
    }

    /** Locks the rows of FOR UPDATE once a read has ended, and so before the change that it feeds locks its own. */
    private <T> Cursor<T> locking(Cursor<T> rows, TableWriter.Parts writer) {
        return Cursor.from(
                () -> {
                    T row = rows.next();
                    if (row == null && !attempt.binder.lockedReads().isEmpty() && attempt.session.mayLockRows()) {
                        attempt.binder.lockedReads().forEach(writer::lock);
                    }
                    return row;
                },
                rows::close);
    }

    /** Notes the documents that follow a row's columns. */
    private static @Nullable Object[] withoutDocuments(@Nullable Object[] row, BoundQuery query) {
        int width = query.columns().size();
        for (int i = 0; i < query.watched().size(); i++) {
            query.watched().get(i).add(row[width + i]);
        }
        return row.length == width ? row : Arrays.copyOf(row, width);
    }

    private Outcome result(BoundQuery query, TableWriter.Parts writer, LocalStage stage) {
        ShownValues shown = new ShownValues(
                query.columns(),
                Lists.map(query.rel().outputs(), Slot::type),
                attempt.session,
                options.warnings(),
                attempt.binder.tables());
        return buffered(new Outcome.Rows(
                query.columns(),
                shown.of(locking(stage.open(query.rel()).map(row -> withoutDocuments(row, query)), writer))));
    }

    static Outcome.Rows buffered(Outcome.Rows result) {
        List<@Nullable Object[]> rows = new ArrayList<>();
        long[] bytes = {0};
        result.cursor().drain(row -> {
            bytes[0] += HeapSize.of(row);
            if (bytes[0] > MOST_RESULT_BYTES) {
                throw new SqlError(
                        SqlState.LIMIT_EXCEEDED,
                        "The result of a statement that changes data, takes locks or assigns variables can have at most "
                                + (MOST_RESULT_BYTES >> 20)
                                + " MB (a quarter of the heap). This statement has changed nothing");
            }
            rows.add(row);
        });
        return new Outcome.Rows(result.columns(), Cursor.of(rows));
    }
}
