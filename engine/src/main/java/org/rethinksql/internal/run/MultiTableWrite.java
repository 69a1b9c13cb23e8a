package org.rethinksql.internal.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.local.LocalStage;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.write.RowEdit;

/** Runs a change of several tables. Its rows are read once, and all its parts succeed or fail as one. */
final class MultiTableWrite {
    private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 4;

    private MultiTableWrite() {}

    /** Returns the number of rows that it matched in all its tables. */
    static long run(BoundChange plan, Attempt attempt) {
        if (!attempt.binder.lockedReads().isEmpty()) {
            throw SqlError.unsupported("FOR UPDATE in a change of several tables");
        }
        List<BoundChange> parts = Lists.concat(List.of(plan), plan.others());
        return attempt.session.writer().together(writer -> {
            try (LocalStage stage = attempt.stage(parts)) {
                List<@Nullable Object[]> rows = read(stage.open(plan.rows()));
                Map<TableName, Set<Object>> changed = new HashMap<>();
                long count = 0;
                for (BoundChange part : parts) {
                    Set<Object> earlier = changed.computeIfAbsent(part.table().name(), name -> new HashSet<>());
                    boolean updates = part.actions().get(0).verb() == Statement.Verb.UPDATE;
                    RowEdits edits = new RowEdits(part, stage, updates ? Set.of() : earlier);
                    List<RowEdit> own = edits.open(() -> Cursor.of(rows)).toList();
                    if (!Collections.disjoint(earlier, edits.reached())) {
                        throw SqlError.unsupported("An UPDATE that reaches one row of "
                                + part.table().name() + " under two names");
                    }
                    earlier.addAll(edits.reached());
                    count += writer.apply(part.table(), Cursor.of(own), edits.upsert())
                            .size();
                }
                return count;
            }
        });
    }

    private static List<@Nullable Object[]> read(Cursor<@Nullable Object[]> cursor) {
        List<@Nullable Object[]> rows = new ArrayList<>();
        long[] bytes = {0};
        cursor.drain(row -> {
            bytes[0] += HeapSize.of(row);
            if (bytes[0] > MOST_BYTES) {
                throw new SqlError(
                        SqlState.LIMIT_EXCEEDED,
                        "A change of several tables can read at most " + (MOST_BYTES >> 20)
                                + " MB (a quarter of the heap). This statement has changed nothing");
            }
            rows.add(row);
        });
        return rows;
    }
}
