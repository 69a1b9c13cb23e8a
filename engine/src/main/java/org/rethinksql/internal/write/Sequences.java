package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableName;

/** Draws values from sequences on the server. No client caches values, so they are issued in order across clients. */
public final class Sequences {
    /** A double holds every whole number up to this one exactly. */
    private static final long LARGEST = (1L << 53) - 1;

    private final WriteQueries queries;

    /** What this connection last drew from each sequence. */
    private final Map<TableName, Long> drawnHere = new HashMap<>();

    private @Nullable TableName latest;

    Sequences(WriteQueries queries) {
        this.queries = queries;
    }

    public long[] draw(String database, String name, int count) {
        Term exhausted = Reql.raise(SqlState.SEQUENCE_EXHAUSTED, describe(database, name) + " has run out of values");
        long[] values = new long[count];
        int drawn = 0;
        while (drawn < count) {
            int wanted = count - drawn;
            Map<String, @Nullable Object> change = update(
                    database,
                    name,
                    sequence ->
                            next(lastOf(sequence, wanted, exhausted).call(TermType.ADD, sequence.field("increment"))));
            long increment = field(change, "old_val", "increment");
            long first = field(change, "old_val", "next");
            long last = field(change, "new_val", "next") - increment;
            if (last == first + (wanted - 1) * increment) {
                for (int i = 0; i < wanted; i++) {
                    values[drawn++] = first + i * increment;
                }
            } else {
                values[drawn++] = last;
            }
        }
        latest = new TableName(database, name);
        drawnHere.put(latest, values[count - 1]);
        return values;
    }

    /** The value that this connection last drew from a sequence or, given null, from any. */
    public long current(@Nullable TableName sequence) {
        Long value = drawnHere.get(sequence == null ? latest : sequence);
        if (value == null) {
            throw new SqlError(
                    SqlState.WRONG_OBJECT_STATE,
                    "This session has drawn no value from "
                            + (sequence == null ? "a sequence" : "sequence " + sequence));
        }
        return value;
    }

    /** Forgets the values that were drawn from sequences that are gone. */
    public void retain(Predicate<TableName> exists) {
        drawnHere.keySet().removeIf(exists.negate());
    }

    /** Makes a value the next one to be drawn, or the last one that was. */
    public void set(TableName name, long value, boolean drawn) {
        String described = describe(name.database(), name.name());
        Term outOfRange = Reql.raise(SqlState.NUMERIC_OUT_OF_RANGE, described + " cannot have the value " + value);
        Term given = Reql.expr((double) value);
        update(
                name.database(),
                name.name(),
                sequence -> Reql.branch(
                        inRange(sequence, given),
                        drawn
                                ? next(given.call(TermType.ADD, sequence.field("increment")))
                                : Map.of("next", (double) value, Sequence.DRAWN, false),
                        outOfRange));
        if (drawn) {
            drawnHere.put(name, value);
        }
    }

    /**
     * The last value of a block of {@code count}. If the block passes a bound, a cycling sequence gives a single value.
     */
    private static Term lastOf(Term sequence, int count, Term exhausted) {
        Term next = sequence.field("next");
        Term increment = sequence.field("increment");
        Term restart = Reql.branch(increment.call(TermType.GT, 0), sequence.field("min"), sequence.field("max"));
        return next.call(TermType.ADD, increment.call(TermType.MUL, count - 1))
                .let(
                        "last",
                        last -> Reql.op(
                                TermType.BRANCH,
                                inRange(sequence, last),
                                last,
                                sequence.field("cycle").orElse(false).not(),
                                exhausted,
                                inRange(sequence, next),
                                next,
                                restart));
    }

    private static long field(Map<String, @Nullable Object> change, String version, String name) {
        return (long) Datums.number(Datums.object(change.get(version)).get(name));
    }

    /** Moves a sequence past values that a statement gave explicitly, by a whole number of increments. */
    void skip(String database, String name, List<Long> values) {
        LongSummaryStatistics reachable = values.stream()
                .mapToLong(Long::longValue)
                .filter(value -> -LARGEST < value && value < LARGEST)
                .summaryStatistics();
        if (reachable.getCount() == 0) {
            return;
        }
        update(database, name, sequence -> {
            Term increment = sequence.field("increment");
            Term next = sequence.field("next");
            return Reql.branch(increment.call(TermType.GT, 0), reachable.getMax(), reachable.getMin())
                    .call(TermType.SUB, next)
                    .call(TermType.DIV, increment)
                    .call(TermType.FLOOR)
                    .call(TermType.ADD, 1)
                    .let(
                            "steps",
                            steps -> Reql.branch(
                                    steps.call(TermType.GT, 0),
                                    next(next.call(TermType.ADD, steps.call(TermType.MUL, increment))),
                                    Map.of()));
        });
    }

    /**
     * Updates a sequence's record, and returns its old and new values. A newer format is refused and left unchanged.
     */
    private Map<String, @Nullable Object> update(String database, String name, UnaryOperator<Term> change) {
        Term guarded = Reql.func(
                "sequence",
                sequence -> Reql.branch(
                        sequence.field("format").call(TermType.GT, SystemTable.FORMAT),
                        Map.of(),
                        change.apply(sequence)));
        Term update = SystemTable.get(database, "sequence", name)
                .call(TermType.UPDATE, guarded)
                .with("return_changes", "always");
        WriteResult result;
        try {
            result = queries.write(update).check(SystemTable.in(database));
        } catch (SqlError e) {
            throw e.state() == SqlState.UNKNOWN_TABLE ? unknown(database, name) : e;
        }
        if (result.succeeded() == 0) {
            throw unknown(database, name);
        }
        Map<String, @Nullable Object> made = result.changes().get(0);
        SystemTable.requireKnownFormat(Datums.object(made.get("old_val")), describe(database, name));
        return made;
    }

    private static Term inRange(Term sequence, Term value) {
        return Reql.and(List.of(
                Reql.op(TermType.LE, -LARGEST, value, LARGEST),
                Reql.op(
                        TermType.LE,
                        sequence.field("min").orElse(value),
                        value,
                        sequence.field("max").orElse(value))));
    }

    private static Term next(Term value) {
        return Reql.object(Map.of("next", value, Sequence.DRAWN, Reql.expr(true)));
    }

    private static SqlError unknown(String database, String name) {
        return new SqlError(SqlState.UNKNOWN_OBJECT, describe(database, name) + " does not exist");
    }

    private static String describe(String database, String name) {
        return "Sequence " + database + "." + name;
    }
}
