package org.rethinksql.internal.catalog.infer;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.JsonText;

class InferenceTest {
    private static final TableName NAME = new TableName("db", "t");

    static Inference of(String table, String key, String... documents) {
        Inference inference = new Inference(new TableName("db", table), key);
        for (String document : documents) {
            inference.add((Map<?, ?>) JsonText.parse(document.replace('\'', '"')));
        }
        return inference;
    }

    private static List<String> describe(Inference inference, String... takenNames) {
        return inference.tables(List.of(takenNames)).stream()
                .map(table -> table.columns().stream()
                        .map(column -> column.name() + " " + column.type().kind())
                        .collect(Collectors.joining(", ", table.name().name() + "(", ")")))
                .toList();
    }

    private static List<String> describe(String... documents) {
        return describe(of("t", "id", documents));
    }

    @Test
    void putsTheKeyFirstAndNestedFieldsAfterTheirObject() {
        assertThat(describe("{'zip': 'x', 'id': 1, 'address': {'geo': {'lat': 1.5}, 'city': 'Oslo'}}"))
                .containsExactly("t(id WHOLE, address JSON, address_city VARCHAR, address_geo JSON,"
                        + " address_geo_lat DOUBLE, zip VARCHAR)");
    }

    @Test
    void callsANumberWholeOnlyIfAllAreAndCanBeExact() {
        assertThat(describe("{'id': 1, 'a': 1, 'b': 9007199254740992, 'c': 1e300}", "{'id': 2, 'a': 1.5}"))
                .containsExactly("t(id WHOLE, a DOUBLE, b WHOLE, c DOUBLE)");
    }

    @Test
    void callsAFieldMixedIfItHasSeveralTypesOrNone() {
        assertThat(describe("{'id': 1, 'a': 1, 'b': null, 'c': true}", "{'id': 2, 'a': 'x', 'c': null}"))
                .containsExactly("t(id WHOLE, a MIXED, b MIXED, c BOOLEAN)");
        assertThat(describe()).containsExactly("t(id MIXED)");
    }

    @Test
    void knowsTimesBinaryAndGeometry() {
        Inference inference = new Inference(NAME, "id");
        Map<String, Object> point =
                Map.of("$reql_type$", "GEOMETRY", "type", "Point", "coordinates", List.of(1.0, 2.0));
        inference.add(Map.of("id", "a", "at", OffsetDateTime.MIN, "data", new Bytes(new byte[1]), "place", point));
        assertThat(describe(inference)).containsExactly("t(id VARCHAR, at TIMESTAMPTZ, data VARBINARY, place JSON)");
    }

    @Test
    void makesChildTablesToAnyDepth() {
        assertThat(describe("{'id': 1, 'items': [{'qty': 1, 'tags': ['a']}, null], 'm': {'grid': [[1]]}}"))
                .endsWith(
                        "t_items(t_id WHOLE, items_index INTEGER, qty WHOLE, tags JSON)",
                        "t_items_tags(t_id WHOLE, items_index INTEGER, tags_index INTEGER, value VARCHAR)",
                        "t_m_grid(t_id WHOLE, m_grid_index INTEGER, value JSON)",
                        "t_m_grid_value(t_id WHOLE, m_grid_index INTEGER, value_index INTEGER, value WHOLE)");
    }

    @Test
    void letsRealNamesWin() {
        Inference inference =
                of("t", "id", "{'id': 1, '': 1, 'a': {'b': 1}, 'A_b': 'x', 'l': [{'t_id': 'x', 'value': 1}, 2]}");
        assertThat(describe(inference, "T_L"))
                .containsExactly(
                        "t(id WHOLE, _ WHOLE, A_b VARCHAR, a JSON, a_b_2 WHOLE, l JSON)",
                        "t_l_2(t_id_2 WHOLE, l_index INTEGER, value_2 MIXED, t_id VARCHAR, value WHOLE)");
    }

    @Test
    void leavesAMapAsJsonAndHidesTheDriversFields() {
        Inference inference = new Inference(NAME, "id");
        for (int i = 0; i < 100_000; i++) {
            inference.add(Map.of("id", 1.0, "_rethinksql_commit", "x", "scores", Map.of("user" + i, List.of(1.0))));
        }
        assertThat(describe(inference)).containsExactly("t(id WHOLE, scores JSON)");
        assertThat(inference.missesFields()).isFalse();
    }

    @Test
    void saysSoWhenThereAreTooManyFieldsToDescribe() {
        Inference inference = new Inference(NAME, "id");
        IntStream.range(0, 20_000).forEach(i -> inference.add(Map.of("field" + i, true)));
        assertThat(inference.tables(List.of()).get(0).columns()).hasSize(10_000);
        assertThat(inference.missesFields()).isTrue();
    }

    @Test
    void givesOneDescriptionInAnyOrderAndAfterPinning() {
        Random random = new Random(7);
        for (int round = 0; round < 200; round++) {
            List<Map<String, Object>> documents = new ArrayList<>();
            IntStream.range(0, 6).forEach(i -> documents.add(object(random, 3)));
            Inference first = new Inference(NAME, "id");
            documents.forEach(first::add);
            Collections.shuffle(documents, random);
            Inference second = new Inference(NAME, "id");
            documents.forEach(second::add);

            List<TableSchema> tables = first.tables(List.of());
            assertThat(second.tables(List.of())).isEqualTo(tables);
            assertThat(Inference.of(NAME, "id", first.toDatum()).tables(List.of()))
                    .isEqualTo(tables);
            assertThat(tables).extracting(TableSchema::name).doesNotHaveDuplicates();
            tables.forEach(table ->
                    assertThat(table.columns()).extracting(ColumnSchema::name).doesNotHaveDuplicates());
        }
    }

    private static Map<String, Object> object(Random random, int depth) {
        List<String> names = List.of("a", "b", "a_b", "A", "", "value", "t_id", "a_index");
        Map<String, Object> object = new HashMap<>();
        for (int i = random.nextInt(4); i > 0; i--) {
            object.put(names.get(random.nextInt(names.size())), datum(random, depth));
        }
        return object;
    }

    private static Object datum(Random random, int depth) {
        return switch (random.nextInt(depth == 0 ? 3 : 6)) {
            case 0 -> null;
            case 1 -> random.nextInt(4) / 2.0;
            case 2 -> "text";
            case 3 -> Arrays.asList(datum(random, depth - 1), datum(random, depth - 1));
            default -> object(random, depth - 1);
        };
    }
}
