package org.rethinksql.internal.wire;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.JsonText;

/**
 * Logs in by version 1.0 of RethinkDB's handshake, in which each message is a JSON object followed by a NUL. The official
 * driver's handshake is not public, and its {@code Connection} starts SLF4J, which prints warnings if it has no provider.
 */
final class Handshake {
    /** The number 0x34c2bdc3, little-endian, which asks for version 1.0. */
    private static final byte[] MAGIC = {(byte) 0xc3, (byte) 0xbd, (byte) 0xc2, 0x34};

    private static final int LONGEST_MESSAGE = 16_384;

    // The server's error codes in this range mean that it refused the account.
    private static final int FIRST_ACCOUNT_ERROR = 10;
    private static final int LAST_ACCOUNT_ERROR = 20;

    private final Transport transport;
    private final String user;

    private Handshake(Transport transport, String user) {
        this.transport = transport;
        this.user = user;
    }

    /** Waits until the server answers or the transport is closed. A refused account is a {@link SqlError}. */
    static void logIn(Transport transport, Settings settings) throws IOException {
        new Handshake(transport, settings.user()).run(new Scram(settings.user(), settings.get(Option.PASSWORD)));
    }

    private void run(Scram scram) throws IOException {
        // The first message does not wait for the server's greeting, which saves a round trip.
        send(
                MAGIC,
                Map.of(
                        "protocol_version",
                        0.0,
                        "authentication_method",
                        "SCRAM-SHA-256",
                        "authentication",
                        scram.firstMessage()));
        receive();
        send(new byte[0], Map.of("authentication", scram.finalMessage(receiveAuthentication())));
        scram.verify(receiveAuthentication());
    }

    private void send(byte[] prefix, Map<String, Object> message) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(prefix);
        bytes.writeBytes(JsonText.write(message).getBytes(StandardCharsets.UTF_8));
        bytes.write(0);
        bytes.writeTo(transport.output());
        transport.output().flush();
    }

    private String receiveAuthentication() throws IOException {
        if (receive().get("authentication") instanceof String text) {
            return text;
        }
        throw notRethinkDb();
    }

    /** The server's next message, if that reports success. */
    private Map<?, ?> receive() throws IOException {
        Map<?, ?> message = parse(readToNul());
        if (Boolean.TRUE.equals(message.get("success"))) {
            return message;
        } else if (!(message.get("error_code") instanceof Number code)) {
            throw notRethinkDb();
        } else if (code.intValue() >= FIRST_ACCOUNT_ERROR && code.intValue() <= LAST_ACCOUNT_ERROR) {
            throw new SqlError(
                    SqlState.INVALID_AUTHORIZATION,
                    transport.name() + " refused the login of \"" + user + "\": " + message.get("error"));
        }
        throw new IOException("it refused the handshake: " + message.get("error"));
    }

    private static Map<?, ?> parse(String text) throws IOException {
        try {
            if (JsonText.parse(text) instanceof Map<?, ?> message) {
                return message;
            }
        } catch (SqlError e) {
            throw notRethinkDb();
        }
        throw notRethinkDb();
    }

    private static IOException notRethinkDb() {
        return new IOException("it did not answer as the driver port of RethinkDB 2.3 or later does");
    }

    private String readToNul() throws IOException {
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        for (int next = readByte(); next != 0; next = readByte()) {
            if (message.size() == LONGEST_MESSAGE) {
                throw notRethinkDb();
            }
            message.write(next);
        }
        return message.toString(StandardCharsets.UTF_8);
    }

    private int readByte() throws IOException {
        while (true) {
            try {
                int next = transport.input().read();
                if (next < 0) {
                    throw new EOFException(
                            "it closed the connection during the login. Check the port and the ssl options");
                }
                return next;
            } catch (SocketTimeoutException ignored) {
                // Reads time out often so that they can be retried. The login timeout closes the transport.
            }
        }
    }
}
