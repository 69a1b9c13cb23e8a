package org.rethinksql.internal.bind;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Binds expressions, leaving function calls to {@link CallBinder}. */
final class ExpressionBinder {
    /**
     * Limits a statement's size. BETWEEN, NULLIF and a simple CASE repeat their operand, so nesting them multiplies it.
     */
    static final int MOST_PARTS = 2_000_000;

    private final Binder binder;
    private long bound;

    ExpressionBinder(Binder binder) {
        this.binder = binder;
    }

    void resetPartCount() {
        bound = 0;
    }

    List<Expr> bind(List<Node> nodes, Scope scope) {
        return Lists.map(nodes, node -> bind(node, scope));
    }

    Expr condition(@Nullable Node node, Scope scope) {
        try {
            return node == null ? Expr.TRUE : binder.coercions.condition(bind(node, scope), scope.clause());
        } catch (SqlError e) {
            throw e.at(node == null ? null : node.position());
        }
    }

    /**
     * Binds an expression in a value position, where a double-quoted name that matches no column is read as a string.
     */
    Expr value(Node node, Scope scope) {
        if (node instanceof Node.Identifier identifier
                && identifier.parts().size() == 1
                && identifier.parts().get(0).quoted()
                && !binder.has(SqlMode.Choice.MYSQL_SPELLING)
                && !binder.has(SqlMode.Choice.STRICT_SPELLING)) {
            Name name = identifier.parts().get(0);
            if (!binder.context().catalog().knowsColumns() || binder.names.find(identifier, scope) == null) {
                binder.warnings()
                        .add("No column is called " + name
                                + ", so it was read as a string. Write strings in single quotes");
                return new Expr.Const(name.text(), SqlType.UNKNOWN);
            }
        }
        return bind(node, scope);
    }

    Expr bind(Node node, Scope scope) {
        count(1);
        try {
            return dispatch(node, scope);
        } catch (SqlError e) {
            throw e.at(node.position());
        }
    }

    private void count(long parts) {
        bound += parts;
        if (bound > MOST_PARTS) {
            throw tooComplex();
        }
    }

    static SqlError tooComplex() {
        return new SqlError(
                SqlState.LIMIT_EXCEEDED, "The statement has too many parts once its repeated operands are written out");
    }

    private Expr dispatch(Node node, Scope scope) {
        if (node instanceof Node.Literal literal) {
            return binder.coercions.mysql.literal(new Expr.Const(literal.value(), literal.type()));
        } else if (node instanceof Node.Parameter parameter) {
            return binder.coercions.mysql.parameter(binder.parameter(parameter));
        } else if (node instanceof Node.Identifier || node instanceof Node.Star) {
            Expr alias = Grouping.havingAlias(binder, node, scope);
            return alias != null ? alias : binder.rows.columnOrRow(node, scope);
        } else if (node instanceof Node.Row row) {
            return binder.rows.bind(row, scope);
        } else if (node instanceof Node.RowCast cast) {
            return binder.rows.cast(cast, scope);
        } else if (node instanceof Node.AllFields all) {
            return bind(all.operand(), scope);
        } else if (node instanceof Node.Call call) {
            return binder.calls.bind(call, scope);
        } else if (node instanceof Node.Cast cast) {
            return cast.type().kind() == Kind.ARRAY
                    ? binder.arrays.cast(cast, scope)
                    : cast(bind(cast.operand(), scope), cast.type());
        } else if (node instanceof Node.Field field) {
            return field.operand() instanceof Node.Call call && SetCalls.isSet(call.lowerName())
                    ? binder.sets.item(call, field.name(), scope)
                    : Names.field(bind(field.operand(), scope), field.name());
        } else if (node instanceof Node.Case cases) {
            return SetCalls.refusedIn("CASE", scope, () -> cases(cases, scope));
        } else if (node instanceof Node.Subquery subquery) {
            Rel query = binder.queries.bind(subquery.query(), scope).rel();
            if (query.outputs().size() != 1) {
                throw new SqlError(SqlState.SYNTAX_ERROR, "A subquery that stands for a value must have one column");
            }
            return new Expr.Scalar(query);
        } else if (node instanceof Node.ArraySubquery subquery) {
            return binder.arrays.subquery(subquery, scope);
        }
        return predicate(node, scope);
    }

    /** A cast that the statement asks for. */
    Expr cast(Expr operand, SqlType type) {
        return binder.coercions.mysql.apply()
                ? binder.coercions.mysql.cast(operand, type)
                : binder.coercions.cast(operand, type);
    }

