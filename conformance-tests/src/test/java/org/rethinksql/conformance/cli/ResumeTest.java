package org.rethinksql.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.driver.FaultyProxy;
import org.rethinksql.internal.access.DocumentSource;
import org.rethinksql.internal.migration.input.Endpoint;
import org.rethinksql.internal.migration.rethink.ServerDocuments;
import org.rethinksql.internal.migration.store.Database;

/** A connection is cut part-way. {@link KilledCopyTest} kills the process instead. */
class ResumeTest {
    @TempDir
    Path folder;

    @Test
    void outOfRethinkDbNoRowOrRejectIsMissedOrDoubled() throws Exception {
        Cli cli = new Cli(folder);
        try (TestDatabase source = new TestDatabase(Store.bestServer(), "resume");
                Store.Db target = Store.POSTGRES.create(folder);
                FaultyProxy proxy = new FaultyProxy(target.url())) {
            Seed.events(source, 22_000, true);
            source.insertDocuments(
                    "events", "[{\"id\": -1, \"name\": \"\\u0000\"}, {\"id\": 15000.5, \"name\": \"\\u0000\"}]");
            proxy.afterRequestBytes(1_900_000, FaultyProxy.Fault.CUT);
            cli.copy(source.url(), proxy.url()).exitsWith(1).says("--resume");
            proxy.heal();
            assertThat(target.lines("SELECT COUNT(*) BETWEEN 1 AND 21999 FROM events"))
                    .containsExactly("true");
            cli.copy(source.url(), proxy.url()).exitsWith(1).says("Go on with --resume");
            cli.copy(source.url(), proxy.url(), "--resume").exitsWith(1).says("22,002 |  22,000 |        2");
            assertThat(target.lines("SELECT COUNT(*), SUM(id), (SELECT COUNT(*) FROM events_note) FROM events"))
                    .containsExactly("22000|241989000|21999");
            assertThat(cli.rejectLines()).hasSize(2);
            cli.copy(source.url(), proxy.url(), "--resume").says("Nothing is left to resume");
        }
    }

    @Test
    void intoRethinkDbEvenATableWithNoKeyIsNotDoubled() throws Exception {
        assumeTrue(Store.bestServer() == TestServer.REAL, "Needs a server with a socket");
        Cli cli = new Cli(folder);
        try (Store.Db source = Store.POSTGRES.create(folder);
                TestDatabase target = new TestDatabase(TestServer.REAL, "resume");
                FaultyProxy proxy = new FaultyProxy(target.url())) {
            Seed.rows(source, 8000);
            proxy.afterRequestBytes(450_000, FaultyProxy.Fault.CUT);
            cli.copy(source.url(), proxy.url()).exitsWith(1).says("--resume");
            proxy.heal();
            target.query("SELECT COUNT(*) BETWEEN 1 AND 7999 FROM events").returns("true");
            cli.copyAndVerify(source.url(), proxy.url(), "--resume");
            target.query("SELECT (SELECT COUNT(*) FROM events), COUNT(*), SUM(page) FROM clicks")
                    .returns("8000|4000|198000");
        }
    }

    @Test
    void aTableThatSomeoneElseHasFilledSinceIsNotReplaced() throws Exception {
        Cli cli = new Cli(folder);
        try (TestDatabase source = new TestDatabase(TestServer.available().get(0), "resume")) {
            source.createDocuments("t", "[{\"id\": 1}]");
            Store.Db target = Store.SQLITE.create(folder);
            Path broken = Files.createDirectories(cli.migrations(target.url())).resolve("V1__create_tables.sql");
            Files.writeString(broken, "NOT SQL;");
            cli.copy(source.url(), target.url()).exitsWith(1).says("Cannot apply");
            Files.delete(broken);
            target.execute("CREATE TABLE t (id INT)", "INSERT INTO t VALUES (7)");
            cli.copy(source.url(), target.url(), "--resume").exitsWith(1).says("already has t");
            target.execute("DELETE FROM t WHERE id = 7");
            cli.copyAndVerify(source.url(), target.url(), "--resume");
        }
    }

    /** A resumed read asks for the keys after the last one, so the primary index must order keys as its ranges do. */
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void readingGoesOnAfterAKeyOfAnyType(TestServer server) throws Exception {
        try (TestDatabase database = new TestDatabase(server, "keys");
                Database connections = new Database(new Endpoint(database.url(), null, List.of()), true, 2)) {
            ServerDocuments documents = new ServerDocuments(connections);
            database.createDocuments("t", """
                    [{"id": 1}, {"id": -0.5}, {"id": "1"}, {"id": ""}, {"id": "é"}, {"id": true}, {"id": false}, {"id": [1]}, {"id": [1, "a"]},
                     {"id": ["a"]}, {"id": {"$reql_type$": "BINARY", "data": "AP8="}}, {"id": {"$reql_type$": "TIME", "epoch_time": 1.001, "timezone": "+02:00"}}]""");
            Set<Object> seen = new HashSet<>();
            String position = null;
            for (int i = 0; i <= 12; i++) {
                try (DocumentSource.OrderedScan records = documents.scanFrom("t", "id", position)) {
                    Object next = records.next();
                    assertThat(next != null && seen.add(next))
                            .as("document %d is a new one", i)
                            .isEqualTo(i < 12);
                    position = records.position();
                }
            }
        }
    }
}
