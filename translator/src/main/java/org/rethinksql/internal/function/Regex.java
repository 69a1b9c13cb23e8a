package org.rethinksql.internal.function;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A compiled regular expression. RE2 runs it where RE2's answer is PostgreSQL's. That leaves word boundaries,
 * look-around, lazy quantifiers and groups to {@link PreferenceMatcher}.
 */
final class Regex {
    private final Pattern pattern;
    private final List<String> tokens;
    private final boolean hasConstraint;
    private final boolean needsAutomaton;
    private @Nullable RegexAutomaton automaton;

    /** The tokens come from {@link RegexLexer}. */
    Regex(List<String> tokens, int options) {
        boolean lazy = false;
        for (int i = 1; i < tokens.size(); i++) {
            lazy |= tokens.get(i).equals("?") && Regexes.isQuantifier(tokens.get(i - 1));
        }
        this.tokens = tokens;
        this.pattern = Pattern.compile(
                tokens.stream().map(Regex::forRe2).collect(Collectors.joining()),
                lazy ? options : options | Pattern.LONGEST_MATCH);
        // Syntax that PostgreSQL lacks keeps RE2's meaning.
        boolean foreign = tokens.stream().anyMatch(token -> token.equals("(?") || token.equals("\\Q"));
        boolean beyondRe2 = tokens.stream().anyMatch(token -> !forRe2(token).equals(token));
        if (foreign && beyondRe2) {
            throw Regexes.invalid(
                    String.join("", tokens),
                    "look-around, \\m and \\M cannot be mixed with syntax that only RE2 has",
                    null);
        }
        this.hasConstraint = beyondRe2 || (!foreign && (tokens.contains("\\b") || tokens.contains("\\B")));
        this.needsAutomaton = !foreign && (hasConstraint || lazy || pattern.groupCount() > 0);
    }

    /** Replaces a token that RE2 lacks by one of the same syntax, so that RE2 can still check the whole. */
    private static String forRe2(String token) {
        return RegexLexer.LOOK_AROUND.contains(token) ? "(?:" : (RegexLexer.WORD_EDGES.contains(token) ? "\\b" : token);
    }

    boolean isFoundIn(String text) {
        return hasConstraint ? matcher(text).find(0) : pattern.matcher(text).find();
    }

    RegexMatcher matcher(String text) {
        if (!needsAutomaton) {
            return new Re2Matcher(pattern.matcher(text));
        } else if (automaton == null) {
            automaton = new RegexAutomaton(new RegexParser(tokens, pattern.flags()).parse());
        }
        return new PreferenceMatcher(automaton, pattern.groupCount(), text);
    }

    private record Re2Matcher(Matcher matcher) implements RegexMatcher {
        @Override
        public boolean find(int from) {
            return matcher.find(from);
        }

        @Override
        public int start(int group) {
            return matcher.start(group);
        }

        @Override
        public int end(int group) {
            return matcher.end(group);
        }

        @Override
        public int groupCount() {
            return matcher.groupCount();
        }

        @Override
        public @Nullable String group(int number) {
            return matcher.group(number);
        }
    }
}
