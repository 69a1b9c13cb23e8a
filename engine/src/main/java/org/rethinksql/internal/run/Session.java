package org.rethinksql.internal.run;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.plan.PlanStatistics;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.write.Transaction;
import org.rethinksql.translator.Language;

/** A connection's state and its way to run SQL. Only {@link #cancel} may be called from another thread. */
public interface Session extends AutoCloseable {
    /** Parses one statement. Names are resolved at each execution. */
    Prepared prepare(String sql);

    String database();

    void useDatabase(String database);

    void setReadOnly(boolean readOnly);

    /** Plans later statements with these statistics in place of measured ones. Tests reach any plan this way. */
    void setStatistics(PlanStatistics statistics);

    /** The connection's transaction state. */
    Transaction transaction();

    /** Makes the statement under way, or its open result, throw {@code reason}. */
    void cancel(SqlError reason);

    @Override
    void close();

    /** A parsed statement. */
    interface Prepared {
        int parameterCount();

        /** Whether an execution gives rows rather than a count. */
        boolean returnsRows();

        /** What an execution would take and return. Changes nothing. */
        Description describe();

        /** The ReQL that an execution would send. */
        String nativeSql(Language language);

        Outcome execute(List<TypedValue> parameters, Request request);

        /**
         * Runs the statement once for each list, in bulk where it can, reporting each outcome in order. A failure is
         * thrown after the outcomes of all that came before it.
         */
        void executeBatch(List<List<TypedValue>> batch, Request request, Consumer<Outcome> outcomes);
    }

    /** The types of a statement's parameters, and its columns, of which a statement with no result has none. */
    record Description(List<SqlType> parameters, List<ResultColumn> columns) {}

    /**
     * What the caller asks of one execution.
     *
     * @param maxRows the most rows wanted, or 0 for all
     * @param keyColumns the columns of written rows to report: null for none, empty for the generated and key columns
     */
    record Request(long maxRows, @Nullable List<String> keyColumns, Consumer<String> warnings) {}

    sealed interface Outcome {}

    /** A result. Each value has the Java class that its column's {@link Kind} names. */
    record Rows(List<ResultColumn> columns, Cursor<@Nullable Object[]> cursor) implements Outcome {}

    /** The rows that a statement matched, and the keys that were asked for. */
    record Count(long rows, @Nullable Rows keys) implements Outcome {}
}
