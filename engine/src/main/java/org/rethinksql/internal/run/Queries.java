package org.rethinksql.internal.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundCompound;
import org.rethinksql.internal.bind.BoundQuery;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.local.LocalStage;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.plan.FieldsRead;
import org.rethinksql.internal.plan.PlanText;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** Runs queries. */
final class Queries {
    private static final long READ_AHEAD_BYTES = 2L << 20;

    private Queries() {}

    /** Reads the first row before it returns, so that most failures come while the statement can still be retried. */
    static Outcome.Rows run(Query query, RunOptions options, Attempt attempt, StatementRetries retries) {
        if (!query.paging().countsAll()) {
            return runPage(query, options, attempt, retries);
        }
        if (Trees.isVolatile(attempt.binder.query(query.counted()).rel())) {
            // The rows are read once for the count, and again for the page.
            throw SqlError.unsupported("SQL_CALC_FOUND_ROWS in a query that draws or assigns values");
        }
        Cursor<@Nullable Object[]> count =
                runPage(query.counted(), options, attempt, retries).cursor();
        List<@Nullable Object[]> total = new ArrayList<>(1);
        count.drain(total::add);
        Outcome.Rows page = runPage(query, options, attempt, retries);
        // The page no longer reports its own size.
        attempt.session.setFoundRows((Long) Objects.requireNonNull(total.get(0)[0]));
        return new Outcome.Rows(page.columns(), ((CountedRows) page.cursor()).uncounted());
    }

    private static Outcome.Rows runPage(Query query, RunOptions options, Attempt attempt, StatementRetries retries) {
        BoundQuery bound = attempt.binder.query(query);
        bound.watched()
                .forEach(
                        read -> read.readsOnly(FieldsRead.by(bound, read.table().name())));
        Rel plan = attempt.planner.plan(limited(bound.rel(), options.maxRows()));
        if (!attempt.binder.lockedReads().isEmpty() || (attempt.session.locksEachQuery() && !Trees.isLive(plan))) {
            Outcome.Rows locked = (Outcome.Rows) CompoundWrite.run(
                    new BoundCompound(List.of(), bound.with(plan), null, List.of()), attempt, options);
            return new Outcome.Rows(locked.columns(), new CountedRows(locked.cursor(), attempt.session));
        }
        return run(
                bound.with(plan),
                PlanText.isGuarded(plan),
                attempt.stage(),
                attempt.session,
                options,
                retries,
                attempt.binder.tables());
    }

    static Outcome.Rows run(
            BoundQuery planned,
            boolean guarded,
            LocalStage stage,
            SessionState session,
            RunOptions options,
            StatementRetries retries,
            Collection<TableSchema> tables) {
        try {
            Cursor<@Nullable Object[]> rows = stage.open(planned.rel());

            List<SqlType> types = Lists.map(planned.rel().outputs(), Slot::type);
            boolean live = Trees.isLive(planned.rel());
            if (!live && guarded) {
                rows = readAhead(rows);
            }
            rows = new ShownValues(planned.columns(), types, session, options.warnings(), tables).of(rows);
            return new Outcome.Rows(
                    planned.columns(),
                    new CountedRows(
                            new Result(rows, !live, stage, session, error -> retries.afterFirstRow(error, tables)),
                            session),
                    live);
        } catch (RuntimeException | Error e) {
            stage.close();
            throw e;
        }
    }

    /**
     * Reads the start of a result before any of it is handed out. If a guard fails there, the statement can still be
     * retried.
     */
    private static Cursor<@Nullable Object[]> readAhead(Cursor<@Nullable Object[]> rows) {
        Deque<@Nullable Object[]> ahead = new ArrayDeque<>();
        long bytes = 0;
        while (bytes < READ_AHEAD_BYTES) {
            @Nullable Object[] row = rows.next();
            if (row == null) {
                return Cursor.from(ahead::poll, rows::close);
            }
            ahead.add(row);
            bytes += HeapSize.of(row);
        }
        return Cursor.from(() -> ahead.isEmpty() ? rows.next() : ahead.poll(), rows::close);
    }

    /** Puts the row limit below the select list, where it can make a sort a top-N or be pushed to the server. */
    static Rel limited(Rel rel, long maxRows) {
        if (maxRows == 0) {
            return rel;
        }
        return rel instanceof Rel.Project
                ? rel.mapInputs(input -> limited(input, maxRows))
                : new Rel.Limit(rel, 0, maxRows);
    }

    /**
     * A query's rows. It closes the stage at the end or on a failure, and throws that failure again at each later read.
     */
    private static final class Result implements Cursor<@Nullable Object[]> {
        private final Cursor<@Nullable Object[]> rows;
        private final LocalStage stage;
        private final SessionState session;
        private final UnaryOperator<SqlError> lateFailure;
        private @Nullable Object @Nullable [] first;
        private @Nullable RuntimeException failure;
        private boolean ended;

        Result(
                Cursor<@Nullable Object[]> rows,
                boolean readFirst,
                LocalStage stage,
                SessionState session,
                UnaryOperator<SqlError> lateFailure) {
            this.rows = rows;
            this.stage = stage;
            this.session = session;
            this.lateFailure = lateFailure;
            this.first = readFirst ? read() : null;
        }

        private @Nullable Object @Nullable [] read() {
            @Nullable Object[] row = ended ? null : rows.next();
            if (row == null) {
                close();
            }
            return row;
        }

        @Override
        public @Nullable Object @Nullable [] next() {
            @Nullable Object[] row = first;
            first = null;
            if (failure != null) {
                throw failure;
            }
            try {
                session.forgetCancel();
                return row != null ? row : read();
            } catch (RuntimeException e) {
                failure = e;
                close();
                failure = e instanceof SqlError error ? lateFailure.apply(error) : e;
                throw failure;
            }
        }

        @Override
        public void close() {
            ended = true;
            stage.close();
        }
    }
}
