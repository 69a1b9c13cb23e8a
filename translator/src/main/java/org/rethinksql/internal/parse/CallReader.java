package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.AnalyticExpression;
import net.sf.jsqlparser.expression.AnalyticType;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.TrimFunction;
import net.sf.jsqlparser.expression.WindowDefinition;
import net.sf.jsqlparser.expression.WindowElement;
import net.sf.jsqlparser.expression.WindowOffset;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.statement.select.OrderByElement;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.WindowSpec;
import org.rethinksql.internal.value.SqlMode;

/** Reads JSqlParser's function calls and window clauses. */
final class CallReader {
    private static final Set<String> KEYWORD_FUNCTIONS = Keywords.words("SUBSTRING POSITION OVERLAY TRIM EXTRACT");

    private final RewrittenSql rewritten;
    private final ExpressionReader expressions;

    CallReader(RewrittenSql rewritten, ExpressionReader expressions) {
        this.rewritten = rewritten;
        this.expressions = expressions;
    }

    Node function(Function function) {
        UnsupportedClauses.check(function);
        ExpressionList<?> given = function.getParameters();
        // For f((a, b)), JSqlParser returns the row itself as the list of arguments.
        List<Node> arguments = new ArrayList<>(
                given instanceof ParenthesedExpressionList ? List.of(expressions.read(given)) : expressions.all(given));
        List<String> parts = function.getMultipartName();
        String last = parts.get(parts.size() - 1);
        if (Set.of("ANY", "SOME", "ALL").contains(last) && arguments.size() == 1) {
            return new Node.Quantified(last.equals("ALL"), arguments.get(0));
        }
        Name name = functionName(parts);
        if (function.getNamedParameters() != null) {
            return withKeywords(
                    last, function.getNamedParameters().getNames(), expressions.all(function.getNamedParameters()));
        } else if (name.text().equalsIgnoreCase("row")) {
            return new Node.Row(arguments);
        } else if (name.text().equalsIgnoreCase("array")
                && arguments.size() == 1
                && arguments.get(0) instanceof Node.Subquery subquery) {
            return new Node.ArraySubquery(subquery.query(), name.position());
        }
        for (Function.KeywordArgument extra :
                Objects.requireNonNullElse(function.getKeywordArguments(), List.<Function.KeywordArgument>of())) {
            if (!extra.getKeyword().equals("SEPARATOR") || arguments.size() != 1) {
                throw SqlError.unsupported("This form of " + name).at(name.position());
            }
            arguments.add(expressions.read(extra.getExpression()));
        }
        return new Node.Call(
                name,
                NamedArguments.inOrder(name, arguments),
                new Node.Modifiers(function.isDistinct(), orderings(function.getOrderByElements()), false, null, null));
    }

    private Name functionName(List<String> parts) {
        String last = parts.get(parts.size() - 1);
        Name name = KEYWORD_FUNCTIONS.contains(last) ? new Name(last, false, null) : rewritten.name(last);
        if (name.text().equalsIgnoreCase("count_big") && !rewritten.isStrict()) {
            name = new Name("count", false, name.position());
        }
        if (parts.size() > 2
                || (parts.size() > 1 && !rewritten.name(parts.get(0)).text().equalsIgnoreCase("pg_catalog"))) {
            throw SqlError.unsupported("A function with a qualified name").at(name.position());
        }
        return name;
    }

    private static Node withKeywords(String name, List<String> keywords, List<Node> arguments) {
        Node first = arguments.get(0);
        String form = (name + String.join(" ", keywords)).strip();
        return switch (form) {
            case "POSITION IN" -> Node.Call.of("strpos", first.position(), arguments.get(1), first);

            case "SUBSTRING FROM", "SUBSTRING FROM FOR", "OVERLAY PLACING FROM", "OVERLAY PLACING FROM FOR" ->
                Node.Call.of(name, first.position(), arguments.toArray(Node[]::new));
            default -> throw SqlError.unsupported("The form " + form).at(first.position());
        };
    }

