package org.rethinksql.internal.function;

import com.rethinkdb.gen.proto.TermType;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlMode;

/** The operators that numbers, times, text and JSON share. */
final class Operators {
    /** INT is first, so that it is what a NULL becomes. */
    private static final List<Parameter> INTEGERS = List.of(Parameter.INT, Parameter.SMALLINT, Parameter.BIGINT);

    private Operators() {}

    @FunctionalInterface
    private interface IntegerOperation {
        long apply(long a, long b, Kind kind);
    }

    static void define(Registry registry) {
        addition(registry.scalar("+"));
        subtraction(registry.scalar("-"));
        boolean checksUnderflow = registry.has(SqlMode.Choice.POSTGRESQL_NUMBERS);
        multiplication(registry.scalar("*"), checksUnderflow);
        division(registry.scalar("/"), checksUnderflow);
        remainder(registry.scalar("%", "mod"));
        signs(registry.scalar("negate"), registry.scalar("abs"));
        bits(registry);
        Registry.Scalar concat = registry.scalar("||");
        for (String overload : List.of("text, text -> text", "text, printed -> text", "printed, text -> text")) {
            concat.form(overload, c -> c.text(0).concat(c.text(1))).reql(ReqlForms.direct(TermType.ADD));
        }
        concat.form(
                        "bytes, bytes -> bytes",
                        c -> new Bytes(ByteBuffer.allocate(c.bytes(0).length + c.bytes(1).length)
                                .put(c.bytes(0))
                                .put(c.bytes(1))
                                .array()))
                .form("json, json -> json", c -> new Json(JsonEdits.concat(c.json(0), c.json(1))));
    }

    private static void addition(Registry.Scalar plus) {
        integers(plus, Arithmetic::add, ReqlForms.direct(TermType.ADD));
        reals(
                plus,
                c -> Arithmetic.finite(c.real(0) + c.real(1), c.real(0), c.real(1)),
                ReqlForms.direct(TermType.ADD));
        plus.form("decimal, decimal -> decimal", c -> NonFinite.sum((Number) c.value(0), (Number) c.value(1)));
        DateOperators.addition(plus);
    }

    private static void subtraction(Registry.Scalar minus) {
        integers(minus, Arithmetic::subtract, ReqlForms.direct(TermType.SUB));
        reals(
                minus,
                c -> Arithmetic.finite(c.real(0) - c.real(1), c.real(0), c.real(1)),
                ReqlForms.direct(TermType.SUB));
        minus.form(
                "decimal, decimal -> decimal",
                NonFinite.binary((a, b) -> Numbers.checked(a.subtract(b)), (a, b) -> a - b));
        DateOperators.subtraction(minus);
        minus.form("json, text -> json", c -> new Json(JsonEdits.without(c.json(0), c.text(1))))
                .form("json, int -> json", c -> new Json(JsonEdits.without(c.json(0), c.integer(1))))
                .form("json, texts -> json", Operators::withoutKeys);
    }

    private static Json withoutKeys(Call call) {
        Object rest = call.json(0);
        for (Object key : ((SqlArray) call.value(1)).elements()) {
            rest = key == null ? rest : JsonEdits.without(rest, key);
        }
        return new Json(rest);
    }

    private static void multiplication(Registry.Scalar times, boolean checksUnderflow) {
        integers(times, Arithmetic::multiply, ReqlForms.direct(TermType.MUL));
        Registry.Computation product = c -> Arithmetic.finite(c.real(0) * c.real(1), c.real(0), c.real(1));
        reals(
                times,
                checksUnderflow ? noUnderflow(product) : product,
                checksUnderflow ? ReqlForms::multiplyWithoutUnderflow : ReqlForms.direct(TermType.MUL));
        times.form("decimal, decimal -> decimal", NonFinite.binary(Arithmetic::multiply, (a, b) -> a * b));
        DateOperators.multiplication(times);
    }

    private static Registry.Computation noUnderflow(Registry.Computation operation) {
        return c -> Arithmetic.noUnderflow((Double) Objects.requireNonNull(operation.apply(c)), c.real(0), c.real(1));
    }

