package org.rethinksql.internal.config;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Variables;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.DateOrder;
import org.rethinksql.internal.value.SqlMode;

/** The values of one session's {@link Variable}s. As in PostgreSQL, a rollback restores them. */
public final class SessionVariables implements Variables {
    private static final int MAX_VARIABLES = 10_000;

    private final Settings settings;
    private final SqlMode mode;
    private final Map<String, Variable> listed = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final DialectVariables dialect;
    private volatile State state;
    private boolean inTransaction;
    private @Nullable Isolation fixedIsolation;

    /**
     * The variables at one moment. The honoured ones are also kept as the values that they spell.
     *
     * @param changed the variables that were set
     * @param afterCommit the same without what SET LOCAL did
     */
    public record State(
            Map<String, String> changed,
            Map<String, String> afterCommit,
            ZoneId zone,
            DateOrder dateOrder,
            List<Name> searchPath,
            Duration statementTimeout,
            Duration lockTimeout) {}

    public SessionVariables(Settings settings) {
        this.settings = settings;
        this.mode = settings.mode();
        this.dialect = new DialectVariables(mode);
        Variable.all(settings).forEach(variable -> listed.put(variable.name(), variable));
        this.state = stateOf(Map.of(), Map.of());
    }

    public SqlMode mode() {
        return mode;
    }

    /** A new object after every change, so that a plan can tell whether it was made under the same values. */
    public State state() {
        return state;
    }

    /** Undoes the SETs since then, unless the mode is MySQL's, whose variables are no part of a transaction. */
    public void restore(State earlier) {
        if (!mode.has(SqlMode.Choice.MYSQL_STATEMENTS)) {
            state = earlier;
        }
    }

    public DialectVariables dialect() {
        return dialect;
    }

    public boolean checksForeignKeys() {
        return dialect.checksForeignKeys();
    }

    /** Whether 0, like NULL, asks an AUTO_INCREMENT column for its next value. */
    public boolean numbersZero() {
        return dialect.numbersZero();
    }

    /** Whether SQL has made this transaction read-only. */
    public boolean isReadOnly() {
        Map<String, String> changed = state.changed();
        return "on".equals(changed.getOrDefault(Variable.READ_ONLY, changed.get(Variable.DEFAULT_READ_ONLY)));
    }

    /** The value of TimeZone that means this zone. */
    public static String zoneName(ZoneId zone) {
        return Variable.zoneName(zone);
    }

    /** For conversions that have no statement's start at hand. */
    public CastSettings casts() {
        return casts(Instant.now());
    }

    public CastSettings casts(Instant now) {
        return new CastSettings(state.zone(), mode(), state.dateOrder(), now);
    }

    /** Outside a transaction, SET LOCAL has no effect. */
    public void setInTransaction(boolean open) {
        inTransaction = open;
    }

    public boolean isOptimistic() {
        return settings.get(Option.LOCKING).equals("optimistic");
    }

    public Isolation isolation() {
        if (fixedIsolation != null) {
            return fixedIsolation;
        }
        Map<String, String> changed = state.changed();
        return Isolation.named(changed.getOrDefault(
                Variable.ISOLATION,
                changed.getOrDefault(
                        Variable.DEFAULT_ISOLATION,
                        Objects.requireNonNull(listed.get(Variable.DEFAULT_ISOLATION))
                                .initial())));
    }

    /** Whether queries lock what they read. Nothing can change a dump. */
    public boolean locksReads() {
        return isolation() != Isolation.READ_COMMITTED && !(settings.target() instanceof Target.Dump);
    }

    /** Keeps the level as it is until the transaction ends, or with false lets it change again. */
    public void fixIsolation(boolean fixed) {
        fixedIsolation = fixed && inTransaction ? isolation() : null;
    }

    /** Whether the open transaction has read or written. */
    public boolean isIsolationFixed() {
        return fixedIsolation != null;
    }

