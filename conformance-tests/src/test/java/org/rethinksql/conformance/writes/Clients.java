package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.rethinksql.conformance.PostgresDatabase;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.lock.LockTable;

/** Named connections to one database, each with a thread of its own, so that a test can see which of them wait. */
public final class Clients implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Opener opener;
    private final Callable<Long> waiters;
    private final Map<String, Client> clients = new LinkedHashMap<>();

    private interface Opener {
        Connection open(String name) throws SQLException;
    }

    private static final class Client {
        final ExecutorService thread = Executors.newSingleThreadExecutor();
        final Connection connection;
        final Statement statement;
        Future<String> last = CompletableFuture.completedFuture("");

        Client(Connection connection) throws SQLException {
            this.connection = connection;
            statement = connection.createStatement();
        }
    }

    private Clients(Opener opener, Callable<Long> waiters) {
        this.opener = opener;
        this.waiters = waiters;
    }

    public static Clients of(TestDatabase database, String... options) {
        return new Clients(name -> database.connect(options), () -> waitersIn(database));
    }

    /** Only {@code b} looks for deadlocks soon, so it is the victim of those that it completes. */
    public static Clients of(PostgresDatabase database) {
        Opener opener = name -> {
            Connection connection = DriverManager.getConnection(database.url());
            Sql.execute(connection, "SET deadlock_timeout = " + (name.equals("b") ? 10 : 20_000));
            return connection;
        };
        String blocked = "SELECT pid FROM pg_stat_activity"
                + " WHERE datname = current_database() AND cardinality(pg_blocking_pids(pid)) > 0";
        return new Clients(
                opener, () -> (long) Sql.lines(database.connection(), blocked).size());
    }

    /** Counts the queued requests that another session's locks or requests are still in the way of. */
    private static long waitersIn(TestDatabase database) {
        Term entries =
                database.table("_rethinksql").call(TermType.GET, LockTable.ID).field("entries");
        List<Map<?, ?>> all = new ArrayList<>();
        ((List<?>) database.server().run(entries)).forEach(entry -> all.add((Map<?, ?>) entry));
        return all.stream()
                .filter(entry -> all.stream()
                        .filter(other -> !other.get("session").equals(entry.get("session")))
                        .anyMatch(other -> !Collections.disjoint(asked(entry, "conflicts"), (List<?>) other.get("held"))
                                || !Collections.disjoint(asked(entry, "conflicts"), asked(other, "takes"))))
                .count();
    }

    private static List<?> asked(Map<?, ?> entry, String field) {
        return entry.get("waiting") instanceof Map<?, ?> request ? (List<?>) request.get(field) : List.of();
    }

    private Client client(String name) throws SQLException {
        if (!clients.containsKey(name)) {
            clients.put(name, new Client(opener.open(name)));
        }
        return clients.get(name);
    }

    /** The statement that runs all of a client's SQL. */
    public Statement statement(String name) throws SQLException {
        return client(name).statement;
    }

    /** Runs SQL after the client's earlier statements. The outcome is its rows, its count, or "error" and a state. */
    public Future<String> start(String name, String sql) throws SQLException {
        Client client = client(name);
        client.last = client.thread.submit(() -> outcome(client.statement, sql));
        return client.last;
    }

    private static String outcome(Statement statement, String sql) {
        try {
            if (!statement.execute(sql)) {
                return String.valueOf(statement.getUpdateCount());
            }
            List<String> rows = new ArrayList<>();
            try (ResultSet result = statement.getResultSet()) {
                while (result.next()) {
                    List<String> values = new ArrayList<>();
                    for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                        values.add(String.valueOf(result.getObject(i)));
                    }
                    rows.add(String.join("|", values));
                }
            }
            return rows.toString();
        } catch (SQLException e) {
            return "error " + e.getSQLState();
        }
    }

    /** Returns once every client is idle or waits for a lock, and at least one is idle. */
    public void settle() throws Exception {
        long start = System.nanoTime();
        for (long busy = busy(); busy > 0 && (busy == clients.size() || waiters.call() != busy); busy = busy()) {
            assertThat(Duration.ofNanos(System.nanoTime() - start))
                    .as("the time that clients took to finish or to queue")
                    .isLessThan(PATIENCE);
            Thread.sleep(2);
        }
    }

    private long busy() {
        return clients.values().stream().filter(client -> !client.last.isDone()).count();
    }

    /**
     * Runs lines of the form {@code client: SQL -> outcome}. The outcome may be {@code waits}, and a later line with no
     * SQL then gives that statement's outcome. A line with no outcome must succeed.
     */
    public void run(String script) throws Exception {
        for (String line : script.lines().toList()) {
            String name = line.substring(0, line.indexOf(':'));
            String[] parts = line.substring(name.length() + 1).split(" -> ", -1);
            Future<String> step = parts[0].isBlank() ? client(name).last : start(name, parts[0]);
            if (parts.length == 1) {
                assertThat(finish(step)).as(line).doesNotStartWith("error");
            } else if (parts[1].equals("waits")) {
                settle();
                assertThat(step.isDone() ? step.get() : "waits").as(line).isEqualTo("waits");
            } else {
                assertThat(finish(step)).as(line).isEqualTo(parts[1]);
            }
        }
    }

    public static String finish(Future<String> step) throws Exception {
        return step.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }

    /** Interrupts a client's thread, which then takes no more statements. */
    public void interrupt(String name) throws SQLException {
        client(name).thread.shutdownNow();
    }

    public void disconnect(String name) throws SQLException {
        Client client = clients.remove(name);
        client.thread.shutdownNow();
        client.connection.close();
    }

    @Override
    public void close() throws SQLException {
        for (Client client : clients.values()) {
            if (!client.last.isDone()) {
                client.statement.cancel();
            }
        }
        for (String name : List.copyOf(clients.keySet())) {
            disconnect(name);
        }
    }
}
