package org.rethinksql.conformance.reql;

import static com.rethinkdb.RethinkDB.r;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.reql.People.PEOPLE;
import static org.rethinksql.conformance.reql.People.SCRATCH;
import static org.rethinksql.conformance.reql.People.json;

import com.rethinkdb.gen.ast.ReqlExpr;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.reql.OfficialClient.Outcome;

/** Where ReQL differs from SQL. The translator guards against each, so both servers must show each. */
class ReqlFactsTest {
    private static final Object NULL = r.expr((Object) null);
    private static final String LOGIC = "ReqlQueryLogicError";
    private static final String MISSING = "ReqlNonExistenceError";
    private static final String LIMIT = "ReqlResourceLimitError";

    private static List<OfficialClient> clients;

    @BeforeAll
    static void connect() {
        clients = TestServer.available().stream().map(People::on).toList();
    }

    @AfterAll
    static void disconnect() {
        clients.forEach(OfficialClient::close);
    }

    @Test
    void typesAreOrdered() {
        ReqlExpr values = json("['x', {}, 1, null, true, []]").append(r.now()).append(r.binary(new byte[1]));
        gives(
                values.orderBy(x -> x).map(x -> x.typeOf()),
                "['ARRAY', 'BOOL', 'NULL', 'NUMBER', 'OBJECT', 'PTYPE<BINARY>', 'PTYPE<TIME>', 'STRING']");
        gives(r.expr(r.array(r.lt(NULL, 1), r.gt("x", 1), r.eq(NULL, NULL))), "[true, true, true]");
    }

    @Test
    void missingFieldAbortsThePredicate() {
        gives(PEOPLE.filter(row -> row.g("age").eq(36).or(row.g("id").eq(3))).g("id"), "[1]");
    }

    @Test
    void arithmetic() {
        gives(r.branch(0, "truthy", "falsy"), "truthy");
        gives(r.expr(7).div(2), "3.5");
        fails(r.expr(7.5).mod(2), LOGIC, "Number not an integer: 7.5");
        fails(r.add(NULL, 1), MISSING, "Expected type NUMBER but found NULL.");
    }

    @Test
    void aggregatesOfNothing() {
        gives(json("[]").sum(), "0");
        fails(json("[]").avg(), MISSING, "Cannot take the average of an empty stream.");
        fails(json("[]").min(), MISSING, "Cannot take the min of an empty stream.");
        fails(json("[]").max(), MISSING, "Cannot take the max of an empty stream.");
        gives(PEOPLE.min("age").g("id"), "2");
        gives(PEOPLE.count("age"), "0");
    }

    @Test
    void strings() {
        gives(r.expr("aé").upcase(), "Aé");
        gives(r.expr("a\nb").match("^a.b$"), "null");
        gives(r.expr("a\nb").match("(?s)^a.b$").g("end"), "3");
        gives(r.expr("a😀b").do_(text -> r.array(text.count(), text.slice(1, 2))), "[3, '😀']");
    }

    @Test
    void numbers() {
        gives(r.add(0.1, 0.2).coerceTo("string"), "0.30000000000000007");
        gives(r.add(0.1, 0.2), "0.30000000000000004");
        gives(r.json("9007199254740993"), "9007199254740992");
    }

    @Test
    void nestedObjects() {
        gives(PEOPLE.filter(r.hashMap("home", r.hashMap("city", "Rome"))).g("id"), "[1, 6]");
        write(
                SCRATCH.get(1)
                        .update(json("{'home': {'zip': 7}}"))
                        .do_(done -> SCRATCH.get(1).g("home")),
                "{city=Rome, zip=7}");
        gives(json("{'a': [{'b': 1}, {'b': 2}]}").bracket("a").bracket("b"), "[1, 2]");
        fails(
                json("{'a': 'x'}").bracket("a").bracket("b"),
                LOGIC,
                "Cannot perform bracket on a non-object non-sequence");
    }

    @Test
    void indexesLeaveOutNulls() {
        gives(PEOPLE.orderBy("id").optArg("index", "age").g("id"), "[4, 6, 1, 5]");
        gives(PEOPLE.orderBy("id").optArg("index", "team_age").g("id"), "[1, 4, 6]");
    }

    @Test
    void lookUps() {
        gives(PEOPLE.between(1, 3).g("id"), "[1, 2]");
        gives(PEOPLE.between(30, r.maxval()).optArg("index", "age").g("age"), "[36, old]");
        gives(PEOPLE.getAll(1, 1).g("id"), "[1, 1]");
        fails(PEOPLE.get(NULL), MISSING, "Primary keys must be either a number, string, bool, pseudotype or array");
        fails(PEOPLE.getAll(NULL), MISSING, "Keys cannot be NULL.");
        fails(PEOPLE.get("é".repeat(64)), LOGIC, "Primary key too long (max 127 characters)");
    }

