package org.rethinksql.conformance.planner;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.conformance.TestDatabases;

/** A multi index narrows a test of an array's elements, and loses no row. */
class MultiIndexTest {
    private static final List<String> TAGS = List.of(
            "[\"vip\", \"new\"]",
            "[\"vip\", \"vip\"]",
            "[null, {\"a\": 1}, \"vip\"]",
            "[[\"vip\"]]",
            "[7, \"new\"]",
            "[]",
            "null");

    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("multi")
            .withRethink(database -> {
                database.createDocuments("people", documents());
                database.server()
                        .run(database.table("people")
                                .call(TermType.INDEX_CREATE, "tags")
                                .with("multi", true));
                database.server().run(database.table("people").call(TermType.INDEX_WAIT));
            })
            .withPostgres("CREATE TABLE people AS SELECT * FROM jsonb_to_recordset('" + documents()
                    + "') AS p (id INT, tags JSONB)");

    private static String documents() {
        return IntStream.range(0, TAGS.size())
                .mapToObj(id -> "{\"id\": " + id + ", \"tags\": " + TAGS.get(id) + "}")
                .toList()
                .toString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            tags @> ARRAY['vip']        | tags @> '["vip"]'
            tags @> '["vip"]'           | tags @> '["vip"]'
            tags @> '["vip", "new"]'    | tags @> '["vip", "new"]'
            tags @> '[7]'               | tags @> '[7]'
            array_contains(tags, 'vip') | tags @> '["vip"]'
            'vip' = ANY(tags)           | tags @> '["vip"]'
            7 = ANY(tags)               | tags @> '[7]'
            """)
    void findsByElement(String condition, String inPostgres) {
        DATABASES
                .query("SELECT id FROM people WHERE " + condition)
                .sends("{index: 'tags'}")
                .matchesPostgres("SELECT id FROM people WHERE " + inPostgres);
    }

    @Test
    void aTestThatOtherRowsPassTooScans() {
        DATABASES
                .query("SELECT id FROM people WHERE tags @> '[]'")
                .doesNotSend("index")
                .matchesPostgres();
        DATABASES
                .query("SELECT id FROM people WHERE id < 2 AND 'vip' <> ANY(tags)")
                .doesNotSend("'tags'}")
                .returns("0");
    }
}
