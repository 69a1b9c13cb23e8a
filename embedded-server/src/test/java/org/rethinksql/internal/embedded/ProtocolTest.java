package org.rethinksql.internal.embedded;

import static com.rethinkdb.RethinkDB.r;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rethinksql.internal.embedded.RawClient.term;

import com.rethinkdb.gen.exc.ReqlAuthError;
import com.rethinkdb.gen.proto.ResponseType;
import com.rethinkdb.gen.proto.TermType;
import com.rethinkdb.net.Connection;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.internal.embedded.RawClient.Reply;

@Timeout(120)
class ProtocolTest {
    private static final String TABLE = term(TermType.TABLE, "'t'");
    private static final String LONG_QUERY = term(TermType.COUNT, term(TermType.RANGE, 1e15));

    private final EmbeddedServer server = EmbeddedServer.create();
    private RawClient client;

    @BeforeEach
    void connect() throws Exception {
        client = new RawClient(server);
        client.run(term(TermType.TABLE_CREATE, "'t'"));
    }

    @AfterEach
    void disconnect() {
        client.close();
    }

    @Test
    void onlyAdminWithNoPasswordLogsIn() throws IOException {
        try (Listener listener = server.listen(0)) {
            Connection.Builder builder = r.connection().hostname("127.0.0.1").port(listener.port());
            try (Connection connection = builder.connect()) {
                assertThat(connection.server().getName()).isEqualTo("embedded");
            }
            assertThatThrownBy(() -> builder.user("admin", "secret").connect())
                    .isInstanceOf(ReqlAuthError.class)
                    .hasMessageContaining("Wrong password");
            assertThatThrownBy(() -> builder.user("ada", "").connect())
                    .isInstanceOf(ReqlAuthError.class)
                    .hasMessageContaining("Unknown user");
        }
    }

    @Test
    void refusesAnotherProtocol() throws IOException {
        try (Link link = server.connect()) {
            link.output().write("GET / HTTP/1.1".getBytes(StandardCharsets.UTF_8));
            assertThat(link.input())
                    .asString(StandardCharsets.UTF_8)
                    .startsWith("ERROR: Received an unsupported protocol");
        }
    }

    @Test
    void cursorsAreLazyAndInterleave() throws IOException {
        String options = ", {'max_batch_rows': 2, 'first_batch_scaledown_factor': 1}]";
        assertThat(client.ask(1, "[1, " + term(TermType.RANGE) + options).text())
                .isEqualTo("[0,1]");
        assertThat(client.ask(2, "[1, " + term(TermType.RANGE, 4) + options).type())
                .isEqualTo(ResponseType.SUCCESS_PARTIAL.value);
        assertThat(client.ask(1, "[2]").text()).isEqualTo("[2,3]");
        assertThat(client.ask(2, "[2]"))
                .isEqualTo(new Reply(2, ResponseType.SUCCESS_SEQUENCE.value, List.of(2.0, 3.0)));
        assertThat(client.ask(1, "[3]")).isEqualTo(new Reply(1, ResponseType.SUCCESS_SEQUENCE.value, List.of()));
        assertThat(client.ask(1, "[2]").text()).contains("Token 1 not in stream cache");
    }

    @Test
    void stopEndsARunningQueryAndAWaitingFeed() throws IOException {
        Reply ended = new Reply(1, ResponseType.SUCCESS_SEQUENCE.value, List.of());
        client.send(1, "[1, " + LONG_QUERY + "]");
        assertThat(client.run("7")).isEqualTo("[7]");
        assertThat(List.of(client.ask(1, "[3]"), client.receive())).containsOnly(ended);

        assertThat(client.ask(1, "[1, " + term(TermType.CHANGES, TABLE) + "]").type())
                .isEqualTo(ResponseType.SUCCESS_PARTIAL.value);
        client.send(1, "[2]");
        assertThat(List.of(client.ask(1, "[3]"), client.receive())).containsOnly(ended);
    }

