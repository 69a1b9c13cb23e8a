package org.rethinksql.internal.function;

import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Regular expressions under a collation that ignores case, and the functions that PostgreSQL has again for citext. */
final class CaseInsensitiveCalls {
    private static final Pattern OPTIONS = Pattern.compile("^\\(\\?(?=[a-z]+\\))");

    private CaseInsensitiveCalls() {}

    static ScalarFunction of(ScalarFunction function, boolean citext) {
        String name = function.name();
        if (name.equals("replace") || name.equals("split_part")) {
            return citext ? searching(function) : function;
        } else if (name.equals("translate")) {
            return citext ? translating(function) : function;
        } else if (name.equals("similar_to")) {
            return CollatedCalls.converting(function, text -> CollatedCalls.lowered(text.toString()));
        }
        return CollatedCalls.with(
                function,
                (signature, environment) -> {
                    ScalarFunction.Body body = function.local().bind(signature, environment);
                    int firstOption = name.equals("regexp_replace") ? 3 : 2;
                    return arguments -> {
                        boolean keepsCase = Arrays.stream(arguments)
                                .skip(firstOption)
                                .anyMatch(option ->
                                        option instanceof String flags && (flags.contains("c") || flags.contains("q")));
                        @Nullable Object[] changed = arguments.clone();
                        if (!keepsCase && arguments[1] instanceof String pattern) {
                            Matcher options = OPTIONS.matcher(pattern);
                            changed[1] = options.find() ? options.replaceFirst("(?i") : "(?i)" + pattern;
                        }
                        return body.apply(changed);
                    };
                },
                null);
    }

    /** Writes each occurrence of the second argument in the first as that argument is written. */
    private static ScalarFunction searching(ScalarFunction function) {
        return CollatedCalls.with(
                function,
                (signature, environment) -> {
                    ScalarFunction.Body body = function.local().bind(signature, environment);
                    return arguments -> {
                        @Nullable Object[] changed = arguments.clone();
                        if (arguments[0] instanceof String text
                                && arguments[1] instanceof String wanted
                                && !wanted.isEmpty()) {
                            changed[0] = Pattern.compile(
                                            wanted, Pattern.LITERAL | Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE)
                                    .matcher(text)
                                    .replaceAll(Matcher.quoteReplacement(wanted));
                            // Past the last part, citext's split_part gives NULL.
                            if (arguments[2] instanceof Long part
                                    && (part < 1
                                            || part
                                                    > Objects.toString(changed[0])
                                                            .split(Pattern.quote(wanted), -1)
                                                            .length)) {
                                return null;
                            }
                        }
                        return body.apply(changed);
                    };
                },
                null);
    }

    /** Translates the characters in lower case, and then those in upper case. */
    private static ScalarFunction translating(ScalarFunction function) {
        return CollatedCalls.with(
                function,
                (signature, environment) -> {
                    ScalarFunction.Body body = function.local().bind(signature, environment);
                    return arguments -> {
                        String from = Objects.toString(arguments[1]);
                        Object once = body.apply(
                                new @Nullable Object[] {arguments[0], CollatedCalls.lowered(from), arguments[2]});
                        return body.apply(new @Nullable Object[] {once, from.toUpperCase(Locale.ROOT), arguments[2]});
                    };
                },
                null);
    }
}
