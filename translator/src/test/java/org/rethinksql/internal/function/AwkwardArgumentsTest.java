package org.rethinksql.internal.function;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Whatever a function or a cast is given, it answers with a value of the type it promised or with a SQL error. */
class AwkwardArgumentsTest {
    private static final Environment ENVIRONMENT =
            new Environment(ZoneId.of("Pacific/Apia"), Instant.EPOCH, "test", "admin", name -> 1);
    private static final List<Object> TEXTS = List.of(
            "",
            " ",
            "a",
            "😀",
            "\\",
            "[",
            "[[:",
            "%",
            "%1$",
            "$.a[0]",
            "{a,-9}",
            "{",
            "-",
            "+99",
            "99:99",
            "year",
            "epoch",
            "week",
            "ns",
            "hex",
            "utf8",
            "UTC",
            "YYYY-DDD",
            "IYYY IW",
            "DDth TZH",
            "%j%s",
            "FM9.0",
            "S0V9th",
            "RN",
            "9.9EEEE",
            "(?<!a)(b)?",
            "999999999",
            "1e400",
            "9999-12-31 24:00",
            "[1]",
            "1 day");
    private static final Map<Kind, List<Object>> SAMPLES = new EnumMap<>(Map.ofEntries(
            entry(Kind.UNKNOWN, TEXTS),
            entry(Kind.VARCHAR, TEXTS),
            entry(Kind.BOOLEAN, List.of(true, false)),
            entry(Kind.SMALLINT, List.of(0L, 1L, -1L, 12L, -32768L)),
            entry(Kind.INTEGER, List.of(0L, 1L, 2L, -3L, (long) Integer.MAX_VALUE, (long) Integer.MIN_VALUE)),
            entry(Kind.BIGINT, List.of(0L, 1L, -1L, Long.MAX_VALUE, Long.MIN_VALUE)),
            entry(
                    Kind.DECIMAL,
                    List.of(
                            BigDecimal.ZERO,
                            new BigDecimal("-0.50"),
                            new BigDecimal("1e-400"),
                            BigDecimal.TEN.pow(400),
                            Double.NaN,
                            Double.NEGATIVE_INFINITY)),
            entry(Kind.WHOLE, List.of(0.0, -2.0, 2.5, 1e300)),
            entry(Kind.DOUBLE, List.of(-0.0, 0.5, -1e308, Double.MIN_VALUE, Double.NaN, Double.NEGATIVE_INFINITY)),
            entry(Kind.UUID, List.of(new UUID(0, 1).toString())),
            entry(Kind.VARBINARY, List.of(new Bytes(new byte[0]), new Bytes(new byte[] {-1}))),
            entry(Kind.DATE, List.of(LocalDate.of(1, 1, 1), LocalDate.of(2011, 12, 30), LocalDate.of(9999, 12, 31))),
            entry(Kind.TIME, List.of(LocalTime.MIDNIGHT, LocalTime.parse("23:59:59.999999"))),
            entry(
                    Kind.TIMESTAMP,
                    List.of(LocalDateTime.of(1, 1, 1, 0, 0), LocalDateTime.parse("9999-12-31T23:59:59.999999"))),
            entry(
                    Kind.TIMESTAMPTZ,
                    List.of(OffsetDateTime.parse("0001-01-01T00:00+14:00"), OffsetDateTime.parse("9999-12-31T23:00Z"))),
            entry(
                    Kind.INTERVAL,
                    List.of(
                            Interval.ZERO,
                            new Interval(0, 1, -1),
                            new Interval(Integer.MIN_VALUE, Integer.MAX_VALUE, Long.MIN_VALUE))),
            entry(
                    Kind.JSON,
                    Stream.of("null", "1e400", "\"a\"", "[]", "[null, [1], \"a\"]", "{\"a\": [null]}")
                            .<Object>map(JsonText::parseValue)
                            .toList()),
            entry(
                    Kind.ARRAY,
                    List.of(
                            SqlArray.EMPTY,
                            new SqlArray(Arrays.asList(1L, null)),
                            new SqlArray(Arrays.asList(new SqlArray(List.of(1L)), null, SqlArray.EMPTY)))),
            entry(
                    Kind.MIXED,
                    List.of(
                            "1",
                            1.5,
                            true,
                            List.of(),
                            Map.of(),
                            new Bytes(new byte[1]),
                            OffsetDateTime.parse("2020-01-01T00:00Z")))));

    /** The calls of each signature of a function. */
    private static final int CALLS = Integer.getInteger("calls", 15);