    /** Sets the level of later transactions, in a way that neither a rollback nor RESET undoes. */
    public void setDefaultIsolation(Isolation level) {
        if (fixedIsolation == Isolation.READ_COMMITTED && level != fixedIsolation) {
            throw tooLateForIsolation();
        }
        listed.put(Variable.DEFAULT_ISOLATION, Variable.isolation(Variable.DEFAULT_ISOLATION, level));
        if (state.changed().containsKey(Variable.DEFAULT_ISOLATION)) {
            set(Variable.DEFAULT_ISOLATION, null, false);
        }
    }

    private static SqlError tooLateForIsolation() {
        return new SqlError(
                SqlState.ACTIVE_TRANSACTION, "The isolation level must be set before the transaction's first query");
    }

    /** Drops what SET LOCAL did. */
    public void commit() {
        if (!state.changed().equals(state.afterCommit())) {
            state = stateOf(state.afterCommit(), state.afterCommit());
        }
    }

    @Override
    public Map<String, String> all() {
        Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        listed.forEach((name, variable) -> all.put(name, variable.initial()));
        all.putAll(state.changed());
        all.put(Variable.ISOLATION, isolation().sqlName());
        all.put(Variable.READ_ONLY, isReadOnly() ? "on" : "off");
        return all;
    }

    /** Runs SET or RESET. A null name restores every default. */
    public void run(@Nullable String name, @Nullable String value, boolean local) {
        if (name == null) {
            state = stateOf(Map.of(), Map.of());
        } else {
            set(name, value, local);
        }
    }

    @Override
    public String set(String name, @Nullable String value, boolean local) {
        Variable variable = listed.containsKey(name) ? listed.get(name) : Variable.unlisted(name);
        if (variable == null) {
            throw Variables.unknown(name);
        } else if (state.changed().size() >= MAX_VARIABLES && !state.changed().containsKey(variable.name())) {
            throw new SqlError(SqlState.LIMIT_EXCEEDED, "A session can set at most " + MAX_VARIABLES + " variables");
        }
        String old = state.changed().getOrDefault(variable.name(), variable.initial());
        String checked = value == null ? variable.initial() : variable.check().apply(value, old);
        if (variable.name().equals(Variable.ISOLATION)) {
            if (fixedIsolation != null && fixedIsolation != Isolation.named(checked)) {
                throw tooLateForIsolation();
            }
        }
        boolean ofTransaction =
                variable.name().equals(Variable.ISOLATION) || variable.name().equals(Variable.READ_ONLY);
        local |= ofTransaction;
        // Outside a transaction, PostgreSQL ignores SET TRANSACTION. Other databases keep it for the next one.
        if (inTransaction || !local || (ofTransaction && !mode.has(SqlMode.Choice.STRICT_SPELLING))) {
            Map<String, String> changed = with(state.changed(), variable.name(), checked);
            state = stateOf(changed, local ? state.afterCommit() : with(state.afterCommit(), variable.name(), checked));
        }
        return checked;
    }

    private static Map<String, String> with(Map<String, String> values, String name, String value) {
        Map<String, String> copy = new HashMap<>(values);
        copy.put(name, value);
        return copy;
    }

    private State stateOf(Map<String, String> changed, Map<String, String> afterCommit) {
        UnaryOperator<String> value = name -> changed.getOrDefault(
                name, Objects.requireNonNull(listed.get(name)).initial());
        String zone = value.apply(Variable.TIME_ZONE);
        boolean firstZone = zone.equals(
                Objects.requireNonNull(listed.get(Variable.TIME_ZONE)).initial());
        return new State(
                changed,
                afterCommit,
                firstZone ? settings.timeZone() : Variable.zone(zone),
                Variable.dateOrder(value.apply(Variable.DATE_STYLE)),
                Variable.names(value.apply(Variable.SEARCH_PATH)),
                Variable.duration(Variable.STATEMENT_TIMEOUT, value.apply(Variable.STATEMENT_TIMEOUT)),
                Variable.duration(Variable.LOCK_TIMEOUT, value.apply(Variable.LOCK_TIMEOUT)));
    }
}