    @Test
    void noreplyWaitWaitsForUnansweredWrites() throws IOException {
        String rows =
                term(TermType.MAP, term(TermType.RANGE, 5000), term(TermType.FUNC, term(TermType.MAKE_ARRAY, 1), "{}"));
        client.send(1, "[1, " + term(TermType.INSERT, TABLE, rows) + ", {'noreply': true}]");
        assertThat(client.ask(2, "[4]")).isEqualTo(new Reply(2, ResponseType.WAIT_COMPLETE.value, List.of()));
        assertThat(client.run(term(TermType.COUNT, TABLE))).isEqualTo("[5000]");
    }

    @Test
    void aFeedThatFallsBehindSaysHowMuchItLost() throws IOException {
        client.ask(1, "[1, [152, [" + TABLE + "], {'changefeed_queue_size': 2}]]");
        client.run(term(TermType.INSERT, TABLE, term(TermType.MAKE_ARRAY, "{'id': 1}", "{'id': 2}", "{'id': 3}")));
        assertThat(client.ask(1, "[2]").text()).contains("skipped 2 elements");
        assertThat(client.ask(1, "[2]").text()).contains("{'id':3}");
    }

    @Test
    void refusesOtherTermsByName() throws IOException {
        assertThat(client.run(term(TermType.JAVASCRIPT, "'1'"))).contains("does not support the term JAVASCRIPT");
        assertThat(client.run(term(TermType.BRANCH, true, 1, term(TermType.GRANT, "'ada'", "{}"))))
                .contains("the term GRANT");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "{",
                "7",
                "[]",
                "[9]",
                "['a']",
                "[1]",
                "[1, []]",
                "[1, [999, []]]",
                "[1, [24, 1]]",
                "[1, [10, [5]]]",
                "[1, [69, [1]]]",
                "[1, 1, 2]",
                "[1, 1, {'array_limit': 0}]",
                "[1, 1e999]"
            })
    void aMalformedRequestIsAnErrorAndTheConnectionLives(String request) throws IOException {
        Reply reply = client.ask(1, request);
        assertThat(reply.type()).isGreaterThanOrEqualTo(ResponseType.CLIENT_ERROR.value);
        assertThat(reply.text()).doesNotContain("Unexpected exception");
        assertThat(client.run("7")).isEqualTo("[7]");
    }

    @Test
    void writesAreAtomicBetweenConnections() throws Exception {
        client.run(term(TermType.INDEX_CREATE, TABLE, "'n'"));
        client.run(term(TermType.INSERT, TABLE, "{'id': 1, 'n': 0}"));
        String plusOne = "{'n': " + term(TermType.ADD, term(TermType.BRACKET, term(TermType.VAR, 1), "'n'"), 1) + "}";
        Callable<Void> writer = () -> {
            try (RawClient own = new RawClient(server)) {
                for (int i = 0; i < 100; i++) {
                    own.run(term(TermType.UPDATE, TABLE, term(TermType.FUNC, term(TermType.MAKE_ARRAY, 1), plusOne)));
                }
            }
            return null;
        };
        ExecutorService writers = Executors.newFixedThreadPool(8);
        for (Future<Void> done : writers.invokeAll(Collections.nCopies(8, writer))) {
            done.get();
        }
        writers.shutdown();
        assertThat(client.run("[42, [" + TABLE + "], {'index': 'n'}]")).isEqualTo("[800]");
    }

    @Test
    void threadsAreDaemonsAndEndWithTheirConnection() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        List<Thread> started;
        try (RawClient own = new RawClient(server)) {
            own.ask(1, "[1, " + term(TermType.CHANGES, TABLE) + "]");
            own.send(1, "[2]");
            own.send(2, "[1, " + LONG_QUERY + "]");
            own.send(3, "[1, " + LONG_QUERY + ", {'noreply': true}]");
            own.run("7");
            started = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread ->
                            !before.contains(thread) && thread.getName().startsWith("rethinksql"))
                    .toList();
        }
        assertThat(started).hasSizeGreaterThanOrEqualTo(4).allMatch(Thread::isDaemon);
        for (Thread thread : started) {
            thread.join();
        }
    }
}
