package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Leases;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/**
 * Runs three clients under a {@link Scheduler} that kills, stalls and reorders them. Each job adds its own power of 4 to
 * some counters, so a counter's digits show which jobs reached it, and how often.
 *
 * <p>{@code -Dseed} picks the first seed, and {@code -Dseeds} how many to run.
 */
class SimulationTest {
    private static final int CLIENTS = 3;
    private static final int JOBS_EACH = 2;

    /** Counters 0 to 2 are in the first database, and this one is in the second. */
    private static final int FAR = 3;

    @RegisterExtension
    static final TestDatabases NEAR_DATABASE = new TestDatabases("simulation")
            .withRethink(database -> database.execute(
                    "CREATE TABLE counter (id INT PRIMARY KEY, n INT)",
                    "CREATE TABLE toggle (id INT PRIMARY KEY, n INT)",
                    "CREATE TABLE receipt (id INT PRIMARY KEY, ticket INT UNIQUE)"));

    @RegisterExtension
    static final TestDatabases FAR_DATABASE = new TestDatabases("simulation_far")
            .withRethink(database -> database.execute("CREATE TABLE counter (id INT PRIMARY KEY, n INT)"));

    /** A statement under auto-commit if it has no ticket, and else a transaction. */
    private record Job(int id, List<Integer> counters, boolean toggles, Integer ticket) {}

    private record Report(String state, boolean mayBeUnknown) {}

    private TestDatabase near;
    private TestDatabase far;
    private final Map<String, Integer> outcomes = new TreeMap<>();