    Node trim(TrimFunction trim) {
        String name = trim.getTrimSpecification() == null
                ? "btrim"
                : switch (trim.getTrimSpecification()) {
                    case LEADING -> "ltrim";
                    case TRAILING -> "rtrim";
                    case BOTH -> "btrim";
                };
        List<Node> arguments = new ArrayList<>(expressions.all(Stream.of(trim.getExpression(), trim.getFromExpression())
                .filter(Objects::nonNull)
                .toList()));
        if (trim.isUsingFromKeyword()) {
            Collections.reverse(arguments);
        }
        return Node.Call.of(name, null, arguments.toArray(Node[]::new));
    }

    Node analytic(AnalyticExpression call) {
        UnsupportedClauses.check(call);
        Name name = functionName(List.of(call.getName().split("[. ]", -1)));
        List<Node> arguments = expressions.all(Stream.of(call.getExpression(), call.getOffset(), call.getDefaultValue())
                .filter(Objects::nonNull)
                .toList());
        if (call.getType() == AnalyticType.WITHIN_GROUP_OVER) {
            throw SqlError.unsupported("WITHIN GROUP together with OVER").at(name.position());
        }
        WindowSpec window = window(call.getWindowDefinition(), call.getWindowName());
        boolean withinGroup = call.getType() == AnalyticType.WITHIN_GROUP;
        if (withinGroup
                && (call.getFuncOrderBy() != null
                        || window.frame() != null
                        || !window.partitionBy().isEmpty())) {
            throw SqlError.unsupported("This form of WITHIN GROUP").at(name.position());
        }
        return new Node.Call(
                name,
                arguments,
                new Node.Modifiers(
                        call.isDistinct(),
                        withinGroup ? window.orderBy() : orderings(call.getFuncOrderBy()),
                        withinGroup,
                        expressions.optional(call.getFilterExpression()),
                        call.getType() == AnalyticType.OVER ? window : null));
    }

    WindowSpec window(WindowDefinition window, @Nullable String base) {
        ExpressionList<?> written = window.getPartitionExpressionList();
        List<Node> partitionBy = expressions.all(written);
        // ClauseRewrites.baseWindow writes the name of a base window as PARTITION BY name.*
        Name extended = partitionBy.size() == 1
                        && partitionBy.get(0) instanceof Node.Star star
                        && star.qualifier().size() == 1
                ? star.qualifier().get(0)
                : null;
        return new WindowSpec(
                base == null ? extended : rewritten.name(base),
                extended == null ? partitionBy : List.of(),
                orderings(window.getOrderByElements()),
                window.getWindowElement() == null ? null : frame(window.getWindowElement()));
    }

    private WindowSpec.Frame<Node> frame(WindowElement frame) {
        boolean between = frame.getRange() != null;
        return new WindowSpec.Frame<>(
                WindowSpec.Unit.valueOf(frame.getType().name()),
                edge(between ? frame.getRange().getStart() : frame.getOffset()),
                between ? edge(frame.getRange().getEnd()) : new WindowSpec.Edge<>(WindowSpec.Side.CURRENT, null),
                frame.getExclusion() == null
                        ? WindowSpec.Exclusion.NO_OTHERS
                        : WindowSpec.Exclusion.valueOf(frame.getExclusion().name()));
    }

    private WindowSpec.Edge<Node> edge(WindowOffset edge) {
        if (edge.getType() == WindowOffset.Type.EXPR) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "A frame's offset needs PRECEDING or FOLLOWING");
        }
        return new WindowSpec.Edge<>(
                WindowSpec.Side.valueOf(edge.getType().name()), expressions.optional(edge.getExpression()));
    }

    List<Query.Ordering> orderings(@Nullable List<OrderByElement> elements) {
        List<Query.Ordering> orderings = new ArrayList<>();
        for (OrderByElement element : Objects.requireNonNullElse(elements, List.<OrderByElement>of())) {
            UnsupportedClauses.check(element);
            boolean nullsFirst = element.getNullOrdering() == null
                    ? element.isAsc() == rewritten.has(SqlMode.Choice.MYSQL_EXPRESSIONS)
                    : element.getNullOrdering() == OrderByElement.NullOrdering.NULLS_FIRST;
            orderings.add(new Query.Ordering(expressions.read(element.getExpression()), !element.isAsc(), nullsFirst));
        }
        return orderings;
    }
}
