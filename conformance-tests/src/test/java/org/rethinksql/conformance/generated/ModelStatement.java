package org.rethinksql.conformance.generated;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A generated statement, and what the model says that it does.
 *
 * @param template the SQL, with {@code $0}, {@code $1} and so on for the constants
 * @param specified false if the rule leaves the result open. The routes must then agree with each other.
 * @param faults the values that an error of class 22 may name
 * @param mustFail whether one of those values is certain to be reached
 */
record ModelStatement(
        String template,
        List<Object> constants,
        Effect effect,
        boolean specified,
        List<Object> faults,
        boolean mustFail) {
    private static final Pattern CONSTANT = Pattern.compile("\\$(\\d+)");

    sealed interface Effect {}

    record Rows(List<List<Object>> rows, boolean ordered) implements Effect {}

    record Change(Documents before, int count, List<Map<String, Object>> after) implements Effect {}

    String withLiterals() {
        return with(ValueText::literal);
    }

    String withParameters() {
        return with(constant -> "?");
    }

    /** The values for {@link #withParameters}. */
    List<Object> parameters() {
        return CONSTANT.matcher(template)
                .results()
                .map(match -> constants.get(Integer.parseInt(match.group(1))))
                .toList();
    }

    private String with(Function<Object, String> spelling) {
        return CONSTANT.matcher(template)
                .replaceAll(match ->
                        Matcher.quoteReplacement(spelling.apply(constants.get(Integer.parseInt(match.group(1))))));
    }
}
