package org.rethinksql.internal.run;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.config.SessionVariables;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.write.Transaction;

/**
 * A session's transaction as SQL sees it. Beside the buffered writes, it has a start time, restores the variables on a
 * rollback, and is aborted by an error if the mode says so.
 */
public final class SessionTransaction implements Transaction {
    private final Transaction writes;
    private final SessionVariables variables;
    private final List<Savepoint> savepoints = new ArrayList<>();
    private SessionVariables.State atStart;
    private @Nullable Instant start;
    private boolean begunBySql;

    /** How many BEGIN TRANs the open transaction has had after its start. */
    private int nested;

    /** Null unless BEGIN TRAN began the transaction. */
    private @Nullable String transactionName;

    private boolean committedEarly;
    private volatile @Nullable String abortedBy;

    private record Savepoint(String name, SessionVariables.State variables) {}

    SessionTransaction(Transaction writes, SessionVariables variables) {
        this.writes = writes;
        this.variables = variables;
        this.atStart = variables.state();
    }

    /** When the transaction began, given when the running statement did. */
    Instant start(Instant statementStart) {
        return start == null ? statementStart : start;
    }

    void noteStatement(Instant statementStart) {
        if (start == null && !autoCommit()) {
            start = statementStart;
        }
    }

    /** Notes that a statement has failed. */
    public void noteFailure(Throwable failure) {
        if (abortedBy == null && !autoCommit() && variables.mode().has(SqlMode.Choice.POSTGRESQL_ERRORS)) {
            abortedBy = String.valueOf(failure.getMessage());
        }
    }

    /** MySQL rolls back a transaction that has lost a deadlock, and the next statement begins another. */
    public void rollBackIfLost(SqlError failure) {
        if (variables.mode().has(SqlMode.Choice.MYSQL_ERRORS)
                && failure.state().code().startsWith("40")) {
            end(this::discard);
        }
    }

    public boolean isAborted() {
        return abortedBy != null;
    }

    public void refuseIfAborted() {
        if (abortedBy != null) {
            throw new SqlError(
                    SqlState.TRANSACTION_ABORTED,
                    "The transaction is aborted, and takes no statement before a rollback. It failed with: "
                            + abortedBy);
        }
    }

    /** Runs BEGIN, COMMIT, ROLLBACK, or a statement about a savepoint. */
    void control(Statement.Action action, @Nullable Name name) {
        String savepoint =
                name == null ? "" : name.quoted() ? name.text() : name.text().toLowerCase(Locale.ROOT);
        switch (action) {
            case BEGIN -> {
                if (isMySql() && variables.isIsolationFixed()) {
                    commitImplicitly();
                }
                nested += transactionName == null ? 0 : 1;
                begin();
            }
            case BEGIN_NESTED -> {
                if (autoCommit()) {
                    transactionName = savepoint;
                } else {
                    nested++;
                }
                begin();
            }
            case COMMIT -> {
                if (nested > 0) {
                    nested--;
                } else {
                    end(this::commit);
                }
            }
            case ROLLBACK_NAMED -> {
                if (indexOf(savepoint) < 0 && savepoint.equals(transactionName)) {
                    end(this::rollback);
                } else {
                    rollbackTo(savepoint);
                }
            }
            case ROLLBACK -> end(this::rollback);
            case SAVEPOINT -> savepoint(savepoint);
            case ROLLBACK_TO -> rollbackTo(savepoint);
            case RELEASE -> release(savepoint);
            case USE -> throw new IllegalArgumentException("USE is no part of a transaction");
        }
    }

    private boolean isMySql() {
        return variables.mode().has(SqlMode.Choice.MYSQL_STATEMENTS);
    }

    private void begin() {
        refuseIfAborted();
        begunBySql |= autoCommit();
        setAutoCommit(false);
    }

    /** Ends the transaction as COMMIT does, which MySQL does before some other statements. */
    void commitImplicitly() {
        end(this::commit);
    }

