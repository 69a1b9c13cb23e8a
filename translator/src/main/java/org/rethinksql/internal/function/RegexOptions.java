package org.rethinksql.internal.function;

import com.google.re2j.Pattern;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.value.Values;

/**
 * What the flags of a regular expression ask for.
 *
 * @param re2 the options of RE2's {@link Pattern}
 * @param expanded whether white space and comments that start with # are ignored
 * @param literal whether the whole pattern is plain text
 */
record RegexOptions(int re2, boolean expanded, boolean literal) {
    static RegexOptions of(String flags) {
        int options = Pattern.DOTALL;
        for (int i = 0; i < flags.length(); i++) {
            options = switch (flags.charAt(i)) {
                case 'i' -> options | Pattern.CASE_INSENSITIVE;
                case 'c' -> options & ~Pattern.CASE_INSENSITIVE;
                case 'n', 'm' -> (options | Pattern.MULTILINE) & ~Pattern.DOTALL;
                case 's' -> (options | Pattern.DOTALL) & ~Pattern.MULTILINE;
                case 'p' -> options & ~Pattern.DOTALL & ~Pattern.MULTILINE;
                case 'w' -> options | Pattern.DOTALL | Pattern.MULTILINE;
                case 'x', 't', 'q' -> options;
                case 'b', 'e' ->
                    throw SqlError.unsupported("POSIX's basic or extended syntax for a regular expression");
                case 'g' -> throw Call.invalid("Only regexp_replace and regexp_matches take the flag g");
                default -> throw Call.invalid("Unknown regular expression flag in " + Values.excerpt(flags));
            };
        }
        return new RegexOptions(options, flags.lastIndexOf('x') > flags.lastIndexOf('t'), flags.contains("q"));
    }

    boolean ignoresCase() {
        return (re2 & Pattern.CASE_INSENSITIVE) != 0;
    }

    /** Where a dot does not match a newline, neither does a negated bracket expression. */
    boolean stopsAtNewline() {
        return (re2 & Pattern.DOTALL) == 0;
    }
}
