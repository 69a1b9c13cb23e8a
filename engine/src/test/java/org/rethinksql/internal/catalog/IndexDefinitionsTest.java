package org.rethinksql.internal.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.internal.schema.IndexSchema;

class IndexDefinitionsTest {
    private static final List<String> NAMES =
            List.of("a", "b c", "", "é", "x.y", "), var1(", "; })", "a\\", "]", "a\nb");

    private static IndexSchema parse(String name, String body, boolean multi) {
        String query = "indexCreate('" + name + "', function(var1) { return " + body + "; }"
                + (multi ? ", {multi: true})" : ")");
        return IndexDefinitions.parse(Map.of("index", name, "query", query, "multi", multi, "ready", true));
    }

    @Test
    void readsEverySpellingOfAPathAndNothingMore() {
        Random random = new Random(11);
        List<String> extras =
                List.of(".downcase()", ".default(\"\")", "(0)", ".add(var1(\"a\"))", ".nth(0)", "(var1(\"a\"))");
        for (int round = 0; round < 2000; round++) {
            boolean compound = random.nextBoolean();
            boolean multi = !compound && random.nextBoolean();
            List<List<String>> paths = Stream.generate(() -> Stream.generate(() -> pick(random, NAMES))
                            .limit(1 + random.nextInt(3))
                            .toList())
                    .limit(compound ? 1 + random.nextInt(3) : 1)
                    .toList();
            List<String> parts = new ArrayList<>(
                    paths.stream().map(path -> print(random, path)).toList());
            String name = pick(random, NAMES);
            assertThat(parse(name, body(random, parts, compound), multi))
                    .isEqualTo(new IndexSchema(name, paths, compound, multi, true));

            int spoilt = random.nextInt(parts.size());
            parts.set(spoilt, parts.get(spoilt) + pick(random, extras));
            assertThat(parse(name, body(random, parts, compound), multi).usable())
                    .as("%s", parts)
                    .isFalse();
        }
    }

    @Test
    void aDamagedDefinitionIsUnusableOrReadAsItStands() {
        Random random = new Random(12);
        String whole = "indexCreate('i', function(var1) { return r.expr([var1(\"a\")(\"b\"), var1(\"c\")]); })";
        List<String> debris = List.of("", "\"", "(", ")", "[", "]", ",", ";", "}", "\\", "$", "\n", "\0", "x", "var1");
        int usable = 0;
        for (int round = 0; round < 5000; round++) {
            int from = random.nextInt(whole.length());
            int to = Math.min(whole.length(), from + random.nextInt(12));
            String query = whole.substring(0, from) + pick(random, debris) + whole.substring(to);
            IndexSchema index = IndexDefinitions.parse(Map.of("index", "i", "query", query, "ready", true));
            if (index.usable()) {
                usable++;
                String reads = index.paths().stream()
                        .map(path -> "var1(\"" + String.join("\")(\"", path) + "\")")
                        .collect(Collectors.joining(","));
                assertThat(query.replace("r.expr([", "[").replace("]);", "];"))
                        .containsIgnoringWhitespaces(index.compound() ? "[" + reads + "]" : "return" + reads + ";");
            }
        }
        assertThat(usable).isBetween(50, 1000);
    }

    private static String body(Random random, List<String> parts, boolean compound) {
        return compound ? "r.expr([" + String.join(pick(random, List.of(", ", ",\n  ")), parts) + "])" : parts.get(0);
    }

    private static String print(Random random, List<String> path) {
        return pick(random, List.of("var1", "r.row"))
                + path.stream()
                        .map(field -> pick(random, List.of("", ".getField", "\n  .getField")) + "(\"" + field + "\")")
                        .collect(Collectors.joining());
    }

    private static String pick(Random random, List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "var1",
                "var12(\"a\")",
                "r.expr(\"a\")",
                "r.expr([])",
                "r.expr([var1(\"a\"), \"b\"])",
                "r.expr([[var1(\"a\")], var1(\"b\")])",
                "r.expr([var1(\"a\")]).add([var1(\"b\")])",
                "var1(\"a\"b\")",
                "var1(\"a\")..."
            })
    void doesNotUnderstandAnythingElse(String body) {
        assertThat(parse("a", body, false).usable()).isFalse();
    }

    @Test
    void doesNotUnderstandAMultiIndexOverSeveralFields() {
        assertThat(parse("a", "r.expr([var1(\"a\"), var1(\"b\")])", true).usable())
                .isFalse();
    }
}
