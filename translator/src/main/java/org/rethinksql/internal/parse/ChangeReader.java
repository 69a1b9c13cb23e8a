package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.ReturningClause;
import net.sf.jsqlparser.statement.delete.Delete;
import net.sf.jsqlparser.statement.insert.Insert;
import net.sf.jsqlparser.statement.insert.InsertConflictAction;
import net.sf.jsqlparser.statement.insert.InsertConflictTarget;
import net.sf.jsqlparser.statement.merge.Merge;
import net.sf.jsqlparser.statement.merge.MergeDelete;
import net.sf.jsqlparser.statement.merge.MergeInsert;
import net.sf.jsqlparser.statement.merge.MergeOperation;
import net.sf.jsqlparser.statement.merge.MergeUpdate;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.WithItem;
import net.sf.jsqlparser.statement.update.Update;
import net.sf.jsqlparser.statement.update.UpdateSet;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.Statement.Assignment;

/** Turns JSqlParser's INSERT, UPDATE, DELETE and MERGE into ours. */
final class ChangeReader {
    private final RewrittenSql rewritten;
    private final QueryReader queries;
    private final ExpressionReader expressions;
    private final SourceReader sources;

    ChangeReader(RewrittenSql rewritten, QueryReader queries) {
        this.rewritten = rewritten;
        this.queries = queries;
        this.expressions = queries.expressions();
        this.sources = queries.sources();
    }

    Statement change(net.sf.jsqlparser.statement.Statement statement) {
        if (statement instanceof Insert insert) {
            return insert(insert);
        } else if (statement instanceof Update update) {
            UnsupportedClauses.check(update);
            return new Statement.Update(
                    target(update.getWithItemsList(), update.getTable(), update.getReturningClause()),
                    assignments(update.getUpdateSets()),
                    sources.from(update.getFromItem(), update.getJoins()),
                    expressions.optional(update.getWhere()));
        } else if (statement instanceof Delete delete && delete.getTable() != null) {
            UnsupportedClauses.check(delete);
            List<FromItem> using = Objects.requireNonNullElse(delete.getUsingFromItemList(), List.of());
            return new Statement.Delete(
                    target(delete.getWithItemsList(), delete.getTable(), delete.getReturningClause()),
                    using.stream()
                            .map(sources::source)
                            .reduce(Source.Join::cross)
                            .orElse(null),
                    expressions.optional(delete.getWhere()));
        } else if (statement instanceof Merge merge) {
            UnsupportedClauses.check(merge);
            return new Statement.Merge(
                    target(merge.getWithItemsList(), merge.getTable(), null),
                    sources.source(merge.getFromItem()),
                    expressions.read(merge.getOnCondition()),
                    merge.getOperations().stream().map(this::when).toList());
        }
        throw UnsupportedClauses.unknown(statement);
    }

    private Statement.Target target(
            @Nullable List<WithItem<?>> with, Table table, @Nullable ReturningClause returning) {
        if (returning != null) {
            UnsupportedClauses.check(returning);
        }
        Source.Table target = sources.table(table);
        if (target.alias() != null && !target.alias().columns().isEmpty()) {
            // A clause such as PARTITION (p0) looks like an alias with columns. To ignore it would change every row.
            throw new SqlError(
                            SqlState.SYNTAX_ERROR,
                            "Syntax error at " + target.alias().name() + ": the table to change takes no list here")
                    .at(target.alias().name().position());
        }
        return new Statement.Target(queries.with(with), target, queries.items(returning));
    }

    private Statement insert(Insert insert) {
        UnsupportedClauses.check(insert);
        Statement.Target target = target(insert.getWithItemsList(), insert.getTable(), insert.getReturningClause());
        if (insert.getSelect() != null) {
            return new Statement.Insert(
                    target, columns(insert.getColumns()), queries.query(insert.getSelect()), onConflict(insert));
        }
        List<Assignment> set = assignments(insert.getSetUpdateSets());
        Query row = Query.of(
                new Query.Rows(List.of(set.stream().map(Assignment::value).toList())));
        return new Statement.Insert(target, set.stream().map(Assignment::column).toList(), row, onConflict(insert));
    }

    private Statement.@Nullable OnConflict onConflict(Insert insert) {
        InsertConflictAction action = insert.getConflictAction();
        InsertConflictTarget target = insert.getConflictTarget();
        if (insert.getDuplicateAction() != null) {
            if (action != null) {
                throw new SqlError(SqlState.SYNTAX_ERROR, "An INSERT takes ON CONFLICT or ON DUPLICATE KEY, not both");
            }
            return new Statement.OnConflict(
                    List.of(),
                    null,
                    assignments(insert.getDuplicateAction().getUpdateSets()),
                    expressions.optional(insert.getDuplicateAction().getWhereExpression()));
        } else if (action == null) {
            return null;
        }
        List<Name> columns = List.of();
        Name constraint = null;
        if (target != null) {
            UnsupportedClauses.check(target);
            columns = target.getIndexColumnNames().stream().map(rewritten::name).toList();
            constraint = target.getConstraintName() == null ? null : rewritten.name(target.getConstraintName());
        }
        return new Statement.OnConflict(
                columns,
                constraint,
                assignments(action.getUpdateSets()),
                expressions.optional(action.getWhereExpression()));
    }

    private Statement.When when(MergeOperation operation) {
        if (operation instanceof MergeInsert insert) {
            UnsupportedClauses.check(insert);
            return new Statement.When(
                    Statement.Verb.INSERT,
                    expressions.optional(insert.getAndPredicate()),
                    columns(insert.getColumns()),
                    expressions.all(insert.getValues()));
        } else if (operation instanceof MergeUpdate update) {
            UnsupportedClauses.check(update);
            List<Assignment> set = assignments(update.getUpdateSets());
            return new Statement.When(
                    Statement.Verb.UPDATE,
                    expressions.optional(update.getAndPredicate()),
                    set.stream().map(Assignment::column).toList(),
                    set.stream().map(Assignment::value).toList());
        } else if (operation instanceof MergeDelete delete) {
            UnsupportedClauses.check(delete);
            return new Statement.When(
                    Statement.Verb.DELETE, expressions.optional(delete.getAndPredicate()), List.of(), List.of());
        }
        throw UnsupportedClauses.unknown(operation);
    }

    private @Nullable List<Node.Identifier> columns(@Nullable ExpressionList<Column> columns) {
        return columns == null
                ? null
                : columns.stream().map(expressions::identifier).toList();
    }

    private List<Assignment> assignments(@Nullable List<UpdateSet> sets) {
        List<Assignment> assignments = new ArrayList<>();
        for (UpdateSet set : Objects.requireNonNullElse(sets, List.<UpdateSet>of())) {
            List<Node> values = expressions.all(set.getValues());
            if (values.size() != set.getColumns().size()) {
                throw SqlError.unsupported("SET (columns) = anything but a list of as many values");
            }
            // JSqlParser puts any expression into this list of columns.
            List<?> columns = set.getColumns();
            for (int i = 0; i < values.size(); i++) {
                if (!(columns.get(i) instanceof Column column)) {
                    throw new SqlError(SqlState.SYNTAX_ERROR, "SET takes only column names before its =");
                }
                assignments.add(new Assignment(expressions.identifier(column), values.get(i)));
            }
        }
        return assignments;
    }
}
