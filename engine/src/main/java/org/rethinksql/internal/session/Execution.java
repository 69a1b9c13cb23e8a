package org.rethinksql.internal.session;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.CurrentStatement;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.run.Outcome;
import org.rethinksql.internal.run.RunOptions;
import org.rethinksql.internal.run.SessionState;
import org.rethinksql.internal.run.SessionTransaction;
import org.rethinksql.internal.schema.StatementDescription;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.TypedValue;

/**
 * One run of a statement or of a batch. It exists before the statement starts, so that another thread can always find
 * it and call {@link #cancel} or {@link #close}. Call one of the {@code execute} methods, once.
 */
public final class Execution implements AutoCloseable {
    private final SessionState state;
    private final ServerCatalog catalog;
    private final SessionTask task;
    private final StatementLog log;
    private final RunOptions options;
    private final Set<String> warnings = new CopyOnWriteArraySet<>();
    private boolean endsTransaction;

    Execution(SessionState state, ServerCatalog catalog, SessionTask task, StatementLog log, ExecutionOptions given) {
        this.state = state;
        this.catalog = catalog;
        this.task = task;
        this.log = log;
        this.options = new RunOptions(given.maxRows(), given.keyColumns(), warnings::add);
    }

    /** What a command takes and returns, found within this execution's timeout. It changes nothing. */
    public StatementDescription describe(PreparedCommand command) {
        return task.step(command.prepared()::describe);
    }

    /** Binds the parameters and runs any command. A query's rows are then fetched from the result. */
    public Result execute(PreparedCommand command, List<TypedValue> parameters) {
        if (!command.returnsRows()) {
            return new BufferedResult(executeUpdate(command, parameters), List.of(), Cursor.of(List.of()));
        } else if (command.prepared().changesRows()) {
            // The change is made by now, so no cancel or timeout may hide its RETURNING rows.
            Completion done = executeUpdate(command, parameters);
            List<@Nullable Object[]> rows = done.keys();
            boolean cut = options.maxRows() > 0 && options.maxRows() < rows.size();
            return new BufferedResult(
                    Completion.of(done.kind(), done.count()),
                    done.keyColumns(),
                    Cursor.of(cut ? rows.subList(0, (int) options.maxRows()) : rows));
        }
        try {
            Outcome.Rows rows = (Outcome.Rows) task.step(() -> run(command, parameters));
            task.own(rows.cursor());
            return new StreamingResult(command.kind(), rows, options.maxRows(), task, log);
        } catch (RuntimeException | Error e) {
            task.noteFailure(e);
            log.failed(e, 0);
            task.finish();
            throw e;
        }
    }

    /** Runs a command to its end. The rows of a RETURNING clause are reported as its keys. */
    public Completion executeUpdate(PreparedCommand command, List<TypedValue> parameters) {
        List<Completion> done = new ArrayList<>(1);
        runToEnd(done::add, report -> report.accept(Completion.of(command.kind(), run(command, parameters))));
        return done.get(0);
    }

    /**
     * Runs a command once for each list of parameters, in bulk where it can. It stops at the first failure, which is
     * thrown after the completions of all the entries before it.
     */
    public void executeBatch(PreparedCommand command, List<List<TypedValue>> batch, Consumer<Completion> completions) {
        runToEnd(completions, report -> {
            state.transaction().refuseIfAborted();
            batch.forEach(command::taking);
            log.start(command, batch, state.database());
            catalog.setStatement(new CurrentStatement(command.sql(), List.of()));
            command.prepared()
                    .executeBatch(batch, options, outcome -> report.accept(Completion.of(command.kind(), outcome)));
        });
    }

    /** Like {@link #executeBatch}, for different commands. Each is taken from the iterator when its turn comes. */
    public void executeEach(Iterator<PreparedCommand> commands, Consumer<Completion> completions) {
        runToEnd(
                completions,
                report -> commands.forEachRemaining(command -> {
                    task.throwIfStopRequested();
                    report.accept(Completion.of(command.kind(), run(command, List.of())));
                }));
    }

    private Outcome run(PreparedCommand command, List<TypedValue> parameters) {
        log.start(command, List.of(parameters), state.database());
        catalog.setStatement(new CurrentStatement(command.sql(), parameters));
        CommandKind kind = command.kind();
        SessionTransaction transaction = state.transaction();
        endsTransaction = kind == CommandKind.COMMIT || kind == CommandKind.ROLLBACK;
        if (kind == CommandKind.COMMIT && transaction.isAborted()) {
            // As in PostgreSQL. The statement that failed has already reported its error.
            warnings.add("The transaction had failed, so COMMIT rolled it back");
            return state.prepare("ROLLBACK").execute(List.of(), options);
        } else if (!endsTransaction && kind != CommandKind.ROLLBACK_TO_SAVEPOINT) {
            transaction.refuseIfAborted();
        }
        return command.taking(parameters).execute(parameters, options);
    }

    /** Does the work in one step, passes on the completions that it reports, and ends the execution. */
    private void runToEnd(Consumer<Completion> completions, Consumer<Consumer<Completion>> work) {
        long[] rows = {0};
        try {
            task.step(() -> {
                work.accept(completion -> {
                    rows[0] += completion.count();
                    completions.accept(completion);
                });
                return true;
            });
            log.end("done", rows[0]);
        } catch (RuntimeException | Error e) {
            if (!endsTransaction) {
                task.noteFailure(e);
            }
            log.failed(e, rows[0]);
            throw e;
        } finally {
            task.finish();
        }
    }

    /** The warnings so far, each once. Reading a result can add to them. */
    public Collection<String> warnings() {
        return Collections.unmodifiableSet(warnings);
    }

    /** From any thread: makes the statement, or the next fetch of its rows, fail as cancelled. */
    public void cancel() {
        task.stop(Session.cancelled());
    }

    /** From any thread: stops the statement if it is running, and releases its result. */
    @Override
    public void close() {
        if (!task.isFinished()) {
            task.abandon(new SqlError(SqlState.CANCELLED, "The statement was closed"));
        }
    }
}
