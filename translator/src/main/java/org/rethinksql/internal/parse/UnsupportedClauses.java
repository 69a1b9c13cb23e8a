package org.rethinksql.internal.parse;

import java.util.Collection;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import net.sf.jsqlparser.expression.AnalyticExpression;
import net.sf.jsqlparser.expression.ArrayConstructor;
import net.sf.jsqlparser.expression.ArrayExpression;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.operators.relational.Between;
import net.sf.jsqlparser.expression.operators.relational.LikeExpression;
import net.sf.jsqlparser.expression.operators.relational.SupportsOldOracleJoinSyntax;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.ReturningClause;
import net.sf.jsqlparser.statement.create.table.Index;
import net.sf.jsqlparser.statement.delete.Delete;
import net.sf.jsqlparser.statement.insert.Insert;
import net.sf.jsqlparser.statement.insert.InsertConflictTarget;
import net.sf.jsqlparser.statement.merge.Merge;
import net.sf.jsqlparser.statement.merge.MergeDelete;
import net.sf.jsqlparser.statement.merge.MergeInsert;
import net.sf.jsqlparser.statement.merge.MergeSide;
import net.sf.jsqlparser.statement.merge.MergeUpdate;
import net.sf.jsqlparser.statement.select.AllColumns;
import net.sf.jsqlparser.statement.select.AllTableColumns;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.FunctionAllColumns;
import net.sf.jsqlparser.statement.select.GroupByElement;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.OrderByElement;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.SetOperation;
import net.sf.jsqlparser.statement.select.TableFunction;
import net.sf.jsqlparser.statement.select.WithItem;
import net.sf.jsqlparser.statement.update.Update;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * Refuses the clauses that JSqlParser's nodes can hold and that we do not read, so that none is dropped in silence.
 *
 * <p>Most of them cannot occur today, because JSqlParser is not shown their keywords. {@code UnsupportedClausesTest}
 * fails if a node has a field that is neither read nor refused, as it may after an upgrade of JSqlParser.
 */
final class UnsupportedClauses {
    private UnsupportedClauses() {}

    /** The error for a node of a kind that no reader knows. */
    static SqlError unknown(Object node) {
        String kind = node.getClass().getSimpleName().replaceAll("(?<=[a-z])(?=[A-Z])", " ");
        return SqlError.unsupported("This kind of SQL (" + kind.toLowerCase(Locale.ROOT) + ")");
    }

    /** Refuses a clause if its value is anything but null, false or an empty list. */
    static void refuse(@Nullable Object value, String clause) {
        boolean absent =
                value == null || value.equals(false) || (value instanceof Collection<?> items && items.isEmpty());
        if (!absent) {
            throw SqlError.unsupported(clause);
        }
    }

    // Queries

    static void check(Select select) {
        checkTableOperators(select);
        refuse(select.getLimitBy(), "LIMIT BY");
        refuse(select.getLimit() == null ? null : select.getLimit().getByExpressions(), "LIMIT BY");
        refuse(select.getIsolation(), "An isolation level in a query");
        refuse(select.getMySqlProcedureAnalyse(), "PROCEDURE ANALYSE");
        refuse(select.isOracleSiblings(), "ORDER SIBLINGS BY");
        refuse(select.getInterpolate(), "INTERPOLATE");
        refuse(select.getForClause(), "FOR XML, FOR JSON or FOR BROWSE");
        refuse(select.getOption(), "OPTION");
        refuse(select.getForUpdateTables(), "This form of FOR UPDATE OF");
        refuse(select.isForUpdateBeforeOrderBy(), "FOR UPDATE before ORDER BY");
        refuse(select.isSkipLocked(), "SKIP LOCKED");
        refuse(
                select.isNoWait() || (select.getWait() != null && select.getForMode() == null),
                "This form of WAIT or NOWAIT");
        if (select instanceof PlainSelect plain) {
            checkSelectList(plain);
            checkAfterSelectList(plain);
        }
    }

