package org.rethinksql.internal.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.MySqlCodes;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Variables;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.write.InsertIds;

/** The user variables of a session, and what its earlier statements have left: inserted ids, counts and warnings. */
final class SessionValues implements Variables {
    private static final TypedValue NULL = new TypedValue(null, SqlType.UNKNOWN);
    private static final int MOST_VARIABLES = 10_000;
    private static final int MOST_CONDITIONS = 1024;
    private static final int UNKNOWN_CODE = 1105;

    private final SessionState session;
    private final SystemVariables system;
    private Map<String, TypedValue> user = new HashMap<>();

    /** Whether an undo holds {@link #user}, which must then be copied before it is changed. */
    private boolean shared;

    private long lastInsertId;
    private @Nullable Long givenInsertId;
    private @Nullable Long lastIdentity;
    private @Nullable Long lastRowId = 0L;
    private long rowCount;
    private long foundRows;
    private List<Condition> conditions = new ArrayList<>();
    private List<Condition> earlierConditions = List.of();
    private Consumer<String> warnings = warning -> {};

    /** A row of SHOW WARNINGS. */
    record Condition(boolean isError, int code, String message) {}

    SessionValues(SessionState session, Settings settings) {
        this.session = session;
        this.system = new SystemVariables(session, settings);
    }

    SystemVariables system() {
        return system;
    }

    @Override
    public Map<String, String> all() {
        return session.variables().all();
    }

    @Override
    public String set(String name, @Nullable String value, boolean local) {
        return session.variables().set(name, value, local);
    }

    @Override
    public TypedValue user(String name) {
        return user.getOrDefault(name, NULL);
    }

    @Override
    public void setUser(String name, TypedValue value) {
        if (user.size() >= MOST_VARIABLES && !user.containsKey(name)) {
            throw new SqlError(SqlState.LIMIT_EXCEEDED, "A session can set at most " + MOST_VARIABLES + " variables");
        }
        user = shared ? new HashMap<>(user) : user;
        shared = false;
        user.put(name, held(value));
    }

    /** MySQL's variables hold a truth value as a number, and JSON and an ENUM as plain text. */
    private TypedValue held(TypedValue given) {
        if (given.value() instanceof Json json) {
            return new TypedValue(
                    Casts.cast(
                            json,
                            SqlType.JSON,
                            SqlType.VARCHAR,
                            Casts.Mode.EXPLICIT,
                            session.variables().casts()),
                    SqlType.VARCHAR);
        }
        if (given.type().kind() == Kind.VARCHAR) {
            return new TypedValue(
                    given.value(), SqlType.VARCHAR.collated(given.type().collation()));
        }
        return given.value() instanceof Boolean truth ? new TypedValue(truth ? 1L : 0L, SqlType.BIGINT) : given;
    }

    @Override
    public TypedValue system(String name, boolean global) {
        return system.read(name, global);
    }

    @Override
    public @Nullable Long counter(Counter counter) {
        return switch (counter) {
            case LAST_INSERT_ID -> Long.valueOf(lastInsertId);
            case SCOPE_IDENTITY -> lastIdentity;
            case LAST_INSERT_ROWID ->
                known(lastRowId, "last_insert_rowid() after an INSERT into a table with no integer key");
            case ROW_COUNT -> Long.valueOf(rowCount);
            case FOUND_ROWS ->
                known(foundRows < 0 ? null : foundRows, "The number of rows of a result that was not read to its end");
            case CONNECTION_ID -> Long.valueOf(session.locks().connectionId());
        };
    }

    private static Long known(@Nullable Long value, String otherwise) {
        if (value == null) {
            throw SqlError.unsupported(otherwise);
        }
        return value;
    }

    @Override
    public void setLastInsertId(long id) {
        lastInsertId = id;
        givenInsertId = id;
    }

    /** The argument of the running statement's LAST_INSERT_ID(value), if it has called that. */
    @Nullable
    Long givenInsertId() {
        return givenInsertId;
    }

    /**
     * Notes an INSERT that has succeeded.
     *
     * @param firstGenerated the first identity value that it drew and stored
     * @param last the last document that it inserted
     */
    void inserted(TableSchema table, @Nullable Long firstGenerated, @Nullable Map<String, @Nullable Object> last) {
        lastInsertId = firstGenerated == null ? lastInsertId : firstGenerated;
        if (last != null) {
            lastIdentity = InsertIds.identity(table, last);
            lastRowId = InsertIds.integerKey(table, last);
        }
    }

    void setFoundRows(long rows) {
        foundRows = rows;
    }

    /** Gives an action that undoes the assignments from now on. A statement that runs again must not make one twice. */
    Runnable undoFromHere() {
        Map<String, TypedValue> variables = user;
        long id = lastInsertId;
        Long given = givenInsertId;
        shared = true;
        return () -> {
            user = variables;
            shared = true;
            lastInsertId = id;
            givenInsertId = given;
        };
    }

    /** Starts a statement, and gives its options, with its warnings also kept for SHOW WARNINGS. */
    RunOptions begin(Statement statement, RunOptions options) {
        givenInsertId = null;
        earlierConditions = conditions;
        if (!(statement instanceof Statement.ShowState show)
                || show.shown().name().endsWith("VARIABLES")) {
            conditions = new ArrayList<>(0);
        }
        warnings = options.warnings();
        List<Condition> own = conditions;
        return new RunOptions(options.maxRows(), options.keyColumns(), warning -> {
            if (own.size() < MOST_CONDITIONS
                    && own.stream().noneMatch(each -> each.message().equals(warning))) {
                own.add(new Condition(false, UNKNOWN_CODE, warning));
            }
            options.warnings().accept(warning);
        });
    }

    /** Warns of an error that IGNORE has let pass. */
    void ignored(SqlError error) {
        if (conditions.size() < MOST_CONDITIONS) {
            conditions.add(new Condition(false, MySqlCodes.of(error.state()).number(), error.reason()));
            warnings.accept(error.reason());
        }
    }

    Outcome finished(Outcome outcome) {
        rowCount = outcome instanceof Outcome.Count count ? count.rows() : -1;
        return outcome;
    }

    void failed(SqlError error) {
        rowCount = -1;
        foundRows = 0;
        conditions.add(new Condition(true, MySqlCodes.of(error.state()).number(), error.reason()));
    }

    /** The warnings and the error of the statement before the running one. */
    List<Condition> conditions(boolean onlyErrors) {
        return Lists.filter(earlierConditions, condition -> condition.isError() || !onlyErrors);
    }
}
