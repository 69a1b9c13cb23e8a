package org.rethinksql.internal.parse;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.AllValue;
import net.sf.jsqlparser.statement.select.Fetch;
import net.sf.jsqlparser.statement.select.Limit;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.Select;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.value.SqlType;

/** Reads LIMIT, OFFSET, FETCH and TOP. */
final class PagingReader {
    private static final BigDecimal MOST_ROWS = BigDecimal.valueOf(Long.MAX_VALUE);

    private final RewrittenSql rewritten;
    private final ExpressionReader expressions;

    PagingReader(RewrittenSql rewritten, ExpressionReader expressions) {
        this.rewritten = rewritten;
        this.expressions = expressions;
    }

    /** {@code markers} are those that followed TOP. {@code countsAll} is passed on to the result. */
    Query.Paging read(Select select, Query.Body body, List<Node> markers, boolean countsAll) {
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
        boolean withTies = markers.contains(Markers.TOP_TIES)
                || (fetch != null
                        && String.join(" ", fetch.getFetchParameters()).contains("TIES"));
        return new Query.Paging(
                limits.isEmpty() ? null : rows(limits.get(0), body, markers.contains(Markers.TOP_PERCENT)),
                offsets.isEmpty() ? null : offsets.get(0),
                withTies,
                countsAll);
    }

    /** A percentage becomes a subquery that counts the rows. MySQL's users write 2^64 - 1 for no limit. */
    private Node rows(Node limit, Query.Body body, boolean percent) {
        if (limit instanceof Node.Call call && call.name().text().equals(SqlServerRewrites.PERCENT)) {
            return rows(call.arguments().get(0), body, true);
        } else if (percent) {
            Node share =
                    Node.Call.of("*", null, limit, new Node.Literal(new BigDecimal("0.01"), SqlType.DECIMAL, null));
            return Node.Call.of(
                    "ceil",
                    null,
                    Node.Call.of(
                            "*", null, share, new Node.Subquery(Query.of(body).counted())));
        }
        boolean endless = !rewritten.isStrict()
                && limit instanceof Node.Literal literal
                && literal.value() instanceof BigDecimal count
                && count.compareTo(MOST_ROWS) > 0;
        return endless ? new Node.Literal(Long.MAX_VALUE, SqlType.BIGINT, limit.position()) : limit;
    }
}
