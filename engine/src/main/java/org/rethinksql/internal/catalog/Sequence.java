package org.rethinksql.internal.catalog;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * A sequence's document in the catalog table.
 *
 * @param next the value that the next draw gives
 */
public record Sequence(String name, long start, long increment, long min, long max, boolean cycle, long next) {
    /** The counter is a RethinkDB number, which is exact up to here. */
    public static final long LIMIT = (1L << 53) - 1;

    /**
     * The field that says whether a value was drawn since the last restart. If it is missing, a value counts as drawn
     * when {@code next} differs from {@code start}.
     */
    public static final String DRAWN = "drawn";

    private static final String KIND = "sequence";

    public static List<String> key(String name) {
        return List.of(KIND, name);
    }

    /** The sequence that a document of the catalog table holds, or null if it holds something else. */
    public static @Nullable Sequence of(Map<?, ?> document) {
        Fields fields = new Fields(document);
        if (!(fields.get("id") instanceof List<?> id) || id.size() != 2 || !KIND.equals(id.get(0))) {
            return null;
        }
        String name = fields.texts("id").get(1);
        Declarations.requireKnownFormat(fields, Declarations.FORMAT, "The settings of sequence " + name);
        return new Sequence(
                name,
                fields.number("start", 1),
                fields.number("increment"),
                fields.number("min", -LIMIT),
                fields.number("max", LIMIT),
                fields.flag("cycle"),
                fields.number("next"));
    }

    /** Selects every sequence of a database that has a catalog table. */
    public static Term all(String database) {
        return CatalogTable.term(database).call(TermType.BETWEEN, List.of(KIND), List.of(KIND + "_"));
    }

    public Sequence at(long value) {
        return new Sequence(name, start, increment, min, max, cycle, value);
    }

    /** The value that a draw gives: {@code next}, or the start of a new cycle if that is out of bounds. */
    public long draw() {
        if (min <= next && next <= max) {
            return next;
        } else if (cycle) {
            return increment > 0 ? min : max;
        }
        throw new SqlError(SqlState.SEQUENCE_EXHAUSTED, "Sequence \"" + name + "\" has run out of values");
    }

    public Map<String, Object> toDocument() {
        return Map.of(
                "id",
                key(name),
                "format",
                Declarations.FORMAT,
                "start",
                start,
                "increment",
                increment,
                "min",
                min,
                "max",
                max,
                "cycle",
                cycle,
                "next",
                next);
    }
}