    @Test
    void everyCommitIsWholeAndReportedTruly() {
        simulate(TestServer.available().get(0), 20);
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void soAreThoseOfManyMoreSeeds(TestServer server) {
        simulate(server, 300);
    }

    private void simulate(TestServer server, int seeds) {
        near = NEAR_DATABASE.on(server);
        far = FAR_DATABASE.on(server);
        int first = Integer.getInteger("seed", 0);
        for (int seed = first; seed < first + Integer.getInteger("seeds", seeds); seed++) {
            try {
                new Run(new Random(new Random(seed).nextLong())).run();
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("With -Dseed=" + seed + ": " + e, e);
            }
        }
        assertThat(outcomes).containsKeys("true ", "false 40001", "true 08007");
    }

    private final class Run {
        private final Random random;
        private final Map<Job, Report> reports = new LinkedHashMap<>();
        private final Set<Integer> everVisible = new HashSet<>();
        private int applicationWrites;

        Run(Random random) {
            this.random = random;
        }

        void run() {
            near.replaceDocuments("counter", zeros(0, 1, 2));
            near.replaceDocuments("toggle", zeros(0));
            near.replaceDocuments("receipt", zeros());
            far.replaceDocuments("counter", zeros(FAR));
            Scheduler scheduler = new Scheduler(random, List.of(near, far), 1 + random.nextInt(5));
            List<SteppedClient> clients = new ArrayList<>();
            try {
                for (int i = 0; i < CLIENTS; i++) {
                    clients.add(random.nextInt(4) == 0 ? connect("locking=optimistic") : connect());
                }
                for (int i = 0; i < CLIENTS; i++) {
                    start(scheduler, clients.get(i), i * JOBS_EACH);
                }
                scheduler.run(this::actAsApplication);
            } finally {
                clients.forEach(SteppedClient::close);
            }
            Leases.end(near);
            Leases.end(far);
            connect().close();
            check();
        }

        /** A connection that has made its first write to each database, and so has finished all dead commits. */
        private SteppedClient connect(String... options) {
            SteppedClient client = new SteppedClient(near, options);
            assertThat(client.run("DELETE FROM counter WHERE id = -1", "DELETE FROM " + table(FAR) + " WHERE id = -1"))
                    .isEmpty();
            return client;
        }

        private void start(Scheduler scheduler, SteppedClient client, int firstJob) {
            List<Job> jobs = new ArrayList<>();
            for (int id = firstJob; id < firstJob + JOBS_EACH; id++) {
                List<Integer> counters = new ArrayList<>(List.of(0, 1, 2, FAR));
                Collections.shuffle(counters, random);
                jobs.add(
                        random.nextInt(4) == 0
                                ? new Job(
                                        id,
                                        random.nextBoolean() ? counters.subList(0, 1) : List.of(random.nextInt(2), 2),
                                        false,
                                        null)
                                : new Job(id, counters.subList(0, 2), random.nextBoolean(), random.nextInt(12)));
            }
            scheduler.start(client, actor -> {
                for (int i = 0; i < jobs.size() && !actor.isDead(); i++) {
                    Job job = jobs.get(i);
                    String state = client.run(statements(job));
                    reports.put(job, new Report(state, actor.isDead() || (job.ticket() == null && actor.lostAReply())));
                    client.run("ROLLBACK");
                }
            });
        }

        private String[] statements(Job job) {
            if (job.ticket() == null && job.counters().size() > 1) {
                return new String[] {
                    "UPDATE counter SET n = n + %d WHERE id IN (%d, %d)"
                            .formatted(
                                    1 << (2 * job.id()),
                                    job.counters().get(0),
                                    job.counters().get(1))
                };
            }
            List<String> sql = new ArrayList<>();
            for (int counter : job.counters()) {
                sql.add("UPDATE %s SET n = n + %d WHERE id = %d"
                        .formatted(table(counter), 1 << (2 * job.id()), counter));
            }
            if (job.toggles()) {
                // Its old value comes back, so a write that is repeated late would pass its test.
                sql.add("UPDATE toggle SET n = 1 - n WHERE id = 0");
            }
            if (job.ticket() != null) {
                sql.add(0, "BEGIN");
                sql.add("INSERT INTO receipt VALUES (" + job.id() + ", " + job.ticket() + ")");
                sql.add("COMMIT");
            }
            return sql.toArray(String[]::new);
        }

        /** Reads the counters with ReQL, and writes another field of one. */
        private void actAsApplication() {
            for (Map<?, ?> counter : counters()) {
                for (int job = 0; job < CLIENTS * JOBS_EACH; job++) {
                    if (digit(counter, job) > 0) {
                        everVisible.add(job);
                    }
                }
            }
            Term visit = Reql.func(
                    "row",
                    row -> Reql.object(Map.of("visits", row.field("visits").call(TermType.ADD, 1))));
            Term row = near.table("counter").call(TermType.GET, random.nextInt(FAR));
            near.server().run(row.call(TermType.UPDATE, visit).with("durability", "soft"));
            applicationWrites++;
        }

        private void check() {
            List<Map<?, ?>> counters = counters();
            List<Map<?, ?>> receipts = rows(near.table("receipt"));
            int[] totals = new int[counters.size()];
            List<Integer> receiptIds = new ArrayList<>();
            int toggles = 0;
            for (Job job : reports.keySet()) {
                Report report = reports.get(job);
                boolean applied = digit(counters.get(job.counters().get(0)), job.id()) > 0;
                outcomes.merge(applied + " " + report.state(), 1, Integer::sum);
                if (!(report.mayBeUnknown() && report.state().equals("08007"))) {
                    assertThat(applied)
                            .as("%s in %s", job, reports)
                            .isEqualTo(report.state().isEmpty());
                    assertThat(report.state())
                            .as("%s in %s", job, reports)
                            .matches(report.mayBeUnknown() ? "|40...|23505|08..." : "|40...|23505");
                }
                assertThat(everVisible.contains(job.id()) && !applied)
                        .as("whether %s was visible and then undone", job)
                        .isFalse();
                if (applied) {
                    job.counters().forEach(counter -> totals[counter] += 1 << (2 * job.id()));
                    toggles += job.toggles() ? 1 : 0;
                    if (job.ticket() != null) {
                        receiptIds.add(job.id());
                    }
                }
            }
            assertThat(counters.stream().mapToInt(row -> number(row, "n")).toArray())
                    .as("%s", reports)
                    .containsExactly(totals);
            assertThat(receipts).map(row -> number(row, "id")).containsExactlyInAnyOrderElementsOf(receiptIds);
            assertThat(receipts).map(row -> number(row, "ticket")).doesNotHaveDuplicates();
            assertThat(number(rows(near.table("toggle")).get(0), "n")).isEqualTo(toggles % 2);
            assertThat(counters.stream().mapToInt(row -> number(row, "visits")).sum())
                    .isEqualTo(applicationWrites);
            for (TestDatabase database : List.of(near, far)) {
                assertThat(rows(Leases.lockTable(database).field("entries"))).isEmpty();
            }
        }
    }

    private String table(int counter) {
        return (counter == FAR ? far : near).name() + ".counter";
    }

    private List<Map<?, ?>> counters() {
        return rows(
                near.table("counter").call(TermType.UNION, far.table("counter")).call(TermType.ORDER_BY, "id"));
    }

    private List<Map<?, ?>> rows(Term query) {
        return ((List<?>) near.server().run(query))
                .stream().<Map<?, ?>>map(row -> (Map<?, ?>) row).toList();
    }

    private static Term zeros(Integer... ids) {
        return Reql.expr(List.of(ids).stream()
                .map(id -> Map.of("id", id, "n", 0, "visits", 0))
                .toList());
    }

    private static int digit(Map<?, ?> counter, int job) {
        return (number(counter, "n") >> (2 * job)) & 3;
    }

    private static int number(Map<?, ?> row, String field) {
        return ((Number) row.get(field)).intValue();
    }
}