    @Test
    void indexDefinitionsHaveSeveralSpellings() {
        gives(
                PEOPLE.indexStatus("age").nth(0).g("query"),
                "indexCreate('age', function(_var19) { return _var19.getField(\"age\"); })");
        gives(
                PEOPLE.indexStatus("lower")
                        .nth(0)
                        .g("query")
                        .match("return var\\d+(.*);")
                        .g("groups")
                        .g("str"),
                "['(\"name\").downcase()']");
    }

    @Test
    void updateThroughItsOwnIndexVisitsRowsAgain() {
        for (OfficialClient client : clients) {
            client.require(SCRATCH.delete()
                    .do_(done -> SCRATCH.insert(
                            r.range(600).map(n -> r.hashMap("id", n).with("age", n)))));
            ReqlExpr update = SCRATCH.between(0, 2000)
                    .optArg("index", "age")
                    .update(row -> r.hashMap("age", row.g("age").add(600)));
            assertThat(client.run(update.g("replaced").gt(600), "max_batch_rows", 20)
                            .text())
                    .isEqualTo("true");
        }
    }

    @Test
    void failedWritesAreReportedNotRaised() {
        write(
                SCRATCH.insert(json("[{'id': 1}, {'id': 7}]")).pluck("errors", "inserted", "first_error"),
                "{errors=1, first_error=Duplicate primary key `id`:, inserted=1}");
        write(SCRATCH.update(r.hashMap("team", "a")).pluck("replaced", "unchanged"), "{replaced=1, unchanged=2}");
    }

    @Test
    void updatesMustBeDeterministicAndKeepTheKey() {
        fails(SCRATCH.update(r.hashMap("n", PEOPLE.count())), LOGIC, "Could not prove argument deterministic.");
        fails(SCRATCH.update(r.hashMap("n", r.uuid())), LOGIC, "Could not prove argument deterministic.");
        write(
                SCRATCH.update(r.hashMap("n", r.uuid()))
                        .optArg("non_atomic", true)
                        .g("replaced"),
                "3");
        write(
                SCRATCH.get(1).update(r.hashMap("id", 7)).g("first_error").slice(0, 34),
                "Primary key `id` cannot be changed");
    }

    @Test
    void arraysAreLimited() {
        ReqlExpr many = r.range(100_001);
        fails(many.orderBy(x -> x).count(), LIMIT, "Array over size limit `100000`.");
        for (OfficialClient client : clients) {
            assertThat(client.run(r.range(11).distinct(), "array_limit", 10).kind())
                    .isEqualTo(LIMIT);
            assertThat(client.run(r.range(11).group(x -> x).count(), "array_limit", 10)
                            .kind())
                    .isEqualTo(LIMIT);
            assertThat(client.run(many.distinct().count(), "array_limit", 200_000)
                            .text())
                    .isEqualTo("100001");
            ReqlExpr store = SCRATCH.insert(r.hashMap("id", "big").with("items", many.coerceTo("array")));
            assertThat(client.run(store, "array_limit", 200_000).text()).contains("Array too large for disk writes");
            ReqlExpr keys = SCRATCH.insert(r.range(12).map(x -> r.hashMap()))
                    .g("generated_keys")
                    .count();
            assertThat(client.run(keys, "array_limit", 10).text()).isEqualTo("10");
        }
    }

    @Test
    void times() {
        gives(r.epochTime(1.0016).inTimezone("+05:45").toIso8601(), "1970-01-01T05:45:01.002+05:45");
        fails(r.now().inTimezone("Europe/Rome"), LOGIC, "");
        fails(r.epochTime(-2e10).year(), LOGIC, "Error in time logic: Year is out of valid range");
        fails(r.epochTime(3e11).year(), LOGIC, "Error in time logic: Year is out of valid range");
    }

    @Test
    void nulAndPseudoTypes() {
        gives(r.expr("a\0b").count(), "3");
        fails(PEOPLE.get("a\0b"), LOGIC, "String \"a");
        gives(json("{'$reql_type$': 'BINARY', 'data': 'QQ=='}").typeOf(), "PTYPE<BINARY>");
        fails(json("{'$reql_type$': 'MINE'}"), LOGIC, "Unknown $reql_type$");
    }

    @Test
    void tableNames() {
        fails(r.tableCreate("a.b"), LOGIC, "Table name `a.b` invalid (Use A-Z, a-z, 0-9, _ and - only).");
        fails(r.table("People"), "ReqlOpFailedError", "Table `DB.People` does not exist.");
        fails(r.tableCreate("people"), "ReqlOpFailedError", "Table `DB.people` already exists.");
    }

    private static void gives(ReqlExpr query, String expected) {
        assertThat(clients)
                .allSatisfy(client -> assertThat(client.run(query).text()).isEqualTo(expected));
    }

    private static void write(ReqlExpr query, String expected) {
        clients.forEach(People::resetScratch);
        gives(query, expected);
    }

    private static void fails(ReqlExpr query, String kind, String start) {
        assertThat(clients).allSatisfy(client -> {
            Outcome outcome = client.run(query);
            assertThat(outcome.kind() + ": " + outcome.text()).startsWith(kind + ": " + start);
        });
    }
}
