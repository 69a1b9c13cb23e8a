package org.rethinksql.internal.parse;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.AnalyticExpression;
import net.sf.jsqlparser.expression.AnyComparisonExpression;
import net.sf.jsqlparser.expression.AnyType;
import net.sf.jsqlparser.expression.ArrayConstructor;
import net.sf.jsqlparser.expression.ArrayExpression;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.BooleanValue;
import net.sf.jsqlparser.expression.CaseExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.ExtractExpression;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.expression.NotExpression;
import net.sf.jsqlparser.expression.NullValue;
import net.sf.jsqlparser.expression.RowGetExpression;
import net.sf.jsqlparser.expression.SignedExpression;
import net.sf.jsqlparser.expression.TrimFunction;
import net.sf.jsqlparser.expression.WhenClause;
import net.sf.jsqlparser.expression.operators.conditional.AndExpression;
import net.sf.jsqlparser.expression.operators.conditional.OrExpression;
import net.sf.jsqlparser.expression.operators.conditional.XorExpression;
import net.sf.jsqlparser.expression.operators.relational.Between;
import net.sf.jsqlparser.expression.operators.relational.ExistsExpression;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.expression.operators.relational.LikeExpression;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.select.AllColumns;
import net.sf.jsqlparser.statement.select.AllTableColumns;
import net.sf.jsqlparser.statement.select.Select;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.parse.Precedence.Level;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.value.SqlType;

/** Turns JSqlParser's expressions into ours. */
final class ExpressionReader {
    private final RewrittenSql rewritten;
    private final QueryReader queries;
    private final CallReader calls;

    ExpressionReader(RewrittenSql rewritten, QueryReader queries) {
        this.rewritten = rewritten;
        this.queries = queries;
        this.calls = new CallReader(rewritten, this);
    }

    CallReader calls() {
        return calls;
    }

    @Nullable
    Node optional(@Nullable Expression expression) {
        return expression == null ? null : read(expression);
    }

    List<Node> all(@Nullable List<? extends Expression> expressions) {
        return expressions == null
                ? List.of()
                : expressions.stream().map(this::read).toList();
    }

    Node read(Expression expression) {
        if (expression instanceof AndExpression) {
            return new Node.And(operands(expression));
        } else if (expression instanceof OrExpression || expression instanceof XorExpression) {
            return disjunction(expression);
        } else if (expression instanceof NotExpression not) {
            return new Node.Not(withoutAndOr(not.getExpression()));
        }
        return withoutAndOr(expression);
    }

    /** Reads an expression whose operators bind tighter than AND. If JSqlParser put a bare AND or OR in it, it fails. */
    private Node withoutAndOr(Expression expression) {
        List<Precedence.Item> items = new ArrayList<>();
        flatten(expression, items);
        return Precedence.group(items);
    }

    /** Reads a run of OR and XOR. JSqlParser binds OR tighter, but in MySQL it is XOR. */
    private Node disjunction(Expression run) {
        List<Node> alternatives = new ArrayList<>();
        for (Expression group : run instanceof XorExpression ? parts(run) : List.of(run)) {
            List<Node> terms = group instanceof OrExpression ? operands(group) : List.of(read(group));
            Node first = terms.get(0);
            alternatives.add(
                    alternatives.isEmpty()
                            ? first
                            : Node.Call.of(
                                    "xor", first.position(), alternatives.remove(alternatives.size() - 1), first));
            alternatives.addAll(terms.subList(1, terms.size()));
        }
        return alternatives.size() == 1 ? alternatives.get(0) : new Node.Or(alternatives);
    }

    private List<Node> operands(Expression run) {
        return all(parts(run));
    }

    /** Lists the operands of {@code a AND b AND …} or of ORs. It uses no recursion, because there may be thousands. */
    private static List<Expression> parts(Expression run) {
        Deque<Expression> operands = new ArrayDeque<>();
        Expression rest = run;
        for (; rest.getClass() == run.getClass(); rest = ((BinaryExpression) rest).getLeftExpression()) {
            operands.push(((BinaryExpression) rest).getRightExpression());
        }
        operands.push(rest);
        return new ArrayList<>(operands);
    }

