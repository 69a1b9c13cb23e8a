package org.rethinksql.internal.function;

import com.rethinkdb.gen.proto.TermType;
import java.nio.ByteBuffer;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlArray;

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
        multiplication(registry.scalar("*"));
        division(registry.scalar("/"));
        remainder(registry.scalar("%", "mod"));
        signs(registry.scalar("negate"), registry.scalar("abs"));
        registry.scalar("^", "power", "pow")
                .form("double, double -> double", c -> Arithmetic.power(c.real(0), c.real(1)))
                .form("decimal, decimal -> decimal", c -> Arithmetic.power(c.decimal(0), c.decimal(1)));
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
        plus.form("decimal, decimal -> decimal", c -> c.decimal(0).add(c.decimal(1)))
                .form("interval, interval -> interval", c -> c.interval(0).plus(c.interval(1)))
                .form("date, int -> date", c -> DateArithmetic.plusDays(c.local(0), c.integer(1)))
                .form("int, date -> date", c -> DateArithmetic.plusDays(c.local(1), c.integer(0)))
                .form("date, time -> timestamp", c -> c.local(0).with((LocalTime) c.value(1)))
                .form("time, date -> timestamp", c -> c.local(1).with((LocalTime) c.value(0)));
        for (String type : DateArithmetic.SHIFTABLE) {
            plus.form(type + ", interval -> " + type, c -> DateArithmetic.plus(c.value(0), c.interval(1), c.zone()))
                    .form(
                            "interval, " + type + " -> " + type,
                            c -> DateArithmetic.plus(c.value(1), c.interval(0), c.zone()));
        }
    }

    private static void subtraction(Registry.Scalar minus) {
        integers(minus, Arithmetic::subtract, ReqlForms.direct(TermType.SUB));
        reals(
                minus,
                c -> Arithmetic.finite(c.real(0) - c.real(1), c.real(0), c.real(1)),
                ReqlForms.direct(TermType.SUB));
        minus.form("decimal, decimal -> decimal", c -> c.decimal(0).subtract(c.decimal(1)))
                .form(
                        "interval, interval -> interval",
                        c -> c.interval(0).plus(c.interval(1).negate()))
                .form("date, date -> int", c -> ChronoUnit.DAYS.between(c.local(1), c.local(0)))
                .form("date, int -> date", c -> DateArithmetic.plusDays(c.local(0), -c.integer(1)))
                .form("json, text -> json", c -> new Json(JsonEdits.without(c.json(0), c.text(1))))
                .form("json, int -> json", c -> new Json(JsonEdits.without(c.json(0), c.integer(1))))
                .form("json, texts -> json", Operators::withoutKeys);
        for (String type : DateArithmetic.SHIFTABLE) {
            minus.form(type + ", " + type + " -> interval", c -> DateArithmetic.minus(c.value(0), c.value(1)))
                    .form(
                            type + ", interval -> " + type,
                            c -> DateArithmetic.plus(c.value(0), c.interval(1).negate(), c.zone()));
        }
    }

    private static Json withoutKeys(Call call) {
        Object rest = call.json(0);
        for (Object key : ((SqlArray) call.value(1)).elements()) {
            rest = key == null ? rest : JsonEdits.without(rest, key);
        }
        return new Json(rest);
    }

    private static void multiplication(Registry.Scalar times) {
        integers(times, Arithmetic::multiply, ReqlForms.direct(TermType.MUL));
        reals(
                times,
                c -> Arithmetic.finite(c.real(0) * c.real(1), c.real(0), c.real(1)),
                ReqlForms.direct(TermType.MUL));
        times.form(
                        "decimal, decimal -> decimal",
                        c -> Numbers.checked(c.decimal(0).multiply(c.decimal(1))))
                .form("interval, double -> interval", c -> c.interval(0).times(c.decimal(1)))
                .form("double, interval -> interval", c -> c.interval(1).times(c.decimal(0)));
    }

    private static void division(Registry.Scalar divide) {
        integers(divide, Arithmetic::divide, ReqlForms::divide);
        divide.form("double, double -> double", c -> {
                    Arithmetic.requireDivisor(c.real(1) != 0 || Double.isNaN(c.real(0)));
                    return Arithmetic.finite(c.real(0) / c.real(1), c.real(0), c.real(1));
                })
                .reql(ReqlForms::divide)
                .form("decimal, decimal -> decimal", c -> Arithmetic.divide(c.decimal(0), c.decimal(1)))
                .form("interval, double -> interval", c -> {
                    Arithmetic.requireDivisor(c.real(1) != 0);
                    return c.interval(0).dividedBy(c.decimal(1));
                });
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
        modulo.form("decimal, decimal -> decimal", c -> Arithmetic.remainder(c.decimal(0), c.decimal(1)));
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
        negate.form("decimal -> decimal", c -> c.decimal(0).negate())
                .form("interval -> interval", c -> c.interval(0).negate());
        abs.form("decimal -> decimal", c -> c.decimal(0).abs());
    }

    private static void bits(Registry registry) {
        integers(registry.scalar("&", "bitand"), (a, b, kind) -> a & b, null);
        integers(registry.scalar("|", "bitor"), (a, b, kind) -> a | b, null);
        integers(registry.scalar("#", "bitxor"), (a, b, kind) -> a ^ b, null);
        registry.scalar("bitnot").form("int -> int", c -> ~c.integer(0)).form("bigint -> bigint", c -> ~c.integer(0));
        registry.scalar("<<")
                .form("int, int -> int", c -> (long) ((int) c.integer(0) << (int) c.integer(1)))
                .form("bigint, int -> bigint", c -> c.integer(0) << c.integer(1));
        registry.scalar(">>")
                .form("int, int -> int", c -> (long) ((int) c.integer(0) >> (int) c.integer(1)))
                .form("bigint, int -> bigint", c -> c.integer(0) >> c.integer(1));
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
