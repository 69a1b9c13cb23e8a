package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.ReturningClause;
import net.sf.jsqlparser.statement.delete.Delete;
import net.sf.jsqlparser.statement.delete.ParenthesedDelete;
import net.sf.jsqlparser.statement.insert.Insert;
import net.sf.jsqlparser.statement.insert.InsertConflictAction;
import net.sf.jsqlparser.statement.insert.InsertConflictTarget;
import net.sf.jsqlparser.statement.insert.ParenthesedInsert;
import net.sf.jsqlparser.statement.merge.Merge;
import net.sf.jsqlparser.statement.merge.MergeDelete;
import net.sf.jsqlparser.statement.merge.MergeInsert;
import net.sf.jsqlparser.statement.merge.MergeOperation;
import net.sf.jsqlparser.statement.merge.MergeUpdate;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.WithItem;
import net.sf.jsqlparser.statement.update.ParenthesedUpdate;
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
import org.rethinksql.internal.value.Lists;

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

    /** The body of a WITH item. */
    Statement inWith(net.sf.jsqlparser.statement.Statement body) {
        if (body instanceof ParenthesedInsert insert) {
            return change(insert.getInsert());
        } else if (body instanceof ParenthesedUpdate update) {
            return change(update.getUpdate());
        } else if (body instanceof ParenthesedDelete delete) {
            return change(delete.getDelete());
        }
        throw UnsupportedClauses.unknown(body);
    }

    /** Undoes {@link ChangeRewrites#changeAfterWith}. Any other query is returned as it is. */
    static Statement unwrapped(Query query) {
        if (!(query.body() instanceof Query.Select select)
                || !select.items().equals(List.of(new Query.Item(Markers.LAST_ITEM, null)))) {
            return query;
        }
        List<Query.Definition> items = query.with().definitions();
        Statement.Change change = (Statement.Change) items.get(items.size() - 1).body();
        Statement.Target target = new Statement.Target(
                new Query.With(
                        query.with().recursive(),
                        items.subList(0, items.size() - 1),
                        query.with().locks()),
                change.target().table(),
                change.target().returning());
        return change.with(target);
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
        } else if (statement instanceof Delete delete) {
            if (delete.getTable() == null) {
                throw new SqlError(SqlState.SYNTAX_ERROR, "A DELETE needs a table");
            }
            UnsupportedClauses.check(delete);
            List<FromItem> using = Objects.requireNonNullElse(delete.getUsingFromItemList(), List.of());
            rewritten.refuseIfStrict(!delete.isHasFrom(), "DELETE needs FROM");
            return new Statement.Delete(
                    target(delete.getWithItemsList(), delete.getTable(), delete.getReturningClause()),
                    using.stream()
                            .map(sources::source)
                            .reduce(Source.Join::cross)
                            .orElse(null),
                    expressions.optional(delete.getWhere()));
        } else if (statement instanceof Merge merge) {
            UnsupportedClauses.check(merge);
            if (merge.getOperations().isEmpty()) {
                throw new SqlError(SqlState.SYNTAX_ERROR, "A MERGE needs a WHEN clause");
            }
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
        Statement.Overriding overriding =
                Statement.Overriding.valueOf(insert.getOverridingMode().name());
        if (insert.getSelect() != null) {
            return new Statement.Insert(
                    target,
                    columns(insert.getColumns()),
                    overriding,
                    queries.query(insert.getSelect()),
                    onConflict(insert));
        }
        List<Assignment> set = assignments(insert.getSetUpdateSets());
        rewritten.refuseIfStrict(!set.isEmpty(), "an INSERT takes VALUES or a query, not SET");
        List<Node> columns = new ArrayList<>();
        List<Node> values = new ArrayList<>();
        for (Assignment each : set) {
            columns.addAll(each.columns());
            values.addAll(each.row() && each.value() instanceof Node.Row row ? row.items() : List.of(each.value()));
            UnsupportedClauses.refuse(values.size() != columns.size(), "This form of INSERT … SET (columns)");
        }
        return new Statement.Insert(
                target, columns, overriding, Query.of(new Query.Rows(List.of(values))), onConflict(insert));
    }

    private Statement.@Nullable OnConflict onConflict(Insert insert) {
        InsertConflictAction action = insert.getConflictAction();
        InsertConflictTarget target = insert.getConflictTarget();
        if (insert.getDuplicateAction() != null) {
            if (action != null) {
                throw new SqlError(SqlState.SYNTAX_ERROR, "An INSERT takes ON CONFLICT or ON DUPLICATE KEY, not both");
            }
            return new Statement.OnConflict(
                    null,
                    null,
                    assignments(insert.getDuplicateAction().getUpdateSets()),
                    expressions.optional(insert.getDuplicateAction().getWhereExpression()),
                    null);
        } else if (action == null) {
            return null;
        }
        Statement.ConflictTarget keys = null;
        Name constraint = null;
        if (target != null) {
            UnsupportedClauses.check(target);
            for (String column : target.getIndexColumnNames()) {
                keys = rewritten.take(rewritten.name(column), Statement.ConflictTarget.class);
            }
            constraint = target.getConstraintName() == null ? null : rewritten.name(target.getConstraintName());
        }
        List<Assignment> set = assignments(action.getUpdateSets());
        rewritten.refuseIfStrict(
                target == null && !set.isEmpty(), "ON CONFLICT DO UPDATE needs a list of columns or a constraint");
        return new Statement.OnConflict(keys, constraint, set, expressions.optional(action.getWhereExpression()), null);
    }

    private Statement.When when(MergeOperation operation) {
        if (operation instanceof MergeInsert insert) {
            UnsupportedClauses.check(insert);
            return new Statement.When(
                    Statement.Match.SOURCE_ONLY, expressions.optional(insert.getAndPredicate()), action(insert));
        } else if (operation instanceof MergeUpdate update) {
            UnsupportedClauses.check(update);
            List<Assignment> set = assignments(update.getUpdateSets());
            return new Statement.When(
                    Statement.Match.BOTH,
                    expressions.optional(update.getAndPredicate()),
                    set.get(0).value().equals(Markers.DO_NOTHING)
                            ? new Statement.DoNothing()
                            : new Statement.MergeUpdate(set, null));
        } else if (operation instanceof MergeDelete delete) {
            UnsupportedClauses.check(delete);
            return new Statement.When(
                    Statement.Match.BOTH, expressions.optional(delete.getAndPredicate()), new Statement.MergeDelete());
        }
        throw UnsupportedClauses.unknown(operation);
    }

    private Statement.MergeAction action(MergeInsert insert) {
        List<Node> columns = columns(insert.getColumns());
        List<Node> values = expressions.all(insert.getValues());
        if (values.contains(Markers.DO_NOTHING)) {
            return new Statement.DoNothing();
        } else if (values.contains(Markers.DEFAULT_VALUES)) {
            return new Statement.MergeInsert(List.of(), Statement.Overriding.NONE, List.of());
        } else if (values.contains(Markers.OVERRIDING_SYSTEM)) {
            return new Statement.MergeInsert(columns, Statement.Overriding.SYSTEM, values.subList(1, values.size()));
        } else if (values.contains(Markers.OVERRIDING_USER)) {
            return new Statement.MergeInsert(columns, Statement.Overriding.USER, values.subList(1, values.size()));
        }
        return new Statement.MergeInsert(columns, Statement.Overriding.NONE, values);
    }

    private @Nullable List<Node> columns(@Nullable ExpressionList<Column> columns) {
        return columns == null
                ? null
                : Lists.map(columns, column -> assigned(column).columns().get(0));
    }

    private ChangeRewrites.Assigned assigned(Column column) {
        Node.Identifier name = expressions.identifier(column);
        ChangeRewrites.Assigned apart = rewritten.take(name.parts().get(0), ChangeRewrites.Assigned.class);
        return apart != null ? apart : new ChangeRewrites.Assigned(List.of(name), false);
    }

    private List<Assignment> assignments(@Nullable List<UpdateSet> sets) {
        List<Assignment> assignments = new ArrayList<>();
        for (UpdateSet set : Objects.requireNonNullElse(sets, List.<UpdateSet>of())) {
            // JSqlParser puts any expression into this list of columns.
            List<?> columns = set.getColumns();
            if (columns.size() != 1 || !(columns.get(0) instanceof Column column)) {
                throw new SqlError(SqlState.SYNTAX_ERROR, "SET takes only column names before its =");
            }
            ChangeRewrites.Assigned left = assigned(column);
            assignments.add(new Assignment(left.columns(), left.row(), expressions.read(set.getValues())));
        }
        return assignments;
    }
}