    /** Lists operands and operators in the order of the text, so that {@link Precedence} can group them again. */
    private void flatten(Expression expression, List<Precedence.Item> items) {
        if (expression instanceof LongValue placeholder) {
            items.add(rewritten.item(placeholder.getValue()));
        } else if (expression instanceof SignedExpression signed) {
            items.add(Precedence.sign(signed.getSign() == '-'));
            flatten(signed.getExpression(), items);
        } else if (expression instanceof Between between) {
            between(between, items);
        } else if (expression instanceof BinaryExpression binary
                && !(binary instanceof AndExpression
                        || binary instanceof OrExpression
                        || binary instanceof XorExpression)) {
            flatten(binary.getLeftExpression(), items);
            // Every || that JSqlParser sees only joins an operator's placeholder to an operand.
            if (!binary.getStringExpression().equals("||")) {
                items.add(infix(binary));
            }
            flatten(binary.getRightExpression(), items);
        } else {
            items.add(new Precedence.Operand(operand(expression)));
        }
    }

    private void between(Between between, List<Precedence.Item> items) {
        UnsupportedClauses.check(between);
        Node low = withoutAndOr(between.getBetweenExpressionStart());
        flatten(between.getLeftExpression(), items);
        items.add(new Precedence.Infix(
                Level.PATTERN,
                (value, high) -> Precedence.negatedIf(
                        between.isNot(),
                        between.isUsingSymmetric()
                                ? new Node.Or(List.of(within(value, low, high), within(value, high, low)))
                                : within(value, low, high))));
        flatten(between.getBetweenExpressionEnd(), items);
    }

    private static Node within(Node value, Node low, Node high) {
        return new Node.And(
                List.of(new Node.Compare(Comparison.GE, value, low), new Node.Compare(Comparison.LE, value, high)));
    }

    private Precedence.Infix infix(BinaryExpression binary) {
        UnsupportedClauses.check(binary);
        if (binary instanceof LikeExpression like) {
            return like(like);
        }
        String symbol = binary.getStringExpression().replace("!=", "<>");
        for (Comparison comparison : Comparison.values()) {
            if (comparison.symbol().equals(symbol)) {
                return new Precedence.Infix(
                        Level.COMPARISON, (left, right) -> new Node.Compare(comparison, left, right));
            }
        }
        return switch (symbol) {
            case "+", "-" -> Precedence.operator(Level.ADDITION, symbol, null);
            case "*", "/", "%" -> Precedence.operator(Level.MULTIPLICATION, symbol, null);
            default -> throw UnsupportedClauses.unknown(binary);
        };
    }

    private Precedence.Infix like(LikeExpression like) {
        String name = switch (like.getLikeKeyWord()) {
            case LIKE -> "like";
            case ILIKE -> "ilike";
            case SIMILAR_TO -> "similar_to";
            case REGEXP, RLIKE -> "~";
            default -> throw UnsupportedClauses.unknown(like);
        };
        return new Precedence.Infix(Level.PATTERN, (text, pattern) -> {
            List<Node> rest =
                    pattern instanceof Node.Call pair && pair.name().text().equals(OperatorRewrites.ESCAPED)
                            ? pair.arguments()
                            : List.of(pattern);
            return OperatorRewrites.matching(
                    like.isNot(),
                    name,
                    text.position(),
                    Stream.concat(Stream.of(text), rest.stream()).toList());
        });
    }

    private Node operand(Expression expression) {
        if (expression instanceof Column column) {
            return column(column);
        } else if (expression instanceof NullValue) {
            return new Node.Literal(null, SqlType.UNKNOWN, null);
        } else if (expression instanceof BooleanValue truth) {
            return new Node.Literal(truth.getValue(), SqlType.BOOLEAN, null);
        } else if (expression instanceof ExpressionList<?> list) {
            return list.size() == 1 ? read(list.get(0)) : new Node.Row(all(list));
        } else if (expression instanceof Select select) {
            return new Node.Subquery(queries.query(select));
        } else if (expression instanceof ExistsExpression exists
                && read(exists.getRightExpression()) instanceof Node.Subquery subquery) {
            return Precedence.negatedIf(exists.isNot(), new Node.Exists(subquery.query()));
        } else if (expression instanceof AnyComparisonExpression any) {
            return new Node.Quantified(any.getAnyType() == AnyType.ALL, read(any.getSelect()));
        } else if (expression instanceof CaseExpression cases) {
            return cases(cases);
        } else if (expression instanceof AllColumns star) {
            UnsupportedClauses.check(star);
            return new Node.Star(star instanceof AllTableColumns of ? queries.parts(of.getTable()) : List.of());
        } else if (expression instanceof NotExpression) {
            return read(expression);
        }
        return call(expression);
    }