    /** MySQL's variable autocommit, which a BEGIN does not change. */
    boolean commitsOutsideBegin() {
        return autoCommit() || begunBySql;
    }

    void setAutoCommitBySql(boolean on) {
        if (on != commitsOutsideBegin()) {
            begunBySql = false;
            setAutoCommit(on);
        }
    }

    /** SQL Server's {@code @@TRANCOUNT}. */
    int depth() {
        return autoCommit() || !(begunBySql || nested > 0 || variables.isIsolationFixed()) ? 0 : nested + 1;
    }

    private void end(Runnable ending) {
        try {
            if (!autoCommit()) {
                ending.run();
            }
        } finally {
            if (begunBySql) {
                begunBySql = false;
                setAutoCommit(true);
            }
        }
    }

    @Override
    public boolean autoCommit() {
        return writes.autoCommit();
    }

    @Override
    public void setAutoCommit(boolean autoCommit) {
        if (autoCommit != autoCommit()) {
            try {
                if (autoCommit) {
                    commit();
                }
            } finally {
                writes.setAutoCommit(autoCommit);
                variables.setInTransaction(!autoCommit);
                atStart = variables.state();
            }
        }
    }

    /** Commits the writes so far and runs the work under auto-commit. To SQL, the transaction then goes on, except in MySQL. */
    <T> T outside(Supplier<T> work) {
        if (isMySql()) {
            commitImplicitly();
        }
        boolean autoCommit = autoCommit();
        savepoints.clear();
        try {
            writes.setAutoCommit(true);
            committedEarly |= !autoCommit && variables.mode().has(SqlMode.Choice.POSTGRESQL_TABLES);
            return work.get();
        } finally {
            writes.setAutoCommit(autoCommit);
        }
    }

    /** PostgreSQL rolls an aborted transaction back in silence. We say so, since the caller would think its rows stored. */
    @Override
    public void commit() {
        String failure = abortedBy;
        if (failure != null) {
            rollback();
            throw new SqlError(
                    SqlState.TRANSACTION_ABORTED, "The transaction is rolled back, because it failed with: " + failure);
        }
        try {
            writes.commit();
            variables.commit();
            atStart = variables.state();
        } finally {
            reset();
        }
    }

    /** Where a caller expects DDL to leave the transaction whole, this fails if some writes are already stored. */
    @Override
    public void rollback() {
        boolean partial = committedEarly;
        discard();
        if (partial) {
            throw new SqlError(
                    SqlState.ACTIVE_TRANSACTION,
                    "Only the writes since the last DDL statement are rolled back. It committed those before it");
        }
    }

    /** Drops what is not committed. */
    public void discard() {
        writes.rollback();
        reset();
    }

    private void reset() {
        if (!autoCommit()) {
            variables.restore(atStart);
            // That state may hold what SET TRANSACTION said before the transaction began.
            variables.commit();
            atStart = variables.state();
        }
        nested = 0;
        transactionName = null;
        savepoints.clear();
        variables.fixIsolation(false);
        committedEarly = false;
        start = null;
        abortedBy = null;
    }

    @Override
    public void savepoint(String name) {
        refuseIfAborted();
        writes.savepoint(name);
        savepoints.add(new Savepoint(name, variables.state()));
    }

    @Override
    public void rollbackTo(String savepoint) {
        writes.rollbackTo(savepoint);
        int index = indexOf(savepoint);
        variables.restore(savepoints.get(index).variables());
        savepoints.subList(index + 1, savepoints.size()).clear();
        abortedBy = null;
    }

    @Override
    public void release(String savepoint) {
        refuseIfAborted();
        writes.release(savepoint);
        savepoints.subList(indexOf(savepoint), savepoints.size()).clear();
    }

    private int indexOf(String savepoint) {
        return Lists.map(savepoints, Savepoint::name).lastIndexOf(savepoint);
    }

    @Override
    public Map<Object, @Nullable Map<String, @Nullable Object>> pending(TableName table) {
        return writes.pending(table);
    }
}
