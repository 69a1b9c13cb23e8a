package org.rethinksql.internal.parse;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import net.sf.jsqlparser.expression.Alias;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.LateralSubSelect;
import net.sf.jsqlparser.statement.select.ParenthesedFromItem;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.TableFunction;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.RowLock;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** Turns JSqlParser's FROM clauses into ours. It gives joins as a flat list, and we need a tree. */
final class SourceReader {
    private final RewrittenSql rewritten;
    private final QueryReader queries;
    private final ExpressionReader expressions;

    SourceReader(RewrittenSql rewritten, QueryReader queries, ExpressionReader expressions) {
        this.rewritten = rewritten;
        this.queries = queries;
        this.expressions = expressions;
    }

    /** A join whose ON is still to come, as in {@code a JOIN b JOIN c ON … ON …}. */
    private record OpenJoin(Source left, Join join) {}

    @Nullable
    Source from(@Nullable FromItem first, @Nullable List<Join> joins) {
        return first == null ? null : joined(first, joins == null ? List.of() : joins);
    }

    private Source joined(FromItem first, List<Join> joins) {
        Source beforeComma = null;
        Source current = source(first);
        Deque<OpenJoin> open = new ArrayDeque<>();
        Set<Join> withoutOn = rewritten.has(SqlMode.Choice.MYSQL_SPELLING) ? withoutOn(joins) : Set.of();
        for (Join join : joins) {
            UnsupportedClauses.check(join);
            Source right = source(join.getFromItem());

            if (join.isSimple() && open.isEmpty()) {
                beforeComma = beforeComma == null ? current : Source.Join.cross(beforeComma, current);
                current = right;
            } else if (takesNoOn(join) || withoutOn.contains(join)) {
                current = join(current, join, right, null);
            } else {
                open.push(new OpenJoin(current, join));
                current = right;
            }
            for (Expression on : join.getOnExpressions()) {
                if (open.isEmpty()) {
                    throw new SqlError(SqlState.SYNTAX_ERROR, "This ON belongs to no JOIN")
                            .at(expressions.read(on).position());
                }
                OpenJoin innermost = open.pop();
                current = join(innermost.left(), innermost.join(), current, expressions.read(on));
            }
        }
        if (!open.isEmpty()) {
            throw new SqlError(
                    SqlState.SYNTAX_ERROR, "A JOIN needs ON or USING; for every pair of rows, write CROSS JOIN");
        }
        return beforeComma == null ? current : Source.Join.cross(beforeComma, current);
    }

    private static boolean takesNoOn(Join join) {
        return join.isSimple()
                || join.isCross()
                || join.isNatural()
                || !join.getUsingColumns().isEmpty();
    }

    /** The inner joins that no ON belongs to, which in MySQL give every pair of rows. */
    private static Set<Join> withoutOn(List<Join> joins) {
        Deque<Join> open = new ArrayDeque<>();
        for (Join join : joins) {
            if (!takesNoOn(join)) {
                open.push(join);
            }
            join.getOnExpressions().forEach(on -> open.poll());
        }
        open.removeIf(join -> join.isLeft() || join.isRight() || join.isFull());
        return new HashSet<>(open);
    }

    /** Adds the locks that hints on the tables of a query's FROM clause ask for. */
    void takeHints(@Nullable Source from, List<RowLock> locks) {
        if (from instanceof Source.Table table) {
            Source.Alias alias = table.alias();
            RowLock lock = rewritten.take(alias == null ? table.name().name() : alias.name(), RowLock.class);
            if (lock != null) {
                locks.add(lock);
            }
        } else if (from instanceof Source.Join join) {
            takeHints(join.left(), locks);
            takeHints(join.right(), locks);
        }
    }

