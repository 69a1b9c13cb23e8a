package org.rethinksql.internal.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;

class ScriptTest {
    private static final List<String> WORDS = List.of(
            "SELECT",
            "a",
            "1.5",
            "(",
            ")",
            ",",
            "'a;b'",
            "'it''s;'",
            "'\\'",
            "(E'\\';')",
            "\"x;y\"",
            "`p;q`",
            "$$;\n\\c x$$",
            "'-- no comment'",
            "'/*'",
            "'\r\n\r\n'",
            "東京",
            "'😀;'");
    private static final List<String> GAPS =
            List.of(" ", "\n", "\r\n\r\n\r\n", "\t", " -- a; 'b\n", " /* ; /* ' */ ; */ ", "\r", "\u00a0");

    @Test
    void givesBackTheStatementsThatWereJoined() {
        Random random = new Random(4);
        for (int round = 0; round < 2000; round++) {
            List<String> expected = new ArrayList<>();
            StringBuilder text = new StringBuilder();
            for (int steps = random.nextInt(6); steps > 0; steps--) {
                text.append(pick(random, GAPS));
                if (random.nextInt(5) == 0) {
                    expected.add("\\c it's; 1x");
                    text.append("\\c it's; 1x").append(pick(random, List.of("\n", "\r\n", "\r")));
                } else {
                    StringBuilder statement = new StringBuilder(pick(random, WORDS));
                    IntStream.range(0, random.nextInt(8))
                            .forEach(i -> statement.append(pick(random, GAPS)).append(pick(random, WORDS)));
                    expected.add(statement.toString());
                    text.append(statement).append(pick(random, GAPS)).append(";".repeat(1 + random.nextInt(2)));
                }
            }
            assertThat(Script.of("", text.toString()).steps())
                    .as(text.toString())
                    .map(Script.Step::text)
                    .isEqualTo(expected);
        }
    }

    @Test
    void anyTextGivesStepsFromThatTextOrOurOwnError() {
        Random random = new Random(8);
        String alphabet = "'\"`$;\\-/*[]Ee1x. \n\r\0\ud83d";
        int split = 0;
        for (int round = 0; round < 20_000; round++) {
            String text = random.ints(random.nextInt(16), 0, alphabet.length())
                    .mapToObj(i -> alphabet.substring(i, i + 1))
                    .collect(Collectors.joining());
            try {
                Script.of("", text).steps().forEach(step -> assertThat(text).contains(step.text()));
                split++;
            } catch (SqlError e) {
                assertThat(e.position()).as(text).isNotNull();
            }
        }
        assertThat(split).isBetween(2000, 18_000);
    }

    @Test
    void placesAreThoseOfTheWholeFile() {
        assertThat(Script.of("", "\\c a\r\n\r\n  SELECT 1; SELECT 2").steps())
                .map(Script.Step::position)
                .containsExactly(new Position(1, 1), new Position(3, 3), new Position(3, 13));
        assertThatThrownBy(() -> Script.of("a.sql", "\\c a\nSELECT 1;\nSELECT 'x;"))
                .hasMessage("a.sql: This string is never closed (line 3, column 8)");
    }

    @Test
    void knowsWhetherTheLastStatementHasEnded() {
        assertThat(Script.of("", "SELECT 1; -- done").terminated()).isTrue();
        assertThat(Script.of("", "SELECT ';' -- ;").terminated()).isFalse();
    }

    private static String pick(Random random, List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
