package org.rethinksql.internal.emit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.rethinkdb.gen.proto.TermType;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

class WireJsonTest {
    private static String render(Object datum) {
        return WireJson.render(new Term.Datum(datum));
    }

    private static void assertRefused(Object datum, SqlState state, String text) {
        assertThatThrownBy(() -> render(datum))
                .isInstanceOfSatisfying(
                        SqlError.class, error -> assertThat(error.state()).isEqualTo(state))
                .hasMessageContaining(text);
    }

    @Test
    void writesOperationsOptionsAndFunctions() {
        Term.Var row = new Term.Var(7, "row");
        Term query = Reql.table("d", "t")
                .call(TermType.FILTER, new Term.Func(List.of(row), row.field("a")))
                .with("default", true);
        assertThat(WireJson.render(query))
                .isEqualTo("[39,[[15,[[14,[\"d\"]],\"t\"]],[69,[[2,[7]],[170,[[10,[7]],\"a\"]]]]],{\"default\":true}]");
    }

    @Test
    void anArrayThatLooksLikeATermStaysData() {
        assertThat(render(Map.of("a", List.of(11.0, List.of("code"))))).isEqualTo("{\"a\":[2,[11,[2,[\"code\"]]]]}");
    }

    @Test
    void refusesWhatWouldNotArriveExactly() {
        assertRefused(Double.NaN, SqlState.NUMERIC_OUT_OF_RANGE, "NaN");
        assertRefused(List.of(Double.NEGATIVE_INFINITY), SqlState.NUMERIC_OUT_OF_RANGE, "-Infinity");
        assertRefused((1L << 53) + 1, SqlState.NUMERIC_OUT_OF_RANGE, "9007199254740993");
        assertRefused("a\uD83D", SqlState.DATA_EXCEPTION, "U+D83D");
        assertRefused(Map.of("\uDE00\uD83D", 1), SqlState.DATA_EXCEPTION, "U+DE00");
        assertRefused(
                OffsetDateTime.parse("2024-01-01T00:00:00.000001Z"), SqlState.DATETIME_OUT_OF_RANGE, "millisecond");
        assertRefused(Map.of("$reql_type$", "LITERAL"), SqlState.DATA_EXCEPTION, "$reql_type$");
    }

    @Test
    void refusesEndlessNesting() {
        List<Object> loop = new ArrayList<>();
        loop.add(loop);
        assertRefused(loop, SqlState.LIMIT_EXCEEDED, "nested");
        Map<String, Object> self = new HashMap<>();
        self.put("self", self);
        assertRefused(self, SqlState.LIMIT_EXCEEDED, "nested");
    }
}
