package org.rethinksql.internal.run;

import java.time.Instant;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.SearchPath;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.catalog.ddl.SqlRunner;
import org.rethinksql.internal.config.SessionVariables;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Environment;
import org.rethinksql.internal.local.LocalStage;
import org.rethinksql.internal.lock.ReadLockingClient;
import org.rethinksql.internal.lock.WaitPolicy;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.plan.PlanStatistics;
import org.rethinksql.internal.plan.PlannerOptions;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.wire.ReqlClient;
import org.rethinksql.internal.write.TableWriter;
import org.rethinksql.internal.write.Writes;

/**
 * What the statements of one session share: the current database, the transaction, and the way to the server. It is not
 * thread-safe, apart from {@link #cancel}. Front ends use {@code Session}, which adds locking and timeouts.
 */
public final class SessionState {
    private static final String DEFAULT_READ_ONLY = "default_transaction_read_only";

    private final Settings settings;
    private final ReqlClient client;
    private final ServerCatalog catalog;
    private final InternalSqlRunner innerSql = new InternalSqlRunner(this);
    private final Writes writes;
    private final Definitions definitions;
    private final SessionLocks locks;
    private final SessionValues values;
    private final NamedStatements named = new NamedStatements(this);
    private PlannerOptions plannerOptions;
    private final SessionTransaction transaction;
    private final long localMemory;
    private final String user;

    private volatile String database;
    private volatile @Nullable SqlError cancelled;
    private volatile boolean readOnly;
    private boolean running;

    private long statementNumber;
    private Instant statementStart = Instant.now();

    public SessionState(Settings settings, ReqlClient client, ServerCatalog catalog) {
        this.settings = settings;
        this.client = client;
        this.catalog = catalog;
        this.database = settings.database();
        this.readOnly = settings.readOnly();

        this.user = settings.user();
        this.localMemory = settings.localMemory();
        this.plannerOptions = new PlannerOptions(
                settings.pushdown(), true, new MeasuredStatistics(client, settings.accountKey()), false);
        this.writes = new Writes(
                client,
                catalog,
                innerSql::expression,
                this::casts,
                new Writes.Hooks(
                        () -> {
                            if (running) {
                                checkCancelled();
                            }
                        },
                        this::requireWritable,
                        this::afterCommit,
                        () -> values().undoFromHere()));
        this.transaction = new SessionTransaction(writes.transaction(), catalog.variables());
        this.definitions = new Definitions(this, client, writes);
        this.locks = new SessionLocks(this, writes);
        this.values = new SessionValues(this, settings);
    }

    public SessionVariables variables() {
        return catalog.variables();
    }

    public SqlMode mode() {
        return variables().mode();
    }

    /** For tools that hold SQL as text, such as a condition on documents. */
    public SqlRunner sql() {
        return innerSql;
    }

    public PreparedSql prepare(String sql) {
        return new PreparedSql(this, Parser.parse(sql, mode()));
    }

    public String database() {
        return database;
    }

    public void useDatabase(String name) {
        database = name;
    }

    public boolean isReadOnly() {
        return readOnly || settings.readOnly() || variables().isReadOnly();
    }

    /** Whether a transaction is read-only unless it says otherwise. */
    boolean isReadOnlyByDefault() {
        return readOnly || settings.readOnly() || "on".equals(variables().all().get(DEFAULT_READ_ONLY));
    }

    public void setReadOnly(boolean value) {
        readOnly = value;
        if (!value && variables().isReadOnly()) {
            variables().set(DEFAULT_READ_ONLY, null, false);
        }
    }

    public void setStatistics(PlanStatistics statistics) {
        plannerOptions = new PlannerOptions(settings.pushdown(), true, statistics, false);
    }

    public SessionTransaction transaction() {
        return transaction;
    }

    /** From any thread: makes the statement under way, or its open result, throw {@code reason}. */
    public void cancel(SqlError reason) {
        cancelled = reason;
        client.interrupt(reason);
    }

    /** Runs one statement. If it writes, all its reads go to the primary replica. */
    <T> T running(boolean writes, Supplier<T> statement) {
        forgetCancel();
        statementNumber++;
        statementStart = Instant.now();
        transaction.noteStatement(statementStart);
        running = true;
        try {
            T result = writes ? client.readingLatest(statement) : statement.get();
            if (writes && transaction.autoCommit()) {
                // It is too late to cancel the statement.
                running = false;
                afterCommit();
            }
            return result;
        } finally {
            running = false;
        }
    }

