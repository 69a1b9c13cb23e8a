package org.rethinksql.internal.function;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A compiled regular expression. RE2 runs it where RE2's answer is PostgreSQL's. That leaves word boundaries, lazy
 * quantifiers and groups to {@link PreferenceMatcher}.
 */
final class Regex {
    private final Pattern pattern;
    private final List<String> tokens;
    private final boolean hasBoundary;
    private final boolean needsAutomaton;
    private @Nullable RegexAutomaton automaton;

    /** The tokens are in RE2's syntax. */
    Regex(List<String> tokens, int options) {
        boolean lazy = false;
        for (int i = 1; i < tokens.size(); i++) {
            lazy |= tokens.get(i).equals("?") && Regexes.isQuantifier(tokens.get(i - 1));
        }
        this.tokens = tokens;
        this.pattern = Pattern.compile(String.join("", tokens), lazy ? options : options | Pattern.LONGEST_MATCH);
        // Syntax that PostgreSQL lacks keeps RE2's meaning.
        boolean foreign = tokens.stream().anyMatch(token -> token.equals("(?") || token.equals("\\Q"));
        this.hasBoundary = !foreign && (tokens.contains("\\b") || tokens.contains("\\B"));
        this.needsAutomaton = !foreign && (hasBoundary || lazy || pattern.groupCount() > 0);
    }

    boolean isFoundIn(String text) {
        return hasBoundary ? matcher(text).find(0) : pattern.matcher(text).find();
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
        public int start() {
            return matcher.start();
        }

        @Override
        public int end() {
            return matcher.end();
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
