package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.TermType;
import java.io.BufferedReader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import org.rethinksql.conformance.ChildJvm;
import org.rethinksql.conformance.driver.Waits;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * Keeps eight {@link TransferClient}s running. Each is killed a moment after it begins one of its commits. Every third is first
 * paused at such a moment, for long enough to lose its locks.
 */
final class TransferProcesses implements AutoCloseable {
    static final int CLIENTS = 8;

    /** Longer than a lease, its second of grace, and the second in which a waiter notices. */
    private static final Duration PAUSE = Duration.ofSeconds(7);

    private final IntFunction<String> urlOfLife;
    private final String database;
    private final ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    private final List<Future<?>> supervisors = new ArrayList<>();
    private final Set<Process> running = ConcurrentHashMap.newKeySet();
    private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    private final Set<String> refused = ConcurrentHashMap.newKeySet();
    private final Map<String, Integer> failures = new ConcurrentHashMap<>();
    private final Map<String, String> lastMessages = new ConcurrentHashMap<>();
    private final AtomicInteger lives = new AtomicInteger();
    private final AtomicInteger halfDone = new AtomicInteger();
    private final AtomicInteger pauses = new AtomicInteger();
    private final AtomicInteger pausesHalfDone = new AtomicInteger();
    private volatile boolean finishing;

    TransferProcesses(IntFunction<String> urlOfLife, String database, int leastKills) {
        this.urlOfLife = urlOfLife;
        this.database = database;
        for (int client = 0; client < CLIENTS; client++) {
            supervisors.add(threads.submit(() -> {
                while (!Thread.interrupted() && (!finishing || lives.get() < leastKills)) {
                    runAndKill(lives.incrementAndGet());
                }
                return null;
            }));
        }
    }

    Set<String> acknowledged() {
        return acknowledged;
    }

    /** The transfers of which the driver said that they were not committed. */
    Set<String> refused() {
        return refused;
    }

    /** The number of failures with each SQLState. */
    Map<String, Integer> failures() {
        return failures;
    }

    /** The kills that left a redo record. This is a lower bound, since a lost node can hide one. */
    int halfDone() {
        return halfDone.get();
    }

    /** Waits until this many more commits are acknowledged. */
    void awaitCommits(int commits) throws Exception {
        int goal = acknowledged.size() + commits;
        Waits.eventually(
                () -> acknowledged.size() >= goal || supervisors.stream().anyMatch(Future::isDone));
    }

    /** Returns once enough processes have been killed, and none is left. */
    void finish() throws Exception {
        finishing = true;
        for (Future<?> supervisor : supervisors) {
            supervisor.get();
        }
        System.out.printf(
                "%s kills and %s pauses, of which %s and %s left a commit half done; %d acknowledged commits; failures by state: %s%n",
                lives, pauses, halfDone, pausesHalfDone, acknowledged.size(), failures);
        lastMessages.forEach((state, message) -> System.out.println("The last " + state + ": " + message));
    }

    private void runAndKill(int life) throws Exception {
        Random random = new Random(-life);
        Process process = ChildJvm.start(TransferClient.class, urlOfLife.apply(life), String.valueOf(life));
        running.add(process);
        int commitsToLive = 4 + random.nextInt(10);
        boolean toPause = life % 3 == 0;
        List<String> otherOutput = new ArrayList<>();
        long began = 0;
        long quickestCommit = Long.MAX_VALUE;
        try (BufferedReader output = process.inputReader()) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                if (line.startsWith("! ")) {
                    acknowledged.add(line.substring(2));
                    quickestCommit = Math.min(quickestCommit, System.nanoTime() - began);
                    commitsToLive--;
                } else if (line.startsWith("- ")) {
                    noteFailure(line.split(" ", 4));
                } else if (line.startsWith("? ")) {
                    began = System.nanoTime();
                    if (toPause && commitsToLive <= 2) {
                        toPause = false;
                        LockSupport.parkNanos(random.nextLong(3 * quickestCommit / 2 + 1));
                        pause(process, life);
                    } else if (commitsToLive <= 0 && process.isAlive()) {
                        LockSupport.parkNanos(random.nextLong(3 * quickestCommit / 2 + 1));
                        // Unlike Process.destroyForcibly, this leaves the rest of the output to be read.
                        process.toHandle().destroyForcibly();
                        process.waitFor();
                        halfDone.addAndGet(hasRedoRecord(life) ? 1 : 0);
                    }
                } else {
                    otherOutput.add(line);
                }
            }
        } finally {
            process.destroyForcibly();
            running.remove(process);
        }
        assertThat(commitsToLive)
                .as("the client ended by itself: " + otherOutput)
                .isNotPositive();
        assertThat(otherOutput).noneMatch(line -> line.contains("Exception"));
    }

    private void noteFailure(String[] words) {
        String state = words[2];
        failures.merge(state, 1, Integer::sum);
        lastMessages.put(state, words[3]);
        if (!state.equals("08007")) {
            refused.add(words[1]);
        }
    }

    private void pause(Process process, int life) throws Exception {
        signal(process, "STOP");
        pauses.incrementAndGet();
        pausesHalfDone.addAndGet(hasRedoRecord(life) ? 1 : 0);
        Thread.sleep(PAUSE.toMillis());
        signal(process, "CONT");
    }

    private static void signal(Process process, String name) throws Exception {
        Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
        assertThat(kill.waitFor()).as("the status of kill").isZero();
    }

    private boolean hasRedoRecord(int life) {
        Term records =
                Reql.table(database, "_rethinksql").call(TermType.BETWEEN, List.of("redo", ""), List.of("redo", "~"));
        try (ReqlClient server = Connector.connect(Settings.parse(urlOfLife.apply(life), new Properties()))) {
            return String.valueOf(server.run(records)).contains("id=" + life + "-");
        } catch (SqlError unavailable) {
            return false;
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
        running.forEach(Process::destroyForcibly);
    }
}
