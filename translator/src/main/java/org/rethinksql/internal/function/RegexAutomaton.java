package org.rethinksql.internal.function;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * Thompson's automaton for a regular expression. Each node of the expression has an entry and an exit state, so any
 * node can be run alone, forwards or backwards, in time linear in the text. One thread uses it at a time.
 */
final class RegexAutomaton {
    private static final int MAX_STATES = 200_000;

    /** A state passes on a character, at a place, or freely if it has no test. */
    static final class State {
        private final List<State> next = new ArrayList<>(2);
        private final List<State> previous = new ArrayList<>(2);
        private @Nullable IntPredicate accepts;
        private RegexNode.@Nullable Place place;
        private @Nullable BitSet positions;
        private long visited;

        private void link(State to) {
            next.add(to);
            to.previous.add(this);
        }
    }

    /**
     * The states of one node.
     *
     * @param hubs for a repetition, the state before each child and after the last. With no upper bound, the last child
     *     loops back to its own hub.
     */
    record Part(
            RegexNode node,
            State entry,
            State exit,
            List<Part> children,
            List<State> hubs,
            boolean captures,
            boolean shortest) {}

    /** A look-around constraint, and the positions of the current text at which it holds. */
    private record Constraint(RegexNode.LookAround node, Part body, BitSet positions) {}

    final Part root;

    /** Inner constraints come before those that contain them. */
    private final List<Constraint> constraints = new ArrayList<>();

    private int states;
    private long step;

    RegexAutomaton(RegexNode tree) {
        root = build(tree, true);
    }

    static SqlError tooComplex() {
        return new SqlError(SqlState.INVALID_REGULAR_EXPRESSION, "The regular expression is too complex");
    }

    private State state() {
        if (++states > MAX_STATES) {
            throw tooComplex();
        }
        return new State();
    }

    private Part build(RegexNode node, boolean capturing) {
        boolean captures = capturing && node.captures();
        Part part = new Part(
                node, state(), state(), new ArrayList<>(), new ArrayList<>(), captures, node.prefersShortest());
        if (node instanceof RegexNode.Repeat repeat && captures && repeat.min() > 0) {
            // Only the last repetition captures. The earlier ones are matched as a whole.
            int max = repeat.max() == RegexNode.UNBOUNDED ? repeat.max() : repeat.max() - 1;
            part.children.add(
                    build(new RegexNode.Repeat(repeat.body(), repeat.min() - 1, max, repeat.quantifier()), false));
            part.children.add(build(repeat.body(), true));
            chain(part);
        } else if (node instanceof RegexNode.Repeat repeat) {
            repeat(part, repeat);
        } else if (node instanceof RegexNode.LookAround look) {
            State test = state();
            test.positions = positionsOf(look);
            part.entry.link(test);
            test.link(part.exit);
        } else if (node instanceof RegexNode.Atom || node instanceof RegexNode.Anchor) {
            State test = state();
            test.accepts = node instanceof RegexNode.Atom atom ? atom.accepts() : null;
            test.place = node instanceof RegexNode.Anchor anchor ? anchor.place() : null;
            part.entry.link(test);
            test.link(part.exit);
        } else {
            node.children().forEach(child -> part.children.add(build(child, captures)));
            if (node instanceof RegexNode.Choice) {
                part.children.forEach(child -> between(part.entry, child, part.exit));
            } else {
                chain(part);
            }
        }
        return part;
    }

    /** The copies that a repetition makes of a constraint share one body. */
    private BitSet positionsOf(RegexNode.LookAround look) {
        for (Constraint constraint : constraints) {
            if (constraint.node.equals(look)) {
                return constraint.positions;
            }
        }
        Constraint constraint = new Constraint(look, build(look.body(), false), new BitSet());
        constraints.add(constraint);
        return constraint.positions;
    }

    /** Finds where each look-around constraint holds, in one pass for each. It must precede the runs on a text. */
    void findConstraints(String text) {
        for (Constraint constraint : constraints) {
            Part body = constraint.body;
            BitSet positions = constraint.positions;
            positions.clear();
            if (constraint.node.behind()) {
                Run run = new Run(text, true, body.exit, body.exit);
                for (int at = 0; at <= text.length(); at = run.advance(at)) {
                    run.pending.add(body.entry);
                    positions.set(at, run.settle(at));
                }
            } else {
                positions.or(starts(body, body.entry, text, 0, text.length(), true));
            }
            if (constraint.node.negated()) {
                positions.flip(0, text.length() + 1);
            }
        }
    }