    private static void division(Registry.Scalar divide, boolean checksUnderflow) {
        integers(divide, Arithmetic::divide, ReqlForms::divide);
        Registry.Computation quotient = c -> Arithmetic.divide(c.real(0), c.real(1));
        divide.form("double, double -> double", checksUnderflow ? noUnderflow(quotient) : quotient)
                .reql(checksUnderflow ? ReqlForms::divideWithoutUnderflow : ReqlForms::divide)
                .form("decimal, decimal -> decimal", c -> NonFinite.quotient((Number) c.value(0), (Number) c.value(1)));
        DateOperators.division(divide);
    }

    private static void remainder(Registry.Scalar modulo) {
        integers(
                modulo,
                (a, b, kind) -> {
                    Arithmetic.requireDivisor(b != 0);
                    return a % b;
                },
                ReqlForms::remainder);
        reals(
                modulo,
                c -> {
                    Arithmetic.requireDivisor(c.real(1) != 0);
                    return c.real(0) % c.real(1) + 0.0;
                },
                ReqlForms::remainder);
        modulo.form("decimal, decimal -> decimal", c -> NonFinite.remainder((Number) c.value(0), (Number) c.value(1)));
    }

    private static void signs(Registry.Scalar negate, Registry.Scalar abs) {
        for (Parameter type : INTEGERS) {
            Kind kind = type.kind();
            negate.form(type + " -> " + type, c -> Arithmetic.subtract(0, c.integer(0), kind))
                    .reql(ReqlForms::negate);
            abs.form(type + " -> " + type, c -> Arithmetic.multiply(c.integer(0), Long.signum(c.integer(0)), kind))
                    .reql(ReqlForms::abs);
        }
        for (String overload : List.of("double -> double", "whole -> whole")) {
            negate.form(overload, c -> -c.real(0)).reql(ReqlForms::negate);
            abs.form(overload, c -> Math.abs(c.real(0))).reql(ReqlForms::abs);
        }
        negate.form("decimal -> decimal", NonFinite.unary(c -> c.decimal(0).negate(), x -> -x))
                .form("interval -> interval", c -> c.interval(0).negate());
        abs.form("decimal -> decimal", NonFinite.unary(c -> c.decimal(0).abs(), Math::abs));
    }

    private static void bits(Registry registry) {
        integers(registry.scalar("&", "bitand"), (a, b, kind) -> a & b, null);
        integers(registry.scalar("|", "bitor"), (a, b, kind) -> a | b, null);
        integers(registry.scalar("#", "bitxor"), (a, b, kind) -> a ^ b, null);
        Registry.Scalar not = registry.scalar("bitnot")
                .form("int -> int", c -> ~c.integer(0))
                .form("bigint -> bigint", c -> ~c.integer(0));
        Registry.Scalar left = registry.scalar("<<")
                .form("int, int -> int", c -> (long) ((int) c.integer(0) << (int) c.integer(1)))
                .form("bigint, int -> bigint", c -> c.integer(0) << c.integer(1));
        Registry.Computation shiftRight = c -> (long) ((int) c.integer(0) >> (int) c.integer(1));
        Registry.Scalar right = registry.scalar(">>")
                .form("int, int -> int", shiftRight)
                .form("bigint, int -> bigint", c -> c.integer(0) >> c.integer(1));
        if (registry.has(SqlMode.Choice.POSTGRESQL_NUMBERS)) {
            not.form("smallint -> smallint", c -> ~c.integer(0));
            left.form("smallint, int -> smallint", c -> (long) (short) ((int) c.integer(0) << (int) c.integer(1)));
            right.form("smallint, int -> smallint", shiftRight);
        }
    }

    private static void integers(
            Registry.Scalar operator, IntegerOperation operation, ScalarFunction.@Nullable ReqlForm reql) {
        for (Parameter type : INTEGERS) {
            Kind kind = type.kind();
            operator.form(type + ", " + type + " -> " + type, c -> operation.apply(c.integer(0), c.integer(1), kind));
            if (reql != null) {
                operator.reql(reql);
            }
        }
    }

    private static void reals(
            Registry.Scalar operator, Registry.Computation computation, ScalarFunction.ReqlForm reql) {
        operator.form("double, double -> double", computation)
                .reql(reql)
                .form("whole, whole -> whole", computation)
                .reql(reql);
    }
}
