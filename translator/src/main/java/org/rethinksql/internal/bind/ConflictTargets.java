package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.eval.Compiler;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;

/** Finds the unique keys that an ON CONFLICT clause means. */
final class ConflictTargets {
    private final Binder binder;
    private final TableSchema table;
    private final TargetColumns columns;
    private final Scope written;
    private final Scope stored;

    /** Both scopes show the same row: one under the statement's names, and one under the table's own. */
    ConflictTargets(Binder binder, TableSchema table, TargetColumns columns, Scope written, Scope stored) {
        this.binder = binder;
        this.table = table;
        this.columns = columns;
        this.written = written;
        this.stored = stored;
    }

    BoundChange.Arbiters of(Statement.OnConflict clause) {
        Name constraint = clause.constraint();
        Statement.ConflictTarget target = clause.target();
        if (target == null) {
            return new BoundChange.Arbiters(constraint == null ? List.of() : columnsOf(constraint), List.of());
        }
        List<String> names = target.keys().stream().allMatch(Node.Identifier.class::isInstance)
                ? target.keys().stream()
                        .map(key -> columns.column(((Node.Identifier) key).parts(), false)
                                .name())
                        .distinct()
                        .toList()
                : List.of();
        Expr where = binder.expressions.condition(target.where(), written);
        List<String> indexes = new ArrayList<>();
        for (Constraint each : table.constraints()) {
            if (each instanceof Constraint.ExpressionIndex index
                    && index.unique()
                    && fits(index, target.keys(), where)) {
                indexes.add(index.name());
            }
        }
        if (names.isEmpty() && indexes.isEmpty()) {
            throw new SqlError(
                    SqlState.NO_CONFLICT_TARGET,
                    "Table " + table.name() + " has no unique index on ("
                            + ExprText.list(binder.expressions.bind(target.keys(), written))
                            + "). For a partial index, repeat its WHERE after the list");
        }
        return new BoundChange.Arbiters(names, indexes);
    }

    private List<String> columnsOf(Name constraint) {
        if (constraint.find(table.constraints(), Constraint::name) instanceof Constraint.Unique unique) {
            return unique.columns();
        } else if (!constraint
                .matches(List.of(table.name().name() + "_pkey"), String::valueOf)
                .isEmpty()) {
            return table.primaryKey();
        }
        throw new SqlError(SqlState.UNKNOWN_OBJECT, "Table " + table.name() + " has no unique constraint " + constraint)
                .at(constraint.position());
    }

    /** The keys must be the same in any order, and the statement's condition must imply that of the index. */
    private boolean fits(Constraint.ExpressionIndex index, List<Node> keys, Expr where) {
        List<Expr> given = binder.expressions.bind(keys, written);
        List<Expr> wanted = Lists.map(index.keys(), this::bind);
        StoredSql partial = index.where();
        return covers(given, wanted, ConflictTargets::same)
                && covers(wanted, given, ConflictTargets::same)
                && (partial == null
                        || covers(
                                Logic.conjuncts(where),
                                Logic.conjuncts(binder.coercions.condition(bind(partial), "WHERE")),
                                ConflictTargets::implies));
    }

    private Expr bind(StoredSql sql) {
        return binder.inMode(
                sql.mode(), () -> binder.expressions.bind(Parser.expression(sql.text(), sql.mode()), stored));
    }

    private static boolean covers(List<Expr> given, List<Expr> wanted, BiPredicate<Expr, Expr> test) {
        return wanted.stream().allMatch(each -> given.stream().anyMatch(other -> test.test(other, each)));
    }

    /** Calls are compared by name, because an index of another mode has that mode's functions. */
    private static boolean same(Expr a, Expr b) {
        List<Expr> left = Trees.operands(a);
        List<Expr> right = Trees.operands(b);
        if (left.size() != right.size()
                || !IntStream.range(0, left.size()).allMatch(i -> same(left.get(i), right.get(i)))) {
            return false;
        } else if (a instanceof Expr.Call first && b instanceof Expr.Call second) {
            return first.function().name().equals(second.function().name());
        }
        return a.map(operand -> Expr.TRUE).equals(b.map(operand -> Expr.TRUE));
    }

    private static boolean implies(Expr given, Expr wanted) {
        if (same(given, wanted)) {
            return true;
        } else if (wanted instanceof Expr.Or or) {
            return or.operands().stream().anyMatch(branch -> implies(given, branch));
        } else if (!(given instanceof Expr.Compare known) || known.operator() == Comparison.SAME) {
            return false;
        } else if (wanted instanceof Expr.Compare bound) {
            return same(known.left(), bound.left()) && isWithin(known, bound);
        } else {
            return same(wanted, Logic.not(Logic.isNull(known.left())));
        }
    }

    /** Whether a comparison with a constant leaves only values that are within a bound, as {@code > 1} is {@code > 0}. */
    private static boolean isWithin(Expr.Compare known, Expr.Compare bound) {
        if (!bound.operator().isRange()
                || !(known.right() instanceof Expr.Const value && bound.right() instanceof Expr.Const limit)
                || value.type().kind() != limit.type().kind()) {
            return false;
        }
        boolean above = bound.operator() == Comparison.GT || bound.operator() == Comparison.GE;
        Comparison strict = above ? Comparison.GT : Comparison.LT;
        Comparison loose = above ? Comparison.GE : Comparison.LE;
        return Set.of(Comparison.EQ, strict, loose).contains(known.operator())
                && Boolean.TRUE.equals(Compiler.compare(
                        known.operator() == strict ? loose : bound.operator(), value.value(), limit.value()));
    }
}
