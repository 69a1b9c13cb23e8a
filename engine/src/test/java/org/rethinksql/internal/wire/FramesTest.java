package org.rethinksql.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.rethinkdb.gen.proto.TermType;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Cursor;

/** Replies as a broken or a slow network could deliver them. */
@Timeout(120)
class FramesTest {
    private static final byte[] THREE_BATCHES = frames(
            "{\"t\":3,\"r\":[1,\"é\"],\"n\":[]}",
            "{\"r\":[{\"$reql_type$\":\"BINARY\",\"data\":\"AQ\\r\\nI=\"},[null]],\"t\":3}",
            "{\"t\":2,\"r\":[{\"$reql_type$\":\"TIME\",\"epoch_time\":1.001,\"timezone\":\"+02:00\"}]}");

    private final ByteArrayOutputStream sent = new ByteArrayOutputStream();
    private final Random random = new Random(2);

    private static byte[] frames(String... replies) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (String reply : replies) {
            byte[] json = reply.getBytes(StandardCharsets.UTF_8);
            bytes.writeBytes(header(json.length));
            bytes.writeBytes(json);
        }
        return bytes.toByteArray();
    }

    private static byte[] header(int length) {
        return ByteBuffer.allocate(12)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(1)
                .putInt(length)
                .array();
    }

    /** A server whose bytes come a few at a time, between polls that find nothing. */
    private WireClient replying(byte[] bytes, String options) {
        InputStream input = new FilterInputStream(new ByteArrayInputStream(bytes)) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                if (random.nextInt(4) == 0) {
                    throw new SocketTimeoutException();
                }
                return super.read(buffer, offset, Math.min(length, 1 + random.nextInt(9 + bytes.length / 100)));
            }
        };
        return over(input, options);
    }

    private WireClient over(InputStream input, String options) {
        return new WireClient(
                new Transport("a script", input, sent, input),
                Settings.parse("jdbc:rethinkdb:mem:script?" + options, new Properties()));
    }

    private List<Object> read(byte[] bytes) {
        return replying(bytes, "").open(Reql.NULL, DatumReader::read).toList();
    }

    @Test
    void framesSurviveAnySplit() {
        for (int round = 0; round < 200; round++) {
            assertThat(read(THREE_BATCHES))
                    .containsExactly(
                            1.0,
                            "é",
                            new Bytes(new byte[] {1, 2}),
                            Collections.singletonList(null),
                            OffsetDateTime.parse("1970-01-01T02:00:01.001+02:00"));
        }
    }

    @Test
    void aCutAtAnyByteIsAnError() {
        for (int length = 0; length < THREE_BATCHES.length; length++) {
            byte[] cut = Arrays.copyOf(THREE_BATCHES, length);
            assertThat(catchThrowableOfType(SqlError.class, () -> read(cut)).state())
                    .isEqualTo(SqlState.CONNECTION_FAILURE);
        }
    }

    @Test
    void damagedBytesGiveAResultOrOurError() {
        int refused = 0;
        for (int round = 0; round < 3000; round++) {
            byte[] damaged = THREE_BATCHES.clone();
            int at = random.nextInt(damaged.length);
            damaged[at] = random.nextBoolean() ? damaged[random.nextInt(damaged.length)] : (byte) random.nextInt();
            try {
                read(damaged);
            } catch (SqlError e) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(1500);
    }

    @Test
    void theNextBatchIsAskedForBeforeThisOneIsDecoded() {
        replying(THREE_BATCHES, "").open(Reql.NULL, DatumReader::read);
        assertThat(sent.toString(StandardCharsets.UTF_8)).endsWith("[2]");
    }

    @Test
    void anErrorAfterTheFirstBatchIsThrownAgainAndAgain() {
        byte[] bytes = frames("{\"t\":3,\"r\":[1]}", "{\"t\":18,\"e\":4100000,\"r\":[\"Cannot perform read: lost\"]}");
        Cursor<Object> cursor = replying(bytes, "").open(Reql.NULL, DatumReader::read);
        assertThat(cursor.next()).isEqualTo(1.0);
        for (int attempt = 0; attempt < 2; attempt++) {
            assertThat(catchThrowableOfType(SqlError.class, cursor::next).state())
                    .isEqualTo(SqlState.UNAVAILABLE);
        }
    }

    @Test
    void aDecoderThatFailsMidItemEndsTheCursor() {
        Cursor<Object> cursor = replying(frames("{\"t\":2,\"r\":[[1],[2]]}"), "")
                .open(Reql.NULL, parser -> {
                    throw new StackOverflowError();
                });
        assertThatThrownBy(cursor::next).isInstanceOf(StackOverflowError.class);
        assertThatThrownBy(cursor::next).hasMessageContaining("failed earlier");
    }

    @Test
    void aWriteWithoutAnAnswerHasAnUnknownOutcome() {
        Term write = Reql.table("d", "t").call(TermType.DELETE).field("deleted");
        for (byte[] answer :
                List.of(frames(), frames("{\"t\":18,\"e\":4200000,\"r\":[\"lost contact\"]}"), frames("{"))) {
            assertThat(catchThrowableOfType(
                                    SqlError.class, () -> replying(answer, "").run(write))
                            .state())
                    .isEqualTo(SqlState.OUTCOME_UNKNOWN);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                | false | {"array_limit":100000000}
            ''                                | true  | {"array_limit":100000000,"durability":"hard"}
            readMode=outdated                 | false | {"array_limit":100000000,"read_mode":"outdated"}
            readMode=outdated&durability=soft | true  | {"array_limit":100000000,"durability":"soft"}
            readMode=majority                 | true  | {"array_limit":100000000,"durability":"hard","read_mode":"majority"}
            """)
    void sendsTheOptionsThatApply(String options, boolean writes, String expected) {
        Term table = Reql.table("d", "t");
        replying(frames("{\"t\":1,\"r\":[0]}"), options).run(writes ? table.call(TermType.DELETE) : table);
        assertThat(sent.toString(StandardCharsets.UTF_8)).endsWith("," + expected + "]");
    }

    @Test
    void repliesMayPassJacksonsDefaultLimitsButNotOurs() {
        String text = "x".repeat(21_000_000);
        assertThat(read(frames("{\"t\":2,\"r\":[{\"" + "k".repeat(60_000) + "\":1},\"" + text + "\"]}"))
                        .get(1)
                        .equals(text))
                .isTrue();
        assertThat(read(frames("{\"t\":2,\"r\":[" + "[".repeat(1500) + "]".repeat(1500) + "]}")))
                .hasSize(1);
        byte[] tooDeep = frames("{\"t\":2,\"r\":[" + "[".repeat(50_000) + "]".repeat(50_000) + "]}");
        assertThat(catchThrowableOfType(SqlError.class, () -> read(tooDeep)).state())
                .isEqualTo(SqlState.LIMIT_EXCEEDED);
    }

    @Test
    void aReplyTooLargeForTheHeapIsSkippedAndRefused() {
        InputStream endless = new InputStream() {
            @Override
            public int read() {
                return 0;
            }

            @Override
            public int read(byte[] buffer, int offset, int length) {
                return length;
            }
        };
        WireClient server = over(new SequenceInputStream(new ByteArrayInputStream(header(-1)), endless), "");
        assertThatThrownBy(() -> server.run(Reql.NULL)).hasMessageContaining("4294967295 bytes is over the limit");
        assertThat(server.isClosed()).isFalse();
    }
}
