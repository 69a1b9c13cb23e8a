package org.rethinksql.internal.parse;

import static org.rethinksql.internal.parse.Chain.negatedIf;

import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.parse.Chain.Level;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.SqlType;

/** Masks the operators that JSqlParser lacks or misreads. Each method tells whether it found one next. */
final class OperatorMasking {
    /** The name of the call that pairs a pattern with its escape character. */
    static final String ESCAPED = "ESCAPE clause";

    private static final Set<String> OTHER_OPERATORS = Keywords.words("|| -> ->> #> #>> @> <@ && & | << >> # ~ ~*");
    private static final Set<String> CODE_POINT_ORDERS = Keywords.words("c posix binary ucs_basic");

    private final Masking masking;
    private final TokenCursor in;
    private final Masked out;

    OperatorMasking(Masking masking) {
        this.masking = masking;
        this.in = masking.in;
        this.out = masking.out;
    }

    boolean symbol() {
        String symbol = in.peek().text();
        Position position = in.peek().position();
        if (symbol.length() == 1 && "+-~".contains(symbol) && !masking.followsValue()) {
            out.write(
                    symbol.equals("~")
                            ? new Chain.Prefix(Level.OTHER, operand -> Node.Call.of("bitnot", position, operand))
                            : Chain.sign(symbol.equals("-")));
        } else if (symbol.equals("<=>")) {
            out.write(
                    new Chain.Infix(Level.COMPARISON, (left, right) -> new Node.Compare(Comparison.SAME, left, right)));
        } else if (symbol.startsWith("!~")) {
            out.write(new Chain.Infix(
                    Level.OTHER,
                    (left, right) -> new Node.Not(Node.Call.of(symbol.substring(1), position, left, right))));
        } else if (symbol.equals("^") || OTHER_OPERATORS.contains(symbol)) {
            out.write(Chain.operator(symbol.equals("^") ? Level.POWER : Level.OTHER, symbol, position));
        } else {
            return false;
        }
        in.next();
        return true;
    }

    boolean word() {
        Position position = in.peek().position();
        if (in.accept("IS")) {
            is(in.accept("NOT"));
        } else if (in.atAny("ISNULL", "NOTNULL") && masking.followsValue()) {
            test(in.next().is("NOTNULL"), Node.IsNull::new);
        } else if (in.at("IN", "(") || in.at("NOT", "IN", "(")) {
            in(in.accept("NOT"));
        } else if (in.accept("AT", "TIME", "ZONE")) {
            out.write(
                    new Chain.Infix(Level.TIME_ZONE, (value, zone) -> Node.Call.of("timezone", position, zone, value)));
        } else if (in.at("ESCAPE")
                && (in.peek(-1).is("{")
                        || (masking.followsValue() && !in.fork(1).atAny(",", "FROM")))) {
            // JSqlParser would take a following AND or OR into the escape character.
            in.next();
            out.write(Chain.operator(Level.ESCAPE, ESCAPED, position));
        } else if (in.accept("COLLATE")) {
            if (!CODE_POINT_ORDERS.contains(in.name().text().toLowerCase(Locale.ROOT))) {
                throw SqlError.unsupported("A collation other than \"C\"").at(position);
            }
        } else {
            return false;
        }
        return true;
    }

    /** JSqlParser lets no operator follow IN's bracket, so a list reaches it as the arguments of a function. */
    private void in(boolean not) {
        Position position = in.next().position();
        if (opensQuery()) {
            out.write(new Chain.Infix(
                    Level.PATTERN,
                    (value, query) ->
                            negatedIf(not, new Node.Compare(Comparison.EQ, value, new Node.Quantified(false, query)))));
            return;
        }
        Name list = new Name("in", false, position);
        out.write(new Chain.Infix(Level.PATTERN, (value, right) -> {
            if (right instanceof Node.Call call
                    && call.name().equals(list)
                    && call.modifiers().equals(Node.Modifiers.NONE)) {
                return negatedIf(not, new Node.In(value, call.arguments()));
            }
            throw new SqlError(SqlState.SYNTAX_ERROR, "IN needs a plain list or a query in its brackets").at(position);
        }));
        out.write(list);
    }

    private boolean opensQuery() {
        int first = 1;
        while (in.peek(first).is("(")) {
            first++;
        }
        TokenCursor afterFirstItem = in.fork(masking.endOf(1) + 1 - in.index());
        return (in.fork(first).atAny("SELECT", "WITH") || in.fork(first).at("VALUES", "("))
                && (first == 1 || afterFirstItem.atAny(")", "UNION", "INTERSECT", "EXCEPT", "ORDER", "LIMIT"));
    }

    private void is(boolean not) {
        if (in.accept("DISTINCT", "FROM")) {
            out.write(new Chain.Infix(
                    Level.IS, (left, right) -> negatedIf(!not, new Node.Compare(Comparison.SAME, left, right))));
        } else if (in.acceptAny("NULL", "UNKNOWN")) {
            test(not, Node.IsNull::new);
        } else if (in.atAny("TRUE", "FALSE")) {
            Node truth =
                    new Node.Literal(in.at("TRUE"), SqlType.BOOLEAN, in.next().position());
            test(not, operand -> new Node.Compare(Comparison.SAME, operand, truth));
        } else {
            throw in.expected("NULL, TRUE, FALSE, UNKNOWN or DISTINCT FROM");
        }
    }

    private void test(boolean not, UnaryOperator<Node> test) {
        out.write(new Chain.Postfix(Level.IS, operand -> negatedIf(not, test.apply(operand))));
    }
}