    private static void between(State from, Part part, State to) {
        from.link(part.entry);
        part.exit.link(to);
    }

    private static void chain(Part part) {
        State last = part.entry;
        for (Part child : part.children) {
            last.link(child.entry);
            last = child.exit;
        }
        last.link(part.exit);
    }

    private void repeat(Part part, RegexNode.Repeat repeat) {
        boolean loops = repeat.max() == RegexNode.UNBOUNDED;
        int copies = loops ? Math.max(repeat.min(), 1) : repeat.max();
        for (int i = 0; i <= copies; i++) {
            part.hubs.add(state());
            if (i >= repeat.min()) {
                part.hubs.get(i).link(part.exit);
            }
        }
        part.entry.link(part.hubs.get(0));
        for (int i = 0; i < copies; i++) {
            part.children.add(build(repeat.body(), part.captures));
            between(part.hubs.get(i), part.children.get(i), part.hubs.get(i + 1));
        }
        if (loops) {
            part.hubs.get(copies).link(part.hubs.get(copies - 1));
        }
    }

    /** Where a part's matches that begin at {@code from} end, up to {@code to}. Bit 0 stands for {@code from}. */
    BitSet ends(Part part, String text, int from, int to, boolean onlyFirst) {
        BitSet found = new BitSet();
        Run run = new Run(text, true, part.exit, part.exit);
        run.pending.add(part.entry);
        for (int at = from; at <= to && !run.pending.isEmpty(); at = run.advance(at)) {
            if (run.settle(at)) {
                found.set(at - from);
                if (onlyFirst) {
                    break;
                }
            }
        }
        return found;
    }

    /**
     * Where the text can be in a state of a part, and go on to leave the part at {@code to}, or anywhere if {@code
     * anyEnd} is true. Bit 0 stands for {@code from}.
     */
    BitSet starts(Part part, State state, String text, int from, int to, boolean anyEnd) {
        BitSet found = new BitSet();
        Run run = new Run(text, false, state, part.entry);
        for (int at = to; at >= from && (anyEnd || at == to || !run.pending.isEmpty()); at = run.advance(at)) {
            if (anyEnd || at == to) {
                run.pending.add(part.exit);
            }
            found.set(at - from, run.settle(at));
        }
        return found;
    }

    /** The set of states that one pass over the text is in. */
    private final class Run {
        private final String text;
        private final boolean forwards;
        private final State watched;
        private final State last;
        private final Deque<State> pending = new ArrayDeque<>();
        private final List<State> waiting = new ArrayList<>();

        Run(String text, boolean forwards, State watched, State last) {
            this.text = text;
            this.forwards = forwards;
            this.watched = watched;
            this.last = last;
        }

        /** Follows every move that takes no character, and tells whether the watched state was reached. */
        boolean settle(int at) {
            step++;
            while (!pending.isEmpty()) {
                State state = pending.pop();
                if (state.visited != step) {
                    state.visited = step;
                    if (state.accepts != null) {
                        waiting.add(state);
                    } else if (!state.equals(last)
                            && (state.positions == null || state.positions.get(at))
                            && (state.place == null || state.place.holds(before(at), after(at)))) {
                        leave(state);
                    }
                }
            }
            return watched.visited == step;
        }

        /** Takes one character, and returns the next position. */
        int advance(int at) {
            int character = forwards ? after(at) : before(at);
            for (State state : waiting) {
                if (character >= 0 && state.accepts != null && state.accepts.test(character)) {
                    leave(state);
                }
            }
            waiting.clear();
            return at + Character.charCount(character) * (forwards ? 1 : -1);
        }

        private void leave(State state) {
            for (State following : forwards ? state.next : state.previous) {
                pending.push(following);
            }
        }

        private int before(int at) {
            return at > 0 ? text.codePointBefore(at) : -1;
        }

        private int after(int at) {
            return at < text.length() ? text.codePointAt(at) : -1;
        }
    }
}
