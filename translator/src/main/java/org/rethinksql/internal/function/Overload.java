package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/**
 * One overload of a function, written like {@code text, int, int? -> text}. Each word names a {@link Parameter}. A
 * {@code ?} makes it optional, and {@code ...} lets it repeat any number of times.
 */
record Overload(List<Parameter> parameters, int required, boolean repeats, Parameter result) {
    static Overload parse(String text) {
        int arrow = text.indexOf("->");
        List<Parameter> parameters = new ArrayList<>();
        int required = 0;
        for (String word : text.substring(0, arrow).split(",", -1)) {
            String name = word.replace("?", "").replace("...", "");
            if (!name.isBlank()) {
                parameters.add(parameter(name));
                required += name.equals(word) ? 1 : 0;
            }
        }
        return new Overload(parameters, required, text.contains("..."), parameter(text.substring(arrow + 2)));
    }

    private static Parameter parameter(String word) {
        return Parameter.valueOf(word.strip().toUpperCase(Locale.ROOT));
    }

    /**
     * The cost of converting the arguments to this overload. It is at least {@link Parameter#NO_FIT} if they do not
     * fit.
     */
    long distance(List<SqlType> arguments) {
        if (arguments.size() < required
                || (arguments.size() > parameters.size() && !repeats)
                || shared(arguments) == null) {
            return Parameter.NO_FIT;
        }
        long distance = 0;
        for (int i = 0; i < arguments.size(); i++) {
            distance += at(i).distance(arguments.get(i).kind(), arguments);
        }
        return distance;
    }

    Signature signature(List<SqlType> arguments) {
        SqlType shared = Objects.requireNonNull(shared(arguments));
        List<SqlType> types = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            types.add(at(i) == Parameter.SAME ? shared : at(i).typeFor(arguments.get(i)));
        }
        return new Signature(types, result == Parameter.SAME ? shared : result.typeFor(SqlType.UNKNOWN));
    }

    private Parameter at(int index) {
        return parameters.get(Math.min(index, parameters.size() - 1));
    }

    /** The type that the {@code same} arguments have in common. */
    private @Nullable SqlType shared(List<SqlType> arguments) {
        SqlType shared = null;
        for (int i = 0; i < arguments.size(); i++) {
            if (at(i) == Parameter.SAME) {
                shared = shared == null ? arguments.get(i) : Casts.common(shared, arguments.get(i));
                if (shared == null) {
                    return null;
                }
            }
        }
        return shared == null || shared.kind() == Kind.UNKNOWN ? SqlType.VARCHAR : shared;
    }
}
