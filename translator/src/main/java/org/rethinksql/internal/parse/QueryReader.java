package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.AllValue;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.WindowDefinition;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.ExceptOp;
import net.sf.jsqlparser.statement.select.Fetch;
import net.sf.jsqlparser.statement.select.ForMode;
import net.sf.jsqlparser.statement.select.GroupByElement;
import net.sf.jsqlparser.statement.select.IntersectOp;
import net.sf.jsqlparser.statement.select.Limit;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.SelectItem;
import net.sf.jsqlparser.statement.select.SetOperation;
import net.sf.jsqlparser.statement.select.SetOperationList;
import net.sf.jsqlparser.statement.select.UnionOp;
import net.sf.jsqlparser.statement.select.Values;
import net.sf.jsqlparser.statement.select.WithItem;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** Turns JSqlParser's queries into ours. */
final class QueryReader {
    private final RewrittenSql rewritten;
    private final ExpressionReader expressions;
    private final SourceReader sources;

    QueryReader(RewrittenSql rewritten) {
        this.rewritten = rewritten;
        this.expressions = new ExpressionReader(rewritten, this);
        this.sources = new SourceReader(rewritten, this, expressions);
    }

    ExpressionReader expressions() {
        return expressions;
    }

    SourceReader sources() {
        return sources;
    }

    /** The items of a SELECT that has no other clause. {@code first} is where an error points. */
    static List<Query.Item> onlyItems(Statement statement, Token first) {
        if (statement instanceof Query query
                && query.body() instanceof Query.Select select
                && !select.items().isEmpty()
                && query.equals(Query.of(new Query.Select(null, select.items(), null, null, null, null, List.of())))) {
            return select.items();
        }
        throw first.unexpected(": expected an expression");
    }

    Query query(Select select) {
        UnsupportedClauses.refuse(select.getAlias(), "An alias for a query outside FROM");
        return queryWithoutAlias(select);
    }

    /** Reads all of a query but its alias, which the caller must read. */
    Query queryWithoutAlias(Select select) {
        UnsupportedClauses.check(select);
        if (select instanceof SetOperationList list) {
            hoistClosingClauses(list);
        }
        Query.Body body;
        if (select instanceof PlainSelect plain) {
            body = select(plain);
        } else if (select instanceof ParenthesedSelect nested) {
            body = new Query.Nested(query(nested.getSelect()));
        } else if (select instanceof SetOperationList list) {
            body = combined(list);
        } else if (select instanceof Values values) {
            body = new Query.Rows(rows(values.getExpressions()));

        } else {
            throw UnsupportedClauses.unknown(select);
        }
        Query query = new Query(
                with(select.getWithItemsList()),
                body,
                expressions.calls().orderings(select.getOrderByElements()),
                paging(select),
                select.getForMode() == ForMode.UPDATE
                        ? rewritten.rowLock(select.getWait().getTimeout())
                        : null);
        return body instanceof Query.Nested nested && query.equals(Query.of(body)) ? nested.query() : query;
    }

    /** JSqlParser can attach a set operation's LIMIT and other closing clauses to its last operand, so move them up. */
    private static void hoistClosingClauses(SetOperationList list) {
        Select last = list.getSelect(list.getSelects().size() - 1);
        hoist(last, list, Select::getOrderByElements, Select::setOrderByElements);
        hoist(last, list, Select::getLimit, Select::setLimit);
        hoist(last, list, Select::getOffset, Select::setOffset);
        hoist(last, list, Select::getFetch, Select::setFetch);
        hoist(last, list, Select::getForMode, Select::setForMode);
        hoist(last, list, Select::getWait, Select::setWait);
        for (Select operand : list.getSelects()) {
            if (Stream.of(operand.getOrderByElements(), operand.getLimit(), operand.getOffset(), operand.getFetch())
                    .anyMatch(Objects::nonNull)) {
                throw new SqlError(
                        SqlState.SYNTAX_ERROR,
                        "An operand of UNION, INTERSECT or EXCEPT needs brackets around its own ORDER BY or LIMIT");
            }
        }
    }

