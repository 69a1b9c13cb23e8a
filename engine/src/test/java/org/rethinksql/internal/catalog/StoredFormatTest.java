package org.rethinksql.internal.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.schema.ColumnOptions;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Every later release must open these documents as they are. */
class StoredFormatTest {
    private static final String SCHEMA = """
            {"id": "schema", "format": 1, "revision": "r1", "catalog_id": "c1", "entries": [
              {"name": "docs", "kind": "pin", "table_id": "t2", "key_field": "id", "shape": [
                {"path": ["id"], "types": ["STRING"]},
                {"path": ["tags"], "types": ["ARRAY"]},
                {"path": ["tags", null], "types": ["WHOLE", "REAL"]}]},
              {"name": "orders", "kind": "table", "table_id": "t1", "key_field": "id", "comment": "Sales",
               "primary_key": ["id"], "key_name": "orders_pkey", "generated_always": ["id"],
               "columns": [
                 {"name": "id", "type": "BIGINT", "not_null": true, "sequence": "orders_id_seq"},
                 {"name": "total", "type": "DECIMAL", "precision": 10, "scale": 0, "default": "0", "comment": "Net"}],
               "constraints": [
                 {"name": "u", "kind": "unique", "columns": ["total"]},
                 {"name": "c", "kind": "check", "sql": "total >= 0"},
                 {"name": "f", "kind": "foreign_key", "columns": ["id"], "parent": "p", "parent_columns": ["k"],
                  "on_delete": "SET_NULL", "on_update": "NO_ACTION"}],
               "unfinished": {"step": "APPLY", "since": 1700000000000, "source": "s", "scratch": "x",
                 "clear": ["old"], "staged": true, "drop_indexes": ["j"],
                 "create_indexes": [{"name": "i", "paths": [["a"], ["b", "c"]], "compound": true}]}},
              {"name": "v", "kind": "view", "sql": "SELECT 1 AS x",
               "columns": [{"name": "one", "type": "INTEGER", "path": ["x"]}]}]}
            """;

    private static Map<?, ?> parse(String json) {
        return (Map<?, ?>) JsonText.parse(json);
    }

    @Test
    void readsFormatOne() {
        Map<String, Declaration> byName = Declarations.of("shop", parse(SCHEMA)).byName();
        Declaration.Table orders = (Declaration.Table) byName.get("orders");
        assertThat(orders.columns())
                .containsExactly(
                        new ColumnSchema(
                                "id",
                                SqlType.BIGINT,
                                List.of("id"),
                                false,
                                null,
                                "orders_id_seq",
                                null,
                                true,
                                ColumnOptions.NONE),
                        new ColumnSchema(
                                "total",
                                new SqlType(Kind.DECIMAL, 10, 0),
                                List.of("total"),
                                true,
                                StoredSql.of("0", SqlMode.NATIVE),
                                null,
                                "Net"));
        assertThat(orders.foreignKeys().get(0).parent()).isEqualTo(new TableName("shop", "p"));
        assertThat(orders.foreignKeys().get(0).onDelete()).isEqualTo(Constraint.Action.SET_NULL);
        assertThat(orders.unfinished().source()).isEqualTo("s");

        List<?> shape = ((Declaration.Pin) byName.get("docs")).shape();
        TableSchema tags = Inference.of(new TableName("shop", "docs"), "id", shape)
                .tables(List.of())
                .get(1);
        assertThat(tags.column("value").type()).isEqualTo(SqlType.DOUBLE);
    }

    @Test
    void writesFormatOne() {
        assertThat(parse(JsonText.write(Declarations.of("shop", parse(SCHEMA)).toDocument())))
                .isEqualTo(parse(SCHEMA));
    }