    private static void checkSelectList(PlainSelect select) {
        if (select.getIntoTables() != null) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "INTO can stand only in the first SELECT of a whole statement");
        }
        String into = "This form of SELECT INTO";
        refuse(select.getIntoTempTable(), into);
        refuse(select.getMySqlSelectIntoClause(), into);
        refuse(select.isUseWithNoLog(), "WITH NO LOG");
        refuse(select.getBigQuerySelectQualifier(), "SELECT AS STRUCT or AS VALUE");
        refuse(select.getSkip(), "SELECT SKIP");
        refuse(select.getFirst(), "SELECT FIRST or SELECT LIMIT");
        refuse(select.getOracleHint(), "An optimizer hint");
        refuse(select.getMySqlHintStraightJoin(), "STRAIGHT_JOIN");
        refuse(select.getMySqlSqlCalcFoundRows(), "SQL_CALC_FOUND_ROWS");
        refuse(select.getMySqlSqlCacheFlag(), "SQL_CACHE or SQL_NO_CACHE");
        if (select.getDistinct() != null) {
            refuse(select.getDistinct().isUseUnique(), "SELECT UNIQUE");
            refuse(select.getDistinct().isUseDistinctRow(), "DISTINCTROW");
        }
        if (select.getTop() != null) {
            refuse(select.getTop().isPercentage(), "TOP with PERCENT");
            refuse(select.getTop().isWithTies(), "TOP with WITH TIES");
        }
    }

    private static void checkAfterSelectList(PlainSelect select) {
        refuse(select.isUsingOnly(), "FROM ONLY");
        refuse(select.isUsingFinal(), "FINAL");
        refuse(select.getLateralViews(), "LATERAL VIEW");
        refuse(select.getKsqlWindow(), "A stream's WINDOW");
        refuse(select.getPreWhere(), "PREWHERE");

        refuse(select.getPreferringClause(), "PREFERRING");
        refuse(select.getQualify(), "QUALIFY");
        refuse(select.getOptimizeFor(), "OPTIMIZE FOR");
        refuse(select.getForXmlPath(), "FOR XML PATH");
        refuse(select.getEmitMode() != PlainSelect.EmitMode.NONE, "EMIT");
        refuse(select.getSettings(), "SETTINGS");
    }

    static void check(SetOperation operation) {
        String modifier =
                Objects.requireNonNullElse(operation.getModifier(), "").strip();
        refuse(!Set.of("", "ALL", "DISTINCT").contains(modifier), "A set operation with " + modifier);
    }

    static void check(WithItem<?> item) {
        refuse(item.getWithFunctionDeclaration(), "WITH FUNCTION");
        refuse(item.getSearchClause(), "SEARCH in a WITH");
        refuse(item.getCycleClause(), "CYCLE in a WITH");
    }

    static void check(GroupByElement groupBy) {
        refuse(groupBy.hasGroupBySortDirections(), "ASC or DESC in GROUP BY");
        refuse(groupBy.getGroupingSets(), "This form of GROUPING SETS");
    }

    static void check(OrderByElement element) {
        refuse(element.isMysqlWithRollup(), "WITH ROLLUP in ORDER BY");
        refuse(element.getWithFill(), "WITH FILL");
    }

    // FROM

    static void checkTableOperators(FromItem item) {
        refuse(item.getPivot(), "PIVOT");
        refuse(item.getUnPivot(), "UNPIVOT");
        refuse(item.getSampleClause(), "TABLESAMPLE");
    }

    static void check(Table table) {
        checkTableOperators(table);
        refuse(table.isTableVariable(), "A table variable");
        refuse(table.getTimeTravel(), "Reading a table as of a time");
        refuse(table.getTimeTravelStrAfterAlias(), "Reading a table as of a time");
        refuse(table.getIndexHint(), "An index hint");
        refuse(table.getSqlServerHints(), "A table hint");
    }

    static void check(TableFunction function) {
        checkTableOperators(function);
        refuse(function.getRowsFromFunctions(), "ROWS FROM");
    }

    static void check(Join join) {
        refuse(join.isAsOf(), "ASOF JOIN");
        refuse(join.isGlobal(), "GLOBAL JOIN");
        refuse(join.isSemi(), "SEMI JOIN");
        refuse(join.isAny() || join.isAll(), "ANY JOIN or ALL JOIN");
        refuse(join.isStraight(), "STRAIGHT_JOIN");
        refuse(join.isApply(), "APPLY");
        refuse(join.isFetch(), "JOIN FETCH");
        refuse(join.isArray(), "ARRAY JOIN");
        refuse(join.getJoinWindow(), "WITHIN in a JOIN");
        refuse(join.getJoinHint(), "A join hint");
    }

    // Expressions

    static void check(Column column) {
        refuse(column.getCommentText(), "COMMENT on a column of a query");
        refuse(column.getOldOracleJoinSyntax() != 0, "The outer join mark (+)");
        refuse(column.getReturningReferenceType(), "OLD or NEW in RETURNING");
        refuse(column.getReturningQualifier(), "OLD or NEW in RETURNING");
    }

    static void check(AllColumns star) {
        refuse(star instanceof FunctionAllColumns, "* after a function call");
        refuse(star.getExceptColumns(), "EXCEPT after *");
        refuse(star.getReplaceExpressions(), "REPLACE after *");
        if (star instanceof AllTableColumns qualified) {
            refuse(qualified.getReturningReferenceType(), "OLD or NEW in RETURNING");
            refuse(qualified.getReturningQualifier(), "OLD or NEW in RETURNING");
        }
    }

    static void check(BinaryExpression binary) {
        if (binary instanceof SupportsOldOracleJoinSyntax comparison) {
            checkOracleMarks(comparison);
        }
        if (binary instanceof LikeExpression like) {
            refuse(like.isUseBinary(), "LIKE BINARY");
            refuse(like.getEscape(), "This form of ESCAPE");
        }
    }

    static void check(Between between) {
        checkOracleMarks(between);
        refuse(between.isUsingAsymmetric(), "BETWEEN ASYMMETRIC");
    }

    private static void checkOracleMarks(SupportsOldOracleJoinSyntax comparison) {
        refuse(comparison.getOldOracleJoinSyntax() != 0, "The outer join mark (+)");
        refuse(comparison.getOraclePriorPosition() != 0, "PRIOR");
    }

    static void check(ArrayConstructor array) {
        refuse(array.getDataType(), "ARRAY with a type in angle brackets");
    }

    static void check(ArrayExpression element) {
        refuse(element.getStartIndexExpression(), "An array slice");
        refuse(element.getStopIndexExpression(), "An array slice");
    }

    static void check(Function call) {
        refuse(call.getChainedParameters(), "A second list of arguments");
        refuse(call.getAttribute(), "A field of a function's result");
        refuse(call.isEscaped(), "This form of {fn}");
        refuse(call.getExtraKeyword(), "A keyword before a function's arguments");
        refuse(call.isUnique(), "UNIQUE in a function call");
        refuse(call.getHavingClause(), "HAVING in a function call");
        refuse(call.getLimit(), "LIMIT in a function call");
        refuse(call.getNullHandling() != null || call.isIgnoreNullsOutside(), "IGNORE NULLS or RESPECT NULLS");
        refuse(call.getKeep(), "KEEP");
        refuse(call.getOnOverflowTruncate(), "ON OVERFLOW");
    }

    static void check(AnalyticExpression call) {
        refuse(call.getKeywordArguments(), "A keyword among the arguments of a call with FILTER or OVER");
        refuse(call.isUnique(), "UNIQUE in a function call");
        refuse(call.getHavingClause(), "HAVING in a function call");
        refuse(call.getLimit(), "LIMIT in a function call");
        refuse(call.getNullHandling() != null || call.isIgnoreNullsOutside(), "IGNORE NULLS or RESPECT NULLS");
        refuse(call.getKeep(), "KEEP");
        refuse(call.getOnOverflowTruncate(), "ON OVERFLOW");
    }

    // Changes

    static void check(Insert insert) {
        refuse(insert.getOracleHint(), "An optimizer hint");
        refuse(insert.getModifierPriority(), "A priority in an INSERT");
        refuse(insert.isModifierIgnore(), "INSERT IGNORE");
        refuse(insert.isOverwrite(), "INSERT OVERWRITE");
        refuse(insert.isTableKeyword(), "INSERT INTO TABLE");
        refuse(insert.getPartitions(), "PARTITION");

        refuse(insert.getOutputClause(), "OUTPUT");
        refuse(insert.getRowAlias(), "An alias for the inserted row");
        refuse(insert.isOracleMultiInsert() || insert.isOracleMultiInsertFirst(), "An INSERT into several tables");
        refuse(insert.getOracleMultiInsertBranches(), "An INSERT into several tables");
    }

    static void check(InsertConflictTarget target) {
        String clause = "A conflict target other than columns or a constraint";
        refuse(target.getWhereExpression(), clause);
        for (Index.ColumnParams column : target.getIndexElements()) {
            refuse(column.getExpression(), clause);
            refuse(column.getParams(), clause);
            refuse(column.getCollation(), clause);
            refuse(column.getOperatorClass(), clause);
            refuse(column.getOperatorClassParameters(), clause);
            refuse(column.getExclusionOperator(), clause);
        }
    }

    static void check(Update update) {
        refuse(update.getOracleHint(), "An optimizer hint");
        refuse(update.getModifierPriority(), "A priority in an UPDATE");
        refuse(update.isModifierIgnore(), "UPDATE IGNORE");
        refuse(update.getForPortionClause(), "FOR PORTION OF");
        refuse(update.getStartJoins(), "A join before the SET of an UPDATE");
        refuse(update.isFromBeforeSet(), "FROM before the SET of an UPDATE");
        refuse(update.getOutputClause(), "OUTPUT");
        refuse(update.getPreferringClause(), "PREFERRING");
        refuse(update.getOrderByElements(), "ORDER BY in an UPDATE");
        refuse(update.getLimit(), "LIMIT in an UPDATE");
        refuse(update.getOption(), "OPTION");
    }

    static void check(Delete delete) {
        refuse(delete.getOracleHint(), "An optimizer hint");
        refuse(delete.getModifierPriority(), "A priority in a DELETE");
        refuse(delete.isModifierIgnore(), "DELETE IGNORE");
        refuse(delete.isModifierQuick(), "DELETE QUICK");
        refuse(delete.getTables(), "A table between DELETE and FROM");
        refuse(delete.getForPortionClause(), "FOR PORTION OF");

        refuse(delete.getJoins(), "A join in a DELETE");
        refuse(delete.getOutputClause(), "OUTPUT");
        refuse(delete.getPreferringClause(), "PREFERRING");
        refuse(delete.getOrderByElements(), "ORDER BY in a DELETE");
        refuse(delete.getLimit(), "LIMIT in a DELETE");
        refuse(delete.getOption(), "OPTION");
    }

    static void check(ReturningClause returning) {
        refuse(returning.getDataItems(), "RETURNING INTO");
        refuse(returning.getOutputAliases(), "RETURNING WITH");
    }

    static void check(Merge merge) {
        refuse(merge.getOracleHint(), "An optimizer hint");
        refuse(merge.getReturningClause(), "RETURNING in a MERGE");
        refuse(merge.getOutputClause(), "OUTPUT");
        refuse(merge.getOption(), "OPTION");
    }

    static void check(MergeInsert insert) {
        checkSide(insert.getSide());
        refuse(insert.getWhereCondition(), "WHERE in a branch of MERGE");
    }

    static void check(MergeUpdate update) {
        checkSide(update.getSide());
        refuse(update.getWhereCondition(), "WHERE in a branch of MERGE");
        refuse(update.getDeleteWhereCondition(), "DELETE WHERE in a branch of MERGE");
    }

    static void check(MergeDelete delete) {
        checkSide(delete.getSide());
    }

    private static void checkSide(@Nullable MergeSide side) {
        refuse(side, "BY SOURCE or BY TARGET in a MERGE");
    }
}
