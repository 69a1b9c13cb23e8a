package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Values;

/** One of MySQL's paths into JSON, such as {@code $.items[last].name} or {@code $**.id}. */
record MySqlJsonPath(List<Step> steps) {
    private static final String INDEX = "(\\d{1,9}|last(?:\\s*-\\s*\\d{1,9})?)";
    private static final Pattern NAME = Pattern.compile("[\\p{L}_$][\\p{L}\\p{N}\\p{M}_$]*+");
    private static final Pattern STEP = Pattern.compile("\\s*+(?:(\\*\\*)(?=\\s*[.\\[])|\\.\\s*+(\\*|" + NAME
            + "|\"(?:[^\"\\\\]++|\\\\.)*+\")" + "|\\[\\s*+(?:\\*|" + INDEX + "(?:\\s+to\\s+" + INDEX + ")?)\\s*+])");

    sealed interface Step {}

    /** The field with a key, or with none every field. */
    record Key(@Nullable String name) implements Step {}

    /** One element. A negative index counts from the end, where -1 is the last. */
    record Index(int index) implements Step {
        int in(int size) {
            return index < 0 ? size + index : index;
        }
    }

    record Range(Index first, Index last) implements Step {}

    /** A value and everything inside it. */
    record Descendants() implements Step {}

    /** A value that a path reaches, and the path without wildcards that leads to it. */
    record Match(String path, @Nullable Object datum) {}

    static MySqlJsonPath parse(String written) {
        String text = written.strip();
        List<Step> steps = new ArrayList<>();
        Matcher step = STEP.matcher(text);
        int at = text.startsWith("$") ? 1 : -1;
        for (; at >= 0 && step.region(at, text.length()).lookingAt(); at = step.end()) {
            String key = step.group(2);
            if (step.group(1) != null) {
                steps.add(new Descendants());
            } else if (key != null) {
                steps.add(
                        new Key(key.startsWith("\"") ? (String) JsonText.parse(key) : (key.equals("*") ? null : key)));
            } else if (step.group(3) == null) {
                steps.add(new Range(new Index(0), new Index(-1)));
            } else {
                steps.add(
                        step.group(4) == null
                                ? index(step.group(3))
                                : new Range(index(step.group(3)), index(step.group(4))));
            }
        }
        if (at != text.length()) {
            throw new SqlError(SqlState.SYNTAX_ERROR, Values.excerpt(written) + " is not a valid JSON path");
        }
        return new MySqlJsonPath(steps);
    }

    private static Index index(String text) {
        int number = Integer.parseInt("0" + text.replaceAll("\\D", ""));
        return new Index(text.startsWith("last") ? -1 - number : number);
    }

    /** Whether the path can reach at most one value. */
    boolean isSingle() {
        return steps.stream()
                .allMatch(step -> step instanceof Index || (step instanceof Key key && key.name() != null));
    }

    /** This path, which must be {@link #isSingle}. */
    MySqlJsonPath single() {
        if (!isSingle()) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "A JSON path may have no *, ** or range here");
        }
        return this;
    }

    List<Match> find(@Nullable Object document) {
        List<Match> found = List.of(new Match("$", document));
        for (Step step : steps) {
            Map<String, Match> next = new LinkedHashMap<>();
            found.forEach(from -> follow(step, from).forEach(match -> next.putIfAbsent(match.path(), match)));
            found = List.copyOf(next.values());
        }
        return found;
    }

    private static List<Match> follow(Step step, Match from) {
        if (step instanceof Descendants) {
            return descendants(from);
        } else if (step instanceof Key key) {
            if (!(from.datum() instanceof Map<?, ?> object)) {
                return List.of();
            }
            String name = key.name();
            return name == null
                    ? children(from)
                    : (object.containsKey(name) ? List.of(field(from, name, object.get(name))) : List.of());
        } else if (!(from.datum() instanceof List)) {
            // An index takes any other value for an array of one.
            return step instanceof Index index && index.in(1) == 0 ? List.of(from) : List.of();
        }
        List<?> items = (List<?>) from.datum();
        Range range = step instanceof Index index ? new Range(index, index) : (Range) step;
        return IntStream.rangeClosed(
                        Math.max(0, range.first().in(items.size())),
                        Math.min(items.size() - 1, range.last().in(items.size())))
                .mapToObj(i -> new Match(from.path() + "[" + i + "]", items.get(i)))
                .toList();
    }

    static List<Match> descendants(Match from) {
        List<Match> all = new ArrayList<>(List.of(from));
        children(from).forEach(child -> all.addAll(descendants(child)));
        return all;
    }

    static List<Match> children(Match from) {
        if (from.datum() instanceof Map<?, ?> object) {
            return Lists.map(Json.inJsonbOrder(object), field -> field(from, field.getKey(), field.getValue()));
        }
        return follow(new Range(new Index(0), new Index(-1)), from);
    }

    private static Match field(Match object, String key, @Nullable Object value) {
        return new Match(object.path() + "." + (NAME.matcher(key).matches() ? key : JsonText.jsonb(key)), value);
    }
}
