package org.rethinksql.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ValuesTest {
    /** Each list ascends, and its inner lists hold equal values. */
    private static final List<List<List<Object>>> ORDERS = List.of(
            List.of(
                    List.of(Double.NEGATIVE_INFINITY),
                    List.of(-0.0, 0.0),
                    List.of(Double.POSITIVE_INFINITY),
                    List.of(Double.NaN)),
            List.of(List.of(BigDecimal.ZERO, new BigDecimal("0.00")), List.of(BigDecimal.TEN, new BigDecimal("10.0"))),
            List.of(List.of(""), List.of("B"), List.of("a"), List.of("ｚ"), List.of("😀"), List.of("😁")),
            List.of(
                    List.of(OffsetDateTime.parse("2020-01-01T10:00+02:00"), OffsetDateTime.parse("2020-01-01T08:00Z")),
                    List.of(OffsetDateTime.parse("2020-01-01T09:00Z"))),
            List.of(List.of(new Interval(0, 0, -1)), List.of(new Interval(1, 0, 0), new Interval(0, 29, Interval.DAY))),
            List.of(
                    List.of(new Json(null)),
                    List.of(new Json("z")),
                    List.of(new Json(1.0)),
                    List.of(new Json(false)),
                    List.of(new Json(List.of(0.0)), new Json(List.of(-0.0))),
                    List.of(
                            JsonText.parseValue("{\"a\": 1, \"b\": 2}"),
                            JsonText.parseValue("{\"b\": 2.0, \"a\": 1}"))));

    @Test
    void orderAndKeysAgree() {
        for (List<List<Object>> order : ORDERS) {
            Map<Object, Integer> ranks = new IdentityHashMap<>();
            order.forEach(equal -> equal.forEach(value -> ranks.put(value, order.indexOf(equal))));
            ranks.forEach((a, i) -> ranks.forEach((b, j) -> {
                assertThat(Integer.signum(Values.compare(a, b)))
                        .as("%s and %s", a, b)
                        .isEqualTo(i.compareTo(j));
                assertThat(new HashSet<>(List.of(Values.key(a), Values.key(b)))).hasSize(i.equals(j) ? 1 : 2);
            }));
        }
    }

    @Test
    void aWholeDoubleIsWrittenInFull() {
        assertThat(Stream.of(1.7e15, -0.0, 2e23, 0.5).map(Values::text))
                .containsExactly("1700000000000000", "0", "2e+23", "0.5");
    }

    @Test
    void aDatumIsNeverRounded() {
        assertThatThrownBy(() -> JsonText.parse("[9007199254740993]")).hasMessageContaining("would round");
    }
}