    private Source join(Source left, Join join, Source right, @Nullable Node on) {
        JoinKind kind = JoinKind.keeping(join.isLeft() || join.isFull(), join.isRight() || join.isFull());
        List<Name> using = join.getUsingColumns().stream()
                .map(column -> rewritten.name(column.toString()))
                .toList();
        if ((join.isOuter() && kind == JoinKind.INNER)
                || (join.isCross() && kind != JoinKind.INNER)
                || (!using.isEmpty() && (join.isCross() || join.isNatural() || join.isSimple()))) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "These words do not make a kind of JOIN");
        }
        SourceRewrites.UsingAlias alias =
                using.isEmpty() ? null : rewritten.take(using.get(using.size() - 1), SourceRewrites.UsingAlias.class);
        return new Source.Join(kind, left, right, on, using, alias == null ? null : alias.name(), join.isNatural());
    }

    Source source(FromItem item) {
        if (item instanceof Table table) {
            return sampled(table(table));
        }
        Source.Alias alias = alias(item.getAlias());
        if (item instanceof Select select) {

            return new Source.Derived(queries.queryWithoutAlias(select), item instanceof LateralSubSelect, alias);
        } else if (item instanceof ParenthesedFromItem nested) {
            UnsupportedClauses.checkTableOperators(nested);
            Source inner = joined(nested.getFromItem(), Objects.requireNonNullElse(nested.getJoins(), List.of()));
            if (inner instanceof Source.Derived derived && derived.alias() == null) {
                return new Source.Derived(derived.query(), derived.lateral(), alias);
            }
            return alias == null ? inner : new Source.Renamed(inner, alias);
        } else if (item instanceof TableFunction function
                && expressions.read(function.getFunction()) instanceof Node.Call call) {
            UnsupportedClauses.check(function);
            if (call.lowerName().equals("string_split")
                    && rewritten.mode() == SqlMode.NATIVE
                    && function.getWithClause() == null) {
                return stringSplit(call, alias);
            } else if (function.getWithClause() == null
                    || function.getWithClause().equals("ORDINALITY")) {
                return new Source.TableFunction(
                        call,
                        function.getWithClause() != null,
                        alias,
                        alias == null ? List.of() : rewritten.columnTypes(alias.name()));
            }
        }
        throw UnsupportedClauses.unknown(item);
    }

    /** SQL Server's STRING_SPLIT has the column {@code value}, and gives one row for empty text. */
    private static Source stringSplit(Node.Call call, Source.@Nullable Alias alias) {
        if (call.arguments().size() != 2) {
            throw SqlError.unsupported("STRING_SPLIT with any arguments but a text and a separator")
                    .at(call.position());
        }
        Node literal = Node.Call.of(
                "||", null, Literals.text("***=", null), call.arguments().get(1));
        List<Name> columns =
                alias == null || alias.columns().isEmpty() ? List.of(Name.exact("value")) : alias.columns();
        return new Source.TableFunction(
                Node.Call.of(
                        "regexp_split_to_table",
                        call.position(),
                        call.arguments().get(0),
                        literal),
                false,
                new Source.Alias(alias == null ? call.name() : alias.name(), columns),
                List.of());
    }

    private Source sampled(Source.Table table) {
        Source.Alias alias = table.alias();
        List<Name> names =
                alias == null ? List.of(table.name().name()) : Lists.concat(List.of(alias.name()), alias.columns());
        Source.Sample sample = rewritten.take(names.get(names.size() - 1), Source.Sample.class);
        return sample == null ? table : new Source.Sampled(table, sample);
    }

    Source.Table table(Table table) {
        UnsupportedClauses.check(table);
        List<Name> parts = queries.parts(table);
        if (parts.size() == 3 && !rewritten.isStrict() && parts.get(1).text().equalsIgnoreCase("dbo")) {
            parts.remove(1);
        } else if (parts.size() > 2) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "A table is named as table or database.table")
                    .at(parts.get(0).position());
        }
        return new Source.Table(
                new QualifiedName(parts.size() == 2 ? parts.get(0) : null, parts.get(parts.size() - 1)),
                alias(table.getAlias()));
    }

    private Source.@Nullable Alias alias(@Nullable Alias alias) {
        if (alias == null) {
            return null;
        }
        List<Name> columns = new ArrayList<>();
        for (Alias.AliasColumn column :
                Objects.requireNonNullElse(alias.getAliasColumns(), List.<Alias.AliasColumn>of())) {
            UnsupportedClauses.refuse(column.colDataType, "A type in an alias's list of columns");
            columns.add(rewritten.name(column.name));
        }
        return new Source.Alias(rewritten.name(alias.getName()), columns);
    }
}