    private static final List<List<SqlType>> ARGUMENT_TYPES = argumentTypes();

    private final Random random = new Random(1);
    private final Set<String> faults = new TreeSet<>();

    @ParameterizedTest
    @EnumSource
    void functions(SqlMode mode) {
        for (ScalarFunction named : Functions.scalars()) {
            ScalarFunction function = Functions.scalar(named.name(), mode);
            for (Signature signature : signatures(function.typeRule())) {
                ScalarFunction.Body body = function.local().bind(signature, ENVIRONMENT.inMode(mode));
                for (int i = 0; i < CALLS; i++) {
                    Object[] arguments = arguments(signature, !function.strict());
                    check(function + Arrays.toString(arguments), signature.result(), () -> body.apply(arguments));
                }
            }
        }
        assertThat(faults).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aggregates(SqlMode mode) {
        for (AggregateFunction named : Functions.aggregates()) {
            AggregateFunction function = Functions.aggregate(named.name(), mode);
            for (Signature signature : signatures(function.typeRule())) {
                for (int rows = 0; rows < 8; rows++) {
                    List<Object[]> group = Stream.generate(() -> arguments(signature, true))
                            .limit(rows)
                            .toList();
                    check(function + Arrays.deepToString(group.toArray()), signature.result(), () -> {
                        AggregateFunction.Accumulator accumulator =
                                function.local().start(signature, ENVIRONMENT.inMode(mode));
                        group.forEach(accumulator::add);
                        return accumulator.result();
                    });
                }
            }
        }
        assertThat(faults).isEmpty();
    }

    @Test
    void casts() {
        SAMPLES.forEach((source, values) -> SAMPLES.keySet().forEach(target -> {
            SqlType from = typeOf(source);
            SqlType to = typeOf(target);
            for (Object value : Casts.allowed(from, to, Casts.Mode.EXPLICIT) ? values : List.of()) {
                check(
                        source + " " + value + " as " + target,
                        to,
                        () -> Casts.cast(value, from, to, Casts.Mode.EXPLICIT, ENVIRONMENT.zone()));
            }
        }));
        assertThat(faults).isEmpty();
    }

    private static SqlType typeOf(Kind kind) {
        return kind == Kind.ARRAY ? SqlType.arrayOf(SqlType.INTEGER) : SqlType.of(kind);
    }

    /** Every list of up to two types, each also with a literal after it, and longer lists of literals. */
    private static List<List<SqlType>> argumentTypes() {
        List<List<SqlType>> lists = new ArrayList<>(List.of(List.of()));
        for (int i = 0; lists.get(i).size() < 2; i++) {
            for (Kind kind : SAMPLES.keySet()) {
                lists.add(Stream.concat(lists.get(i).stream(), Stream.of(typeOf(kind)))
                        .toList());
            }
        }
        lists.addAll(lists.stream()
                .map(list ->
                        Stream.concat(list.stream(), Stream.of(SqlType.UNKNOWN)).toList())
                .toList());
        IntStream.rangeClosed(4, 7).forEach(count -> lists.add(Collections.nCopies(count, SqlType.UNKNOWN)));
        return lists;
    }

    private static Set<Signature> signatures(TypeRule rule) {
        return ARGUMENT_TYPES.stream()
                .map(rule::resolve)
                .filter(Objects::nonNull)
                .distinct()
                .limit(40)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private Object[] arguments(Signature signature, boolean withNulls) {
        return signature.parameters().stream()
                .map(AwkwardArgumentsTest::samples)
                .map(values -> withNulls && random.nextInt(4) == 0 ? null : values.get(random.nextInt(values.size())))
                .toArray();
    }

    private static List<Object> samples(SqlType type) {
        if (type.kind() != Kind.ARRAY) {
            return SAMPLES.get(type.kind());
        }
        Object element = SAMPLES.get(type.scalar().kind()).get(0);
        return SAMPLES.get(Kind.ARRAY).stream()
                .<Object>map(shape -> ((SqlArray) shape).map(one -> element))
                .toList();
    }

    private void check(String call, SqlType type, Supplier<Object> computation) {
        try {
            Object result = computation.get();
            if (result != null
                    && type.kind() != Kind.MIXED
                    && !(type.kind() == Kind.DECIMAL && !Numbers.isFinite(result))
                    && !SAMPLES.get(type.kind()).get(0).getClass().isInstance(result)) {
                faults.add(call + " gave a " + result.getClass().getSimpleName());
            }
        } catch (RuntimeException e) {
            if (!(e instanceof SqlError)) {
                faults.add(call + " threw " + e);
            }
        }
    }
}
