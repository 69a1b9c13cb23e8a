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

/** Groups a flat list of operands and operators by PostgreSQL's precedence, because JSqlParser's is different. */
final class Precedence {
    /** From loosest to tightest. */
    enum Level {
        IS,
        COMPARISON,
        PATTERN,
        ESCAPE,
        OTHER,
        /** This and the next are MySQL's, whose bit operators differ in precedence. */
        BIT_AND,
        SHIFT,
        ADDITION,
        MULTIPLICATION,
        POWER,
        TIME_ZONE,
        SIGN,
        CAST,
        /** Between a call and a clause of it. The right operand is never more than one item. */
        CALL_CLAUSE
    }

    /** An operand, or an operator with the function that builds its node. */
    sealed interface Item {}

    record Operand(Node node) implements Item {}

    record Prefix(Level level, UnaryOperator<Node> apply) implements Item {}

    record Infix(Level level, BinaryOperator<Node> apply) implements Item {}

    record Postfix(Level level, UnaryOperator<Node> apply) implements Item {}

    private final List<Item> items;
    private int next;

    private Precedence(List<Item> items) {
        this.items = items;
    }

    static Node group(List<Item> items) {
        Precedence grouping = new Precedence(items);
        Node node = grouping.expression(Level.IS);
        if (grouping.next < items.size()) {
            throw grouping.missingOperand();
        }
        return node;
    }

    /** An infix operator that calls the function of the same name. With no position, errors point to its left operand. */
    static Infix operator(Level level, String name, @Nullable Position position) {
        return new Infix(
                level, (left, right) -> Node.Call.of(name, position == null ? left.position() : position, left, right));
    }

    static Node negatedIf(boolean not, Node node) {
        return not ? new Node.Not(node) : node;
    }

    /** A sign before a number is folded into it, so that the smallest INTEGER keeps that type. */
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

    /** Reads an expression whose operators all bind at least as tightly as this level. */
    private Node expression(Level loosest) {
        Node left = operand();
        while (next < items.size()) {
            Item item = items.get(next);
            if (item instanceof Infix infix && infix.level().compareTo(loosest) >= 0) {
                next++;
                left = infix.apply()
                        .apply(
                                left,
                                infix.level() == Level.CALL_CLAUSE
                                        ? operand()
                                        : expression(tighterThan(infix.level())));
            } else if (item instanceof Postfix postfix && postfix.level().compareTo(loosest) >= 0) {
                next++;
                left = postfix.apply().apply(left);
            } else {
                break;
            }
        }
        return left;
    }

    private static Level tighterThan(Level level) {
        return EnumSet.range(level, Level.CALL_CLAUSE).stream()
                .skip(1)
                .findFirst()
                .orElseThrow();
    }

    private Node operand() {
        Item item = next < items.size() ? items.get(next++) : null;
        if (item instanceof Operand operand) {
            return operand.node();
        } else if (item instanceof Prefix prefix) {
            return prefix.apply().apply(expression(tighterThan(prefix.level())));
        }
        throw missingOperand();
    }

    private SqlError missingOperand() {
        Position near = items.get(0) instanceof Operand operand ? operand.node().position() : null;
        return new SqlError(SqlState.SYNTAX_ERROR, "Syntax error: an operator lacks an operand").at(near);
    }
}
