package org.rethinksql.conformance.functions;

import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.TermType;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Environment;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.Values;

/** Runs every function's ReQL form against its local form, on awkward values that stand as fields and as constants. */
class ReqlFormsTest {
    private static final Environment ENVIRONMENT =
            new Environment(ZoneOffset.UTC, Instant.EPOCH, "test", "admin", name -> 0);
    private static final long SAFE = Numbers.MAX_SAFE_INTEGER;
    private static final Map<SqlType, List<Object>> SAMPLES = Map.of(
            SqlType.SMALLINT, Arrays.asList(null, 0L, -1L, 200L, -32768L),
            SqlType.INTEGER, Arrays.asList(null, 0L, 2L, -1L, -7L, 2147483647L, -2147483648L),
            SqlType.BIGINT, Arrays.asList(null, 0L, 3L, -1L, SAFE, 1 - SAFE),
            SqlType.WHOLE, Arrays.asList(null, 0.0, -7.0, 2.0, 1e17),
            SqlType.DOUBLE, Arrays.asList(null, 0.0, -2.5, 3.0, 1e308),
            SqlType.VARCHAR,
                    Arrays.asList(
                            null, "", "a😀\né", "a+b.%", "\u212Aİſ\0", "%", "a_%é", "a+b.\\%", "kI%", "%s_", "%\0"));

    /** LIKE's third argument. */
    private static final List<Object> ESCAPES = Arrays.asList(null, "", "+");

    private final List<String> differences = new ArrayList<>();
    private final Set<String> compared = new HashSet<>();

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void everyFormGivesTheLocalAnswer(TestServer server) {
        List<ScalarFunction> functions = Functions.scalars().stream()
                .filter(function -> function.reql() != null)
                .toList();
        for (ScalarFunction function : functions) {
            for (int arity = 1; arity <= 3; arity++) {
                for (List<SqlType> types : product(Collections.nCopies(arity, List.copyOf(SAMPLES.keySet())))) {
                    Signature signature = function.typeRule().resolve(types);
                    if (signature != null && signature.parameters().equals(types)) {
                        compareAll(server, function, signature);
                    }
                }
            }
        }
        assertThat(String.join("\n", differences)).isEmpty();
        assertThat(compared).hasSameSizeAs(functions);
    }

    private void compareAll(TestServer server, ScalarFunction function, Signature signature) {
        List<List<Object>> choices = new ArrayList<>();
        for (SqlType type : signature.parameters()) {
            choices.add(choices.size() == 2 && type.kind() == Kind.VARCHAR ? ESCAPES : SAMPLES.get(type));
        }
        for (List<Object> values : product(choices)) {
            Object expected = outcome(() -> values.contains(null)
                    ? null
                    : function.local().bind(signature, ENVIRONMENT).apply(values.toArray()));
            for (int fields : new TreeSet<>(List.of(1, values.size()))) {
                compare(server, function, signature, values, fields, expected);
            }
        }
    }

    /** The first arguments are fields of a row, and the rest constants. */
    private void compare(
            TestServer server,
            ScalarFunction function,
            Signature signature,
            List<Object> values,
            int fields,
            Object expected) {
        Term.Var row = Reql.variable("row");
        Map<String, Object> document = new HashMap<>();
        List<Term> arguments = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            document.put(
                    "f" + i,
                    values.get(i) == null
                            ? null
                            : Storage.encode(
                                    values.get(i), signature.parameters().get(i)));
            arguments.add(i < fields ? row.field("f" + i) : Reql.expr(document.get("f" + i)));
        }
        Term form = function.reql().emit(signature, arguments);
        if (form == null) {
            return;
        }
        Map<String, Object> sparse = new HashMap<>(document);
        sparse.values().removeIf(Objects::isNull);
        for (Map<String, Object> given : new HashSet<>(List.of(document, sparse))) {
            Term query = Reql.op(TermType.FUNCALL, new Term.Func(List.of(row), form.orElse(null)), given);
            Object actual = outcome(() -> Storage.decode(server.run(query), signature.result()));
            compared.add(function.name());
            if (!Objects.equals(actual, expected) && !isExcused(function, signature, values, actual, expected)) {
                differences.add(
                        function + " " + signature.parameters() + values + " gave " + actual + ", not " + expected);
            }
        }
    }

    private static boolean isExcused(
            ScalarFunction function, Signature signature, List<Object> values, Object actual, Object expected) {
        if (actual == SqlState.INEXACT_ON_SERVER) {
            boolean beyondDouble =
                    expected == SqlState.NUMERIC_OUT_OF_RANGE || (expected instanceof Long n && Math.abs(n) >= SAFE);
            boolean unfitForMod = function.name().equals("%")
                    && values.stream().anyMatch(value -> value instanceof Double x && (x % 1 != 0 || x >= SAFE));
            return (signature.result().kind() == Kind.BIGINT && beyondDouble) || unfitForMod;
        }
        // The server words a double's overflow in its own way.
        return signature.result().kind().isFloating()
                && expected == SqlState.NUMERIC_OUT_OF_RANGE
                && actual instanceof SqlState;
    }

    /** A value's key, or the state of the error in its place. */
    private static Object outcome(Supplier<Object> computation) {
        try {
            Object value = computation.get();
            return value == null ? null : Values.key(value);
        } catch (SqlError e) {
            return e.state();
        }
    }

    private static <T> List<List<T>> product(List<List<T>> choices) {
        List<List<T>> tuples = List.of(List.of());
        for (List<T> options : choices) {
            tuples = tuples.stream()
                    .flatMap(tuple -> options.stream()
                            .map(option -> Stream.concat(tuple.stream(), Stream.of(option))
                                    .toList()))
                    .toList();
        }
        return tuples;
    }
}
