package org.rethinksql.conformance.sql;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.TestDatabases;

/** Whole rows as arguments, and operators over ANY and ALL. */
class RowValuesTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("row_values")
            .with(SetFunctionsTest.POSTS)
            .withRethink(database -> database.createDocuments("docs", """
                    [{"id": 1, "a": {"b": 1}}, {"id": 2, "rare": [true], "_rethinksql_commit": "x"}]"""));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT to_jsonb(p) ->> 'id', to_jsonb(p.*) -> 'tags' ->> 0, row_to_json(p) -> 'doc' -> 'meta' ->> 'a' FROM post p ORDER BY id",
                "SELECT to_jsonb(r) = '{\"n\": 1, \"t\": null}' FROM (SELECT 1 AS n, NULL::text AS t) r",
                "SELECT jsonb_agg(x ORDER BY id) = '[{\"id\": 1}, {\"id\": 2}, {\"id\": 3}]' FROM (SELECT id FROM post) x",
                "SELECT array_to_json(array_agg(x ORDER BY id DESC)) -> 0 ->> 'id' FROM (SELECT id FROM post) x",
                "SELECT row_to_json(ROW(1, 'a', (2, 3))) -> 'f3' ->> 'f2'",
                "SELECT jsonb_build_object('post', p) -> 'post' ->> 'id' FROM post p ORDER BY id",
                "SELECT a.id, to_jsonb(b) IS NULL FROM post a LEFT JOIN post b ON b.id = a.id + 1 ORDER BY 1",
                "SELECT count(b), count(b.*) FROM post a LEFT JOIN post b ON b.id = a.id + 1",
                "SELECT to_jsonb(id) #>> '{}' FROM post id ORDER BY 1",
                "SELECT count(DISTINCT (a, b)) FROM (VALUES (1, 2.0), (1, 2.00), (1, NULL), (NULL, NULL), (NULL, NULL)) t (a, b)",
                "SELECT count(DISTINCT (a, b)) FROM (VALUES (1, INTERVAL '1 day'), (1, INTERVAL '24 hours')) t (a, b)",
                "SELECT id, 'ab' LIKE ANY (SELECT t || '%' FROM unnest(tags) t), 'a' NOT LIKE ALL (tags), 'b' ~ ANY (tags) FROM post ORDER BY id"
            })
    void answersAsPostgresDoes(String sql) {
        DB.query(sql).matchesPostgresInOrder();
    }

    @Test
    void theRowOfAnInferredTableIsItsDocument() {
        DB.query("SELECT to_jsonb(d)::text FROM docs d ORDER BY id")
                .returns("{\"a\":{\"b\":1},\"id\":1}", "{\"id\":2,\"rare\":[true]}");
    }

    @Test
    void aQuestionMarkIsAnOperatorOnlyWhereNoParameterCanStand() {
        DB.query("SELECT id FROM post WHERE doc ? 'items' AND doc -> 'meta' ?? ? AND id = ?|0", "z", 2)
                .returns("2");
    }

    @Test
    void refusesARowThatItCannotBuildExactly() {
        DB.query("SELECT row_to_json(x) FROM (SELECT 1 AS a, 2 AS a) x").fails("42701", "two columns");
        DB.query("SELECT NULL::docs").fails("42000", "inferred table");
    }
}
