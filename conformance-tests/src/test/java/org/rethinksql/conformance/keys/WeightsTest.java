package org.rethinksql.conformance.keys;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.MariaDatabase;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Weights;

/** Compares the collations with MariaDB's, which has all of them but {@code utf8mb4_0900_ai_ci}. */
class WeightsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "utf8mb4_general_ci",
                "utf8mb4_unicode_ci",
                "utf8mb4_unicode_520_ci",
                "latin1_bin",
                "latin1_swedish_ci",
                "latin1_general_ci",
                "latin1_general_cs",
                "ascii_general_ci"
            })
    @Tag("long")
    void eachCharacterHasTheServersWeights(String name) throws SQLException {
        Weights ours = Collation.named(name).weights();
        try (MariaDatabase maria = new MariaDatabase()) {
            Map<Integer, List<Integer>> expected = WeightFiles.read(maria.connection(), name, 3);
            assertThat(expected).hasSizeGreaterThan(127);
            assertThat(expected.keySet().stream()
                            .filter(c ->
                                    !IntStream.of(ours.of(c)).boxed().toList().equals(expected.get(c))))
                    .isEmpty();
        }
    }

    /** The expected signs are those of STRCMP in MySQL 8.4. */
    @Test
    void theCollationOfMySql8CountsTrailingSpaces() {
        assertThat(Stream.of(
                                "a|A",
                                "a|a ",
                                "ß|ss",
                                "é|e\u0301",
                                "æ|AE",
                                "😀|😁",
                                "_|-",
                                "한|\u1112\u1161\u11ab",
                                "Z|\u00e5",
                                "й|и")
                        .map(pair -> Stream.of(pair.split("\\|", -1))
                                .map(text -> new CollatedText(text, Collation.UTF8MB4_0900_AI_CI))
                                .toList())
                        .map(pair -> Integer.signum(pair.get(0).compareTo(pair.get(1)))))
                .containsExactly(0, -1, 0, 0, 0, -1, -1, 0, 1, 1);
    }
}
