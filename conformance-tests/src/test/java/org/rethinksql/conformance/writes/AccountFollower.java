package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.rethinkdb.gen.proto.TermType;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.catalog.Polling;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * A ReQL application beside the transfers. It follows the accounts' changefeed, checks each change, and answers each move of
 * money by adding 1 to that account's {@code notices}.
 */
final class AccountFollower implements AutoCloseable {
    /** What the application saw and did. After an interruption it has missed some moves, and one notice may be uncounted. */
    record Totals(long moves, long notices, long interruptions) {}

    private static final String CLOSED = "closed";
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Settings settings;
    private final Term accounts;
    private final CountDownLatch following = new CountDownLatch(1);
    private final FutureTask<Totals> task = new FutureTask<>(this::followToEnd);
    private volatile boolean closed;
    private long moves;
    private long notices;

    AccountFollower(String url, String database) throws InterruptedException {
        settings = Settings.parse(url, new Properties());
        accounts = Reql.table(database, "account");
        Thread thread = new Thread(task, "follower");
        thread.setDaemon(true);
        thread.start();
        following.await();
    }

    /** Waits until it has answered every move so far. It learns of the end from a change to each account. */
    Totals finish() throws Exception {
        try (ReqlClient client = Connector.connect(settings)) {
            client.run(accounts.call(TermType.UPDATE, Map.of(CLOSED, true)));
        }
        return task.get();
    }

    /** Keeps it from connecting again. */
    @Override
    public void close() {
        closed = true;
    }

    private Totals followToEnd() {
        long interruptions = 0;
        while (!closed) {
            try (ReqlClient client = Connector.connect(settings);
                    Cursor<JsonNode> feed = client.open(accounts.call(TermType.CHANGES), JSON::readTree)) {
                following.countDown();
                follow(client, feed);
                break;
            } catch (SqlError e) {
                interruptions++;
                Polling.sleep(Duration.ofMillis(500));
            }
        }
        return new Totals(moves, notices, interruptions);
    }

    private void follow(ReqlClient client, Cursor<JsonNode> feed) {
        Set<JsonNode> closedAccounts = new HashSet<>();
        while (closedAccounts.size() < TransferClient.ACCOUNTS) {
            JsonNode change = feed.next();
            JsonNode account = change.get("new_val");
            if (account.has(CLOSED)) {
                closedAccounts.add(account.get("id"));
            } else if (isMove(change)) {
                moves++;
                Term notice = Reql.func(
                        "account",
                        row -> Reql.object(
                                Map.of("notices", row.field("notices").call(TermType.ADD, 1))));
                Fields.ofWrite(client.run(
                        accounts.call(TermType.GET, account.get("id").asInt()).call(TermType.UPDATE, notice)));
                notices++;
            }
        }
    }

    /** A change is one whole move or one notice, and has nothing of the driver's in it. */
    private static boolean isMove(JsonNode change) {
        String text = change.toString();
        assertThat(change.get("new_val").fieldNames())
                .toIterable()
                .as(text)
                .containsExactlyInAnyOrder("id", "balance", "moves", "notices");
        boolean move = growth(change, "balance") != 0;
        assertThat(growth(change, "moves")).as(text).isEqualTo(move ? 1 : 0);
        assertThat(growth(change, "notices")).as(text).isEqualTo(move ? 0 : 1);
        return move;
    }

    private static long growth(JsonNode change, String field) {
        return change.get("new_val").get(field).asLong()
                - change.get("old_val").get(field).asLong();
    }
}