    private Expr predicate(Node node, Scope scope) {
        if (node instanceof Node.And and) {
            return Logic.and(conditions(and.operands(), scope, "AND"));
        } else if (node instanceof Node.Or or) {
            return Logic.or(conditions(or.operands(), scope, "OR"));
        } else if (node instanceof Node.Not not) {
            return Logic.not(binder.coercions.condition(bind(not.operand(), scope), "NOT"));
        } else if (node instanceof Node.IsNull test) {
            return binder.rows.isNull(test.operand(), test.anyField(), scope);
        } else if (node instanceof Node.Exists exists) {
            return new Expr.Exists(
                    new Rel.Project(binder.queries.bind(exists.query(), scope).rel(), List.of()));
        } else if (node instanceof Node.In in) {
            return binder.singleEvaluation.of(
                    row(in.operand(), scope, false), operand -> in(operand, in.candidates(), scope));
        } else if (node instanceof Node.Compare compare) {
            List<Expr> left = row(compare.left(), scope, false);
            if (left.size() > 1
                    && compare.right() instanceof Node.Subquery subquery
                    && compare.operator() != Comparison.SAME) {
                return new Expr.Scalar(binder.comparisons.compared(
                        left,
                        compare.operator(),
                        binder.queries.bind(subquery.query(), scope).rel()));
            }
            return compare.right() instanceof Node.Quantified quantified
                    ? quantified(left, compare.operator(), quantified, scope)
                    : binder.comparisons.compare(compare.operator(), left, row(compare.right(), scope, true));
        }
        String what = node instanceof Node.Default ? "DEFAULT" : "ANY or ALL";
        throw new SqlError(SqlState.SYNTAX_ERROR, what + " cannot stand here in " + scope.clause());
    }

    /** PostgreSQL gives the constants of a list one type with the operand, which matters only for a REAL. */
    private Expr in(List<Expr> operand, List<Node> candidates, Scope scope) {
        if (operand.size() != 1 || !operand.get(0).type().equals(SqlType.REAL) || candidates.size() == 1) {
            return Logic.or(equalities(operand, candidates, scope));
        }
        List<Expr> values = bind(candidates, scope);
        List<Expr> constants = Lists.filter(values, Expr.Const.class::isInstance);
        SqlType type = binder.coercions.commonType(Lists.concat(operand, constants), "IN");
        return Logic.or(Lists.map(
                values,
                value -> binder.comparisons.compare(
                        Comparison.EQ,
                        operand.get(0),
                        constants.size() > 1 && value instanceof Expr.Const
                                ? binder.coercions.coerce(value, type)
                                : value)));
    }

    private List<Expr> equalities(List<Expr> operand, List<Node> candidates, Scope scope) {
        return Lists.map(
                candidates, each -> binder.comparisons.compare(Comparison.EQ, operand, row(each, scope, true)));
    }

    private List<Expr> conditions(List<Node> nodes, Scope scope, String where) {
        return Lists.map(nodes, node -> binder.coercions.condition(bind(node, scope), where));
    }

    private List<Expr> row(Node node, Scope scope, boolean asValue) {
        if (node instanceof Node.Row row && row.items().stream().anyMatch(Node.Star.class::isInstance)) {
            return binder.rows.items(row, scope);
        }
        return Lists.map(
                node instanceof Node.Row row ? row.items() : List.of(node),
                item -> asValue ? value(item, scope) : bind(item, scope));
    }

    private Expr quantified(List<Expr> left, Comparison written, Node.Quantified quantified, Scope scope) {
        if (written == Comparison.SAME) {
            throw SqlError.unsupported("ANY or ALL after this operator");
        }
        Comparison operator = quantified.all() ? written.negated() : written;
        Expr any = quantified.candidates() instanceof Node.Subquery subquery
                ? binder.comparisons.any(
                        left,
                        operator,
                        binder.queries.bind(subquery.query(), scope).rel())
                : binder.arrays.any(left, operator, quantified.candidates(), scope);
        return quantified.all() ? Logic.not(any) : any;
    }

    private Expr cases(Node.Case cases, Scope scope) {
        Node subject = cases.subject();
        if (subject == null) {
            return branches(conditions(cases.conditions(), scope, "WHEN"), cases, scope);
        }
        long before = bound;
        List<Expr> operand = row(subject, scope, false);
        count((bound - before) * (cases.whens().size() - 1));
        return binder.singleEvaluation.of(
                operand, value -> branches(equalities(value, cases.whens(), scope), cases, scope));
    }

    private Expr branches(List<Expr> conditions, Node.Case cases, Scope scope) {
        Node otherwise = cases.otherwise();
        return cases(
                conditions,
                bind(cases.results(), scope),
                otherwise == null ? new Expr.Const(null, SqlType.UNKNOWN) : bind(otherwise, scope));
    }

    Expr cases(List<Expr> conditions, List<Expr> results, Expr otherwise) {
        return binder.coercions.mysql.choice(Lists.concat(results, List.of(otherwise)), values -> {
            SqlType type = binder.coercions.commonType(values, "CASE");
            List<Expr> alike = Lists.map(values, value -> binder.coercions.coerce(value, type));
            return binder.coercions.fold(
                    new Expr.Case(conditions, alike.subList(0, results.size()), alike.get(results.size()), type));
        });
    }

    Expr coalesce(List<Expr> operands) {
        return binder.coercions.mysql.choice(operands, values -> {
            SqlType type = binder.coercions.commonType(values, "COALESCE");
            return binder.coercions.fold(
                    new Expr.Coalesce(Lists.map(values, value -> binder.coercions.coerce(value, type)), type));
        });
    }

    List<SortKey> sortKeys(List<Query.Ordering> orderings, Scope scope) {
        return Lists.map(
                orderings, each -> new SortKey(bind(each.value(), scope), each.descending(), each.nullsFirst()));
    }
}
