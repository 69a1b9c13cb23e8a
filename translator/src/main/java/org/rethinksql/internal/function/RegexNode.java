package org.rethinksql.internal.function;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** A node of a parsed regular expression. */
sealed interface RegexNode {
    int UNBOUNDED = Integer.MAX_VALUE;

    /** Which of its possible matches a node takes. */
    enum Preference {
        NONE,
        LONGEST,
        SHORTEST
    }

    /** A test of the place between two characters. Either is -1 at an end of the text. */
    interface Place {
        boolean holds(int before, int after);
    }

    /** One character out of a set. */
    record Atom(IntPredicate accepts) implements RegexNode {}

    record Anchor(Place place) implements RegexNode {}

    /** A look-ahead or look-behind constraint. Its body is no child, as it takes no part in the match. */
    record LookAround(RegexNode body, boolean behind, boolean negated) implements RegexNode {}

    /** A capturing group. */
    record Group(int number, RegexNode body) implements RegexNode {}

    record Sequence(@Override List<RegexNode> children) implements RegexNode {}

    record Choice(@Override List<RegexNode> children) implements RegexNode {}

    record Repeat(RegexNode body, int min, int max, Preference quantifier) implements RegexNode {}

    default List<RegexNode> children() {
        if (this instanceof Group group) {
            return List.of(group.body());
        }
        return this instanceof Repeat repeat ? List.of(repeat.body()) : List.of();
    }

    /** The preferences of the node's quantifiers and choices, outermost and leftmost first. */
    default Stream<Preference> preferences() {
        Stream<Preference> inner = children().stream().flatMap(RegexNode::preferences);
        if (this instanceof Repeat repeat && repeat.quantifier() != Preference.NONE) {
            return Stream.concat(Stream.of(repeat.quantifier()), inner);
        }
        return this instanceof Choice ? Stream.concat(Stream.of(Preference.LONGEST), inner) : inner;
    }

    /** The first quantifier or choice decides for the whole node. */
    default boolean prefersShortest() {
        return preferences().findFirst().orElse(Preference.NONE) == Preference.SHORTEST;
    }

    default boolean captures() {
        return this instanceof Group || children().stream().anyMatch(RegexNode::captures);
    }
}
