package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.WindowDefinition;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.ExceptOp;
import net.sf.jsqlparser.statement.select.ForMode;
import net.sf.jsqlparser.statement.select.GroupByElement;
import net.sf.jsqlparser.statement.select.IntersectOp;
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
import org.rethinksql.internal.syntax.RowLock;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.SqlMode;

/** Turns JSqlParser's queries into ours. */
final class QueryReader {
    private static final List<Node> ITEM_MARKERS = List.of(Markers.NO_COLUMNS, Markers.TOP_PERCENT, Markers.TOP_TIES);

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
        boolean countsAll = rewritten.countsAllRows;
        // The clause belongs to the outermost query, which is read first.
        rewritten.countsAllRows = false;
        List<Query.Ordering> orderBy = expressions.calls().orderings(select.getOrderByElements());
        List<Node> markers = new ArrayList<>(0);
        List<RowLock> locks = new ArrayList<>(0);
        Query.Body body;
        if (select instanceof PlainSelect plain) {
            Query.Select read = select(plain, orderBy, markers);
            sources.takeHints(read.from(), locks);
            body = read;
            orderBy = finalOrder(plain, read, orderBy);
        } else if (select instanceof ParenthesedSelect nested) {
            body = new Query.Nested(query(nested.getSelect()));
        } else if (select instanceof SetOperationList list) {
            body = combined(list);
        } else if (select instanceof Values values) {
            body = new Query.Rows(rows(values.getExpressions()));

        } else {
            throw UnsupportedClauses.unknown(select);
        }
        if (ordersSiblings(orderBy)) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "ORDER SIBLINGS BY needs CONNECT BY");
        } else if (select.getForMode() == ForMode.UPDATE) {
            locks.addAll(rewritten.rowLocks(select.getWait().getTimeout()));
        }
        Query query = new Query(
                with(select.getWithItemsList()),
                body,
                orderBy,
                new PagingReader(rewritten, expressions).read(select, body, markers, countsAll),
                locks.isEmpty() ? null : locks);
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

    private static boolean ordersSiblings(List<Query.Ordering> orderBy) {
        return !orderBy.isEmpty() && orderBy.get(0).value().equals(Markers.SIBLINGS);
    }

    /** A hierarchy takes the keys of ORDER SIBLINGS BY. With no keys, MySQL puts each total of WITH ROLLUP after its groups. */
    private static List<Query.Ordering> finalOrder(
            PlainSelect plain, Query.Select select, List<Query.Ordering> written) {
        if (select.from() instanceof Source.Hierarchy && ordersSiblings(written)) {
            return List.of();
        } else if (!written.isEmpty()
                || select.groupBy() == null
                || !plain.getGroupBy().isMysqlWithRollup()
                || select.distinctOn() != null) {
            return written;
        }
        List<Query.Ordering> order = new ArrayList<>();
        for (Node key : ((Node.Call) select.groupBy().get(0)).arguments()) {
            boolean isPosition = key instanceof Node.Literal literal
                    && literal.value() instanceof Long n
                    && n >= 1
                    && n <= select.items().size();
            Node value = isPosition
                    ? select.items()
                            .get(((Long) Objects.requireNonNull(((Node.Literal) key).value())).intValue() - 1)
                            .value()
                    : key;
            order.add(new Query.Ordering(Node.Call.of("grouping", null, value), false, true));
            order.add(new Query.Ordering(key, false, true));
        }
        return order;
    }

    /** The FROM clause with Oracle's additions to it. */
    private @Nullable Source from(PlainSelect select, boolean marksJoins, List<Query.Ordering> orderBy) {
        Source from = sources.from(select.getFromItem(), select.getJoins());
        if (select.getOracleHierarchical() == null) {
            return from != null && marksJoins ? new Source.Marked(from) : from;
        }
        Node clause = expressions.optional(select.getOracleHierarchical().getConnectExpression());
        if (from == null || !(clause instanceof Node.Call call)) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "CONNECT BY needs a FROM clause");
        }
        List<Node> parts = call.arguments();
        return new Source.Hierarchy(
                from,
                parts.size() > 2 ? parts.get(2) : null,
                parts.get(0),
                Boolean.TRUE.equals(((Node.Literal) parts.get(1)).value()),
                ordersSiblings(orderBy) ? orderBy.subList(1, orderBy.size()) : List.of());
    }

    /** The markers among the items are added to {@code markers}. */
    private Query.Select select(PlainSelect select, List<Query.Ordering> orderBy, List<Node> markers) {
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
        List<Query.Item> items = new ArrayList<>(items(select.getSelectItems()));
        while (!items.isEmpty() && ITEM_MARKERS.contains(items.get(0).value())) {
            markers.add(items.remove(0).value());
        }
        int marksBefore = rewritten.joinMarksRead;
        Node where = expressions.optional(select.getWhere());
        return new Query.Select(
                distinctOn,
                items,
                from(select, rewritten.joinMarksRead > marksBefore, orderBy),
                where,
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
        } else if (rewritten.has(SqlMode.Choice.MYSQL_EXPRESSIONS)) {
            boolean labelled = item.getASTNode() != null && !ITEM_MARKERS.contains(value) && !rewritten.isPart;
            return new Query.Item(
                    value, labelled ? rewritten.label(value, item.getASTNode().jjtGetFirstToken()) : null);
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
        List<Query.TableLock> locks = rewritten.takeTableLocks();
        if (items == null) {
            return locks.isEmpty() ? Query.With.NONE : new Query.With(false, List.of(), locks);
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
        return new Query.With(items.stream().anyMatch(WithItem::isRecursive), definitions, locks);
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
