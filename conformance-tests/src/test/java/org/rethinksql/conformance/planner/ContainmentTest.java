package org.rethinksql.conformance.planner;

import com.rethinkdb.gen.proto.TermType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.plan.Pushdown;

/** Tests of containment and existence run on the server, and values that ReQL cannot decide lose no row. */
class ContainmentTest {
    /** The first five documents hold only values that ReQL decides. */
    private static final String DOCUMENTS = """
            [{"id": 1, "v": {"a": 1, "n": null, "tags": ["x", "y"], "o": {"k": [1, {"z": 2}]}}},
             {"id": 2, "v": ["a", 1, null, [2], {"a": 1}]},
             {"id": 3, "v": "a"},
             {"id": 4, "v": null},
             {"id": 5},
             {"id": 6, "v": "{\\"a\\": 1}"},
             {"id": 7, "v": {"$reql_type$": "GEOMETRY", "type": "Point", "coordinates": [1, 2]}},
             {"id": 8, "v": {"o": {"$reql_type$": "GEOMETRY", "type": "Point", "coordinates": [1, 2]}}}]""";

    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("containment")
            .with("CREATE TABLE declared (id INT PRIMARY KEY, v JSONB, nums INT[], tags TEXT[])", """
                    INSERT INTO declared VALUES
                      (1, '{"a": 1, "n": null, "tags": ["x", "y"], "o": {"k": [1, {"z": 2}]}}', '{1,2}', '{a,b}'),
                      (2, '["a", 1, null, [2], {"a": 1}]', '{2,NULL}', '{}'),
                      (3, '"a"', '{}', '{NULL}'),
                      (4, NULL, NULL, NULL),
                      (6, '{"a": 1, "big": 9007199254740993}', '{{1,3},{4,NULL}}', '{{a},{c}}'),
                      (7, 'null', '{3}', '{b}')""")
            .withRethink(database -> database.createDocuments("inferred", DOCUMENTS))
            .withPostgres(
                    "CREATE TABLE inferred AS SELECT * FROM jsonb_to_recordset('" + DOCUMENTS
                            + "') AS d (id INT, v JSONB)",
                    "UPDATE inferred SET v = (v #>> '{}')::jsonb WHERE id = 6",
                    "UPDATE inferred SET v = v - '$reql_type$' #- '{o,$reql_type$}' WHERE id > 6");

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            v @> '{"a": 1}'
            v @> '{"n": null}'
            v @> '{"o": {"k": [{}]}}'
            v @> '{"type": "Point"}'
            v @> '{"o": {"type": "Point"}}'
            v @> '[null, [], {"a": 1}]'
            v @> '"a"'
            v @> 'null'
            '["a", "b"]' @> v
            v <@ '{"a": 1, "b": 2, "o": {"type": "Point", "coordinates": [2, 1]}}'
            v <@ '["a", 1, null, [2, 3], {"a": 1, "b": 2}]'
            jsonb_exists(v, 'a')
            jsonb_exists(v, 'n')
            jsonb_exists_any(v, ARRAY['type', 'tags'])
            jsonb_exists_all(v, ARRAY['a', 'o', 'a'])
            jsonb_exists(v -> 'tags', 'x')
            v -> 'n' @> 'null'
            v -> 'o' -> 'coordinates' @> '[1]'
            """)
    void onJson(String test) {
        for (String table : new String[] {"declared", "inferred"}) {
            assertOnServer(table, test);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            nums @> '{1,1}'
            nums @> ARRAY[2, NULL]
            nums <@ '{1,2,3}'
            nums && '{3,2}'
            tags @> '{}'
            ARRAY['a', 'z'] && tags
            3 = ANY(nums)
            'a' <> ALL(tags)
            """)
    void onTypedArrays(String test) {
        assertOnServer("declared", test);
    }

    private static void assertOnServer(String table, String test) {
        for (String condition : new String[] {test, "NOT (" + test + ")"}) {
            String query = "SELECT id FROM " + table + " WHERE " + condition;
            DATABASES
                    .query(query)
                    .sends(".filter(", ".typeOf()")
                    .doesNotSend("r.error")
                    .matchesPostgres();
            DATABASES.query(query + " AND id < 6").under(Pushdown.REQUIRE).matchesPostgres();
        }
    }

    @Test
    void onWholeDocumentsAndTheirArrays() {
        String query = "SELECT id FROM inferred d WHERE ";
        DATABASES
                .query(query + "jsonb_exists(to_jsonb(d.*), 'v') AND id > 3")
                .pushesDown()
                .sends(".keys()")
                .returnsUnordered("4", "6", "7", "8");
        DATABASES
                .query(query + "'a' = ANY(v)")
                .pushesDown()
                .sends(".contains('a')")
                .returns("2");
        DATABASES.query(query + "v && ARRAY['a', 'b']").sends("['a', 'b']").returnsUnordered("2", "3");
        DATABASES
                .query(query + "array_contains(v, 'a')")
                .sends(".contains('a')")
                .returns("2");
    }

    @Test
    void requireNamesTheCauseWhereReqlCannotDecide() {
        DATABASES
                .query("SELECT id FROM declared WHERE v @> '{\"a\": 1}'")
                .under(Pushdown.REQUIRE)
                .fails("42000", "containment");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aStrayValueInATypedArrayFailsAsInTheClient(TestServer server) {
        TestDatabase database = DATABASES.on(server);
        database.insertDocuments("declared", "[{\"id\": 9, \"nums\": [\"one\"]}]");
        try {
            database.query("SELECT id FROM declared WHERE nums @> '{1}'").fails("22005", "one");
        } finally {
            server.run(database.table("declared").call(TermType.GET, 9).call(TermType.DELETE));
        }
    }
}
