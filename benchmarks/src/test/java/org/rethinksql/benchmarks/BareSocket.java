package org.rethinksql.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.rethinkdb.ast.Query;
import com.rethinkdb.ast.ReqlAst;
import com.rethinkdb.net.ConnectionSocket;
import com.rethinkdb.net.Response;
import com.rethinkdb.net.ResponsePump;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The baseline: it encodes its queries before the clock starts, and reads the replies without parsing them. */
final class BareSocket implements ConnectionSocket, ResponsePump {
    private static final long TOKEN = 1;
    private static final byte[] CONTINUE =
            Query.createContinue(TOKEN).serialize().array();
    private static final String REPLY_START = "{\"t\":";
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Socket socket;
    private final DataInputStream input;
    private byte[] frame = new byte[1 << 16];

    /** The official driver does the handshake, and then nothing more. */
    BareSocket(Address address) throws IOException {
        socket = new Socket(address.host(), address.port());
        socket.setTcpNoDelay(true);
        input = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        address.official()
                .socketFactory((host, port, tls, timeout) -> this)
                .pumpFactory((connected, daemon) -> this)
                .connect();
    }

    static byte[] encode(ReqlAst query) {
        return Query.createStart(TOKEN, query, OfficialDriver.options())
                .serialize()
                .array();
    }

    /** Sends each query in turn. The result is a {@link Digest} of their rows. */
    Race.Preparation reading(List<? extends ReqlAst> queries) {
        List<byte[]> encoded = queries.stream().map(BareSocket::encode).toList();
        return () -> checked -> {
            List<byte[]> replies = send(encoded, checked);
            return () -> digest(replies);
        };
    }

    /** Reads each query to its end, and returns the replies if they are wanted. */
    List<byte[]> send(List<byte[]> queries, boolean keepReplies) throws IOException {
        List<byte[]> replies = new ArrayList<>();
        for (byte[] query : queries) {
            socket.getOutputStream().write(query);
            for (boolean more = true; more; ) {
                int length = readFrame();
                // The type follows the reply's start: 1 is a value, 2 the last batch and 3 any other.
                int type = frame[REPLY_START.length()] - '0';
                if (type < 1 || type > 3 || frame[REPLY_START.length() + 1] != ',') {
                    throw new IOException(new String(frame, 0, Math.min(length, 500), StandardCharsets.UTF_8));
                }
                more = type == 3;
                if (more) {
                    socket.getOutputStream().write(CONTINUE);
                }
                if (keepReplies) {
                    replies.add(Arrays.copyOf(frame, length));
                }
            }
        }
        return replies;
    }

    static Digest digest(List<byte[]> replies) throws IOException {
        Digest digest = new Digest();
        for (byte[] reply : replies) {
            digest.addDatum(JSON.readValue(reply, Map.class).get("r"));
        }
        return digest;
    }

    private int readFrame() throws IOException {
        input.readLong();
        int length = Integer.reverseBytes(input.readInt());
        if (frame.length < length) {
            frame = new byte[length * 2];
        }
        input.readFully(frame, 0, length);
        return length;
    }

    @Override
    public void write(ByteBuffer buffer) {
        try {
            socket.getOutputStream().write(buffer.array());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String readCString(Long timeout) {
        StringBuilder text = new StringBuilder();
        try {
            for (int next = input.readUnsignedByte(); next != 0; next = input.readUnsignedByte()) {
                text.append((char) next);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    @Override
    public ByteBuffer read(int length) {
        throw new UnsupportedOperationException("The handshake reads only strings");
    }

    @Override
    public CompletableFuture<Response> await(long token) {
        throw new UnsupportedOperationException("The official driver sends no query here");
    }

    @Override
    public boolean isOpen() {
        return !socket.isClosed();
    }

    @Override
    public boolean isAlive() {
        return isOpen();
    }

    @Override
    public void shutdownPump() {
        close();
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
