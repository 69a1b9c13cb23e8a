package org.rethinksql.conformance.reql;

import static com.rethinkdb.RethinkDB.r;

import com.rethinkdb.gen.ast.ReqlExpr;
import com.rethinkdb.gen.ast.Table;
import java.util.List;
import org.rethinksql.conformance.TestServer;

/** The tables that the ReQL suites query: documents with nulls, missing fields and mixed types. */
final class People {
    static final Table PEOPLE = r.table("people");
    /** Starts each write as a copy of the first three people. */
    static final Table SCRATCH = r.table("scratch");

    private static final String DOCUMENTS = """
            [{"id": 1, "name": "Ada", "age": 36, "team": "a", "tags": ["x", "y"], "home": {"city": "Rome", "zip": 1}},
             {"id": 2, "name": "Bob", "age": null, "team": "a", "tags": ["y", "y"], "home": {"city": "Oslo"}, "boss": 1},
             {"id": 3, "name": "Cy", "team": "b", "tags": [], "boss": 1},
             {"id": 4, "name": "Éva", "age": 20, "team": "c", "tags": "x", "home": "none", "boss": 9},
             {"id": 5, "name": "ada", "age": "old", "tags": [null, "z", ["x"]], "boss": null},
             {"id": 6, "name": "Flo", "age": 20, "team": "c", "home": {"city": "Rome", "zip": 2}, "boss": 4}]""";

    private People() {}

    static OfficialClient on(TestServer server) {
        OfficialClient client = new OfficialClient(server);
        client.require(r.expr(List.of("people", "scratch"))
                .forEach(name -> r.tableCreate(name).optArg("durability", "soft")));
        client.require(r
                .array(
                        PEOPLE.indexCreate("age"),
                        PEOPLE.indexCreate("tags").optArg("multi", true),
                        PEOPLE.indexCreate("team_age", row -> r.array(row.g("team"), row.g("age"))),
                        PEOPLE.indexCreate("lower", row -> row.bracket("name").downcase()),
                        SCRATCH.indexCreate("age"))
                .stream()
                .map(ReqlExpr.class::cast)
                .reduce(ReqlExpr::and)
                .orElseThrow());
        client.require(PEOPLE.insert(json(DOCUMENTS)));
        client.require(PEOPLE.indexWait().and(SCRATCH.indexWait()));
        return client;
    }

    static void resetScratch(OfficialClient client) {
        client.require(SCRATCH.delete().do_(deleted -> SCRATCH.insert(PEOPLE.getAll(1, 2, 3))));
    }

    /** A constant, written as JSON with single quotes. */
    static ReqlExpr json(String text) {
        return r.json(text.replace('\'', '"'));
    }
}
