package org.rethinksql.internal.function;

import com.google.re2j.Pattern;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.rethinksql.internal.function.RegexNode.Preference;

/** Builds the tree of a regular expression from its tokens. RE2 has already checked their syntax. */
final class RegexParser {
    private static final int MAX_DEPTH = 100;

    private final List<String> tokens;
    private final int options;
    private final Map<String, RegexNode> atoms = new HashMap<>();
    private int at;
    private int groups;

    /** The options are those of RE2's {@link Pattern}. */
    RegexParser(List<String> tokens, int options) {
        this.tokens = tokens;
        this.options = options;
    }

    RegexNode parse() {
        return choice(0);
    }

    private RegexNode choice(int depth) {
        if (depth > MAX_DEPTH) {
            throw RegexAutomaton.tooComplex();
        }
        List<RegexNode> branches = new ArrayList<>();
        do {
            branches.add(branch(depth));
        } while (accept("|"));
        return branches.size() == 1 ? branches.get(0) : new RegexNode.Choice(branches);
    }

    /** Neighbours that capture nothing and agree in their preference form one child, which is matched as a whole. */
    private RegexNode branch(int depth) {
        List<RegexNode> children = new ArrayList<>();
        List<RegexNode> run = new ArrayList<>();
        Set<Preference> preferences = EnumSet.noneOf(Preference.class);
        while (!peek().isEmpty() && !peek().equals("|") && !peek().equals(")")) {
            RegexNode item = quantified(atom(depth));
            item.preferences().forEach(preferences::add);
            if (item.captures() || preferences.size() > 1) {
                children.add(new RegexNode.Sequence(List.copyOf(run)));
                children.add(item);
                run.clear();
                preferences.clear();
            } else {
                run.add(item);
            }
        }
        children.add(new RegexNode.Sequence(run));
        children.removeIf(child -> child.equals(new RegexNode.Sequence(List.of())));
        return children.size() == 1 ? children.get(0) : new RegexNode.Sequence(children);
    }

    private RegexNode quantified(RegexNode body) {
        String token = peek();
        if (!Regexes.isQuantifier(token)) {
            return body;
        }
        at++;
        String bounds = switch (token) {
            case "*" -> "0,";
            case "+" -> "1,";
            case "?" -> "0,1";
            default -> token.substring(1, token.length() - 1);
        };
        Preference preference = accept("?") ? Preference.SHORTEST : Preference.LONGEST;
        List<String> counts = Text.split(bounds, ",");
        String last = counts.get(counts.size() - 1);
        int max = last.isEmpty() ? RegexNode.UNBOUNDED : Integer.parseInt(last);
        return max == 0
                ? new RegexNode.Sequence(List.of())
                : new RegexNode.Repeat(
                        body, Integer.parseInt(counts.get(0)), max, counts.size() == 1 ? Preference.NONE : preference);
    }

    private RegexNode atom(int depth) {
        String token = tokens.get(at++);
        if (token.startsWith("(")) {
            int number = token.equals("(") ? ++groups : 0;
            RegexNode body = choice(depth + 1);
            accept(")");
            if (RegexLexer.LOOK_AROUND.contains(token)) {
                return new RegexNode.LookAround(body, token.contains("<"), token.endsWith("!"));
            }
            return number == 0 ? body : new RegexNode.Group(number, body);
        }
        boolean lines = (options & Pattern.MULTILINE) != 0;
        return switch (token) {
            case "^" -> new RegexNode.Anchor((before, after) -> before < 0 || (lines && before == '\n'));
            case "$" -> new RegexNode.Anchor((before, after) -> after < 0 || (lines && after == '\n'));
            case "\\A" -> new RegexNode.Anchor((before, after) -> before < 0);
            case "\\z" -> new RegexNode.Anchor((before, after) -> after < 0);
            case "\\b" -> new RegexNode.Anchor((before, after) -> isWord(before) != isWord(after));
            case "\\B" -> new RegexNode.Anchor((before, after) -> isWord(before) == isWord(after));
            case "\\m" -> new RegexNode.Anchor((before, after) -> !isWord(before) && isWord(after));
            case "\\M" -> new RegexNode.Anchor((before, after) -> isWord(before) && !isWord(after));
            default -> atoms.computeIfAbsent(token, unknown -> new RegexNode.Atom(characters(token)));
        };
    }

    private static boolean isWord(int character) {
        return character == '_' || (character >= 0 && Character.isLetterOrDigit(character));
    }

    /** Asks RE2 about each character once. */
    private IntPredicate characters(String token) {
        Pattern pattern = Pattern.compile(token, options);
        byte[] known = new byte[Byte.MAX_VALUE + 1];
        Map<Integer, Boolean> others = new HashMap<>();
        return character -> {
            if (character >= known.length) {
                return others.computeIfAbsent(character, other -> pattern.matches(Character.toString(other)));
            } else if (known[character] == 0) {
                known[character] = (byte) (pattern.matches(Character.toString(character)) ? 1 : -1);
            }
            return known[character] > 0;
        };
    }

    private String peek() {
        return at < tokens.size() ? tokens.get(at) : "";
    }

    private boolean accept(String token) {
        boolean found = peek().equals(token);
        at += found ? 1 : 0;
        return found;
    }
}
