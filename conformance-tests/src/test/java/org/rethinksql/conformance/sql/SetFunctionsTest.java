package org.rethinksql.conformance.sql;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.internal.plan.Pushdown;

/** Functions that return rows, in FROM and in the select list. */
class SetFunctionsTest {
    static final String[] POSTS = {"CREATE TABLE post (id INT PRIMARY KEY, tags TEXT[], scores INT[], doc JSONB)", """
 INSERT INTO post VALUES
   (1, '{a,b,c}', '{10,9}', '{"items": [{"sku": "x", "n": 2, "opts": ["p", "q"]}, {"sku": "y", "n": 1, "opts": []}],
                              "plain": ["s", 1.5, null, true], "meta": {"bb": "1", "a": null}}'),
   (2, '{b}', '{}', '{"items": [], "meta": {"z": 5}}'),
   (3, NULL, '{NULL,7}', NULL)"""};

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("set_functions")
            .with(POSTS)
            .withRethink(database -> database.createDocuments("docs", """
                    [{"id": 1, "n": 2, "tags": ["a", 5], "meta": {"k": 1}}, {"id": 2, "n": 1, "tags": "vip"}, {"id": 3}]"""));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT id, unnest(tags) FROM post ORDER BY id",
                "SELECT id, unnest(tags) FROM post ORDER BY id DESC LIMIT 3 OFFSET 1",
                "SELECT id, unnest(tags), unnest(scores), generate_series(1, 1) FROM post ORDER BY id",
                "SELECT unnest(tags) AS tag FROM post ORDER BY tag DESC",
                "SELECT DISTINCT unnest(tags) FROM post ORDER BY 1",
                "SELECT unnest(tags) AS tag, count(*) FROM post GROUP BY 1 ORDER BY 2 DESC, 1",
                "SELECT upper(unnest(tags)), sum(id) FROM post GROUP BY unnest(tags) ORDER BY 1",
                "SELECT unnest(array_agg(id ORDER BY id DESC)), count(*) FROM post",
                "SELECT id, generate_series(1, id), rank() OVER (ORDER BY id DESC) FROM post ORDER BY 1, 2",
                "SELECT DISTINCT ON (id) id, unnest(scores) AS score FROM post ORDER BY id, score DESC",
                "SELECT generate_series(1, 3), generate_series(1, generate_series(1, 2))",
                "SELECT id, generate_series(1, 2) FROM post ORDER BY id",
                "SELECT id FROM post WHERE 'b' IN (SELECT unnest(tags)) ORDER BY id",
                "SELECT id, (SELECT max(s) FROM unnest(scores) s) FROM post ORDER BY id",
                "SELECT * FROM (SELECT id, unnest(scores) AS s FROM post) x WHERE id = 1 AND s > 9 ORDER BY s",
                "SELECT id, e->>'sku', (e->>'n')::int * 2 FROM post, jsonb_array_elements(doc->'items') e ORDER BY 1, 2",
                "SELECT id, value->>'sku' FROM post LEFT JOIN LATERAL jsonb_array_elements(doc->'items') ON true ORDER BY 1, 2",
                "SELECT id, n, e FROM post, jsonb_array_elements_text(doc->'plain') WITH ORDINALITY AS x (e, n) ORDER BY 1, 2",
                "SELECT jsonb_array_elements_text(jsonb_array_elements(doc->'items')->'opts') FROM post WHERE id = 1",
                "SELECT id, key, value FROM post, jsonb_each_text(doc->'meta') ORDER BY id, key",
                "SELECT key, jsonb_typeof(value) FROM jsonb_each('{\"bb\": null, \"c\": [1], \"aaa\": 1.5}')",
                "SELECT (jsonb_each_text(doc->'meta')).key, (jsonb_each_text(doc->'meta')).value FROM post WHERE id = 1",
                "SELECT k, count(*) FROM post, jsonb_object_keys(doc) k GROUP BY k ORDER BY k",
                "SELECT id, x.* FROM post, jsonb_to_recordset(doc->'items') AS x (sku text, n int, missing date) ORDER BY 1, 2",
                "SELECT sku, opts[1], raw IS NULL FROM jsonb_to_recordset('[{\"sku\": 1.50, \"opts\": [\"p\"], \"raw\": null}]') x(sku numeric(4, 2), opts text[], raw jsonb)",
                "SELECT * FROM json_to_record('{\"a\": \"2024-02-29\", \"b\": true}') AS (a date, b boolean, c int)",
                "SELECT * FROM json_to_record(NULL) AS x (a int)",
                "SELECT * FROM unnest(ARRAY[1, 2, 3], ARRAY['a']) WITH ORDINALITY AS x (n, t, place)",
                "SELECT id, t, s FROM post, unnest(tags, scores) AS x (t, s) ORDER BY 1, 2, 3",
                "SELECT * FROM generate_series(10, 1, -4) WITH ORDINALITY",
                "SELECT id, g FROM post, generate_series(0, 4, id) g ORDER BY 1, 2",
                "SELECT * FROM generate_series(9223372036854775806, 9223372036854775807)",
                "SELECT * FROM generate_series(2147483646, 2147483647, 5)",
                "SELECT * FROM generate_series(0.1, 0.5, 0.15)",
                "SELECT * FROM generate_series(1, NULL)",
                "SELECT g::text FROM generate_series(TIMESTAMP '2024-01-31', '2024-04-30', '1 month') g",
                "SELECT id, i, tags[i] FROM post, generate_subscripts(tags, 1) i ORDER BY 1, 2",
                "SELECT generate_subscripts(ARRAY[[1, 2, 3], [4, 5, 6]], 2, true)",
                "SELECT m[1], m[2] FROM regexp_matches('a=1, b=, c=3', '(\\w)=(\\d)?', 'g') m",
                "SELECT (regexp_matches('Foo bar', 'FOO|BAR', 'i'))[1]",
                "SELECT count(*) FROM regexp_matches('abc', 'x')",
                "SELECT regexp_split_to_table('a  b c', '\\s+'), string_to_table('x,,y,z', ',', '')",
                "SELECT string_to_table('ab', NULL)",
                "SELECT p[2], u FROM string_to_array('x,y', ',') p, upper('q') u",
                "SELECT * FROM abs(-2) WITH ORDINALITY",
                "SELECT id, v #>> '{}' FROM post, jsonb_path_query(doc, '$.items[*] ? (@.n > $min).sku', '{\"min\": 1}') v ORDER BY 1, 2"
            })
    void answersAsPostgresDoes(String sql) {
        DB.query(sql).matchesPostgresInOrder();
    }

    @Test
    void takesInferredFields() {
        DB.query("SELECT id, unnest(tags), generate_series(1, n) FROM docs ORDER BY id")
                .returns("1|a|1", "1|5|2", "2|NULL|1");
        DB.query("SELECT id, key, value FROM docs, jsonb_each_text(meta)").returns("1|k|1");
        DB.query("SELECT jsonb_array_elements_text(tags) FROM docs")
                .under(Pushdown.AUTO, Pushdown.OFF)
                .fails("22023", "vip");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SELECT 1 FROM post WHERE unnest(tags) = 'a'                    | 42000 | WHERE
            SELECT 1 FROM post HAVING generate_series(1, 2) > 1            | 42000 | HAVING
            SELECT max(unnest(scores)) FROM post                           | 42000 | an aggregate
            SELECT sum(unnest(scores)) OVER () FROM post                   | 42000 | a window function
            SELECT CASE WHEN id = 1 THEN unnest(tags) END FROM post        | 42000 | CASE
            SELECT coalesce(unnest(tags), 'x') FROM post                   | 42000 | COALESCE
            UPDATE post SET id = generate_series(1, 2)                     | 42000 | SET
            SELECT jsonb_to_record(doc) FROM post                          | 42000 | outside FROM
            SELECT unnest(tags), count(*) FROM post                        | 42803 | tags
            SELECT * FROM jsonb_to_recordset('[]') x                       | 42601 | columns and types
            SELECT * FROM jsonb_to_recordset('[1]') x (a int)              | 22023 | not a JSON object
            SELECT * FROM jsonb_to_recordset('[{"a": 1.5}]') x (a int)     | 22018 | 1.5
            SELECT * FROM jsonb_array_elements('{}')                       | 22023 | not a JSON array
            SELECT * FROM generate_series(1, 2, 0)                         | 22023 | zero
            SELECT count(*) FROM generate_series(1e20::float8, 2e20, 1)    | 22023 | too small
            """)
    void refusesByName(String sql, String state, String cause) {
        DB.query(sql).under(Pushdown.AUTO, Pushdown.OFF).fails(state, cause);
    }
}
