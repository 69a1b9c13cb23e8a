package org.rethinksql.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.write.RowEdit;

/** Runs a batch of one INSERT … VALUES as a single write. */
final class BulkInsert {
    private BulkInsert() {}

    /** Each statement's outcome, or null, with nothing written, if they must be run one by one. */
    static @Nullable List<Session.Outcome> attempt(
            Statement.Insert insert, List<List<TypedValue>> batch, Session.Request request, ServerSession session) {
        session.refuseIfReadOnly();
        try {
            List<RowEdit> edits = new ArrayList<>();
            TableSchema table = null;
            for (List<TypedValue> parameters : batch) {
                Attempt attempt = new Attempt(session, session.database(), parameters, session.strategy());
                Changes changes = new Changes(insert, attempt);
                if (table == null) {
                    if (!isIndependent(changes.change())) {
                        return null;
                    }
                    attempt.binder.warnings().forEach(request.warnings());
                }
                table = changes.change().table();
                edits.addAll(changes.literalEdits());
            }
            return write(Objects.requireNonNull(table), edits, batch.size(), request, session);
        } catch (SqlError e) {
            // One by one, the rows before the faulty one are written, and the counts show which it is.
            if (e.state().code().startsWith("22")
                    || e.state().code().startsWith("23")
                    || e.state().code().startsWith("42")
                    || e.state() == SqlState.LIMIT_EXCEEDED) {
                return null;
            }
            throw e;
        }
    }

    /** Whether no statement of the batch can tell if those before it have run. */
    private static boolean isIndependent(BoundChange change) {
        return change.literalRows()
                && change.conflict() == null
                && change.returning() == null
                && change.actions().stream()
                        .flatMap(action -> action.values().values().stream())
                        .noneMatch(Trees::hasSubquery);
    }

    private static List<Session.Outcome> write(
            TableSchema table, List<RowEdit> edits, int statements, Session.Request request, ServerSession session) {
        GeneratedKeys keys = request.keyColumns() == null ? null : new GeneratedKeys(table, request.keyColumns());
        List<Map<String, @Nullable Object>> written = new ArrayList<>();
        session.writer().apply(table, () -> Cursor.of(edits), null, keys == null ? null : written::add);
        int each = edits.size() / statements;
        return IntStream.range(0, statements)
                .<Session.Outcome>mapToObj(i -> new Session.Count(
                        each, keys == null ? null : keys.of(written.subList(i * each, (i + 1) * each))))
                .toList();
    }
}
