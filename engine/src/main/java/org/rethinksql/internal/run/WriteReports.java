package org.rethinksql.internal.run;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.write.InsertIds;
import org.rethinksql.internal.write.WriteSummary;

/** Tells the session what a change has done, and gives its count and its keys as MySQL and Connector/J would where those apply. */
final class WriteReports {
    private WriteReports() {}

    /** Notes the inserted ids and the skipped rows of the statement that has just written. */
    static void note(SessionState session) {
        for (WriteSummary summary : session.writer().summaries()) {
            session.values().inserted(summary.table(), summary.firstGenerated(), summary.lastInserted());
            summary.ignored().forEach(error -> session.values().ignored(error));
        }
    }

    static Outcome of(Outcome outcome, BoundChange change, SessionState session, RunOptions options) {
        note(session);
        if (!(outcome instanceof Outcome.Count count)) {
            return outcome;
        }
        boolean mysql = session.mode().has(SqlMode.Choice.MYSQL_STATEMENTS);
        List<WriteSummary> summaries = session.writer().summaries();
        long rows = !summaries.isEmpty()
                        && (mysql || (change.conflict() == null && change.onViolation() != Statement.OnViolation.FAIL))
                ? summaries.stream().mapToLong(WriteSummary::affected).sum()
                : count.rows();
        boolean choosesKeys = mysql && options.keyColumns() != null && !summaries.isEmpty();
        return new Outcome.Count(
                rows,
                choosesKeys
                        ? keys(
                                count.keys(),
                                change,
                                summaries.get(0),
                                session.values().givenInsertId())
                        : count.keys());
    }

    /** MySQL reports one id: the first that was generated, else that of LAST_INSERT_ID(value), else that of the last row written. */
    private static Outcome.@Nullable Rows keys(
            Outcome.@Nullable Rows ofEachRow, BoundChange change, WriteSummary summary, @Nullable Long given) {
        Long id = summary.firstGenerated() == null ? given : summary.firstGenerated();
        if (change.document() == null
                && change.conflict() == null
                && (given == null || summary.firstGenerated() != null)) {
            return ofEachRow;
        }
        Map<String, @Nullable Object> last =
                summary.lastUpdated() == null ? summary.lastInserted() : summary.lastUpdated();
        id = id == null && last != null ? InsertIds.identity(summary.table(), last) : id;
        return id == null || id == 0
                ? null
                : new Outcome.Rows(
                        List.of(new ResultColumn(
                                "GENERATED_KEY",
                                SqlType.BIGINT,
                                false,
                                summary.table(),
                                InsertIds.identityColumn(summary.table()))),
                        Cursor.of(List.<@Nullable Object[]>of(new Object[] {id})));
    }

    /** Says why IGNORE has not let an error pass. */
    static SqlError explained(SqlError error, BoundChange change) {
        boolean ofValue = error.state().code().startsWith("22")
                || error.state() == SqlState.NOT_NULL_VIOLATION
                || error.state() == SqlState.NO_DEFAULT;
        if (change.onViolation() != Statement.OnViolation.IGNORE
                || !(ofValue || error.state().code().startsWith("23"))) {
            return error;
        }
        return error.reportedAs(
                error.code(),
                error.vendorCode(),
                error.reason()
                        + (ofValue
                                ? ". IGNORE is not supported for a value that MySQL would adjust"
                                : ". IGNORE is not supported for this error beside ON DUPLICATE KEY UPDATE"));
    }
}
