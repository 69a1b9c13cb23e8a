package org.rethinksql.internal.function;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.function.RegexAutomaton.Part;

/**
 * Matches by PostgreSQL's rules, which are not Perl's. The whole match is the longest or the shortest one, as the first
 * quantifier prefers. That match is then divided among the parts from left to right, each by its own preference. So
 * {@code .*?(\d).*} matches only "a1" in "a1b2".
 */
final class PreferenceMatcher implements RegexMatcher {
    private final RegexAutomaton automaton;
    private final String text;
    private final BitSet starts;
    private final int[] groupStarts;
    private final int[] groupEnds;
    private boolean divided;
    private int start;
    private int end;

    PreferenceMatcher(RegexAutomaton automaton, int groupCount, String text) {
        this.automaton = automaton;
        this.text = text;
        this.groupStarts = new int[groupCount + 1];
        this.groupEnds = new int[groupCount + 1];
        automaton.findConstraints(text);
        this.starts = automaton.starts(automaton.root, automaton.root.entry(), text, 0, text.length(), true);
    }

    @Override
    public boolean find(int from) {
        start = starts.nextSetBit(from);
        if (start >= 0) {
            Part root = automaton.root;
            end = start
                    + automaton
                            .ends(root, text, start, text.length(), root.shortest())
                            .length()
                    - 1;
        }
        divided = false;
        return start >= 0;
    }

    @Override
    public int start(int group) {
        return group == 0 ? start : divided(groupStarts, group);
    }

    @Override
    public int end(int group) {
        return group == 0 ? end : divided(groupEnds, group);
    }

    @Override
    public int groupCount() {
        return groupStarts.length - 1;
    }

    @Override
    public @Nullable String group(int number) {
        return start(number) < 0 ? null : text.substring(start(number), end(number));
    }

    private int divided(int[] edges, int group) {
        if (!divided) {
            Arrays.fill(groupStarts, -1);
            Arrays.fill(groupEnds, -1);
            divide(automaton.root, start, end);
            divided = true;
        }
        return edges[group];
    }

    /** Sets the groups within a part that is known to match this range. */
    private void divide(Part part, int from, int to) {
        if (!part.captures()) {
            return;
        } else if (part.node() instanceof RegexNode.Group group) {
            groupStarts[group.number()] = from;
            groupEnds[group.number()] = to;
        }
        if (part.node() instanceof RegexNode.Choice) {
            part.children().stream()
                    .filter(branch -> matches(branch, from, to))
                    .findFirst()
                    .ifPresent(branch -> divide(branch, from, to));
        } else if (part.hubs().isEmpty()) {
            divideSequence(part, from, to);
        } else {
            divideRepetition(part, from, to);
        }
    }

    private void divideSequence(Part part, int from, int to) {
        List<Part> children = part.children();
        int at = from;
        for (int i = 0; i < children.size(); i++) {
            Part child = children.get(i);
            int next = i == children.size() - 1
                    ? to
                    : preferredEnd(child, at, to, automaton.starts(part, child.exit(), text, from, to, false), from);
            divide(child, at, next);
            at = next;
        }
    }

    /** Only the last repetition captures, and none is empty unless the whole range is. */
    private void divideRepetition(Part part, int from, int to) {
        Part body = part.children().get(0);
        BitSet rest = new BitSet();
        int last = from;
        for (int count = 1, at = from; at < to; count++) {
            if (count < part.hubs().size()) {
                rest = automaton.starts(part, part.hubs().get(count), text, from, to, false);
            }
            rest.clear(at - from);
            last = at;
            at = preferredEnd(body, at, to, rest, from);
        }
        if (from < to || (!body.shortest() && matches(body, from, to))) {
            divide(body, last, to);
        }
    }

    /** Where a part's match ends, out of the positions in {@code allowed}, whose bit 0 stands for {@code origin}. */
    private int preferredEnd(Part part, int from, int to, BitSet allowed, int origin) {
        BitSet ends = automaton.ends(part, text, from, to, false);
        ends.and(allowed.get(from - origin, from - origin + ends.length()));
        return from + (part.shortest() ? ends.nextSetBit(0) : ends.length() - 1);
    }

    private boolean matches(Part part, int from, int to) {
        return automaton.ends(part, text, from, to, false).get(to - from);
    }
}
