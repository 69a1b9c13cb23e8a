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
                || shared(arguments) == null
                || sharedArray(arguments) == null) {
            return Parameter.NO_FIT;
        }
        long distance = 0;
        for (int i = 0; i < arguments.size(); i++) {
            distance += at(i).distance(arguments.get(i), arguments);
        }
        return distance;
    }

    Signature signature(List<SqlType> arguments) {
        SqlType shared = Objects.requireNonNull(shared(arguments));
        SqlType array = Objects.requireNonNull(sharedArray(arguments));
        List<SqlType> types = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            types.add(typeOf(at(i), arguments.get(i), shared, array));
        }
        return new Signature(
                types,
                switch (result) {
                    case ROW -> types.get(0);
                    case ALIKE -> SqlType.JSON.as(types.get(0).variant());
                    default -> typeOf(result, SqlType.UNKNOWN, shared, array);
                });
    }

    private static SqlType typeOf(Parameter parameter, SqlType argument, SqlType shared, SqlType array) {
        return switch (parameter) {
            case SAME -> shared;
            case ARRAY -> array;
            case ELEMENT -> Objects.requireNonNull(array.element());
            default -> parameter.typeFor(argument);
        };
    }

    /** The type of an array that can hold the {@code element} arguments and the items of the {@code array} ones. */
    private @Nullable SqlType sharedArray(List<SqlType> arguments) {
        SqlType shared = null;
        for (int i = 0; i < arguments.size(); i++) {
            SqlType given = arguments.get(i);
            boolean isElement = at(i) == Parameter.ELEMENT;
            if (given.kind() == Kind.UNKNOWN || !(isElement || at(i) == Parameter.ARRAY)) {
                continue;
            }
            SqlType array = isElement ? SqlType.arrayOf(given) : given;
            boolean dimensionsDiffer = shared != null && shared.dimensions() != array.dimensions();
            shared = shared == null ? array : Casts.common(shared, array);
            if (shared == null
                    || !shared.hasValidElements()
                    || (dimensionsDiffer && parameters.contains(Parameter.ELEMENT))) {
                return null;
            }
        }
        return shared == null ? SqlType.arrayOf(SqlType.UNKNOWN) : shared.unconstrained();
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