    private Node call(Expression expression) {
        if (expression instanceof net.sf.jsqlparser.expression.Function function) {
            return calls.function(function);
        } else if (expression instanceof AnalyticExpression analytic) {
            return calls.analytic(analytic);
        } else if (expression instanceof TrimFunction trim) {
            return calls.trim(trim);
        } else if (expression instanceof ExtractExpression extract) {
            Name unit = rewritten.name(extract.getName());
            return Node.Call.of(
                    "extract", unit.position(), Literals.text(unit.text(), null), read(extract.getExpression()));
        } else if (expression instanceof ArrayConstructor array) {
            UnsupportedClauses.check(array);
            return Node.Call.of("array", null, all(array.getExpressions()).toArray(Node[]::new));
        } else if (expression instanceof ArrayExpression element) {
            UnsupportedClauses.check(element);
            return subscript(
                    read(element.getObjExpression()),
                    element.getIndexExpression(),
                    element.getObjExpression() instanceof ExpressionList);
        } else if (expression instanceof RowGetExpression field) {
            return new Node.Field(read(field.getExpression()), rewritten.name(field.getColumnName()));
        }
        throw UnsupportedClauses.unknown(expression);
    }

    private Node column(Column column) {
        if (column.getTable() == null && column.getColumnName().equals("DEFAULT")) {
            return new Node.Default();
        }
        ArrayConstructor subscript = column.getArrayConstructor();
        if (subscript == null) {
            return path(column);
        }
        List<? extends Expression> indexes = subscript.getExpressions();
        return subscript(path(column), indexes.size() == 1 ? indexes.get(0) : null, false);
    }

    /** The index is null if the brackets do not hold exactly one value. */
    private Node subscript(Node array, @Nullable Expression written, boolean parenthesized) {
        if (written == null) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "A subscript is one value").at(array.position());
        }
        Node index = read(written);
        if (!isCall(index, OperatorRewrites.BOUNDS) && (parenthesized || !isCall(array, "array_slice"))) {
            return Node.Call.of("subscript", array.position(), array, index);
        }
        List<Node> arguments = parenthesized ? new ArrayList<>(List.of(array)) : sliced(array);
        arguments.addAll(bounds(index));
        return Node.Call.of("array_slice", array.position(), arguments.toArray(Node[]::new));
    }

    /** An array and the bounds of its subscripts so far. If one subscript in a row is a slice, all are. */
    private static List<Node> sliced(Node node) {
        if (isCall(node, "subscript")) {
            List<Node> parts = ((Node.Call) node).arguments();
            List<Node> arguments = sliced(parts.get(0));
            arguments.addAll(bounds(parts.get(1)));
            return arguments;
        }
        return new ArrayList<>(isCall(node, "array_slice") ? ((Node.Call) node).arguments() : List.of(node));
    }

    private static List<Node> bounds(Node index) {
        return isCall(index, OperatorRewrites.BOUNDS)
                ? ((Node.Call) index).arguments()
                : List.of(new Node.Literal(1L, SqlType.INTEGER, null), index);
    }

    private static boolean isCall(Node node, String name) {
        return node instanceof Node.Call call && call.name().text().equals(name);
    }

    private Node.Identifier path(Column column) {
        UnsupportedClauses.check(column);
        List<Name> parts = column.getTable() == null ? new ArrayList<>(1) : queries.parts(column.getTable());
        parts.add(rewritten.name(column.getColumnName()));
        return new Node.Identifier(parts);
    }

    Node.Identifier identifier(Column column) {
        if (read(column) instanceof Node.Identifier identifier) {
            return identifier;
        }
        throw new SqlError(SqlState.SYNTAX_ERROR, "Expected the name of a column")
                .at(path(column).position());
    }

    private Node cases(CaseExpression cases) {
        List<WhenClause> whens = cases.getWhenClauses();
        return new Node.Case(
                optional(cases.getSwitchExpression()),
                all(whens.stream().map(WhenClause::getWhenExpression).toList()),
                all(whens.stream().map(WhenClause::getThenExpression).toList()),
                optional(cases.getElseExpression()));
    }
}
