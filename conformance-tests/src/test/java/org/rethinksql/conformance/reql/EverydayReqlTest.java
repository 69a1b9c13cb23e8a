package org.rethinksql.conformance.reql;

import static com.rethinkdb.RethinkDB.r;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.rethinksql.conformance.reql.People.SCRATCH;

import com.rethinkdb.gen.ast.ReqlExpr;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.reql.OfficialClient.Outcome;

/** The embedded server must answer the official driver as the real one does: the same value, or kind of error. */
class EverydayReqlTest {
    private static OfficialClient embedded;
    private static OfficialClient real;

    @BeforeAll
    static void connect() {
        assumeTrue(TestServer.available().size() == 2, "Needs both servers");
        embedded = People.on(TestServer.EMBEDDED);
        real = People.on(TestServer.REAL);
    }

    @AfterAll
    static void disconnect() {
        Stream.of(embedded, real).filter(Objects::nonNull).forEach(OfficialClient::close);
    }

    @TestFactory
    Stream<DynamicTest> values() {
        return Stream.of(
                        ValueCases.numbersAndLogic(),
                        ValueCases.strings(),
                        ValueCases.types(),
                        ValueCases.times(),
                        ValueCases.arraysAndObjects())
                .flatMap(cases -> each(cases, EverydayReqlTest::compare));
    }

    @TestFactory
    Stream<DynamicTest> tables() {
        return Stream.of(TableCases.selections(), TableCases.aggregatesAndJoins(), TableCases.administration())
                .flatMap(cases -> each(cases, EverydayReqlTest::compare));
    }

    @TestFactory
    Stream<DynamicTest> writes() {
        return each(TableCases.writes(), write -> {
            People.resetScratch(embedded);
            People.resetScratch(real);
            compare(write);
            compare(SCRATCH);
        });
    }

    @TestFactory
    Stream<DynamicTest> indexFunctionsMoveBetweenServers() {
        List<ReqlExpr> creations = List.of(
                SCRATCH.indexCreate("moved").optArg("multi", true),
                SCRATCH.indexCreate(
                        "moved",
                        row -> r.array(
                                row.g("home").bracket("city"), row.g("id").add(0.5))),
                SCRATCH.indexCreate(
                        "moved",
                        row -> row.g("tags")
                                .slice(0, 0)
                                .optArg("right_bound", "closed")
                                .map(tag -> tag.upcase())),
                SCRATCH.indexCreate(
                        "moved",
                        row -> r.branch(
                                row.hasFields(r.hashMap("home", "zip")),
                                "a\"b",
                                row.g("age").default_(-1))));
        return each(creations, creation -> {
            People.resetScratch(embedded);
            People.resetScratch(real);
            List<Outcome> outcomes = new ArrayList<>();
            for (OfficialClient source : List.of(embedded, real)) {
                source.require(creation);
                String function = source.run(
                                SCRATCH.indexWait("moved").nth(0).g("function").toJsonString())
                        .text();
                source.require(SCRATCH.indexDrop("moved"));
                for (OfficialClient target : List.of(embedded, real)) {
                    target.require(SCRATCH.indexCreate("moved", r.json(function)));
                    ReqlExpr keys = SCRATCH.distinct().optArg("index", "moved").coerceTo("array");
                    // The real server folds a long definition over several lines.
                    Outcome outcome = target.run(
                            SCRATCH.indexWait("moved").without("function").append(keys));
                    outcomes.add(new Outcome(outcome.kind(), outcome.text().replaceAll("\\s", "")));
                    target.require(SCRATCH.indexDrop("moved"));
                }
            }
            assertThat(outcomes).noneMatch(Outcome::failed).containsOnly(outcomes.get(3));
        });
    }

    private static Stream<DynamicTest> each(List<ReqlExpr> queries, Consumer<ReqlExpr> check) {
        return queries.stream().map(query -> dynamicTest(OfficialClient.describe(query), () -> check.accept(query)));
    }

    private static void compare(ReqlExpr query) {
        Outcome expected = real.run(query);
        Outcome actual = embedded.run(query);
        if (expected.failed()) {
            assertThat(actual.kind())
                    .as("%s gave %s, not %s", OfficialClient.describe(query), actual, expected)
                    .isEqualTo(expected.kind());
        } else {
            assertThat(actual).as(OfficialClient.describe(query)).isEqualTo(expected);
        }
    }
}
