package org.rethinksql.internal.function;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

class FunctionsTest {
    @ParameterizedTest
    @CsvSource({
        "+, WHOLE INTEGER, WHOLE",
        "%, BIGINT WHOLE, WHOLE",
        "/, WHOLE WHOLE, DOUBLE",
        "/, WHOLE INTEGER, DOUBLE",
        "*, WHOLE DECIMAL, DOUBLE",
        "-, MIXED INTEGER, DOUBLE",
        "+, MIXED UNKNOWN, DOUBLE",
        "+, DATE WHOLE, DATE",
        "||, MIXED UNKNOWN, VARCHAR",
        "->, MIXED UNKNOWN, JSON",
        "substring, VARCHAR WHOLE BIGINT, VARCHAR",
        "round, WHOLE INTEGER, DOUBLE",
        "round, MIXED INTEGER, DOUBLE",
        "sum, WHOLE, WHOLE",
        "avg, WHOLE, DOUBLE",
        "sum, MIXED, DOUBLE",
        "year, MIXED, INTEGER",
        "-, VARCHAR INTEGER,",
        "sum, BOOLEAN,",
        "upper, VARCHAR VARCHAR,"
    })
    void inferredFieldsTakeTheRightForm(String name, String arguments, Kind result) {
        TypeRule rule = Functions.scalar(name) == null
                ? Functions.aggregate(name).typeRule()
                : Functions.scalar(name).typeRule();
        Signature signature = rule.resolve(Stream.of(arguments.split(" "))
                .map(Kind::valueOf)
                .map(SqlType::of)
                .toList());
        assertThat(signature == null ? null : signature.result().kind()).isEqualTo(result);
    }

    @ParameterizedTest
    @CsvSource({"P%, ^P", "%s, s$", "%a.b%, a\\.b", "a_c, (?s)^a.c$", "50\\%, ^50%$"})
    void likeBecomesAShortRegex(String like, String regex) {
        assertThat(new LikePattern(like, "\\", false).regex()).isEqualTo(regex);
    }

    @Test
    void theManualListsEveryFunctionWithItsAliasesAndWhereItRuns() throws IOException {
        StringBuilder manual = new StringBuilder();
        try (DirectoryStream<Path> pages = Files.newDirectoryStream(Path.of("../docs"), "functions*.md")) {
            for (Path page : pages) {
                manual.append(Files.readString(page).split("## Departures", -1)[0]);
            }
        }
        List<String> listed = manual.toString()
                .lines()
                .filter(line -> line.startsWith("| `"))
                .map(line -> line.replace("`", "").split(" \\| ", -1))
                .map(cells -> (cells[0].substring(2).replaceFirst("\\(.*", "") + " [" + cells[1] + "] " + cells[2])
                        .replace("\\", ""))
                .toList();
        Stream<String> scalars = Stream.concat(Functions.scalars().stream(), Functions.sets().stream())
                .map(f -> f.name() + " " + f.aliases() + (f.reql() == null ? " client" : " either"));
        Stream<String> aggregates = Functions.aggregates().stream().map(f -> f.name() + " " + f.aliases());
        // The planner, not the registry, knows which aggregates the server computes.
        assertThat(listed.stream()
                        .map(row ->
                                Functions.aggregate(row.split(" ")[0]) == null ? row : row.replaceFirst(" \\w+$", "")))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(scalars, aggregates).toList());
    }
}
