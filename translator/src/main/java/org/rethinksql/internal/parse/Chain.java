package org.rethinksql.internal.parse;

import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.syntax.Node;

/** A run of operands and operators, grouped by PostgreSQL's precedence, which JSqlParser's differs from. */
final class Chain {
    /** From loosest to tightest. */
    enum Level {
        IS,
        COMPARISON,
        PATTERN,
        ESCAPE,
        OTHER,
        ADDITION,
        MULTIPLICATION,
        POWER,
        TIME_ZONE,
        SIGN,
        CAST
    }

    sealed interface Link {}

    record Operand(Node node) implements Link {}

    record Prefix(Level level, UnaryOperator<Node> apply) implements Link {}

    record Infix(Level level, BinaryOperator<Node> apply) implements Link {}

    record Postfix(Level level, UnaryOperator<Node> apply) implements Link {}

    private final List<Link> links;
    private int next;

    private Chain(List<Link> links) {
        this.links = links;
    }

    static Node group(List<Link> links) {
        Chain chain = new Chain(links);
        Node node = chain.from(Level.IS);
        if (chain.next < links.size()) {
            throw chain.misplaced();
        }
        return node;
    }

    /** A symbol that stands for the registry's function of that name. */
    static Infix operator(Level level, String name, @Nullable Position position) {
        return new Infix(
                level, (left, right) -> Node.Call.of(name, position == null ? left.position() : position, left, right));
    }

    static Node negatedIf(boolean not, Node node) {
        return not ? new Node.Not(node) : node;
    }

    static Prefix sign(boolean negative) {
        return new Prefix(Level.SIGN, operand -> {
            if (operand instanceof Node.Literal literal
                    && literal.type().kind().isNumeric()
                    && literal.value() != null) {
                return negative
                        ? Literals.number(new BigDecimal(literal.value().toString()).negate(), literal)
                        : new Node.Cast(literal, literal.type(), Objects.requireNonNull(literal.position()));
            }
            return negative ? Node.Call.of("negate", operand.position(), operand) : operand;
        });
    }

    private Node from(Level loosest) {
        Node left = operand();
        while (next < links.size()) {
            Link link = links.get(next);
            if (link instanceof Infix infix && infix.level().compareTo(loosest) >= 0) {
                next++;
                left = infix.apply().apply(left, from(tighterThan(infix.level())));
            } else if (link instanceof Postfix postfix && postfix.level().compareTo(loosest) >= 0) {
                next++;
                left = postfix.apply().apply(left);
            } else {
                break;
            }
        }
        return left;
    }

    private static Level tighterThan(Level level) {
        return EnumSet.range(level, Level.CAST).stream().skip(1).findFirst().orElseThrow();
    }

    private Node operand() {
        Link link = next < links.size() ? links.get(next++) : null;
        if (link instanceof Operand operand) {
            return operand.node();
        } else if (link instanceof Prefix prefix) {
            return prefix.apply().apply(from(tighterThan(prefix.level())));
        }
        throw misplaced();
    }

    private SqlError misplaced() {
        Position near = links.get(0) instanceof Operand operand ? operand.node().position() : null;
        return new SqlError(SqlState.SYNTAX_ERROR, "Syntax error: an operator lacks an operand").at(near);
    }
}
