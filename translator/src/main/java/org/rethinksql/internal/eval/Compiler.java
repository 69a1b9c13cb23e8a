package org.rethinksql.internal.eval;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.function.Environment;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.Readings;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.Values;

/** Turns expressions into evaluators. */
public final class Compiler {
    private final Environment environment;
    private final Function<Expr, Evaluator> context;

    /** {@code context} compiles the nodes that depend on the enclosing operator: slot references and subqueries. */
    public Compiler(Environment environment, Function<Expr, Evaluator> context) {
        this.environment = environment;
        this.context = context;
    }

    /** The value of an expression that has neither references nor subqueries. */
    public static @Nullable Object constant(Expr expr, Environment environment) {
        Compiler compiler = new Compiler(environment, part -> {
            throw new IllegalArgumentException("Not a constant: " + ExprText.of(part));
        });
        return compiler.compile(expr).evaluate(new Object[0]);
    }

    public Evaluator[] compile(List<Expr> exprs) {
        return Lists.map(exprs, this::compile).toArray(new Evaluator[0]);
    }

    public Evaluator compile(Expr expr) {
        if (expr instanceof Expr.Const constant) {
            Object value = constant.value();
            return row -> value;
        } else if (expr instanceof Expr.Ref || expr instanceof Expr.Subquery) {
            return context.apply(expr);
        } else if (expr instanceof Expr.Condition condition) {
            return condition(condition);
        } else if (expr instanceof Expr.Call call) {
            return call(call);
        } else if (expr instanceof Expr.Case cases) {
            return cases(cases);
        } else if (expr instanceof Expr.Coalesce coalesce) {
            return coalesce(compile(coalesce.operands()));
        } else if (expr instanceof Expr.Cast cast) {
            SqlType from = cast.operand().type();
            return strict(
                    cast.operand(), value -> Casts.cast(value, from, cast.type(), cast.mode(), environment.casts()));
        } else if (expr instanceof Expr.Narrow narrow) {
            String name = ExprText.of(narrow.operand());
            return strict(
                    narrow.operand(),
                    datum -> narrow.lenient()
                            ? Decoding.ifOfType(datum, narrow.type(), environment.zone())
                            : Decoding.narrowed(datum, narrow.type(), name));
        }
        Expr.Field field = (Expr.Field) expr;
        return strict(
                field.operand(),
                value -> Storage.read(value instanceof Json json ? json.datum() : value, field.path()));
    }

    private Evaluator condition(Expr.Condition condition) {
        if (condition instanceof Expr.And and) {
            return connective(compile(and.operands()), false);
        } else if (condition instanceof Expr.Or or) {
            return connective(compile(or.operands()), true);
        } else if (condition instanceof Expr.Not not) {
            return strict(not.operand(), truth -> !(Boolean) truth);
        } else if (condition instanceof Expr.IsNull test) {
            Evaluator operand = compile(test.operand());
            return row -> operand.evaluate(row) == null;
        } else if (condition instanceof Expr.In in) {
            Set<Object> keys = new HashSet<>(Lists.map(in.values(), Values::key));
            return strict(in.operand(), value -> keys.contains(Values.key(value)));
        }
        Expr.Compare compare = (Expr.Compare) condition;
        Evaluator left = compile(compare.left());
        Evaluator right = compile(compare.right());
        return row -> compare(compare.operator(), left.evaluate(row), right.evaluate(row));
    }

    public static @Nullable Boolean compare(Comparison operator, @Nullable Object left, @Nullable Object right) {
        if (left == null || right == null) {
            return operator == Comparison.SAME ? left == null && right == null : null;
        }
        if (left.getClass() == right.getClass()) {
            return operator.holds(Values.compare(left, right));
        }
        // Only MIXED values can be of different kinds. They are then unequal, and in no order.
        Kind kind = Mixed.kindOf(left);
        Object other = right instanceof Readings literal ? literal.beside(left) : right;
        if (other == null || Mixed.kindOf(other) != kind) {
            return operator.isRange() ? null : (Boolean) (operator == Comparison.NE);
        }
        boolean asJson = kind == Kind.JSON && right instanceof Readings;
        return operator.holds(
                asJson ? Values.compare(Json.ofStored(left), new Json(other)) : Values.compare(left, other));
    }

    /** Evaluates AND or OR. {@code deciding} is the operand value that fixes the result: false for AND, true for OR. */
    private static Evaluator connective(Evaluator[] operands, boolean deciding) {
        return row -> {
            Boolean result = !deciding;
            for (Evaluator operand : operands) {
                Object value = operand.evaluate(row);
                if (value == null) {
                    result = null;
                } else if ((Boolean) value == deciding) {
                    return deciding;
                }
            }
            return result;
        };
    }

    private Evaluator strict(Expr operand, Function<Object, @Nullable Object> operation) {
        Evaluator evaluator = compile(operand);
        return row -> {
            Object value = evaluator.evaluate(row);
            return value == null ? null : operation.apply(value);
        };
    }

    private Evaluator call(Expr.Call call) {
        Evaluator[] arguments = compile(call.arguments());
        ScalarFunction.Body body = call.function().local().bind(call.signature(), environment);
        boolean strict = call.function().strict();
        return row -> {
            @Nullable Object[] values = Evaluator.all(arguments, row);
            for (int i = 0; strict && i < values.length; i++) {
                if (values[i] == null) {
                    return null;
                }
            }
            try {
                return body.apply(values);
            } catch (OutOfMemoryError e) {
                throw SqlError.tooLarge(call.function().name());
            }
        };
    }

    private Evaluator cases(Expr.Case cases) {
        Evaluator[] conditions = compile(cases.conditions());
        Evaluator[] results = compile(cases.results());
        Evaluator otherwise = compile(cases.otherwise());
        return row -> {
            for (int i = 0; i < conditions.length; i++) {
                if (conditions[i].holds(row)) {
                    return results[i].evaluate(row);
                }
            }
            return otherwise.evaluate(row);
        };
    }

    private static Evaluator coalesce(Evaluator[] operands) {
        return row -> {
            Object value = null;
            for (int i = 0; value == null && i < operands.length; i++) {
                value = operands[i].evaluate(row);
            }
            return value;
        };
    }
}