    private static <T> void hoist(
            Select from, Select to, Function<Select, @Nullable T> get, BiConsumer<Select, @Nullable T> set) {
        if (get.apply(to) == null) {
            set.accept(to, get.apply(from));
            set.accept(from, null);
        }
    }

    private Query.Select select(PlainSelect select) {
        List<Node> distinctOn = null;
        if (select.getDistinct() != null) {
            distinctOn = items(select.getDistinct().getOnSelectItems()).stream()
                    .map(Query.Item::value)
                    .toList();
        }
        List<Query.NamedWindow> windows = new ArrayList<>();
        for (WindowDefinition window :
                Objects.requireNonNullElse(select.getWindowDefinitions(), List.<WindowDefinition>of())) {
            windows.add(new Query.NamedWindow(
                    rewritten.name(window.getWindowName()), expressions.calls().window(window, null)));
        }
        return new Query.Select(
                distinctOn,
                Lists.filter(
                        items(select.getSelectItems()), item -> !item.value().equals(Markers.NO_COLUMNS)),
                sources.from(select.getFromItem(), select.getJoins()),
                expressions.optional(select.getWhere()),
                select.getGroupBy() == null ? null : groupBy(select.getGroupBy()),
                expressions.optional(select.getHaving()),
                windows);
    }

    List<Query.Item> items(@Nullable List<SelectItem<?>> items) {
        return items == null ? List.of() : items.stream().map(this::item).toList();
    }

    private Query.Item item(SelectItem<?> item) {
        Node value = expressions.read(item.getExpression());
        if (item.getAlias() != null) {
            UnsupportedClauses.refuse(item.getAlias().getAliasColumns(), "A list of columns after a column's alias");
            return new Query.Item(value, rewritten.name(item.getAlias().getName()));
        } else if (value instanceof Node.Compare compare
                && compare.operator() == Comparison.EQ
                && compare.left() instanceof Node.Literal literal
                && literal.value() instanceof String alias
                && compare.right() instanceof Node.Case
                && !rewritten.isStrict()
                && !(item.getExpression() instanceof ExpressionList)) {
            // In SQL Server, 'alias' = CASE … END names a column.
            return new Query.Item(compare.right(), new Name(alias, true, literal.position()));
        }
        return new Query.Item(value, null);
    }

    private List<Node> groupBy(GroupByElement groupBy) {
        UnsupportedClauses.check(groupBy);
        ExpressionList<?> list = groupBy.getGroupByExpressionList();
        List<Node> keys = expressions.all(list);
        boolean distinct = !keys.isEmpty() && keys.get(0).equals(Markers.DISTINCT_SETS);
        keys = distinct ? keys.subList(1, keys.size()) : keys;
        keys = groupBy.isMysqlWithRollup() ? List.of(Node.Call.of("rollup", null, keys.toArray(Node[]::new))) : keys;
        return distinct ? List.of(Node.Call.of("distinct sets", null, keys.toArray(Node[]::new))) : keys;
    }

    private List<List<Node>> rows(ExpressionList<?> values) {
        if (values instanceof ParenthesedExpressionList) {
            return List.of(expressions.all(values));
        }
        List<List<Node>> rows = new ArrayList<>();
        for (Expression row : values) {
            rows.add(row instanceof ExpressionList<?> cells ? expressions.all(cells) : List.of(expressions.read(row)));
        }
        return rows;
    }

    /** Builds a tree from JSqlParser's flat list of set operations. INTERSECT binds tighter than the others. */
    private Query.Body combined(SetOperationList list) {
        List<Query> terms = new ArrayList<>(List.of(query(list.getSelect(0))));
        List<SetOperation> looser = new ArrayList<>();
        for (int i = 0; i < list.getOperations().size(); i++) {
            SetOperation operation = list.getOperations().get(i);
            Query next = query(list.getSelect(i + 1));
            if (operation instanceof IntersectOp) {
                terms.add(combine(operation, List.of(terms.remove(terms.size() - 1), next)));
            } else {
                looser.add(operation);
                terms.add(next);
            }
        }
        Query result = terms.get(0);
        for (int i = 0; i < looser.size(); ) {
            SetOperation operation = looser.get(i);
            List<Query> operands = new ArrayList<>(List.of(result));
            do {
                operands.add(terms.get(++i));
            } while (i < looser.size()
                    && operation instanceof UnionOp
                    && looser.get(i).toString().equals(operation.toString()));
            result = combine(operation, operands);
        }
        return result.body();
    }