    @Test
    void writesFormatThreeOnlyForWhatNeedsIt() {
        Map<String, Integer> formats = Map.of(
                "\"default\": \"1\"", 1,
                "\"variant\": \"CHAR\"", 3,
                "\"default\": \"lower(A)\", \"mode\": \"POSTGRESQL\"", 3);
        formats.forEach((fields, format) -> {
            Map<?, ?> document = parse("""
   {"id": "schema", "format": %d, "revision": "r", "catalog_id": "c", "entries": [
     {"name": "t", "kind": "table", "key_field": "_key", "columns": [{"name": "a", "type": "VARCHAR", %s}]}]}
   """.formatted(format, fields));
            assertThat(parse(JsonText.write(Declarations.of("shop", document).toDocument())))
                    .isEqualTo(document);
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'columns': [{'name': 'a', 'type': 'VARCHAR', 'collation': 'utf8mb4_bin'}]",
                "'columns': [{'name': 'a', 'type': 'INTEGER', 'declared': {'mysql': 'SMALLINT', 'unsigned': true, 'zerofill': true, 'width': 5}}]",
                "'columns': [{'name': 'a', 'type': 'DOUBLE', 'declared': {'mysql': 'DOUBLE', 'width': 5, 'decimals': 0}}]",
                "'columns': [{'name': 'a', 'type': 'VARCHAR', 'declared': {'mysql': 'SET', 'labels': ['x', 'a']}}]",
                "'columns': [{'name': 'a', 'type': 'VARCHAR', 'dimensions': 1, 'declared': {'enum': 'mood', 'labels': ['sad']}}]",
                "'columns': [{'name': 'a', 'type': 'VARBINARY', 'variant': 'LARGE_OBJECT'}]",
                "'columns': [{'name': 'a', 'type': 'TIMESTAMP', 'on_update': {'sql': 'CURRENT_TIMESTAMP'}}]",
                "'columns': [{'name': 'a', 'type': 'DOUBLE', 'default': '1 / 2', 'mode': 'MYSQL'}]",
                "'columns': [{'name': 'a', 'type': 'INTEGER', 'default': '1', 'default_name': 'df'}]",
                "'columns': [{'name': 'a', 'type': 'INTEGER', 'computed': '1', 'virtual': true}], 'generated_always': ['a']",
                "'constraints': [{'name': 'u', 'kind': 'unique', 'columns': ['a'], 'deferred': true, 'primary': true}]",
                "'constraints': [{'name': 'u', 'kind': 'unique', 'columns': ['a', 'b'], 'prefixes': [0, 9]}]",
                "'constraints': [{'name': 'u', 'kind': 'unique', 'columns': ['a'], 'nulls_equal': true}]",
                "'constraints': [{'name': 'c', 'kind': 'check', 'sql': 'a || b', 'mode': 'MYSQL'}]",
                "'constraints': [{'name': 'f', 'kind': 'foreign_key', 'columns': ['a'], 'parent': 'p', 'parent_columns': ['k'],"
                        + " 'on_delete': 'CASCADE', 'on_update': 'CASCADE', 'deferrable': true}]",
                "'collation': 'latin1_bin', 'prefixes': {'i': [9]}, 'long_keys': true",
                "'kind': 'enum', 'labels': ['sad', 'ok']",
                "'kind': 'defaults', 'collation': 'latin1_bin'"
            })
    void readsAndWritesFormatFour(String fields) {
        String entry = fields.startsWith("'kind'") ? fields : "'kind': 'table', 'key_field': '_key', " + fields;
        Map<?, ?> document =
                parse(("{'id': 'schema', 'format': 4, 'revision': 'r', 'catalog_id': 'c', 'entries': [{'name': 't', "
                                + entry + "}]}")
                        .replace('\'', '"'));
        assertThat(parse(JsonText.write(Declarations.of("shop", document).toDocument())))
                .isEqualTo(document);
    }

    @Test
    void writesFormatTwoOnlyWhileAColumnIsAnArray() {
        Map<?, ?> document = parse("""
                {"id": "schema", "format": 2, "revision": "r1", "catalog_id": "c1", "entries": [
                  {"name": "t", "kind": "table", "table_id": "t1", "key_field": "id", "columns": [
                    {"name": "old", "type": "JSON"},
                    {"name": "prices", "type": "DECIMAL", "precision": 5, "scale": 2, "dimensions": 2}]}]}""");
        Declarations read = Declarations.of("shop", document);
        assertThat(read.tables().get("t").columns())
                .extracting(column -> column.type().toString())
                .containsExactly("JSON", "DECIMAL(5,2)[][]");
        assertThat(parse(JsonText.write(read.toDocument()))).isEqualTo(document);
        assertThat(new Declarations("r2", "c1", Map.of()).toDocument()).containsEntry("format", 1);
    }

    @Test
    void readsAndWritesASequence() {
        Map<?, ?> document = parse("""
                {"id": ["sequence", "s"], "format": 1, "start": 5, "increment": 2, "min": 1, "max": 99,
                 "cycle": true, "next": 7}""");
        assertThat(Sequence.of(document)).isEqualTo(new Sequence("s", 5, 2, 1, 99, true, 7));
        assertThat(parse(JsonText.write(Sequence.of(document).toDocument()))).isEqualTo(document);
    }

    @Test
    void refusesANewerFormat() {
        assertThatThrownBy(() -> Declarations.of("shop", parse("{\"id\": \"schema\", \"format\": 5}")))
                .hasMessageContaining("format 5")
                .hasMessageContaining("newer release");
    }
}
