package org.rethinksql.internal.jdbc;

import java.sql.BatchUpdateException;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.session.Completion;
import org.rethinksql.internal.session.Execution;
import org.rethinksql.internal.session.Session;
import org.rethinksql.internal.session.TransactionStatus;
import org.rethinksql.internal.value.Product;

/**
 * The entries of a batch, and what a failure of one does to the others.
 *
 * <p>Natively the batch stops, and the entries before stay. MySQL's driver goes on with the rest. PostgreSQL's sends
 * about 256 entries as one transaction, so a batch up to that size is undone whole.
 */
abstract class Batch {
    private static final int MOST_UNDONE = 256;

    private final JdbcStatement statement;
    private final int size;
    private final @Nullable List<String> keyColumns;
    private final UpdateResults results;
    private int failedEntry;

    Batch(JdbcStatement statement, int size, @Nullable List<String> keyColumns) {
        this.statement = statement;
        this.size = size;
        this.keyColumns = keyColumns;
        this.results = new UpdateResults(statement.mode);
    }

    /** Runs some entries, as far as the first failure. */
    abstract void run(Execution execution, int from, int to, Consumer<Completion> completions);

    /** Whether every entry is an INSERT, UPDATE, DELETE or MERGE. */
    abstract boolean onlyChangesRows();

    UpdateResults results() {
        return results;
    }

    long[] run() throws SQLException {
        try {
            switch (Product.of(statement.mode)) {
                case RETHINKDB -> run(0, size);
                case POSTGRESQL -> runAsPostgresql();
                case MYSQL -> runAsMysql();
            }
            return results.counts();
        } catch (RuntimeException e) {
            SQLException cause = Exceptions.of(e);
            BatchUpdateException failure = new BatchUpdateException(
                    "Entry " + (failedEntry + 1) + " of the batch failed: " + cause.getMessage(),
                    cause.getSQLState(),
                    cause.getErrorCode(),
                    results.counts(),
                    cause);
            failure.setNextException(cause);
            throw failure;
        }
    }

    private void run(int from, int to) {
        try (Execution execution = statement.nextExecution(0, keyColumns)) {
            run(execution, from, to, results::add);
        } catch (RuntimeException e) {
            failedEntry = results.size();
            throw e;
        }
    }

    private void runAsPostgresql() {
        Session session = statement.connection.session();
        boolean undone = session.transactionStatus() != TransactionStatus.AUTO_COMMIT;
        try {
            if (!undone && size > 1 && size <= MOST_UNDONE && onlyChangesRows()) {
                undone = true;
                session.atomically(() -> run(0, size));
            } else {
                run(0, size);
            }
        } catch (SqlError e) {
            if (undone) {
                results.undo();
            }
            while (results.size() < size) {
                results.addFailure();
            }
            throw e;
        }
    }

    private void runAsMysql() {
        SqlError last = null;
        do {
            try {
                // After a failure the entries run singly, since a bulk write would be tried again for each bad one.
                run(results.size(), last == null ? size : results.size() + 1);
            } catch (SqlError e) {
                if (e.state().code().startsWith("40")
                        && statement.connection.session().transactionStatus() != TransactionStatus.AUTO_COMMIT) {
                    results.undo();
                }
                if (!isFaultOfEntry(e)
                        || !statement
                                .connection
                                .session()
                                .settings()
                                .driverProperties()
                                .continuesBatch()) {
                    throw e;
                }
                last = e;
                results.addFailure();
            }
        } while (results.size() < size);
        if (last != null) {
            throw last;
        }
    }

    private static boolean isFaultOfEntry(SqlError error) {
        return error.state().code().matches("(21|22|23|42).*");
    }
}
