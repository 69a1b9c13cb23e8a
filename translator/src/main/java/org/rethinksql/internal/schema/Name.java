package org.rethinksql.internal.schema;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * An identifier, without its quotes.
 *
 * @param written its spelling in the statement, which differs from {@code text} where the mode folds case
 * @param anyCase whether it also matches another case. In MySQL a quoted name does too.
 */
public record Name(String text, boolean quoted, @Nullable Position position, String written, boolean anyCase) {
    public Name(String text, boolean quoted, @Nullable Position position, String written) {
        this(text, quoted, position, written, !quoted);
    }

    public Name(String text, boolean quoted, @Nullable Position position) {
        this(text, quoted, position, text);
    }

    /** Folds a name as PostgreSQL does, which changes only ASCII letters. */
    public static String fold(String name) {
        char[] letters = name.toCharArray();
        for (int i = 0; i < letters.length; i++) {
            letters[i] = letters[i] < 128 ? Character.toLowerCase(letters[i]) : letters[i];
        }
        return new String(letters);
    }

    public static Name exact(String text) {
        return new Name(text, true, null);
    }

    /**
     * The candidates that this name matches: the exact spellings, or if none and it takes {@link #anyCase}, those of another case.
     */
    public <T> List<T> matches(Collection<T> candidates, Function<T, String> nameOf) {
        List<T> exact = new ArrayList<>(1);
        List<T> loose = new ArrayList<>(0);
        for (T candidate : candidates) {
            String name = nameOf.apply(candidate);
            if (name.equals(text)) {
                exact.add(candidate);
            } else if (anyCase && name.equalsIgnoreCase(text)) {
                loose.add(candidate);
            }
        }
        if (exact.isEmpty() && loose.size() > 1 && !written.equals(text)) {
            List<T> asWritten = exact(written).matches(loose, nameOf);
            return asWritten.isEmpty() ? loose : asWritten;
        }
        return exact.isEmpty() ? loose : exact;
    }

    /** The one candidate this name means, or null for none. Several are an error. */
    public <T> @Nullable T find(Collection<T> candidates, Function<T, String> nameOf) {
        List<T> found = matches(candidates, nameOf);
        if (found.size() > 1) {
            String names = found.stream().map(nameOf).collect(Collectors.joining("\", \"", "\"", "\""));
            throw new SqlError(SqlState.AMBIGUOUS_NAME, "The name " + this + " could mean any of " + names)
                    .at(position);
        }
        return found.isEmpty() ? null : found.get(0);
    }

    /** This name as SQL would write it, with quotes if it had them. */
    public String asSql() {
        return quoted ? quote(text) : text;
    }

    /** Quotes a name, so that SQL reads it exactly. */
    public static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    @Override
    public String toString() {
        return '"' + text + '"';
    }
}