    private static Query combine(SetOperation operation, List<Query> operands) {
        UnsupportedClauses.check(operation);
        Query.Combination combination;
        if (operation instanceof UnionOp) {
            combination = Query.Combination.UNION;
        } else if (operation instanceof IntersectOp) {
            combination = Query.Combination.INTERSECT;
        } else if (operation instanceof ExceptOp) {
            combination = Query.Combination.EXCEPT;
        } else {
            throw UnsupportedClauses.unknown(operation);
        }
        return Query.of(new Query.Combined(combination, operation.isAll(), operands));
    }

    Query.With with(@Nullable List<WithItem<?>> items) {
        if (items == null) {
            return Query.With.NONE;
        }
        List<Query.Definition> definitions = new ArrayList<>();
        for (WithItem<?> item : items) {
            UnsupportedClauses.check(item);

            List<Name> columns = new ArrayList<>();
            for (SelectItem<?> column : Objects.requireNonNullElse(item.getWithItemList(), List.<SelectItem<?>>of())) {
                columns.add(rewritten.name(column.toString()));
            }
            Name name = rewritten.name(item.getAlias().getName());
            definitions.add(new Query.Definition(
                    new Source.Alias(name, columns),
                    item.getParenthesedStatement() instanceof ParenthesedSelect select
                            ? ChangeReader.unwrapped(query(select))
                            : new ChangeReader(rewritten, this).inWith(item.getParenthesedStatement()),
                    rewritten.take(name, Query.Search.class),
                    rewritten.take(name, Query.Cycle.class)));
        }
        return new Query.With(items.stream().anyMatch(WithItem::isRecursive), definitions);
    }

    private Query.Paging paging(Select select) {
        List<Node> limits = new ArrayList<>();
        List<Node> offsets = new ArrayList<>();
        Limit limit = select.getLimit();
        Fetch fetch = select.getFetch();
        if (limit != null) {
            rewritten.refuseIfStrict(limit.getOffset() != null, "write LIMIT count OFFSET start, with no comma");
            limits.add(
                    limit.getRowCount() instanceof AllValue
                            ? new Node.Literal(null, SqlType.UNKNOWN, null)
                            : expressions.read(limit.getRowCount()));
            offsets.addAll(expressions.all(Stream.ofNullable(limit.getOffset()).toList()));
        }
        if (select.getOffset() != null) {
            offsets.add(expressions.read(select.getOffset().getOffset()));
        }
        if (fetch != null) {
            limits.add(
                    fetch.getExpression() == null
                            ? new Node.Literal(1L, SqlType.INTEGER, null)
                            : expressions.read(fetch.getExpression()));
        }
        if (select instanceof PlainSelect plain && plain.getTop() != null) {
            limits.add(expressions.read(plain.getTop().getExpression()));
        }
        if (limits.size() > 1 || offsets.size() > 1) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "A query may have one limit and one offset");
        }
        boolean withTies =
                fetch != null && String.join(" ", fetch.getFetchParameters()).contains("TIES");
        return new Query.Paging(
                limits.isEmpty() ? null : limits.get(0), offsets.isEmpty() ? null : offsets.get(0), withTies);
    }

    /** The parts of a dotted name, outermost first. */
    List<Name> parts(Table table) {
        List<Name> parts = new ArrayList<>();
        for (String part : table.getNameParts()) {
            parts.add(0, rewritten.name(Objects.requireNonNullElse(part, ".")));
        }
        return parts;
    }
}