    /** Clears a cancel that was meant for an earlier call, so that it does not fail the next one. */
    void forgetCancel() {
        if (cancelled != null && !running) {
            cancelled = null;
        }
    }

    private void checkCancelled() {
        SqlError reason = cancelled;
        if (reason != null) {
            throw reason;
        }
    }

    private void afterCommit() {
        definitions.afterCommit();
    }

    /** Fails before a change is bound, unless it could be to a temporary table. The writer then checks its table. */
    void refuseIfReadOnly() {
        if (client.temporaryStore() == null) {
            requireWritable(database);
        }
    }

    void requireWritable(String inDatabase) {
        if (isReadOnly() && !(inDatabase.equals(TableName.TEMPORARY) && client.temporaryStore() != null)) {
            throw new SqlError(SqlState.READ_ONLY, "The connection is read-only");
        }
    }

    void control(Statement.Control control) {
        if (control.action() == Statement.Action.USE) {
            database = catalog.database(Objects.requireNonNull(control.name()));
        } else {
            if (control.action() == Statement.Action.BEGIN) {
                locks.releaseTables();
            }
            transaction.control(control.action(), control.name());
        }
    }

    long define(Definition definition, Consumer<String> warnings) {
        return definitions.run(definition, warnings);
    }

    Environment environment(String inDatabase) {
        return environment(inDatabase, name -> catalog.databaseOfSequence(name, inDatabase));
    }

    /** For a table's own expressions. They mean the same whatever the search path. */
    Environment environmentOf(TableName table) {
        return environment(table.database(), name -> catalog.databaseOf(name, table.database()));
    }

    private Environment environment(String inDatabase, Function<QualifiedName, String> databaseOfSequence) {
        Instant now = running ? statementStart : Instant.now();
        SearchPath path = catalog.searchPath();
        return new Environment(
                casts(),
                now,
                transaction.start(now),
                inDatabase,
                user,
                new SessionSequences(this, writes.sequences(), inDatabase, databaseOfSequence),
                values,
                () -> Lists.map(path.listed(inDatabase), each -> path.schemaName(each, inDatabase)),
                locks,
                this::checkCancelled,
                catalog.access(inDatabase));
    }

    private CastSettings casts() {
        return variables().casts(transaction.start(running ? statementStart : Instant.now()));
    }

    LocalStage stage(Environment environment) {
        return stage(environment, Set.of(), false);
    }

    /** For a statement that locks rows of {@code targets}. With {@code nowait}, it fails rather than wait to lock what it reads. */
    LocalStage stage(Environment environment, Set<TableName> targets, boolean nowait) {
        WaitPolicy wait = nowait ? WaitPolicy.NOWAIT : writes.policy();
        return new LocalStage(
                variables().locksReads()
                        ? new ReadLockingClient(client, targets, read -> writes.lockReads(read, wait))
                        : client,
                environment,
                localMemory,
                this::checkCancelled);
    }

    NamedStatements named() {
        return named;
    }

    SessionValues values() {
        return values;
    }

    /** Notes what FOUND_ROWS gives, or -1 if that is not known. */
    void setFoundRows(long rows) {
        values.setFoundRows(rows);
    }

    SessionLocks locks() {
        return locks;
    }

    /** Is called before each statement that reads or writes. */
    void beginReading() {
        writes.requireLocksKept();
        variables().fixIsolation(true);
    }

    /** Under auto-commit a statement is the transaction that an earlier SET TRANSACTION was meant for. */
    void endReading() {
        if (transaction.autoCommit()) {
            variables().commit();
        }
    }

    /** Whether a query is a transaction of its own, which must read all its rows before it gives up its locks. */
    boolean locksEachQuery() {
        return transaction.autoCommit() && variables().locksReads();
    }

    /** A read-only connection can run FOR UPDATE only under auto-commit, where it means nothing. */
    boolean mayLockRows() {
        if (!transaction.autoCommit()) {
            refuseIfReadOnly();
        }
        return !isReadOnly();
    }

    /** Drops what is not committed, and gives up every lock. */
    public void close() {
        try {
            transaction.discard();
        } finally {
            writes.close();
        }
    }

    ConnectionLog log() {
        return client.log();
    }

    long statementNumber() {
        return statementNumber;
    }

    ServerCatalog catalog() {
        return catalog;
    }

    TableWriter writer() {
        return writes.writer();
    }

    PlannerOptions plannerOptions() {
        return plannerOptions;
    }
}
